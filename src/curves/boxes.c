#include "curves/boxes.h"

#include <gsl/gsl_statistics_double.h>

#include "base/deadline.h"
#include "curves/bars.h"
#include "curves/density.h"
#include "curves/listed.h"
#include "curves/summary.h"
#include "draw/cut.h"
#include "draw/decorate.h"
#include "draw/strokes.h"
#include "plot/place.h"

enum { MOST_BOXES = 500, MOST_VIOLIN_SAMPLES = 2000 };

/* Whiskers reach the last value within so many box lengths. */
static const double WHISKER_REACH = 1.5;

/* Of its room beside its neighbours, a box and a violin take this share; and of the box a cap. */
static const double BOX_SHARE = 0.8, VIOLIN_SHARE = 0.92, CAP_SHARE = 0.5;

/* In bp. An outlier nearer than the last figure to the one before it adds no ink. */
static const double WIDEST = 40, OUTLIER_SIZE = 2.2, QUARTILE_BAR = 2.2, LEAST_BANDWIDTH = 0.4,
                    LEAST_OUTLIER_GAP = 0.4;

static const double TINT = 0.3;

/* There is one for each point. */
typedef struct {
    Numbers values; /* rising */
    BoxReport report;
} BoxValues;

static BoxReport describe(Pool *pool, Numbers sorted) {
    const double *values = sorted.items;
    BoxReport box = {0};
    for (int i = 1; i < 4; i++)
        box.summary[i] = gsl_stats_quantile_from_sorted_data(values, 1, sorted.count, i / 4.0);
    double reach = WHISKER_REACH * (box.summary[3] - box.summary[1]);
    Interval fences = {box.summary[1] - reach, box.summary[3] + reach};
    Interval whiskers = {box.summary[1], box.summary[3]};
    for (size_t i = 0; i < sorted.count; i++)
        if (interval_has(fences, values[i]))
            whiskers = interval_with(whiskers, values[i]);
        else
            ARRAY_PUSH(pool, box.outliers, values[i]);
    box.summary[0] = whiskers.low;
    box.summary[4] = whiskers.high;
    return box;
}

static void reach_boxes(Framing *framing, Series *series) {
    const BoxValues *boxes = series->own;
    int axis = bars_axis(series);
    bool log = framing->axes[1 - axis]->wish.log;
    for (size_t i = 0; i < series->bars.count; i++) {
        const Bar *bar = series->bars.items + i;
        Numbers values = boxes[i].values;
        size_t least = 0;
        if (isnan(bar->tip) ||
            interval_is_empty(interval_meet(bar->across, framing->axes[axis]->given)))
            continue;
        while (log && least + 1 < values.count && values.items[least] <= 0)
            least++;
        frame_include(framing, axis, bar->across.low, END_AIRY);
        frame_include(framing, axis, bar->across.high, END_AIRY);
        frame_include(framing, 1 - axis, values.items[least], END_AIRY);
        frame_include(framing, 1 - axis, ARRAY_LAST(values), END_AIRY);
    }
}

/* One box or violin on the page. */
typedef struct {
    Canvas *canvas;
    int axis;      /* along which they stand side by side */
    double middle; /* on that axis */
    double half;   /* of its width */
    double levels[5];
} Stand;

static Point stand_point(const Stand *stand, double aside, double level) {
    return point_with((Point){level, level}, stand->axis, stand->middle + aside);
}

static void add_across(const Stand *stand, Paths *paths, double half, double level) {
    bars_add_line(stand->canvas, paths, stand_point(stand, -half, level),
                  stand_point(stand, half, level));
}

static void add_along(const Stand *stand, Paths *paths, double aside, double from, double to) {
    bars_add_line(stand->canvas, paths, stand_point(stand, aside, from),
                  stand_point(stand, aside, to));
}

/* The ink of all the boxes of one series. */
typedef struct {
    Paths areas, edges, lines, heavy;
    Points dots;
} BoxInk;

