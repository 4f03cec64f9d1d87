#include "math/reduce.h"

#include <float.h>
#include <string.h>

#include "math/chebyshev.h"
#include "math/solve.h"

enum { STOPS = 256, RETRIES = 4 };

/* One of the two curves; `xy` is NULL for the Bézier curve. */
typedef struct {
    Bezier bezier;
    const Poly *xy;
    Point stops[STOPS + 1];
} Walk;

static Point walk_at(const Walk *walk, double t) {
    return walk->xy ? (Point){poly_at(walk->xy, t), poly_at(walk->xy + 1, t)}
                    : bezier_at(walk->bezier, t);
}

typedef struct {
    const Walk *from, *to;
    Point point;
} Measure;

static double nearness(void *context, double t) {
    const Measure *measure = context;
    return -point_distance(walk_at(measure->to, t), measure->point);
}

static double peak_near(Scalar f, double t, double flat) {
    double height = 0;
    solve_peak(f, greater(t - 1.0 / STOPS, 0), t, lesser(t + 1.0 / STOPS, 1), flat, &height);
    return height;
}

/* From the point at t to the other curve: the nearest chord, refined. The point with the same
 * parameter is a second start, since a curve that crosses itself has several near branches. */
static double distance_at(void *context, double t) {
    Measure *measure = context;
    const Point *stops = measure->to->stops;
    measure->point = walk_at(measure->from, t);
    double least = INFINITY, best = 0;
    for (int i = 0; i < STOPS; i++) {
        double share = segment_share(measure->point, stops[i], stops[i + 1]);
        Point offset = point_sub(measure->point, point_mix(stops[i], stops[i + 1], share));
        if (point_dot(offset, offset) < least) {
            least = point_dot(offset, offset);
            best = (i + share) / STOPS;
        }
    }
    Scalar f = {nearness, measure};
    double abreast = -nearness(measure, t), flat = 1e-3 * lesser(sqrt(least), abreast);
    double distance = -peak_near(f, best, flat);
    return abreast < 4 * distance ? lesser(distance, -peak_near(f, t, flat)) : distance;
}

static double hausdorff(Bezier curve, const Poly xy[2]) {
    Walk walks[2] = {{.bezier = curve}, {.xy = xy}};
    for (int side = 0; side < 2; side++)
        for (int i = 0; i <= STOPS; i++)
            walks[side].stops[i] = walk_at(walks + side, (double)i / STOPS);
    double worst = 0;
    for (int side = 0; side < 2; side++) {
        Measure measure = {.from = walks + side, .to = walks + 1 - side};
        double farthest = 0, at = 0;
        for (int i = 0; i <= STOPS; i++) {
            if (point_distance(walks[0].stops[i], walks[1].stops[i]) <= farthest)
                continue;
            double distance = distance_at(&measure, (double)i / STOPS);
            at = distance > farthest ? (double)i / STOPS : at;
            farthest = greater(farthest, distance);
        }
        worst = greater(worst, peak_near((Scalar){distance_at, &measure}, at, 1e-4 * farthest));
    }
    return worst;
}

bool reduce_through(Bezier curve, const double *samples, int count, Reduction *reduction) {
    double values[2][POLY_MAX_DEGREE + 1];
    for (int i = 0; i < count; i++) {
        Point at = bezier_at(curve, samples[i]);
        values[0][i] = at.x;
        values[1][i] = at.y;
        for (int k = 0; k < i; k++)
            if (samples[k] == samples[i])
                return false;
    }
    if (!poly_interpolate(samples, values[0], count, reduction->xy) ||
        !poly_interpolate(samples, values[1], count, reduction->xy + 1))
        return false;
    memcpy(reduction->samples, samples, (size_t)count * sizeof *samples);
    reduction->error = hausdorff(curve, reduction->xy);
    return true;
}

/* Samples at equal distances along the polynomial, so closer in t where it runs faster. */
static void spread_by_speed(const Poly xy[2], int degree, double *samples) {
    Walk walk = {.xy = xy};
    double lengths[STOPS + 1] = {0};
    for (int i = 0; i < STOPS; i++)
        lengths[i + 1] =
            lengths[i] +
            point_distance(walk_at(&walk, (double)i / STOPS), walk_at(&walk, (i + 1.0) / STOPS)) +
            DBL_MIN;
    for (int k = 1, i = 0; k < degree; k++) {
        double wanted = lengths[STOPS] * k / degree;
        while (i + 1 < STOPS && lengths[i + 1] < wanted)
            i++;
        samples[k] = (i + (wanted - lengths[i]) / (lengths[i + 1] - lengths[i])) / STOPS;
    }
}

Reduction reduce_to_degree(Bezier curve, int degree) {
    Reduction best = {.error = INFINITY}, trial = best;
    double samples[POLY_MAX_DEGREE + 1];
    for (int k = 0; k <= degree; k++)
        samples[k] = (double)k / degree;
    for (int round = 0; round <= RETRIES + 1; round++) {
        if (reduce_through(curve, samples, degree + 1, &trial) && trial.error < best.error)
            best = trial;
        spread_by_speed(trial.xy, degree, samples);
        /* Last come Chebyshev's points, without which a high degree swings at its ends. */
        for (int k = 0; k <= degree && round == RETRIES; k++)
            samples[k] = (1 + chebyshev_node(k, degree)) / 2;
    }
    return best;
}

double reduce_noise(const Poly xy[2]) {
    double sum = 0;
    for (int axis = 0; axis < 2; axis++)
        for (int k = 0; k <= xy[axis].degree; k++)
            sum += fabs(xy[axis].c[k]);
    return DBL_EPSILON * sum;
}
