#include "layout/ink.h"

#include <string.h>

/* In em: a cell, which is about a hairline; and how far the map reaches beyond the plot area, which
 * is past the tick labels. */
static const double CELL = 0.05, MARGIN = 6;

/* In em: a dashed guide shorter than this has no room for a gap; and lines nearer to each other
 * than this read as one. */
static const double SHORT_GUIDE = 3.5, TOGETHER = 0.2;

enum { MOST_CELLS = 4000, MOST_CHORDS = 64, WORD = 64 };

/* Cells of one row or column, both ends included. */
typedef struct {
    int first, last;
} Cells;

static Cells cells_of(const Ink *ink, int axis, Interval span) {
    double low = point_get(ink->low, axis), count = axis ? ink->rows : ink->columns;
    if (!(span.low <= span.high))
        return (Cells){0, -1};
    return (Cells){(int)clamp((span.low - low) / ink->cell, 0, count),
                   (int)clamp((span.high - low) / ink->cell + 1, 0, count) - 1};
}

/* The x between two opposite sides of a slanted quad: `span` at y = 0, moving by `slope`. */
typedef struct {
    Interval span;
    double slope;
} Slab;

static Slab slab_of(Quad quad, int axis) {
    Point way = axis ? point_perp(quad.heading) : quad.heading;
    double start = point_dot(quad.origin, way);
    return (Slab){interval_between((start + point_get(quad.box.low, axis)) / way.x,
                                   (start + point_get(quad.box.high, axis)) / way.x),
                  -way.y / way.x};
}

static Cells slanted_row(const Ink *ink, const Slab slabs[2], Interval span, int row) {
    double y = ink->low.y + (row + 0.5) * ink->cell;
    for (const Slab *slab = slabs; slab < slabs + 2; slab++) {
        double shift = slab->slope * y, spread = fabs(slab->slope) * ink->cell / 2;
        span = (Interval){greater(span.low, slab->span.low + shift - spread),
                          lesser(span.high, slab->span.high + shift + spread)};
    }
    return cells_of(ink, 0, span);
}

/* FIND stops at the first cell that is set; FIND_OTHERS also passes over INK_OWN. */
typedef enum { SET, CLEAR, COUNT, FIND, FIND_OTHERS } Sweep;

/* Does the task on the cells that the quad touches, and returns how many it has counted. */
static inline long sweep(const Ink *ink, InkKind kind, Quad quad, Sweep task) {
    Box bounds = quad_bounds(quad);
    Interval across = {bounds.low.x, bounds.high.x};
    Cells rows = cells_of(ink, 1, (Interval){bounds.low.y, bounds.high.y}),
          cells = cells_of(ink, 0, across);
    bool slanted = fabs(quad.heading.x * quad.heading.y) > 1e-9;
    Slab slabs[2] = {0};
    for (int axis = 0; axis < 2 && slanted; axis++)
        slabs[axis] = slab_of(quad, axis);
    long count = 0;
    for (int row = rows.first; row <= rows.last && !(count && task >= FIND); row++) {
        cells = slanted ? slanted_row(ink, slabs, across, row) : cells;
        uint64_t *words = ink->bits[kind] + (size_t)row * (size_t)ink->words;
        for (int i = cells.first / WORD; i * WORD <= cells.last; i++) {
            if (!words[i] && task != SET)
                continue;
            uint64_t mask = UINT64_MAX;
            mask &= i == cells.first / WORD ? UINT64_MAX << cells.first % WORD : mask;
            mask &= i == cells.last / WORD ? UINT64_MAX >> (WORD - 1 - cells.last % WORD) : mask;
            mask &= task == FIND_OTHERS ? ~ink->bits[INK_OWN][row * ink->words + i] : mask;
            if (task <= CLEAR)
                words[i] = task == SET ? words[i] | mask : words[i] & ~mask;
            else
                count += __builtin_popcountll(words[i] & mask);
        }
    }
    return count;
}

