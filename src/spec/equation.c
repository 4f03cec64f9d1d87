#include "spec/equation.h"

#include <string.h>

#include "base/text.h"

/* The order of the derivative that a text starts with, as in y'' or dy/dx, and whose it is. */
static int derivative_order(Pool *pool, const char *text, const char **name) {
    text = text_replace(pool, text_replace(pool, text, "’", "'"), "′", "'");
    text = text_replace(pool, text_replace(pool, text, "″", "''"), " ", "");
    size_t length = strcspn(text, "=");
    const char *slash = strstr(text, "/d");
    if (*text == 'd' && slash && slash + 3 <= text + length && slash > text + 1) {
        const char *start = text + 1 + strspn(text + 1, "^2");
        *name = pool_text(pool, start, strcspn(start, "/"));
        return text_is_identifier(*name) && (text[length] || slash[3] == '\0')
                   ? 1 + (start > text + 1)
                   : 0;
    }
    const char *prime = strchr(text, '\''), *start = prime;
    while (prime && start > text && char_is_word(start[-1]))
        start--;
    if (!prime || start == prime)
        return 0;
    *name = pool_text(pool, start, (size_t)(prime - start));
    return (int)strspn(prime, "'");
}

/* The formula with t for x, unless x is the unknown. */
static const char *in_time(Pool *pool, const char *formula, const char *unknown) {
    char *copy = pool_text(pool, formula, strlen(formula));
    for (char *at = copy; *at && strcmp(unknown, "x") != 0; at++)
        if (*at == 'x' && !char_is_word(at[1]) && (at == copy || !char_is_word(at[-1])))
            *at = 't';
    return copy;
}

/* Whether the text is an equation in a textbook's spelling; if so, says what to write. `key` is
 * that of a single equation of the first order, or NULL within a system. */
static bool refuse_spelling(Diag *diag, Snippet text, const char *key) {
    Pool *pool = diag->pool;
    const char *name = NULL, *equals = strchr(text.text, '=');
    bool equation =
        equals && equals > text.text && equals[1] != '=' && !char_in(equals[-1], "<>~!");
    int order = derivative_order(pool, text.text, &name);
    if (!order || (!equation && !strstr(text.text, "'") && !strstr(text.text, "′")) ||
        strstr(text.text, "function"))
        return false;
    const char *left = equation ? text_trim(pool, text.text, (size_t)(equals - text.text)) : "",
               *right = equation && !strpbrk(left, "+-*")
                            ? text_trim(pool, equals + 1, strlen(equals + 1))
                            : "...";
    if (order == 1 && equation) {
        diag_error(diag, text.place, "write only the right side of %s' = ...", name);
        if (!key)
            diag_hint(diag, "a system is written as ode: {%s: %s, ...}", name, right);
        else if (strcmp(name, "y") == 0 || strcmp(key, "ode") != 0)
            diag_hint(diag, "write %s: %s%s", key, right,
                      strcmp(key, "ode") == 0 ? ", start: [x0, y0]" : "");
        else
            diag_hint(diag, "write ode: {%s: %s}, start: {%s: ...}", name, right, name);
        return true;
    }
    const char *speed = strcmp(name, "v") == 0 ? "w" : "v";
    diag_error(diag, text.place, "a formula cannot hold derivatives; give each its own name");
    diag_hint(diag,
              "with %s for %s' and t for the time, write ode: {%s: %s, %s: %s}, start: "
              "{%s: ..., %s: ...}, y: %s",
              speed, name, name, speed, speed,
              in_time(pool, text_replace(pool, right, text_format(pool, "%s'", name), speed), name),
              name, speed, name);
    return true;
}

static void add_unknown(Diag *diag, EquationSpec *equation, Snippet name, const Node *slope) {
    const char *bare = NULL;
    int order = derivative_order(diag->pool, name.text, &bare);
    if (order > 1) {
        refuse_spelling(
            diag, (Snippet){text_format(diag->pool, "%s = %s", name.text, slope->text), name.place},
            NULL);
    } else if (order) {
        diag_error(diag, name.place, "the key is the unknown's name, not its derivative");
        diag_hint(diag, "write %s: %s", bare, slope->text);
    } else {
        refuse_spelling(diag, field_snippet(slope), equation->single ? "ode" : NULL);
    }
    ARRAY_PUSH(diag->pool, equation->unknowns, (UnknownSpec){name, field_snippet(slope), {0}});
}

static const char *start_example(Pool *pool, const EquationSpec *equation) {
    Buffer text = {.pool = pool};
    if (!equation->named)
        return "start: [x0, y0]";
    for (size_t i = 0; i < equation->unknowns.count; i++)
        buffer_printf(&text, "%s%s: ...", i ? ", " : "start: {",
                      equation->unknowns.items[i].name.text);
    buffer_char(&text, '}');
    return buffer_text(&text);
}

