#include "marks/planar.h"

#include <float.h>

#include "math/solve.h"
#include "solve/points.h"

/* In tolerances: points this near are one. */
static const double SAME_PLACE = 0.05;

/* In bp, how far a point of a strand may be off its curve; in bp or edges, a small step along it.
 */
static const double STRAND_ERROR = 1e-11, DIFFERENCE = 1e-3;

/* In radians: strokes that pass one point at a larger angle cross there. */
static const double LEAST_ANGLE = 0.05;

/* The equation's value along another curve, as a graph over that one's parameter. */
typedef struct {
    Canvas *canvas;
    Surface surface;
    const Function *path; /* or else: */
    const Strand *strand;
} Along;

static Point point_along(const Along *along, double t) {
    return along->path ? along->path->at(along->path->context, t)
                       : view_from_page(&along->canvas->view,
                                        along->strand->curve.at(along->strand->curve.context, t));
}

static double surface_at(Surface surface, Point at) {
    return point_is_finite(at) ? surface_height(&surface, at) : NAN;
}

static Point along_at(void *context, double t) {
    const Along *along = context;
    return (Point){t, surface_at(along->surface, point_along(along, t))};
}

static Enclosure along_enclose(void *context, Jet t, Jet xy[2], size_t *work) {
    const Along *along = context;
    Jet on[2];
    if (!along->surface.tape || !along->path || !along->path->enclose)
        return UNSUPPORTED;
    Enclosure outcome = along->path->enclose(along->path->context, t, on, work);
    xy[0] = t;
    *work += along->surface.tape->nodes.count;
    return outcome == ENCLOSED ? tape_along(along->surface.tape, along->surface.node, on, xy + 1)
                               : outcome;
}

/* What a small error of the point does to the value. */
static Point along_noise(void *context, double t) {
    const Along *along = context;
    const View *view = &along->canvas->view;
    Point at = point_along(along, t), page = view_to_page(view, at);
    double value = surface_at(along->surface, at), noise = 0;
    for (int axis = 0; axis < 2; axis++) {
        double moved = scale_from_page(view->scales + axis, point_get(page, axis) + STRAND_ERROR);
        moved += 8 * DBL_EPSILON * copysign(moved, view->scales[axis].factor);
        noise += fabs(surface_at(along->surface, point_with(at, axis, moved)) - value);
    }
    Jet result = {0}, on[2] = {jet_variable(at.x, at.x, false), jet_variable(at.y, at.y, false)};
    if (along->surface.tape && isfinite(value))
        tape_along(along->surface.tape, along->surface.node, on, &result);
    return (Point){0, noise + result.noise};
}

static void add_point(const Canvas *canvas, Solutions *all, Point at, double tolerance) {
    Point page = view_to_page(&canvas->view, at);
    for (size_t i = 0; i < all->points.count; i++)
        if (point_distance(view_to_page(&canvas->view, all->points.items[i].at), page) <=
            SAME_PLACE * tolerance)
            return;
    ARRAY_PUSH(canvas->pool, all->points, (Solution){.at = at, .blur = {at, at}});
}

static void widen(const Along *along, Interval stretch, Interval extent[2]) {
    for (int end = 0; end < 3 && !interval_is_empty(stretch); end++) {
        Point at = point_along(along, parameter_mix(stretch.low, stretch.high, end / 2.0, false));
        extent[0] = interval_with(extent[0], at.x);
        extent[1] = interval_with(extent[1], at.y);
    }
}

/* Noise leaves 1e-16 where zero is meant. */
static Point tidied(const Canvas *canvas, Point at) {
    for (int axis = 0; axis < 2; axis++)
        if (!canvas->view.scales[axis].log &&
            fabs(point_get(at, axis)) < 1e-13 * interval_width(canvas->ranges[axis]))
            at = point_with(at, axis, 0);
    return at;
}

