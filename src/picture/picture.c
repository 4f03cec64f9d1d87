#include "picture/picture.h"

#include <string.h>

#include "spec/color.h"

Matrix matrix_compose(Matrix m, Matrix n) {
    return (Matrix){m.a * n.a + m.c * n.b,       m.b * n.a + m.d * n.b,
                    m.a * n.c + m.c * n.d,       m.b * n.c + m.d * n.d,
                    m.a * n.e + m.c * n.f + m.e, m.b * n.e + m.d * n.f + m.f};
}

Point matrix_apply(Matrix m, Point p) {
    return (Point){m.a * p.x + m.c * p.y + m.e, m.b * p.x + m.d * p.y + m.f};
}

Paths matrix_paths(Pool *pool, Matrix m, Paths paths) {
    Paths moved = {0};
    for (size_t i = 0; i < paths.count; i++) {
        Points points = paths.items[i].points;
        Path path = {.closed = paths.items[i].closed};
        ARRAY_RESERVE(pool, path.points, points.count);
        for (; path.points.count < points.count; path.points.count++)
            path.points.items[path.points.count] = matrix_apply(m, points.items[path.points.count]);
        ARRAY_PUSH(pool, moved, path);
    }
    return moved;
}

bool pen_equal(const Pen *a, const Pen *b) {
    bool equal = a->stroked == b->stroked && a->color.red == b->color.red &&
                 a->color.green == b->color.green && a->color.blue == b->color.blue &&
                 a->color.paper == b->color.paper && a->color.fixed == b->color.fixed &&
                 a->opacity == b->opacity && fabs(a->width - b->width) < 1e-4 && a->cap == b->cap &&
                 a->join == b->join && a->mitre == b->mitre && a->dash_count == b->dash_count;
    for (int i = 0; equal && i < a->dash_count; i++)
        equal = a->dashes[i] == b->dashes[i];
    return equal;
}

static size_t glyph_index(Pool *pool, Picture *picture, Glyph glyph) {
    for (size_t i = 0; i < picture->glyphs.count; i++)
        if (strcmp(picture->glyphs.items[i].name, glyph.name) == 0)
            return i;
    ARRAY_PUSH(pool, picture->glyphs, glyph);
    return picture->glyphs.count - 1;
}

void picture_take(Pool *pool, Picture *picture, const Picture *from, Stroke stroke, Matrix m) {
    double scale = point_length((Point){m.a, m.b});
    if (stroke.paths.count) {
        stroke.paths = matrix_paths(pool, m, stroke.paths);
        stroke.pen.width *= scale;
        for (int i = 0; i < stroke.pen.dash_count; i++)
            stroke.pen.dashes[i] *= scale;
    } else {
        stroke.glyph = glyph_index(pool, picture, from->glyphs.items[stroke.glyph]);
        stroke.matrix = matrix_compose(m, stroke.matrix);
    }
    ARRAY_PUSH(pool, picture->strokes, stroke);
}

void picture_darken(Pool *pool, Picture *picture) {
    Point size = picture->size, corners[] = {{0, 0}, {size.x, 0}, size, {0, size.y}};
    Stroke ground = {.pen = {.color = {1, 1, 1, .paper = 1}, .opacity = 1}};
    ARRAY_PUSH(pool, ground.paths, path_polygon(pool, corners, 4, true));
    ARRAY_PUSH(pool, picture->strokes, ground);
    Stroke *strokes = picture->strokes.items;
    memmove(strokes + 1, strokes, (picture->strokes.count - 1) * sizeof *strokes);
    strokes[0] = ground;
    for (size_t i = 0; i < picture->strokes.count; i++)
        strokes[i].pen.color = color_on_dark(strokes[i].pen.color);
}
