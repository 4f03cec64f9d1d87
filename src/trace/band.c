#include "trace/band.h"

#include "trace/column.h"

enum {
    FEWEST_TURNS = 12, /* a shorter burst is cheaper as strokes */
    SMOOTHING = 4,     /* turns on either side that are averaged for a middle line */
};

typedef ARRAY(size_t) Indices;

typedef struct {
    Pool *pool;
    const View *view;
    double tolerance;
    int along;
    const Sample *samples;
} Banding;

static double place_of(const Banding *banding, size_t i) {
    return point_get(banding->samples[i].at, banding->along);
}

static double height_of(const Banding *banding, size_t i) {
    return point_get(banding->samples[i].at, 1 - banding->along);
}

/* The peaks and troughs, alternating, of the run that starts at `first`. Returns its end. */
static size_t find_turns(const Banding *banding, size_t first, size_t count, Indices *turns) {
    double heading = 0;
    size_t i = first + 1;
    turns->count = 0;
    for (; i < count && sample_is_joined(banding->samples + i); i++) {
        double rise = height_of(banding, i) - height_of(banding, i - 1);
        if (rise * heading < 0)
            ARRAY_PUSH(banding->pool, *turns, i - 1);
        heading = rise != 0 ? rise : heading;
    }
    return i;
}

/* Whether the triangle of three turns is visible, and everywhere close to the curve. */
static bool is_tight(const Banding *banding, const size_t *turn) {
    const Sample *samples = banding->samples;
    double period = fabs(place_of(banding, turn[2]) - place_of(banding, turn[0]));
    double half = point_distance(samples[turn[0]].at, samples[turn[2]].at) / 2;
    Point middle = point_mix(samples[turn[0]].at, samples[turn[1]].at, 0.5);
    double outside = view_outside(banding->view, middle) -
                     fabs(height_of(banding, turn[0]) - height_of(banding, turn[1])) / 2;
    return period < banding->tolerance && lesser(period, half) <= 0.6 * banding->tolerance &&
           outside < banding->tolerance;
}

/* Appends the running mean of the turns, if that is close enough to them. */
static bool add_middle_line(const Banding *banding, const size_t *turns, size_t count,
                            Samples *out) {
    size_t before = out->count;
    for (size_t i = 0; i < count; i++) {
        size_t reach = (size_t)lesser(SMOOTHING, lesser((double)i, (double)(count - 1 - i)));
        size_t low = reach ? i - reach : i ? i - 1 : 0, high = reach ? i + reach : low + 1;
        double mean = 0;
        for (size_t k = low; k < high; k++)
            mean += (height_of(banding, turns[k]) + height_of(banding, turns[k + 1])) / 2;
        mean /= (double)(high - low);
        Sample sample = banding->samples[turns[i]];
        sample.slack = greater(sample.slack, fabs(mean - height_of(banding, turns[i])) +
                                                 0.1 * banding->tolerance);
        if (sample.slack > BAND_SLACK * banding->tolerance) {
            out->count = before;
            return false;
        }
        sample.at = point_with(sample.at, 1 - banding->along, mean);
        sample.corner = false;
        sample.link = LINK_SOLID;
        ARRAY_PUSH(banding->pool, *out, sample);
    }
    return true;
}

static Band band_of(const Banding *banding, const size_t *turns, size_t count) {
    Band band = {0};
    for (size_t i = 0; i < count; i++) {
        Sample sample = banding->samples[turns[i]];
        sample.at = box_clamp(view_box(banding->view), sample.at);
        ARRAY_PUSH(banding->pool, band.edges[i % 2], sample);
    }
    return band;
}

Samples band_extract(Pool *pool, const View *view, double tolerance, int along, Samples samples,
                     Bands *bands) {
    Banding banding = {pool, view, tolerance, along, samples.items};
    Samples out = {0};
    Indices turns = {0};
    size_t copied = 0;
    for (size_t first = 0; first < samples.count && along >= 0;) {
        first = find_turns(&banding, first, samples.count, &turns);
        for (size_t low = 0, high = 0; low + FEWEST_TURNS <= turns.count; low = high + 1) {
            for (high = low; high + 2 < turns.count && is_tight(&banding, turns.items + high);)
                high++;
            size_t count = high + 2 - low;
            if (count < FEWEST_TURNS)
                continue;
            while (copied < turns.items[low])
                ARRAY_PUSH(pool, out, samples.items[copied++]);
            if (!add_middle_line(&banding, turns.items + low, count, &out)) {
                ARRAY_PUSH(pool, *bands, band_of(&banding, turns.items + low, count));
                ARRAY_PUSH(pool, out, samples.items[turns.items[low]]);
                ARRAY_PUSH(pool, out, samples.items[turns.items[high + 1]]);
                ARRAY_LAST(out).link = LINK_GAP;
            }
            copied = turns.items[++high] + 1;
        }
    }
    ARRAY_RESERVE(pool, out, out.count + samples.count - copied);
    while (copied < samples.count)
        ARRAY_PUSH(pool, out, samples.items[copied++]);
    ARRAY_RELEASE(pool, turns);
    return out;
}