static void add_box(const Stand *stand, Numbers outliers, BoxInk *ink) {
    Canvas *canvas = stand->canvas;
    const double *levels = stand->levels;
    Point a = stand_point(stand, -stand->half, levels[1]),
          b = stand_point(stand, stand->half, levels[3]);
    bool whole = canvas_outside(canvas, a) == 0 && canvas_outside(canvas, b) == 0;
    bars_add_rectangle(canvas, &ink->areas, a, b);
    if (whole)
        bars_add_rectangle(canvas, &ink->edges, a, b);
    for (int end = 0; end < 2; end++) {
        double hinge = levels[end ? 3 : 1], whisker = levels[end ? 4 : 0];
        if (!whole) {
            add_across(stand, &ink->edges, stand->half, hinge);
            add_along(stand, &ink->edges, end ? stand->half : -stand->half, levels[1], levels[3]);
        }
        add_along(stand, &ink->lines, 0, hinge, whisker);
        add_across(stand, &ink->lines, CAP_SHARE * stand->half, whisker);
    }
    add_across(stand, &ink->heavy, stand->half - lesser(HAIRLINE, stand->half / 2), levels[2]);
    double latest = NAN;
    for (size_t i = 0; i < outliers.count; i++) {
        double level = bars_to_page(canvas, 1 - stand->axis, outliers.items[i]);
        if (fabs(level - latest) < LEAST_OUTLIER_GAP ||
            canvas_outside(canvas, stand_point(stand, 0, level)) > 1e-6)
            continue;
        ARRAY_PUSH(canvas->pool, ink->dots, stand_point(stand, 0, level));
        latest = level;
    }
}

/* One side of a violin. Its parameter is the level on the page. */
typedef struct {
    const Stand *stand;
    Density density;
    double scale; /* from the density to the distance aside */
} Flank;

static Point flank_at(void *context, double level) {
    const Flank *flank = context;
    return stand_point(flank->stand, flank->scale * density_at(&flank->density, level), level);
}

static void append_flank(Curve *curve, Flank *flank, Interval span, Path *outline, Paths *edges) {
    Canvas *canvas = flank->stand->canvas;
    double chord = curve->fit.tolerance / 50;
    /* Its second derivative is at most its half width over the bandwidth squared. */
    double step = flank->density.bandwidth * sqrt(8 * chord / flank->stand->half);
    int count = (int)clamp(ceil(interval_width(span) / step), 2, MOST_VIOLIN_SAMPLES);
    Samples samples = {0};
    for (int i = 0; i <= count; i++) {
        double level = span.low + interval_width(span) * i / count;
        ARRAY_PUSH(
            canvas->pool, samples,
            (Sample){level, flank_at(flank, level), chord, i ? LINK_SOLID : LINK_GAP, false});
    }
    Strokes strokes = curve_fit_edge(canvas, curve, (PageCurve){flank_at, flank, false}, samples,
                                     flank->scale < 0, outline);
    curve_report_loose(canvas, curve, &strokes);
    curve->report.max_error = greater(curve->report.max_error, strokes.error);
    if (edges)
        ARRAY_EXTEND(canvas->pool, *edges, strokes.paths);
    ARRAY_RELEASE(canvas->pool, samples);
}

/* The density is that of the values as the axis shows them, from the least to the greatest. All
 * violins are equally wide. */
static void add_violin(Curve *curve, const Stand *stand, Numbers values, BoxInk *ink) {
    Canvas *canvas = stand->canvas;
    const Scale *scale = canvas->view.scales + 1 - stand->axis;
    Numbers levels = {0};
    for (size_t i = 0; i < values.count; i++) {
        double level =
            scale_to_page(scale, values.items[scale->factor < 0 ? values.count - 1 - i : i]);
        if (isfinite(level))
            ARRAY_PUSH(canvas->pool, levels, level);
    }
    Interval room = {0, point_get(canvas->view.size, 1 - stand->axis)};
    Interval span = levels.count
                        ? interval_meet(room, (Interval){levels.items[0], ARRAY_LAST(levels)})
                        : INTERVAL_NONE;
    if (levels.count > 1 && span.high - span.low > HAIRLINE) {
        Flank flank = {stand, density_make(canvas->pool, levels, LEAST_BANDWIDTH), 0};
        Path outline = {0};
        double peak = 0, ends[] = {levels.items[0], ARRAY_LAST(levels)};
        /* A line along the frame would say that the values end there. */
        bool cut = ends[0] < room.low - HAIRLINE || ends[1] > room.high + HAIRLINE;
        for (const Point *heap = flank.density.heaps.items; heap < ARRAY_END(flank.density.heaps);
             heap++)
            peak = greater(peak, density_at(&flank.density, heap->x));
        for (int side = 1; side >= -1; side -= 2) {
            flank.scale = side * stand->half / peak;
            append_flank(curve, &flank, span, &outline, cut ? &ink->edges : NULL);
        }
        for (int end = 0; end < 2 && cut; end++)
            add_across(stand, &ink->edges,
                       fabs(flank.scale) * density_at(&flank.density, ends[end]), ends[end]);
        if (outline.points.count > 3) {
            path_close(canvas->pool, &outline);
            ARRAY_PUSH(canvas->pool, ink->areas, outline);
            if (!cut)
                ARRAY_PUSH(canvas->pool, ink->edges, outline);
        }
    } else {
        add_across(stand, &ink->edges, stand->half, stand->levels[2]);
    }
    ARRAY_RELEASE(canvas->pool, levels);
    add_along(stand, &ink->lines, 0, stand->levels[0], stand->levels[4]);
    add_along(stand, &ink->heavy, 0, stand->levels[1], stand->levels[3]);
    if (canvas_outside(canvas, stand_point(stand, 0, stand->levels[2])) == 0)
        ARRAY_PUSH(canvas->pool, ink->dots, stand_point(stand, 0, stand->levels[2]));
}

