/* Points that the spec lists. */
#include <string.h>

#include "base/calendar.h"
#include "base/text.h"
#include "curves/kinds.h"
#include "curves/listed.h"

/* Words that mean nothing as a formula. */
static bool is_name(const Plot *plot, const Series *series, const char *text) {
    size_t first = strcspn(text, " ");
    if (strpbrk(text, "+*/^(") || !char_is_letter(*text))
        return false;
    const char *word = pool_text(plot->pool, text, first);
    return text_is_identifier(word) &&
           script_name_use(plot->script, word, &series->bindings) != NAME_VALUE;
}

static void note_time(Series *series, int side, const char *text) {
    Moment moment;
    moment_read(text, strlen(text), &moment);
    TimesKind kind = moment.dated              ? TIMES_DATED
                     : moment.seconds[0] > DAY ? TIMES_ELAPSED
                                               : TIMES_CLOCK;
    series->units[side] = UNITS_TIME;
    series->times[side] = kind > series->times[side] ? kind : series->times[side];
}

/* Bars and stems may stand at named places. */
static bool read_units(Plot *plot, Series *series) {
    const Snippets *texts = &series->spec->points;
    bool standing = series->spec->draw == DRAW_BARS || series->spec->draw == DRAW_STEMS;
    for (size_t i = 0; i < texts->count; i++) {
        Units *units = series->units + i % 2;
        bool named = plot->spec->axis[series_axis(series, (int)(i % 2))].names;
        if (!named && plot_is_date(plot, texts->items[i]))
            note_time(series, (int)(i % 2), texts->items[i].text);
        else if (named || (standing && series->units[1 - i % 2] != UNITS_NAMES &&
                           is_name(plot, series, texts->items[i].text)))
            *units = UNITS_NAMES;
    }
    for (size_t i = 0; i < texts->count; i++) {
        Snippet name = texts->items[i];
        if (series->units[i % 2] == UNITS_NAMES &&
            places_add(plot->diag, plot->places[series_axis(series, (int)(i % 2))], name.text,
                       name.place) == 0)
            return false;
    }
    return true;
}

static bool read_points(Plot *plot, Series *series) {
    const CurveSpec *spec = series->spec;
    if (!read_units(plot, series))
        return false;
    if (!listed_evaluate(plot, series))
        return !series->units[0] && !series->units[1] &&
               (is_name(plot, series, spec->points.items[0].text) ||
                is_name(plot, series, spec->points.items[1].text)) &&
               diag_hint(plot->diag,
                         "for named places, give the axis scale: names, or draw bars or stems");
    if (!listed_complete(plot, series))
        return false;
    bool measured = spec->draw > DRAW_MARKERS || series->units[0] || series->units[1];
    for (int i = 0; i < SPREAD_COUNT; i++)
        measured = measured || series->spreads[i].count;
    if (spec->polar <= POLAR_NONE)
        series->shape = measured ? SHAPE_NO : SHAPE_IF_ROOMY;
    return true;
}

const CurveMethods POINTS_CURVE = {read_points, listed_reach, listed_draw, listed_absence,
                                   listed_sample};
