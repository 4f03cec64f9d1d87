#include "plot/estimates.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "label/tokens.h"

/* Of a value that has no error, and the most of any. */
enum { USUAL_DIGITS = 4, MOST_DIGITS = 15 };

/* Below this share of its value, an error is only the rounding of an exact fit. */
static const double ROUNDING = 1e-11;

typedef ARRAY(const Parameters *) Fits;

static int power_of(double value) {
    return (int)floor(log10(fabs(value)));
}

/* As LaTeX for math mode. The Particle Data Group's rule: an error keeps two digits if it begins
 * with 354 or less, and otherwise one; the value ends at the same place. A value that
 * stands `alone` may be part of a formula, and goes on until that gives the curve. */
static const char *numeral(Pool *pool, const Parameter *parameter, bool of_error, bool alone,
                           bool comma) {
    double value = parameter->value, error = parameter->error, shown = of_error ? error : value;
    bool exact = !isfinite(error) || error <= ROUNDING * fabs(value);
    if (of_error && exact)
        return isnan(error) ? "?" : isinf(error) ? "\\infty " : "0";
    if (exact && value == 0)
        return "0";
    int last = exact ? power_of(value) + 1 - USUAL_DIGITS
                     : power_of(error) - (error < 3.55 * pow(10, power_of(error)));
    int top = power_of(exact ? value : greater(fabs(value), error));
    while (alone && top - last + 1 < MOST_DIGITS &&
           fabs(remainder(value, pow(10, last))) > parameter->leeway)
        last--;
    int power = top < -4 || (top > 4 && last > 0) ? top : 0;
    double places = round(shown / pow(10, last)) + 0.0;
    const char *digits = text_format(pool, "%.*f", (int)clamp(power - last, 0, 2 * MOST_DIGITS),
                                     places * pow(10, last - power));
    if (exact)
        digits = text_format(pool, "%.*g", MOST_DIGITS, strtod(digits, NULL));
    digits = comma ? text_replace(pool, digits, ".", "{,}") : digits;
    return power ? text_format(pool, "%s\\times10^{%d}", digits, power) : digits;
}

/* Of `${chi2}`, `${dof}` or `${r2}`. The last goes on until it differs from 1 in two digits. */
static const char *statistic(Pool *pool, const Parameters *fit, size_t which, bool comma) {
    double value = which == 0 ? fit->chi2 : which == 1 ? fit->dof : fit->r2;
    if (!isfinite(value))
        return "?";
    if (which == 0 && value > 0 && (value < 1e-3 || value >= 1e6)) {
        double grain = 0.2 * pow(10, power_of(value)); /* as an error, it leaves three digits */
        return numeral(pool, &(Parameter){.value = value, .error = grain}, false, false, comma);
    }
    double decimals = which == 0             ? (value > 0 ? clamp(2 - power_of(value), 0, 5) : 0)
                      : which == 1           ? 0
                      : value < 1 - ROUNDING ? clamp(1 - power_of(1 - value), 2, 8)
                                             : 0;
    const char *digits = text_format(pool, "%.*f", (int)decimals, value);
    return comma ? text_replace(pool, digits, ".", "{,}") : digits;
}

/* The numeral for a token of the label; or NULL. */
static const char *numeral_for(const Plot *plot, Fits fits, const char *label, const char *token) {
    static const char *const statistics[] = {"${chi2}", "${dof}", "${r2}"};
    bool comma = plot->spec->axis[AXIS_Y].decimal_comma;
    for (size_t k = 0; k < fits.count; k++) {
        const Parameters *fit = fits.items[k];
        for (const Parameter *own = fit->items; own < ARRAY_END(*fit); own++) {
            const char *error = text_format(plot->pool, "${%s.error}", own->name);
            if (text_starts(token, error) ||
                text_starts(token, text_format(plot->pool, "${%s}", own->name)))
                return numeral(plot->pool, own, text_starts(token, error), !strstr(label, error),
                               comma);
        }
        for (size_t i = 0; i < COUNT_OF(statistics); i++)
            if (text_starts(token, statistics[i]))
                return statistic(plot->pool, fit, i, comma);
    }
    return NULL;
}

