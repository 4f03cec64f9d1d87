#include "curves/bars.h"

#include "draw/cut.h"
#include "draw/decorate.h"
#include "plot/place.h"
#include "plot/series.h"

/* Of the least distance between two places, a group of bars takes this share. */
static const double GROUP_SHARE = 0.72;

/* A histogram lets others show through. Its bins have sides only if they are so many bp wide. */
static const double BIN_OPACITY = 0.3, LEAST_PARTED_BIN = 2.5;

/* Markers of their own colour must show on bars. */
static const double MARKED_OPACITY = 0.45;

/* In bp: far enough out of the plot area to be cut off. */
static const double BEYOND = 100;

static bool is_histogram(const Series *series) {
    return series->spec->histogram.text != NULL;
}

static Point point_in_domain(const Series *series, size_t index) {
    Point point = series->points.items[index];
    return series_keeps(series, point) ? point : (Point){NAN, NAN};
}

/* Where the point stands, as a logarithm if its axis has them; or NaN. */
static double level_at(const Plot *plot, const Series *series, size_t index) {
    int axis = bars_axis(series);
    double place = point_get(point_in_domain(series, index), axis);
    return !series_is_log(plot, series, axis) ? place : place > 0 ? log(place) : NAN;
}

static bool has_free_bars(const Series *series, int axis) {
    Draw draw = series->spec->draw;
    return (draw == DRAW_BARS || draw >= DRAW_BOXES) && !is_histogram(series) &&
           bars_axis(series) == axis;
}

/* The least distance between the places of all bars along that axis. `shared` says whether several
 * stand at one. */
static double least_gap(const Plot *plot, int axis, bool *shared) {
    Numbers levels = {0};
    double gap = INFINITY, lone = 1;
    for (size_t i = 0; i < plot->series.count; i++) {
        const Series *series = plot->series.items[i];
        for (size_t k = 0; k < series->points.count && has_free_bars(series, axis); k++)
            if (!isnan(level_at(plot, series, k)))
                ARRAY_PUSH(plot->pool, levels, level_at(plot, series, k));
        if (series->units[axis] == UNITS_NAMES)
            gap = 1;
        lone = series->units[axis] == UNITS_TIME ? 3600 : lone;
    }
    size_t count = levels.count;
    numbers_sort_distinct(&levels);
    *shared = levels.count < count;
    gap = lesser(gap, place_least_gap(levels, (Scale){.factor = 1}));
    ARRAY_RELEASE(plot->pool, levels);
    return isfinite(gap) ? gap : lone;
}

/* The indices of the bars that are there. A domain may leave few of a large table's. */
typedef ARRAY(size_t) Present;

static Present present_bars(Pool *pool, const Series *series) {
    Present present = {0};
    for (size_t i = 0; i < series->bars.count; i++)
        if (!isnan(series->bars.items[i].tip))
            ARRAY_PUSH(pool, present, i);
    return present;
}

static void warn_of_twins(const Plot *plot, const Series *series) {
    Present present = present_bars(plot->pool, series);
    const Bar *bars = series->bars.items;
    for (size_t i = 0; i < present.count; i++)
        for (size_t k = 0; k < i; k++)
            if (bars[present.items[i]].across.low == bars[present.items[k]].across.low) {
                diag_warning(plot->diag, series->spec->place,
                             "points %zu and %zu of %s have one place, so one bar hides the other",
                             present.items[k] + 1, present.items[i] + 1, series->name);
                diag_hint(plot->diag,
                          "give each place one row, add summary: mean, or use draw: markers");
                return;
            }
}

/* `offsets` are those of its sides from each place. */
static void place_bars(const Plot *plot, Series *series, Interval offsets) {
    int axis = bars_axis(series);
    for (size_t i = 0; i < series->points.count; i++) {
        double level = level_at(plot, series, i);
        Interval across = {level + offsets.low, level + offsets.high};
        if (series_is_log(plot, series, axis))
            across = (Interval){exp(across.low), exp(across.high)};
        ARRAY_PUSH(
            plot->pool, series->bars,
            (Bar){across, 0, isnan(level) ? NAN : point_get(series->points.items[i], 1 - axis)});
    }
    warn_of_twins(plot, series);
}

