#include "draw/decorate.h"

#include "draw/arrows.h"
#include "draw/cut.h"
#include "draw/dashes.h"
#include "draw/scatter.h"
#include "solve/ends.h"

/* Between markers on a function, in em. */
static const double MARKER_SPACING = 2.6;

static Shape shape_of(const Curve *curve, Role role, const char *about, Paint paint) {
    return (Shape){.role = role, .about = about, .paint = paint, .owner = curve->series->number};
}

static bool is_inside(const Canvas *canvas, const Curve *curve, Point at) {
    return canvas_outside(canvas, at) <= curve->fit.tolerance;
}

static void add_strokes(Canvas *canvas, const Curve *curve) {
    const CurveReport *report = &curve->report;
    Shape band = shape_of(
        curve, ROLE_CURVE,
        text_format(canvas->pool, "%s, where it oscillates too fast to follow", report->name),
        report->paint);
    band.paths = report->bands;
    band.paint.filled = true;
    band.paint.dash = DASH_SOLID;
    canvas_add(canvas, band);
    Shape strokes[2] = {shape_of(curve, ROLE_CURVE, report->name, report->paint)};
    strokes[1] = strokes[0];
    bool warm = report->paint.color.red > report->paint.color.blue;
    strokes[1].paint.color = color_from_hex(warm ? 0x0072B2 : 0xE69F00);
    if (curve->spec->show == SHOW_NONE)
        strokes[0].paths = curve->function.at && curve->along == NO_AXIS
                               ? dashes_align(canvas->pool, report->paths, report->paint)
                               : report->paths;
    for (size_t i = 0; i < report->paths.count && curve->spec->show != SHOW_NONE; i++)
        for (size_t k = 0; k < path_segments(report->paths.items + i); k++) {
            Path single = {0};
            path_add(canvas->pool, &single, path_segment(report->paths.items + i, k));
            ARRAY_PUSH(canvas->pool, strokes[k % 2].paths, single);
        }
    canvas_add(canvas, strokes[0]);
    canvas_add(canvas, strokes[1]);
}

static void add_controls(Canvas *canvas, const Curve *curve) {
    Color grey = GREY(0.45);
    Shape handles =
        shape_of(curve, ROLE_GUIDE, "handles", paint_stroke(grey, HAIRLINE / 2, DASH_SOLID));
    Points points[2] = {{0}, {0}}; /* knots, controls */
    for (size_t i = 0; i < curve->report.paths.count; i++) {
        const Points *p = &curve->report.paths.items[i].points;
        for (size_t k = 0; k < p->count; k++) {
            Cubic cubic = path_segment(curve->report.paths.items + i, (k - (k > 0)) / 3);
            if (k % 3 && cubic_is_line(&cubic))
                continue;
            ARRAY_PUSH(canvas->pool, points[k % 3 > 0], p->items[k]);
            if (k % 3)
                shape_add_line(canvas->pool, &handles, p->items[k % 3 == 1 ? k - 1 : k + 1],
                               p->items[k]);
        }
    }
    canvas_add(canvas, handles);
    canvas_add_markers(canvas, MARKER_CIRCLE, paint_stroke(grey, 0, DASH_SOLID), points[1],
                       curve->series->number);
    canvas_add_markers(canvas, MARKER_DOT, paint_stroke(BLACK, 0, DASH_SOLID), points[0],
                       curve->series->number);
}

/* Half a space in from either end, so that the markers of crossing curves seldom meet the frame. */
static Points spaced_points(Canvas *canvas, const Curve *curve) {
    Points at = {0};
    for (size_t i = 0; i < curve->report.paths.count; i++) {
        const Path *path = curve->report.paths.items + i;
        size_t steps = path_steps(path);
        double length = path_length(path);
        double spacing = length / round(length / (MARKER_SPACING * canvas->plot->font_size)),
               ahead = spacing / 2;
        for (size_t k = 0; k < steps && isfinite(spacing); k++) {
            Point from = path_step(path, k), to = path_step(path, k + 1);
            double chord = point_distance(from, to);
            while (ahead < chord) {
                ARRAY_PUSH(canvas->pool, at, point_mix(from, to, ahead / chord));
                ahead += spacing;
            }
            ahead -= chord;
        }
    }
    return at;
}

/* A point between two gaps has no line, so it gets a dot as wide as the line. */
static size_t add_markers(Canvas *canvas, const Curve *curve) {
    bool listed = series_is_listed(curve->series), marked = curve->series->marker;
    size_t count = listed ? curve->series->points.count : 0;
    if (marked && (curve->series->by[BY_COLOR].count || curve->series->by[BY_SIZE].count))
        return scatter_add_markers(canvas, curve);
    Points at = marked && !listed ? spaced_points(canvas, curve) : (Points){0};
    Point before = {NAN, NAN}, here = count ? curve->page.at(curve->page.context, 0) : before;
    for (size_t i = 1; i <= count; i++) {
        Point next = i < count ? curve->page.at(curve->page.context, (double)i) : (Point){NAN, NAN};
        if ((marked || (isnan(before.x) && isnan(next.x))) && is_inside(canvas, curve, here))
            ARRAY_PUSH(canvas->pool, at, here);
        before = here;
        here = next;
    }
    Paint paint = curve->report.paint;
    Marker marker = curve->series->marker ? curve->series->marker : MARKER_DOT;
    paint.width = curve->series->marker ? paint.width : 0;
    at = markers_visible(canvas->pool, at, marker, paint, canvas->view.size, curve->fit.tolerance);
    canvas_add_markers(canvas, marker, paint, at, curve->series->number);
    return at.count;
}

