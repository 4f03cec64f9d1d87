#include "draw/dashes.h"

#include "base/deadline.h"

enum { BUCKETS = 1 << 14 };

/* In line widths: how near two laps come before they merge, and how far their dashes may part. */
static const double MERGING = 1.6, OUT_OF_STEP = 0.2;

/* The cosine of the largest angle between laps that run side by side. */
static const double ALONGSIDE = 0.995;

/* In periods: how long laps run side by side before that is worth a cut, and the longest path.
 * Viewers measure long paths a little short, each in its own way. */
static const double LEAST_RUN = 3, LONGEST = 12;

/* A point of the line that has no earlier one close beside it. */
typedef struct {
    Point at, heading;
    double length; /* of all paths up to it */
    double phase;  /* of its own path, or of the lap that it keeps step with */
    size_t next;   /* in its bucket, from 1; or 0 */
} DashStation;

typedef struct {
    Pool *pool;
    double reach, slip, period;
    ARRAY(DashStation) stations;
    size_t *buckets;
    DashStation here;
    double run;   /* for which it has had a station beside it */
    bool resting; /* it is far out of step, so its gap lasts until the next dash beside it */
    bool needed;
    Paths cut;
} DashAligner;

static size_t *bucket_at(const DashAligner *aligner, Point at) {
    size_t column = (size_t)(long)floor(at.x / (2 * aligner->reach)),
           row = (size_t)(long)floor(at.y / (2 * aligner->reach));
    return aligner->buckets + (column * 193 + row) % BUCKETS;
}

/* The phase that an earlier lap has beside this point; or NaN. `apart` gets how far off. */
static double phase_beside(const DashAligner *aligner, double *apart) {
    const DashStation *here = &aligner->here;
    double phase = NAN;
    *apart = aligner->reach;
    for (int corner = 0; corner < 4; corner++) {
        Point way = {corner % 2 ? 1 : -1, corner / 2 ? 1 : -1};
        for (size_t i = *bucket_at(aligner, point_step(here->at, way, aligner->reach));
             i && i <= aligner->stations.count;) {
            const DashStation *station = aligner->stations.items + i - 1;
            double distance = point_distance(station->at, here->at);
            if (distance < *apart && here->length - station->length > aligner->period &&
                point_dot(station->heading, here->heading) > ALONGSIDE) {
                *apart = distance;
                phase = station->phase + point_dot(point_sub(here->at, station->at), here->heading);
            }
            i = station->next;
        }
    }
    return phase;
}

/* The line has come a step further. If its path should end within that step, this gives how far
 * back; otherwise NaN. */
static double advance(DashAligner *aligner, double step) {
    DashStation *here = &aligner->here;
    double period = aligner->period, back = NAN, apart = 0;
    here->length += step;
    here->phase += step;
    double beside = phase_beside(aligner, &apart), begun = beside - period * floor(beside / period),
           slip = fabs(remainder(here->phase - beside, period));
    aligner->run = isnan(beside) ? 0 : aligner->run + step;
    aligner->needed |= aligner->run > LEAST_RUN * period;
    if (begun <= 1.5 * step && (aligner->resting || slip > aligner->slip)) {
        back = lesser(begun, 0.99 * step);
        aligner->resting = false;
    } else if (aligner->resting ? isnan(beside) : slip > 4 * aligner->slip) {
        back = step / 2;
        aligner->resting = !aligner->resting;
    } else if (here->phase >= LONGEST * period) {
        back = here->phase - LONGEST * period;
    }
    here->phase = isnan(back) ? here->phase : back;
    if (apart > aligner->reach / 2) {
        size_t *bucket = bucket_at(aligner, here->at);
        here->next = *bucket;
        ARRAY_PUSH(aligner->pool, aligner->stations, *here);
        ARRAY_LAST(aligner->stations).phase = isnan(beside) ? here->phase : beside;
        *bucket = aligner->stations.count;
    }
    return back;
}

static void add_part(DashAligner *aligner, Cubic part, bool last) {
    path_add(aligner->pool, &ARRAY_LAST(aligner->cut), part);
    if (last)
        ARRAY_PUSH(aligner->pool, aligner->cut, (Path){0});
}

static void add_segment(DashAligner *aligner, const Cubic *cubic) {
    PowerCubic powers = cubic_powers(cubic);
    double hull = 0, from = 0;
    for (int i = 0; i < 3; i++)
        hull += point_distance(cubic->p[i], cubic->p[i + 1]);
    int steps = (int)ceil(hull / (0.4 * aligner->reach));
    for (int i = 1; i <= steps; i++) {
        deadline_tick(aligner->pool);
        Point at = power_at(&powers, (double)i / steps), move = point_sub(at, aligner->here.at);
        double step = point_length(move);
        if (step == 0)
            continue;
        aligner->here.at = at;
        aligner->here.heading = point_scale(move, 1 / step);
        bool drawn = !aligner->resting;
        double share = (i - advance(aligner, step) / step) / steps;
        if (drawn && share > from)
            add_part(aligner, power_part(&powers, from, share), true);
        from = fmax(share, from);
    }
    if (!aligner->resting && from < 1)
        add_part(aligner, power_part(&powers, from, 1), false);
}

Paths dashes_align(Pool *pool, Paths paths, Paint paint) {
    double dashes[MOST_DASH_LENGTHS], period = 0, width = paint.width;
    for (int i = paint_dashes(paint, dashes); i--;)
        period += dashes[i];
    if (period == 0)
        return paths;
    DashAligner aligner = {.pool = pool,
                           .reach = MERGING * greater(width, 0.6),
                           .slip = OUT_OF_STEP * greater(width, 0.6),
                           .period = period,
                           .buckets = POOL_NEW(pool, size_t, BUCKETS)};
    for (const Path *path = paths.items; path < ARRAY_END(paths); path++) {
        ARRAY_PUSH(pool, aligner.cut, (Path){0});
        aligner.here.phase = 0;
        aligner.resting = false;
        aligner.here.at = path->points.items[0];
        for (size_t i = 0; i < path_segments(path); i++) {
            Cubic cubic = path_segment(path, i);
            add_segment(&aligner, &cubic);
        }
        aligner.cut.count -= !ARRAY_LAST(aligner.cut).points.count;
    }
    pool_release(pool, aligner.buckets);
    ARRAY_RELEASE(pool, aligner.stations);
    if (aligner.needed)
        return aligner.cut;
    for (size_t i = 0; i < aligner.cut.count; i++)
        ARRAY_RELEASE(pool, aligner.cut.items[i].points);
    ARRAY_RELEASE(pool, aligner.cut);
    return paths;
}