/* The series of bars that this one stands on, or NULL. */
static const Series *series_below(const Plot *plot, const Series *series) {
    for (size_t i = series->number - 1; i-- && series->spec->stack;) {
        const Series *other = plot->series.items[i];
        if (other->spec->draw == DRAW_BARS && is_histogram(other) == is_histogram(series) &&
            bars_axis(other) == bars_axis(series) && other->spec->second == series->spec->second)
            return other;
    }
    return NULL;
}

bool bars_are_stacked(const Plot *plot, const Series *series) {
    bool stacked = series_below(plot, series);
    for (size_t i = series->number; i < plot->series.count && !stacked; i++)
        stacked = series_below(plot, plot->series.items[i]) == series;
    return stacked;
}

/* Groups and boxes that have each place to themselves stand in its middle. */
static void arrange_along(const Plot *plot, int axis) {
    size_t *slots = POOL_NEW(plot->pool, size_t, plot->series.count), count = 0;
    bool abreast = false;
    double group = GROUP_SHARE * least_gap(plot, axis, &abreast);
    for (size_t i = 0; i < plot->series.count; i++) {
        const Series *series = plot->series.items[i], *below = series_below(plot, series);
        if (!has_free_bars(series, axis))
            continue;
        slots[i] = below ? slots[below->number - 1] : count++;
        abreast |= !series->rows && series->spec->draw == DRAW_BARS;
    }
    double width = abreast ? group / (double)count : group;
    for (size_t i = 0; i < plot->series.count; i++) {
        double from = (abreast ? (double)slots[i] * width : 0) - group / 2;
        if (has_free_bars(plot->series.items[i], axis) && !plot->series.items[i]->bars.count)
            place_bars(plot, plot->series.items[i], (Interval){from, from + width});
    }
}

/* Puts each bar that still stands on zero on its match below: values above zero pile up, and those
 * below it down. */
static void stack_bars(Pool *pool, Series *series, const Series *below) {
    Present own = present_bars(pool, series), others = present_bars(pool, below);
    for (size_t i = 0; i < own.count; i++) {
        Bar *bar = series->bars.items + own.items[i];
        for (size_t k = 0; k < others.count && bar->base == 0; k++) {
            const Bar *other = below->bars.items + others.items[(i + k) % others.count];
            if (other->across.low == bar->across.low && other->tip != 0 &&
                (other->tip < 0) == (bar->tip < 0))
                *bar = (Bar){bar->across, other->tip, other->tip + bar->tip};
        }
    }
    ARRAY_RELEASE(pool, own);
    ARRAY_RELEASE(pool, others);
}

static bool have_same_bins(const Series *a, const Series *b) {
    bool same = a->bars.count == b->bars.count;
    for (size_t i = 0; i < a->bars.count && same; i++)
        same = a->bars.items[i].across.low == b->bars.items[i].across.low &&
               a->bars.items[i].across.high == b->bars.items[i].across.high;
    return same;
}

/* Whether it asks to stand on bars of the other y axis, and starts no stack of its own. */
static bool stacks_across(const Plot *plot, const Series *series) {
    bool across = false;
    if (!series->spec->stack || series_below(plot, series))
        return false;
    for (size_t i = 0; i < plot->series.count; i++) {
        const Series *other = plot->series.items[i];
        if (series_below(plot, other) == series)
            return false;
        across |= other->number < series->number && other->spec->draw == DRAW_BARS &&
                  other->spec->second != series->spec->second;
    }
    return across;
}

bool bars_arrange(Plot *plot, Series *series) {
    if (stacks_across(plot, series))
        return diag_error(plot->diag, series->spec->place,
                          "%s cannot stack on bars of the other y axis", series->name);
    if (!series->bars.count)
        arrange_along(plot, bars_axis(series));
    const Series *below = series_below(plot, series);
    if (below && is_histogram(series) && !have_same_bins(series, below)) {
        diag_error(plot->diag, series->spec->place, "stacked histograms need the same bins");
        return diag_hint(
            plot->diag,
            "leave bins out, or give both a list of edges, or one domain and one count");
    }
    for (; below; below = series_below(plot, below))
        stack_bars(plot->pool, series, below);
    return true;
}

