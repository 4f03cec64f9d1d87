#include "plot/family.h"

#include <string.h>

#include "base/text.h"
#include "plot/wording.h"

enum { MOST_MEMBERS = 1000, MOST_IN_FAMILY = 8, DIGITS = 6, MOST_DENOMINATOR = 48 };

static bool too_many_members(const Plot *plot, Place place) {
    return diag_error(plot->diag, place,
                      "the family has more than the limit of %d members or %d variables",
                      MOST_MEMBERS, MOST_IN_FAMILY);
}

/* A value of a run in the manner of its start and step: as a fraction, perhaps of pi; or NULL. */
static const char *written_like(Pool *pool, const FamilySpec *run, double value) {
    const char *model =
        text_format(pool, "%s %s", run->from.text, run->step.text ? run->step.text : "");
    bool pi = text_mentions(model, "pi") || strstr(model, "π");
    for (int under = 1; under <= MOST_DENOMINATOR && (pi || strchr(model, '/')); under++) {
        double exact = fabs(value) / (pi ? PI : 1) * under, over = round(exact);
        if (!(fabs(exact - over) < 1e-11 * over && over < 1e5))
            continue;
        const char *top = pi && over == 1 ? "pi" : text_format(pool, pi ? "%g*pi" : "%g", over);
        return text_format(pool, "%s%s%s", value < 0 ? "-" : "", top,
                           under > 1 ? text_format(pool, "/%d", under) : "");
    }
    return NULL;
}

/* Whether the text stands for no number, date or named place, and is not plainly arithmetic. */
static bool is_word(const Plot *plot, const char *text) {
    for (int axis = 0; axis < AXIS_COUNT; axis++)
        if (places_find(plot->places[axis], text) > 0)
            return false;
    return !strpbrk(text, "*^(") && !plot_is_date(plot, (Snippet){.text = text}) &&
           script_name_use(plot->script, text, NULL) != NAME_VALUE;
}

/* Beside a word, a name such as e or pi is one too. */
static bool holds_words(const Plot *plot, Snippets values) {
    for (size_t i = 0; i < values.count; i++)
        if (is_word(plot, values.items[i].text))
            return true;
    return false;
}

static bool family_values(const Plot *plot, const FamilySpec *variable, Bindings *values) {
    if (!text_is_identifier(variable->name.text))
        return diag_error(plot->diag, variable->name.place,
                          "a family's variable needs a plain name, such as n");
    double from = 0, to = 0;
    if (!plot_number(plot, variable->from, NULL, &from) ||
        !plot_number(plot, variable->to, NULL, &to))
        return false;
    double step = to < from ? -1 : 1;
    if (!plot_number(plot, variable->step, NULL, &step))
        return false;
    double count =
        variable->from.text ? floor((to - from) / step + 1e-9) + 1 : (double)variable->values.count;
    if (!(count >= 1) || step == 0)
        return diag_error(plot->diag, variable->name.place,
                          "this step never leads from the first value to the last");
    if (count > MOST_MEMBERS)
        return too_many_members(plot, variable->name.place);
    bool words = holds_words(plot, variable->values);
    for (size_t i = 0; i < (size_t)count; i++) {
        const char *text = words ? variable->values.items[i].text : NULL;
        if (text && (text_is_identifier(text) || is_word(plot, text))) {
            ARRAY_PUSH(plot->pool, *values, (Binding){variable->name.text, NAN, text});
            continue;
        }
        double value = from + (double)i * step;
        value = fabs(value) < 1e-9 * fabs(step) ? 0 : value;
        if (!variable->from.text && !plot_number(plot, variable->values.items[i], NULL, &value))
            return false;
        const char *written = variable->from.text ? written_like(plot->pool, variable, value)
                                                  : variable->values.items[i].text;
        ARRAY_PUSH(plot->pool, *values, (Binding){variable->name.text, value, written});
    }
    return true;
}

bool family_expand_without_places(const Plot *plot, Family family, Members *members) {
    Plot bare = *plot;
    Places none = {0};
    for (int axis = 0; axis < AXIS_COUNT; axis++)
        bare.places[axis] = &none;
    return family_expand(&bare, family, members);
}

bool family_has(Family family, const char *name) {
    for (size_t i = 0; i < family.count; i++)
        if (strcmp(family.items[i].name.text, name) == 0)
            return true;
    return false;
}

bool family_expand(const Plot *plot, Family family, Members *members) {
    Bindings values[MOST_IN_FAMILY] = {0};
    size_t count = 1;
    for (size_t i = 0; i < family.count; i++) {
        if (i < MOST_IN_FAMILY && !family_values(plot, family.items + i, values + i))
            return false;
        if (i == MOST_IN_FAMILY || (count *= values[i].count) > MOST_MEMBERS)
            return too_many_members(plot, family.items[i].name.place);
    }
    for (size_t member = 0; member < count; member++) {
        Bindings bindings = {0};
        for (size_t i = 0; i < plot->bindings.count; i++)
            if (!family_has(family, plot->bindings.items[i].name))
                ARRAY_PUSH(plot->pool, bindings, plot->bindings.items[i]);
        for (size_t i = family.count, rest = member; i--; rest /= values[i].count)
            ARRAY_PUSH(plot->pool, bindings, values[i].items[rest % values[i].count]);
        ARRAY_PUSH(plot->pool, *members, bindings);
    }
    return true;
}

static const char *put_word(Pool *pool, const char *text, Binding word) {
    return text ? text_replace(pool, text, text_format(pool, "${%s}", word.name), word.written)
                : NULL;
}

const char *family_substitute(Pool *pool, const char *text, const Bindings *bindings) {
    for (size_t i = bindings->count; i--;)
        text = binding_word(bindings->items[i])
                   ? put_word(pool, text, bindings->items[i])
                   : wording_plain(pool, text, bindings->items[i], DIGITS);
    return text;
}

/* As LaTeX that prints it. */
static const char *escaped(Pool *pool, const char *word) {
    Buffer out = {.pool = pool};
    for (const char *at = word; *at; at++)
        if (char_in(*at, "#$%&_{}"))
            buffer_printf(&out, "\\%c", *at);
        else if (char_in(*at, "\\^~"))
            buffer_put(&out, *at == '^' ? "\\^{}" : *at == '~' ? "{$\\sim$}" : "{$\\backslash$}");
        else
            buffer_printf(&out, *at == '-' && at[1] == '-' ? "%c{}" : "%c", *at);
    return buffer_text(&out);
}

/* A word is printed as it is typed. */
static Label label_with_word(Pool *pool, Label label, Binding word) {
    label.verbatim |= label.text && strcmp(label.text, text_format(pool, "${%s}", word.name)) == 0;
    return wording_phrase(pool, label, word.name,
                          label.verbatim ? word.written : escaped(pool, word.written));
}

Label family_label(Pool *pool, Label label, const Bindings *bindings) {
    for (size_t i = bindings->count; i--;)
        label = binding_word(bindings->items[i]) ? label_with_word(pool, label, bindings->items[i])
                                                 : wording_spelled(pool, label, bindings->items[i],
                                                                   (NumberSpelling){DIGITS, false});
    return label;
}