/* Flips a scratch cell wherever the edge crosses the middle of a row. */
static void cross_rows(Ink *ink, Point from, Point to, Cells *touched) {
    Cells rows = cells_of(ink, 1, interval_between(from.y, to.y));
    for (int row = rows.first; row <= rows.last; row++) {
        double y = ink->low.y + (row + 0.5) * ink->cell;
        if ((from.y <= y) == (to.y <= y))
            continue;
        double x = from.x + (y - from.y) / (to.y - from.y) * (to.x - from.x);
        int column = (int)clamp((x - ink->low.x) / ink->cell, 0, ink->columns - 1);
        ink->bits[INK_SCRATCH][row * ink->words + column / WORD] ^= (uint64_t)1 << column % WORD;
        *touched = (Cells){(int)lesser(touched->first, row), (int)greater(touched->last, row)};
    }
}

/* Sets the cells that lie after an odd number of flips, and clears the scratch. */
static void fill_rows(Ink *ink, InkKind kind, Cells rows) {
    for (int row = rows.first; row <= rows.last; row++) {
        uint64_t inside = 0;
        for (int i = row * ink->words; i < (row + 1) * ink->words; i++) {
            uint64_t word = ink->bits[INK_SCRATCH][i];
            for (int shift = 1; shift < WORD; shift *= 2)
                word ^= word << shift;
            word ^= inside;
            inside = word >> (WORD - 1) ? UINT64_MAX : 0;
            ink->bits[kind][i] |= word;
            ink->bits[INK_SCRATCH][i] = 0;
        }
    }
}

static void stroke(Ink *ink, InkKind kind, Point from, Point to, double width) {
    double length = point_distance(from, to);
    Quad line = {
        from, length > 0 ? point_unit(point_sub(to, from)) : (Point){1, 0}, {{0, 0}, {length, 0}}};
    sweep(ink, kind, quad_grown(line, width / 2, width / 2), SET);
}

static void cover_paths(Ink *ink, InkKind kind, const Shape *shape) {
    Cells touched = {ink->rows, -1};
    for (size_t p = 0; p < shape->paths.count; p++) {
        const Path *path = shape->paths.items + p;
        Point from = path->points.items[0];
        for (size_t i = 0; i < path_segments(path); i++) {
            Cubic cubic = path_segment(path, i);
            PowerCubic powers = cubic_powers(&cubic);
            int chords = 1 + (int)lesser(sqrt(4 * cubic_flatness(&cubic) / ink->cell), MOST_CHORDS);
            for (int k = 1; k <= chords; k++) {
                Point to = power_at(&powers, (double)k / chords);
                if (kind != INK_FILL)
                    stroke(ink, kind, from, to, shape->paint.width);
                if (shape->paint.filled)
                    cross_rows(ink, from, to, &touched);
                from = to;
            }
        }
        if (shape->paint.filled)
            cross_rows(ink, from, path->points.items[0], &touched);
    }
    fill_rows(ink, kind, touched);
}

static void cover_shape(Ink *ink, InkKind kind, const Shape *shape) {
    ink->used[kind] = true;
    if (!shape->stamped) {
        cover_paths(ink, kind, shape);
        return;
    }
    double radius = 0.9 * stamp_radius(shape); /* a square's corners would overstate a disc */
    for (size_t i = 0; i < shape->at.count; i++)
        stroke(ink, kind, shape->at.items[i], shape->at.items[i], 2 * radius);
}

InkKind ink_kind(const Sheet *sheet, const Shape *shape) {
    if (shape->role == ROLE_FILL)
        return shape->paint.filled && !shape->stamped ? INK_FILL : INK_FAINT;
    if (shape->role == ROLE_GRID)
        return INK_FAINT;
    if (shape->role == ROLE_GUIDE && shape->paint.dash != DASH_SOLID)
        return chords_length(shape->paths) < SHORT_GUIDE * sheet->scene->font_size ? INK_SOLID
                                                                                   : INK_DASHED;
    return shape->role == ROLE_AXIS || shape->role == ROLE_BAR || shape->role == ROLE_MARKER
               ? INK_SOLID
               : INK_LINE;
}

void ink_add_shape(Ink *ink, const Shape *shape) {
    if (!shape->slight)
        cover_shape(ink, ink_kind(ink->sheet, shape), shape);
}

void ink_add_text(Ink *ink, Quad quad) {
    sweep(ink, INK_TEXT, quad, SET);
    ink->used[INK_TEXT] = true;
}

