#include "plot/inherit.h"

#include <string.h>

#include "base/text.h"

static bool has_parameter(const Series *series, const char *name) {
    for (size_t k = 0; k < series->parameters.count; k++)
        if (strcmp(series->parameters.items[k].name, name) == 0)
            return true;
    return false;
}

/* Whether the name would be ambiguous in the spec, which follows the panel of `owner`. */
static bool is_taken(const Spec *spec, const Plot *panel, const Series *owner, const char *name) {
    bool taken = text_among(name, strlen(name), "e pi i huge t y theta");
    for (size_t i = 0; i < panel->series.count && !taken; i++)
        taken = panel->series.items[i] != owner && has_parameter(panel->series.items[i], name);
    for (size_t i = 0; i < spec->curves.count; i++)
        for (size_t k = 0; k < spec->curves.items[i].regress.start.count; k++)
            taken |= strcmp(spec->curves.items[i].regress.start.items[k].name.text, name) == 0;
    return taken;
}

static bool is_defined(const Spec *spec, const char *name) {
    for (size_t i = 0; i < spec->definitions.count; i++) {
        const char *head = spec->definitions.items[i].name.text;
        if (text_starts(head, name) && !char_is_word(head[strlen(name)]))
            return true;
    }
    return false;
}

/* All or none, so that a formula never has some of a fit's parameters and other meanings for the
 * rest. */
static void define_parameters(Pool *pool, const Plot *panel, const Series *series, Spec *spec) {
    Parameters all = series->parameters;
    for (size_t k = 0; k < all.count; k++)
        if (is_taken(spec, panel, series, all.items[k].name))
            return;
    for (size_t k = 0; k < all.count; k++) {
        Place place = series->spec->regress.start.items[k].name.place;
        if (is_defined(spec, all.items[k].name))
            continue;
        Definition *items = POOL_NEW(pool, Definition, spec->definitions.count + 1);
        items[0] = (Definition){{all.items[k].name, place},
                                {text_format(pool, "%.17e", all.items[k].value), place}};
        for (size_t i = 0; i < spec->definitions.count; i++)
            items[i + 1] = spec->definitions.items[i];
        spec->definitions.items = items;
        spec->definitions.capacity = ++spec->definitions.count;
    }
}

void inherit_parameters(Plot *plot) {
    if (!plot->earlier)
        return;
    Spec *spec = POOL_NEW(plot->pool, Spec, 1);
    *spec = *plot->spec;
    for (const Plot *panel = plot->earlier; panel; panel = panel->earlier)
        for (size_t i = 0; i < panel->series.count; i++)
            define_parameters(plot->pool, panel, panel->series.items[i], spec);
    plot->spec = spec;
}
