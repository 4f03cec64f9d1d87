#include "window/summit.h"

#include "math/solve.h"

enum { MOST_POLISHED = 48, ZOOMS = 6, ZOOM_SAMPLES = 128 };

/* As shares of the domain: a few columns, and a width over which a round top falls by less than
 * ROUND of its height above the median. */
static const double COLUMNS = 1e-3, TOP = 1e-9, ROUND = 0.01;

/* Each zoom keeps this share of the stretch before. */
static const double ZOOM = 0.1;

typedef struct {
    const CoarseTrace *coarse;
    double sign;
} Direction;

static double signed_page(const Direction *direction, const Sample *sample) {
    return direction->sign * point_get(sample->at, direction->coarse->axis);
}

/* The neighbour on one side within the same run, or the sample itself. */
static const Sample *beside(const Samples *samples, const Sample *sample, int side) {
    if (side < 0)
        return sample->link == LINK_SOLID ? sample - 1 : sample;
    return sample < &ARRAY_LAST(*samples) && sample[1].link == LINK_SOLID ? sample + 1 : sample;
}

static bool is_peak(const Direction *direction, const Samples *samples, const Sample *sample) {
    bool top = coarse_counts_sample(direction->coarse, sample);
    for (int side = -1; side <= 1 && top; side += 2) {
        const Sample *other = beside(samples, sample, side);
        top = signed_page(direction, other) <= signed_page(direction, sample) ||
              !coarse_counts_sample(direction->coarse, other);
    }
    return top;
}

static const Sample *highest_sample(const Direction *direction) {
    const Samples *samples = &direction->coarse->trace->samples;
    const Sample *best = NULL;
    for (size_t i = 0; i < samples->count; i++) {
        const Sample *sample = samples->items + i;
        if ((!best || signed_page(direction, sample) > signed_page(direction, best)) &&
            coarse_counts_sample(direction->coarse, sample))
            best = sample;
    }
    return best;
}

/* A column that is too crowded to follow has only been sampled, so its envelope is climbed by
 * sampling ever more closely around the best point so far. */
static double zoom_in(const Direction *direction, double t, double *height) {
    const CoarseTrace *coarse = direction->coarse;
    double reach = COLUMNS;
    *height = -INFINITY;
    for (unsigned long zoom = 0; zoom < ZOOMS; zoom++) {
        double centre = t;
        for (unsigned long i = 0; i < ZOOM_SAMPLES; i++) {
            double share = ((double)i + solve_scatter(zoom * ZOOM_SAMPLES + i)) / ZOOM_SAMPLES;
            double there = coarse_moved(coarse, centre, reach * (2 * share - 1));
            double level = direction->sign * coarse_level_at(coarse, there);
            t = level > *height ? there : t;
            *height = greater(level, *height);
        }
        reach *= ZOOM;
    }
    return coarse_climb(coarse, direction->sign > 0, lesser(coarse_moved(coarse, t, -reach), t), t,
                        greater(coarse_moved(coarse, t, reach), t), 0, height);
}

/* The highest samples lie within a chord's sag of the maximum; the curve itself gives the rest. */
double summit_height(const CoarseTrace *coarse, int end) {
    const Direction *direction = &(Direction){coarse, outward(end)};
    const Samples *samples = &coarse->trace->samples;
    const Sample *highest = highest_sample(direction);
    if (!highest)
        return -INFINITY;
    double top = signed_page(direction, highest), best = -INFINITY;
    if (highest->corner && coarse->axis != coarse->probe->function->along)
        zoom_in(direction, highest->t, &best);
    double flat = 1e-13 / coarse->probe->view.scales[coarse->axis].factor;
    int polished = 0;
    for (size_t i = 0; i < samples->count; i++) {
        const Sample *sample = samples->items + i;
        double page = signed_page(direction, sample), height = 0;
        if (page < top - 2 * COARSE_CHORD || (polished >= MOST_POLISHED && page < top) ||
            polished >= 2 * MOST_POLISHED || !is_peak(direction, samples, sample))
            continue;
        const Sample *before = beside(samples, sample, -1), *after = beside(samples, sample, 1);
        /* Beside a break the values may be noise, and a crowded column is searched already. */
        bool open = (before != sample || sample == samples->items) &&
                    (after != sample || i + 1 == samples->count);
        bool tiny = probe_share(coarse->probe, before->t, after->t) < 1e-6 && !open;
        if (sample->corner || tiny)
            height = direction->sign * coarse_level_of(coarse, sample);
        else
            coarse_climb(coarse, end, before->t, sample->t, after->t, flat, &height);
        best = greater(height, best);
        polished++;
    }
    return best;
}

bool summit_is_round(const CoarseTrace *coarse, int end) {
    Direction direction = {coarse, outward(end)};
    const Sample *highest = highest_sample(&direction);
    if (!highest)
        return false;
    double height = 0, t = zoom_in(&direction, highest->t, &height);
    double least = height - ROUND * (height - outer_edge(coarse_middle(coarse, 0), end));
    return outward(end) * coarse_level_at(coarse, coarse_moved(coarse, t, -TOP)) >= least &&
           outward(end) * coarse_level_at(coarse, coarse_moved(coarse, t, TOP)) >= least &&
           outward(end) * coarse_level_of(coarse, highest) <= 2 * height - least;
}
