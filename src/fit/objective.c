#include "fit/objective.h"

#include <string.h>

#include "math/poly.h"

/* Far below any tolerance on the page, and above the grid that samples are snapped to. */
static const double PROXY_TOLERANCE = 1e-8, SAMPLE_GRID = 0x1p24;

enum { MOST_STEPS = 80 };

void proxy_make(Proxy *proxy, PageCurve curve, double from, double to) {
    for (int degree = 16, chopped = 0; degree <= CHEBYSHEV_MAX_DEGREE && chopped < 2; degree *= 2) {
        double values[2][CHEBYSHEV_MAX_DEGREE + 1];
        Point at = {0, 0};
        for (int k = 0; k <= degree; k++) {
            double share = (1 + chebyshev_node(k, degree)) / 2;
            Point here = curve.at(curve.context, parameter_mix(from, to, share, curve.geometric));
            if (!point_is_finite(here)) { /* a removable hole */
                share += share < 1 ? 1e-6 : -1e-6;
                here = curve.at(curve.context, parameter_mix(from, to, share, curve.geometric));
            }
            at = point_is_finite(here) ? point_round(here, SAMPLE_GRID) : at;
            values[0][k] = at.x;
            values[1][k] = at.y;
        }
        chopped = 0;
        for (int axis = 0; axis < 2; axis++) {
            Chebyshev *series = &proxy->series[0][axis];
            *series = chebyshev_interpolate(values[axis], degree);
            int enough = chebyshev_chop(series, PROXY_TOLERANCE);
            series->degree = enough < 0 ? degree : enough;
            chopped += enough >= 0;
        }
    }
    for (int order = 1; order < 3; order++)
        for (int axis = 0; axis < 2; axis++)
            proxy->series[order][axis] = chebyshev_derivative(&proxy->series[order - 1][axis]);
}

Point proxy_at(const Proxy *proxy, int order, double x) {
    return (Point){chebyshev_at(&proxy->series[order][0], x),
                   chebyshev_at(&proxy->series[order][1], x)};
}

static void add_unknown(Objective *objective, int control, Point direction) {
    objective->control[objective->size] = control;
    objective->direction[objective->size++] = direction;
}

void objective_make(Objective *objective, const Proxy *proxy, Point leaving, Point arriving) {
    *objective = (Objective){.from = proxy_at(proxy, 0, -1), .to = proxy_at(proxy, 0, 1)};
    for (int k = 0; k <= QUADRATURE_DEGREE; k++) {
        double x = chebyshev_node(k, QUADRATURE_DEGREE);
        objective->nodes[k] = proxy_at(proxy, 0, x);
        objective->weights[k] =
            chebyshev_weight(k, QUADRATURE_DEGREE) * point_length(proxy_at(proxy, 1, x));
    }
    for (int control = 1; control <= 2; control++) {
        Point heading = control == 1 ? leaving : point_scale(arriving, -1);
        add_unknown(objective, control, point_is_zero(heading) ? (Point){1, 0} : heading);
        if (point_is_zero(heading))
            add_unknown(objective, control, (Point){0, 1});
    }
}

Cubic objective_cubic(const Objective *objective, const double *unknowns) {
    Cubic cubic = {{objective->from, objective->from, objective->to, objective->to}};
    for (int k = 0; k < objective->size; k++) {
        Point *control = &cubic.p[objective->control[k]];
        *control = point_step(*control, objective->direction[k], unknowns[k]);
    }
    return cubic;
}

/* With F = |B(s) - f|^2 and s at its minimum, the gradient is F's own. The implicit function
 * theorem gives the Hessian F_ij - F_is F_js / F_ss, and F_ij alone where s rests on an end. */
