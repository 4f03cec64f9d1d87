/* A place is a parameter, counted in short panels from the start of the domain. */
#include "trace/surrogate.h"

#include "base/deadline.h"
#include "math/piece.h"
#include "trace/spread.h"

/* Between the two nodes nearest to a panel's middle, as a share of its width. */
static const double WIDEST_GAP = 0.098;

/* A polynomial has converged if its error is below the first share of the panel's largest value,
 * as that of an integral is, and below the second of its range, since a window may show no more.
 * The third share of the largest value is rounding, which no polynomial follows. */
static const double OF_SIZE = 1e-9, OF_RANGE = 1e-7, ROUNDING = 1e-14;

/* As a share of a panel's largest value. */
static const double LEAST_ON_LOG = 1e-3;

/* In short panels. An enclosure over more would be too loose. */
static const double WIDEST_SPAN = 32;

/* No panel is halved that is less than one in so many: it holds a corner or noise. */
static const double MOST_PANELS = 4096;

/* For the samples of a proof. */
static const double MOST_OPERATIONS = 6e7;

/* The radius of a panel's disc, in half widths. Each degree then divides the error by 7.9. */
static const double REACH = 4;

/* The polynomial's own error is held to a thousandth of the leeway. Rounding may take all of it, as
 * it does on the function itself, but interpolation magnifies that. */
static const double TRUNCATION_WEIGHT = 1000, NOISE_WEIGHT = 3;

/* A kink between two panels makes a chord stray as a bend of up to this multiple does. */
static const double KINK_BEND = 48;

struct SurrogatePanel {
    Interval places;
    SurrogatePanel *parent, *halves[2];

    bool sampled;
    Interpolant *sides; /* one for each coordinate; NULL if the samples are of no use */
    bool converged;
    int asked; /* if not: how often the function has had to answer */

    bool bounded; /* these are known: */
    double spread[2], error[2];
    double least[2]; /* the size of the coordinate */
};

static double length_of(const Function *function, Interval stretch) {
    return function->geometric ? log(stretch.high) - log(stretch.low) : interval_width(stretch);
}

static double place_of(const Function *function, double t) {
    Interval domain = function->surrogate->domain;
    return function->surrogate->count *
           (length_of(function, (Interval){domain.low, t}) / length_of(function, domain));
}

static double parameter_at(const Function *function, double place) {
    Interval domain = function->surrogate->domain;
    return parameter_mix(domain.low, domain.high, place / function->surrogate->count,
                         function->geometric);
}

static double middle_of(const SurrogatePanel *panel) {
    return (panel->places.low + panel->places.high) / 2;
}

/* From -1 to 1 across the panel. */
static double position_in(const SurrogatePanel *panel, double place) {
    return 2 * (place - middle_of(panel)) / interval_width(panel->places);
}

void surrogate_divide(const Function *function, double widest_gap) {
    Surrogate *surrogate = function->surrogate;
    double cost = function->cost(function->context);
    double affordable = lesser(MOST_OPERATIONS / (PANEL_NODES * cost), MOST_PANELS);
    surrogate->domain = function->domain;
    surrogate->count = ceil(WIDEST_GAP / widest_gap);
    bool provable = !surrogate->integrates && function->replay(function->context, 0);
    surrogate->narrowest = provable ? surrogate->count / affordable : INFINITY;
    surrogate->precision = function->precision(function->context);
    surrogate->root = surrogate->latest = POOL_NEW(surrogate->pool, SurrogatePanel, 1);
    surrogate->root->places = (Interval){0, surrogate->count};
}

void surrogate_forget(Surrogate *surrogate) {
    surrogate->root = NULL;
}

static bool covers(const Surrogate *surrogate, Interval stretch) {
    return surrogate->root && stretch.low >= surrogate->domain.low &&
           stretch.high <= surrogate->domain.high;
}

bool surrogate_serves(const Function *function, double widest_gap) {
    const Surrogate *surrogate = function->surrogate;
    return covers(surrogate, function->domain) &&
           surrogate->precision == function->precision(function->context) &&
           WIDEST_GAP * length_of(function, surrogate->domain) / surrogate->count <=
               (1 + 1e-9) * widest_gap * length_of(function, function->domain);
}

/* False if a value is not finite. */
static bool take_values(const Function *function, const double *t, double values[2][PANEL_NODES]) {
    bool abreast = !function->precision(function->context);
    for (int axis = 0; axis < 2 && abreast; axis++) {
        if (axis == function->along)
            continue;
        const Replay *replay = function->replay(function->context, axis);
        abreast = replay && abreast_run(function->surrogate->pool, function->surrogate->runs + axis,
                                        replay, t, values[axis]);
    }
    for (int k = 0; k < PANEL_NODES && !abreast; k++) {
        Point value = function->at(function->context, t[k]);
        if (!point_is_finite(value))
            return false;
        values[0][k] = value.x;
        values[1][k] = value.y;
    }
    return true;
}

