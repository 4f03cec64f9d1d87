#include "plot/levels.h"

#include "math/solve.h"
#include "scene/numerals.h"

enum { GRID = 40, CLIMB_STEPS = 200, CHEAP = 600 /* operations for a value */ };

/* A summit that stands more than this share of the range above all that lies a speck of the page
 * away is a pole. That end of the range then leaves out this share of the window. */
static const double POLE_GAIN = 0.05, POLE_SHARE = 0.03;
static const double SPECK = 1e-3, LEAST_STEP = 1e-9; /* in bp */

/* A level within this share of the range of an end would be a speck, or be lost in a flat. */
static const double END_MARGIN = 1e-3;

double surface_value(Surface surface, const View *view, Point page) {
    return surface_height(&surface, view_from_page(view, box_clamp(view_box(view), page)));
}

Point view_scattered(const View *view, unsigned long k) {
    return (Point){view->size.x * solve_scatter(k), view->size.y * solve_scatter(k + 1)};
}

/* The greatest value of sign * surface a speck away; askew, so as to leave a line of poles. */
static double most_beside(Surface surface, const View *view, Point page, double sign) {
    double most = -INFINITY;
    for (int way = 0; way < 4; way++) {
        Point at = point_step(page, (Point){cos(1 + way * PI / 2), sin(1 + way * PI / 2)}, SPECK);
        if (box_overlaps(view_box(view), (Box){at, at}))
            most = greater(sign * surface_value(surface, view, at), most);
    }
    return most;
}

/* By compass search, which moves `start`. Gives the greatest value of sign * surface. */
static double climb(Surface surface, const View *view, Point *start, double sign, int steps) {
    Point from = *start;
    double best = sign * surface_value(surface, view, from), step = view->size.x / GRID;
    for (int i = 0; i < steps && step > LEAST_STEP; i++) {
        Point centre = from;
        for (int way = 0; way < 4; way++) {
            Point at =
                point_step(centre, point_with((Point){0, 0}, way / 2, step), way % 2 ? 1 : -1);
            double value = sign * surface_value(surface, view, at);
            from = value > best ? at : from;
            best = greater(value, best);
        }
        step /= point_distance(from, centre) > 0 ? 1 : 2;
    }
    *start = box_clamp(view_box(view), from);
    return best;
}

/* The upper bound of sign * surface on a box of the page; -INFINITY if there is none. */
static double most_on(Surface surface, const View *view, Box page, double sign) {
    Point a = view_from_page(view, page.low), b = view_from_page(view, page.high);
    Jet xy[] = {{.value = interval_between(a.x, b.x), .slope = {1, 1}},
                {.value = interval_between(a.y, b.y), .slope = {1, 1}}},
        jet;
    if (tape_along(surface.tape, surface.node, xy, &jet) != ENCLOSED || jet_is_undefined(jet))
        return -INFINITY;
    return sign > 0 ? jet.value.high : -jet.value.low;
}

/* Where the bounds promise most, which may be a peak that lies between all samples. */
static Point most_promising(Surface surface, const View *view, double sign) {
    enum { PARTS = 7, ZOOMS = 4 };
    Box box = view_box(view);
    for (int zoom = 0; zoom < ZOOMS; zoom++) {
        Point origin = box.low, step = point_scale(point_sub(box.high, box.low), 1.0 / PARTS);
        double best = -INFINITY;
        for (int row = 0; row < PARTS; row++)
            for (int column = 0; column < PARTS; column++) {
                Point low = {origin.x + step.x * column, origin.y + step.y * row};
                Box part = {low, point_add(low, step)};
                double most = most_on(surface, view, part, sign);
                box = most > best ? part : box;
                best = greater(most, best);
            }
    }
    return point_mix(box.low, box.high, 0.5);
}

/* Where the highest of many summits lies, by a climb from each block of the view. */
static Point highest_summit(Surface surface, const View *view, Point best, double sign) {
    enum { BLOCKS = 6 };
    double most = sign * surface_value(surface, view, best);
    for (int row = 0; row <= BLOCKS; row++)
        for (int column = 0; column <= BLOCKS; column++) {
            Point at = {view->size.x * column / BLOCKS, view->size.y * row / BLOCKS};
            double top = climb(surface, view, &at, sign, CLIMB_STEPS / 5);
            best = top > most && isfinite(top) ? at : best;
            most = top > most && isfinite(top) ? top : most;
        }
    return best;
}