static Paint area_paint(const Curve *curve) {
    Paint paint = curve->report.paint;
    return curve->spec->style.opacity.text ? paint_fill(paint.color, paint.opacity)
                                           : paint_fill(color_mix(paint.color, WHITE, TINT), 1);
}

static Paint edge_paint(const Curve *curve) {
    Paint paint = curve->report.paint;
    return paint_stroke(paint.color,
                        curve->spec->style.width.amount.text ? paint.width : 1.25 * HAIRLINE,
                        DASH_SOLID);
}

static void add_ink(Canvas *canvas, Curve *curve, const BoxInk *ink, double half) {
    const Series *series = curve->series;
    bool violins = curve->spec->draw == DRAW_VIOLINS;
    Paint edge = edge_paint(curve), heavy = edge, dot = edge;
    heavy.width = violins ? greater(lesser(QUARTILE_BAR, half / 2), edge.width) : 2.2 * edge.width;
    const Paths *parts[] = {&ink->areas, &ink->edges, &ink->lines, &ink->heavy};
    const Paint paints[] = {area_paint(curve), edge, edge, heavy};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        canvas_add(canvas, (Shape){.role = i ? ROLE_CURVE : ROLE_BAR,
                                   .about = series->name,
                                   .paths = *parts[i],
                                   .paint = paints[i],
                                   .owner = series->number});
        for (size_t k = 0; k < parts[i]->count && i; k++) {
            ARRAY_PUSH(canvas->pool, curve->report.paths, parts[i]->items[k]);
            curve->report.segments += path_segments(parts[i]->items + k);
        }
    }
    dot.color = violins ? WHITE : dot.color;
    dot.marker_size = violins                               ? 0.75 * heavy.width
                      : curve->report.paint.marker_size > 0 ? curve->report.paint.marker_size
                                                            : OUTLIER_SIZE;
    Marker marker = !violins && curve->spec->style.marker != UNSET ? series->marker : MARKER_DOT;
    if (marker && ink->dots.count)
        canvas_add_markers(canvas, marker, dot, ink->dots, series->number);
    curve->shows = curve->report.paths.count || ink->areas.count || ink->dots.count;
}

static void warn_of_zeros(const Canvas *canvas, const Curve *curve, size_t count) {
    diag_warning(canvas->diag, curve->spec->place,
                 "%s has %zu value%s at or below zero, which a logarithmic axis cannot show",
                 curve->report.name, count, count > 1 ? "s" : "");
    diag_hint(canvas->diag, "use a linear scale, or leave them out with where");
}

static bool draw_boxes(Canvas *canvas, Curve *curve) {
    const Series *series = curve->series;
    const BoxValues *boxes = series->own;
    bool violins = curve->spec->draw == DRAW_VIOLINS;
    Stand stand = {.canvas = canvas, .axis = bars_axis(series)};
    BoxInk ink = {0};
    size_t hidden = 0;
    listed_trace(canvas, curve);
    for (size_t i = 0; i < series->bars.count; i++) {
        const Bar *bar = series->bars.items + i;
        BoxReport box = boxes[i].report;
        Numbers values = boxes[i].values;
        const Scale *scale = canvas->view.scales + stand.axis;
        double low = scale_to_page(scale, bar->across.low),
               high = scale_to_page(scale, bar->across.high);
        deadline_check(canvas->pool);
        if (isnan(bar->tip))
            continue;
        box.at = point_get(series->points.items[i], stand.axis);
        ARRAY_PUSH(canvas->pool, curve->report.boxes, box);
        if (greater(low, high) < 0 || lesser(low, high) > point_get(canvas->view.size, stand.axis))
            continue;
        stand.middle = (low + high) / 2;
        stand.half = lesser((violins ? VIOLIN_SHARE : BOX_SHARE) * fabs(high - low),
                            (violins ? 2 : 1) * WIDEST) /
                     2;
        for (int k = 0; k < 5; k++)
            stand.levels[k] = bars_to_page(canvas, 1 - stand.axis, box.summary[k]);
        for (size_t k = 0;
             canvas->view.scales[1 - stand.axis].log && k < values.count && values.items[k] <= 0;
             k++)
            hidden++;
        if (violins)
            add_violin(curve, &stand, values, &ink);
        else
            add_box(&stand, box.outliers, &ink);
    }
    add_ink(canvas, curve, &ink, stand.half);
    if (hidden && curve->shows)
        warn_of_zeros(canvas, curve, hidden);
    return true;
}

