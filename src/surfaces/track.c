/* A curve in space. One that runs freely is followed along the samples of its two shadows; a level
 * or a lifted one along the paths of its shadow on the floor. */
#include "base/deadline.h"
#include "base/text.h"
#include "space/wires.h"
#include "surfaces/kinds.h"
#include "surfaces/shadow.h"
#include "surfaces/surface.h"

/* In tolerances: how far the polygon may lie from the curve. */
static const double CHORD = 0.04;

/* In bp: the longest chord of a lifted curve, and the least gap that is a jump. */
static const double LIFTED_CHORD = 1.5, JUMP = 0.5;

enum { MOST_HALVINGS = 24, MOST_POINTS = 2000000 };

typedef struct {
    Shadow *shadows[2];
    const Solid *surfaces[2];
    double height;
    bool flat; /* it has only its shadow on the floor */
} SpaceCurve;

/* One stretch of a curve on its way to a polygon in the box. */
typedef struct Follower {
    Pool *pool;
    const Camera *camera;
    const SpaceCurve *track;
    Vector (*at)(const struct Follower *follower, double t);
    PowerCubic segment; /* of the floor */
    double chord;
    Vectors points;
} Follower;

static bool read_shadows(Plot *plot, Series *series, SpaceCurve *track) {
    const SpatialSpec *spec = series->spec->spatial;
    Shadow *floor = track->shadows[0] = shadow_read(plot, series, spec->shadows, NULL);
    if (!floor || spec->kind != TRACK_FREE) {
        series->paint = floor ? floor->series.paint : series->paint;
        return floor;
    }
    Shadow *wall = track->shadows[1] = shadow_read(plot, series, spec->shadows + 1, floor);
    if (!wall)
        return false;
    Label *titles = plot->frame.space->titles;
    for (int axis = 0; axis < 3; axis++)
        if (!titles[axis].text)
            titles[axis] = axis < 2 ? floor->series.titles[axis] : wall->series.titles[1];
    return floor->series.points.count == wall->series.points.count ||
           diag_error(
               plot->diag, series->spec->place,
               "the rows of %s fall into other blocks by y than by z; give blocks: break or join",
               series->name);
}

static bool read_track(Plot *plot, Series *series) {
    const SpatialSpec *spec = series->spec->spatial;
    SpaceCurve *track = POOL_NEW(plot->pool, SpaceCurve, 1);
    if (!series->spec->name.text)
        series->name = text_format(plot->pool, "curve%zu", series->number - count_surfaces(plot));
    for (int i = 0; i < 2 && spec->kind >= TRACK_LIFTED && spec->surfaces[i].text; i++) {
        Solid *solid =
            space_find(plot, spec->surfaces[i], &series->bindings, spec->kind == TRACK_LIFTED);
        if (!solid)
            return false;
        solid->intersected |= spec->kind == TRACK_INTERSECTION;
        track->surfaces[i] = solid;
    }
    if (track->surfaces[1] && track->surfaces[0] == track->surfaces[1])
        return diag_error(plot->diag, spec->surfaces[1].place,
                          "an intersection needs two surfaces");
    if (spec->kind != TRACK_INTERSECTION && !read_shadows(plot, series, track))
        return false;
    series->own = track;
    track->flat = spec->kind != TRACK_FREE;
    return plot_number(plot, spec->height, &series->bindings, &track->height);
}

static void reach_track(Framing *framing, Series *series) {
    const SpaceCurve *track = series->own;
    const SpatialSpec *spec = series->spec->spatial;
    if (spec->kind == TRACK_LEVEL)
        reach_include(framing->all[AXIS_Z], track->height, END_SNUG);
    bool planar = spec->shadows[0].plane.formula.text,
         alone = !solid_of(framing->plot->series.items[0]);
    for (int i = 0; i < 2 && track->shadows[i] && spec->kind != TRACK_LIFTED && (alone || !planar);
         i++)
        shadow_reach(framing, track->shadows[i]);
}

/* Adds the points after `from`, up to `to`. Where halving does not close a gap, the line is broken.
 */
static void follow(Follower *follower, Interval span, Vector from, Vector to, int depth) {
    bool known[] = {vector_is_finite(from), vector_is_finite(to)};
    deadline_tick(follower->pool);
    if (depth < MOST_HALVINGS && (known[0] || known[1]) && follower->points.count < MOST_POINTS) {
        double t = (span.low + span.high) / 2;
        Vector middle = follower->at(follower, t);
        bool away = known[0] && known[1] &&
                    camera_beyond(follower->camera, from, 0) &
                        camera_beyond(follower->camera, to, 0) &
                        camera_beyond(follower->camera, middle, 0);
        if (!away && !(vector_sag(middle, from, to) <= follower->chord)) {
            follow(follower, (Interval){span.low, t}, from, middle, depth + 1);
            follow(follower, (Interval){t, span.high}, middle, to, depth + 1);
            return;
        }
    }
    if (depth == MOST_HALVINGS && vector_distance(from, to) > JUMP)
        ARRAY_PUSH(follower->pool, follower->points, NO_VECTOR);
    ARRAY_PUSH(follower->pool, follower->points, to);
}

