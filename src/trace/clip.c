#include "trace/clip.h"

#include "math/solve.h"

/* Nearer to the frame than this, a point is on it. */
static const double ON_FRAME = 1e-6;

typedef struct {
    PageCurve curve;
    Distance *beyond;
    const void *edge;
} EdgeMeeting;

static double beyond_at(void *context, double t) {
    const EdgeMeeting *meeting = context;
    return meeting->beyond(meeting->edge, meeting->curve.at(meeting->curve.context, t));
}

Sample clip_crossing(PageCurve curve, Distance *beyond, const void *edge, const Sample *to,
                     double share) {
    const Sample *from = to - 1;
    Sample cross = {parameter_mix(from->t, to->t, share, curve.geometric),
                    point_mix(from->at, to->at, share), to->slack, LINK_SOLID, false};
    if (!curve.at || !(from->t < to->t) || !(beyond(edge, from->at) * beyond(edge, to->at) < 0))
        return cross;
    double t = solve_root((Scalar){beyond_at, &(EdgeMeeting){curve, beyond, edge}}, from->t, to->t);
    Point at = curve.at(curve.context, t);
    if (fabs(beyond(edge, at)) < 1e-3 && segment_distance(at, from->at, to->at) <= 2 * to->slack) {
        cross.t = t;
        cross.at = at;
    }
    return cross;
}

typedef struct {
    int axis;
    double level, share; /* the latter of the chord that crosses it */
} FrameLine;

static double beyond_line(const void *edge, Point p) {
    const FrameLine *line = edge;
    return point_get(p, line->axis) - line->level;
}

/* Appends `to`, after the points where its chord crosses the four lines of the frame. */
static void add_with_crossings(Pool *pool, Box box, PageCurve curve, const Sample *to,
                               Samples *out) {
    FrameLine found[4];
    int count = 0;
    for (int i = 0; i < 4; i++) {
        FrameLine line = {i / 2, .level = point_get(i % 2 ? box.high : box.low, i / 2)};
        double a = beyond_line(&line, to[-1].at), b = beyond_line(&line, to->at);
        if (!(lesser(a, b) < -ON_FRAME && greater(a, b) > ON_FRAME))
            continue;
        line.share = a / (a - b);
        int place = count++;
        for (; place > 0 && found[place - 1].share > line.share; place--)
            found[place] = found[place - 1];
        found[place] = line;
    }
    for (const FrameLine *line = found; line < found + count; line++) {
        Sample cross = clip_crossing(curve, beyond_line, line, to, line->share);
        cross.at = point_with(cross.at, line->axis, line->level);
        ARRAY_PUSH(pool, *out, cross);
    }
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
