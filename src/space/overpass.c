#include "space/overpass.h"

#include <stdlib.h>

#include "base/deadline.h"
#include "scene/symbols.h"
#include "space/polyline.h"

/* In bp: the side of a cell of the page; the least depth between two lines that do not just meet;
 * and the most that a piece reaches either way. */
static const double CELL = 2, APART = 0.5, FARTHEST = 6;

static const double TOLERANCE = 0.05;

/* In a thicker tangle, no eye follows one line. */
enum { MOST_OVERPASSES = 5000 };

/* The chord of a line that ends at that point, in one of the cells that it may pass. */
typedef struct {
    size_t cell, line, point;
} ChordEntry;

typedef ARRAY(ChordEntry) ChordEntries;

typedef struct {
    size_t line, point;
    Vector at;
    double reach;
} Overpass;

static size_t cell_along(double at) {
    return (size_t)clamp(at / CELL + 100, 0, 0xFFFF);
}

static size_t cell_of(Vector at) {
    return cell_along(at.y) << 16 | cell_along(at.x);
}

static int by_cell(const void *first, const void *second) {
    const ChordEntry *a = first, *b = second;
    if (a->cell != b->cell)
        return a->cell < b->cell ? -1 : 1;
    return a->line != b->line ? (a->line > b->line) - (a->line < b->line)
                              : (a->point > b->point) - (a->point < b->point);
}

static int by_nearness(const void *first, const void *second) {
    const Overpass *a = first, *b = second;
    return (a->at.z > b->at.z) - (a->at.z < b->at.z);
}

static void enter_chord(Pool *pool, ChordEntry entry, Vector from, Vector to,
                        ChordEntries *entries) {
    int parts = 1 + (int)(point_distance(vector_xy(from), vector_xy(to)) / CELL);
    for (int i = 0; i < parts; i++) {
        Vector a = vector_mix(from, to, (double)i / parts),
               b = vector_mix(from, to, (i + 1.0) / parts);
        for (size_t row = cell_along(lesser(a.y, b.y)); row <= cell_along(greater(a.y, b.y)); row++)
            for (size_t column = cell_along(lesser(a.x, b.x));
                 column <= cell_along(greater(a.x, b.x)); column++) {
                entry.cell = row << 16 | column;
                ARRAY_PUSH(pool, *entries, entry);
            }
    }
}

static bool look_alike(const Paint *a, const Paint *b) {
    return a->color.red == b->color.red && a->color.green == b->color.green &&
           a->color.blue == b->color.blue;
}

/* Whether the chord that is drawn first crosses in front of the other, in their cell. */
static bool find_overpass(DrawnLines lines, ChordEntry first, ChordEntry second,
                          Overpass *overpass) {
    const DrawnLine *under = lines.items + first.line, *over = lines.items + second.line;
    if (under->role > over->role)
        return find_overpass(lines, second, first, overpass);
    const Vector *a = under->points.items + first.point, *b = over->points.items + second.point;
    Point along = vector_xy(vector_sub(a[0], a[-1])), across = vector_xy(vector_sub(b[0], b[-1])),
          between = vector_xy(vector_sub(b[-1], a[-1]));
    double area = point_cross(along, across), own = point_cross(between, across) / area,
           other = point_cross(between, along) / area;
    if (!(own >= 0 && own < 1 && other >= 0 && other < 1) ||
        look_alike(&under->paint, &over->paint) || under->paint.dash != DASH_SOLID ||
        under->paint.opacity < 1)
        return false;
    double sine = fabs(area) / (point_length(along) * point_length(across));
    *overpass = (Overpass){first.line, first.point, vector_mix(a[-1], a[0], own),
                           lesser((under->paint.width + over->paint.width) / (2 * sine), FARTHEST)};
    return cell_of(overpass->at) == first.cell &&
           overpass->at.z > vector_mix(b[-1], b[0], other).z + APART;
}

/* Adds the points of the line from there on, going by `step`, as far as it reaches. */
static void walk_out(Pool *pool, Vectors line, const Overpass *overpass, int step, Points *points) {
    Point at = vector_xy(overpass->at);
    double left = overpass->reach;
    for (size_t i = overpass->point - (step < 0); i < line.count && left > 0; i += (size_t)step) {
        double length = point_distance(at, vector_xy(line.items[i]));
        at = point_mix(at, vector_xy(line.items[i]), lesser(left / length, 1));
        left -= length;
        ARRAY_PUSH(pool, *points, at);
    }
}

static void draw_overpass(Pool *pool, const DrawnLine *line, const Overpass *overpass,
                          Shapes *shapes) {
    Points behind = {0}, points = {0};
    Shape shape = {.role = ROLE_CURVE, .about = "in front", .paint = line->paint, .slight = true};
    shape.hidden_on = line->hidden_on;
    walk_out(pool, line->points, overpass, -1, &behind);
    while (behind.count)
        ARRAY_PUSH(pool, points, behind.items[--behind.count]);
    walk_out(pool, line->points, overpass, 1, &points);
    ARRAY_PUSH(pool, shape.paths, (Path){0});
    polyline_fit(pool, points.items, points.count, polyline_options(TOLERANCE), shape.paths.items);
    if (path_segments(shape.paths.items))
        shapes_add(pool, shapes, shape);
    ARRAY_RELEASE(pool, behind);
    ARRAY_RELEASE(pool, points);
}

void overpasses_add(Pool *pool, DrawnLines lines, Shapes *shapes) {
    ChordEntries entries = {0};
    ARRAY(Overpass) found = {0};
    bool varied = false;
    for (size_t i = 0; i < lines.count; i++)
        varied |= !look_alike(&lines.items[i].paint, &lines.items->paint);
    for (size_t i = 0; i < lines.count && varied; i++)
        for (size_t k = 1; k < lines.items[i].points.count; k++)
            enter_chord(pool, (ChordEntry){0, i, k}, lines.items[i].points.items[k - 1],
                        lines.items[i].points.items[k], &entries);
    if (entries.count)
        qsort(entries.items, entries.count, sizeof *entries.items, by_cell);
    for (const ChordEntry *a = entries.items, *end = ARRAY_END(entries); a < end; a++)
        for (const ChordEntry *b = a + 1;
             b < end && b->cell == a->cell && found.count < MOST_OVERPASSES; b++) {
            Overpass overpass;
            deadline_tick(pool);
            if (a->line != b->line && by_cell(a, a + 1) && by_cell(b - 1, b) &&
                find_overpass(lines, *a, *b, &overpass))
                ARRAY_PUSH(pool, found, overpass);
        }
    if (found.count)
        qsort(found.items, found.count, sizeof *found.items, by_nearness);
    for (size_t i = 0; i < found.count; i++)
        draw_overpass(pool, lines.items + found.items[i].line, found.items + i, shapes);
    ARRAY_RELEASE(pool, entries);
    ARRAY_RELEASE(pool, found);
}