static void read_named_start(Diag *diag, const Node *node, EquationSpec *equation) {
    const char *name = node->key.text;
    Suggestion suggestion = {.word = name};
    for (size_t i = 0; i < equation->unknowns.count; i++) {
        UnknownSpec *unknown = equation->unknowns.items + i;
        suggestion_offer(&suggestion, unknown->name.text);
        if (strcmp(name, unknown->name.text) == 0) {
            unknown->start = field_snippet(node);
            return;
        }
    }
    if (strcmp(name, "t") == 0 || (equation->single && strcmp(name, "x") == 0)) {
        equation->time = field_snippet(node);
        return;
    }
    diag_error(diag, node->key.place, "start gives %s, which is no unknown of this ode", name);
    if (suggestion.best && strlen(name) > 1)
        diag_hint(diag, "did you mean %s?", suggestion.best);
    else
        diag_hint(diag, "write %s", start_example(diag->pool, equation));
}

static void read_start(Diag *diag, const Node *map, EquationSpec *equation) {
    const Node *start = node_get(map, "start");
    size_t count = equation->unknowns.count, errors = diag->errors, i = 0;
    if (!start || (start->kind == NODE_LIST && start->count != count + equation->single)) {
        if (start)
            diag_error(diag, start->place, "start needs %zu values, but has %zu",
                       count + equation->single, start->count);
        else
            diag_error(diag, map->place, "an ode needs the key start");
        diag_hint(diag, "write %s", start_example(diag->pool, equation));
        return;
    }
    equation->place = start->place;
    for (const Node *node = start->first; node; node = node->next, i++) {
        if (start->kind == NODE_MAP)
            read_named_start(diag, node, equation);
        else if (equation->single && !i)
            equation->time = field_snippet(node);
        else
            equation->unknowns.items[i - equation->single].start = field_snippet(node);
    }
    for (i = 0; i < count && diag->errors == errors; i++)
        if (!equation->unknowns.items[i].start.text) {
            diag_error(diag, start->place, "start has no value for %s",
                       equation->unknowns.items[i].name.text);
            if (equation->single && node_get(start, "t") && node_get(start, "x"))
                diag_hint(diag, "if x is the unknown, write ode: {x: %s}",
                          equation->unknowns.items->slope.text);
        }
    if (equation->single && !equation->time.text && !node_get(map, "domain") &&
        diag->errors == errors)
        diag_error(diag, start->place,
                   "start has no value for x, and there is no domain to give it");
}

/* Where the keys leave no doubt, they need not say what is drawn. */
static void choose_drawn(Diag *diag, const Node *map, CurveSpec *curve) {
    const EquationSpec *equation = &curve->equation;
    const UnknownSpec *unknowns = equation->unknowns.items;
    size_t count = equation->unknowns.count;
    field_forbid_unless(diag, !equation->single, map, "x y", "for a system, such as ode: {u: -u}");
    if (curve->x.text && strcmp(curve->x.text, "t") == 0)
        curve->x = (Snippet){0};
    if (curve->y.text)
        return;
    if (count == 1 && !curve->x.text) {
        curve->y = unknowns->name;
    } else if (count == 2 && !node_get(map, "x") && strcmp(unknowns[0].name.text, "x") == 0 &&
               strcmp(unknowns[1].name.text, "y") == 0) {
        curve->x = unknowns[0].name;
        curve->y = unknowns[1].name;
    } else {
        diag_error(diag, map->place, "a system needs the key y, to say what is drawn");
        diag_hint(diag, "y: %s is a graph over t; with x too it is a trajectory",
                  unknowns->name.text);
    }
}

void equation_read(Diag *diag, const Node *map, CurveSpec *curve) {
    const Node *ode = node_get(map, "ode");
    EquationSpec *equation = &curve->equation;
    size_t errors = diag->errors;
    equation->single = ode->kind == NODE_SCALAR;
    equation->named = ode->kind == NODE_MAP;
    if (equation->single)
        add_unknown(diag, equation, (Snippet){"y", ode->place}, ode);
    for (const Node *node = ode->first; node && diag->errors == errors; node = node->next)
        add_unknown(diag, equation,
                    equation->named ? node->key
                                    : (Snippet){node == ode->first ? "x" : "y", node->place},
                    node);
    if (!equation->unknowns.count)
        diag_error(diag, ode->place, "this ode has no equations");
    if (diag->errors == errors)
        read_start(diag, map, equation);
    if (diag->errors == errors)
        choose_drawn(diag, map, curve);
}

void equation_refuse_graph(Diag *diag, Snippet formula) {
    const char *text = formula.text;
    size_t length = strcspn(text, "=");
    if (text[length] && text[length + 1] != '=' && strcspn(text, "(\"<>~") > length)
        refuse_spelling(diag, formula, "ode");
}

FieldSpec equation_read_field(Diag *diag, const Node *map) {
    static const char *const keys[] = {"slope", "vector", "stream"};
    const Node *node = NULL;
    FieldSpec field = {.kind =
                           (FieldKind)field_kind(diag, map, keys, COUNT_OF(keys), "a field", &node),
                       .place = map->place,
                       .style = field_style(diag, map),
                       .color_by = field_text(map, "color_by"),
                       .spacing = field_length(diag->pool, map, "spacing"),
                       .normalize = field_word(map, "normalize", 0)};
    field_pair(node, field.formulas);
    field_forbid_unless(diag, !field.color_by.text, map, "color dash", "without color_by");
    field_forbid_unless(diag, field.kind == FIELD_VECTOR, map, "normalize", "with vector");
    if (node && field.kind == FIELD_SLOPE)
        refuse_spelling(diag, field.formulas[0], "slope");
    return field;
}
