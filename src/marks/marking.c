#include "marks/marking.h"

#include <float.h>

#include "draw/arrows.h"
#include "draw/cut.h"
#include "marks/readout.h"
#include "plot/place.h"

/* In em, between a label and the ink that it names. */
static const double LABEL_GAP = 0.25;

bool marking_reach(Framing *framing, const Item *item, int axis) {
    const MarkSpec *mark = item->mark;
    return (item->series[0] || place_reach(framing, item, mark->at[axis], axis)) &&
           place_reach(framing, item, mark->target[axis], axis) &&
           place_reach_points(framing, item, mark->points, axis);
}

bool marking_begin(Canvas *canvas, const Item *item, Paint paint, Marking *marking) {
    const MarkSpec *spec = item->mark;
    *marking = (Marking){
        .canvas = canvas,
        .item = item,
        .spec = spec,
        .curves = {canvas_curve(canvas, item->series[0]), canvas_curve(canvas, item->series[1])},
        .paint = paint,
        .caption = {.side = spec->side, .backing = spec->boxed ? BACKING_FRAME : BACKING_NONE},
        .report = {.kind = item->methods->name, .slope = NAN}};
    Caption *caption = &marking->caption;
    if (!plot_style(canvas->plot, &spec->style, &item->bindings, &marking->paint) ||
        !plot_number(canvas->plot, spec->rotate, &item->bindings, &caption->angle) ||
        !plot_length(canvas->plot, (Length){spec->bend, 1}, &item->bindings, (Interval){-90, 90},
                     "bend must lie between -90 and 90 degrees", &caption->bend))
        return false;
    bool pale = spec->style.opacity.text && spec->kind == MARK_TEXT;
    caption->angle = remainder(caption->angle, 360);
    caption->colored = spec->style.has_color || pale;
    caption->color = color_mix(marking->paint.color, WHITE, pale ? marking->paint.opacity : 1);
    return true;
}

void marking_end(const Marking *marking, bool sought) {
    Canvas *canvas = marking->canvas;
    const Bindings *bindings = &marking->item->bindings;
    if (!marking->report.points.count && !marking->warned && !script_failed(canvas->plot->script)) {
        Buffer member = {.pool = canvas->pool};
        for (size_t i = 0; i < bindings->count; i++)
            buffer_printf(&member, "%s %s = %g", i ? "," : " for", bindings->items[i].name,
                          bindings->items[i].value);
        diag_warning(canvas->diag, marking->spec->place,
                     sought ? "there are no %s in the window%s"
                            : "this %s lies outside the window%s",
                     marking->report.kind, buffer_text(&member));
    }
    ARRAY_PUSH(canvas->pool, canvas->sketch->marks, marking->report);
}

bool marking_shows(const Marking *marking, Point at) {
    return canvas_outside(marking->canvas, at) < 0.01;
}

/* The curve's point, to all its digits. The float for sqrt(2) lies just beyond the edge of
 * sqrt(2 - x^2), so the parameter may move to a neighbour. */
static Point point_near(const Function *function, double *t) {
    Point value = function->at(function->context, *t);
    for (int side = -1; side <= 1 && !point_is_finite(value); side += 2) {
        double beside = *t + side * 2 * DBL_EPSILON * fabs(*t);
        if (point_is_finite(function->at(function->context, 2 * *t - beside)))
            continue;
        value = function->at(function->context, beside);
        *t = point_is_finite(value) ? beside : *t;
    }
    if (function->noise &&
        point_length(function->noise(function->context, *t)) > 1e-9 * point_length(value) &&
        function->sharpen(function->context))
        value = function->at(function->context, *t);
    return locate_without_noise(function, *t, value);
}

