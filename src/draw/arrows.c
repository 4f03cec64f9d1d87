#include "draw/arrows.h"

enum { STEPS = 32 /* chords of a segment */, MOST_LOOKS = 50 /* for the back of a head */ };

size_t path_steps(const Path *path) {
    return STEPS * path_segments(path);
}

Point path_step(const Path *path, size_t step) {
    size_t segment = (step - (step > 0)) / STEPS;
    Cubic cubic = path_segment(path, segment);
    PowerCubic powers = cubic_powers(&cubic);
    return power_at(&powers, (double)(step - segment * STEPS) / STEPS);
}

double path_length(const Path *path) {
    double length = 0;
    for (size_t k = 0; k < path_steps(path); k++)
        length += point_distance(path_step(path, k), path_step(path, k + 1));
    return length;
}

Point path_walk(const Path *path, double distance) {
    for (size_t k = 0; k < path_steps(path); k++) {
        Point from = path_step(path, k), to = path_step(path, k + 1);
        double chord = point_distance(from, to);
        if (distance < chord && chord > 0)
            return point_mix(from, to, greater(distance, 0) / chord);
        distance -= chord;
    }
    return ARRAY_LAST(path->points);
}

/* It points along the chord that it covers, so it sits on a bending line. Over the last turns of a
 * spiral, that chord starts where the line comes in. */
static void add_head(Pool *pool, const Path *path, double at, bool back, double width,
                     Shape *heads) {
    double covered = 0.73 * arrowhead_length(width) - arrowhead_overshoot(width);
    Point end = path_walk(path, at), before = end;
    double arc = back ? covered : -covered;
    for (int i = 0; i < MOST_LOOKS && point_distance(before, end) < 0.8 * covered; i++) {
        before = path_walk(path, at + arc);
        arc *= 1.1;
    }
    if (point_distance(before, end) > 0)
        ARRAY_PUSH(pool, heads->paths,
                   arrowhead(pool, end, point_unit(point_sub(end, before)), width));
}

void arrows_add(Canvas *canvas, Paths paths, int arrows, Paint paint, size_t owner) {
    Pool *pool = canvas->pool;
    /* The line would show through a head that is not opaque. */
    Shape heads = {.role = ROLE_MARKER,
                   .about = "arrowheads",
                   .heads = true,
                   .paint =
                       paint_fill(color_mix(paint.color, WHITE, paint.opacity), paint.opacity > 0),
                   .owner = owner};
    double width = paint.width, size = arrowhead_length(width);
    if (paths.count && arrows & ARROW_END)
        add_head(pool, &ARRAY_LAST(paths), path_length(&ARRAY_LAST(paths)), false, width, &heads);
    if (paths.count && arrows & ARROW_START)
        add_head(pool, paths.items, 0, true, width, &heads);
    for (size_t i = 0; i < paths.count && arrows & ARROW_MIDDLE; i++) {
        double length = path_length(paths.items + i), ahead = size / 2 - arrowhead_overshoot(width);
        bool back = arrows & ARROW_BACK;
        if (length > 2 * size)
            add_head(pool, paths.items + i, length / 2 + (back ? -ahead : ahead), back, width,
                     &heads);
    }
    canvas_add(canvas, heads);
}
