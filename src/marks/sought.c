/* Markers at points that are solved for: roots, extrema and intersections. */
#include <float.h>

#include "marks/kinds.h"
#include "marks/planar.h"
#include "solve/points.h"

/* NULL if the part is empty, or lies outside the window. */
static const char *describe_part(const Canvas *canvas, const Interval part[2]) {
    for (int axis = 0; axis < 2; axis++)
        if (!interval_is_empty(part[axis]) &&
            interval_is_empty(interval_meet(part[axis], canvas->ranges[axis])))
            return NULL;
    int axis =
        interval_is_empty(part[0]) ||
        (interval_width(part[0]) <= 1e-12 * interval_most(part[0]) && interval_width(part[1]) > 0);
    return interval_is_empty(part[axis]) ? NULL
                                         : text_format(canvas->pool, "%c in [%.6g, %.6g]",
                                                       "xy"[axis], part[axis].low, part[axis].high);
}

/* Whether a graph's values underflow where its next point was due, beyond the first or the last. */
static bool warn_of_underflow(const Marking *marking, Points points) {
    const Curve *curve = marking->curves[0];
    const Function *graph = &curve->function;
    for (int end = 0; end < 2 && points.count > 2 && graph->along == 0; end++) {
        const Point *outer = end ? &ARRAY_LAST(points) : points.items;
        double gap = outer->x - outer[end ? -1 : 1].x, due = outer->x + 1.5 * gap;
        double before = fabs(graph->at(graph->context, outer->x - 0.4 * gap).y);
        if (interval_has(graph->domain, due) && before < sqrt(DBL_MIN) &&
            fabs(graph->at(graph->context, due).y) < DBL_MIN / DBL_EPSILON) {
            diag_warning(
                marking->canvas->diag, marking->spec->place,
                "some %s may not be marked beyond x = %.6g: %s is too small there for floats",
                marking->report.kind, outer->x, curve->report.name);
            return true;
        }
    }
    return false;
}

/* The points of a mark that is solved for. Returns whether it has warned. */
static bool solve_mark(const Marking *marking, Points *points) {
    Canvas *canvas = marking->canvas;
    const MarkSpec *mark = marking->spec;
    const Curve *const *curves = marking->curves;
    int across = curves[0]->along == 1 ? 0 : 1;
    const Function *function = &curves[0]->function;
    bool planar = curves[0]->surface.at || (curves[1] && curves[1]->surface.at);
    for (int i = 0; i < 2 && !planar; i++)
        if (curves[i] && !curves[i]->trace.samples.count && !curves[i]->trace.lone.count)
            return false;
    if (mark->kind == MARK_ROOTS && canvas->view.scales[across].log)
        return false;
    if (planar && curves[0] == curves[1]) {
        diag_warning(canvas->diag, mark->place,
                     "the crossings of the implicit curve %s with itself are not marked",
                     curves[0]->report.name);
        diag_hint(canvas->diag, "mark each with {point: [x, y]}");
        return true;
    }
    Solutions found = planar      ? planar_common(canvas, curves[0], curves[1])
                      : curves[1] ? points_common(canvas->pool, function, &curves[1]->function)
                      : mark->kind == MARK_EXTREMA
                          ? points_extreme(canvas->pool, function, across)
                          : points_at_level(canvas->pool, function, across, 0);
    for (size_t i = 0; i < found.points.count; i++)
        ARRAY_PUSH(canvas->pool, *points, found.points.items[i].at);
    ARRAY_RELEASE(canvas->pool, found.points);
    if (script_failed(canvas->plot->script))
        return false;
    const char *shared = describe_part(canvas, found.shared),
               *doubted = describe_part(canvas, found.doubted);
    if (shared)
        diag_warning(canvas->diag, mark->place,
                     "%s coincides with %s along a stretch, which is not marked (%s)",
                     curves[0]->report.name, curves[1] ? curves[1]->report.name : "the axis",
                     shared);
    if (doubted)
        diag_warning(canvas->diag, mark->place,
                     "some %s may not be marked for %s: they are too many, or too close together",
                     marking->report.kind, doubted);
    return shared || doubted || (!planar && warn_of_underflow(marking, *points));
}

static bool draw_sought(Canvas *canvas, const Item *item) {
    Marking marking;
    Color color = item->series[1] ? BLACK : item->series[0]->paint.color;
    if (!marking_begin(canvas, item, paint_stroke(color, MARK_DOT.width, DASH_SOLID), &marking))
        return false;
    Points found = {0};
    marking.warned = solve_mark(&marking, &found);
    marking_add_points(&marking, found, MARKER_DOT);
    marking_end(&marking, true);
    return true;
}

const ItemMethods ROOTS_MARK = {"roots", NULL, draw_sought};
const ItemMethods EXTREMA_MARK = {"extrema", NULL, draw_sought};
const ItemMethods INTERSECTIONS_MARK = {"intersections", NULL, draw_sought};
