#include "draw/scatter.h"

#include <string.h>

#include "base/text.h"
#include "scene/colors.h"
#include "scene/numerals.h"

/* In em: the width of the largest marker, unless the spec gives one; and that of the largest key,
 * which must not touch the next. In bp: the least width at which a marker's colour can be seen. */
static const double USUAL_WIDTH = 1.6, KEY_WIDTH = 1.4, LEAST_WIDTH = 2;

/* In a small plot the largest takes this share of the shorter side, down to 1 em. */
static const double SIDE_SHARE = 0.095;

/* Each change of paint begins a shape, and TeX is slow with many. So more markers than this are
 * taken in turns, within which those of one paint are drawn together. */
enum { MOST_SHAPES = 2000, LEAST_TURN = 200 };

/* A turn is this share of all that follow it, so where its markers overlap, those mostly hide them.
 */
static const double LATER_SHARE = 0.3;

typedef struct {
    Point at;
    unsigned row;
    unsigned short width; /* in steps of the tolerance; 0 without size_by */
    unsigned char shade;
} Speck;

typedef ARRAY(Speck) Specks;

static double width_of(const Canvas *canvas, const Series *series, double size) {
    double em = canvas->plot->font_size, side = lesser(canvas->view.size.x, canvas->view.size.y);
    double largest = series->paint.marker_size > 0 ? series->paint.marker_size
                                                   : clamp(SIDE_SHARE * side, em, USUAL_WIDTH * em);
    return greater(size > 0 ? largest * sqrt(size / series->largest_size) : 0, LEAST_WIDTH);
}

static Specks specks_of(const Canvas *canvas, const Curve *curve, double step) {
    const Series *series = curve->series;
    const Numbers *by = series->by;
    Specks specks = {0};
    for (size_t i = 0; i < series->points.count; i++) {
        Speck speck = {curve->page.at(curve->page.context, (double)i), (unsigned)i, 0, NO_SHADE};
        if (canvas_outside(canvas, speck.at) > curve->fit.tolerance)
            continue;
        if (by[BY_SIZE].count)
            speck.width =
                (unsigned short)lround(width_of(canvas, series, by[BY_SIZE].items[i]) / step);
        if (by[BY_COLOR].count)
            speck.shade = color_axis_shade(series->colors, by[BY_COLOR].items[i]);
        ARRAY_PUSH(canvas->pool, specks, speck);
    }
    return specks;
}

/* Large markers come first, so that they hide no small ones. */
static int by_width_and_row(const void *first, const void *second) {
    const Speck *a = first, *b = second;
    return a->width != b->width ? number_order(b->width, a->width) : number_order(a->row, b->row);
}

/* Within a turn, a shade's markers are drawn where the last of them would be. So a table that is
 * sorted by its values keeps its order, and in any other no shade is favoured. */
static void gather_shades(Speck *specks, size_t count) {
    unsigned last[SHADES + 1] = {0};
    for (size_t i = 0; i < count; i++)
        last[specks[i].shade] =
            specks[i].row > last[specks[i].shade] ? specks[i].row : last[specks[i].shade];
    for (size_t i = 0; i < count; i++)
        specks[i].row = last[specks[i].shade];
    qsort(specks, count, sizeof *specks, by_width_and_row);
}

/* Keeps only every second shade; or every fourth, if each is paired with many widths. */
static void coarsen(Specks specks, bool sized) {
    int stride = sized ? 4 : 2;
    for (Speck *speck = specks.items; speck < ARRAY_END(specks); speck++)
        if (speck->shade != NO_SHADE) {
            int middle = speck->shade / stride * stride + stride / 2;
            speck->shade = (unsigned char)(middle < SHADES ? middle : SHADES - 1);
        }
}