/* Whether the markers of a group stand on these bars or boxes. */
static bool carries(const Series *bars, const Series *markers) {
    return markers->spec->draw == DRAW_MARKERS && bars->bars.count &&
           has_free_bars(bars, bars_axis(markers)) && series_share_group(bars, markers);
}

const Series *bars_beneath(const Plot *plot, const Series *series) {
    for (size_t i = 0; i < plot->series.count && series->rows; i++)
        if (carries(plot->series.items[i], series))
            return plot->series.items[i];
    return NULL;
}

static double middle_of(const Plot *plot, const Series *series, size_t index) {
    Interval across = series->bars.items[index].across;
    return series_is_log(plot, series, bars_axis(series)) ? sqrt(across.low) * sqrt(across.high)
                                                          : across.low / 2 + across.high / 2;
}

Point bars_anchor(const Plot *plot, const Series *series, size_t index) {
    int axis = bars_axis(series);
    if (series->bars.count) {
        double tip = series->bars.items[index].tip;
        return point_with((Point){tip, tip}, axis, middle_of(plot, series, index));
    }
    Point point = point_in_domain(series, index);
    const Series *bars = bars_beneath(plot, series);
    for (size_t i = 0; bars && i < bars->bars.count; i++)
        if (point_get(bars->points.items[i], axis) == point_get(point, axis) &&
            !isnan(bars->bars.items[i].tip))
            return point_with(point, axis, middle_of(plot, bars, i));
    return point;
}

/* The tips, without a side of zero on which all are too short to be seen: room for those would only
 * lift the others off the axis. */
static Interval visible_tips(const Framing *framing, const Series *series) {
    int along = 1 - bars_axis(series);
    Interval tips = interval_of(0);
    for (size_t i = 0; i < series->bars.count; i++)
        tips = interval_with(tips, series->bars.items[i].tip);
    double speck =
        interval_width(tips) * HAIRLINE / 2 / point_get(framing->plot->frame.view.size, along);
    if (framing->axes[along]->wish.log || !isinf(framing->axes[1 - along]->given.low) ||
        !isinf(framing->axes[1 - along]->given.high))
        return INTERVAL_ALL;
    return (Interval){-tips.low < speck ? 0 : -INFINITY, tips.high < speck ? 0 : INFINITY};
}

void bars_reach(Framing *framing, const Series *series) {
    int axis = bars_axis(series);
    Interval visible = visible_tips(framing, series);
    for (size_t i = 0; i < series->points.count; i++) {
        Point tip = bars_anchor(framing->plot, series, i);
        if (!point_is_finite(tip))
            continue;
        Interval across =
            series->bars.count ? series->bars.items[i].across : interval_of(point_get(tip, axis));
        if (interval_is_empty(interval_meet(across, framing->axes[axis]->given)))
            continue;
        frame_include(framing, axis, across.low, END_AIRY);
        frame_include(framing, axis, across.high, END_AIRY);
        frame_include(framing, 1 - axis, clamp(point_get(tip, 1 - axis), visible.low, visible.high),
                      END_AIRY);
        /* On a logarithmic axis the shortest bar must still have a length. */
        frame_include(framing, 1 - axis,
                      framing->axes[1 - axis]->wish.log ? point_get(tip, 1 - axis) / 2 : 0,
                      END_SNUG);
    }
}

double bars_to_page(const Canvas *canvas, int axis, double value) {
    const Scale *scale = canvas->view.scales + axis;
    double page =
        scale->log && value <= 0 ? -scale->factor * INFINITY : scale_to_page(scale, value);
    return isnan(page) ? NAN : clamp(page, -BEYOND, point_get(canvas->view.size, axis) + BEYOND);
}

static Point page_of(const Canvas *canvas, int axis, double across, double along) {
    double height = bars_to_page(canvas, 1 - axis, along);
    return point_with((Point){height, height}, axis, bars_to_page(canvas, axis, across));
}

static Point confined(const Canvas *canvas, Point page) {
    return point_round(box_clamp(view_box(&canvas->view), page), pow(10, canvas->sketch->decimals));
}

