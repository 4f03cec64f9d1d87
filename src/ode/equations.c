#include "ode/equations.h"

#include <gsl/gsl_eigen.h>
#include <string.h>

#include "math/solve.h"

/* Of a difference, as a share of the value: the root of the precision. */
static const double NUDGE = 1.5e-8;

/* Feedback below this share of an unknown's own rate is none. */
static const double FAINT = 1e-3;

/* Of the power method. Those that count are even in number, for a pair of complex eigenvalues. */
enum { SETTLING_ROUNDS = 4, COUNTED_ROUNDS = 8 };

static void point_of(const Phase *phase, size_t count, double *point) {
    point[0] = phase->t;
    memcpy(point + 1, phase->y, count * sizeof *point);
}

bool equations_at(const Equations *equations, Phase *phase) {
    double point[MOST_UNKNOWNS + 1];
    point_of(phase, equations->count, point);
    return equations->slopes(equations->context, point, phase->slopes);
}

void phase_move(const Phase *from, size_t unknown, double rise, Phase *end) {
    double shift = from->carry[unknown] + rise;
    end->y[unknown] = from->y[unknown] + shift;
    end->carry[unknown] = shift - (end->y[unknown] - from->y[unknown]);
}

/* Each slope depends on at most one of `by`, so one run gives all their derivatives. */
static bool differentiate(const Equations *equations, const double *point, UnknownSet by,
                          double *column) {
    Jet jets[MOST_UNKNOWNS + 1], slopes[MOST_UNKNOWNS];
    for (size_t k = 0; k <= equations->count; k++)
        jets[k] = k && unknowns_have(by, k - 1) ? jet_variable(point[k], point[k], false)
                                                : jet_constant(point[k]);
    if (!equations->enclose || equations->enclose(equations->context, jets, slopes) != ENCLOSED)
        return false;
    for (size_t i = 0; i < equations->count; i++) {
        column[i] = slopes[i].slope.low / 2 + slopes[i].slope.high / 2;
        if (slopes[i].flags || !isfinite(column[i]))
            return false;
    }
    return true;
}

static void take_differences(const Equations *equations, double *point, size_t by, double size,
                             double *column) {
    double here[MOST_UNKNOWNS], *varied = point + by + 1, value = *varied;
    bool defined = equations->slopes(equations->context, point, here);
    *varied += NUDGE * greater(fabs(value), size > 0 ? 1e-3 * size : 1);
    defined = defined && equations->slopes(equations->context, point, column);
    for (size_t i = 0; i < equations->count; i++)
        column[i] = defined ? (column[i] - here[i]) / (*varied - value) : 0;
    *varied = value;
}

static UnknownSet uses_of(const Equations *equations, size_t slope) {
    return equations->uses ? equations->uses[slope] : ALL_UNKNOWNS;
}

/* As many of `open` as come, of which no two meet in one slope (Curtis, Powell and Reid, 1974). */
static UnknownSet choose_apart(const Equations *equations, UnknownSet open) {
    UnknownSet chosen = 0;
    for (size_t k = 0; k < equations->count; k++) {
        if (!unknowns_have(open, k))
            continue;
        chosen |= unknowns_one(k);
        for (size_t i = 0; i < equations->count; i++)
            if (unknowns_have(uses_of(equations, i), k))
                open &= ~uses_of(equations, i);
    }
    return chosen;
}

void equations_jacobian(const Equations *equations, const Phase *phase, const double *sizes,
                        double *jacobian) {
    size_t count = equations->count;
    double point[MOST_UNKNOWNS + 1], column[MOST_UNKNOWNS] = {0};
    point_of(phase, count, point);
    for (UnknownSet open = unknowns_below(count), chosen = 0; open; open &= ~chosen) {
        chosen = choose_apart(equations, open);
        bool exact = differentiate(equations, point, chosen, column);
        for (size_t by = 0; by < count; by++) {
            if (!unknowns_have(chosen, by))
                continue;
            if (!exact)
                take_differences(equations, point, by, sizes[by], column);
            for (size_t i = 0; i < count; i++)
                jacobian[i * count + by] = unknowns_have(uses_of(equations, i), by) ? column[i] : 0;
        }
    }
}

double jacobian_rate(const double *jacobian, size_t count) {
    double vector[MOST_UNKNOWNS], image[MOST_UNKNOWNS], growth = 0;
    for (size_t i = 0; i < count; i++)
        vector[i] = solve_scatter(i + 1) - 0.4;
    for (int round = 0; round < SETTLING_ROUNDS + COUNTED_ROUNDS; round++) {
        double size = 0;
        for (size_t i = 0; i < count; i++) {
            image[i] = 0;
            for (size_t k = 0; k < count; k++)
                image[i] += jacobian[i * count + k] * vector[k];
            size = greater(fabs(image[i]), size);
        }
        if (!isnormal(size))
            return 0;
        for (size_t i = 0; i < count; i++)
            vector[i] = image[i] / size;
        growth += round < SETTLING_ROUNDS ? 0 : log(size);
    }
    return exp(growth / COUNTED_ROUNDS);
}

double jacobian_growth(const double *jacobian, size_t count, size_t unknown) {
    const double *row = jacobian + unknown * count;
    double own = row[unknown], sum = 0;
    bool answered = false;
    for (size_t k = 0; k < count; k++) {
        const double *other = jacobian + k * count;
        sum += other[k];
        answered |= k != unknown && sqrt(fabs(row[k] * other[unknown])) > FAINT * fabs(own);
    }
    return answered ? lesser(own, sum / (double)count) : own;
}

/* Those of `among` that the unknown acts on, by way of others of them; or that act on it. */
static UnknownSet linked(const double *jacobian, size_t count, size_t unknown, UnknownSet among,
                         bool onward) {
    UnknownSet found = unknowns_one(unknown);
    size_t queue[MOST_UNKNOWNS] = {unknown}, queued = 1;
    for (const size_t *at = queue; at < queue + queued; at++)
        for (size_t i = 0; i < count; i++)
            if (unknowns_have(among & ~found, i) &&
                jacobian[onward ? i * count + *at : *at * count + i] != 0) {
                found |= unknowns_one(i);
                queue[queued++] = i;
            }
    return found;
}

UnknownSet jacobian_group(const double *jacobian, size_t count, size_t unknown, UnknownSet among) {
    return linked(jacobian, count, unknown, among, true) &
           linked(jacobian, count, unknown, among, false);
}

double jacobian_joint_growth(const double *jacobian, size_t count, UnknownSet group, double way) {
    double block[MOST_UNKNOWNS * MOST_UNKNOWNS], values[2 * MOST_UNKNOWNS], growth = NAN;
    size_t size = 0, entries = 0;
    for (size_t i = 0; i < count; i++) {
        size += unknowns_have(group, i);
        for (size_t k = 0; k < count && unknowns_have(group, i); k++)
            if (unknowns_have(group, k))
                block[entries++] = way * jacobian[i * count + k];
    }
    gsl_eigen_nonsymm_workspace *workspace = size > 1 ? gsl_eigen_nonsymm_alloc(size) : NULL;
    if (!workspace)
        return NAN;
    gsl_matrix_view matrix = gsl_matrix_view_array(block, size, size);
    gsl_vector_complex_view eigenvalues = gsl_vector_complex_view_array(values, size);
    gsl_eigen_nonsymm(&matrix.matrix, &eigenvalues.vector, workspace);
    for (size_t i = 0; i < workspace->n_evals; i++)
        growth = fmax(values[2 * i], growth);
    gsl_eigen_nonsymm_free(workspace);
    return growth;
}
