/* Seen along the diagonal of their common box, the second arc is the graph of a function whose
 * slope lies between -1 and 1, whatever upright tangents it has. The gap is the height of the first
 * arc above that graph. */
#include "solve/gap.h"

#include "base/deadline.h"
#include "solve/zeros.h"

/* An arc of fewer floats than this is a point. */
enum { POINT_STEPS = 256 };

/* An arc may end this many times its noise short of a turn. */
static const double MARGIN = 3;

/* Along a diagonal small coordinates drown in large ones, so an arc is cut where they differ by
 * more than this factor. */
static const double WIDEST_RATIO = 1e4;

typedef struct {
    MonotoneArc first, second;
    Point along, across; /* the diagonal's coordinates are dot products with these */
    double level;        /* while a point of the second arc is sought */
} Gap;

typedef struct {
    Subject *subject;
    int axis;
    double level;
} Level;

Box arc_box(const MonotoneArc *arc) {
    Point low[2], high[2];
    for (int i = 0; i < 2; i++) {
        low[i] = point_step(arc->ends[i].at, arc->ends[i].noise, -MARGIN);
        high[i] = point_step(arc->ends[i].at, arc->ends[i].noise, MARGIN);
    }
    /* Beside a pole the noise is as large as the value, and must not reach to the other side. */
    int right = arc->ends[1].at.x > arc->ends[0].at.x, top = arc->ends[1].at.y > arc->ends[0].at.y;
    return (Box){{low[!right].x, low[!top].y}, {high[right].x, high[top].y}};
}

static Interval arc_span(const MonotoneArc *arc) {
    return (Interval){arc->ends[0].t, arc->ends[1].t};
}

static double arc_step(const MonotoneArc *arc) {
    double t = arc->ends[0].t;
    return least_step(interval_most(arc_span(arc)), function_span(arc->subject->function, t));
}

static bool is_point(const MonotoneArc *arc) {
    return interval_width(arc_span(arc)) <= POINT_STEPS * arc_step(arc);
}

static double level_at(void *context, double t) {
    const Level *level = context;
    return point_get(subject_at(level->subject, t), level->axis) - level->level;
}

/* The middle is asked too, since both ends may be at poles. */
static bool stands_still(const MonotoneArc *arc, int axis) {
    double change = fabs(point_get(point_sub(arc->ends[1].at, arc->ends[0].at), axis)),
           middle = arc->ends[0].t + interval_width(arc_span(arc)) / 2;
    return change <= point_get(arc->ends[0].noise, axis) &&
           change <= point_get(arc->ends[1].noise, axis) &&
           !(change > 4 * point_get(subject_spot(arc->subject, middle).noise, axis));
}

/* Keeps what lies in the box; false if that is nothing. */
static bool clip(MonotoneArc *arc, Box box) {
    if (!box_overlaps(arc_box(arc), box))
        return false;
    Interval whole = arc_span(arc), kept = whole;
    for (int axis = 0; axis < 2; axis++) {
        double from = point_get(arc->ends[0].at, axis), to = point_get(arc->ends[1].at, axis);
        Interval range = interval_between(from, to);
        if (stands_still(arc, axis))
            continue;
        for (int high = 0; high < 2; high++) {
            Level level = {arc->subject, axis, point_get(high ? box.high : box.low, axis)};
            if (high ? level.level >= range.high : level.level <= range.low)
                continue;
            double t = solve_root((Scalar){level_at, &level}, whole.low, whole.high);
            kept = interval_meet(kept, high == (to > from) ? (Interval){-INFINITY, t}
                                                           : (Interval){t, INFINITY});
        }
    }
    if (kept.low - kept.high > 4 * arc_step(arc))
        return false;
    kept = interval_between(kept.low, kept.high);
    for (int i = 0; i < 2; i++) {
        double t = i ? kept.high : kept.low;
        Spot end = t == arc->ends[i].t ? arc->ends[i] : subject_spot(arc->subject, t);
        if (isnan(end.at.x)) /* a removable hole */
            end = subject_spot(arc->subject, t + (i ? 4 : -4) * arc_step(arc));
        arc->ends[i] = isnan(end.at.x) ? arc->ends[i] : end;
    }
    return true;
}

static double along_at(void *context, double t) {
    const Gap *gap = context;
    return point_dot(gap->along, subject_at(gap->second.subject, t)) - gap->level;
}

