/* Searches along one variable. */
#ifndef ODFMP_MATH_SOLVE_H
#define ODFMP_MATH_SOLVE_H

typedef struct {
    double (*at)(void *context, double t);
    void *context;
} Scalar;

/* Where the sign changes between a and b, to neighbouring floats. */
double solve_root(Scalar f, double a, double b);

/* A local maximum between `low` and `high`, no lower than f(start), by golden section. Stops early
 * once both ends of the bracket are within `flat` of the top. NaN counts as lowest. */
double solve_peak(Scalar f, double low, double start, double high, double flat, double *height);

/* The plainest number in [low, high]: 0, a small fraction, such a fraction of pi, or few digits. */
double solve_plainest(double low, double high);

/* The k-th of a sequence in (0, 1) that is spread evenly and has no period. */
double solve_scatter(unsigned long k);

#endif
