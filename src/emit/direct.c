#include "emit/direct.h"

#include "scene/symbols.h"

/* In bp, beyond a box that is rounded outward to whole ones. */
static const double MARGIN = 2;

enum { ROUND = 1 };

static Pen pen_of(Paint paint, bool stroked) {
    if (!stroked)
        return (Pen){.color = paint.color, .opacity = paint.opacity};
    Pen pen = {true, paint.color, paint.opacity, paint.width, ROUND, ROUND, 0, {0}, 0};
    pen.dash_count = paint_dashes(paint, pen.dashes);
    return pen;
}

/* Opaque copies of one path can be painted at once, since they all wind the same way. */
static void add_path(Pool *pool, Picture *picture, Path path, Pen pen, Points stamps, Matrix m) {
    for (size_t i = 0; i < stamps.count; i++) {
        Paths moved = matrix_paths(pool, matrix_compose(m, matrix_shift(stamps.items[i])),
                                   (Paths){&path, 1, 1});
        if (i && pen.opacity == 1)
            ARRAY_PUSH(pool, ARRAY_LAST(picture->strokes).paths, *moved.items);
        else
            ARRAY_PUSH(pool, picture->strokes, (Stroke){.pen = pen, .paths = moved});
    }
}

static void add_shape(Pool *pool, Picture *picture, const Shape *shape, Matrix m) {
    Points stamps = shape->stamped ? shape->at : (Points){&(Point){0, 0}, 1, 1};
    for (size_t i = 0; i < shape->paths.count; i++) {
        Path path = shape->paths.items[i];
        if (shape->paint.filled && path.points.count)
            add_path(pool, picture, path, pen_of(shape->paint, false), stamps, m);
        if (shape->paint.width > 0 && path.points.count)
            add_path(pool, picture, path, pen_of(shape->paint, true), stamps, m);
    }
    if (shape->image)
        ARRAY_LAST(picture->strokes).image = shape->image;
}

static void add_text(Pool *pool, Picture *picture, const Setting *setting, Color color, Matrix m) {
    m = matrix_compose(m, matrix_shift((Point){-setting->box.low.x, 0}));
    for (size_t i = 0; i < setting->picture.strokes.count; i++) {
        Stroke stroke = setting->picture.strokes.items[i];
        Color own = stroke.pen.color;
        stroke.pen.color = own.red + own.green + own.blue == 0 ? color : own;
        picture_take(pool, picture, &setting->picture, stroke, m);
    }
}

Picture direct_picture(Pool *pool, const Page *page, double em, Lettering *lettering) {
    Point low = {floor(page->box.low.x) - MARGIN, floor(page->box.low.y) - MARGIN};
    Point high = {ceil(page->box.high.x) + MARGIN, ceil(page->box.high.y) + MARGIN};
    Picture picture = {.size = point_sub(high, low)};
    for (size_t i = 0; i < page->items.count; i++) {
        const PageItem *item = page->items.items + i;
        Matrix m = {1, 0, 0, -1, item->origin.x - low.x, high.y - item->origin.y};
        if (item->shape) {
            add_shape(pool, &picture, item->shape, m);
            continue;
        }
        const Setting *setting = lettering_find(lettering, item->label);
        Point way = point_scale(item->heading, em / SETTING_EM);
        add_text(pool, &picture, setting, item->color,
                 matrix_compose(m, (Matrix){way.x, way.y, way.y, -way.x, 0, 0}));
    }
    return picture;
}