static void sample(const Function *function, SurrogatePanel *panel) {
    double t[PANEL_NODES], values[2][PANEL_NODES];
    deadline_check(function->surrogate->pool);
    panel->sampled = true;
    for (int k = 0; k < PANEL_NODES; k++)
        t[k] = parameter_at(function, panel->places.low +
                                          interval_width(panel->places) * interpolant_node(k));
    for (size_t i = 0; i < function->breaks.count; i++)
        if (interval_has((Interval){t[0], t[PANEL_DEGREE]}, function->breaks.items[i]))
            return;
    if (!take_values(function, t, values))
        return;
    panel->sides = POOL_NEW(function->surrogate->pool, Interpolant, 2);
    panel->converged = true;
    for (int axis = 0; axis < 2; axis++) {
        if (axis == function->along)
            continue;
        Interpolant side = panel->sides[axis] = interpolant_through(values[axis]);
        double size = interval_most(side.range), width = interval_width(side.range);
        panel->converged &= isfinite(side.jerk) &&
                            side.tail <= lesser(OF_SIZE * size, OF_RANGE * width) + ROUNDING * size;
        panel->least[axis] = interval_least(side.range);
    }
}

/* Within Bernstein's ellipse of size rho let the function stay within M of some number. Then the
 * error is at most 4 M / (rho^n (rho - 1)): Trefethen, Approximation Theory and Approximation
 * Practice, theorem 8.2. The disc of each ancestor holds a larger ellipse. */
static double truncation_of(const SurrogatePanel *panel, int axis) {
    double error = INFINITY;
    for (const SurrogatePanel *outer = panel; outer; outer = outer->parent) {
        double room = REACH * interval_width(outer->places) / interval_width(panel->places) -
                      fabs(position_in(panel, middle_of(outer)));
        double rho = room + sqrt(room * room - 1);
        if (outer->bounded)
            error = lesser(4 * outer->spread[axis] / (pow(rho, PANEL_DEGREE) * (rho - 1)), error);
    }
    return error;
}

static void bound(const Function *function, SurrogatePanel *panel) {
    const Surrogate *surrogate = function->surrogate;
    double t = parameter_at(function, middle_of(panel));
    double radius = REACH / 2 * interval_width(panel->places) / surrogate->count *
                    length_of(function, surrogate->domain);
    Spread argument = {t, function->geometric ? t * expm1(radius) : radius};
    panel->bounded = true;
    for (int axis = 0; axis < 2; axis++) {
        if (axis == function->along)
            continue;
        const Replay *replay = function->replay(function->context, axis);
        Spread spread =
            replay ? spread_of(surrogate->pool, replay, argument) : (Spread){0, INFINITY};
        panel->spread[axis] = spread.radius;
        panel->least[axis] = panel->sides ? panel->least[axis] : fabs(spread.centre);
        panel->error[axis] = TRUNCATION_WEIGHT * truncation_of(panel, axis);
    }
}

static bool is_within(const Function *function, const SurrogatePanel *panel, Demand demand) {
    for (int axis = 0; axis < 2; axis++) {
        double error = panel->error[axis] + (panel->sides ? panel->sides[axis].tail : 0);
        double unit = demand.scales[axis].log ? panel->least[axis] : 1;
        if (axis != function->along && !(error <= point_get(demand.leeway, axis) * unit))
            return false;
    }
    return true;
}

/* Each step is only taken while the error is small enough. */
static void prove(const Function *function, SurrogatePanel *panel, Demand demand) {
    if (!panel->bounded)
        bound(function, panel);
    if (panel->sampled || !is_within(function, panel, demand))
        return;
    Point noise = function->noise(function->context, parameter_at(function, middle_of(panel)));
    for (int axis = 0; axis < 2; axis++)
        panel->error[axis] += NOISE_WEIGHT * point_get(noise, axis);
    if (is_within(function, panel, demand))
        sample(function, panel);
}

/* The half that holds the place. Short panels stay whole as long as they can. */
static SurrogatePanel *half_of(Pool *pool, SurrogatePanel *panel, double place, bool making) {
    double cut = interval_width(panel->places) > 1 ? floor(middle_of(panel)) : middle_of(panel);
    SurrogatePanel **half = panel->halves + (place >= cut);
    if (!*half && making) {
        *half = POOL_NEW(pool, SurrogatePanel, 1);
        **half = (SurrogatePanel){panel->places, .parent = panel};
        *(place >= cut ? &(*half)->places.low : &(*half)->places.high) = cut;
    }
    return *half;
}

