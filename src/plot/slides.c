#include "plot/slides.h"

#include <stdlib.h>
#include <string.h>

#include "plot/family.h"
#include "spec/space.h"

/* Passes the spaces around a number too. `usual` if there is no number. */
static long read_slide(const char **text, long usual) {
    *text += strspn(*text, " ");
    if (!strspn(*text, "0123456789"))
        return usual;
    char *end = NULL;
    long slide = strtol(*text, &end, 10);
    *text = end + strspn(end, " ");
    return slide < LAST_SLIDE ? slide : 0;
}

/* Such as 2, 2-, -2 or 2-4. None if it is not that. */
static Slides read_range(const char **text) {
    long from = read_slide(text, UNSET), to = from;
    if (**text == '-') {
        ++*text;
        from = from == UNSET ? 1 : from;
        to = read_slide(text, LAST_SLIDE);
    }
    Slides slides = 0;
    for (long slide = from; slide <= to && from > 0; slide++)
        slides |= slides_of((int)slide);
    return slides;
}

bool slides_read(const Plot *plot, const StyleSpec *style, const Bindings *bindings,
                 Slides *hidden) {
    const char *text = family_substitute(plot->pool, style->overlay.text, bindings);
    *hidden = 0;
    if (!text)
        return true;
    const char *end = *text == '<' ? ">" : "";
    text += *text == '<';
    *hidden = ~(Slides)0;
    for (Slides range; (range = read_range(&text)); text++) {
        *hidden &= ~range;
        if (strcmp(text, end) == 0)
            return true;
        if (*text != ',')
            break;
    }
    diag_error(plot->diag, style->overlay.place,
               "overlay takes the numbers of slides from 1 to %d, such as 2-, -3 or '1,4-5'",
               LAST_SLIDE - 1);
    return diag_hint(plot->diag, "the members of a family come one by one with overlay: ${n}-");
}

static Slides hidden_on(const Plot *plot, const StyleSpec *style, const Bindings *bindings) {
    Slides hidden = 0;
    return slides_read(plot, style, bindings, &hidden) ? hidden : 0;
}

static Slides surface_hidden_on(const Plot *plot, const Series *series) {
    return series->spec->surface ? hidden_on(plot, &series->spec->style, &series->bindings) : 0;
}

static Slides plane_hidden_on(const Plot *plot, const Item *item) {
    bool plane = item->mark->spatial && item->mark->spatial->kind == MARK_TANGENT;
    return plane ? hidden_on(plot, &item->mark->style, &item->bindings) : 0;
}

/* Makes `hidden` a union of the sets. Returns their new number. */
static size_t split_sets(Slides *sets, size_t count, Slides hidden) {
    for (size_t i = count; i--;) {
        Slides both = sets[i] & hidden;
        hidden &= ~both;
        if (both && both != sets[i]) {
            sets[i] &= ~both;
            sets[count++] = both;
        }
    }
    if (hidden)
        sets[count++] = hidden;
    return count;
}

size_t slides_group(Plots plots, Slides sets[LAST_SLIDE]) {
    size_t count = 0;
    for (size_t i = 0; i < plots.count; i++) {
        const Plot *plot = plots.items[i];
        for (size_t k = 0; k < plot->series.count; k++)
            count = split_sets(sets, count, surface_hidden_on(plot, plot->series.items[k]));
        for (size_t k = 0; k < plot->marks.count; k++)
            count = split_sets(sets, count, plane_hidden_on(plot, plot->marks.items + k));
    }
    return count;
}

void slides_leave_out(Plots plots, Slides slides) {
    for (size_t i = 0; i < plots.count; i++) {
        Plot *plot = plots.items[i];
        for (size_t k = 0; k < plot->series.count; k++) {
            Series *series = plot->series.items[k];
            if (!(surface_hidden_on(plot, series) & slides))
                continue;
            CurveSpec *absent = POOL_COPY(plot->pool, CurveSpec, series->spec);
            absent->hidden = true;
            series->spec = absent;
        }
        size_t kept = 0;
        for (size_t k = 0; k < plot->marks.count; k++)
            if (!(plane_hidden_on(plot, plot->marks.items + k) & slides))
                plot->marks.items[kept++] = plot->marks.items[k];
        plot->marks.count = kept;
    }
}