static Shapes sample_boxes(Canvas *canvas, const Curve *curve) {
    Shapes sample = {0};
    sample_add_patch(canvas, &sample, ROLE_CURVE, curve->report.name, area_paint(curve));
    sample_add_patch(canvas, &sample, ROLE_CURVE, curve->report.name, edge_paint(curve));
    return sample;
}

/* The share of their span that the two nearest places have between them, on a scale. */
static double least_share(Numbers places, bool log) {
    return place_least_gap(places, scale_make(places.items[0], ARRAY_LAST(places), log, 1));
}

/* Places such as 0.001, 0.01 and 0.1 would leave only slivers of the boxes on a linear axis. Panels
 * keep theirs, since they may share it. */
static bool choose_scale(Plot *plot, Series *series) {
    static const double CROWDED = 0.1, LEAST_GAIN = 3;
    const AxisSpec *axis = plot->spec->axis + AXIS_X;
    bool open = axis->time == UNSET && !axis->range[0].text && !axis->range[1].text &&
                axis->tick_kind == TICKS_AUTO && !plot->panel.source && !series->units[0] &&
                !bars_axis(series);
    Numbers places = {0};
    for (size_t i = 0; i < plot->series.count && open; i++) {
        const Series *other = plot->series.items[i];
        open = other->spec->draw >= DRAW_BOXES || other->spec->draw == DRAW_MARKERS;
        for (size_t k = 0; k < other->points.count && open; k++)
            if (isfinite(other->points.items[k].x))
                ARRAY_PUSH(plot->pool, places, other->points.items[k].x);
        if (other->number < series->number && other->spec->draw >= DRAW_BOXES)
            open = false; /* the first has chosen */
    }
    numbers_sort_distinct(&places);
    if (open && places.count > 1 && places.items[0] > 0 &&
        least_share(places, false) < lesser(CROWDED, least_share(places, true) / LEAST_GAIN)) {
        Spec *spec = POOL_COPY(plot->pool, Spec, plot->spec);
        spec->axis[AXIS_X].log = true;
        plot->spec = spec;
    }
    ARRAY_RELEASE(plot->pool, places);
    return true;
}

static const CurveMethods BOXES_CURVE = {
    .reach = reach_boxes, .draw = draw_boxes, .absence = listed_absence, .sample = sample_boxes};

bool boxes_make(Plot *plot, Series *series) {
    Pool *pool = plot->pool;
    int axis = bars_axis(series);
    Batches batches = batches_make(pool, series->points, axis);
    BoxValues *boxes = series->own = POOL_NEW(pool, BoxValues, batches.list.count);
    if (series->spec->by[BY_COLOR].text || series->spec->by[BY_SIZE].text)
        return diag_error(
            plot->diag, series->spec->place,
            "boxes and violins take their colours from group, not color_by or size_by");
    if (batches.list.count > MOST_BOXES) {
        diag_error(plot->diag, series->spec->place,
                   "%s has %zu places, more than the limit of %d boxes or violins", series->name,
                   batches.list.count, MOST_BOXES);
        return diag_hint(
            plot->diag,
            "take x from a column with few values, or from bins as in x: floor(v/10)*10");
    }
    ARRAY_RELEASE(pool, series->points);
    pool_release(pool, batches.rows);
    for (Batch *batch = batches.list.items; batch < ARRAY_END(batches.list); batch++) {
        if (!batch->values.count)
            continue;
        deadline_check(pool);
        numbers_sort(batch->values);
        BoxReport box = describe(pool, batch->values);
        boxes[series->points.count] = (BoxValues){batch->values, box};
        ARRAY_PUSH(pool, series->points,
                   point_with((Point){box.summary[2], box.summary[2]}, axis, batch->place));
    }
    series->methods = &BOXES_CURVE;
    series->share = choose_scale;
    series->finish = bars_arrange;
    return true;
}