/* Work is only spent on panels that are at least `width` wide. */
static const SurrogatePanel *proved_panel(const Function *function, Demand demand, double place,
                                          double width) {
    Surrogate *surrogate = function->surrogate;
    if (demand.leeway.x == 0 || surrogate->narrowest > surrogate->count)
        return NULL;
    width = greater(width, surrogate->narrowest);
    SurrogatePanel *panel = surrogate->latest;
    if (place < panel->places.low || place >= panel->places.high ||
        (isfinite(width) && interval_width(panel->places) < width))
        panel = surrogate->root;
    while (panel) {
        surrogate->latest = panel;
        if (interval_width(panel->places) >= width)
            prove(function, panel, demand);
        if (panel->bounded && panel->sides && is_within(function, panel, demand))
            return panel;
        panel = half_of(surrogate->pool, panel, place, interval_width(panel->places) >= 2 * width);
    }
    return NULL;
}

/* A logarithmic scale magnifies the error near a zero. */
static bool has_converged(const SurrogatePanel *panel, const Scale scales[2]) {
    for (int axis = 0; axis < 2 && panel->converged; axis++) {
        Interval range = panel->sides[axis].range;
        if (scales[axis].log && interval_least(range) < LEAST_ON_LOG * interval_most(range))
            return false;
    }
    return panel->converged;
}

/* `asks` is 1 if the function will have to answer instead. */
static const SurrogatePanel *converged_panel(const Function *function, Demand demand, double place,
                                             int asks) {
    for (SurrogatePanel *panel = function->surrogate->root; panel;) {
        double width = interval_width(panel->places);
        if (width <= 1 && !panel->sampled)
            sample(function, panel);
        if (width <= 1 && has_converged(panel, demand.scales))
            return panel;
        panel->asked += asks;
        bool making = width > 1 || (width * MOST_PANELS > function->surrogate->count &&
                                    panel->asked >= PANEL_DEGREE);
        panel = half_of(function->surrogate->pool, panel, place, making);
    }
    return NULL;
}

bool surrogate_at(const Function *function, Demand demand, double t, Point *value) {
    if (!covers(function->surrogate, interval_of(t)))
        return false;
    double place = place_of(function, t);
    const SurrogatePanel *panel = demand.proof ? proved_panel(function, demand, place, INFINITY)
                                               : converged_panel(function, demand, place, 1);
    *value = (Point){t, t};
    for (int axis = 0; axis < 2 && panel; axis++)
        if (axis != function->along)
            *value = point_with(*value, axis,
                                interpolant_at(panel->sides + axis, position_in(panel, place)));
    return panel;
}

/* Over some of its places, with derivatives by a parameter that crosses `span` places in a unit. */
static Jet enclose_side(const SurrogatePanel *panel, int axis, Interval places, double span) {
    Interval x = {position_in(panel, places.low), position_in(panel, places.high)};
    Jet jet = interpolant_enclose(panel->sides + axis, x);
    double rate = 2 * span / interval_width(panel->places);
    jet.slope = interval_scale(jet.slope, rate);
    jet.bend = interval_scale(jet.bend, rate * rate);
    return jet;
}

/* Widens the jet by the part of those places that lies in the panel. `before` may be NULL. */
static void join_side(Jet *jet, const SurrogatePanel *before, const SurrogatePanel *panel, int axis,
                      Interval places) {
    double span = interval_width(places);
    Jet own = enclose_side(panel, axis, interval_meet(places, panel->places), span);
    if (!before) {
        *jet = own;
        return;
    }
    Interval joint = interval_of(panel->places.low);
    double kink = KINK_BEND * fabs(enclose_side(panel, axis, joint, span).slope.low -
                                   enclose_side(before, axis, joint, span).slope.low);
    jet->value = interval_hull(jet->value, own.value);
    jet->slope = interval_hull(jet->slope, own.slope);
    jet->bend = interval_add(interval_hull(jet->bend, own.bend), (Interval){-kink, kink});
}

bool surrogate_enclose(const Function *function, Demand demand, double a, double b, Jet xy[2]) {
    if (!covers(function->surrogate, (Interval){a, b}))
        return false;
    Interval places = {place_of(function, a), place_of(function, b)};
    double span = interval_width(places);
    if (!(span > 0) || (!demand.proof && span > WIDEST_SPAN))
        return false;
    xy[0] = xy[1] = jet_variable(a, b, function->geometric);
    const SurrogatePanel *before = NULL;
    while (!before || before->places.high < places.high) {
        double place = before ? before->places.high : places.low;
        const SurrogatePanel *panel = demand.proof ? proved_panel(function, demand, place, span / 4)
                                                   : converged_panel(function, demand, place, 0);
        if (!panel)
            return false;
        for (int axis = 0; axis < 2; axis++)
            if (axis != function->along)
                join_side(xy + axis, before, panel, axis, places);
        before = panel;
    }
    return true;
}