static void search(Along along, double tolerance, Solutions *all) {
    Function graph = {
        .at = along_at, .enclose = along_enclose, .context = &along, .noise = along_noise};
    graph.domain =
        along.path ? along.path->domain : (Interval){0, (double)along.strand->samples.count - 1};
    graph.geometric = along.path && along.path->geometric;
    graph.breaks = along.path ? along.path->breaks : graph.breaks;
    Solutions found = points_at_level(along.canvas->pool, &graph, 1, 0);
    for (size_t i = 0; i < found.points.count; i++)
        add_point(along.canvas, all,
                  tidied(along.canvas, point_along(&along, found.points.items[i].t)), tolerance);
    widen(&along, found.shared[0], all->shared);
    widen(&along, found.doubted[0], all->doubted);
    ARRAY_RELEASE(along.canvas->pool, found.points);
}

/* A lone point lies on another equation's curve if the value there is next to nothing. */
static void add_dots(Canvas *canvas, const Curve *dotted, Surface other, Solutions *all) {
    for (size_t i = 0; i < dotted->report.dots.count; i++) {
        Point at = dotted->report.dots.items[i].at;
        Point beside = view_from_page(
            &canvas->view, point_add(view_to_page(&canvas->view, at), (Point){0.37, 0.93}));
        if (fabs(surface_at(other, at)) <= 1e-6 * fabs(surface_at(other, beside)))
            add_point(canvas, all, at, dotted->fit.tolerance);
    }
}

static Point axis_at(void *context, double t) {
    (void)context;
    return (Point){t, 0};
}

static Enclosure axis_enclose(void *context, Jet t, Jet xy[2], size_t *work) {
    (void)context;
    xy[0] = t;
    xy[1] = jet_constant(0);
    ++*work;
    return ENCLOSED;
}

static int by_place(const void *first, const void *second) {
    Point a = ((const Solution *)first)->at, b = ((const Solution *)second)->at;
    return fabs(a.x - b.x) > 1e-9 * fabs(a.x) ? number_order(a.x, b.x) : number_order(a.y, b.y);
}

Solutions planar_common(Canvas *canvas, const Curve *first, const Curve *second) {
    const Curve *equation = first->surface.at ? first : second,
                *other = equation == first ? second : first;
    Solutions all = SOLUTIONS_NONE;
    Function axis = {.at = axis_at,
                     .enclose = axis_enclose,
                     .domain = canvas->ranges[0],
                     .geometric = canvas->view.scales[0].log};
    double tolerance = equation->fit.tolerance;
    if (other && other->surface.at) {
        for (size_t i = 0; i < other->strands.count; i++)
            search((Along){canvas, equation->surface, NULL, other->strands.items + i}, tolerance,
                   &all);
        add_dots(canvas, other, equation->surface, &all);
    } else if (other ? other->trace.samples.count > 0 : !canvas->view.scales[1].log) {
        search((Along){canvas, equation->surface, other ? &other->function : &axis, NULL},
               tolerance, &all);
    }
    ARRAY_SORT(all.points, by_place);
    return all;
}

/* Distances are in the plot's units, or in their logarithms. */
typedef struct {
    const View *view;
    const Strand *strand;
    Point target; /* on the page */
} Reaching;

static Point away(const Reaching *reaching, Point page) {
    const Scale *scales = reaching->view->scales;
    return (Point){(page.x - reaching->target.x) / scales[0].factor,
                   (page.y - reaching->target.y) / scales[1].factor};
}

static Point strand_at(const Strand *strand, double t) {
    double last = (double)strand->samples.count - 1;
    return strand->curve.at(strand->curve.context,
                            strand->closed ? t - last * floor(t / last) : clamp(t, 0, last));
}

static double nearness(void *context, double t) {
    const Reaching *reaching = context;
    Point offset = away(reaching, strand_at(reaching->strand, t));
    return -hypot(offset.x, offset.y);
}

static double nearest_edge(const Curve *curve, Reaching *reaching) {
    double least = INFINITY, t = NAN;
    for (const Strand *strand = curve->strands.items; strand < ARRAY_END(curve->strands); strand++)
        for (size_t i = 1; i < strand->samples.count; i++) {
            Point a = away(reaching, strand->samples.items[i - 1].at),
                  b = away(reaching, strand->samples.items[i].at);
            double distance = segment_distance((Point){0, 0}, a, b);
            if (distance < least) {
                least = distance;
                reaching->strand = strand;
                t = (double)i - 1 + segment_share((Point){0, 0}, a, b);
            }
        }
    return t;
}