/* The parameter of the second arc that is abreast of a point. */
static double abreast(Gap *gap, Point at) {
    deadline_tick(gap->second.subject->search->pool);
    gap->level = point_dot(gap->along, at);
    return solve_root((Scalar){along_at, gap}, gap->second.ends[0].t, gap->second.ends[1].t);
}

static double gap_at(void *context, double t) {
    Gap *gap = context;
    Point at = subject_at(gap->first.subject, t);
    return point_dot(gap->across, point_sub(at, subject_at(gap->second.subject, abreast(gap, at))));
}

static SignalValue gap_read(void *context, double t) {
    Gap *gap = context;
    Spot own = subject_spot(gap->first.subject, t),
         other = subject_spot(gap->second.subject, abreast(gap, own.at));
    Point noise = point_add(own.noise, other.noise);
    double incline = point_dot(gap->across, other.velocity) / point_dot(gap->along, other.velocity);
    return (SignalValue){t, point_dot(gap->across, point_sub(own.at, other.at)),
                         (MARGIN + 1) *
                             (fabs(gap->along.x) * noise.x + fabs(gap->along.y) * noise.y),
                         point_dot(point_step(gap->across, gap->along, -incline), own.velocity)};
}

static Jet jet_dot(const Jet xy[2], Point direction) {
    return jet_add(jet_affine(xy[0], direction.x, 0), jet_affine(xy[1], direction.y, 0));
}

static Enclosure gap_enclose(void *context, double a, double b, Jet *result) {
    Gap *gap = context;
    Subject *first = gap->first.subject, *second = gap->second.subject;
    if (!second->function->enclose || second->unsupported)
        return UNSUPPORTED;
    Jet own[2], other[2];
    Enclosure outcome = subject_enclose(first, a, b, first->function->geometric, own);
    if (outcome != ENCLOSED)
        return outcome;
    Interval facing =
        interval_between(abreast(gap, subject_at(first, a)), abreast(gap, subject_at(first, b)));
    outcome = subject_enclose(second, facing.low, facing.high, false, other);
    if (outcome != ENCLOSED)
        return outcome;
    for (int axis = 0; axis < 2; axis++)
        if (own[axis].flags || other[axis].flags || jet_is_undefined(own[axis]) ||
            jet_is_undefined(other[axis]))
            return UNDECIDED;
    Jet run = jet_dot(other, gap->along), rise = jet_dot(other, gap->across);
    Interval pace = interval_has(run.slope, 0) ? INTERVAL_ALL : interval_reciprocal(run.slope);
    Interval incline = interval_meet(interval_mul(rise.slope, pace), (Interval){-1, 1});
    if (interval_is_empty(incline) || interval_has(run.slope, 0))
        incline = (Interval){-1, 1};
    Interval bend = interval_has(run.slope, 0)
                        ? INTERVAL_ALL
                        : interval_mul(interval_sub(rise.bend, interval_mul(incline, run.bend)),
                                       interval_square(pace));
    *result = jet_sub(jet_dot(own, gap->across),
                      jet_compose(jet_dot(own, gap->along), INTERVAL_ALL, incline, bend));
    return ENCLOSED;
}

/* +1 if x and y change the same way, -1 if they do not, 0 if one of them stands still. */
static int arc_sense(const MonotoneArc *arc) {
    Point from = arc->ends[0].at, to = arc->ends[1].at;
    return number_order(to.x, from.x) * number_order(to.y, from.y);
}

/* An arc that comes to rest on a level line keeps within its noise of it for a while. */
static bool only_grazes(const MonotoneArc *whole, const MonotoneArc *line, Interval zone) {
    Spot middle = subject_spot(whole->subject, zone.low + interval_width(zone) / 2);
    Box box = arc_box(line);
    for (int axis = 0; axis < 2; axis++) {
        double noise = point_get(middle.noise, axis) + point_get(line->ends[0].noise, axis),
               change = point_get(point_sub(whole->ends[1].at, whole->ends[0].at), axis);
        if (point_get(point_sub(box.high, box.low), axis) < 4 * MARGIN * noise &&
            fabs(change) > 1e4 * noise && fabs(point_get(middle.velocity, axis)) > 0)
            return true;
    }
    return false;
}

static void add_stretch(const Signal *signal, Interval zone) {
    Search *search = signal->subject->search;
    zeros_record(signal, (Zero){zone, NAN});
    for (int i = 0; i < 2; i++) {
        double t = i ? zone.high : zone.low;
        size_t count = search->found.points.count;
        double spare = 1e-6 * interval_width(zone);
        subject_report(
            signal->subject, t,
            interval_meet((Interval){t - spare, t + spare}, signal->subject->function->domain));
        if (search->found.points.count > count)
            ARRAY_LAST(search->found.points).at = (Point){NAN, NAN};
    }
}

