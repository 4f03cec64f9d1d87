#include "curves/relation.h"

#include <string.h>

#include "base/text.h"
#include "plane/extent.h"
#include "script/tokens.h"

/* A record is held against Lua at so many points. Where terms cancel, a few may differ. */
enum { AUDIT_POINTS = 16, MOST_DIFFERING = 2 };
static const double SAME_VALUE = 1e-6;

/* In operations on floats: one call of Lua, and one unit of the work that a script counts. */
enum { CALL_COST = 150, SCRIPT_COST = 10 };

struct Relation {
    RelationKind kind;
    Formula *sides[2]; /* the right one may be NULL */
    Tape *tape;        /* or NULL */
    int node;
};

/* What stands in a formula outside all brackets and strings. */
typedef struct {
    const char *equals[2], *comparison;
    bool logic;
} FormulaSigns;

static FormulaSigns signs_of(const char *text) {
    FormulaSigns signs = {0};
    int depth = 0;
    for (Token token; (token = token_next(text)).kind != TOKEN_END;) {
        bool unequal = text_starts(token.text, "!=");
        text = token.text + token.length + unequal;
        depth += token_is(token, "( [ {") - token_is(token, ") ] }");
        if (depth)
            continue;
        if (unequal || token_is(token, "== ~= <= >= < > << >>") || text_starts(token.text, "≤") ||
            text_starts(token.text, "≥"))
            signs.comparison = signs.comparison ? signs.comparison : token.text;
        else if (token_is(token, "=") && !signs.equals[1])
            signs.equals[signs.equals[0] != NULL] = token.text;
        signs.logic |= token_is(token, "and");
    }
    return signs;
}

static Place place_within(Snippet text, const char *at) {
    Place place = text.place;
    for (const char *c = text.text; c < at && *c != '\n' && place.column; c++)
        place.column += !char_is_trail(*c);
    return place;
}

static bool check_signs(Diag *diag, Snippet text, RelationKind kind, FormulaSigns signs) {
    if (signs.equals[0] && char_in(signs.equals[0][1], "<>")) {
        diag_error(diag, place_within(text, signs.equals[0]), "=%c is no comparison",
                   signs.equals[0][1]);
        return diag_hint(diag, "write %c=", signs.equals[0][1]);
    }
    if (kind == RELATION_CONDITION && signs.equals[0]) {
        diag_error(diag, place_within(text, signs.equals[0]),
                   "a region needs an inequality, such as y < x");
        return diag_hint(diag, "an equation is a curve: write {implicit: ...} under curves");
    }
    if (kind == RELATION_VALUE && signs.equals[0]) {
        diag_error(diag, place_within(text, signs.equals[0]),
                   "contours need a function of x and y, not an equation");
        return diag_hint(diag, "give its values as levels: [...], or write implicit:");
    }
    if (signs.equals[1]) {
        diag_error(diag, place_within(text, signs.equals[1]), "an equation has one =");
        return diag_hint(diag, "make each equation a curve of its own");
    }
    if (kind == RELATION_CONDITION || !signs.comparison || signs.logic)
        return true;
    if (*signs.comparison == '=') {
        diag_error(diag, place_within(text, signs.comparison), "an equation is written with one =");
        return diag_hint(diag, "write implicit: %s",
                         text_replace(diag->pool, text.text, "==", "="));
    }
    diag_error(diag, place_within(text, signs.comparison),
               "an inequality is a region, not a curve");
    return diag_hint(diag, "write fills: [{where: ...}]");
}

static Formula *read_side(const Plot *plot, Snippet text, const Bindings *bindings) {
    static const char *names[] = {"x", "y"};
    const char *word = text_trim(plot->pool, text.text, strlen(text.text));
    if (text_is_identifier(word) && !text_among(word, strlen(word), "x y") &&
        script_name_use(plot->script, word, bindings) == NAME_FUNCTION)
        text.text = text_format(plot->pool, "%s(x, y)", text.text);
    return formula_open(plot->script, text, (Strings){names, 2, 2}, bindings);
}

static void record(Pool *pool, Relation *relation) {
    Tape *tape = tape_open(pool);
    int left = formula_record(relation->sides[0], tape, relation->kind == RELATION_CONDITION);
    int right =
        relation->sides[1] ? formula_record(relation->sides[1], tape, false) : tape_number(tape, 0);
    if (left == NO_NODE || right == NO_NODE)
        return;
    relation->tape = tape;
    relation->node = tape_binary(tape, OP_SUB, left, right);
}

