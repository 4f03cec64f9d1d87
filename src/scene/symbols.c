#include "scene/symbols.h"

#include <stdint.h>

#include "math/solve.h"

/* Up to so many markers are all drawn, as that is quicker than finding the hidden ones. */
enum { FEW_MARKERS = 2000, FEW_TRANSLUCENT = 100000 };

enum { MOST_CELLS = 8192, MOST_ROWS = 512 };

void shape_add_line(Pool *pool, Shape *shape, Point from, Point to) {
    ARRAY_PUSH(pool, shape->paths, path_polygon(pool, (Point[]){from, to}, 2, false));
}

Path legend_patch(Pool *pool, double font_size) {
    double half = 0.33 * font_size;
    return path_of_box(pool, (Box){{0, -half}, {LEGEND_SAMPLE, half}});
}

void shapes_add(Pool *pool, Shapes *shapes, Shape shape) {
    if (shape.paths.count && (!shape.stamped || shape.at.count) &&
        (shape.paint.filled || shape.paint.width > 0) && shape.paint.opacity > 0)
        ARRAY_PUSH(pool, *shapes, shape);
}

Path arc_path(Pool *pool, Point centre, Point from, double sweep) {
    Path path = {0};
    int count = (int)clamp(ceil(fabs(sweep) / (PI / 4) - 1e-9), 1, 8);
    double step = sweep / count, speed = 4 * tan(step / 4);
    from = point_sub(from, centre);
    for (int i = 0; i < count; i++) {
        Point to = point_step(point_scale(from, cos(step)), point_perp(from), sin(step));
        path_add(pool, &path,
                 cubic_hermite(point_add(centre, from), point_scale(point_perp(from), speed),
                               point_add(centre, to), point_scale(point_perp(to), speed)));
        from = to;
    }
    return path;
}

static Path circle(Pool *pool, double radius) {
    Path path = {.closed = true};
    for (Point from = {radius, 0}; path_segments(&path) < 4; from = point_perp(from)) {
        Point to = point_perp(from);
        path_add(pool, &path,
                 cubic_hermite(from, point_scale(to, 1.6558), to, point_scale(from, -1.6558)));
    }
    return path;
}

/* In radii of the dot, and sized so that all look equally heavy. */
static const Point SQUARE[] = {{-0.9, -0.9}, {0.9, -0.9}, {0.9, 0.9}, {-0.9, 0.9}},
                   TRIANGLE[] = {{-1.25, -0.72}, {1.25, -0.72}, {0, 1.44}},
                   TRIANGLE_DOWN[] = {{1.25, 0.72}, {-1.25, 0.72}, {0, -1.44}},
                   DIAMOND[] = {{0, -1.4}, {1.1, 0}, {0, 1.4}, {-1.1, 0}},
                   PENTAGON[] = {{0, 1.15},
                                 {-1.094, 0.355},
                                 {-0.676, -0.93},
                                 {0.676, -0.93},
                                 {1.094, 0.355}},
                   STAR[] = {{0, 1.55},        {-0.382, 0.526}, {-1.474, 0.479}, {-0.618, -0.201},
                             {-0.911, -1.254}, {0, -0.65},      {0.911, -1.254}, {0.618, -0.201},
                             {1.474, 0.479},   {0.382, 0.526}},
                   CROSS[] = {{-1, -1}, {1, 1}, {-1, 1}, {1, -1}},
                   PLUS[] = {{-1.35, 0}, {1.35, 0}, {0, -1.35}, {0, 1.35}};

typedef enum { CUT_FILLED, CUT_OPEN, CUT_LINES /* each between two of the corners */ } Cut;

