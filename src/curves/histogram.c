/* How many rows of a table fall into each bin. A bin holds its lower edge, and the last one also
 * its upper edge. The series's points are the middles of the bins, with their heights. */
#include <float.h>

#include "base/calendar.h"
#include "base/deadline.h"
#include "curves/bars.h"
#include "curves/kinds.h"
#include "curves/listed.h"
#include "curves/summary.h"

/* More than these would not be seen, so an outlier does not bring them about. */
enum { MOST_AUTOMATIC_BINS = 1000 };

/* In a bin of so many whole numbers, one more hardly shows. */
enum { MANY_GRAINS = 10 };

typedef struct {
    Numbers values;
    Interval extent;
    bool log;
    Numbers edges; /* once they are chosen */
} Values;

static double level_of(const Values *values, double value) {
    return values->log ? log(value) : value;
}

/* Freedman and Diaconis's rule (1981); Sturges's where half the values are one and the same. */
static double bin_width(Values *values, double whole) {
    double count = (double)values->values.count;
    double width = 2 *
                   (level_of(values, numbers_quantile(values->values, 0.75)) -
                    level_of(values, numbers_quantile(values->values, 0.25))) /
                   cbrt(count);
    return greater(width > 0 ? width : whole / (log2(count) + 1), whole / MOST_AUTOMATIC_BINS);
}

/* A day, an hour, a minute or 1, if all the values are multiples of it; otherwise 0. */
static double grain_of(const Values *values, bool times) {
    static const double grains[] = {DAY, HOUR, MINUTE, 1, 0};
    const double *grain = times ? grains : grains + 3, *none = grains + COUNT_OF(grains) - 1;
    for (size_t i = 0; i < values->values.count; i++)
        while (grain < none && fmod(values->values.items[i], *grain) != 0)
            grain++;
    return *grain;
}

/* Each bin takes equally many grains, or the heights would make a comb that the data has not. */
static void whole_edges(Pool *pool, Interval span, double grain, double width, bool cut,
                        Numbers *edges) {
    double first = ceil(span.low / grain), all = floor(span.high / grain) - first + 1;
    double each = greater(round(width / grain), ceil(all / MOST_AUTOMATIC_BINS));
    for (int i = 0; (i - 1) * each < all; i++)
        ARRAY_PUSH(pool, *edges, grain * (first - 0.5 + (cut ? lesser(i * each, all) : i * each)));
}

static bool even_edges(const Plot *plot, const Series *series, Values *values, Numbers *edges) {
    const Snippets *bins = &series->spec->bins;
    int axis = series->spec->horizontal;
    Interval span = series->has_domain ? series->function.domain : values->extent;
    span.low = values->log && span.low <= 0 ? values->extent.low : span.low;
    double from = level_of(values, span.low), whole = level_of(values, span.high) - from, count = 1;
    if (bins->count &&
        !plot_whole(plot, bins->items[0], (Interval){1, MOST_BARS},
                    "bins must be a whole number from 1 to 5000, or a list of edges", &count))
        return false;
    double width = bins->count || whole == 0 ? 0 : bin_width(values, whole);
    bool named = series->units[axis] == UNITS_NAMES;
    double grain = width > 0 && !values->log && !named ? grain_of(values, series->times[axis]) : 0;
    if (width < MANY_GRAINS * grain) {
        whole_edges(plot->pool, span, grain, width, series->has_domain, edges);
        return true;
    }
    if (whole == 0 || named) {
        span = whole == 0 ? span : (Interval){ceil(span.low), floor(span.high)};
        count = whole == 0 ? count : interval_width(span) + 1;
        span = values->log ? (Interval){span.low / 2, span.high * 2}
                           : (Interval){span.low - 0.5, span.high + 0.5};
        from = level_of(values, span.low);
        whole = level_of(values, span.high) - from;
    } else if (!bins->count) {
        count = ceil(whole / width);
    }
    ARRAY_PUSH(plot->pool, *edges, span.low);
    for (int i = 1; i < count; i++) {
        double level = from + i * (whole / count);
        ARRAY_PUSH(plot->pool, *edges, values->log ? exp(level) : level);
    }
    ARRAY_PUSH(plot->pool, *edges, span.high);
    return true;
}

static bool listed_edges(const Plot *plot, const Series *series, Numbers *edges) {
    const Snippets *bins = &series->spec->bins;
    if (bins->count > MOST_BARS + 1)
        return diag_error(plot->diag, bins->items[0].place,
                          "the histogram has more than the limit of %d bins", MOST_BARS);
    if (!plot_numbers(plot, *bins, &series->bindings, edges))
        return false;
    for (size_t i = 1; i < bins->count; i++)
        if (edges->items[i] <= edges->items[i - 1])
            return diag_error(plot->diag, bins->items[i].place, "the edges of the bins must rise");
    return true;
}

/* Whether only rounding has put the value below that inner edge. */
static bool is_on_edge(double value, const double *edge) {
    double width = lesser(edge[1] - edge[0], edge[0] - edge[-1]);
    return *edge - value <= lesser(1e-11 * width + 4 * DBL_EPSILON * fabs(value), 1e-3 * width);
}

/* Returns how many values the bins hold. */
static double count_values(const Values *values, Numbers edges, Points bins) {
    double total = 0;
    for (size_t i = 0; i < values->values.count; i++) {
        double value = values->values.items[i];
        if (value < edges.items[0] || value > ARRAY_LAST(edges))
            continue;
        size_t bin = lattice_index((Numbers){edges.items, bins.count, 0}, value);
        bins.items[bin + (bin + 1 < bins.count && is_on_edge(value, edges.items + bin + 1))].y++;
        total++;
    }
    return total;
}

