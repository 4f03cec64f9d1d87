#include "space/polyline.h"

#include <stdint.h>

/* In tolerances: how far the points that are left out may lie from the rest; and the arms over
 * which the turn at a point is measured. */
static const double THINNING = 0.12, ARM = 5;

/* A sharper turn is a corner. */
static const double CORNER = 0.5;

/* By Douglas and Peucker's method, on stretches of a bounded length. Adds all but the first. */
static void thin(Pool *pool, const Point *points, size_t last, double limit, Samples *kept) {
    enum { LONGEST = 256 };
    size_t farthest = last / 2;
    double most = 0;
    for (size_t i = 1; i < last && last <= LONGEST; i++) {
        Point off =
            point_sub(points[i], point_mix(points[0], points[last],
                                           segment_share(points[i], points[0], points[last])));
        farthest = point_dot(off, off) > most ? i : farthest;
        most = greater(most, point_dot(off, off));
    }
    if (last > LONGEST || most > limit * limit) {
        thin(pool, points, farthest, limit, kept);
        thin(pool, points + farthest, last - farthest, limit, kept);
    } else if (point_distance(points[last], ARRAY_LAST(*kept).at) > 0) {
        ARRAY_PUSH(pool, *kept, (Sample){.t = (double)kept->count, .at = points[last]});
    }
}

static double turn_at(Samples samples, size_t i, double arm) {
    size_t before = i - 1, after = i + 1;
    Point at = samples.items[i].at;
    while (before && point_distance(samples.items[before].at, at) < arm)
        before--;
    while (after + 1 < samples.count && point_distance(samples.items[after].at, at) < arm)
        after++;
    return direction_turn(point_sub(at, samples.items[before].at),
                          point_sub(samples.items[after].at, at));
}

/* Of the sharp turns that lie within an arm of each other, the sharpest is the corner. */
static void mark_corners(Samples samples, double arm) {
    size_t latest = 0;
    double sharpest = INFINITY;
    for (size_t i = 1; i + 1 < samples.count; i++) {
        double turn = turn_at(samples, i, arm);
        bool near = point_distance(samples.items[i].at, samples.items[latest].at) < arm / 2;
        if (turn < CORNER || (near && turn <= sharpest))
            continue;
        samples.items[latest].corner = !near;
        samples.items[i].corner = true;
        latest = i;
        sharpest = turn;
    }
}

static Point polygon_at(void *context, double t) {
    const Samples *samples = context;
    size_t i = (size_t)clamp(t, 0, (double)samples->count - 2);
    return point_mix(samples->items[i].at, samples->items[i + 1].at, t - (double)i);
}

FitOptions polyline_options(double tolerance) {
    return (FitOptions){tolerance, FIT_ODF, true, fit_decimals(tolerance) - 1};
}

double polyline_fit(Pool *pool, const Point *points, size_t count, FitOptions options, Path *path) {
    Samples samples = {0};
    double slack = THINNING * options.tolerance, error = 0;
    ARRAY_PUSH(pool, samples, (Sample){.at = points[0]});
    thin(pool, points, count - 1, slack, &samples);
    mark_corners(samples, ARM * options.tolerance);
    FitOutput output = {.pool = pool, .path = *path, .room = SIZE_MAX};
    for (size_t first = 0, i = 1; i < samples.count; i++) {
        if (!samples.items[i].corner && i + 1 < samples.count)
            continue;
        Piece piece = {.samples = samples.items + first,
                       .count = i - first + 1,
                       .slack = slack,
                       .curve = {polygon_at, &samples, false}};
        error = greater(error, fit_piece(&piece, &options, &output));
        first = i;
    }
    *path = output.path;
    ARRAY_RELEASE(pool, samples);
    return error;
}
