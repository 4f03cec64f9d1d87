#include "ode/equations.h"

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

static bool differentiate(const Equations *equations, const double *point, size_t by,
                          double *column) {
    Jet jets[MOST_UNKNOWNS + 1], slopes[MOST_UNKNOWNS];
    for (size_t k = 0; k <= equations->count; k++)
        jets[k] = k == by ? jet_variable(point[k], point[k], false) : jet_constant(point[k]);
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
    double here[MOST_UNKNOWNS], value = point[by];
    bool defined = equations->slopes(equations->context, point, here);
    point[by] += NUDGE * greater(fabs(value), size > 0 ? 1e-3 * size : 1);
    defined = defined && equations->slopes(equations->context, point, column);
    for (size_t i = 0; i < equations->count; i++)
        column[i] = defined ? (column[i] - here[i]) / (point[by] - value) : 0;
    point[by] = value;
}

void equations_jacobian(const Equations *equations, const Phase *phase, const double *sizes,
                        double *jacobian) {
    size_t count = equations->count;
    double point[MOST_UNKNOWNS + 1], column[MOST_UNKNOWNS];
    point_of(phase, count, point);
    for (size_t by = 0; by <= count; by++) {
        if (!differentiate(equations, point, by, column))
            take_differences(equations, point, by, sizes[by], column);
        for (size_t i = 0; i < count; i++)
            jacobian[i * (count + 1) + by] = column[i];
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
                image[i] += jacobian[i * (count + 1) + k + 1] * vector[k];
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
    const double *row = jacobian + unknown * (count + 1) + 1;
    double own = row[unknown], sum = 0;
    bool answered = false;
    for (size_t k = 0; k < count; k++) {
        const double *other = jacobian + k * (count + 1) + 1;
        sum += other[k];
        answered |= k != unknown && sqrt(fabs(row[k] * other[unknown])) > FAINT * fabs(own);
    }
    return answered ? lesser(own, sum / (double)count) : own;
}