bool marking_locate(const Marking *marking, Snippet text, Site *site, double *t) {
    const Canvas *canvas = marking->canvas;
    const Curve *curve = marking->curves[0];
    int axis = curve->along == 1;
    if (place_is_share(text) && curve->along == NO_AXIS)
        return diag_error(canvas->diag, text.place,
                          "%s is not a graph, so a share of the plot area names no point of it",
                          curve->report.name);
    *site = (Site){{0, 0}, {0, 0}};
    if (!locate_coordinate(canvas, marking->item, text, axis, site))
        return false;
    double at = point_get(site->value, axis);
    bool reads_off = marking->spec->kind == MARK_DROP ||
                     (curve->spec->kind == CURVE_SEQUENCE && marking->spec->kind != MARK_TEXT);
    if (reads_off && locate_is_between_points(curve, at)) {
        diag_error(canvas->diag, text.place, "%s has no point at %g, so it has no %s there",
                   curve->report.name, at, marking->report.kind);
        return diag_hint(canvas->diag, "choose one of its points, or join them with draw: line");
    }
    *t = locate_parameter(canvas, curve, at);
    site->value = isnan(*t) ? (Point){NAN, NAN} : point_near(&curve->function, t);
    site->page = view_to_page(&canvas->view, site->value);
    return point_is_finite(site->page) ||
           diag_error(canvas->diag, text.place, "%s is not drawn at %g, so it has no %s there",
                      curve->report.name, at, marking->report.kind);
}

Point marking_heading(const Marking *marking, Point value, Point direction) {
    const Scale *scales = marking->canvas->view.scales;
    Point heading = {direction.x * scales[0].factor / (scales[0].log ? value.x : 1),
                     direction.y * scales[1].factor / (scales[1].log ? value.y : 1)};
    return point_scale(heading, (heading.x < 0 ? -1 : 1) / hypot(heading.x, heading.y));
}

Point marking_value_at(const Canvas *canvas, Point page) {
    Point value = view_from_page(&canvas->view, page),
          zero = view_to_page(&canvas->view, (Point){0, 0});
    return (Point){fabs(page.x - zero.x) < 1e-7 ? 0 : value.x,
                   fabs(page.y - zero.y) < 1e-7 ? 0 : value.y};
}

void marking_add_caption(Marking *marking, Point value, Point from, Point to, double radius) {
    Canvas *canvas = marking->canvas;
    Caption caption = marking->caption;
    caption.label =
        readout_label(canvas, marking->item, marking->spec->label, value, marking->report.slope);
    caption.from = from;
    caption.to = to;
    caption.gap = LABEL_GAP * canvas->plot->font_size + radius;
    if (caption.label.text)
        ARRAY_PUSH(canvas->pool, canvas->sketch->captions, caption);
}

Side side_toward(Point way) {
    return (Side)(SIDE_RIGHT + (lround(atan2(way.y, way.x) / (PI / 4)) + 8) % 8);
}

/* The radius of an open dot at that place, which says that the point is left out; or 0. The open
 * markers of data say no such thing, but a drop need not add to them. */
static double hole_at(const Marking *marking, Point at) {
    const Canvas *canvas = marking->canvas;
    const Shapes *shapes = &canvas->sketch->shapes;
    for (const Shape *shape = shapes->items; shape < ARRAY_END(*shapes); shape++) {
        bool data = shape->owner && series_is_listed(canvas->curves[shape->owner - 1].series);
        if (!shape->stamped || shape->paint.filled || !shape->paths.items->closed ||
            (data && marking->spec->kind != MARK_DROP))
            continue;
        double radius = point_length(shape->paths.items->points.items[0]);
        for (size_t i = 0; i < shape->at.count; i++)
            if (point_distance(shape->at.items[i], at) < radius / 2)
                return radius + shape->paint.width / 2;
    }
    return 0;
}

double marking_add_markers(Marking *marking, Points values, Marker usual, Paint paint) {
    Canvas *canvas = marking->canvas;
    int given = marking->spec->style.marker;
    Marker marker = given == UNSET ? usual : (Marker)given;
    Points shown = {0};
    for (size_t i = 0; i < values.count; i++) {
        Point at = view_to_page(&canvas->view, values.items[i]);
        if (marking_shows(marking, at) && (given != UNSET || hole_at(marking, at) == 0))
            ARRAY_PUSH(canvas->pool, shown, at);
    }
    canvas_add_markers(canvas, marker, paint, shown, 0);
    return marker_reach(marker, paint);
}

