#include "surfaces/footprint.h"

/* On a linear axis, and on a logarithmic one. */
static const Interval DEFAULT_RANGES[] = {{-5, 5}, {0.1, 10}};

/* The windows that are tried, as multiples of the default one. */
static const double ZOOMS[] = {1, 8, 64, 1.0 / 8};

enum { LINES = 48, NARROWINGS = 3, HALVINGS = 30 };

Interval window_widened(const Reach *reach, Interval window, double factor) {
    Scale scale = scale_make(window.low, window.high, reach->wish.log, 1);
    Interval wide = {scale_from_page(&scale, 0.5 - factor / 2),
                     scale_from_page(&scale, 0.5 + factor / 2)};
    return interval_meet(wide, reach->given);
}

Interval window_default(const Reach *reach) {
    Interval usual = DEFAULT_RANGES[reach->wish.log], given = reach->given;
    Interval window = {isfinite(given.low) ? given.low : usual.low,
                       isfinite(given.high) ? given.high : usual.high};
    if (window.low < window.high)
        return window;
    double end = isfinite(given.low) ? given.low : given.high, way = isfinite(given.low) ? 1 : -1;
    return interval_between(end,
                            reach->wish.log ? end * pow(100, way) : end + way * (10 + fabs(end)));
}

/* One side of a window, from which the footprint is approached. Places are shares of the window. */
typedef struct {
    Footprint footprint;
    View view;
    int axis, end;
} WindowSide;

static bool covers(const WindowSide *approach, double across, double depth) {
    Point share =
        point_with((Point){across, across}, approach->axis, approach->end ? 1 - depth : depth);
    return approach->footprint.covers(approach->footprint.context,
                                      view_from_page(&approach->view, share));
}

/* How deep one line goes before it meets the footprint, if that is less than `limit`. */
static double first_depth(const WindowSide *approach, double across, double limit) {
    for (int step = 0; step <= LINES; step++) {
        Interval edge = {greater(step - 1.0, 0) / LINES, lesser((double)step / LINES, limit)};
        if (edge.low >= limit)
            break;
        if (!covers(approach, across, edge.high))
            continue;
        for (int i = 0; i < HALVINGS && step; i++) {
            double middle = (edge.low + edge.high) / 2;
            *(covers(approach, across, middle) ? &edge.high : &edge.low) = middle;
        }
        return edge.high;
    }
    return limit;
}

/* The least of those, on lines that close in on the best one. Infinite if none meets it. */
static double least_depth(const WindowSide *approach) {
    Interval lines = {0, 1};
    double least = INFINITY, best = 0;
    for (int round = 0; round < NARROWINGS && (!round || isfinite(least)); round++) {
        double spacing = interval_width(lines) / LINES;
        for (int i = 0; i <= LINES && least > 0; i++) {
            double depth = first_depth(approach, lines.low + i * spacing, least);
            best = depth < least ? lines.low + i * spacing : best;
            least = depth;
        }
        lines = (Interval){greater(best - spacing, 0), lesser(best + spacing, 1)};
    }
    return least;
}

/* Returns at how many of its four ends the footprint is bounded, or -1 if none of it is found. The
 * others are those of the window. */
static int measure(const Framing *framing, Footprint footprint, double zoom, double ends[2][2],
                   bool inner[2][2]) {
    WindowSide approach = {.footprint = footprint};
    int bounded = 0;
    for (int axis = 0; axis < 2; axis++) {
        const Reach *reach = framing->axes[axis];
        Interval window = window_widened(reach, window_default(reach), zoom);
        approach.view.scales[axis] = scale_make(window.low, window.high, reach->wish.log, 1);
    }
    for (int side = 0; side < 4; side++) {
        int axis = approach.axis = side / 2, end = approach.end = side % 2;
        Interval given = framing->axes[axis]->given;
        double depth = least_depth(&approach);
        if (isinf(depth))
            return -1;
        inner[axis][end] = depth > 1e-6;
        ends[axis][end] = scale_from_page(approach.view.scales + axis, end ? 1 - depth : depth);
        bounded += inner[axis][end] || isfinite(end ? given.high : given.low);
    }
    return bounded;
}

void footprint_reach(Framing *framing, Footprint footprint) {
    double ends[2][2];
    bool inner[2][2];
    if (frame_is_fixed(framing))
        return;
    int bounded = measure(framing, footprint, 1, ends, inner);
    for (size_t i = 1; i < COUNT_OF(ZOOMS) && (bounded < 0 || footprint.far) && bounded < 4; i++)
        bounded = measure(framing, footprint, ZOOMS[i], ends, inner) == 4 ? 4 : bounded;
    if (bounded < 4 && measure(framing, footprint, 1, ends, inner) < 0)
        return;
    for (int axis = 0; axis < 2; axis++)
        for (int end = 0; end < 2 && (footprint.insists || inner[axis][0] || inner[axis][1]); end++)
            reach_include(framing->axes[axis], ends[axis][end],
                          inner[axis][end] ? END_SNUG : END_EXACT);
}
