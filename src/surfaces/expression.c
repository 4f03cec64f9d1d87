#include "surfaces/expression.h"

#include <string.h>

#include "base/text.h"
#include "curves/relation.h"

/* `suffix` follows the whole text. May be NULL. */
static Formula *read_side(const Plot *plot, Snippet text, const char *letters, int arity,
                          const Bindings *bindings, const char *suffix) {
    Strings names = {0};
    Buffer call = {.pool = plot->pool};
    const char *word = text_trim(plot->pool, text.text, strlen(text.text));
    for (int i = 0; letters[i]; i++) {
        ARRAY_PUSH(plot->pool, names, pool_text(plot->pool, letters + i, 1));
        if (i < arity)
            buffer_printf(&call, "%s%c", i ? ", " : "", letters[i]);
    }
    if (text_is_identifier(word) && (word[1] || !strchr(letters, *word)) &&
        script_name_use(plot->script, word, bindings) == NAME_FUNCTION)
        text.text = text_format(plot->pool, "%s(%s)", text.text, buffer_text(&call));
    if (suffix)
        text.text = text_format(plot->pool, "(%s\n)%s", text.text, suffix);
    return formula_open(plot->script, text, names, bindings);
}

bool expression_read(const Plot *plot, Snippet text, const char *letters, int arity,
                     const Bindings *bindings, Expression *expression) {
    *expression = (Expression){.count = strlen(letters)};
    if (text.text)
        expression->left = read_side(plot, text, letters, arity, bindings, NULL);
    return !script_failed(plot->script);
}

bool expression_read_condition(const Plot *plot, Snippet text, const char *letters, int arity,
                               const Bindings *bindings, Expression *expression) {
    Snippet sides[2];
    if ((text.text && !relation_split(plot->diag, text, RELATION_CONDITION, sides)) ||
        !expression_read(plot, text, letters, arity, bindings, expression))
        return false;
    if (text.text)
        expression->indicator = read_side(plot, text, letters, arity, bindings, " and 1 or 0");
    return !script_failed(plot->script);
}

bool expression_read_equation(const Plot *plot, Snippet text, const Bindings *bindings,
                              Expression *expression) {
    Snippet sides[2];
    if (!relation_split(plot->diag, text, RELATION_SIDES, sides) ||
        !expression_read(plot, sides[0], "xyz", 3, bindings, expression))
        return false;
    if (sides[1].text)
        expression->right = read_side(plot, sides[1], "xyz", 3, bindings, NULL);
    return !script_failed(plot->script);
}

double expression_at(const Expression *expression, const double *arguments) {
    double left = formula_value(expression->left, arguments);
    return expression->right ? left - formula_value(expression->right, arguments) : left;
}

bool expression_holds(const Expression *expression, const double *arguments) {
    return !expression->left || formula_holds(expression->left, arguments);
}

static Jet enclose_side(Formula *side, const Jet *arguments, Enclosure *outcome) {
    Jet result;
    size_t work = 0;
    Enclosure own = formula_enclose_all(side, arguments, &result, &work);
    if (own != ENCLOSED)
        result = jet_rough(INTERVAL_ALL, 0);
    else if (result.flags && !jet_is_undefined(result))
        own = UNDECIDED;
    *outcome = own > *outcome ? own : *outcome;
    return result;
}

Jet expression_enclose(const Expression *expression, const Jet *arguments, Enclosure *outcome) {
    Jet left = enclose_side(expression->indicator ? expression->indicator : expression->left,
                            arguments, outcome);
    if (!expression->right || jet_is_undefined(left))
        return left;
    Jet right = enclose_side(expression->right, arguments, outcome);
    return jet_is_undefined(right) ? right : jet_sub(left, right);
}
