/* Points, texts, segments, angles, drops, tangents and normals in space. */
#include "marks/marking.h"
#include "plot/family.h"
#include "plot/wording.h"
#include "surfaces/kinds.h"
#include "surfaces/surface.h"
#include "surfaces/tangent.h"

/* In em: between a label and its ink; an angle's arc, and its square. */
static const double LABEL_GAP = 0.25, ARC = 1.7, SQUARE = 0.8;

/* As a share of the box's diagonal. */
static const double NORMAL_LENGTH = 0.17;

/* The cosine of what counts as a right angle. */
static const double RIGHT = 2e-3;

enum { ARC_STEPS = 96 };

/* A mark while it is drawn. */
typedef struct {
    Marking marking;
    const Camera *camera;
    Behind behind;
    Vectors values, places; /* its points in the plot's units, and in the box */
    bool shows;
} SpaceMarking;

static bool reach_mark(Framing *framing, const Item *item, int axis) {
    const Plot *plot = framing->plot;
    const MarkSpec *mark = item->mark;
    Vectors points = {0};
    (void)axis;
    if (!space_read_points(plot, mark->points, &item->bindings, &points))
        return false;
    for (size_t i = 0; i < points.count; i++)
        space_include(framing, points.items[i]);
    Vector corners[4];
    if (mark->spatial->kind != MARK_TANGENT || !framing->axes[0]->settled ||
        !framing->axes[1]->settled)
        return true;
    if (!tangent_corners(plot, item, (Interval[]){framing->axes[0]->range, framing->axes[1]->range},
                         corners))
        return false;
    for (int i = 0; i < 4; i++)
        space_include(framing, corners[i]);
    return true;
}

/* Beside a point of the box, with the coordinates of `value` filled in. Ink may move it along a
 * line, as far as `end`. */
static void add_label(SpaceMarking *own, Vector value, Vector at, Vector end, double radius) {
    Canvas *canvas = own->marking.canvas;
    Caption caption = own->marking.caption;
    Vector seen = camera_see(own->camera, at);
    if (!own->marking.spec->label.text || !camera_holds(own->camera, at) ||
        (own->behind == BEHIND_NONE &&
         veil_before(&canvas->plot->frame.space->stage, seen).through == 0))
        return;
    caption.label =
        family_label(canvas->pool, own->marking.spec->label, &own->marking.item->bindings);
    for (int axis = 0; axis < 3; axis++) {
        NumberSpelling spelling = {READOUT_DIGITS,
                                   canvas->plot->spec->axis[space_axis(axis)].decimal_comma};
        Binding number = {pool_text(canvas->pool, &"xyz"[axis], 1), value.on[axis], NULL};
        caption.label = wording_spelled(canvas->pool, caption.label, number, spelling);
    }
    caption.from = vector_xy(seen);
    caption.to = vector_xy(camera_holds(own->camera, end) ? camera_see(own->camera, end) : seen);
    caption.clings = true;
    caption.gap = LABEL_GAP * canvas->plot->font_size + radius;
    ARRAY_PUSH(canvas->pool, canvas->sketch->captions, caption);
}

static void add_line(SpaceMarking *own, Vector *points, size_t count, int arrows) {
    Canvas *canvas = own->marking.canvas;
    Stroking stroking = {.shape = {.role = ROLE_GUIDE,
                                   .about = own->marking.report.kind,
                                   .paint = own->marking.paint},
                         .behind = own->behind,
                         .fit = space_fit(canvas, canvas->plot->fit)};
    own->shows |= space_stroke(canvas, (Vectors){points, count, count}, arrows, true, &stroking);
}

/* At each of its points. Returns how far they reach. */
static double add_markers(SpaceMarking *own, Marker usual, Color color) {
    int given = own->marking.spec->style.marker;
    Marker marker = given == UNSET ? usual : (Marker)given;
    Paint paint = MARK_DOT;
    paint.color = color;
    paint.marker_size = own->marking.paint.marker_size;
    if (own->marking.spec->spatial->kind == MARK_POINT)
        paint = own->marking.paint;
    own->shows |=
        space_add_markers(own->marking.canvas, own->places, marker, paint, own->behind, 0) > 0;
    return marker_reach(marker, paint);
}