void marking_add_points(Marking *marking, Points values, Marker usual) {
    Canvas *canvas = marking->canvas;
    double radius = marking_add_markers(marking, values, usual, marking->paint);
    for (size_t i = 0; i < values.count; i++) {
        Point at = view_to_page(&canvas->view, values.items[i]);
        if (!marking_shows(marking, at))
            continue;
        ARRAY_PUSH(canvas->pool, marking->report.points, values.items[i]);
        marking_add_caption(marking, values.items[i], at, at, radius);
    }
}

/* Takes `length` off the start (0) or the end (1) of the path, if its segment there can spare it.
 */
static void trim(Path *path, int end, double length) {
    size_t index = end ? path_segments(path) - 1 : 0;
    Cubic cubic = path_segment(path, index);
    PowerCubic powers = cubic_powers(&cubic);
    double share = lesser(length / point_length(power_velocity(&powers, end)), 0.45);
    cubic = power_part(&powers, end ? 0 : share, end ? 1 - share : 1);
    for (size_t i = 0; i < 4; i++)
        path->points.items[3 * index + i] = cubic.p[i];
    path->closed = false;
}

Paths marking_add_stroke(Marking *marking, Path path) {
    Canvas *canvas = marking->canvas;
    Shape line = {.role = ROLE_GUIDE, .about = marking->report.kind, .paint = marking->paint};
    Point ends[] = {path.points.items[0], ARRAY_LAST(path.points)};
    cut_stroke(canvas, path, &line.paths);
    int arrows = line.paths.count ? marking->spec->arrows : 0;
    for (int end = 0; end < 2 && arrows; end++) {
        int arrow = end ? ARROW_END : ARROW_START;
        if (!marking_shows(marking, ends[end]))
            arrows &= ~arrow;
        if (arrows & arrow)
            trim(end ? &ARRAY_LAST(line.paths) : line.paths.items, end,
                 arrowhead_overshoot(line.paint.width) + hole_at(marking, ends[end]));
    }
    canvas_add(canvas, line);
    arrows_add(canvas, line.paths, arrows, line.paint, 0);
    return line.paths;
}

/* Narrows `reach`, in steps of `heading` from `through`, to the mark's domain. */
static bool confine_line(const Marking *marking, Point through, Point heading, int axis,
                         Interval *reach) {
    const Snippet *domain = marking->spec->domain;
    double ends[2];
    axis = fabs(point_get(heading, axis)) < 1e-9 ? 1 - axis : axis;
    for (int end = 0; end < 2; end++) {
        Site site = {{0, 0}, {0, 0}};
        if (!locate_coordinate(marking->canvas, marking->item, domain[end], axis, &site))
            return false;
        ends[end] = point_get(point_sub(locate_finite(marking->canvas, site.page), through), axis) /
                    point_get(heading, axis);
    }
    *reach = interval_meet(*reach, interval_between(ends[0], ends[1]));
    return ends[0] != ends[1] ||
           diag_error(marking->canvas->diag, domain[0].place, "the ends of the domain are equal");
}

bool marking_add_line(Marking *marking, Point through, Point heading, int axis,
                      const Point *named) {
    Canvas *canvas = marking->canvas;
    Box frame = view_box(&canvas->view);
    double far = 2 * point_length(frame.high) + box_outside(frame, through);
    Interval reach = {-far, far};
    if (!(far < FAR_AWAY))
        return true;
    if (marking->spec->domain[0].text && !confine_line(marking, through, heading, axis, &reach))
        return false;
    Sample ends[] = {{.at = point_step(through, heading, reach.low), .link = LINK_GAP},
                     {.at = point_step(through, heading, reach.high)}};
    Samples inside = canvas_cut(canvas, 0.01, (PageCurve){0}, (Samples){ends, 2, 2});
    if (inside.count < 2 || interval_is_empty(reach))
        return true;
    Point shown[] = {inside.items[0].at, ARRAY_LAST(inside).at};
    marking_add_stroke(marking, path_polygon(canvas->pool, shown, 2, false));
    marking->caption.pen = marking->paint.dash == DASH_SOLID ? marking->paint.width : 0;
    marking_add_caption(marking, named ? *named : marking_value_at(canvas, shown[1]), shown[1],
                        shown[0], 0.05 * canvas->plot->font_size);
    ARRAY_PUSH(canvas->pool, marking->report.points, marking_value_at(canvas, through));
    return true;
}