/* The far end of a pole is left out; `whole` receives the values with it. */
static Interval survey(Pool *pool, Surface surface, const View *view, Interval *whole) {
    Numbers values = {0};
    Point places[2] = {{0, 0}, {0, 0}};
    *whole = INTERVAL_NONE;
    for (unsigned long i = 0; i < (unsigned long)GRID * GRID; i++) {
        unsigned long row = i / GRID;
        Point page = {view->size.x * ((double)(i % GRID) + solve_scatter(2 * i)) / GRID,
                      view->size.y * ((double)row + solve_scatter(2 * i + 1)) / GRID};
        double value = surface_value(surface, view, page);
        if (!isfinite(value))
            continue;
        places[0] = value < whole->low ? page : places[0];
        places[1] = value > whole->high ? page : places[1];
        *whole = interval_with(*whole, value);
        ARRAY_PUSH(pool, values, value);
    }
    if (!values.count)
        return INTERVAL_NONE;
    numbers_sort(values);
    size_t tail = (size_t)(POLE_SHARE * (double)values.count);
    double ends[2], width = interval_width(*whole);
    for (int end = 0; end < 2; end++) {
        double sign = end ? 1 : -1, start = surface_value(surface, view, places[end]);
        Point other = surface.tape ? most_promising(surface, view, sign) : places[end];
        double gain = sign * (surface_value(surface, view, other) - start);
        Point summit = gain > 0 && isfinite(gain) ? other : places[end];
        if (surface.cost < CHEAP)
            summit = highest_summit(surface, view, summit, sign);
        double top = climb(surface, view, &summit, sign, CLIMB_STEPS),
               coarse = most_beside(surface, view, summit, sign);
        double usual = sign * values.items[end ? values.count - 1 - tail : tail],
               spread = values.items[values.count - 1 - tail] - values.items[tail];
        bool peak = isfinite(top) && top - coarse <= POLE_GAIN * (width + coarse - sign * start);
        bool step = !peak && isfinite(top) && greater(coarse, sign * start) - usual <= spread;
        top = step ? greater(coarse, sign * start) : top; /* a lone value, or the end of a jump */
        ends[end] = sign * (peak || step ? top : usual);
        *whole = interval_with(*whole, sign * top);
    }
    ARRAY_RELEASE(pool, values);
    return (Interval){ends[0], ends[1]};
}

void shading_include(Shading *shading, const double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        shading->whole = interval_with(shading->whole, values[i]);
        if (isfinite(values[i]) && (!shading->log || values[i] > 0))
            shading->shown = interval_with(shading->shown, values[i]);
    }
}

static double logarithm_at(void *surface, Point at) {
    return log(surface_height(surface, at));
}

void levels_shade(Pool *pool, Surface surface, const View *view, Shading *shading) {
    shading->shown = survey(pool, surface, view, &shading->whole);
    if (!shading->log)
        return;
    Interval whole,
        levels =
            survey(pool, (Surface){.at = logarithm_at, .context = &surface, .cost = surface.cost},
                   view, &whole);
    shading->shown = interval_is_empty(levels) ? levels : interval_map(exp, levels);
}

/* Every so many decades, or 1 and 3, or 1, 2 and 5 in each. */
static Numbers round_decades(Pool *pool, Interval range, double wanted) {
    double decades = log10(range.high) - log10(range.low), each = wanted / decades;
    const char *digits = each > 2.5 ? "125" : each > 1.5 ? "13" : "1";
    int stride = (int)greater(round(1 / each), 1);
    Numbers levels = {0};
    for (int power = (int)floor(log10(range.low)); power <= log10(range.high); power++)
        for (const char *digit = digits; *digit && power % stride == 0; digit++) {
            double level = numerals_value(*digit - '0', power);
            if (level > range.low && level < range.high)
                ARRAY_PUSH(pool, levels, level);
        }
    return levels;
}

Numbers levels_round(Pool *pool, Interval range, double wanted, bool log) {
    if (log && range.low > 0 && range.high > 10 * range.low)
        return round_decades(pool, range, wanted);
    /* The digits of a step, and what it costs in levels too many or too few. */
    static const double steps[][2] = {{1, 0}, {2, 0.1}, {5, 0.1}, {2.5, 0.6}, {4, 0.9}, {3, 1.4}};
    Numbers levels = {0};
    double width = interval_width(range), least = INFINITY, digits = 0;
    if (!(width > 1e-12 * interval_most(range) && width > 1e-290 && width < 1e300))
        return levels;
    Interval inner = {range.low + END_MARGIN * width, range.high - END_MARGIN * width},
             multiples = INTERVAL_NONE;
    int near = (int)floor(log10(width / wanted)), exponent = near;
    for (int power = near - 1; power <= near + 1; power++)
        for (size_t i = 0; i < COUNT_OF(steps); i++) {
            double step = numerals_value(steps[i][0], power);
            Interval own = {ceil(inner.low / step), floor(inner.high / step)};
            double cost = fabs(interval_width(own) + 1 - wanted) + steps[i][1] * wanted / 6;
            if (!interval_is_empty(own) && cost < least) {
                least = cost;
                multiples = own;
                digits = steps[i][0];
                exponent = power;
            }
        }
    for (int i = 0; i <= interval_width(multiples); i++)
        ARRAY_PUSH(pool, levels,
                   numerals_value(10 * digits * (multiples.low + i), exponent - 1) + 0.0);
    return levels;
}
