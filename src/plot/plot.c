#include "plot/plot.h"

#include <string.h>

#include "base/calendar.h"
#include "base/text.h"
#include "script/spelling.h"

static bool shows_time(const Plot *plot) {
    bool found = plot->spec->axis[AXIS_X].time == 1 || plot->spec->axis[AXIS_Y].time == 1;
    for (size_t i = 0; i < plot->series.count && !found; i++)
        found = plot->series.items[i]->units[0] == UNITS_TIME ||
                plot->series.items[i]->units[1] == UNITS_TIME;
    return found;
}

/* 2024-10 and 1/2/2024 are arithmetic too, unless the plot has to do with time. */
static bool read_moment(const Plot *plot, Snippet text, Moment *moment) {
    size_t length = text.text ? strlen(text.text) : 0;
    if (!length || !moment_read(text.text, length, moment))
        return false;
    bool dashes = !text.text[strspn(text.text, "0123456789-")];
    return (dashes && (length == strlen("2024-10-05") || strstr(text.text, "-0"))) ||
           strpbrk(text.text, ":. ") || shows_time(plot);
}

bool plot_is_date(const Plot *plot, Snippet text) {
    return read_moment(plot, text, &(Moment){0});
}

/* Where a named place stands, or 0. A definition of that name wins. */
static double find_place(const Plot *plot, const char *name, const Bindings *bindings) {
    double at = 0;
    for (int axis = 0; axis < AXIS_COUNT && at == 0; axis++)
        at = places_find(plot->places[axis], name);
    bool number = !name[strspn(name, "0123456789.+-")];
    return at == 0 || number ||
                   (text_is_identifier(name) &&
                    script_name_use(plot->script, name, bindings) == NAME_VALUE)
               ? 0
               : at;
}

bool plot_number(const Plot *plot, Snippet text, const Bindings *bindings, double *value) {
    Moment moment;
    if (!text.text)
        return true;
    double place = find_place(plot, text.text, bindings);
    if (place > 0) {
        *value = place;
        return true;
    }
    if (!read_moment(plot, text, &moment))
        return script_number(plot->script, text, bindings, value);
    *value = fmax(moment.seconds[0], moment.seconds[1]);
    return *value == fmin(moment.seconds[0], moment.seconds[1]) ||
           diag_error(plot->diag, text.place,
                      "the day or the month may come first here; write dates as 2024-12-31");
}

bool plot_coordinate(const Plot *plot, int axis, Snippet text, const Bindings *bindings,
                     double *value) {
    return plot_number(plot, text, bindings, value) &&
           times_interpret(plot->diag, plot->times[axis], text, value);
}

bool plot_numbers(const Plot *plot, Snippets texts, const Bindings *bindings, Numbers *values) {
    for (size_t i = 0; i < texts.count; i++) {
        ARRAY_PUSH(plot->pool, *values, 0);
        if (!plot_number(plot, texts.items[i], bindings, &ARRAY_LAST(*values)))
            return false;
    }
    return true;
}

bool plot_length(const Plot *plot, Length length, const Bindings *bindings, Interval allowed,
                 const char *rule, double *value) {
    if (!length.amount.text)
        return true;
    if (!plot_number(plot, length.amount, bindings, value))
        return false;
    *value *= length.unit;
    return interval_has(allowed, *value) || diag_error(plot->diag, length.amount.place, "%s", rule);
}

bool plot_bounded(const Plot *plot, Snippet text, Interval allowed, const char *rule,
                  double *value) {
    return plot_length(plot, (Length){text, 1}, NULL, allowed, rule, value);
}

bool plot_whole(const Plot *plot, Snippet text, Interval allowed, const char *rule, double *value) {
    return plot_bounded(plot, text, allowed, rule, value) &&
           (*value == floor(*value) || diag_error(plot->diag, text.place, "%s", rule));
}

bool plot_lacks(const Plot *plot, Snippet text, const Bindings *bindings) {
    for (size_t i = 0; bindings && i < bindings->count; i++)
        if (strcmp(bindings->items[i].name, text.text) == 0)
            return false;
    return text_is_identifier(text.text) && script_lacks_name(plot->script, text, text);
}

bool plot_may_read_global(const Plot *plot, const char *name) {
    const Spec *spec = plot->spec;
    const char *lua = spec->lua.text ? spec->lua.text : "";
    bool read = spec->includes.count || text_mentions(lua, name) || text_mentions(lua, "_G") ||
                text_mentions(lua, "_ENV");
    for (size_t i = 0; i < spec->definitions.count && !read; i++) {
        Definition definition = spec->definitions.items[i];
        const char *head = spelling_to_ascii(plot->pool, definition.name.text);
        read = text_mentions(spelling_to_ascii(plot->pool, definition.body.text), name) &&
               !text_mentions(head, name);
    }
    return read;
}

