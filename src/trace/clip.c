#include "trace/clip.h"

#include "math/solve.h"

/* Nearer to the frame than this, a point is on it. */
static const double ON_FRAME = 1e-6;

typedef struct {
    PageCurve curve;
    int axis;
    double level;
} FrameLine;

static double beyond_side(void *context, double t) {
    const FrameLine *side = context;
    return point_get(side->curve.at(side->curve.context, t), side->axis) - side->level;
}

static Sample crossing(FrameLine side, const Sample *from, const Sample *to, double share) {
    Sample cross = {parameter_mix(from->t, to->t, share, side.curve.geometric),
                    point_mix(from->at, to->at, share), to->slack, LINK_SOLID, false};
    if (side.curve.at && from->t < to->t) {
        double t = solve_root((Scalar){beyond_side, &side}, from->t, to->t);
        Point at = side.curve.at(side.curve.context, t);
        if (fabs(point_get(at, side.axis) - side.level) < 1e-3 &&
            segment_distance(at, from->at, to->at) <= 2 * to->slack) {
            cross.t = t;
            cross.at = at;
        }
    }
    cross.at = point_with(cross.at, side.axis, side.level);
    return cross;
}

/* Appends `to`, after the points where its chord crosses the four lines of the frame. */
static void add_with_crossings(Pool *pool, Box box, PageCurve curve, const Sample *to,
                               Samples *out) {
    const Sample *from = to - 1;
    struct {
        FrameLine side;
        double share;
    } found[4];
    int count = 0;
    for (int i = 0; i < 4; i++) {
        FrameLine side = {curve, i / 2, point_get(i % 2 ? box.high : box.low, i / 2)};
        double a = point_get(from->at, side.axis) - side.level;
        double b = point_get(to->at, side.axis) - side.level;
        if (!(lesser(a, b) < -ON_FRAME && greater(a, b) > ON_FRAME))
            continue;
        int place = count++;
        for (; place > 0 && found[place - 1].share > a / (a - b); place--)
            found[place] = found[place - 1];
        found[place].side = side;
        found[place].share = a / (a - b);
    }
    for (int i = 0; i < count; i++)
        ARRAY_PUSH(pool, *out, crossing(found[i].side, from, to, found[i].share));
    ARRAY_PUSH(pool, *out, *to);
}

/* After this no chord is partly inside and partly outside. */
static Samples split_at_frame(Pool *pool, Box box, PageCurve curve, Samples samples) {
    Samples out = {0};
    ARRAY_RESERVE(pool, out, samples.count + 16);
    for (size_t i = 0; i < samples.count; i++)
        if (i && sample_is_joined(samples.items + i))
            add_with_crossings(pool, box, curve, samples.items + i, &out);
        else
            ARRAY_PUSH(pool, out, samples.items[i]);
    return out;
}

Samples clip_drop(Samples all, Distance *beyond, const void *area, double tolerance) {
    size_t kept = 0;
    bool dropped = false;
    for (size_t first = 0, end = 0; first < all.count; first = end) {
        double farthest = beyond(area, all.items[first].at);
        for (end = first + 1;
             farthest > ON_FRAME && end < all.count && sample_is_joined(all.items + end); end++) {
            double outside = beyond(area, all.items[end].at);
            if (outside <= ON_FRAME)
                break;
            farthest = greater(farthest, outside);
        }
        if (dropped)
            all.items[first].link = LINK_GAP;
        dropped = farthest > tolerance;
        for (size_t i = first; i < end && !dropped; i++)
            all.items[kept++] = all.items[i];
    }
    all.count = kept;
    return all;
}

static double outside_box(const void *box, Point p) {
    return box_outside(*(const Box *)box, p);
}

Samples clip_cut(Pool *pool, Box box, double tolerance, PageCurve curve, Samples samples) {
    return clip_drop(split_at_frame(pool, box, curve, samples), outside_box, &box, tolerance);
}

static bool on_one_side(Box box, Point a, Point b, Point c) {
    for (int axis = 0; axis < 2; axis++) {
        double level = point_get(b, axis);
        if ((level == point_get(box.low, axis) || level == point_get(box.high, axis)) &&
            point_get(a, axis) == level && point_get(c, axis) == level)
            return true;
    }
    return false;
}

Samples clip_clamp(Pool *pool, Box box, PageCurve curve, Samples samples) {
    Samples all = split_at_frame(pool, box, curve, samples);
    size_t kept = 0;
    bool was_outside = false;
    for (size_t i = 0; i < all.count; i++) {
        Sample sample = all.items[i], *last = kept ? all.items + kept - 1 : NULL;
        bool outside = box_outside(box, sample.at) > ON_FRAME;
        sample.at = box_clamp(box, sample.at);
        sample.corner = sample.corner || outside || was_outside;
        if (last && outside)
            last->corner = true;
        if (kept > 1 && sample_is_joined(&sample) && sample_is_joined(last) && last->corner &&
            sample.corner && last[-1].corner && on_one_side(box, last[-1].at, last->at, sample.at))
            kept--;
        all.items[kept++] = sample;
        was_outside = outside;
    }
    all.count = kept;
    return all;
}
