#include "trace/cell.h"

bool cell_is_hidden(const View *view, TraceOptions options, Interval x, Interval y) {
    double margin = 2 * options.tolerance;
    return !options.everywhere && (x.high < -margin || x.low > view->size.x + margin ||
                                   y.high < -margin || y.low > view->size.y + margin);
}

bool cell_holds(const Jet xy[2], Point at, double margin) {
    for (int axis = 0; axis < 2; axis++) {
        double value = point_get(at, axis), spare = margin + 1e-9 * fabs(value);
        if ((value < FAR_AWAY && value + spare < xy[axis].value.low) ||
            (value > -FAR_AWAY && value - spare > xy[axis].value.high))
            return false;
    }
    return true;
}

bool cell_may_spike(const Jet xy[2], Point a, Point b, double margin) {
    for (int axis = 0; axis < 2; axis++) {
        Interval ends = interval_between(point_get(a, axis), point_get(b, axis));
        if (xy[axis].value.low < ends.low - margin || xy[axis].value.high > ends.high + margin)
            return true;
    }
    return false;
}

/* A curve strays from its chord by an eighth of its acceleration at most. If it cannot turn back,
 * only the acceleration across its direction counts. */
static double sag(Jet x, Jet y) {
    Point most = {interval_most(x.bend), interval_most(y.bend)};
    Point slowest = {interval_least(x.slope), interval_least(y.slope)};
    double whole = point_length(most);
    Interval forward = interval_add(interval_mul(x.slope, x.slope), interval_mul(y.slope, y.slope));
    if (!(forward.low > 0))
        return whole / 8;
    Interval across = interval_sub(interval_mul(x.slope, y.bend), interval_mul(y.slope, x.bend));
    return lesser(interval_most(across) / point_length(slowest), whole) / 8;
}

static bool is_monotone(Jet a) {
    return a.slope.low >= 0 || a.slope.high <= 0;
}

int cell_chords(const Jet xy[2], Point a, Point b, double chord) {
    Jet x = xy[0], y = xy[1];
    if (x.flags | y.flags) /* only steps too small to matter can pass */
        return interval_width(x.value) + interval_width(y.value) <= chord;
    /* Monotone in x and y, the curve keeps to the box of its ends. */
    if (is_monotone(x) && is_monotone(y) && lesser(fabs(b.x - a.x), fabs(b.y - a.y)) <= chord)
        return 1;
    /* With slopes between p and q, a curve strays from its chord by (q - p) / 4 at most. */
    if (interval_width(x.slope) + interval_width(y.slope) <= 4 * chord)
        return 1;
    double steps = ceil(sqrt(sag(x, y) / chord));
    if (steps <= 1)
        return 1;
    bool thin = true;
    for (int i = 0; i < 4 && thin; i++) {
        Point corner = {i & 1 ? x.value.low : x.value.high, i & 2 ? y.value.low : y.value.high};
        thin = segment_distance(corner, a, b) <= chord;
    }
    return thin ? 1 : steps <= CELL_MOST_CHORDS ? (int)steps : 0;
}