void bars_add_line(const Canvas *canvas, Paths *paths, Point from, Point to) {
    Point ends[2] = {confined(canvas, from), confined(canvas, to)};
    if (point_is_finite(from) && point_is_finite(to) && point_distance(ends[0], ends[1]) > 0 &&
        canvas_outside(canvas, point_with(from, from.x == to.x,
                                          point_get(ends[0], from.x == to.x))) < HAIRLINE)
        ARRAY_PUSH(canvas->pool, *paths, path_polygon(canvas->pool, ends, 2, false));
}

void bars_add_rectangle(const Canvas *canvas, Paths *paths, Point corner, Point opposite) {
    Point a = confined(canvas, corner), b = confined(canvas, opposite);
    if (a.x != b.x && a.y != b.y)
        ARRAY_PUSH(canvas->pool, *paths,
                   path_polygon(canvas->pool, (Point[]){a, {a.x, b.y}, b, {b.x, a.y}}, 4, true));
}

static void count_segments(Curve *curve) {
    for (size_t i = 0; i < curve->report.paths.count; i++)
        curve->report.segments += path_segments(curve->report.paths.items + i);
}

/* What they stand on, where that is no axis. */
static void add_baseline(Canvas *canvas, int axis) {
    double level = bars_to_page(canvas, 1 - axis, 0), room = point_get(canvas->view.size, 1 - axis);
    Shape line = {.role = ROLE_GUIDE,
                  .about = "baseline",
                  .paint = paint_stroke(BLACK, HAIRLINE, DASH_SOLID)};
    if (level > HAIRLINE && level < room - HAIRLINE && canvas->plot->spec->axes <= AXES_BOX)
        bars_add_line(canvas, &line.paths, point_with((Point){0, 0}, 1 - axis, level),
                      point_with(canvas->view.size, 1 - axis, level));
    for (size_t i = 0; i < canvas->sketch->shapes.count; i++)
        if (canvas->sketch->shapes.items[i].about == line.about)
            return;
    canvas_add(canvas, line);
}

void stems_draw(Canvas *canvas, Curve *curve) {
    int axis = bars_axis(curve->series);
    add_baseline(canvas, axis);
    for (size_t i = 0; i < curve->series->points.count; i++) {
        Point tip = point_in_domain(curve->series, i);
        double across = point_get(tip, axis);
        bars_add_line(canvas, &curve->report.paths, page_of(canvas, axis, across, 0),
                      page_of(canvas, axis, across, point_get(tip, 1 - axis)));
    }
    count_segments(curve);
}

Paint bars_paint(const Plot *plot, const Curve *curve) {
    Paint paint = curve->report.paint;
    double opacity = is_histogram(curve->series) ? BIN_OPACITY : paint.opacity;
    for (size_t i = 0; i < plot->series.count; i++)
        if (carries(curve->series, plot->series.items[i]) && !plot->series.items[i]->spec->hidden)
            opacity = MARKED_OPACITY;
    return paint_fill(paint.color, curve->spec->style.opacity.text ? paint.opacity : opacity);
}

static Paint edge_paint(const Curve *curve) {
    Paint paint = curve->report.paint;
    bool plain = curve->spec->draw == DRAW_BARS && !curve->spec->style.width.amount.text;
    return (Paint){paint.color, plain ? HAIRLINE : paint.width, paint.dash, .opacity = 1,
                   .dash_lengths = paint.dash_lengths};
}

/* Goes on from the latest path if the line begins where that ends. */
static void join_line(const Canvas *canvas, Paths *paths, Point from, Point to) {
    size_t count = paths->count;
    bars_add_line(canvas, paths, from, to);
    if (!count || paths->count == count ||
        point_distance(ARRAY_LAST(paths->items[count - 1].points),
                       ARRAY_LAST(*paths).points.items[0]) > 0)
        return;
    path_line(canvas->pool, paths->items + count - 1, ARRAY_LAST(ARRAY_LAST(*paths).points));
    paths->count--;
}

