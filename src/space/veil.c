#include "space/veil.h"

#include "math/interval.h"
#include "scene/colors.h"
#include "scene/symbols.h"
#include "space/polyline.h"

/* In errors of a mesh: a point that lies no deeper below it is on it. */
static const double SKIN = 3.5;

/* In bp: the same for a flat one; between the points of a line that are looked at; and the shortest
 * stretch that gets a paint of its own. */
static const double FLAT_SKIN = 2e-3, STRIDE = 0.5, SHORTEST_STRETCH = 0.1;

enum { HALVINGS = 7, COARSE_STEPS = 8 /* of a smooth colour, which count as one in a tint */ };

/* `skins` is 1, or 0 to take the meshes at their word. A later surface covers the mesh lines of one
 * that it coincides with. */
static Veil veil_within(const Stage *stage, const Body *ruled, Vector seen, double skins) {
    Hit hits[MOST_HITS];
    Veil veil = {1, GREY(0)};
    for (int i = 0, count = stage_cast(stage, vector_xy(seen), hits); i < count; i++) {
        const Body *body = hits[i].body;
        double skin = body->lift + (body->flat ? FLAT_SKIN : SKIN * body->mesh.error);
        if (ruled && ruled->coinciding && body > ruled &&
            ruled->coinciding >> (body - stage->bodies.items) & 1)
            skin = 0;
        if ((hits[i].nearness - seen.z) * fabs(hit_value(hits + i, body->facing)) <= skins * skin)
            continue;
        if (body->opacity >= 1)
            return (Veil){0};
        Color color = body->color;
        if (body->values) {
            size_t band = levels_below(body->levels, hit_value(hits + i, body->values));
            color = body->colors[body->smooth ? band - band % COARSE_STEPS : band];
        }
        double weight = veil.through * body->opacity;
        veil = (Veil){veil.through - weight, RGB_COLOR(veil.tint.red + weight * color.red,
                                                       veil.tint.green + weight * color.green,
                                                       veil.tint.blue + weight * color.blue)};
    }
    return veil;
}

Veil veil_before(const Stage *stage, Vector seen) {
    return veil_within(stage, NULL, seen, 1);
}

double veil_brightness(const Stage *stage, Point at) {
    Hit hits[MOST_HITS];
    double brightness = 1;
    for (int i = stage_cast(stage, at, hits); i--;) {
        const Body *body = hits[i].body;
        Color color =
            body->values
                ? body->colors[levels_below(body->levels, hit_value(hits + i, body->values))]
                : body->color;
        brightness += body->opacity * (color_lightness(color) - brightness);
    }
    return brightness;
}

bool veil_paint(Veil veil, Behind behind, Paint *paint) {
    Color own = paint->color;
    if (veil.through > 0) {
        paint->color = RGB_COLOR(veil.tint.red + veil.through * own.red,
                                 veil.tint.green + veil.through * own.green,
                                 veil.tint.blue + veil.through * own.blue);
    } else if (behind == BEHIND_DASHED) {
        paint->dash = paint->dash == DASH_SOLID ? DASH_DASHED : paint->dash;
        paint->width = lesser(paint->width, greater(0.6 * paint->width, HAIRLINE));
    }
    return veil.through > 0 || behind != BEHIND_NONE;
}

/* The shares of the way between two points that lie in the box. */
static Interval part_within(const Camera *camera, Vector from, Vector to) {
    Interval part = {0, 1};
    for (int axis = 0; axis < 3; axis++) {
        double start = from.on[axis], way = to.on[axis] - start;
        Interval room = {-BOX_SLACK, camera->sides.on[axis] + BOX_SLACK};
        if (way != 0)
            part = interval_meet(
                part, interval_between((room.low - start) / way, (room.high - start) / way));
        else if (!interval_has(room, start))
            return INTERVAL_NONE;
    }
    return part;
}

Vectors lines_see(Pool *pool, const Camera *camera, Vectors lines) {
    Vectors seen = {0};
    bool joined = false;
    for (size_t i = 1; i < lines.count; i++) {
        Vector from = lines.items[i - 1], to = lines.items[i];
        Interval part = vector_is_finite(from) && vector_is_finite(to)
                            ? part_within(camera, from, to)
                            : INTERVAL_NONE;
        if (!joined && part.low < part.high) {
            ARRAY_PUSH(pool, seen, NO_VECTOR);
            ARRAY_PUSH(pool, seen, camera_see(camera, vector_mix(from, to, part.low)));
        }
        if (part.low < part.high)
            ARRAY_PUSH(pool, seen, camera_see(camera, vector_mix(from, to, part.high)));
        joined = part.low < part.high && part.high == 1;
    }
    return seen;
}

/* Part of a line that lies behind one veil. */
typedef struct {
    Veil veil;
    Vectors points;
    double length;
} Stretch;

typedef ARRAY(Stretch) Stretches;

static bool veils_agree(Veil a, Veil b) {
    return a.through == b.through && a.tint.red == b.tint.red && a.tint.green == b.tint.green &&
           a.tint.blue == b.tint.blue;
}

static void extend(Pool *pool, Stretch *stretch, Vector to) {
    if (stretch->points.count)
        stretch->length += point_distance(vector_xy(ARRAY_LAST(stretch->points)), vector_xy(to));
    ARRAY_PUSH(pool, stretch->points, to);
}

