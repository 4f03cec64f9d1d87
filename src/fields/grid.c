/* Fields on a grid: short slopes, and arrows. Each has its middle on the point that it is for. */
#include "fields/field.h"
#include "fields/kinds.h"

/* Spacings in em; and lengths, as shares of a cell. */
static const double SLOPE_SPACING = 1.2, VECTOR_SPACING = 1.45;
static const double SLOPE_LENGTH = 0.62, NORMAL_LENGTH = 0.7, LONGEST = 0.9;

/* Arrows are in proportion up to the longest. But where that is beside a pole, and more than
 * OUTLYING times the length that the share MOST stays under, they are so only for the share BULK.
 */
static const double OUTLYING = 3, MOST = 0.9, BULK = 0.75;

/* Uphill from the longest arrow, in so many ever shorter steps, a pole makes it so many times
 * longer. */
enum { CLIMBS = 120 };
static const double POLE_GAIN = 100;

/* A head takes at most this share of its arrow, and a shorter arrow than this many line widths is
 * only a dot. */
static const double HEAD_SHARE = 0.55, SHORTEST = 2.5;

static double cell_size(const Field *field) {
    Point size = field->canvas->view.size;
    return lesser(size.x / (double)field->cells[0], size.y / (double)field->cells[1]);
}

/* Whether both ends lie in the plot area, and where the field is defined. */
static bool has_room(const Field *field, Point centre, Point half) {
    for (int side = -1; side <= 1; side += 2) {
        Point end = point_step(centre, half, side), vector = field_at(field, end);
        if (canvas_outside(field->canvas, end) > 0 || isnan(vector.x) || isnan(vector.y))
            return false;
    }
    return true;
}

static bool draw_slopes(Canvas *canvas, const Item *item) {
    Field field;
    if (!field_begin(canvas, item, SLOPE_SPACING, &field))
        return false;
    for (size_t i = 0; i < field.cells[0] * field.cells[1]; i++) {
        Point centre = field_cell_centre(&field, i);
        Point half =
            point_scale(field_heading(&field, centre), SLOPE_LENGTH * cell_size(&field) / 2);
        if (point_is_finite(half) && has_room(&field, centre, half))
            shape_add_line(canvas->pool, &field.lines, point_sub(centre, half),
                           point_add(centre, half));
    }
    return field_end(&field);
}

static bool is_beside_pole(const Field *field, Point at, double size) {
    double step = cell_size(field) / 2, best = size;
    for (int i = 0; i < CLIMBS && best <= POLE_GAIN * size; i++) {
        Point from = at;
        double before = best;
        for (int dx = -1; dx <= 1; dx++)
            for (int dy = -1; dy <= 1; dy++) {
                Point next = point_step(from, (Point){dx, dy}, step);
                if (canvas_outside(field->canvas, next) > 0)
                    continue;
                Point vector = field_at(field, next);
                double own = hypot(vector.x, vector.y);
                at = own > best ? next : at;
                best = own > best ? own : best;
            }
        step /= best > before ? 1 : 2;
    }
    return best > POLE_GAIN * size;
}

/* The size of the vector that gets the longest arrow. */
static double full_size(const Field *field) {
    Pool *pool = field->canvas->pool;
    Numbers sizes = {0};
    Point peak = {0, 0};
    double full = 0;
    for (size_t i = 0; i < field->cells[0] * field->cells[1]; i++) {
        Point centre = field_cell_centre(field, i), vector = field_at(field, centre);
        if (!point_is_finite(vector) || point_is_zero(vector) ||
            canvas_outside(field->canvas, centre) != 0)
            continue;
        ARRAY_PUSH(pool, sizes, hypot(vector.x, vector.y));
        peak = ARRAY_LAST(sizes) > full ? centre : peak;
        full = greater(ARRAY_LAST(sizes), full);
    }
    if (!sizes.count)
        return 1;
    numbers_sort(sizes);
    double last = (double)sizes.count - 1;
    if (full > OUTLYING * sizes.items[(size_t)(MOST * last)] && is_beside_pole(field, peak, full))
        full = sizes.items[(size_t)(BULK * last)];
    ARRAY_RELEASE(pool, sizes);
    return full;
}

static void add_arrow(Field *field, Point centre, Point heading, double length) {
    Point half = point_scale(heading, length / 2), tip = point_add(centre, half);
    double head = lesser(field_head_length(field), HEAD_SHARE * length);
    if (!point_is_finite(half) || !has_room(field, centre, half))
        return;
    bool headed = length >= SHORTEST * field->lines.paint.width;
    shape_add_line(field->canvas->pool, &field->lines, point_sub(centre, half),
                   point_step(tip, heading, headed ? -0.6 * head : 0));
    if (headed)
        field_add_head(field, tip, heading, head);
}

static bool draw_vectors(Canvas *canvas, const Item *item) {
    Field field;
    if (!field_begin(canvas, item, VECTOR_SPACING, &field))
        return false;
    double full = full_size(&field);
    for (size_t i = 0; i < field.cells[0] * field.cells[1]; i++) {
        Point centre = field_cell_centre(&field, i), vector = field_at(&field, centre);
        double share = item->field->normalize
                           ? NORMAL_LENGTH
                           : LONGEST * lesser(hypot(vector.x, vector.y) / full, 1);
        add_arrow(&field, centre, field_heading(&field, centre), share * cell_size(&field));
    }
    return field_end(&field);
}

const ItemMethods SLOPE_FIELD = {"slope", NULL, draw_slopes};
const ItemMethods VECTOR_FIELD = {"vector", NULL, draw_vectors};
