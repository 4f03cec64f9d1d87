#include "fills/hatch.h"

#include "draw/cut.h"

/* In bp. A row of dots is a dotted line, whose period follows from its width. */
static const double LINE_WIDTH = 0.35, LINE_SPACING = 3, CROSS_SPACING = 4, DOT_WIDTH = 1,
                    DOT_SPACING = DOTTED_PERIOD * DOT_WIDTH;

/* In bp: how far the polygon may lie from the paths; and a gap that is only rounding. */
static const double FLATNESS = 0.01, SEAM = 0.02;

enum { MOST_CHORDS = 200 };

typedef struct {
    long line;
    double along;
    int turn;
} Crossing;

typedef ARRAY(Crossing) Crossings;

/* Parallel lines: number i lies (i + 1/2) spacings to the left of the origin. */
typedef struct {
    Point heading;
    double spacing;
} HatchGrid;

static int compare_crossings(const void *first, const void *second) {
    const Crossing *a = first, *b = second;
    return a->line != b->line ? (a->line < b->line ? -1 : 1) : number_order(a->along, b->along);
}

static void cross_chord(Pool *pool, HatchGrid grid, Point from, Point to, Crossings *crossings) {
    double a = point_cross(grid.heading, from) / grid.spacing - 0.5,
           b = point_cross(grid.heading, to) / grid.spacing - 0.5;
    for (long line = (long)ceil(lesser(a, b)); (double)line < greater(a, b); line++) {
        Point at = point_mix(from, to, ((double)line - a) / (b - a));
        ARRAY_PUSH(pool, *crossings, (Crossing){line, point_dot(grid.heading, at), b > a ? 1 : -1});
    }
}

static Crossings find_crossings(Pool *pool, Paths region, HatchGrid grid) {
    Crossings crossings = {0};
    for (const Path *path = region.items; path < ARRAY_END(region); path++) {
        Samples polygon = path_samples(pool, path, FLATNESS, MOST_CHORDS);
        for (size_t i = 1; i < polygon.count; i++)
            cross_chord(pool, grid, polygon.items[i - 1].at, polygon.items[i].at, &crossings);
        ARRAY_RELEASE(pool, polygon);
    }
    ARRAY_SORT(crossings, compare_crossings);
    return crossings;
}

/* Round caps reach half a width beyond the ends. Alternate rows of dots are staggered. */
static void add_span(Pool *pool, HatchGrid grid, long line, Interval span, Shape *shape) {
    double half = shape->paint.width / 2;
    span = (Interval){span.low + half, span.high - half};
    if (shape->paint.dash == DASH_DOTTED) {
        double stagger = line % 2 ? 0.5 : 0;
        span.low = DOT_SPACING * (ceil(span.low / DOT_SPACING - stagger) + stagger);
        span.high = DOT_SPACING * (floor(span.high / DOT_SPACING - stagger) + stagger) + half / 2;
    }
    Point base = point_scale(point_perp(grid.heading), ((double)line + 0.5) * grid.spacing);
    if (span.low < span.high)
        shape_add_line(pool, shape, point_step(base, grid.heading, span.low),
                       point_step(base, grid.heading, span.high));
}

static void add_lines(Pool *pool, Paths region, HatchGrid grid, Shape *shape) {
    Crossings crossings = find_crossings(pool, region, grid);
    int winding = 0;
    for (size_t first = 0, i = 0; i < crossings.count; i++) {
        const Crossing *here = crossings.items + i;
        winding += here->turn;
        bool last = i + 1 == crossings.count || here[1].line != here->line;
        if (!last && (winding || here[1].along - here->along < SEAM))
            continue;
        add_span(pool, grid, here->line, (Interval){crossings.items[first].along, here->along},
                 shape);
        first = i + 1;
        winding = 0;
    }
    ARRAY_RELEASE(pool, crossings);
}

Shape hatch_shape(Pool *pool, Paths region, Pattern pattern, size_t variant, Paint paint) {
    static const Point ways[] = {{1, 1}, {1, -1}, {0, 1}, {1, 0}};
    Shape shape = {.role = ROLE_FILL, .about = "pattern"};
    shape.paint = pattern == PATTERN_DOTS ? paint_stroke(paint.color, DOT_WIDTH, DASH_DOTTED)
                                          : paint_stroke(paint.color, LINE_WIDTH, DASH_SOLID);
    shape.paint.opacity = paint.opacity;
    /* Once the ways are used up, they come again twice as wide. */
    HatchGrid grid = {point_unit(ways[variant % 4]),
                      variant / 4 % 2 ? 2 * LINE_SPACING : LINE_SPACING};
    if (pattern == PATTERN_DOTS) {
        grid = variant % 5 ? (HatchGrid){point_unit(ways[variant % 5 - 1]), 2.5 * DOT_SPACING}
                           : (HatchGrid){{1, 0}, DOT_SPACING};
    } else if (pattern == PATTERN_CROSSHATCH) {
        grid = (HatchGrid){point_unit(ways[variant % 2 * 2]),
                           variant / 2 % 2 ? 2 * CROSS_SPACING : CROSS_SPACING};
        add_lines(pool, region, (HatchGrid){point_perp(grid.heading), grid.spacing}, &shape);
    }
    add_lines(pool, region, grid, &shape);
    return shape;
}
