#include "plot/items.h"

#include <string.h>

#include "base/text.h"
#include "plot/family.h"
#include "plot/series.h"

/* What names no curve is a formula, unless it is a word that means nothing at all, or several
 * words that come near a curve's name. */
static bool is_formula(const Plot *plot, const Item *item, Snippet name) {
    if (!item->fill || !item->fill->takes_formulas)
        return false;
    Suggestion suggestion = {.word = name.text};
    for (size_t i = 0; i < plot->series.count && !plot->series.items[i]->implied; i++) {
        if (strcmp(plot->series.items[i]->name, name.text) == 0)
            return false;
        suggestion_offer(&suggestion, plot->series.items[i]->name);
    }
    if (suggestion.best && strchr(name.text, ' ') &&
        text_is_identifier(text_replace(plot->pool, name.text, " ", "")))
        return false;
    return text_among(name.text, strlen(name.text), "x y t theta") ||
           !plot_lacks(plot, name, &item->bindings);
}

/* A curve in x and y has no parameter, by which most fills and marks find their places. */
static bool check_suits(const Plot *plot, const Item *item, const Series *series, Snippet name) {
    CurveKind kind = series->spec->kind;
    const MarkSpec *mark = item->mark;
    bool touches = mark && (mark->kind == MARK_TANGENT || mark->kind == MARK_NORMAL);
    bool served =
        touches || (mark ? mark->kind == MARK_INTERSECTIONS || mark->kind == MARK_ROOTS
                         : item->fill->kind == FILL_INSIDE && !item->fill->domain[0].text);
    if (touches && kind != CURVE_CONTOURS && (kind == CURVE_IMPLICIT) != (mark->at[1].text != NULL))
        return diag_error(plot->diag, mark->at[0].place, "a %s needs at: %s", item->methods->name,
                          kind == CURVE_IMPLICIT ? "[x, y] on an implicit curve"
                                                 : "and one number");
    if (kind != CURVE_CONTOURS && (kind != CURVE_IMPLICIT || served))
        return true;
    diag_error(plot->diag, name.place, "%s has no parameter, so this %s cannot use it", name.text,
               mark ? "mark" : "fill");
    return diag_hint(plot->diag, "an implicit curve serves inside, intersections, roots, tangent "
                                 "and normal; where: fills any region");
}

/* Unless `second` says which y axis it is on, its curves do. */
static bool add_item(Plot *plot, Item item, const Snippet given[2], int second, Items *items) {
    Snippet names[2] = {given[0], given[1]};
    for (int i = 0; i < 2 && names[i].text; i++) {
        names[i].text = family_substitute(plot->pool, names[i].text, &item.bindings);
        if (is_formula(plot, &item, names[i]))
            continue;
        item.series[i] = series_find(plot, names[i]);
        if (!item.series[i] || !check_suits(plot, &item, item.series[i], names[i]))
            return false;
        bool own = item.series[i]->spec->second;
        if (second != UNSET && second != own)
            return diag_error(plot->diag, names[i].place, "%s is on %s, but %s is on %s",
                              names[i].text, own ? "y2axis" : "yaxis",
                              i && item.series[0] ? names[0].text
                              : item.fill         ? "this fill"
                                                  : "this mark",
                              own ? "yaxis" : "y2axis");
        second = own;
    }
    item.second = second == 1;
    for (int i = 0; i < 2 && names[i].text; i++) {
        if (!item.series[i])
            item.series[i] = series_imply(plot, names[i], &item, item.series[1 - i]);
        if (!item.series[i])
            return false;
    }
    ARRAY_PUSH(plot->pool, *items, item);
    return true;
}

static bool add_family(Plot *plot, Item item, Items *items) {
    const FillSpec *fill = item.fill;
    const MarkSpec *mark = item.mark;
    Family family = fill ? fill->family : mark->family;
    Members members = {0};
    if (!family_expand(plot, family, &members))
        return false;
    plot->tally->items += family.count ? members.count : 0;
    if (plot->tally->items > MOST_CURVES)
        return diag_error(plot->diag, fill ? fill->place : mark->place,
                          "the families of fills and marks have more than the limit of %d members",
                          MOST_CURVES);
    for (size_t i = 0; i < members.count; i++) {
        item.bindings = members.items[i];
        if (!add_item(plot, item, fill ? fill->curves : mark->curves,
                      fill ? fill->second : mark->second, items))
            return false;
    }
    return true;
}

bool items_expand(Plot *plot) {
    for (size_t i = 0; i < plot->spec->fields.count; i++) {
        const FieldSpec *field = plot->spec->fields.items + i;
        ARRAY_PUSH(plot->pool, plot->fields,
                   (Item){.field = field, .methods = plot->kinds->fields[field->kind]});
    }
    for (size_t i = 0; i < plot->spec->fills.count; i++) {
        const FillSpec *fill = plot->spec->fills.items + i;
        Item item = {.fill = fill, .methods = plot->kinds->fills[fill->kind]};
        if (!add_family(plot, item, &plot->fills))
            return false;
    }
    for (size_t i = 0; i < plot->spec->marks.count; i++) {
        const MarkSpec *mark = plot->spec->marks.items + i;
        Item item = {.mark = mark, .methods = plot->kinds->marks[mark->kind]};
        if (!add_family(plot, item, &plot->marks))
            return false;
    }
    return true;
}