static Vector free_at(const Follower *follower, double t) {
    Point places[2];
    for (int i = 0; i < 2; i++) {
        const Function *function = &follower->track->shadows[i]->curve.function;
        places[i] = function->at(function->context, t);
    }
    return camera_to_box(follower->camera, vector_of(places[0].x, places[0].y, places[1].y));
}

/* Goes through the parameters of both traces in order. Between two, both must be unbroken. */
static void follow_traces(Follower *follower) {
    const Samples *traces[] = {&follower->track->shadows[0]->curve.trace.samples,
                               &follower->track->shadows[1]->curve.trace.samples};
    size_t next[2] = {0, 0};
    double before = NAN;
    Vector from = NO_VECTOR;
    follower->at = free_at;
    while (next[0] < traces[0]->count && next[1] < traces[1]->count) {
        const Sample *ahead[] = {traces[0]->items + next[0], traces[1]->items + next[1]};
        double t = lesser(ahead[0]->t, ahead[1]->t);
        bool joined =
            next[0] && next[1] && sample_is_joined(ahead[0]) && sample_is_joined(ahead[1]);
        Vector to = free_at(follower, t);
        if (joined) {
            follow(follower, (Interval){before, t}, from, to, 0);
        } else {
            ARRAY_PUSH(follower->pool, follower->points, NO_VECTOR);
            ARRAY_PUSH(follower->pool, follower->points, to);
        }
        for (int i = 0; i < 2; i++)
            next[i] += ahead[i]->t == t;
        before = t;
        from = to;
    }
}

/* Of x and y in the plot's units. */
static double height_at(const SpaceCurve *track, Point at) {
    return track->surfaces[0] ? track->surfaces[0]->methods->height(track->surfaces[0], at)
                              : track->height;
}

static Vector lifted_at(const Follower *follower, double t) {
    Point floor = power_at(&follower->segment, t);
    Vector value = camera_from_box(follower->camera, vector_of(floor.x, floor.y, 0));
    value.z = height_at(follower->track, vector_xy(value));
    return camera_to_box(follower->camera, value);
}

static void follow_path(Follower *follower, const Path *path) {
    follower->at = lifted_at;
    ARRAY_PUSH(follower->pool, follower->points, NO_VECTOR);
    for (size_t i = 0; i < path_segments(path); i++) {
        Cubic cubic = path_segment(path, i);
        double length = 0;
        for (int k = 0; k < 3; k++)
            length += point_distance(cubic.p[k], cubic.p[k + 1]);
        follower->segment = cubic_powers(&cubic);
        if (!i)
            ARRAY_PUSH(follower->pool, follower->points, lifted_at(follower, 0));
        for (int k = 0, parts = 1 + (int)(length / LIFTED_CHORD); k < parts; k++) {
            Interval span = {(double)k / parts, (k + 1.0) / parts};
            follow(follower, span, ARRAY_LAST(follower->points), lifted_at(follower, span.high), 0);
        }
    }
}

/* Those that are listed, or in a table. */
static Vectors listed_points(const Follower *follower) {
    Shadow *const *shadows = follower->track->shadows;
    const Series *floor = &shadows[0]->series;
    Vectors points = {0};
    for (size_t i = 0; i < floor->points.count; i++) {
        Point at = floor->points.items[i];
        double z = !follower->track->flat ? shadows[1]->series.points.items[i].y
                   : point_is_finite(at)  ? height_at(follower->track, at)
                                          : NAN;
        bool wanted = !floor->has_domain || interval_has(floor->function.domain, at.x);
        ARRAY_PUSH(follower->pool, points,
                   wanted ? camera_to_box(follower->camera, vector_of(at.x, at.y, z)) : NO_VECTOR);
    }
    return points;
}

static bool trace_freely(Canvas *canvas, Curve *curve, Follower *follower) {
    size_t warnings = canvas->diag->warnings.count;
    for (int i = 0; i < 2; i++) {
        Shadow *shadow = follower->track->shadows[i];
        const Trouble *trouble = &shadow->curve.trace.unresolved;
        DiagMark mark = diag_mark(canvas->diag);
        if (!shadow_draw(canvas, follower->camera, shadow, false))
            return false;
        if (trouble->error > 0)
            diag_warning(canvas->diag, curve->spec->place,
                         "%s is not within %.3gpt for t in [%.6g, %.6g], as it changes too fast to "
                         "be followed",
                         curve->report.name, curve->fit.tolerance / BP_PER_PT, trouble->where.low,
                         trouble->where.high);
        if (mark.warnings > warnings) /* the other shadow has said as much */
            diag_rewind(canvas->diag, mark);
        if (!i || shadow->curve.report.unproved.count)
            curve->report.vouched_by = shadow->curve.report.vouched_by;
    }
    follow_traces(follower);
    for (int i = 0; i < 2; i++)
        ARRAY_RELEASE(canvas->pool, follower->track->shadows[i]->curve.trace.samples);
    return true;
}

