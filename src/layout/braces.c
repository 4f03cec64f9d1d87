#include "layout/braces.h"

#include "layout/dodge.h"

/* The cosine of the most by which a brace may slant and still run along an axis. */
static const double ALONG = 0.99;

/* How far the brace must move to clear a row of labels that lies toward `outward`. */
static double way_past(const Overhang *brace, Box row, Point outward, double air) {
    Points points = brace->outline->points;
    Box box = BOX_NONE;
    for (size_t i = 0; i < points.count; i++)
        box = box_including(box, points.items[i]);
    if (point_dot(brace->out, outward) < ALONG || !box_overlaps(box_grown(box, air), row))
        return 0;
    return air + greater(point_dot(point_sub(row.high, box.low), outward),
                         point_dot(point_sub(row.low, box.high), outward));
}

static void move(Placer *placer, const Overhang *brace, Point by) {
    Shapes shapes = placer->sheet->scene->shapes;
    for (Shape *shape = shapes.items; shape < ARRAY_END(shapes); shape++)
        if (shape->paths.items == brace->outline)
            shape->paths = paths_moved(placer->sheet->pool, shape->paths, by);
    if (brace->caption) {
        Caption *caption = placer->captions.items + brace->caption - 1;
        caption->from = caption->to = point_add(caption->from, by);
    }
}

void braces_clear_ticks(Placer *placer) {
    static const Point outward[] = {[AXIS_X] = {0, -1}, [AXIS_Y] = {-1, 0}, [AXIS_Y2] = {1, 0}};
    const Sheet *sheet = placer->sheet;
    if (sheet->spec->axes > AXES_BOX || !sheet->sketch->braces.count)
        return;
    for (int axis = 0; axis <= AXIS_Y2; axis++) {
        Box row = dodge_row_bounds(placer, axis);
        for (size_t i = 0; i < sheet->sketch->braces.count; i++) {
            const Overhang *brace = sheet->sketch->braces.items + i;
            double way = way_past(brace, row, outward[axis], THIN_SPACE * sheet->scene->font_size);
            if (way > 0)
                move(placer, brace, point_scale(outward[axis], way));
        }
    }
}