/* A round one has no corners. */
static const struct {
    const Point *corners;
    size_t count;
    Cut cut;
} MARKERS[MARKER_COUNT] = {
    [MARKER_CIRCLE] = {NULL, 0, CUT_OPEN},
    [MARKER_CROSS] = {CROSS, COUNT_OF(CROSS), CUT_LINES},
    [MARKER_PLUS] = {PLUS, COUNT_OF(PLUS), CUT_LINES},
    [MARKER_DASH] = {PLUS, 2, CUT_LINES},
    [MARKER_BAR] = {PLUS + 2, 2, CUT_LINES},
    [MARKER_TRIANGLE_DOWN] = {TRIANGLE_DOWN, COUNT_OF(TRIANGLE_DOWN), CUT_FILLED},
    [MARKER_OPEN_TRIANGLE_DOWN] = {TRIANGLE_DOWN, COUNT_OF(TRIANGLE_DOWN), CUT_OPEN},
    [MARKER_SQUARE] = {SQUARE, COUNT_OF(SQUARE), CUT_FILLED},
    [MARKER_TRIANGLE] = {TRIANGLE, COUNT_OF(TRIANGLE), CUT_FILLED},
    [MARKER_DIAMOND] = {DIAMOND, COUNT_OF(DIAMOND), CUT_FILLED},
    [MARKER_STAR] = {STAR, COUNT_OF(STAR), CUT_FILLED},
    [MARKER_PENTAGON] = {PENTAGON, COUNT_OF(PENTAGON), CUT_FILLED},
    [MARKER_OPEN_SQUARE] = {SQUARE, COUNT_OF(SQUARE), CUT_OPEN},
    [MARKER_OPEN_TRIANGLE] = {TRIANGLE, COUNT_OF(TRIANGLE), CUT_OPEN},
    [MARKER_OPEN_DIAMOND] = {DIAMOND, COUNT_OF(DIAMOND), CUT_OPEN},
    [MARKER_OPEN_STAR] = {STAR, COUNT_OF(STAR), CUT_OPEN},
    [MARKER_OPEN_PENTAGON] = {PENTAGON, COUNT_OF(PENTAGON), CUT_OPEN},
};

static double marker_radius(Paint paint) {
    return paint.marker_size > 0 ? paint.marker_size / 2 : 1.05 + 0.8 * paint.width;
}

/* Thin enough to leave a small marker, or a star, open. */
static double marker_pen(Marker marker, Paint paint) {
    return lesser(greater(0.75 * paint.width, HAIRLINE),
                  (marker == MARKER_OPEN_STAR ? 0.24 : 0.95) * marker_radius(paint));
}

double marker_reach(Marker marker, Paint paint) {
    double farthest = 1;
    for (size_t i = 0; i < MARKERS[marker].count; i++)
        farthest = greater(farthest, fabs(MARKERS[marker].corners[i].x));
    return marker == MARKER_NONE ? 0 : farthest * marker_radius(paint);
}

static Shape marker_shape(Pool *pool, Marker marker, Paint paint) {
    double r = marker_radius(paint);
    size_t count = MARKERS[marker].count;
    Cut cut = MARKERS[marker].cut;
    Shape shape = {.role = ROLE_MARKER, .about = "markers", .stamped = true};
    shape.paint = paint_stroke(paint.color, marker_pen(marker, paint), DASH_SOLID);
    Point corners[COUNT_OF(STAR)];
    for (size_t i = 0; i < count; i++)
        corners[i] = point_scale(MARKERS[marker].corners[i], r);
    if (marker == MARKER_DOT) {
        shape.paint.width = 2 * r;
        shape_add_line(pool, &shape, (Point){0, 0}, (Point){0, 0});
    } else if (marker == MARKER_CIRCLE) {
        ARRAY_PUSH(pool, shape.paths, circle(pool, r));
    } else if (cut == CUT_LINES) {
        for (size_t i = 1; i < count; i += 2)
            shape_add_line(pool, &shape, corners[i - 1], corners[i]);
    } else {
        shape.paint = cut == CUT_FILLED ? paint_fill(paint.color, 1) : shape.paint;
        ARRAY_PUSH(pool, shape.paths, path_polygon(pool, corners, count, true));
    }
    shape.paint.opacity = paint.opacity;
    return shape;
}

/* The open marker of the same shape, if there is one. */
static Marker outline_of(Marker marker) {
    for (Marker other = MARKER_CIRCLE; other < MARKER_COUNT; other++)
        if (MARKERS[other].cut == CUT_OPEN && MARKERS[other].corners == MARKERS[marker].corners)
            return other;
    return marker;
}