static bool draw_lifted(Canvas *canvas, Curve *curve, Follower *follower, Stroking *stroking) {
    Shadow *floor = follower->track->shadows[0];
    if (!shadow_draw(canvas, follower->camera, floor, true))
        return false;
    curve->report.vouched_by = floor->curve.report.vouched_by;
    curve->report.levels = floor->curve.report.levels;
    for (const Shape *shape = floor->sketch.shapes.items; shape < ARRAY_END(floor->sketch.shapes);
         shape++) {
        if (shape->role != ROLE_CURVE || shape->stamped)
            continue;
        follower->points.count = 0;
        for (size_t i = 0; i < shape->paths.count; i++)
            follow_path(follower, shape->paths.items + i);
        stroking->shape.paint = shape->paint;
        stroking->shape.paint.filled = false;
        curve->shows |=
            space_stroke(canvas, follower->points, curve->series->arrows, false, stroking);
    }
    return true;
}

static void draw_intersection(Canvas *canvas, Curve *curve, Stroking *stroking) {
    const SpaceCurve *track = curve->series->own;
    const Stage *stage = &canvas->plot->frame.space->stage;
    const Body *pair[] = {stage->bodies.items + track->surfaces[0]->rank,
                          stage->bodies.items + track->surfaces[1]->rank};
    Wires wires = {0};
    wires_add_crossings(stage, pair, &wires);
    Vectors lines = wires_chain(canvas->pool, wires);
    stroking->drawn = &canvas->plot->frame.space->drawn;
    stroking->shape.hidden_on = canvas->hidden_on;
    lines_stroke(canvas->pool, stage, lines, stroking, &canvas->sketch->shapes);
    curve->shows = lines.count;
    curve->report.vouched_by = "scan";
    ARRAY_RELEASE(canvas->pool, wires);
    ARRAY_RELEASE(canvas->pool, lines);
}

static bool draw_track(Canvas *canvas, Curve *curve) {
    const Series *series = curve->series;
    const SpaceCurve *track = series->own;
    const SpatialSpec *spec = curve->spec->spatial;
    Follower follower = {.pool = canvas->pool,
                         .camera = &canvas->plot->frame.space->camera,
                         .track = track,
                         .chord = CHORD * curve->fit.tolerance};
    Stroking stroking = {.shape = {.role = ROLE_CURVE,
                                   .about = series->name,
                                   .paint = series->paint,
                                   .owner = series->number},
                         .behind = spec->behind,
                         .fit =
                             spec->kind == TRACK_FREE ? curve->fit : space_fit(canvas, curve->fit)};
    bool listed = spec->kind != TRACK_INTERSECTION && series_is_listed(&track->shadows[0]->series);
    stroking.fit.tolerance -= follower.chord;
    if (curve->spec->hidden)
        return true;
    if (!surfaces_show(canvas))
        return false;
    curve->report.vouched_by = "points";
    if (listed)
        follower.points = listed_points(&follower);
    if (listed && series->marker)
        curve->shows = space_add_markers(canvas, follower.points, series->marker, series->paint,
                                         spec->behind, series->number);
    if (curve->spec->draw == DRAW_MARKERS)
        return true;
    if (spec->kind == TRACK_INTERSECTION)
        draw_intersection(canvas, curve, &stroking);
    else if (spec->kind != TRACK_FREE ? !draw_lifted(canvas, curve, &follower, &stroking)
                                      : !listed && !trace_freely(canvas, curve, &follower))
        return false;
    if (spec->kind == TRACK_FREE)
        curve->shows |= space_stroke(canvas, follower.points, series->arrows, false, &stroking);
    if (follower.points.count >= MOST_POINTS)
        diag_warning(canvas->diag, curve->spec->place,
                     "%s is not within the tolerance: it needs more than the limit of %d points",
                     series->name, MOST_POINTS);
    curve->report.paths = stroking.paths;
    curve->report.segments = stroking.segments;
    curve->report.max_error = stroking.error + curve->fit.tolerance - stroking.fit.tolerance;
    ARRAY_RELEASE(canvas->pool, follower.points);
    return true;
}

static const char *track_absence(Canvas *canvas, const Curve *curve) {
    (void)canvas;
    return curve->spec->spatial->kind == TRACK_INTERSECTION
               ? "the two surfaces do not cross in the box"
               : "it is undefined, or lies outside the box";
}

const CurveMethods SPATIAL_CURVE = {read_track, reach_track, draw_track, track_absence, NULL};