static void put_numeral(Buffer *text, const char *digits, bool math, bool verbatim) {
    Pool *pool = text->pool;
    char before = text->length ? text->bytes[text->length - 1] : ' ';
    if (verbatim) {
        static const char *const plain[][2] = {
            {"\\times10^{", "e"}, {"\\infty ", "inf"}, {"{", ""}, {"}", ""}};
        for (size_t i = 0; i < COUNT_OF(plain); i++)
            digits = text_replace(pool, digits, plain[i][0], plain[i][1]);
        buffer_put(text, digits);
        return;
    }
    size_t end = text->length;
    while (end && text->bytes[end - 1] == ' ')
        end--;
    if (math && *digits == '-' && end && char_in(text->bytes[end - 1], "+-")) { /* a + -2 */
        text->bytes[end - 1] = text->bytes[end - 1] == '+' ? '-' : '+';
        digits++;
    }
    buffer_printf(text, !math ? "$%s$" : char_in(before, "^_") ? "{%s}" : "%s", digits);
}

static void substitute(const Plot *plot, Fits fits, Label *label) {
    if (!label->text || !strstr(label->text, "${"))
        return;
    Buffer text = {.pool = plot->pool};
    LabelTokens tokens = {.at = label->text, .verbatim = label->verbatim, .variables = true};
    for (LabelToken token; (token = label_token_next(&tokens)).kind != LABEL_END;) {
        const char *digits =
            token.kind == LABEL_VARIABLE ? numeral_for(plot, fits, label->text, token.start) : NULL;
        if (digits)
            put_numeral(&text, digits, label_token_in_math(token), label->verbatim);
        else
            buffer_add(&text, token.start, token.length);
    }
    label->text = buffer_text(&text);
}

void estimates_substitute(Plot *plot) {
    Pool *pool = plot->pool;
    Fits all = {0};
    for (size_t i = 0; i < plot->series.count; i++) {
        Series *series = plot->series.items[i];
        if (series->parameters.count)
            substitute(plot, (Fits){(const Parameters *[]){&series->parameters}, 1, 1},
                       &series->label);
    }
    for (const Plot *panel = plot; panel; panel = panel->earlier)
        for (size_t i = 0; i < panel->series.count; i++)
            if (panel->series.items[i]->parameters.count)
                ARRAY_PUSH(pool, all, &panel->series.items[i]->parameters);
    if (!all.count)
        return;
    for (size_t i = 0; i < plot->series.count; i++)
        substitute(plot, all, &plot->series.items[i]->label);
    Spec *spec = POOL_COPY(pool, Spec, plot->spec);
    spec->marks.items = pool_copy(pool, spec->marks.items, spec->marks.count, sizeof(MarkSpec));
    spec->fills.items = pool_copy(pool, spec->fills.items, spec->fills.count, sizeof(FillSpec));
    substitute(plot, all, &spec->title);
    for (int axis = 0; axis < AXIS_COUNT; axis++)
        substitute(plot, all, &spec->axis[axis].label);
    for (size_t i = 0; i < spec->marks.count; i++) {
        substitute(plot, all, &spec->marks.items[i].label);
        for (int axis = 0; axis < 2; axis++)
            substitute(plot, all, spec->marks.items[i].feet + axis);
    }
    for (size_t i = 0; i < spec->fills.count; i++)
        substitute(plot, all, &spec->fills.items[i].label);
    plot->spec = spec;
}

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
static void define_parameters(const Plot *plot, const Plot *panel, const Series *series,
                              Spec *spec) {
    Parameters all = series->parameters;
    for (size_t k = 0; k < all.count; k++)
        if (is_taken(spec, panel, series, all.items[k].name))
            return;
    for (size_t k = 0; k < all.count; k++) {
        Place place = series->spec->regress.start.items[k].name.place;
        if (!is_defined(spec, all.items[k].name) && !is_defined(plot->spec, all.items[k].name))
            ARRAY_PUSH(plot->pool, spec->definitions,
                       (Definition){{all.items[k].name, place},
                                    {text_format(plot->pool, "%.17e", all.items[k].value), place}});
    }
}

void estimates_inherit(Plot *plot) {
    Spec *spec = POOL_COPY(plot->pool, Spec, plot->spec);
    memset(&spec->definitions, 0, sizeof spec->definitions);
    for (const Plot *panel = plot->earlier; panel; panel = panel->earlier)
        for (size_t i = 0; i < panel->series.count; i++)
            define_parameters(plot, panel, panel->series.items[i], spec);
    ARRAY_EXTEND(plot->pool, spec->definitions, plot->spec->definitions);
    plot->spec = spec;
}
