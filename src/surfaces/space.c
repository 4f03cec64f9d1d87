#include "surfaces/space.h"

#include "draw/arrows.h"
#include "plot/family.h"
#include "plot/place.h"
#include "scene/symbols.h"
#include "space/painting.h"

/* The share of its colour that a hidden dot keeps where lines are dashed; and that of its
 * brightness which a surface keeps in the shade. */
static const double HIDDEN_STRENGTH = 0.55, SHADE = 0.75;

Solid *space_find(const Plot *plot, Snippet name, const Bindings *bindings, bool graph) {
    name.text = family_substitute(plot->pool, name.text, bindings);
    const Series *series = plot_find(plot, name);
    Solid *solid = series ? solid_of(series) : NULL;
    if (series && !solid)
        diag_error(plot->diag, name.place, "%s is a curve, and a surface is needed here",
                   name.text);
    if (!solid || !graph || solid->methods->height)
        return solid;
    diag_error(plot->diag, name.place, "%s is no graph z: F, so x and y name no one point of it",
               name.text);
    return NULL;
}

bool space_read_points(const Plot *plot, Snippets texts, const Bindings *bindings,
                       Vectors *points) {
    Vector point = {{0, 0, 0}};
    for (size_t i = 0; i < texts.count; i++) {
        Snippet text = texts.items[i];
        if (place_is_share(text))
            return diag_error(plot->diag, text.place,
                              "a share belongs in a point of the page, such as [20%%, 90%%]");
        if (!plot_number(plot, text, bindings, point.on + i % 3))
            return false;
        if (point.on[i % 3] <= 0 && plot->spec->axis[space_axis((int)(i % 3))].log)
            return diag_error(plot->diag, text.place, "a logarithmic axis has no place for %g",
                              point.on[i % 3]);
        if (i % 3 == 2)
            ARRAY_PUSH(plot->pool, *points, point);
    }
    return true;
}

void space_include(Framing *framing, Vector point) {
    for (int axis = 0; axis < 3; axis++)
        if (!framing->all[space_axis(axis)]->settled)
            reach_include_datum(framing->all[space_axis(axis)], point.on[axis], END_SNUG);
}

FitOptions space_fit(const Canvas *canvas, FitOptions fit) {
    fit.tolerance *= FIT_SHARE;
    fit.decimals = canvas->sketch->decimals;
    return fit;
}

/* A dot cannot be dashed, so it fades toward what hides it. */
static bool veil_spot(const Stage *stage, Vector seen, Behind behind, Paint *paint) {
    Veil veil = veil_before(stage, seen);
    if (veil.through > 0 || behind != BEHIND_DASHED)
        return veil_paint(veil, behind, paint);
    paint->color = color_mix(paint->color, GREY(SHADE * veil_brightness(stage, vector_xy(seen))),
                             HIDDEN_STRENGTH);
    return true;
}

/* The line arrives at `tip` from the points `step` before it, of which there are `count`. */
static void add_head(Canvas *canvas, const Vector *tip, ptrdiff_t step, size_t count,
                     const Stroking *stroking) {
    Paint paint = stroking->shape.paint;
    Path path = {0};
    for (size_t i = 0; i <= count && vector_is_finite(tip[-step * (ptrdiff_t)i]); i++) {
        path_line(canvas->pool, &path, vector_xy(tip[-step * (ptrdiff_t)i]));
        if (point_distance(ARRAY_LAST(path.points), vector_xy(*tip)) >
            arrowhead_length(paint.width))
            break;
    }
    Vector neck = vector_step(*tip, vector_unit(vector_sub(tip[-step], *tip)), 0.5);
    Veil veil = veil_before(&canvas->plot->frame.space->stage, neck);
    if (path_segments(&path) &&
        veil_paint(veil, stroking->behind == BEHIND_NONE ? BEHIND_NONE : BEHIND_SOLID, &paint))
        arrows_add(canvas, (Paths){&path, 1, 1}, ARROW_START, paint, stroking->shape.owner);
    ARRAY_RELEASE(canvas->pool, path.points);
}

static double page_distance(Vector a, Vector b) {
    return point_distance(vector_xy(a), vector_xy(b));
}

