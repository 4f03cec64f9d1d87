/* The solutions of an equation in x and y. */
#include "curves/implicit.h"

#include "curves/kinds.h"
#include "curves/roots.h"
#include "draw/cut.h"
#include "draw/decorate.h"
#include "plot/errands.h"

/* On a linear axis, and on a logarithmic one. */
static const Interval DEFAULT_RANGES[] = {{-5, 5}, {0.1, 10}};

enum { GLANCES = 200 /* points that tell roughly what the values are */ };

/* It has no parameter. */
static Point nowhere(void *context, double t) {
    (void)context, (void)t;
    return (Point){NAN, NAN};
}

Relation *implicit_read(Plot *plot, Series *series, RelationKind kind) {
    series->function.at = nowhere;
    series->shape = SHAPE_YES;
    return relation_read(plot, series->spec->plane.formula, kind, &series->bindings);
}

static bool read_implicit(Plot *plot, Series *series) {
    Plot own = *plot;
    errands_admit(plot, series);
    own.pool = series->pool;
    series->surveys_ahead = true;
    series->own = implicit_read(&own, series, RELATION_SIDES);
    return series->own;
}

void implicit_include(Framing *framing, Box extent) {
    for (int axis = 0; axis < 2; axis++) {
        Reach *reach = framing->axes[axis];
        Interval range = {point_get(extent.low, axis), point_get(extent.high, axis)};
        bool unbounded = box_is_empty(extent);
        if (unbounded) {
            range = interval_meet(DEFAULT_RANGES[reach->wish.log], reach->given);
            reach->firm = true;
        }
        if (interval_is_empty(range))
            continue;
        frame_include(framing, axis, range.low, unbounded ? END_EXACT : END_AIRY);
        frame_include(framing, axis, range.high, unbounded ? END_EXACT : END_AIRY);
    }
}

static void reach_implicit(Framing *framing, Series *series) {
    Interval *x = &series->survey.extents[0].whole, *y = &series->survey.extents[1].whole;
    if (!series->surveyed_ahead) {
        Box extent = relation_extent(framing, series->own, SEEK_LEVEL, 0);
        *x = (Interval){extent.low.x, extent.high.x};
        *y = (Interval){extent.low.y, extent.high.y};
    }
    if (!framing->ahead)
        implicit_include(framing, (Box){{x->low, y->low}, {x->high, y->high}});
}

Solver implicit_open(Canvas *canvas, Curve *curve, Relation *relation) {
    curve->surface = relation_surface(relation, &canvas->view);
    curve->report.vouched_by = curve->surface.tape ? "intervals" : "scan";
    return solver_open(canvas, curve->surface, curve->fit, curve->series->most_segments);
}

static int by_rows(const void *first, const void *second) {
    const Box *a = first, *b = second;
    return a->low.y != b->low.y     ? number_order(a->low.y, b->low.y)
           : a->high.y != b->high.y ? number_order(a->high.y, b->high.y)
                                    : number_order(a->low.x, b->low.x);
}

/* Joins neighbours of one height, and turns all over the diagonal. */
static void join_rows(Boxes *boxes) {
    size_t kept = 0;
    ARRAY_SORT(*boxes, by_rows);
    for (size_t i = 0; i < boxes->count; i++) {
        Box box = boxes->items[i], *last = boxes->items + kept - (kept > 0);
        box = (Box){{box.low.y, box.low.x}, {box.high.y, box.high.x}};
        if (kept && last->low.x == box.low.x && last->high.x == box.high.x &&
            last->high.y == box.low.y)
            last->high.y = box.high.y;
        else
            boxes->items[kept++] = box;
    }
    boxes->count = kept;
}

static void add_crowds(Canvas *canvas, Curve *curve, Boxes boxes) {
    for (size_t before = SIZE_MAX; boxes.count && boxes.count < before;) {
        before = boxes.count;
        join_rows(&boxes);
        join_rows(&boxes);
    }
    for (size_t i = 0; i < boxes.count; i++) {
        Path band = cut_region(canvas, path_of_box(canvas->pool, boxes.items[i]));
        curve->report.segments += path_segments(&band);
        if (band.points.count)
            ARRAY_PUSH(canvas->pool, curve->report.bands, band);
    }
}