Quadratic objective_model(const Objective *objective, const double *unknowns) {
    Cubic cubic = objective_cubic(objective, unknowns);
    PowerCubic powers = cubic_powers(&cubic);
    Quadratic model = {0};
    for (int n = 1; n < QUADRATURE_DEGREE; n++) {
        double s = cubic_nearest(&powers, objective->nodes[n]), r = 1 - s;
        double weight = objective->weights[n];
        Point offset = point_sub(power_at(&powers, s), objective->nodes[n]);
        Point velocity = power_velocity(&powers, s), moves[TRUST_MAX_SIZE];
        double basis[3] = {0, 3 * r * r * s, 3 * r * s * s};
        double basis_slope[3] = {0, 3 * r * (r - 2 * s), 3 * s * (2 * r - s)};
        double stiffness =
            point_dot(velocity, velocity) + point_dot(offset, power_acceleration(&powers, s));
        double give = s > 0 && s < 1 && stiffness > 0 ? 1 / stiffness : 0, mixed[TRUST_MAX_SIZE];
        model.value += weight * point_dot(offset, offset);
        for (int i = 0; i < objective->size; i++) {
            int control = objective->control[i];
            moves[i] = point_scale(objective->direction[i], basis[control]);
            mixed[i] = point_dot(moves[i], velocity) +
                       basis_slope[control] * point_dot(offset, objective->direction[i]);
            model.gradient[i] += 2 * weight * point_dot(offset, moves[i]);
            for (int j = 0; j <= i; j++) {
                model.hessian[i][j] +=
                    2 * weight * (point_dot(moves[i], moves[j]) - give * mixed[i] * mixed[j]);
                model.hessian[j][i] = model.hessian[i][j];
            }
        }
    }
    return model;
}

static Quadratic model_of(void *context, const double *unknowns) {
    return objective_model(context, unknowns);
}

typedef struct {
    double unknowns[TRUST_MAX_SIZE], value;
} Start;

static void offer_start(const Objective *objective, Point out, Point in, Start *best) {
    Start start = {0};
    for (int k = 0; k < objective->size; k++) {
        Point handle = objective->control[k] == 1 ? out : point_scale(in, -1);
        start.unknowns[k] = point_dot(handle, objective->direction[k]);
    }
    start.value = objective_model(objective, start.unknowns).value;
    if (start.value < best->value)
        *best = start;
}

/* Handles a and b match the end curvatures if k0 a^2 = h0 - b c and k1 b^2 = h1 - a c, where
 * k is 3/2 of the curvature, h the chord's height over the tangent and c the tangents' cross
 * product. Eliminating b leaves a quartic. */
static void offer_matched(const Objective *objective, const Proxy *proxy, double arc, Start *best) {
    Point tangent[2], chord = point_sub(objective->to, objective->from);
    double k[2];
    for (int end = 0; end < 2; end++) {
        Point velocity = proxy_at(proxy, 1, end ? 1 : -1);
        tangent[end] = point_unit(velocity);
        k[end] = 1.5 * point_cross(tangent[end], proxy_at(proxy, 2, end ? 1 : -1)) /
                 point_dot(velocity, velocity);
    }
    double c = point_cross(tangent[0], tangent[1]), roots[POLY_MAX_DEGREE];
    double h0 = point_cross(tangent[0], chord), h1 = point_cross(chord, tangent[1]);
    if (!isfinite(k[0]) || !isfinite(k[1]) || c == 0)
        return;
    Poly quartic = {
        4, {k[1] * h0 * h0 - c * c * h1, c * c * c, -2 * k[0] * k[1] * h0, 0, k[1] * k[0] * k[0]}};
    for (int i = poly_roots(&quartic, 0, arc, roots); i--;) {
        double b = (h0 - k[0] * roots[i] * roots[i]) / c;
        if (b > 0 && b < arc)
            offer_start(objective, point_scale(tangent[0], roots[i]), point_scale(tangent[1], b),
                        best);
    }
}

Cubic objective_minimise(Objective *objective, const Proxy *proxy) {
    double arc = 0;
    for (int k = 0; k <= QUADRATURE_DEGREE; k++)
        arc += objective->weights[k];
    Start start = {.value = INFINITY};
    offer_matched(objective, proxy, arc, &start);
    Point third = point_scale(point_sub(objective->to, objective->from), 1.0 / 3);
    if (isinf(start.value))
        offer_start(objective, third, third, &start);
    TrustProblem problem = {objective->size, MOST_STEPS, arc / 8, 1e-20 * arc, model_of, objective};
    if (arc > 0 && isfinite(start.value))
        trust_minimise(&problem, start.unknowns);
    return objective_cubic(objective, start.unknowns);
}