bool plot_interval(const Plot *plot, const Snippet *ends, const Bindings *bindings,
                   Interval *interval, bool *reversed) {
    double from = 0, to = 0;
    if (!ends[0].text)
        return true;
    if (!plot_coordinate(plot, AXIS_X, ends[0], bindings, &from) ||
        !plot_coordinate(plot, AXIS_X, ends[1], bindings, &to))
        return false;
    *interval = interval_between(from, to);
    if (reversed)
        *reversed = from > to;
    if (interval_most(*interval) > 1e300)
        return diag_error(plot->diag, ends[0].place, "a domain must lie within the limit of 1e300");
    return interval_width(*interval) > greater(1e-13 * interval_most(*interval), 1e-290) ||
           diag_error(plot->diag, ends[0].place,
                      "the ends of the domain are equal, or agree to 13 digits");
}

bool plot_confine(const Plot *plot, const Series *series, Function *function, Interval shown) {
    Interval domain = series->has_domain ? interval_meet(function->domain, shown) : shown;
    if (function->geometric && domain.low <= 0 && domain.high > 0) {
        domain.low = domain.high / 1000;
        diag_warning(plot->diag, series->spec->domain[0].place,
                     "a logarithmic axis cannot reach zero, so this domain starts at %g",
                     domain.low);
    }
    if (!(domain.low < domain.high) || (function->geometric && domain.high <= 0))
        return false;
    function->domain = domain;
    return true;
}

static bool read_dashes(const Plot *plot, const StyleSpec *style, const Bindings *bindings,
                        Paint *paint) {
    Numbers *lengths = POOL_NEW(plot->pool, Numbers, 1);
    paint->dash_lengths = lengths;
    for (size_t i = 0; i < style->dash_lengths.count; i++) {
        ARRAY_PUSH(plot->pool, *lengths, 0);
        if (!plot_length(plot, style->dash_lengths.items[i], bindings,
                         (Interval){i % 2 ? 0.099 : 0, 200},
                         "a dash must lie between 0 and 200pt, and a gap between 0.1pt and 200pt",
                         lengths->items + i))
            return false;
    }
    return true;
}

bool plot_style(const Plot *plot, const StyleSpec *style, const Bindings *bindings, Paint *paint) {
    paint->color = style->has_color ? style->color : paint->color;
    paint->dash = style->dash == UNSET ? paint->dash : (Dash)style->dash;
    if (style->dash == DASH_LISTED && !read_dashes(plot, style, bindings, paint))
        return false;
    paint->marker_fill = style->marker_fill;
    paint->hollow = style->hollow;
    Length width = style->width;
    if (style->named_width > 0 && /* unless the user has defined the word */
        (!text_is_identifier(width.amount.text) || plot_lacks(plot, width.amount, bindings))) {
        paint->width = style->named_width;
        width = (Length){0};
    }
    bool sound = plot_length(plot, width, bindings, (Interval){0, 200},
                             "a line width must lie between 0 and 200pt", &paint->width) &&
                 plot_length(plot, style->marker_size, bindings, (Interval){0.099, 200},
                             "marker_size must lie between 0.1pt and 200pt", &paint->marker_size) &&
                 plot_length(plot, (Length){style->opacity, 1}, bindings, (Interval){0, 1},
                             "opacity must lie between 0 and 1", &paint->opacity);
    paint->opacity = style->no_color ? 0 : paint->opacity;
    return sound;
}

bool plot_blame(const Plot *plot) {
    Diag *diag = plot->diag;
    Place panel = plot->panel;
    if (!panel.source || !diag->faults.count)
        return false;
    Place fault = ARRAY_LAST(diag->faults).place;
    return (fault.source != panel.source || fault.line != panel.line ||
            fault.column < panel.column) &&
           fault.source &&
           diag_hint(diag, "that is in the panel at %s:%d:%d", panel.source->name, panel.line,
                     panel.column);
}

const Series *plot_find(const Plot *plot, Snippet name) {
    const Series *found = NULL;
    Suggestion suggestion = {.word = name.text};
    for (size_t i = 0; i < plot->series.count && !plot->series.items[i]->implied; i++) {
        const Series *series = plot->series.items[i];
        suggestion_offer(&suggestion, series->name);
        if (strcmp(series->name, name.text) != 0)
            continue;
        if (found) {
            diag_error(plot->diag, name.place, "several curves are named %s", name.text);
            diag_hint(plot->diag, "give each its own name; in a family, write name: f${n}");
            return NULL;
        }
        found = series;
    }
    if (!found) {
        diag_error(plot->diag, name.place, "no curve is named \"%s\"", name.text);
        diag_lacks(plot->diag, name.text);
        if (suggestion.best)
            diag_hint(plot->diag, "did you mean %s?", suggestion.best);
        else
            diag_hint(plot->diag, "add name: to the curve you mean");
    }
    return found;
}

const Series *plot_find_back(const Plot *plot, Snippet name, const Plot **panel) {
    *panel = plot;
    do {
        for (size_t i = 0; i < (*panel)->series.count; i++) {
            const Series *series = (*panel)->series.items[i];
            if (!series->implied && strcmp(series->name, name.text) == 0)
                return plot_find(*panel, name);
        }
    } while ((*panel = (*panel)->earlier));
    *panel = plot;
    return plot_find(plot, name);
}
