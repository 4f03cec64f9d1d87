#include "space/area.h"

#include <stdlib.h>
#include <string.h>

#include "base/deadline.h"
#include "space/polyline.h"

/* In tolerances: how far a soft edge may stray; the shortest stretch that is fitted apart from
 * those beside it; and the least mean width of a loop. */
static const double SOFT_TOLERANCE = 6, SHORTEST_RUN = 25, THINNEST = 0.25;

typedef struct {
    Point at;
    bool soft;   /* of the edge that ends here */
    bool pinned; /* the path must pass through it exactly */
} RimPoint;

/* A loop with the area on its left. Its last point leads to its first. */
typedef struct {
    ARRAY(RimPoint) points;
    Box box;
    double area; /* below zero for a hole */
} Rim;

typedef ARRAY(Rim) Rims;

/* Pairs the ends of the divides that bound the area. Those of others get NO_INDEX. */
static uint32_t *pair_ends(Pool *pool, const AreaMap *map, AreaTest test) {
    uint32_t *partners = POOL_NEW(pool, uint32_t, map->ends.count + 1), waiting = NO_INDEX;
    for (size_t i = 0; i < map->divides.count; i++) {
        const Divide *divide = map->divides.items + i;
        if (test.holds(test.context, divide->below) == test.holds(test.context, divide->above))
            partners[2 * i] = partners[2 * i + 1] = NO_INDEX;
    }
    for (const uint32_t *end = map->ends.items; end < ARRAY_END(map->ends); end++) {
        if (partners[*end] == NO_INDEX)
            continue;
        if (waiting != NO_INDEX) {
            partners[waiting] = *end;
            partners[*end] = waiting;
        }
        waiting = waiting == NO_INDEX ? *end : NO_INDEX;
    }
    return partners;
}

/* Enters a divide at that end, and goes round. It uses up the partners that it passes. */
static Rim follow(Pool *pool, const AreaMap *map, uint32_t *partners, uint32_t end) {
    Rim rim = {.box = BOX_NONE};
    for (bool soft = false; partners[end] != NO_INDEX;) {
        const Divide *divide = map->divides.items + end / 2;
        size_t count = divide->points.count;
        for (size_t i = 0; i < count; i++) {
            Point at = divide->points.items[end % 2 ? count - 1 - i : i];
            ARRAY_PUSH(pool, rim.points, (RimPoint){at, divide->soft && (i || soft), false});
            rim.box = box_including(rim.box, at);
        }
        uint32_t next = partners[end ^ 1];
        partners[end] = partners[end ^ 1] = NO_INDEX;
        soft = divide->soft;
        end = next;
    }
    return rim;
}

/* Finds its area. Slivers and specks would cost segments, and show nothing. */
static bool is_worth_drawing(Rim *rim, double tolerance) {
    double length = 0, soft = 0;
    for (size_t i = 0; i < rim->points.count; i++) {
        const RimPoint *to = rim->points.items + i, *from = i ? to - 1 : &ARRAY_LAST(rim->points);
        rim->area += point_cross(from->at, to->at) / 2;
        length += point_distance(from->at, to->at);
        soft += to->soft ? point_distance(from->at, to->at) : 0;
    }
    return fabs(rim->area) > THINNEST * tolerance * (length + SOFT_TOLERANCE * soft) / 2;
}

static int by_top(const void *first, const void *second) {
    const Rim *a = first, *b = second;
    if (a->box.high.y != b->box.high.y)
        return a->box.high.y < b->box.high.y ? 1 : -1;
    return (a->box.low.x > b->box.low.x) - (a->box.low.x < b->box.low.x);
}

/* A line from its highest point straight up to the nearest edge runs within the area, so no viewer
 * can show it. */
static void join_hole(Pool *pool, Rim *hole, Rims outer) {
    size_t top = 0, count = hole->points.count, edge = 0;
    while (hole->points.items[top].at.y < hole->box.high.y)
        top++;
    Point from = hole->points.items[top].at, to = {from.x, INFINITY};
    Rim *owner = NULL;
    for (Rim *rim = outer.items; rim < ARRAY_END(outer); rim++)
        for (size_t i = 0; i < rim->points.count && box_overlaps(rim->box, hole->box); i++) {
            Point a = rim->points.items[i ? i - 1 : rim->points.count - 1].at,
                  b = rim->points.items[i].at;
            if (!(a.x > from.x && b.x <= from.x))
                continue;
            double y = a.y + (b.y - a.y) * (from.x - a.x) / (b.x - a.x);
            if (y >= from.y && y < to.y) {
                to.y = y;
                owner = rim;
                edge = i;
            }
        }
    if (!owner)
        return;
    ARRAY_RESERVE(pool, owner->points, owner->points.count + count + 3);
    RimPoint *gap = owner->points.items + edge;
    memmove(gap + count + 3, gap, (owner->points.count - edge) * sizeof *gap);
    owner->points.count += count + 3;
    gap[0] = gap[count + 2] = (RimPoint){to, gap[count + 3].soft, true};
    for (size_t i = 0; i <= count; i++)
        gap[1 + i] = hole->points.items[(top + i) % count];
    gap[1].pinned = gap[count + 1].pinned = true;
}