/* The outline of a histogram, and if `parted` the lines between its bins. */
static Paths bin_edges(const Canvas *canvas, const Series *series, bool parted) {
    Paths outline = {0};
    int axis = bars_axis(series);
    const Bar *bars = series->bars.items, *last = &ARRAY_LAST(series->bars);
    Point pen = page_of(canvas, axis, bars->across.low, bars->base);
    for (const Bar *bar = bars; bar <= last; bar++) {
        Point left = page_of(canvas, axis, bar->across.low, bar->tip);
        join_line(canvas, &outline, pen, left);
        pen = page_of(canvas, axis, bar->across.high, bar->tip);
        if (bar->tip != bar->base || !parted)
            join_line(canvas, &outline, left, pen);
    }
    join_line(canvas, &outline, pen, page_of(canvas, axis, last->across.high, last->base));
    for (const Bar *bar = bars; bar < last && parted; bar++)
        bars_add_line(canvas, &outline,
                      page_of(canvas, axis, bar->across.high, lesser(bar->base, bar[1].base)),
                      page_of(canvas, axis, bar->across.high, lesser(bar->tip, bar[1].tip)));
    return outline;
}

/* One area for all the bins, since viewers show seams between areas that touch. */
static Paths bin_area(const Canvas *canvas, const Series *series) {
    Points corners = {0};
    int axis = bars_axis(series);
    size_t count = series->bars.count;
    for (size_t i = 0; i < 4 * count; i++) {
        bool back = i >= 2 * count;
        size_t side = back ? 4 * count - 1 - i : i;
        const Bar *bar = series->bars.items + side / 2;
        Point at =
            confined(canvas, page_of(canvas, axis, side % 2 ? bar->across.high : bar->across.low,
                                     back ? bar->base : bar->tip));
        double level = point_get(at, 1 - axis);
        if (corners.count > 1 && level == point_get(ARRAY_LAST(corners), 1 - axis) &&
            level == point_get(corners.items[corners.count - 2], 1 - axis))
            corners.count--;
        ARRAY_PUSH(canvas->pool, corners, at);
    }
    return paths_of(canvas->pool, path_polygon(canvas->pool, corners.items, corners.count, true));
}

static Paths rectangles(const Canvas *canvas, const Series *series) {
    int axis = bars_axis(series);
    Paths paths = {0};
    for (size_t i = 0; i < series->bars.count; i++) {
        const Bar *bar = series->bars.items + i;
        if (!isnan(bar->tip))
            bars_add_rectangle(canvas, &paths, page_of(canvas, axis, bar->across.low, bar->base),
                               page_of(canvas, axis, bar->across.high, bar->tip));
    }
    return paths;
}

/* Bars lie over the grid, and under the axes and all lines. */
void bars_draw(Canvas *canvas, Curve *curve) {
    const Series *series = curve->series;
    bool outlined = curve->spec->draw == DRAW_STEPS;
    Shape shape = {.role = ROLE_BAR,
                   .about = series->name,
                   .paint = bars_paint(canvas->plot, curve),
                   .owner = series->number};
    curve->report.paths = outlined ? bin_edges(canvas, series, false) : rectangles(canvas, series);
    curve->shows = curve->report.paths.count > 0;
    count_segments(curve);
    for (size_t i = 0; i < series->points.count; i++) /* a bar of no height shows that */
        curve->shows |=
            canvas_outside(canvas,
                           view_to_page(&canvas->view, bars_anchor(canvas->plot, series, i))) == 0;
    shape.paths = is_histogram(series) ? bin_area(canvas, series) : curve->report.paths;
    if (!outlined && curve->shows)
        canvas_add(canvas, shape);
    add_baseline(canvas, bars_axis(series));
    if (!is_histogram(series))
        return;
    const Scale *scale = canvas->view.scales + bars_axis(series);
    double length = fabs(scale_to_page(scale, ARRAY_LAST(series->bars).across.high) -
                         scale_to_page(scale, series->bars.items[0].across.low));
    shape.paint = edge_paint(curve);
    shape.role = outlined ? ROLE_CURVE : shape.role;
    shape.paths = bin_edges(canvas, series,
                            !outlined && length >= LEAST_PARTED_BIN * (double)series->bars.count);
    canvas_add(canvas, shape);
}

Shapes bars_sample(Canvas *canvas, const Curve *curve) {
    Shapes sample = {0};
    sample_add_patch(canvas, &sample, ROLE_CURVE, curve->report.name,
                     bars_paint(canvas->plot, curve));
    if (is_histogram(curve->series))
        sample_add_patch(canvas, &sample, ROLE_CURVE, curve->report.name, edge_paint(curve));
    return sample;
}