void ink_remove_text(Ink *ink, Quad quad) {
    sweep(ink, INK_TEXT, quad, CLEAR);
}

static size_t layer_words(const Ink *ink) {
    return (size_t)ink->rows * (size_t)ink->words;
}

static void cover_own(Ink *ink, const Shape *shapes, size_t count) {
    memset(ink->bits[INK_OWN], 0, layer_words(ink) * sizeof(uint64_t));
    ink->used[INK_OWN] = false;
    for (size_t i = 0; i < count; i++)
        if (ink_kind(ink->sheet, shapes + i) >= INK_LINE)
            cover_shape(ink, INK_OWN, shapes + i);
}

static void find_shared(Ink *ink) {
    Shapes shapes = ink->sheet->scene->shapes;
    size_t words = layer_words(ink);
    uint64_t *seen = POOL_NEW(ink->sheet->pool, uint64_t, words);
    for (size_t i = 0; i < shapes.count; i++) {
        if (shapes.items[i].slight || ink_kind(ink->sheet, shapes.items + i) != INK_LINE)
            continue;
        cover_own(ink, shapes.items + i, 1);
        for (size_t k = 0; k < words; k++) {
            ink->bits[INK_SHARED][k] |= seen[k] & ink->bits[INK_OWN][k];
            seen[k] |= ink->bits[INK_OWN][k];
        }
    }
    pool_release(ink->sheet->pool, seen);
    ink->used[INK_SHARED] = true;
}

void ink_set_own(Ink *ink, const Shape *shapes, size_t count) {
    if (count && !ink->used[INK_SHARED])
        find_shared(ink);
    cover_own(ink, shapes, count);
}

bool ink_meets(const Ink *ink, InkKind kind, Quad quad) {
    return ink->used[kind] && sweep(ink, kind, quad, FIND);
}

bool ink_meets_other_line(const Ink *ink, Quad quad) {
    return sweep(ink, INK_LINE, quad, FIND_OTHERS) || ink_meets(ink, INK_SHARED, quad);
}

bool ink_has_rival(const Ink *ink, Quad quad, double gap, Point at) {
    double near = TOGETHER * ink->sheet->scene->font_size;
    return ink_meets_other_line(ink, quad_of(box_grown((Box){at, at}, near))) ||
           ink_meets_other_line(ink, quad_grown(quad, gap, gap));
}

Ink ink_map(const Sheet *sheet) {
    const Scene *scene = sheet->scene;
    double margin = MARGIN * scene->font_size;
    Point size = point_step(scene->view.size, (Point){2, 2}, margin);
    Ink ink = {.sheet = sheet,
               .low = {-margin, -margin},
               .cell = greater(CELL * scene->font_size, greater(size.x, size.y) / MOST_CELLS)};
    ink.columns = (int)(size.x / ink.cell) + 1;
    ink.rows = (int)(size.y / ink.cell) + 1;
    ink.words = ink.columns / WORD + 1;
    ink.bits[0] = POOL_NEW(sheet->pool, uint64_t, INK_KINDS * layer_words(&ink));
    for (int kind = 1; kind < INK_KINDS; kind++)
        ink.bits[kind] = ink.bits[kind - 1] + layer_words(&ink);
    for (size_t i = 0; i < scene->shapes.count; i++)
        ink_add_shape(&ink, scene->shapes.items + i);
    return ink;
}

Box ink_bounds(const Ink *ink) {
    return (Box){ink->low, point_step(ink->low, (Point){ink->columns, ink->rows}, ink->cell)};
}

void ink_release(Ink *ink) {
    if (ink->sheet)
        pool_release(ink->sheet->pool, ink->bits[0]);
    *ink = (Ink){0};
}

double ink_area(const Ink *ink, InkKind kind, Quad quad) {
    return ink->used[kind] ? (double)sweep(ink, kind, quad, COUNT) * ink->cell * ink->cell : 0;
}

double ink_dark(const Ink *ink, Quad quad) {
    static const double TEXT_DARKNESS = 0.4; /* of a label's box */
    return greater(0, ink_area(ink, INK_LINE, quad) + ink_area(ink, INK_SOLID, quad) -
                          ink_area(ink, INK_OWN, quad)) +
           TEXT_DARKNESS * ink_area(ink, INK_TEXT, quad);
}