static void add_middle_head(Canvas *canvas, Vector *line, size_t count, bool back,
                            const Stroking *stroking) {
    double length = 0;
    for (size_t i = 1; i < count; i++)
        length += page_distance(line[i - 1], line[i]);
    if (length < 2 * arrowhead_length(stroking->shape.paint.width))
        return;
    size_t last = 1;
    for (length /= 2; page_distance(line[last - 1], line[last]) < length; last++)
        length -= page_distance(line[last - 1], line[last]);
    Vector *tip = line + last - back, kept = *tip;
    *tip =
        vector_mix(line[last - 1], line[last], length / page_distance(line[last - 1], line[last]));
    add_head(canvas, tip, back ? -1 : 1, back ? count - last : last, stroking);
    *tip = kept;
}

/* Moves an end back by as much as its head overshoots, if its last leg can spare that. */
static void draw_back(Vector *end, Vector before, double width) {
    *end = vector_mix(*end, before,
                      lesser(arrowhead_overshoot(width) / page_distance(*end, before), 0.45));
}

bool space_stroke(Canvas *canvas, Vectors lines, int arrows, bool pointed, Stroking *stroking) {
    Space *space = canvas->plot->frame.space;
    Vectors seen = lines_see(canvas->pool, &space->camera, lines);
    if (!seen.count)
        return false;
    Vector *first = seen.items + 1, *last = &ARRAY_LAST(seen);
    bool start = arrows & ARROW_START && (!pointed || camera_holds(&space->camera, lines.items[0]));
    bool end = arrows & ARROW_END && (!pointed || camera_holds(&space->camera, ARRAY_LAST(lines)));
    if (pointed && start)
        draw_back(first, first[1], stroking->shape.paint.width);
    if (pointed && end)
        draw_back(last, last[-1], stroking->shape.paint.width);
    stroking->drawn = &space->drawn;
    stroking->shape.hidden_on = canvas->hidden_on;
    lines_stroke(canvas->pool, &space->stage, seen, stroking, &canvas->sketch->shapes);
    if (start)
        add_head(canvas, first, -1, seen.count - 2, stroking);
    if (end)
        add_head(canvas, last, 1, seen.count - 2, stroking);
    for (size_t from = 1, to = 1; from < seen.count && arrows & ARROW_MIDDLE; from = ++to) {
        while (to < seen.count && vector_is_finite(seen.items[to]))
            to++;
        add_middle_head(canvas, seen.items + from, to - from, arrows & ARROW_BACK, stroking);
    }
    ARRAY_RELEASE(canvas->pool, seen);
    return true;
}

typedef struct {
    Paint paint;
    Points at;
} MarkerGroup;

size_t space_add_markers(Canvas *canvas, Vectors points, Marker marker, Paint paint, Behind behind,
                         size_t owner) {
    const Space *space = canvas->plot->frame.space;
    ARRAY(MarkerGroup) groups = {0};
    size_t inside = 0;
    ARRAY_PUSH(canvas->pool, groups, (MarkerGroup){.paint = paint}); /* in front, and drawn last */
    for (size_t i = 0; i < points.count; i++) {
        if (!camera_holds(&space->camera, points.items[i]))
            continue;
        inside++;
        Vector seen = camera_see(&space->camera, points.items[i]);
        Paint own = paint;
        if (!veil_spot(&space->stage, seen, behind, &own))
            continue;
        size_t group = 0;
        while (group < groups.count && (groups.items[group].paint.color.red != own.color.red ||
                                        groups.items[group].paint.color.green != own.color.green ||
                                        groups.items[group].paint.color.blue != own.color.blue))
            group++;
        if (group == groups.count)
            ARRAY_PUSH(canvas->pool, groups, (MarkerGroup){.paint = own});
        ARRAY_PUSH(canvas->pool, groups.items[group].at, vector_xy(seen));
    }
    for (size_t i = groups.count; i-- && marker != MARKER_NONE;)
        shapes_add_markers(canvas->pool, &canvas->sketch->shapes, marker, groups.items[i].paint,
                           markers_visible(canvas->pool, groups.items[i].at, marker, paint,
                                           canvas->view.size, canvas->plot->fit.tolerance),
                           owner);
    return inside;
}

Vector space_crossing(const Camera *camera) {
    Vector at;
    for (int axis = 0; axis < 3; axis++)
        at.on[axis] = clamp(scale_to_page(camera->scales + axis, 0), 0, camera->sides.on[axis]);
    return at;
}