static void add_bands(Solver *solver, CurveReport *report, Strands loops) {
    Paths bands = solver_fit_region(solver, loops, NULL);
    ARRAY_EXTEND(solver->canvas->pool, report->bands, bands);
}

Answer implicit_solve(Solver *solver, Curve *curve, double level) {
    Canvas *canvas = solver->canvas;
    CurveReport *report = &curve->report;
    Answer answer = solver_solve(solver, SEEK_LEVEL, level);
    solver_fit_strokes(solver, answer.strands, &report->paths);
    add_crowds(canvas, curve, answer.crowded);
    add_bands(solver, report, answer.bands);
    for (size_t i = 0; i < answer.dots.count; i++)
        if (canvas_outside(canvas, view_to_page(&canvas->view, answer.dots.items[i])) <=
            curve->fit.tolerance)
            ARRAY_PUSH(canvas->pool, report->dots, (Dot){answer.dots.items[i], false});
    if (!answer.plateau)
        return answer;
    Answer plateau = solver_solve(solver, SEEK_PLATEAU, level);
    if (curve->spec->kind == CURVE_CONTOURS)
        solver_fit_strokes(solver, plateau.strands, &report->paths);
    else
        add_bands(solver, report, plateau.strands);
    solver_release(solver, &plateau);
    return answer;
}

void implicit_decorate(Canvas *canvas, Curve *curve) {
    Points places = {0};
    for (size_t i = 0; i < curve->report.dots.count; i++)
        ARRAY_PUSH(canvas->pool, places,
                   view_to_page(&canvas->view, curve->report.dots.items[i].at));
    curve_decorate(canvas, curve);
    canvas_add_markers(canvas, MARKER_DOT, curve->report.paint, places, curve->series->number);
    curve->shows = curve->shows || places.count;
}

/* The values at some points of the window. Gives how many are undefined. */
static int sample_values(Surface surface, const View *view, Interval *values) {
    int undefined = 0;
    *values = INTERVAL_NONE;
    for (unsigned long i = 0; i < GLANCES; i++) {
        double value =
            surface.at(surface.context, view_from_page(view, view_scattered(view, 2 * i)));
        *values = interval_with(*values, value);
        undefined += isnan(value);
    }
    return undefined;
}

void implicit_close(const Solver *solver, Curve *curve) {
    CurveReport *report = &curve->report;
    report->segments += solver->segments;
    report->max_error = solver->error;
    report->evaluations = solver->evaluations;
    report->enclosures = solver->enclosures;
    solver_warn(solver, curve->spec->place, report->name);
    Interval values;
    if (roots_are_odd(curve->spec->plane.formula.text) &&
        sample_values(curve->surface, &solver->canvas->view, &values))
        roots_suggest_real(solver->canvas, curve);
}

static bool draw_implicit(Canvas *canvas, Curve *curve) {
    Solver solver = implicit_open(canvas, curve, curve->series->own);
    curve->strands = implicit_solve(&solver, curve, 0).strands;
    implicit_decorate(canvas, curve);
    implicit_close(&solver, curve);
    return true;
}

const char *implicit_absence(Canvas *canvas, const Curve *curve) {
    Interval values;
    const Interval *ranges = canvas->ranges;
    const char *window = text_format(canvas->pool, "x in [%.6g, %.6g] and y in [%.6g, %.6g]",
                                     ranges[0].low, ranges[0].high, ranges[1].low, ranges[1].high);
    if (sample_values(curve->surface, &canvas->view, &values) == GLANCES)
        return text_format(canvas->pool, "it is undefined for %s", window);
    if (curve->spec->kind == CURVE_CONTOURS)
        return text_format(
            canvas->pool,
            "it meets none of its levels for %s, where its values run from about %.3g to %.3g",
            window, values.low, values.high);
    return text_format(canvas->pool, "it has no solutions for %s", window);
}

const CurveMethods IMPLICIT_CURVE = {read_implicit, reach_implicit, draw_implicit, implicit_absence,
                                     NULL};