/* Too short a stretch joins the one before it, which goes on if it has the new veil. */
static void change_veil(Pool *pool, Stretches *stretches, Vector at, Veil veil) {
    extend(pool, &ARRAY_LAST(*stretches), at);
    Stretch last = ARRAY_LAST(*stretches);
    if (last.length < SHORTEST_STRETCH && stretches->count == 1) {
        stretches->items->veil = veil;
        return;
    }
    if (last.length < SHORTEST_STRETCH) {
        stretches->count--;
        extend(pool, &ARRAY_LAST(*stretches), at);
        ARRAY_RELEASE(pool, last.points);
    }
    if (!veils_agree(ARRAY_LAST(*stretches).veil, veil)) {
        ARRAY_PUSH(pool, *stretches, (Stretch){.veil = veil});
        extend(pool, &ARRAY_LAST(*stretches), at);
    }
}

/* Where a line goes right through a surface, the mesh says best where that is. */
static Vector find_change(const Stage *stage, const Body *ruled, Vector from, Vector to,
                          Veil before, Veil after) {
    bool plain = veils_agree(veil_within(stage, ruled, from, 0), before) &&
                 veils_agree(veil_within(stage, ruled, to, 0), after);
    for (int i = 0; i < HALVINGS; i++) {
        Vector middle = vector_mix(from, to, 0.5);
        *(veils_agree(veil_within(stage, ruled, middle, !plain), before) ? &from : &to) = middle;
    }
    return vector_mix(from, to, 0.5);
}

static Stretches cut_line(Pool *pool, const Stage *stage, const Body *ruled, const Vector *line,
                          size_t count) {
    Stretches stretches = {0};
    Veil veil = veil_within(stage, ruled, line[0], 1);
    ARRAY_PUSH(pool, stretches, (Stretch){.veil = veil});
    extend(pool, stretches.items, line[0]);
    for (size_t i = 1; i < count; i++) {
        double length = stage->facets.count ? vector_distance(line[i - 1], line[i]) : 0;
        Vector from = line[i - 1];
        for (int step = 1, steps = (int)ceil(length / STRIDE); step <= steps; step++) {
            Vector to = vector_mix(line[i - 1], line[i], (double)step / steps);
            Veil next = veil_within(stage, ruled, to, 1);
            if (!veils_agree(veil, next))
                change_veil(pool, &stretches, find_change(stage, ruled, from, to, veil, next),
                            next);
            veil = next;
            from = to;
        }
        extend(pool, &ARRAY_LAST(stretches), line[i]);
    }
    return stretches;
}

typedef struct {
    Veil veil;
    Shape shape;
} VeiledShape;

typedef ARRAY(VeiledShape) VeiledShapes;

static void stroke_stretch(Pool *pool, Stretch *stretch, Stroking *stroking, VeiledShapes *shapes) {
    VeiledShape own = {stretch->veil, stroking->shape};
    Path path = {0};
    if (stretch->length <= stroking->shortest ||
        !veil_paint(own.veil, stroking->behind, &own.shape.paint))
        return;
    Points page = {0};
    for (size_t i = 0; i < stretch->points.count; i++)
        ARRAY_PUSH(pool, page, vector_xy(stretch->points.items[i]));
    stroking->error =
        greater(stroking->error, polyline_fit(pool, page.items, page.count, stroking->fit, &path));
    ARRAY_RELEASE(pool, page);
    if (stroking->drawn) {
        ARRAY_PUSH(
            pool, *stroking->drawn,
            (DrawnLine){stretch->points, own.shape.paint, own.shape.role, own.shape.hidden_on});
        stretch->points = (Vectors){0};
    }
    if (!path_segments(&path))
        return;
    path.closed = path_segments(&path) > 1 &&
                  point_distance(path.points.items[0], ARRAY_LAST(path.points)) == 0;
    stroking->segments += path_segments(&path);
    ARRAY_PUSH(pool, stroking->paths, path);
    size_t place = 0;
    while (place < shapes->count && !veils_agree(shapes->items[place].veil, own.veil))
        place++;
    if (place == shapes->count) {
        ARRAY_PUSH(pool, *shapes, own);
        for (; place && shapes->items[place - 1].veil.through > own.veil.through; place--)
            shapes->items[place] = shapes->items[place - 1];
        shapes->items[place] = own;
    }
    ARRAY_PUSH(pool, shapes->items[place].shape.paths, path);
}

/* A closed line need not break where it happens to begin. */
static void join_ends(Pool *pool, Stretches *stretches) {
    Stretch *first = stretches->items, *last = &ARRAY_LAST(*stretches);
    if (first == last || !veils_agree(first->veil, last->veil) ||
        vector_distance(first->points.items[0], ARRAY_LAST(last->points)) > 1e-3)
        return;
    for (size_t i = 1; i < first->points.count; i++)
        extend(pool, last, first->points.items[i]);
    first->length = 0;
}

void lines_stroke(Pool *pool, const Stage *stage, Vectors seen, Stroking *stroking,
                  Shapes *shapes) {
    VeiledShapes veiled = {0};
    for (size_t first = 0, end = 0; first < seen.count; first = ++end) {
        while (end < seen.count && vector_is_finite(seen.items[end]))
            end++;
        if (end - first < 2)
            continue;
        Stretches stretches =
            cut_line(pool, stage, stroking->ruled, seen.items + first, end - first);
        join_ends(pool, &stretches);
        for (Stretch *stretch = stretches.items; stretch < ARRAY_END(stretches); stretch++) {
            stroke_stretch(pool, stretch, stroking, &veiled);
            ARRAY_RELEASE(pool, stretch->points);
        }
        ARRAY_RELEASE(pool, stretches);
    }
    for (size_t i = 0; i < veiled.count; i++)
        shapes_add(pool, shapes, veiled.items[i].shape);
    ARRAY_RELEASE(pool, veiled);
}
