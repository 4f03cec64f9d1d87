#include "curves/values.h"

#include <string.h>

#include "base/calendar.h"
#include "base/text.h"
#include "curves/bars.h"
#include "scene/colors.h"
#include "scene/numerals.h"
#include "scene/periods.h"

enum { DIGITS = 3, MOST_DECIMALS = 15 };

/* In em: from a bar to its number, and the room that a number takes up and across. */
static const double GAP = 0.25, HEIGHT = 1, DIGIT_WIDTH = 0.5, USUAL_DIGITS = 4.5;

/* The width of small type, as a share; and in em, the air between two numbers and the width of a
 * bar below which usual ones stand upright. */
static const double SMALL = 0.8, AIR = 0.1, NARROW = 1.55;

static double rounded(double value, int decimals) {
    double unit = numerals_value(1, -decimals);
    return fabs(value) < 1e15 * unit ? numerals_value(round(value / unit), -decimals) : value;
}

/* Those that show so many digits of a number of that size. */
static int decimals_for(double size, int digits) {
    return size > 0 ? digits - 1 - (int)floor(log10(size)) : 0;
}

/* Three digits of the greatest and two of the least, but no more than are needed. */
static int common_decimals(Numbers numbers, Interval sizes, double factor) {
    double most = greater(decimals_for(factor * sizes.high, DIGITS),
                          decimals_for(factor * sizes.low, DIGITS - 1));
    int decimals = 0;
    for (size_t i = 0; i < numbers.count; i++) {
        double value = factor * numbers.items[i];
        while (decimals < most && fabs(rounded(value, decimals) - value) > 1e-9 * fabs(value))
            decimals++;
    }
    return decimals;
}

Label *values_label(const Plot *plot, const Series *series, Numbers numbers, bool percent) {
    const ValuesSpec *spec = &series->spec->values;
    const AxisSpec *axes = plot->spec->axis;
    double given = UNSET;
    if (!plot_whole(plot, spec->decimals, (Interval){0, MOST_DECIMALS},
                    "decimals must be a whole number from 0 to 15", &given))
        return NULL;
    Interval sizes = INTERVAL_NONE;
    size_t count = 0;
    for (size_t i = 0; i < numbers.count; i++) {
        count += isfinite(numbers.items[i]) != 0;
        if (isfinite(numbers.items[i]) && numbers.items[i] != 0)
            sizes = interval_with(sizes, fabs(numbers.items[i]));
    }
    if (count > MOST_VALUES) {
        diag_error(plot->diag, series->spec->place,
                   "%s has %zu values to print, more than the limit of %d", series->name, count,
                   MOST_VALUES);
        return NULL;
    }
    sizes = interval_is_empty(sizes) ? interval_of(1) : sizes;
    Numerals numerals = {.format = spec->format || !percent ? spec->format : FORMAT_PERCENT,
                         .decimals = UNSET,
                         .comma = spec->decimal_comma || axes[AXIS_X].decimal_comma ||
                                  axes[AXIS_Y].decimal_comma};
    bool extreme = sizes.high >= 1e7 || sizes.high < 1e-3;
    bool plain = numerals.format == FORMAT_FIXED || numerals.format == FORMAT_PERCENT ||
                 (numerals.format == FORMAT_AUTO && (!extreme || given >= 0));
    double factor = numerals.format == FORMAT_PERCENT ? 100 : 1;
    sizes.low = greater(sizes.low, sizes.high / 1000);
    int decimals = given >= 0 ? (int)given : common_decimals(numbers, sizes, factor);
    Label *labels = POOL_NEW(plot->pool, Label, numbers.count);
    bool as_percent = numerals.format == FORMAT_PERCENT;
    numerals.format = plain ? FORMAT_FIXED : numerals.format ? numerals.format : FORMAT_SCIENTIFIC;
    numerals.decimals = plain ? decimals : UNSET;
    for (size_t i = 0; i < numbers.count; i++) {
        double value = factor * numbers.items[i];
        if (!isfinite(value))
            continue;
        Tick tick = {.at = plain ? value : rounded(value, decimals_for(fabs(value), DIGITS))};
        numerals_write(plot->pool, numerals, &tick, 1);
        labels[i] = (Label){.text = as_percent ? text_format(plot->pool, "%.*s\\%%$",
                                                             (int)strlen(tick.label.text) - 1,
                                                             tick.label.text)
                                               : tick.label.text,
                            .place = series->spec->place};
    }
    return labels;
}

