#include "layout/tips.h"

/* So many pairs of a head and a marker take a few milliseconds; beyond it no tip is seen anyway. */
static const double MOST_PAIRS = 2e6;

typedef struct {
    Point centre;
    double radius;
} TipDisc;

typedef ARRAY(TipDisc) Discs;

static bool is_heads(const Shape *shape) {
    return shape->heads && shape->role == ROLE_MARKER;
}

/* A head's corners are its tip, a wing, its notch and the other wing. */
static Path backed_off(Pool *pool, Path head, Discs discs) {
    if (path_segments(&head) != 4)
        return head;
    Point tip = head.points.items[0], notch = head.points.items[6];
    Point heading = point_unit(point_sub(tip, notch));
    double back = 0;
    for (size_t i = 0; i < discs.count; i++) {
        TipDisc disc = discs.items[i];
        Point offset = point_sub(tip, disc.centre);
        double aside = fabs(point_cross(heading, offset)), past = point_dot(heading, offset);
        if (aside < disc.radius && past < point_distance(tip, notch) / 2 + disc.radius / 2)
            back = greater(back, past + sqrt(disc.radius * disc.radius - aside * aside));
    }
    return *paths_moved(pool, (Paths){&head, 1, 1}, point_scale(heading, -back)).items;
}

void tips_uncover(Sheet *sheet) {
    Shapes shapes = sheet->scene->shapes;
    double heads = 0, markers = 0;
    for (size_t i = 0; i < shapes.count; i++) {
        heads += is_heads(shapes.items + i) ? (double)shapes.items[i].paths.count : 0;
        markers += (double)shapes.items[i].at.count;
    }
    if (heads * markers == 0 || heads * markers > MOST_PAIRS)
        return;
    Discs discs = {0};
    for (size_t i = 0; i < shapes.count; i++)
        for (size_t k = 0; k < shapes.items[i].at.count && shapes.items[i].role == ROLE_MARKER; k++)
            ARRAY_PUSH(sheet->pool, discs,
                       (TipDisc){shapes.items[i].at.items[k], stamp_radius(shapes.items + i)});
    for (size_t i = 0; i < shapes.count; i++) {
        Shape *shape = shapes.items + i;
        Paths moved = {0};
        for (size_t k = 0; k < shape->paths.count && is_heads(shape); k++)
            ARRAY_PUSH(sheet->pool, moved, backed_off(sheet->pool, shape->paths.items[k], discs));
        shape->paths = moved.count ? moved : shape->paths;
    }
    ARRAY_RELEASE(sheet->pool, discs);
}
