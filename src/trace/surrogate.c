#include "trace/surrogate.h"

#include "math/chebyshev.h"
#include "math/piece.h"

enum { DEGREE = 16, TAIL = 4 /* the last coefficients, which stand for the error */ };

/* Between the two nodes nearest to a panel's middle, as a share of its width. */
static const double WIDEST_GAP = 0.098;

/* A polynomial has converged if its error is below the first share of the panel's largest value,
 * as that of an integral is, and below the second of its range, since a window may show no more.
 * The third share of the largest value is rounding, which no polynomial follows. */
static const double OF_SIZE = 1e-9, OF_RANGE = 1e-7, ROUNDING = 1e-14;

/* With an error below this share of its range, a panel is smooth enough for its halves to converge.
 * Halving one that holds a corner would only waste samples. */
static const double PROMISING = 1e-4;

/* From best to worst. */
typedef enum { PANEL_UNSAMPLED, PANEL_CONVERGED, PANEL_PROMISING, PANEL_ROUGH } PanelState;

struct SurrogatePanel {
    PanelState state;
    double nodes[DEGREE + 1];
    Point values[DEGREE + 1];
};

enum { PARTS = 3 }; /* a panel, and then its halves */

static double level_of(const Surrogate *surrogate, double t) {
    return surrogate->geometric ? log(t) : t;
}

static double length_of(const Surrogate *surrogate, Interval stretch) {
    return level_of(surrogate, stretch.high) - level_of(surrogate, stretch.low);
}

/* In panels from the start. */
static double place_of(const Surrogate *surrogate, double t) {
    return (double)surrogate->count * length_of(surrogate, (Interval){surrogate->domain.low, t}) /
           length_of(surrogate, surrogate->domain);
}

void surrogate_divide(Pool *pool, Surrogate *surrogate, double widest_gap) {
    surrogate->count = (size_t)ceil(WIDEST_GAP / widest_gap);
    surrogate->panels = POOL_NEW(pool, SurrogatePanel, PARTS * surrogate->count);
}

bool surrogate_serves(const Surrogate *surrogate, Interval domain, double widest_gap) {
    return surrogate->count && domain.low >= surrogate->domain.low &&
           domain.high <= surrogate->domain.high &&
           WIDEST_GAP * length_of(surrogate, surrogate->domain) / (double)surrogate->count <=
               (1 + 1e-9) * widest_gap * length_of(surrogate, domain);
}

static PanelState judge(const SurrogatePanel *panel, int axis) {
    double values[DEGREE + 1], error = 0;
    Interval range = INTERVAL_NONE;
    for (int i = 0; i <= DEGREE; i++) {
        values[i] = point_get(panel->values[i], axis);
        range = interval_with(range, values[i]);
    }
    Chebyshev series = chebyshev_interpolate(values, DEGREE);
    for (int i = 0; i < TAIL; i++)
        error += fabs(series.c[DEGREE - i]);
    double size = interval_most(range), width = interval_width(range);
    if (error <= lesser(OF_SIZE * size, OF_RANGE * width) + ROUNDING * size)
        return PANEL_CONVERGED;
    return error < PROMISING * width ? PANEL_PROMISING : PANEL_ROUGH;
}

/* The panel runs from `start` for `width`, both in panels. */
static void sample(const Surrogate *surrogate, SurrogatePanel *panel, double start, double width) {
    panel->state = PANEL_ROUGH;
    for (size_t i = 0; i < surrogate->breaks.count; i++)
        if (interval_has((Interval){start, start + width},
                         place_of(surrogate, surrogate->breaks.items[i])))
            return;
    for (int i = 0; i <= DEGREE; i++) {
        panel->nodes[i] = start + width * (1 + chebyshev_node(i, DEGREE)) / 2;
        double t = parameter_mix(surrogate->domain.low, surrogate->domain.high,
                                 panel->nodes[i] / (double)surrogate->count, surrogate->geometric);
        panel->values[i] = surrogate->at(surrogate->context, t);
        if (!point_is_finite(panel->values[i]))
            return;
    }
    PanelState x = judge(panel, 0), y = judge(panel, 1);
    panel->state = x > y ? x : y;
}

/* The barycentric formula, on differences from the first value, so that a level line stays one. */
static Point interpolate(const SurrogatePanel *panel, double place) {
    Point sum = {0, 0};
    double total = 0;
    for (int i = 0; i <= DEGREE; i++) {
        if (fabs(place - panel->nodes[i]) < 1e-30)
            return panel->values[i];
        double weight = (i % 2 ? -1 : 1) * (i % DEGREE ? 1 : 0.5) / (place - panel->nodes[i]);
        sum = point_step(sum, point_sub(panel->values[i], panel->values[0]), weight);
        total += weight;
    }
    return point_step(panel->values[0], sum, 1 / total);
}

bool surrogate_at(Surrogate *surrogate, double t, Point *value) {
    if (!surrogate->count || !interval_has(surrogate->domain, t))
        return false;
    double place = place_of(surrogate, t);
    double start = lesser(floor(place), (double)surrogate->count - 1);
    SurrogatePanel *panel = surrogate->panels + PARTS * (size_t)start;
    if (panel->state == PANEL_UNSAMPLED)
        sample(surrogate, panel, start, 1);
    if (panel->state == PANEL_PROMISING) {
        bool later = place - start > 0.5;
        panel += 1 + later;
        if (panel->state == PANEL_UNSAMPLED)
            sample(surrogate, panel, start + (later ? 0.5 : 0), 0.5);
    }
    if (panel->state == PANEL_CONVERGED)
        *value = interpolate(panel, place);
    return panel->state == PANEL_CONVERGED && point_is_finite(*value);
}
