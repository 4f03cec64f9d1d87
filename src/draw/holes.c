#include "draw/holes.h"

#include "draw/cut.h"

enum { CHORDS = 32 }; /* of a curved segment */

static const double STRAIGHT = 2e-9; /* in bp */

typedef struct {
    Path path;
    Samples stops;
    Box box;
    Sample leftmost;
    Point within;
    double area; /* above zero if it runs counterclockwise */
    size_t depth;
} Contour;

static Contour contour_of(Pool *pool, Path path) {
    Contour contour = {.path = path, .stops = path_samples(pool, &path, STRAIGHT, CHORDS)};
    const Sample *stops = contour.stops.items;
    contour.leftmost = stops[0];
    Box *box = &contour.box;
    *box = (Box){stops[0].at, stops[0].at};
    for (size_t i = 1; i < contour.stops.count; i++) {
        Point at = stops[i].at;
        contour.area += point_cross(stops[i - 1].at, at) / 2;
        contour.leftmost = at.x < box->low.x ? stops[i] : contour.leftmost;
        *box = box_including(*box, at);
    }
    return contour;
}

/* Counts the crossings to the left of a point, and leaves the nearest, if it is nearer, in
 * `nearest`. */
static size_t look_left(const Contour *contour, Point from, Sample *nearest) {
    size_t count = 0;
    if (from.y < contour->box.low.y || from.y > contour->box.high.y)
        return 0;
    for (size_t i = 1; i < contour->stops.count; i++) {
        Sample a = contour->stops.items[i - 1], b = contour->stops.items[i];
        if ((a.at.y > from.y) == (b.at.y > from.y))
            continue;
        double share = (from.y - a.at.y) / (b.at.y - a.at.y);
        Sample cross = {.t = a.t + share * (b.t - a.t), .at = point_mix(a.at, b.at, share)};
        count += cross.at.x <= from.x;
        if (cross.at.x <= from.x && cross.at.x > nearest->at.x)
            *nearest = cross;
    }
    return count;
}

/* The middle of its widest span along one line. The two sides of a ring that is thinner than the
 * tolerance may cross once they are fitted, so a point near its edge would not tell them apart. */
static Point point_within(Pool *pool, const Contour *contour) {
    Point within = point_mix(contour->box.low, contour->box.high, 0.5003);
    Numbers crossings = {0};
    for (size_t i = 1; i < contour->stops.count; i++) {
        Point a = contour->stops.items[i - 1].at, b = contour->stops.items[i].at;
        if ((a.y > within.y) != (b.y > within.y))
            ARRAY_PUSH(pool, crossings, point_mix(a, b, (within.y - a.y) / (b.y - a.y)).x);
    }
    numbers_sort(crossings);
    Interval widest = interval_of(within.x);
    for (size_t i = 1; i < crossings.count; i += 2)
        if (crossings.items[i] - crossings.items[i - 1] > interval_width(widest))
            widest = (Interval){crossings.items[i - 1], crossings.items[i]};
    ARRAY_RELEASE(pool, crossings);
    return (Point){(widest.low + widest.high) / 2, within.y};
}

/* Both are of one array. Of two that coincide, the earlier is the outer. */
static bool surrounds(const Contour *outer, const Contour *inner) {
    Sample nearest = {.at = {-INFINITY, 0}};
    double excess = fabs(outer->area) - fabs(inner->area);
    return (excess > 0 || (excess == 0 && outer < inner)) && box_overlaps(outer->box, inner->box) &&
           look_left(outer, inner->within, &nearest) % 2;
}

/* Appends the stretch of a path from one `t` to another, which may lie before it. */
static void add_stretch(Pool *pool, const Path *path, double from, double to, Path *out) {
    bool back = to < from;
    size_t first = (size_t)lesser(from, to), end = (size_t)ceil(greater(from, to));
    for (size_t k = first; k < end; k++) {
        size_t i = back ? end - 1 - (k - first) : k;
        Cubic cubic = path_segment(path, i);
        PowerCubic powers = cubic_powers(&cubic);
        cubic = power_part(&powers, clamp(from - (double)i, 0, 1), clamp(to - (double)i, 0, 1));
        if (out->points.count && point_distance(ARRAY_LAST(out->points), cubic.p[0]) > 1e-9)
            path_line(pool, out, cubic.p[0]);
        path_add(pool, out, cubic);
    }
}

/* The cut runs left from the hole, to whatever it meets first. */
static void open_hole(Pool *pool, Contour *outer, const Contour *hole) {
    Sample door = {.at = {-INFINITY, 0}};
    look_left(outer, hole->leftmost.at, &door);
    double last = (double)path_segments(&hole->path), start = hole->leftmost.t;
    bool same_way = (hole->area > 0) == (outer->area > 0);
    Path path = {.closed = true};
    path_line(pool, &path, outer->path.points.items[0]);
    add_stretch(pool, &outer->path, 0, door.t, &path);
    Point sill = ARRAY_LAST(path.points);
    add_stretch(pool, &hole->path, start, same_way ? 0 : last, &path);
    add_stretch(pool, &hole->path, same_way ? last : 0, start, &path);
    path_line(pool, &path, sill);
    add_stretch(pool, &outer->path, door.t, (double)path_segments(&outer->path), &path);
    ARRAY_LAST(path.points) = path.points.items[0];
    ARRAY_RELEASE(pool, outer->stops);
    ARRAY_RELEASE(pool, outer->path.points);
    outer->path = path;
    outer->stops = path_samples(pool, &path, STRAIGHT, CHORDS);
}

static int compare_contours(const void *first, const void *second) {
    const Contour *a = first, *b = second;
    return number_order(a->box.low.x, b->box.low.x);
}

Paths holes_join(Pool *pool, Paths contours) {
    ARRAY(Contour) all = {0};
    for (size_t i = 0; i < contours.count; i++)
        if (path_segments(contours.items + i))
            ARRAY_PUSH(pool, all, contour_of(pool, contours.items[i]));
    ARRAY_SORT(all, compare_contours);
    for (size_t i = 0; i < all.count; i++)
        all.items[i].within = point_within(pool, all.items + i);
    for (size_t i = 0; i < all.count; i++)
        for (size_t k = 0; k < all.count; k++)
            all.items[i].depth += surrounds(all.items + k, all.items + i);
    Paths joined = {0};
    for (const Contour *outer = all.items; outer < ARRAY_END(all); outer++) {
        if (outer->depth % 2)
            continue;
        Path copy = {.closed = true};
        ARRAY_EXTEND(pool, copy.points, outer->path.points);
        Contour whole = contour_of(pool, copy);
        for (const Contour *hole = all.items; hole < ARRAY_END(all); hole++)
            if (hole->depth == outer->depth + 1 && surrounds(outer, hole))
                open_hole(pool, &whole, hole);
        ARRAY_PUSH(pool, joined, whole.path);
        ARRAY_RELEASE(pool, whole.stops);
    }
    for (size_t i = 0; i < all.count; i++)
        ARRAY_RELEASE(pool, all.items[i].stops);
    ARRAY_RELEASE(pool, all);
    return joined;
}