/* The end of the bar, or of its error bar. */
static double outer_end(const Series *series, size_t index) {
    const Bar *bar = series->bars.items + index;
    Interval error =
        series->spreads[SPREAD_Y].count ? series->spreads[SPREAD_Y].items[index] : interval_of(0);
    return bar->tip < 0 ? bar->tip - fmax(error.low, 0) : bar->tip + fmax(error.high, 0);
}

/* About how wide its bars will be on the page, before the range is settled. */
static double likely_width(const Plot *plot, const Series *series) {
    Scale levels = {.factor = 1, .log = plot->spec->axis[AXIS_X].log};
    Interval extent = INTERVAL_NONE;
    double width = 0;
    for (size_t i = 0; i < plot->series.count; i++) {
        const Series *other = plot->series.items[i];
        for (const Bar *bar = other->bars.items; bar < ARRAY_END(other->bars); bar++) {
            Interval own = {scale_level(&levels, bar->across.low),
                            scale_level(&levels, bar->across.high)};
            extent = interval_with(interval_with(extent, own.low), own.high);
            width = other == series ? fmax(width, interval_width(own)) : width;
        }
    }
    return 0.9 * plot->frame.view.size.x * width / interval_width(extent);
}

void values_reach(Framing *framing, const Series *series) {
    static const double MOST_SHARE = 0.4;
    int along = 1 - bars_axis(series);
    if (!series->spec->values.shown || bars_are_stacked(framing->plot, series))
        return;
    double em = framing->plot->font_size;
    bool flat = along && !(likely_width(framing->plot, series) < NARROW * em);
    double room = em * (GAP + (flat ? HEIGHT : USUAL_DIGITS * DIGIT_WIDTH));
    double share = lesser(room / point_get(framing->plot->frame.view.size, along), MOST_SHARE);
    bool log = framing->axes[along]->wish.log;
    Interval extent = log ? INTERVAL_NONE : interval_of(0);
    for (size_t i = 0; i < series->bars.count; i++)
        if (!log || outer_end(series, i) > 0)
            extent = interval_with(extent, outer_end(series, i));
    share /= 1 - share;
    if (log) {
        frame_include(framing, along, extent.high * pow(2 * extent.high / extent.low, share),
                      END_SNUG);
        return;
    }
    if (extent.high > 0)
        frame_include(framing, along, extent.high + share * interval_width(extent), END_SNUG);
    if (extent.low < 0)
        frame_include(framing, along, extent.low - share * interval_width(extent), END_SNUG);
}

static double text_width(const Canvas *canvas, Label label) {
    double ems = 0;
    for (const char *at = label.text; *at; at++)
        ems += char_is_digit(*at)         ? DIGIT_WIDTH
               : *at == '.' || *at == ',' ? 0.28
               : char_in(*at, "-%x")      ? 0.8
                                          : 0;
    return ems * canvas->plot->font_size;
}

/* Dates and durations are written as marks write them. */
static void label_times(const Canvas *canvas, const Series *series, Numbers numbers,
                        Label *labels) {
    int along = 1 - bars_axis(series);
    const Times *times = canvas->plot->times[series_axis(series, along)];
    Interval range = interval_add(canvas->ranges[along], interval_of(times->zone));
    for (size_t i = 0; i < numbers.count; i++)
        if (labels[i].text)
            labels[i].text =
                periods_moment(canvas->pool, range,
                               clamp(numbers.items[i] + times->zone, CALENDAR_FIRST, CALENDAR_LAST),
                               times->kind != TIMES_DATED);
}