void shapes_add_markers(Pool *pool, Shapes *shapes, Marker marker, Paint paint, Points at,
                        size_t owner) {
    if (marker == MARKER_NONE)
        return;
    marker = paint.marker_fill || paint.hollow ? outline_of(marker) : marker;
    Shape shape = marker_shape(pool, marker, paint);
    shape.at = at;
    shape.owner = owner;
    bool hides = !paint.hollow && at.count <= FEW_MARKERS && paint.opacity == 1;
    if (MARKERS[marker].cut == CUT_OPEN && (paint.marker_fill || hides)) {
        Color inside = paint.marker_fill ? *paint.marker_fill : WHITE;
        Shape ground = marker == MARKER_CIRCLE ? marker_shape(pool, MARKER_DOT, paint) : shape;
        ground.paint = marker == MARKER_CIRCLE
                           ? paint_stroke(inside, ground.paint.width, DASH_SOLID)
                           : paint_fill(inside, 1);
        ground.paint.opacity = paint.opacity;
        ground.at = at;
        ground.owner = owner;
        ground.ground = !paint.marker_fill;
        shapes_add(pool, shapes, ground);
    }
    shapes_add(pool, shapes, shape);
}

/* A run of cells in one row of a marker's ink, counted from its centre. */
typedef struct {
    int row, from, to;
} Run;

typedef ARRAY(Run) Runs;

/* The point and the pen's half width are in radii. */
static bool is_ink(Marker marker, Point p, double pen) {
    const Point *corners = MARKERS[marker].corners;
    size_t count = MARKERS[marker].count;
    Cut cut = MARKERS[marker].cut;
    if (!count)
        return cut == CUT_FILLED ? point_length(p) <= 1 : fabs(point_length(p) - 1) <= pen;
    bool inside = false, near = false;
    for (size_t i = 0; i < count; i += cut == CUT_LINES ? 2 : 1) {
        Point a = corners[i], b = corners[(i + 1) % count];
        near = near || segment_distance(p, a, b) <= pen;
        inside ^= (a.y > p.y) != (b.y > p.y) && p.x < a.x + (p.y - a.y) / (b.y - a.y) * (b.x - a.x);
    }
    return cut == CUT_FILLED ? inside : near;
}

static Runs ink_runs(Pool *pool, Marker marker, Paint paint, double cell, int reach) {
    Runs runs = {0};
    double r = marker_radius(paint), pen = marker_pen(marker, paint) / 2;
    for (int row = -reach; row <= reach; row++)
        for (int column = -reach; column <= reach; column++) {
            if (!is_ink(marker, (Point){column * cell / r, row * cell / r}, pen / r))
                continue;
            if (runs.count && ARRAY_LAST(runs).row == row && ARRAY_LAST(runs).to == column - 1 &&
                column - ARRAY_LAST(runs).from < 56)
                ARRAY_LAST(runs).to = column;
            else
                ARRAY_PUSH(pool, runs, (Run){row, column, column});
        }
    return runs;
}

/* A bit for each cell that no further marker can change. Translucent markers must lie `layers` deep
 * for that, so they are also counted. */
typedef struct {
    uint64_t *full;
    uint8_t *counts; /* NULL if one layer is enough */
    int layers;
} Coverage;

/* Inks a run of up to 56 cells, and says whether any of them was not full yet. */
static bool ink_run(const Coverage *coverage, size_t from, size_t count) {
    uint64_t bits = (UINT64_C(1) << count) - 1, *word = coverage->full + from / 64;
    int shift = (int)(from % 64);
    uint64_t open = bits & ~(word[0] >> shift | (shift ? word[1] << (64 - shift) : 0));
    if (!open)
        return false;
    uint64_t filled = coverage->counts ? 0 : open;
    for (size_t i = 0; i < count && coverage->counts; i++)
        filled |= (uint64_t)(++coverage->counts[from + i] == coverage->layers) << i;
    word[0] |= filled << shift;
    word[1] |= shift ? filled >> (64 - shift) : 0;
    return true;
}

