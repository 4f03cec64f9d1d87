#include "math/trust.h"

#include <string.h>

#include "math/point.h"

enum { N = TRUST_MAX_SIZE };

/* A step that promises less than this share of the value is not worth taking. */
static const double SMALL_GAIN = 1e-7;

typedef struct {
    double values[N], vectors[N][N]; /* vectors[k] belongs to values[k] */
} Eigen;

static void rotate(double *a, double *b, double cosine, double sine) {
    double first = *a;
    *a = cosine * first - sine * *b;
    *b = sine * first + cosine * *b;
}

/* Jacobi's method; at this size eight sweeps reach rounding error. GSL's would give other
 * digits on other processors. */
static Eigen decompose(const Quadratic *model, int size) {
    double a[N][N];
    memcpy(a, model->hessian, sizeof a);
    Eigen eigen = {0};
    for (int i = 0; i < size; i++)
        eigen.vectors[i][i] = 1;
    for (int sweep = 0; sweep < 8; sweep++)
        for (int p = 0; p < size; p++)
            for (int q = p + 1; q < size; q++) {
                if (fabs(a[p][q]) <= 1e-17 * (fabs(a[p][p]) + fabs(a[q][q])))
                    continue;
                double ratio = (a[q][q] - a[p][p]) / (2 * a[p][q]);
                double tangent = copysign(1, ratio) / (fabs(ratio) + sqrt(ratio * ratio + 1));
                double cosine = 1 / sqrt(tangent * tangent + 1), sine = tangent * cosine;
                for (int k = 0; k < size; k++)
                    rotate(&a[k][p], &a[k][q], cosine, sine);
                for (int k = 0; k < size; k++) {
                    rotate(&a[p][k], &a[q][k], cosine, sine);
                    rotate(&eigen.vectors[p][k], &eigen.vectors[q][k], cosine, sine);
                }
            }
    for (int i = 0; i < size; i++)
        eigen.values[i] = a[i][i];
    return eigen;
}

/* The minimiser, in eigenvector coordinates, of the model with `shift` added to its eigenvalues.
 * Returns its squared length. */
static double shifted_step(const Eigen *eigen, const double *slope, int size, double shift,
                           double *step) {
    double square = 0;
    for (int k = 0; k < size; k++) {
        double curvature = eigen->values[k] + shift;
        step[k] = curvature > 0 ? -slope[k] / curvature : 0;
        square += step[k] * step[k];
    }
    return square;
}

/* Writes the best step within `radius` and returns the decrease that the model promises. */
static double solve_subproblem(const Quadratic *model, int size, double radius, double *step) {
    Eigen eigen = decompose(model, size);
    double slope[N] = {0}, along[N] = {0}, steepness = 0;
    int lowest = 0;
    for (int k = 0; k < size; k++) {
        for (int i = 0; i < size; i++)
            slope[k] += eigen.vectors[k][i] * model->gradient[i];
        steepness += fabs(slope[k]);
        lowest = eigen.values[k] < eigen.values[lowest] ? k : lowest;
    }
    double low = greater(0, -eigen.values[lowest]), high = low + steepness / radius;
    if (eigen.values[lowest] <= 0 ||
        shifted_step(&eigen, slope, size, 0, along) > radius * radius) {
        for (int i = 0; i < 60; i++) {
            double middle = (low + high) / 2;
            bool outside = shifted_step(&eigen, slope, size, middle, along) > radius * radius;
            *(outside ? &low : &high) = middle;
        }
        double square = shifted_step(&eigen, slope, size, high, along);
        if (eigen.values[lowest] < 0) { /* the hard case: go on along the downward curvature */
            double rest = radius * radius - square + along[lowest] * along[lowest];
            along[lowest] = copysign(sqrt(greater(rest, 0)), -slope[lowest]);
        }
    }
    double gain = 0;
    memset(step, 0, N * sizeof *step);
    for (int k = 0; k < size; k++) {
        gain -= along[k] * (slope[k] + eigen.values[k] * along[k] / 2);
        for (int i = 0; i < size; i++)
            step[i] += along[k] * eigen.vectors[k][i];
    }
    return gain;
}

TrustStop trust_minimise(const TrustProblem *problem, double *x) {
    Quadratic model = problem->model(problem->context, x);
    double radius = problem->radius;
    for (int steps = 0; steps < problem->max_steps; steps++) {
        double step[N], trial[N] = {0}, square = 0;
        double promised = solve_subproblem(&model, problem->size, radius, step);
        if (model.value <= problem->enough || !(promised > SMALL_GAIN * fabs(model.value)))
            return TRUST_CONVERGED;
        for (int i = 0; i < problem->size; i++) {
            trial[i] = x[i] + step[i];
            square += step[i] * step[i];
        }
        Quadratic there = problem->model(problem->context, trial);
        double kept = (model.value - there.value) / promised;
        if (kept > 0.75)
            radius = greater(radius, 2 * sqrt(square));
        else if (!(kept > 0.25))
            radius = sqrt(square) / 4;
        if (kept > 0) {
            model = there;
            memcpy(x, trial, (size_t)problem->size * sizeof *x);
        }
        if (radius < 1e-12 * problem->radius)
            return TRUST_STALLED;
    }
    return TRUST_OUT_OF_STEPS;
}
