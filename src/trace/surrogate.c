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

/* Halvings of a panel. After so many it is about a column wide, and holds a corner or noise. */
enum { MOST_HALVINGS = 6 };

struct SurrogatePanel {
    bool converged;
    int asked; /* if not: how often the function has had to answer */
    SurrogatePanel *halves[2];
    Point values[DEGREE + 1];
};

/* The Chebyshev nodes on [0, 1], up to the middle: sin(pi k / 32)^2. */
static const double NODES[DEGREE / 2 + 1] = {0,
                                             0.009607359798384776,
                                             0.03806023374435662,
                                             0.08426519384872735,
                                             0.14644660940672624,
                                             0.22221488349019888,
                                             0.3086582838174551,
                                             0.40245483899193585,
                                             0.5};

static double node_share(int k) {
    return k <= DEGREE / 2 ? NODES[k] : 1 - NODES[DEGREE - k];
}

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

void surrogate_divide(Surrogate *surrogate, double widest_gap) {
    surrogate->count = (size_t)ceil(WIDEST_GAP / widest_gap);
    surrogate->panels = POOL_NEW(surrogate->pool, SurrogatePanel *, surrogate->count);
}

void surrogate_forget(Surrogate *surrogate) {
    surrogate->count = 0;
}

bool surrogate_serves(const Surrogate *surrogate, Interval domain, double widest_gap) {
    return surrogate->count && domain.low >= surrogate->domain.low &&
           domain.high <= surrogate->domain.high &&
           WIDEST_GAP * length_of(surrogate, surrogate->domain) / (double)surrogate->count <=
               (1 + 1e-9) * widest_gap * length_of(surrogate, domain);
}

static bool converges(const SurrogatePanel *panel, int axis) {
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
    return error <= lesser(OF_SIZE * size, OF_RANGE * width) + ROUNDING * size;
}

/* The stretch is measured in whole panels. */
static SurrogatePanel *sample(const Surrogate *surrogate, Interval stretch) {
    SurrogatePanel *panel = POOL_NEW(surrogate->pool, SurrogatePanel, 1);
    for (size_t i = 0; i < surrogate->breaks.count; i++)
        if (interval_has(stretch, place_of(surrogate, surrogate->breaks.items[i])))
            return panel;
    for (int i = 0; i <= DEGREE; i++) {
        double place = stretch.low + interval_width(stretch) * node_share(i);
        double t = parameter_mix(surrogate->domain.low, surrogate->domain.high,
                                 place / (double)surrogate->count, surrogate->geometric);
        panel->values[i] = surrogate->at(surrogate->context, t);
        if (!point_is_finite(panel->values[i]))
            return panel;
    }
    panel->converged = converges(panel, 0) && converges(panel, 1);
    return panel;
}

/* The barycentric formula, on differences from the first value, so that a level line stays one. */
static Point interpolate(const SurrogatePanel *panel, double share) {
    Point sum = {0, 0};
    double total = 0;
    for (int i = 0; i <= DEGREE; i++) {
        if (fabs(share - node_share(i)) < 1e-30)
            return panel->values[i];
        double weight = (i % 2 ? -1 : 1) * (i % DEGREE ? 1 : 0.5) / (share - node_share(i));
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
    Interval stretch = {start, start + 1};
    SurrogatePanel **slot = surrogate->panels + (size_t)start;
    for (int halvings = 0;; halvings++) {
        SurrogatePanel *panel = *slot = *slot ? *slot : sample(surrogate, stretch);
        if (panel->converged) {
            *value = interpolate(panel, (place - stretch.low) / interval_width(stretch));
            return point_is_finite(*value);
        }
        double middle = (stretch.low + stretch.high) / 2;
        slot = panel->halves + (place > middle);
        if (!*slot && (halvings == MOST_HALVINGS || ++panel->asked < DEGREE))
            return false;
        *(place > middle ? &stretch.low : &stretch.high) = middle;
    }
}