bool relation_split(Diag *diag, Snippet text, RelationKind kind, Snippet sides[2]) {
    FormulaSigns signs = signs_of(text.text);
    const char *equals = signs.equals[0];
    sides[0] = text;
    sides[1] = (Snippet){0};
    if (equals) {
        sides[0].text = pool_text(diag->pool, text.text, (size_t)(equals - text.text));
        sides[1] = (Snippet){equals + 1, place_within(text, equals + 1)};
    }
    return check_signs(diag, text, kind, signs);
}

Relation *relation_read(const Plot *plot, Snippet text, RelationKind kind,
                        const Bindings *bindings) {
    Snippet sides[2];
    if (!relation_split(plot->diag, text, kind, sides))
        return NULL;
    Relation *relation = POOL_NEW(plot->pool, Relation, 1);
    *relation = (Relation){kind, {read_side(plot, sides[0], bindings), NULL}, NULL, NO_NODE};
    if (sides[1].text)
        relation->sides[1] = read_side(plot, sides[1], bindings);
    if (script_failed(plot->script))
        return NULL;
    record(plot->pool, relation);
    return relation;
}

static double relation_at(void *context, Point at) {
    const Relation *relation = context;
    const double xy[] = {at.x, at.y};
    if (relation->kind == RELATION_CONDITION)
        return formula_holds(relation->sides[0], xy);
    double left = formula_value(relation->sides[0], xy);
    return relation->sides[1] ? left - formula_value(relation->sides[1], xy) : left;
}

static bool relation_is_strained(void *context, Point at) {
    const Relation *relation = context;
    relation_at(context, at);
    return formula_strained(relation->sides[0]) ||
           (relation->sides[1] && formula_strained(relation->sides[1]));
}

static Surface surface_of(Relation *relation) {
    return (Surface){relation->tape,       relation->node, relation_at,
                     relation_is_strained, relation,       CALL_COST};
}

Surface relation_surface(Relation *relation, const View *view) {
    Surface surface = surface_of(relation);
    if (!surface.tape) {
        size_t before = formula_work(relation->sides[0]);
        for (unsigned long i = 0; i < AUDIT_POINTS; i++)
            relation_at(relation, view_from_page(view, view_scattered(view, 2 * i)));
        surface.cost += SCRIPT_COST * (formula_work(relation->sides[0]) - before) / AUDIT_POINTS;
        return surface;
    }
    int differing = 0;
    double size = 0, differences[AUDIT_POINTS];
    surface.tape->cautious = false;
    for (unsigned long i = 0; i < AUDIT_POINTS; i++) {
        Point at = view_from_page(view, view_scattered(view, 2 * i));
        double truth = relation_at(relation, at),
               recorded = tape_at(surface.tape, surface.node, at);
        differences[i] = isfinite(truth) && isfinite(recorded) ? fabs(truth - recorded) : 0;
        differing += isnan(truth) != isnan(recorded) && !relation_is_strained(relation, at);
        size = isfinite(truth) ? greater(size, fabs(truth)) : size;
    }
    /* The sides of an identity differ by rounding alone, which has no size to be compared with. */
    for (int i = 0; i < AUDIT_POINTS; i++)
        differing += differences[i] > SAME_VALUE * greater(size, 1);
    surface.tape->cautious = relation->kind == RELATION_CONDITION;
    surface.tape = differing > MOST_DIFFERING ? NULL : surface.tape;
    return surface;
}

Box relation_extent(const Framing *framing, Relation *relation, Seek seek, double level) {
    PlaneProblem problem = {.surface = surface_of(relation), .seek = seek, .level = level};
    Interval given[2] = {INTERVAL_ALL, INTERVAL_ALL};
    if (frame_is_fixed(framing))
        return BOX_NONE;
    for (int axis = 0; axis < 2; axis++) {
        given[axis] = framing->axes[axis]->given;
        problem.view.scales[axis].log = framing->axes[axis]->wish.log;
    }
    if (relation->tape)
        relation->tape->cautious = relation->kind == RELATION_CONDITION;
    return plane_extent(framing->plot->pool, problem, given);
}