/* Those of every interruption of the trace, in the order of the parameter, then of lone values,
 * and then of ties. */
static Dots find_dots(Pool *pool, const Function *function, const Trace *trace) {
    const Samples *samples = &trace->samples;
    Intervals known = {0};
    for (size_t i = 0; i <= samples->count && samples->count; i++) {
        const Sample *after = samples->items + i;
        Interval between = {i ? after[-1].t : function->domain.low,
                            i < samples->count ? after->t : function->domain.high};
        if (i && i < samples->count ? after->link != LINK_SOLID : between.low < between.high)
            ARRAY_PUSH(pool, known, between);
    }
    for (size_t i = 0; i < trace->lone.count; i++)
        ARRAY_PUSH(pool, known, interval_of(trace->lone.items[i].t));
    Dots dots = {0};
    for (size_t i = 0; i < known.count; i++)
        ends_add(pool, function, known.items[i], &dots);
    if (samples->count)
        ends_add_ties(pool, function, known, &dots);
    ARRAY_RELEASE(pool, known);
    return dots;
}

static bool is_among(Points points, Point at, double within) {
    for (size_t i = points.count; i--;)
        if (point_distance(points.items[i], at) <= within)
            return true;
    return false;
}

/* One dot stands for all that the page cannot tell from it, and a closed one hides an open one. */
static size_t add_dots(Canvas *canvas, Curve *curve) {
    Dots dots = find_dots(canvas->pool, &curve->function, &curve->trace);
    Points places[2] = {{0}, {0}}; /* closed, open */
    for (int open = 0; open < 2; open++)
        for (size_t i = 0; i < dots.count; i++) {
            Point at = view_to_page(&canvas->view, dots.items[i].at);
            if (dots.items[i].open != open || !is_inside(canvas, curve, at) ||
                is_among(places[0], at, curve->fit.tolerance) ||
                is_among(places[1], at, curve->fit.tolerance))
                continue;
            ARRAY_PUSH(canvas->pool, places[open], at);
            ARRAY_PUSH(canvas->pool, curve->report.dots, dots.items[i]);
        }
    for (int open = 1; open >= 0; open--)
        canvas_add_markers(canvas, open ? MARKER_CIRCLE : MARKER_DOT, curve->report.paint,
                           places[open], curve->series->number);
    return curve->report.dots.count;
}

static void add_asymptotes(Canvas *canvas, Curve *curve) {
    const View *view = &canvas->view;
    const Trace *trace = curve->series->surveyed ? &curve->series->survey.trace : &curve->trace;
    Color pale = color_mix(curve->report.paint.color, GREY(0.6), 0.3);
    Shape lines = {.role = ROLE_GUIDE,
                   .about = "asymptotes",
                   .paint = paint_stroke(pale, HAIRLINE, DASH_DASHED)};
    double previous = NAN;
    for (size_t i = 0; i < trace->poles.count; i++) {
        const Pole *pole = trace->poles.items + i;
        Point at = view_to_page(view, pole->at), from = point_with(at, pole->axis, 0);
        if (pole->apparent || fabs(probe_share(&curve->probe, previous, pole->t)) < 1e-9)
            continue;
        previous = pole->t;
        if (isfinite(warp_out(curve->function.warp, pole->t)))
            ARRAY_PUSH(canvas->pool, curve->report.poles, warp_out(curve->function.warp, pole->t));
        /* An axis is line enough, and a curve that leaves both ways has no upright asymptote. */
        bool on_axis =
            (canvas->plot->spec->axes == AXES_ORIGIN && point_get(pole->at, 1 - pole->axis) == 0) ||
            (canvas->plot->spec->axes <= AXES_BOX && fabs(point_get(at, 1 - pole->axis)) < 1e-3);
        if (curve->spec->asymptotes && is_inside(canvas, curve, from) && !on_axis)
            shape_add_line(canvas->pool, &lines, from,
                           point_with(at, pole->axis, point_get(view->size, pole->axis)));
    }
    canvas_add(canvas, lines);
}

void curve_decorate(Canvas *canvas, Curve *curve) {
    add_strokes(canvas, curve);
    if (curve->spec->show == SHOW_CONTROLS)
        add_controls(canvas, curve);
    size_t markers = add_markers(canvas, curve);
    arrows_add(canvas, curve->ends.count ? curve->ends : curve->report.paths, curve->series->arrows,
               curve->report.paint, curve->series->number);
    if (curve->spec->jumps == JUMPS_DOTS && !series_is_listed(curve->series))
        markers += add_dots(canvas, curve);
    add_asymptotes(canvas, curve);
    curve->shows = markers || curve->report.paths.count || curve->report.bands.count;
}

Shapes curve_sample(Canvas *canvas, const Curve *curve) {
    Shapes sample = {0};
    Shape line = {.role = ROLE_CURVE, .about = curve->report.name, .paint = curve->report.paint};
    if (curve->spec->draw != DRAW_MARKERS)
        shape_add_line(canvas->pool, &line, (Point){0, 0}, (Point){LEGEND_SAMPLE, 0});
    shapes_add(canvas->pool, &sample, line);
    Points middle = {0};
    ARRAY_PUSH(canvas->pool, middle, (Point){LEGEND_SAMPLE / 2, 0});
    shapes_add_markers(canvas->pool, &sample, curve->series->marker, curve->report.paint, middle,
                       0);
    return sample;
}

void sample_add_patch(Canvas *canvas, Shapes *sample, Role role, const char *about, Paint paint) {
    Paths patch = paths_of(canvas->pool, legend_patch(canvas->pool, canvas->plot->font_size));
    shapes_add(canvas->pool, sample, (Shape){about, patch, paint, .role = role});
}
