#include "scene/shape.h"

Path path_of_box(Pool *pool, Box box) {
    Point corners[] = {box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}};
    return path_polygon(pool, corners, 4, true);
}

Paths paths_moved(Pool *pool, Paths paths, Point by) {
    Paths moved = {0};
    for (const Path *path = paths.items; path < ARRAY_END(paths); path++) {
        ARRAY_PUSH(pool, moved, (Path){.closed = path->closed});
        for (size_t i = 0; i < path->points.count; i++)
            ARRAY_PUSH(pool, ARRAY_LAST(moved).points, point_add(path->points.items[i], by));
    }
    return moved;
}

static Box path_widen(const Path *path, Box box) {
    for (size_t k = 0; k < path->points.count; k += 3)
        box = box_including(box, path->points.items[k]);
    for (size_t k = 0; k < path_segments(path); k++) {
        Cubic cubic = path_segment(path, k);
        if (box_outside(box, cubic.p[1]) == 0 && box_outside(box, cubic.p[2]) == 0)
            continue;
        PowerCubic powers = cubic_powers(&cubic);
        double turns[CUBIC_MOST_TURNS];
        for (int i = cubic_turns(&cubic, turns); i-- > 0;)
            box = box_including(box, power_at(&powers, turns[i]));
    }
    return box;
}

Box shape_widen(const Shape *shape, Box box) {
    Box ink = BOX_NONE;
    for (size_t i = 0; i < shape->paths.count; i++)
        ink = path_widen(shape->paths.items + i, ink);
    if (box_is_empty(ink))
        return box;
    ink = box_grown(ink, shape->paint.width / 2);
    for (size_t i = 0; i < (shape->stamped ? shape->at.count : 1); i++) {
        Point at = shape->stamped ? shape->at.items[i] : (Point){0, 0};
        box = box_including(box_including(box, point_add(at, ink.low)), point_add(at, ink.high));
    }
    return box;
}