bool values_draw(Canvas *canvas, const Curve *curve) {
    const Series *series = curve->series;
    const Plot *plot = canvas->plot;
    int axis = bars_axis(series), along = 1 - axis;
    Numbers numbers = {0};
    if (!series->spec->values.shown || series->spec->hidden)
        return true;
    for (size_t i = 0; i < series->bars.count; i++) {
        double value = point_get(series->points.items[i], along);
        bool shown =
            !isnan(series->bars.items[i].tip) && (value != 0 || !series->spec->histogram.text);
        ARRAY_PUSH(canvas->pool, numbers, shown ? value : NAN);
    }
    Label *labels =
        values_label(plot, series, numbers,
                     series->units[along] == UNITS_PERCENT ||
                         plot->spec->axis[series_axis(series, along)].format == FORMAT_PERCENT);
    if (labels && series->units[along] == UNITS_TIME)
        label_times(canvas, series, numbers, labels);
    bool stacked = bars_are_stacked(plot, series);
    double widest = 0;
    for (size_t i = 0; i < numbers.count && labels; i++)
        widest = labels[i].text ? greater(widest, text_width(canvas, labels[i])) : widest;
    for (size_t i = 0; i < numbers.count && labels; i++) {
        const Bar *bar = series->bars.items + i;
        if (!labels[i].text)
            continue;
        double room = point_get(canvas->view.size, along);
        double base = clamp(bars_to_page(canvas, along, bar->base), 0, room),
               tip = clamp(bars_to_page(canvas, along, bar->tip), 0, room);
        double level = stacked ? (base + tip) / 2
                               : clamp(bars_to_page(canvas, along, outer_end(series, i)), 0, room);
        Point at =
            point_with(view_to_page(&canvas->view, bars_anchor(plot, series, i)), along, level);
        bool onward = (bar->tip < 0) == (canvas->view.scales[along].factor < 0);
        Caption caption = {.label = labels[i], .from = at, .to = at, .side = SIDE_CENTER};
        double width = fabs(bars_to_page(canvas, axis, bar->across.high) -
                            bars_to_page(canvas, axis, bar->across.low));
        double em = plot->font_size;
        bool narrow =
            width < (along ? greater(USUAL_DIGITS * DIGIT_WIDTH * em, widest) : HEIGHT * em);
        /* Plain TeX has no other way to smaller type. */
        if (*caption.label.text == '$' && narrow)
            caption.label.text =
                text_format(canvas->pool, "$\\scriptstyle %s", caption.label.text + 1);
        if (stacked) {
            Paint paint = bars_paint(plot, curve);
            caption.colored = true;
            caption.color = color_ink_on(color_mix(paint.color, WHITE, paint.opacity));
        } else {
            caption.side = along    ? (onward ? SIDE_TOP : SIDE_BOTTOM)
                           : onward ? SIDE_RIGHT
                                    : SIDE_LEFT;
            caption.angle = along && SMALL * widest + AIR * em > width ? 90 : 0;
            /* Without a gap it cannot back away from its neighbours, and rise above greater values.
             */
            caption.gap = narrow ? 0 : GAP * em;
            caption.from = caption.to =
                point_with(at, along, level + (onward ? 1 : -1) * (GAP * em - caption.gap));
        }
        /* A part of a stack that cannot hold its number goes without. */
        double needed = along ? HEIGHT * plot->font_size : text_width(canvas, labels[i]);
        if (canvas_outside(canvas, at) == 0 && (!stacked || fabs(tip - base) >= needed))
            ARRAY_PUSH(canvas->pool, canvas->sketch->captions, caption);
    }
    return labels != NULL;
}