static void draw_dot(SpaceMarking *own, Marker usual, Color color) {
    add_label(own, own->values.items[0], own->places.items[0], own->places.items[0],
              add_markers(own, usual, color));
}

/* The label stands beside the middle of the longest leg. */
static void draw_segment(SpaceMarking *own) {
    Vector *places = own->places.items;
    size_t longest = 1,
           legs = own->marking.spec->arrows == ARROW_MIDDLE ? 1 : own->places.count - 1;
    for (size_t i = 0; i + 1 < own->places.count; i += legs)
        add_line(own, places + i, legs + 1, own->marking.spec->arrows);
    for (size_t i = 2; i < own->places.count; i++)
        if (vector_distance(places[i - 1], places[i]) >
            vector_distance(places[longest - 1], places[longest]))
            longest = i;
    add_markers(own, MARKER_NONE, own->marking.paint.color);
    Vector middle = vector_mix(places[longest - 1], places[longest], 0.5);
    add_label(own, camera_from_box(own->camera, middle), middle, places[longest],
              own->marking.paint.width / 2);
}

/* Down to the floor, and from there to the x and y axes if they run through the origin. */
static void draw_drop(SpaceMarking *own) {
    const Camera *camera = own->camera;
    bool crossing = own->marking.canvas->plot->spec->space->style == AXES_ORIGIN;
    Vector zero = space_crossing(camera), top = own->places.items[0], foot = top;
    foot.z = crossing ? zero.z : camera->scales[2].factor > 0 ? 0 : camera->sides.z;
    add_line(own, (Vector[]){top, foot}, 2, 0);
    for (int axis = 0; axis < 2 && crossing; axis++) {
        Vector end = foot;
        end.on[axis] = zero.on[axis];
        add_line(own, (Vector[]){foot, end}, 2, 0);
    }
    draw_dot(own, MARKER_DOT,
             own->marking.spec->style.has_color ? own->marking.paint.color : BLACK);
}

/* It is square to the surface in the plot's units, and so on the page only if the aspect is equal.
 */
static bool draw_normal(SpaceMarking *own) {
    const Camera *camera = own->camera;
    Vector point, way;
    Point slopes = {0, 0};
    if (!tangent_slopes(own->marking.canvas->plot, own->marking.item, &point, &slopes))
        return false;
    way = vector_of(-slopes.x * camera->scales[0].factor, -slopes.y * camera->scales[1].factor,
                    camera->scales[2].factor);
    Vector foot = own->places.items[0],
           tip = vector_step(foot, vector_unit(way), NORMAL_LENGTH * vector_length(camera->sides));
    for (int step = 0; step < 40 && !camera_holds(camera, tip); step++)
        tip = vector_mix(foot, tip, 0.95);
    int arrows = own->marking.spec->arrows;
    add_line(own, (Vector[]){foot, tip}, 2, arrows ? arrows : ARROW_END);
    add_markers(own, MARKER_DOT, own->marking.paint.color);
    add_label(own, point, tip, tip, 0);
    return true;
}