/* Whether the curve has a corner at a point of the page, or passes it in another direction too. */
static bool is_singular(const Curve *curve, Point at, Point heading) {
    double near = SAME_PLACE * curve->fit.tolerance;
    for (const Strand *strand = curve->strands.items; strand < ARRAY_END(curve->strands); strand++)
        for (size_t i = 1; i < strand->samples.count; i++) {
            const Sample *to = strand->samples.items + i;
            Point chord = point_sub(to->at, to[-1].at);
            double bend = 8 * to->slack / point_length(chord);
            if ((to->corner && point_distance(to->at, at) <= 2 * near) ||
                (segment_distance(at, to[-1].at, to->at) <= near &&
                 fabs(point_cross(point_unit(chord), heading)) > LEAST_ANGLE + bend))
                return true;
        }
    return false;
}

/* Across the gradient; zero where that is not to be had. */
static Point exact_direction(Surface surface, Point at) {
    double slopes[2];
    for (int axis = 0; axis < 2; axis++) {
        Jet result, on[2] = {jet_constant(at.x), jet_constant(at.y)};
        on[axis].slope = interval_of(1);
        if (!surface.tape || tape_along(surface.tape, surface.node, on, &result) != ENCLOSED ||
            result.flags)
            return (Point){0, 0};
        slopes[axis] = result.slope.low / 2 + result.slope.high / 2;
    }
    return (Point){-slopes[1], slopes[0]};
}

/* The search for a nearest point keeps half the digits; a plain number may be the one meant. */
static Point plainer(const Canvas *canvas, Surface surface, Point at) {
    Point plain = at;
    for (int axis = 0; axis < 2; axis++) {
        double value = point_get(at, axis),
               blur = 1e-7 * (canvas->view.scales[axis].log ? value
                                                            : interval_width(canvas->ranges[axis]));
        plain = point_with(plain, axis, solve_plainest(value - blur, value + blur));
    }
    return fabs(surface_at(surface, plain)) <= 4 * fabs(surface_at(surface, at)) + DBL_MIN ? plain
                                                                                           : at;
}

bool planar_locate(const Marking *marking, Site *site, Point *direction) {
    const Canvas *canvas = marking->canvas;
    const Curve *curve = marking->curves[0];
    Place place = marking->spec->at[0].place;
    if (!locate_point(canvas, marking->item, marking->spec->at, site))
        return false;
    Reaching reaching = {&canvas->view, NULL, site->page};
    double t = nearest_edge(curve, &reaching), height = 0;
    if (isnan(t))
        return diag_error(canvas->diag, place, "%s has no stroke near this point, and no %s",
                          curve->report.name, marking->report.kind);
    t = solve_peak((Scalar){nearness, &reaching}, t - 1.5, t, t + 1.5, 0, &height);
    site->value = plainer(canvas, curve->surface,
                          view_from_page(&canvas->view, strand_at(reaching.strand, t)));
    site->page = view_to_page(&canvas->view, site->value);
    Point heading = point_unit(point_sub(strand_at(reaching.strand, t + DIFFERENCE),
                                         strand_at(reaching.strand, t - DIFFERENCE)));
    if (is_singular(curve, site->page, heading))
        return diag_error(canvas->diag, place,
                          "%s has a corner or a crossing at (%g, %g), and no %s",
                          curve->report.name, site->value.x, site->value.y, marking->report.kind);
    *direction = exact_direction(curve->surface, site->value);
    if (!point_is_finite(*direction) || point_is_zero(*direction) ||
        fabs(point_cross(marking_heading(marking, site->value, *direction), heading)) >
            LEAST_ANGLE / 10)
        *direction =
            point_sub(view_from_page(&canvas->view, point_step(site->page, heading, DIFFERENCE)),
                      view_from_page(&canvas->view, point_step(site->page, heading, -DIFFERENCE)));
    return true;
}
