#include "layout/sheet.h"

#include <string.h>

/* In em. The gaps around labels are chosen for a line of text, which is taller than its digits. */
static const double LINE_HEIGHT = 0.95;

Point sheet_label_size(const Sheet *sheet, Label label) {
    LabelSize size = measure_label(sheet->ruler, label);
    double tall = size.height + size.depth;
    return point_scale((Point){size.width, tall > 0 ? greater(tall, LINE_HEIGHT) : 0},
                       sheet->scene->font_size);
}

Quad note_quad(const Note *note, LabelSize size, double em) {
    double margin = backing_margin(note->backing);
    Box box = box_grown((Box){{0, -size.depth}, {size.width, size.height}}, margin);
    Point align = text_align(note->align), anchor = {share_of(align.x, box.low.x, box.high.x, 1),
                                                     share_of(align.y, box.low.y, box.high.y, 1)};
    return (Quad){note->at,
                  point_at_degrees(note->angle),
                  {point_scale(point_sub(box.low, anchor), em),
                   point_scale(point_sub(box.high, anchor), em)}};
}

Quad sheet_note_quad(const Sheet *sheet, const Note *note) {
    return note_quad(note, measure_label(sheet->ruler, note->label), sheet->scene->font_size);
}

void path_add_stops(Pool *pool, const Path *path, double step, Points *stops) {
    enum { MOST_STEPS = 2000 };
    for (size_t k = 0; k < path_segments(path); k++) {
        Cubic cubic = path_segment(path, k);
        PowerCubic powers = cubic_powers(&cubic);
        int steps = 1 + (int)lesser(point_distance(cubic.p[0], cubic.p[3]) / step, MOST_STEPS);
        for (int i = 1; i <= steps; i++)
            ARRAY_PUSH(pool, *stops, power_at(&powers, (double)i / steps));
    }
}

double stamp_radius(const Shape *shape) {
    double radius = 0;
    for (size_t i = 0; i < shape->paths.count; i++)
        for (size_t k = 0; k < shape->paths.items[i].points.count; k += 3)
            radius = greater(radius, point_length(shape->paths.items[i].points.items[k]));
    return radius + shape->paint.width / 2;
}

double chords_length(Paths paths) {
    double length = 0;
    for (size_t i = 0; i < paths.count; i++)
        for (size_t k = 3; k < paths.items[i].points.count; k += 3)
            length +=
                point_distance(paths.items[i].points.items[k - 3], paths.items[i].points.items[k]);
    return length;
}

Point side_direction(Side side) {
    static const Point directions[] = {{0, 0},  {1, 0},   {1, 1},  {0, 1}, {-1, 1},
                                       {-1, 0}, {-1, -1}, {0, -1}, {1, -1}};
    return directions[side];
}

Note note_beside(Label label, Point at, Side side, double gap) {
    Point way = side_direction(side);
    return (Note){.label = label,
                  .at = point_step(at, point_unit(way), gap),
                  .align = {(1 - way.x) / 2, (1 - way.y) / 2}};
}

Note note_of_caption(const Caption *caption, Point at, Side side) {
    Note note = {.label = caption->label,
                 .colored = caption->colored,
                 .color = caption->color,
                 .angle = caption->angle,
                 .backing = caption->backing};
    Point heading = point_at_degrees(note.angle), way = point_unit(side_direction(side)), own = way;
    if (caption->sloped)
        way = point_turned(own, heading);
    else
        own = point_unturned(way, heading);
    /* The nearest of the eight sides; a slanted label points at its place with one end. */
    const double least = 0.38;
    bool endwise = !caption->sloped && heading.x * heading.y != 0 && fabs(own.x) > least;
    note.at = point_step(at, way, caption->gap);
    note.align = (Point){(1 - (own.x > least) + (own.x < -least)) / 2.0,
                         endwise ? 0.5 : (1 - (own.y > least) + (own.y < -least)) / 2.0};
    if (strchr(note.label.text, '\n') || strstr(note.label.text, "\\\\"))
        note.label.flush = note.align.x == 0   ? FLUSH_LEFT
                           : note.align.x == 1 ? FLUSH_RIGHT
                                               : FLUSH_CENTER;
    return note;
}