static bool draw_angle(SpaceMarking *own) {
    const MarkSpec *spec = own->marking.spec;
    const Plot *plot = own->marking.canvas->plot;
    const Vector *places = own->places.items, *values = own->values.items;
    Vector first = vector_sub(places[0], places[1]), second = vector_sub(places[2], places[1]);
    double shorter = lesser(vector_length(first), vector_length(second));
    first = vector_unit(first);
    second = vector_unit(second);
    Vector across = vector_step(second, first, -vector_dot(first, second));
    if (!(vector_length(across) > 1e-9 && shorter > 0))
        return diag_error(plot->diag, spec->points.items[3].place,
                          "the points of an angle in space must not lie on one line");
    bool square =
        !spec->arrows && fabs(vector_dot(vector_unit(vector_sub(values[0], values[1])),
                                         vector_unit(vector_sub(values[2], values[1])))) < RIGHT;
    double radius = lesser((square ? SQUARE : ARC) * plot->font_size, 0.6 * shorter),
           sweep = atan2(vector_length(across), vector_dot(first, second));
    if (!plot_length(plot, spec->radius, &own->marking.item->bindings, (Interval){0.5, 2000},
                     "the radius must lie between 0.5pt and 2000pt", &radius))
        return false;
    Vector arc[ARC_STEPS + 1];
    for (int i = 0; i <= ARC_STEPS; i++) {
        double turn = sweep * i / ARC_STEPS;
        arc[i] = vector_step(vector_step(places[1], first, radius * cos(turn)), vector_unit(across),
                             radius * sin(turn));
    }
    Vector corners[] = {arc[0], vector_step(arc[0], second, radius), arc[ARC_STEPS]};
    Vector middle = square ? corners[1] : arc[ARC_STEPS / 2];
    add_line(own, square ? corners : arc, square ? 3 : ARC_STEPS + 1, spec->arrows);
    if (own->marking.caption.side == UNSET)
        own->marking.caption.side =
            (int)side_toward(vector_xy(camera_turn(own->camera, vector_sub(middle, places[1]))));
    add_label(own, values[1], middle, middle, 0);
    return true;
}

static bool draw_kind(SpaceMarking *own, MarkKind kind) {
    if (kind == MARK_NORMAL || kind == MARK_ANGLE)
        return (kind == MARK_NORMAL ? draw_normal : draw_angle)(own);
    if (kind == MARK_TEXT && own->marking.caption.side == UNSET)
        own->marking.caption.side = SIDE_CENTER;
    if (kind == MARK_SEGMENT)
        draw_segment(own);
    else if (kind == MARK_DROP)
        draw_drop(own);
    else
        draw_dot(own, kind == MARK_TEXT ? MARKER_NONE : MARKER_DOT, BLACK);
    return true;
}

static bool draw_mark(Canvas *canvas, const Item *item) {
    const Plot *plot = canvas->plot;
    const SpatialMarkSpec *spec = item->mark->spatial;
    SpaceMarking own = {.camera = &plot->frame.space->camera, .behind = spec->behind};
    Paint paint = spec->kind == MARK_POINT  ? MARK_DOT
                  : spec->kind == MARK_DROP ? MARK_GUIDE
                                            : MARK_LINE;
    if (spec->kind == MARK_NORMAL || (spec->kind == MARK_SEGMENT && item->mark->arrows))
        paint.width = MARK_DOT.width;
    if (spec->surface.text)
        ARRAY_PUSH(canvas->pool, own.values, NO_VECTOR);
    if (!surfaces_show(canvas) || !marking_begin(canvas, item, paint, &own.marking) ||
        !(spec->surface.text
              ? tangent_locate(plot, item, own.values.items)
              : space_read_points(plot, item->mark->points, &item->bindings, &own.values)))
        return false;
    MarkReport *report = &own.marking.report;
    report->kind = spec->name;
    own.marking.caption.colored &= spec->kind != MARK_TANGENT;
    for (size_t i = 0; i < own.values.count; i++)
        ARRAY_PUSH(canvas->pool, own.places, camera_to_box(own.camera, own.values.items[i]));
    if (!draw_kind(&own, spec->kind))
        return false;
    for (size_t i = 0; i < own.values.count && own.shows; i++) {
        ARRAY_PUSH(canvas->pool, report->points, vector_xy(own.values.items[i]));
        ARRAY_PUSH(canvas->pool, report->heights, own.values.items[i].z);
    }
    marking_end(&own.marking, false);
    return true;
}

const ItemMethods SPATIAL_MARK = {"mark", reach_mark, draw_mark};