size_t scatter_add_markers(Canvas *canvas, const Curve *curve) {
    const Series *series = curve->series;
    bool sized = series->by[BY_SIZE].count;
    double step =
        greater(curve->fit.tolerance, width_of(canvas, series, series->largest_size) / 1000);
    if (series->points.count > MOST_SHAPES)
        step *= 2; /* a radius is still within half the tolerance */
    Specks specks = specks_of(canvas, curve, step);
    if (specks.count > MOST_SHAPES) {
        coarsen(specks, sized);
        for (size_t end = specks.count, turn = 0; end; end -= turn) {
            turn = sized ? end
                         : (size_t)lesser(
                               greater(LATER_SHARE * (double)(specks.count - end), LEAST_TURN),
                               (double)end);
            gather_shades(specks.items + end - turn, turn);
        }
    } else {
        ARRAY_SORT(specks, by_width_and_row);
    }
    for (const Speck *speck = specks.items; speck < ARRAY_END(specks);) {
        Speck first = *speck;
        Paint paint = curve->report.paint;
        Points at = {0};
        for (; speck < ARRAY_END(specks) && speck->shade == first.shade &&
               speck->width == first.width;
             speck++)
            ARRAY_PUSH(canvas->pool, at, speck->at);
        paint.marker_size = sized ? first.width * step : paint.marker_size;
        paint.color = first.shade == NO_SHADE ? paint.color
                                              : color_axis_shade_color(series->colors, first.shade);
        canvas_add_markers(canvas, series->marker, paint, at, series->number);
    }
    size_t count = specks.count;
    ARRAY_RELEASE(canvas->pool, specks);
    return count;
}

/* The greatest of 1, 2 or 5 times a power of ten that is no greater. */
static double round_below(double value) {
    int power = (int)floor(log10(value) + 1e-9);
    double digits = value / numerals_value(1, power) + 1e-9;
    return numerals_value(digits >= 5 ? 5 : digits >= 2 ? 2 : 1, power);
}

/* A box keeps the key's markers from reading as data. Its title is that of the legend, if it begins
 * one of its own; otherwise an entry without a picture. */
static void begin_key(Canvas *canvas, Label title) {
    Sketch *sketch = canvas->sketch;
    Spec *spec = POOL_COPY(canvas->pool, Spec, sketch->spec);
    sketch->spec = spec;
    if (spec->legend_style.box == UNSET)
        spec->legend_style.box = 1;
    if (!sketch->entries.count && !spec->joins_legend && !spec->legend_style.title.text)
        spec->legend_style.title = title;
    else if (title.text)
        ARRAY_PUSH(canvas->pool, sketch->entries, (LegendEntry){.label = title});
}

static void add_key(Canvas *canvas, const Series *series, bool alone) {
    enum { KEYS = 3 };
    Pool *pool = canvas->pool;
    double room =
        KEY_WIDTH * canvas->plot->font_size / width_of(canvas, series, series->largest_size);
    Tick ticks[KEYS] = {{.at = round_below(series->largest_size * lesser(room * room, 1))}};
    for (int i = 1; i < KEYS; i++)
        ticks[i].at = round_below(ticks[i - 1].at / 4);
    numerals_write(
        pool,
        (Numerals){.decimals = UNSET, .comma = canvas->plot->spec->axis[AXIS_X].decimal_comma},
        ticks, KEYS);
    Snippet formula = series->spec->by[BY_SIZE];
    Label title = series->by_titles[BY_SIZE];
    if (!title.text && text_is_identifier(formula.text))
        title = (Label){.text = formula.text, .place = formula.place, .verbatim = true};
    begin_key(canvas, title);
    for (int i = 0; i < KEYS; i++) {
        LegendEntry entry = {.label = ticks[i].label};
        Paint paint = series->paint;
        Points middle = {0};
        paint.color = alone ? paint.color : GREY(0.45);
        paint.marker_size = width_of(canvas, series, ticks[i].at);
        ARRAY_PUSH(pool, middle, (Point){LEGEND_SAMPLE / 2, 0});
        shapes_add_markers(pool, &entry.sample, series->marker, paint, middle, 0);
        ARRAY_PUSH(pool, canvas->sketch->entries, entry);
    }
}

static bool has_key(const Series *series) {
    return series->largest_size > 0 && !series->spec->hidden;
}

void scatter_add_keys(Canvas *canvas) {
    const Plot *plot = canvas->plot;
    for (size_t i = 0; i < plot->series.count; i++) {
        const Series *series = plot->series.items[i];
        size_t earlier = 0, later = 0;
        for (size_t k = 0; k < plot->series.count && has_key(series) && !earlier; k++)
            if (k != i && has_key(plot->series.items[k]) &&
                strcmp(plot->series.items[k]->spec->by[BY_SIZE].text,
                       series->spec->by[BY_SIZE].text) == 0)
                ++*(k < i ? &earlier : &later);
        if (has_key(series) && !earlier)
            add_key(canvas, series, !later);
    }
}