/* The samples of one run that share a column. */
typedef struct {
    size_t first, last, lowest, highest;
    int turns;
    double middle; /* of the column */
} ColumnStack;

static ColumnStack stack_from(const Banding *banding, size_t first, size_t count) {
    double width = COLUMN_WIDTH * banding->tolerance;
    double column = floor(place_of(banding, first) / width), heading = 0;
    ColumnStack stack = {first, first, first, first, 0, (column + 0.5) * width};
    for (size_t i = first + 1; i < count && sample_is_joined(banding->samples + i) &&
                               floor(place_of(banding, i) / width) == column;
         i++) {
        double height = height_of(banding, i), rise = height - height_of(banding, i - 1);
        stack.lowest = height < height_of(banding, stack.lowest) ? i : stack.lowest;
        stack.highest = height > height_of(banding, stack.highest) ? i : stack.highest;
        stack.turns += rise * heading < 0;
        stack.last = i;
        heading = rise != 0 ? rise : heading;
    }
    return stack;
}

/* The width of the edge that ends at sample i; infinite if there is none. */
static double stride_to(const Banding *banding, size_t i, size_t count) {
    return i && i < count && sample_is_joined(banding->samples + i)
               ? fabs(place_of(banding, i) - place_of(banding, i - 1))
               : INFINITY;
}

/* Within a column of both neighbours, the lowest and then the highest point: in time order they
 * would often run on from the column before, and halve the turns. */
static size_t stack_as_pair(const Banding *banding, const ColumnStack *stack, Sample *out) {
    const Sample *samples = banding->samples;
    double width = COLUMN_WIDTH * banding->tolerance;
    for (int i = 0; i < 2; i++)
        out[i] = (Sample){.t = samples[i ? stack->last : stack->first].t,
                          .at = point_with(samples[i ? stack->highest : stack->lowest].at,
                                           banding->along, stack->middle),
                          .slack = 1.5 * width,
                          .link = LINK_SOLID};
    return 2;
}

/* Otherwise one can see where the line enters and leaves, so those points stay too, in order. */
static size_t stack_in_order(const Banding *banding, const ColumnStack *stack, Sample *out) {
    bool rises = stack->lowest < stack->highest;
    size_t order[] = {stack->first, rises ? stack->lowest : stack->highest,
                      rises ? stack->highest : stack->lowest, stack->last};
    double width = fabs(place_of(banding, stack->last) - place_of(banding, stack->first));
    size_t count = 0;
    for (int i = 0; i < 4; i++) {
        if (i && order[i] == order[i - 1])
            continue;
        out[count] = banding->samples[order[i]];
        out[count].slack = i ? greater(out[count].slack, width) : out[count].slack;
        count++;
    }
    return count;
}

void band_thin(double tolerance, int along, Samples *samples) {
    Banding banding = {.tolerance = tolerance, .along = along, .samples = samples->items};
    Sample *items = samples->items;
    size_t kept = 0;
    double before = INFINITY;
    for (size_t first = 0; first < samples->count;) {
        ColumnStack stack = stack_from(&banding, first, samples->count);
        double after = stride_to(&banding, stack.last + 1, samples->count),
               stride = greater(before, after);
        Sample few[4];
        size_t count = stack.turns < 2                      ? 0
                       : stride <= COLUMN_WIDTH * tolerance ? stack_as_pair(&banding, &stack, few)
                                                            : stack_in_order(&banding, &stack, few);
        for (size_t i = 0; i < count; i++)
            items[kept++] = few[i];
        for (size_t i = first; i <= stack.last && !count; i++)
            items[kept++] = items[i];
        first = stack.last + 1;
        before = after;
    }
    samples->count = kept;
}
