#include "curves/summary.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>

#include "base/deadline.h"
#include "base/vocabulary.h"

static int compare_places(const void *a, const void *b) {
    return number_order(((const Batch *)a)->place, ((const Batch *)b)->place);
}

Batches batches_make(Pool *pool, Points points, int axis) {
    Batches batches = {.values = POOL_NEW(pool, double, points.count),
                       .rows = POOL_NEW(pool, size_t, points.count)};
    Vocabulary places = {0};
    size_t *batch_of = POOL_NEW(pool, size_t, points.count), taken = 0;
    for (size_t i = 0; i < points.count; i++) {
        double place = point_get(points.items[i], axis) + 0.0; /* -0 is 0 */
        deadline_tick(pool);
        if (!isfinite(place))
            continue;
        batch_of[i] = vocabulary_index(pool, &places, &place, sizeof place);
        if (batch_of[i] >= batches.list.count)
            ARRAY_PUSH(pool, batches.list, (Batch){.place = place});
        batches.list.items[batch_of[i]].values.capacity++;
    }
    for (Batch *batch = batches.list.items; batch < ARRAY_END(batches.list); batch++) {
        batch->values.items = batches.values + taken;
        batch->rows = batches.rows + taken;
        taken += batch->values.capacity;
    }
    for (size_t i = 0; i < points.count && batches.list.count; i++)
        if (point_is_finite(points.items[i])) {
            Batch *batch = batches.list.items + batch_of[i];
            batch->rows[batch->values.count] = i;
            batch->values.items[batch->values.count++] = point_get(points.items[i], 1 - axis);
        }
    ARRAY_SORT(batches.list, compare_places);
    pool_release(pool, batch_of);
    vocabulary_release(pool, &places);
    return batches;
}

double numbers_quantile(Numbers values, double share) {
    double index = share * (double)(values.count - 1), below = floor(index);
    double low = gsl_stats_select(values.items, 1, values.count, (size_t)below);
    double high = gsl_stats_select(values.items, 1, values.count, (size_t)ceil(index));
    return low + (index - below) * (high - low);
}

static double summarise(Summary summary, Numbers values) {
    long double sum = 0;
    if (summary == SUMMARY_COUNT)
        return (double)values.count;
    if (!values.count)
        return NAN;
    for (size_t i = 0; i < values.count && summary == SUMMARY_SUM; i++)
        sum += values.items[i];
    return summary == SUMMARY_MEAN     ? gsl_stats_mean(values.items, 1, values.count)
           : summary == SUMMARY_MEDIAN ? numbers_quantile(values, 0.5)
           : summary == SUMMARY_MIN    ? gsl_stats_min(values.items, 1, values.count)
           : summary == SUMMARY_MAX    ? gsl_stats_max(values.items, 1, values.count)
                                       : (double)sum;
}

/* Student's factor for the latest count, which most places share. */
typedef struct {
    size_t count;
    double factor;
} Student;

/* The distances below and above `centre`. One value has no standard deviation. */
static Interval disperse(Dispersion dispersion, Numbers values, double centre, Student *student) {
    double count = (double)values.count;
    if (values.count && dispersion >= DISPERSION_QUARTILES) {
        double share = dispersion == DISPERSION_QUARTILES ? 0.25 : 0;
        return (Interval){centre - numbers_quantile(values, share),
                          numbers_quantile(values, 1 - share) - centre};
    }
    if (values.count < 2)
        return (Interval){NAN, NAN};
    double distance = gsl_stats_sd(values.items, 1, values.count);
    if (dispersion == DISPERSION_CI95 && student->count != values.count)
        *student = (Student){values.count, gsl_cdf_tdist_Pinv(0.975, count - 1)};
    distance *= dispersion == DISPERSION_SD    ? 1
                : dispersion == DISPERSION_SEM ? 1 / sqrt(count)
                                               : student->factor / sqrt(count);
    return (Interval){distance, distance};
}

static Interval mean_distances(const Batch *batch, Intervals distances) {
    Interval sum = {0, 0};
    for (size_t i = 0; i < batch->values.count; i++) {
        sum.low += distances.items[batch->rows[i]].low;
        sum.high += distances.items[batch->rows[i]].high;
    }
    return (Interval){sum.low / (double)batch->values.count,
                      sum.high / (double)batch->values.count};
}

static double mean_of(const Batch *batch, Numbers numbers) {
    double sum = 0;
    for (size_t i = 0; i < batch->values.count; i++)
        sum += numbers.items[batch->rows[i]];
    return sum / (double)batch->values.count;
}

Records summary_make(Pool *pool, const CurveSpec *spec, const Records *records, int axis) {
    Batches batches = batches_make(pool, records->points, axis);
    Records made = {0};
    Student student = {0};
    for (const Batch *batch = batches.list.items; batch < ARRAY_END(batches.list); batch++) {
        double value = summarise(spec->summary, batch->values);
        deadline_tick(pool);
        ARRAY_PUSH(pool, made.points, point_with((Point){value, value}, axis, batch->place));
        for (Spread spread = 0; spread < SPREAD_COUNT; spread++)
            if (spec->dispersions[spread])
                ARRAY_PUSH(pool, made.spreads[spread],
                           disperse(spec->dispersions[spread], batch->values, value, &student));
            else if (records->spreads[spread].count)
                ARRAY_PUSH(pool, made.spreads[spread],
                           mean_distances(batch, records->spreads[spread]));
        for (By by = 0; by < BY_COUNT; by++)
            if (records->by[by].count)
                ARRAY_PUSH(pool, made.by[by], mean_of(batch, records->by[by]));
    }
    ARRAY_RELEASE(pool, batches.list);
    pool_release(pool, batches.values);
    pool_release(pool, batches.rows);
    return made;
}
