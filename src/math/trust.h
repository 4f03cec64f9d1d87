/* Trust-region minimisation in up to four unknowns (Nocedal and Wright, chapter 4). The
 * subproblem is solved in the Hessian's eigenvectors, so a saddle is left even at zero gradient. */
#ifndef ODFMP_MATH_TRUST_H
#define ODFMP_MATH_TRUST_H

enum { TRUST_MAX_SIZE = 4 };

typedef struct {
    double value, gradient[TRUST_MAX_SIZE], hessian[TRUST_MAX_SIZE][TRUST_MAX_SIZE];
} Quadratic;

typedef struct {
    int size, max_steps;
    double radius; /* of the first region */
    double enough; /* a value that needs no improving */
    Quadratic (*model)(void *context, const double *x);
    void *context;
} TrustProblem;

typedef enum { TRUST_CONVERGED, TRUST_STALLED, TRUST_OUT_OF_STEPS } TrustStop;

/* Moves x downhill, and says why it stopped. */
TrustStop trust_minimise(const TrustProblem *problem, double *x);

#endif
