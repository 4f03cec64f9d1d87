/* Searches along one variable. */
#ifndef ODFMP_MATH_SOLVE_H
#define ODFMP_MATH_SOLVE_H

typedef struct {
    double (*at)(void *context, double t);
    void *context;
} Scalar;

/* Where the sign changes between two places whose values are known, to within `precision` or to
 * neighbouring floats. NaN counts as positive. This is Chandrupatla's method. */
double solve_bracket(Scalar f, double a, double at_a, double b, double at_b, double precision);

/* A zero between ends of opposite sign, or else the end that is nearer to zero. A point at which f
 * is undefined counts as a zero. It is found to the last float, or beside 0 to 1e-30 of b - a. */
double solve_root(Scalar f, double a, double b);

/* A local maximum between `low` and `high`, no lower than f(start), by golden section. Stops early
 * once both ends of the bracket are within `flat` of the top. NaN counts as lowest. */
double solve_peak(Scalar f, double low, double start, double high, double flat, double *height);

/* The plainest number in [low, high]: 0, a small fraction, such a fraction of pi, or few digits. */
double solve_plainest(double low, double high);

/* The k-th of a sequence in (0, 1) that is spread evenly and has no period. */
double solve_scatter(unsigned long k);

#endif