/* The place that stands for an arc too short to search: the curve's own turn, if it has one. */
static void add_point(const MonotoneArc *part, const MonotoneArc *whole) {
    Interval zone = arc_span(part);
    subject_report(part->subject,
                   zone.low == whole->ends[0].t    ? zone.low
                   : zone.high == whole->ends[1].t ? zone.high
                                                   : zone.low + interval_width(zone) / 2,
                   zone);
}

/* Whether the part is a good share of the arc or of its curve, and more than noise. */
static bool is_substantial(const MonotoneArc *part, const MonotoneArc *whole) {
    Point size = point_sub(part->ends[1].at, part->ends[0].at),
          noise = point_add(part->ends[0].noise, part->ends[1].noise);
    return interval_width(arc_span(part)) > interval_width(arc_span(whole)) / 4 &&
           (fabs(size.x) > 1e6 * noise.x || fabs(size.y) > 1e6 * noise.y);
}

/* The parameter that halves the orders of magnitude that the arc spans; NaN if they are few. */
static double middle_magnitude(const MonotoneArc *arc) {
    for (int axis = 0; axis < 2; axis++) {
        double from = point_get(arc->ends[0].at, axis), to = point_get(arc->ends[1].at, axis);
        const Spot *least = arc->ends + (fabs(to) < fabs(from));
        Level level = {arc->subject, axis, copysign(sqrt(fabs(from)) * sqrt(fabs(to)), from)};
        if ((from / to > WIDEST_RATIO || to / from > WIDEST_RATIO) &&
            fabs(point_get(least->at, axis)) > 1e6 * point_get(least->noise, axis))
            return solve_root((Scalar){level_at, &level}, arc->ends[0].t, arc->ends[1].t);
    }
    return NAN;
}

void gap_close(MonotoneArc first, MonotoneArc second) {
    Gap gap = {.first = first, .second = second};
    if (!clip(&gap.first, arc_box(&second)) || !clip(&gap.second, arc_box(&gap.first)) ||
        !clip(&gap.first, arc_box(&gap.second)))
        return;
    if (is_point(&gap.first) && is_point(&gap.second)) {
        add_point(&gap.first, &first);
        return;
    }
    Spot middle = {.t = middle_magnitude(&gap.first)};
    if (middle.t > gap.first.ends[0].t && middle.t < gap.first.ends[1].t &&
        !search_is_spent(first.subject->search)) {
        middle = subject_spot(first.subject, middle.t);
        if (!isnan(middle.at.x)) {
            gap_close((MonotoneArc){first.subject, {first.ends[0], middle}}, second);
            gap_close((MonotoneArc){first.subject, {middle, first.ends[1]}}, second);
            return;
        }
    }
    Box box = arc_box(&gap.second); /* it holds the first */
    Point size = point_sub(box.high, box.low);
    double sense = arc_sense(&second) ? arc_sense(&second) : arc_sense(&first) < 0 ? -1 : 1;

    gap.along = (Point){1 / greater(size.x, 1e-300), sense / greater(size.y, 1e-300)};
    gap.across = (Point){-gap.along.x, gap.along.y};
    Signal signal = {gap_at, gap_read, gap_enclose, &gap, first.subject, arc_span(&gap.first),
                     {0},    0,        NULL};
    if (arc_sense(&gap.first) * sense > 0 && !is_point(&gap.first)) {
        size_t own = signal_cells(first.subject, signal.domain),
               other = signal_cells(second.subject, arc_span(&gap.second));
        signal.cells = own > other ? own : other;
    }
    Zeros zeros = zeros_find(&signal);
    for (size_t i = 0; i < zeros.count; i++) {
        Zero zero = zeros.items[i];
        bool whole = zero.zone.low == signal.domain.low && zero.zone.high == signal.domain.high;
        if (whole && (is_substantial(&gap.first, &first) || is_substantial(&gap.second, &second)))
            zero.t = NAN;
        if (isnan(zero.t) && whole && only_grazes(&second, &first, arc_span(&gap.second)))
            add_point(&gap.second, &second);
        else if (whole && (!isnan(zero.t) || only_grazes(&first, &second, zero.zone)))
            add_point(&gap.first, &first);
        else if (isnan(zero.t))
            add_stretch(&signal, zero.zone);
        else
            zeros_record(&signal, zero);
    }
    ARRAY_RELEASE(first.subject->search->pool, zeros);
}