static bool refuse_empty(const Plot *plot, const Series *series) {
    return diag_error(plot->diag, series->spec->histogram.place,
                      "the histogram has no values, or none in its domain and (on a logarithmic "
                      "axis) above zero");
}

/* Histograms share their bins unless they give their own; so do the groups of one curve. */
static bool shares_bins(const Series *one, const Series *other) {
    int axis = one->spec->horizontal;
    if (other->spec->kind != CURVE_HISTOGRAM || other->spec->horizontal != one->spec->horizontal ||
        other->units[axis] != one->units[axis] || other->times[axis] != one->times[axis] ||
        (axis && other->spec->second != one->spec->second) ||
        series_domain(other).low != series_domain(one).low ||
        series_domain(other).high != series_domain(one).high)
        return false;
    return other == one || (!one->spec->bins.count && !other->spec->bins.count) ||
           (one->spec == other->spec && one->rows && one->spec->bins.count == 1);
}

/* For this histogram, and for the later ones that share its bins. */
static bool choose_edges(const Plot *plot, const Series *series) {
    Values *own = series->own, pooled = {.extent = INTERVAL_NONE, .log = own->log};
    Series *const *first = plot->series.items + series->number - 1;
    if (series->spec->bins.count > 1)
        return listed_edges(plot, series, &own->edges);
    for (Series *const *other = first; other < ARRAY_END(plot->series); other++) {
        const Values *values = (*other)->own;
        if (!shares_bins(series, *other))
            continue;
        pooled.extent = interval_hull(pooled.extent, values->extent);
        ARRAY_EXTEND(plot->pool, pooled.values, values->values);
    }
    if (!pooled.values.count)
        return refuse_empty(plot, series);
    if (!even_edges(plot, series, &pooled, &pooled.edges))
        return false;
    ARRAY_RELEASE(plot->pool, pooled.values);
    for (Series *const *other = first; other < ARRAY_END(plot->series); other++)
        if (shares_bins(series, *other))
            ((Values *)(*other)->own)->edges = pooled.edges;
    return true;
}

static bool fill_bins(Plot *plot, Series *series) {
    const CurveSpec *spec = series->spec;
    Values *values = series->own;
    deadline_check(plot->pool);
    if (!values->edges.count && !choose_edges(plot, series))
        return false;
    Numbers edges = values->edges;
    for (size_t i = 0; i + 1 < edges.count; i++) {
        double low = edges.items[i], high = edges.items[i + 1];
        if (!(low < high && isfinite(high - low)))
            return diag_error(plot->diag, spec->histogram.place,
                              "floats cannot tell the edges of these bins apart");
        ARRAY_PUSH(
            plot->pool, series->points,
            (Point){values->log && low > 0 ? sqrt(low) * sqrt(high) : low / 2 + high / 2, 0});
    }
    double total = series->points.count ? count_values(values, edges, series->points) : 0;
    if (total == 0 && !series->rows)
        return diag_error(plot->diag, spec->histogram.place,
                          "the bins hold none of the values, which lie in [%g, %g]",
                          values->extent.low, values->extent.high);
    ARRAY_RELEASE(plot->pool, values->values);
    for (size_t i = 0; i + 1 < edges.count; i++) {
        Interval bin = {edges.items[i], edges.items[i + 1]};
        Point *point = series->points.items + i;
        point->y /= spec->density && total > 0 ? total * interval_width(bin) : 1;
        if (spec->draw == DRAW_BARS || spec->draw == DRAW_STEPS)
            ARRAY_PUSH(plot->pool, series->bars, (Bar){bin, 0, point->y});
        *point = spec->horizontal ? (Point){point->y, point->x} : *point;
    }
    series->unbinned_height = spec->density ? 0 : (double)series->unbinned;
    series->has_domain = false; /* it has done its work, and may be narrower than the bins */
    return listed_complete(plot, series);
}

static bool read_histogram(Plot *plot, Series *series) {
    const CurveSpec *spec = series->spec;
    int axis = spec->horizontal;
    Sweeps sweeps;
    if (spec->group.count && !series->rows)
        return records_divide(plot, series);
    if (!records_read(plot, series, &sweeps))
        return false;
    Values *values = series->own = POOL_NEW(plot->pool, Values, 1);
    Numbers all = records_values(plot->pool, series_domain(series), sweeps);
    *values = (Values){
        {all.items, 0, all.capacity}, INTERVAL_NONE, .log = series_is_log(plot, series, axis)};
    for (const double *value = all.items; value < ARRAY_END(all); value++)
        if (values->log && *value <= 0) {
            series->unbinned++;
        } else {
            values->extent = interval_with(values->extent, *value);
            values->values.items[values->values.count++] = *value;
        }
    series->titles[1 - axis] = (Label){
        .text = spec->density ? "density" : "count", .place = spec->place, .verbatim = true};
    series->share = fill_bins;
    return values->values.count || series->rows || refuse_empty(plot, series);
}

/* Bins of clock times may have moved to another day, so bars know their edges best. */
static bool draw_histogram(Canvas *canvas, Curve *curve) {
    const Series *series = curve->series;
    Numbers edges = ((const Values *)series->own)->edges;
    double shift = series->bars.count ? series->bars.items[0].across.low - edges.items[0] : 0;
    for (size_t i = 0; i < edges.count; i++)
        ARRAY_PUSH(canvas->pool, curve->report.edges, edges.items[i] + shift);
    return listed_draw(canvas, curve);
}

const CurveMethods HISTOGRAM_CURVE = {read_histogram, listed_reach, draw_histogram, listed_absence,
                                      listed_sample};