/* Goes round from `first`, and lets each short run of soft or firm edges pass for its neighbours'
 * kind. */
static void absorb_short_runs(Rim *rim, bool soft, double shortest) {
    RimPoint *points = rim->points.items;
    size_t count = rim->points.count, first = 0, run = 0;
    double length = 0;
    while (first < count && points[first].soft == soft)
        first++;
    for (size_t i = first + 1; i <= first + count && first < count; i++) {
        if (points[i % count].soft == soft) {
            length += point_distance(points[(i - 1) % count].at, points[i % count].at);
            run++;
            continue;
        }
        for (; run && length < shortest; run--)
            points[(i - run) % count].soft = !soft;
        run = 0;
        length = 0;
    }
}

static bool ends_run(const Rim *rim, size_t i) {
    const RimPoint *points = rim->points.items;
    size_t count = rim->points.count;
    return points[i % count].pinned || points[i % count].soft != points[(i + 1) % count].soft;
}

/* It is also written with a digit less, but for its ends. */
static void add_soft_run(Pool *pool, Points run, FitOptions fit, Path *path) {
    double per_unit = pow(10, fit.decimals--);
    Path own = {0};
    fit.tolerance *= SOFT_TOLERANCE;
    polyline_fit(pool, run.items, run.count, fit, &own);
    for (size_t i = 0, count = path_segments(&own); i < count; i++) {
        Cubic cubic = path_segment(&own, i);
        bool straight = cubic_is_line(&cubic);
        cubic.p[0] = i ? cubic.p[0] : point_round(run.items[0], per_unit);
        cubic.p[3] = i + 1 < count ? cubic.p[3] : point_round(ARRAY_LAST(run), per_unit);
        path_add(pool, path, straight ? cubic_line(cubic.p[0], cubic.p[3]) : cubic);
    }
    ARRAY_RELEASE(pool, own.points);
}

/* It starts where a run ends, or else at its leftmost point, which is a corner if it has many. */
static Path fit_rim(Pool *pool, Rim *rim, FitOptions fit) {
    absorb_short_runs(rim, false, SHORTEST_RUN * fit.tolerance / 4);
    absorb_short_runs(rim, true, SHORTEST_RUN * fit.tolerance);
    size_t count = rim->points.count, first = 0;
    while (first < count && !ends_run(rim, first))
        first++;
    Path path = {.closed = true};
    Points run = {0};
    if (!count)
        return path;
    ARRAY_PUSH(pool, run, rim->points.items[first % count].at);
    for (size_t i = first + 1; i <= first + count; i++) {
        const RimPoint *point = rim->points.items + i % count;
        ARRAY_PUSH(pool, run, point->at);
        if (!ends_run(rim, i) && i < first + count)
            continue;
        if (point->soft)
            add_soft_run(pool, run, fit, &path);
        else
            polyline_fit(pool, run.items, run.count, fit, &path);
        run.items[0] = point->at;
        run.count = 1;
    }
    ARRAY_RELEASE(pool, run);
    if (path.points.count)
        ARRAY_LAST(path.points) = path.points.items[0];
    return path;
}

Paths area_outline(Pool *pool, const AreaMap *map, AreaTest test, FitOptions fit) {
    uint32_t *partners = pair_ends(pool, map, test);
    Rims outer = {0}, holes = {0};
    deadline_check(pool);
    for (uint32_t i = 0; i < map->divides.count; i++) {
        if (partners[2 * (size_t)i] == NO_INDEX)
            continue;
        Rim rim = follow(pool, map, partners,
                         2 * i + !test.holds(test.context, map->divides.items[i].above));
        if (!is_worth_drawing(&rim, fit.tolerance))
            ARRAY_RELEASE(pool, rim.points);
        else if (rim.area > 0)
            ARRAY_PUSH(pool, outer, rim);
        else
            ARRAY_PUSH(pool, holes, rim);
    }
    if (holes.count)
        qsort(holes.items, holes.count, sizeof *holes.items, by_top);
    for (Rim *hole = holes.items; hole < ARRAY_END(holes); hole++) {
        deadline_tick(pool);
        join_hole(pool, hole, outer);
        ARRAY_RELEASE(pool, hole->points);
    }
    Paths paths = {0};
    fit.smooth = false;
    for (Rim *rim = outer.items; rim < ARRAY_END(outer); rim++) {
        Path path = fit_rim(pool, rim, fit);
        if (path_segments(&path))
            ARRAY_PUSH(pool, paths, path);
        ARRAY_RELEASE(pool, rim->points);
    }
    pool_release(pool, partners);
    ARRAY_RELEASE(pool, outer);
    ARRAY_RELEASE(pool, holes);
    return paths;
}
