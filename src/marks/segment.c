/* Lines through given points, straight on the page unless they are bent. */
#include "draw/arrows.h"
#include "draw/cut.h"
#include "marks/kinds.h"
#include "marks/marking.h"

/* A line that slopes less than this is level, for its label's purpose. */
static const double LEVEL = 0.05;

/* A label centred over a sloping line may touch it; one that meets it with a corner cannot. */
static unsigned sides_beside(Point heading) {
    Point normal = point_perp(heading), corner = {copysign(1, normal.x), copysign(1, normal.y)};
    Point square = fabs(normal.x) > fabs(normal.y) ? (Point){1, 0} : (Point){0, 1};
    unsigned sides = 1U << side_toward(square) | 1U << side_toward(point_scale(square, -1));
    if (lesser(fabs(normal.x), fabs(normal.y)) > LEVEL)
        sides |= 1U << side_toward(corner) | 1U << side_toward(point_scale(corner, -1));
    return sides;
}

/* At the middle of the longest part that shows. */
static void add_label(Marking *marking, Paths shown) {
    const Path *longest = shown.items;
    for (size_t i = 1; i < shown.count; i++)
        longest = path_length(shown.items + i) > path_length(longest) ? shown.items + i : longest;
    double half = path_length(longest) / 2;
    Point middle = path_walk(longest, half);
    marking->caption.lined = true;
    marking->caption.sides = sides_beside(
        point_unit(point_sub(path_walk(longest, 1.01 * half), path_walk(longest, 0.99 * half))));
    marking_add_caption(marking, marking_value_at(marking->canvas, middle), middle, middle,
                        marking->spec->arrows & ARROW_MIDDLE
                            ? 0.3 * arrowhead_length(marking->paint.width)
                            : marking->paint.width / 2);
}

static Path line_through(const Marking *marking, const Point *points, size_t count) {
    Pool *pool = marking->canvas->pool;
    if (marking->caption.bend == 0)
        return path_polygon(pool, points, count, false);
    Path path = {0};
    for (size_t i = 1; i < count; i++) {
        Path leg = bent_path(pool, points[i - 1], points[i], marking->caption.bend);
        path_add(pool, &path, path_segment(&leg, 0));
    }
    return path;
}

static bool draw_segment(Canvas *canvas, const Item *item) {
    Marking marking;
    Points values = {0}, pages = {0};
    if (!marking_begin(canvas, item, MARK_LINE, &marking) ||
        !locate_corners(canvas, item, item->mark->points, &values, &pages))
        return false;
    /* Halfway along a chain there may be a corner, so each leg has a head of its own. */
    size_t legs = item->mark->arrows == ARROW_MIDDLE ? 1 : pages.count - 1;
    Paths shown = {0};
    for (size_t i = 0; i + 1 < pages.count; i += legs) {
        /* A path each: the stroke's is shortened under an arrowhead, and the label's must not be.
         */
        cut_stroke(canvas, line_through(&marking, pages.items + i, legs + 1), &shown);
        marking_add_stroke(&marking, line_through(&marking, pages.items + i, legs + 1));
    }
    Paint dot = marking.paint;
    dot.width = greater(dot.width, MARK_DOT.width);
    marking_add_markers(&marking, values, MARKER_NONE, dot);
    if (shown.count) {
        marking.report.points = values;
        add_label(&marking, shown);
    }
    marking_end(&marking, false);
    return true;
}

const ItemMethods SEGMENT_MARK = {"segment", marking_reach, draw_segment};
