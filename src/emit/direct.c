#include "emit/direct.h"

#include "scene/symbols.h"

/* In bp, beyond a box that is rounded outward to whole ones. */
static const double MARGIN = 2;

/* In bp, as in default.mp: a side that is a whole number long must not gain one by rounding. */
static const double SLACK = 0.01;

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
    if (shape->image && picture->strokes.count)
        ARRAY_LAST(picture->strokes).image = shape->image;
}

/* From a setting to the page. */
static Matrix label_matrix(const PageItem *item, const Setting *setting, double em) {
    Point way = point_scale(item->heading, em / SETTING_EM);
    return matrix_compose((Matrix){way.x, way.y, way.y, -way.x, item->origin.x, item->origin.y},
                          matrix_shift((Point){-setting->box.low.x, 0}));
}

static void add_text(Pool *pool, Picture *picture, const Setting *setting, Color color, Matrix m) {
    for (size_t i = 0; i < setting->picture.strokes.count; i++) {
        Stroke stroke = setting->picture.strokes.items[i];
        Color own = stroke.pen.color;
        stroke.pen.color = own.red + own.green + own.blue == 0 ? color : own;
        picture_take(pool, picture, &setting->picture, stroke, m);
    }
}

static Box box_with_ink(Box box, const Picture *text, Matrix m) {
    for (size_t i = 0; i < text->strokes.count; i++) {
        const Stroke *stroke = text->strokes.items + i;
        bool glyph = !stroke->paths.count;
        Paths paths = glyph ? text->glyphs.items[stroke->glyph].paths : stroke->paths;
        Matrix to_page = glyph ? matrix_compose(m, stroke->matrix) : m;
        for (size_t k = 0; k < paths.count; k++) {
            Points points = paths.items[k].points;
            double half = stroke->pen.width / 2; /* a rule is a level or an upright line */
            Point across =
                points.items->y == ARRAY_LAST(points).y ? (Point){0, half} : (Point){half, 0};
            for (size_t n = 0; n < points.count; n += 3) {
                box = box_including(box, matrix_apply(to_page, point_add(points.items[n], across)));
                box = box_including(box, matrix_apply(to_page, point_sub(points.items[n], across)));
            }
        }
    }
    return box;
}

/* A label's ink may leave its box, as with \llap. The margin takes the usual overhang. */
static Box bounds_of(const Page *page, double em, Lettering *lettering) {
    Box ink = page->box;
    for (size_t i = 0; i < page->items.count; i++) {
        const PageItem *item = page->items.items + i;
        const Setting *setting = item->shape ? NULL : lettering_find(lettering, item->label);
        ink = setting ? box_with_ink(ink, &setting->picture, label_matrix(item, setting, em)) : ink;
    }
    Box all = box_grown(box_hull(box_grown(page->box, MARGIN), ink), -SLACK);
    return (Box){{floor(all.low.x), floor(all.low.y)}, {ceil(all.high.x), ceil(all.high.y)}};
}

Picture direct_picture(Pool *pool, const Page *page, double em, Lettering *lettering) {
    Box bounds = bounds_of(page, em, lettering);
    Picture picture = {.size = point_sub(bounds.high, bounds.low)};
    Matrix flip = {1, 0, 0, -1, -bounds.low.x, bounds.high.y};
    for (size_t i = 0; i < page->items.count; i++) {
        const PageItem *item = page->items.items + i;
        if (item->shape) {
            add_shape(pool, &picture, item->shape,
                      matrix_compose(flip, matrix_shift(item->origin)));
            continue;
        }
        const Setting *setting = lettering_find(lettering, item->label);
        add_text(pool, &picture, setting, item->color,
                 matrix_compose(flip, label_matrix(item, setting, em)));
    }
    return picture;
}