/* On a raster with cells below the tolerance, so that no more than that is lost at any edge. */
Points markers_visible(Pool *pool, Points at, Marker marker, Paint paint, Point size,
                       double tolerance) {
    if (paint.marker_fill)
        return at;
    marker = paint.hollow ? outline_of(marker) : marker;
    /* So many layers let less through than one step of 255. */
    double layers = paint.opacity < 1 ? ceil(log(1.0 / 255) / log1p(-paint.opacity)) : 1;
    if (at.count <= (layers > 1 ? FEW_TRANSLUCENT : FEW_MARKERS) || !(layers <= UINT8_MAX))
        return at;
    double extent = 2 * marker_radius(paint);
    double cell = greater(0.7 * tolerance,
                          greater(greater(size.x, size.y) / MOST_CELLS, 2 * extent / MOST_ROWS));
    int reach = (int)(extent / cell) + 1, margin = reach + (int)(tolerance / cell) + 2;
    size_t words = ((size_t)(size.x / cell) + 2 * (size_t)margin) / 64 + 2, kept = 0;
    size_t rows = (size_t)(size.y / cell) + 2 * (size_t)margin + 1;
    Coverage coverage = {POOL_NEW(pool, uint64_t, words * rows),
                         layers > 1 ? POOL_NEW(pool, uint8_t, 64 * words * rows) : NULL,
                         (int)layers};
    Runs runs = ink_runs(pool, marker, paint, cell, reach);
    /* In the order of a table each marker would add a sliver at the front, so they are shuffled. */
    for (size_t i = at.count; i > 1; i--) {
        size_t other = (size_t)(solve_scatter(i) * (double)i);
        Point moved = at.items[other];
        at.items[other] = at.items[i - 1];
        at.items[i - 1] = moved;
    }
    for (size_t i = 0; i < at.count; i++) {
        int x = (int)(at.items[i].x / cell + margin), y = (int)(at.items[i].y / cell + margin);
        bool adds = false;
        for (size_t k = 0; k < runs.count; k++) {
            Run run = runs.items[k];
            int row = y + run.row, from = x + run.from, count = run.to - run.from + 1;
            adds |= ink_run(&coverage, 64 * words * (size_t)row + (size_t)from, (size_t)count);
        }
        if (adds || !runs.count)
            at.items[kept++] = at.items[i];
    }
    pool_release(pool, coverage.full);
    pool_release(pool, coverage.counts);
    at.count = kept;
    return at;
}

double arrowhead_length(double width) {
    return 3.4 + 3.2 * width;
}

double arrowhead_overshoot(double width) {
    return 1.5 * width;
}

Path arrowhead(Pool *pool, Point end, Point heading, double width) {
    double length = arrowhead_length(width);
    Point tip = point_step(end, heading, arrowhead_overshoot(width)),
          base = point_step(tip, heading, -length);
    Point wing = point_scale(point_perp(heading), 0.36 * length);
    Point corners[] = {tip, point_add(base, wing), point_step(base, heading, 0.27 * length),
                       point_sub(base, wing)};
    return path_polygon(pool, corners, COUNT_OF(corners), true);
}

Path bent_path(Pool *pool, Point from, Point to, double degrees) {
    if (degrees == 0)
        return path_polygon(pool, (Point[]){from, to}, 2, false);
    Point chord = point_sub(to, from), turn = point_at_degrees(degrees);
    Point along = point_scale(chord, 2 * turn.x / (1 + turn.x)),
          aside = point_scale(point_perp(chord), 2 * turn.y / (1 + turn.x));
    Path path = {0};
    path_add(pool, &path,
             cubic_hermite(from, point_add(along, aside), to, point_sub(along, aside)));
    return path;
}

/* The patterns are in line widths. Round caps add one width to each dash. Cairo drops a dot of no
 * length between dashes. */
int paint_dashes(Paint paint, double dashes[MOST_DASH_LENGTHS]) {
    if (paint.dash == DASH_LISTED) {
        const double *lengths = paint.dash_lengths->items;
        for (size_t i = 0; i < paint.dash_lengths->count; i += 2) {
            dashes[i] = greater(lengths[i] - paint.width, 0.05);
            dashes[i + 1] = lengths[i] + lengths[i + 1] - dashes[i];
        }
        return (int)paint.dash_lengths->count;
    }
    static const double patterns[][4] = {{0}, {3.6, 3.6}, {0, DOTTED_PERIOD}, {4, 3, 0.05, 2.95}};
    for (int i = 0; i < 4; i++)
        dashes[i] = patterns[paint.dash][i] * greater(paint.width, 0.6);
    return paint.dash == DASH_SOLID ? 0 : paint.dash == DASH_DASHDOT ? 4 : 2;
}
