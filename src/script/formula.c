/* A formula runs on floats. After an overflow or an underflow that may have done harm, it runs
 * again on vast numbers. It runs on wide numbers:
 * - where those are not enough, or an integer has outgrown Lua's and that has shown;
 * - where terms cancel, if nobody has named a domain to audit;
 * - once it is sharpened, wherever the enclosure of the point shows rounding;
 * - everywhere, if an audit finds an error that no enclosure sees. That is one in plain numbers,
 *   such as a constant that cancels in code that Lua must run. */
#include "script/formula.h"

#include <float.h>
#include <string.h>

#include "base/text.h"
#include "math/solve.h"
#include "math/ties.h"
#include "script/expression.h"
#include "script/routes.h"

enum {
    AUDIT_POINTS = 9,
    CLOSE_AUDIT_POINTS = 33,
    LATE_AUDITS = 64,
    SEARCH_POINTS = 129,
    COST_MEMORY = 16, /* evaluations */
    /* Each enclosure brings values with it. Mended in so many operations, they outweigh it. */
    LONG_MENDING = 200,
    /* After so many runs in which a large integer did no harm, only one in so many is checked. */
    WRAP_CHECKS = 32
};

/* Errors that are let pass: a share of the value after an overflow. In a sharpened formula that
 * share of the curve's height too, but never less than the second share of the value. */
static const double HARMLESS = 1e-9, SHARP = 1e-12;

/* An error of this share of a curve's height can show. */
static const double VISIBLE = 1e-5;

/* Arguments below this share of the domain are all one point of the page. Floats may fail there. */
static const double NOTHING = 1e-30;

/* Doubts about less than this share of the domain concern a single point, and go unsaid. */
static const double POINTLIKE = 2e-6;

/* As a share of the domain, the narrowest piece of a scanned curve. */
static const double SCANNED_PIECE = 1e-4;

/* Work on wide numbers for one formula: a few seconds; and for audits that have little cause. */
static const double MOST_WIDE_WORK = 6e7, CALM_WORK = 3e4;

typedef enum { FLOATS, SHARPENED, WIDE } Precision;

/* Why a value could not be had. */
typedef enum { DOUBT_RANGE, DOUBT_INTEGRAL, DOUBT_NEGATIVE, DOUBT_COUNT } Doubt;

struct Formula {
    Routes routes;
    Precision precision;
    bool is_slope; /* see formula_let_underflow */
    bool refuses;  /* its code has failed on intervals */
    bool searches; /* in the latest domain, it branches everywhere */
    bool whole;    /* it takes only whole numbers */
    bool integrates;
    bool wrapped_unseen; /* a large integer may have done harm in a run that was not checked */
    bool misled;         /* enclosures go wrong with the floats */
    Interval audited;    /* the latest domain */
    Interval piece;      /* the latest stretch of it whose plain numbers have been audited */
    double height;       /* of the curve there */
    int late_audits[2];  /* made so far: the second counts those of short stretches */
    double least;        /* the size below which an argument is nothing */
    double cost;         /* of the latest evaluations */
    size_t wraps;        /* runs with a large integer, since the latest in which that did harm */
    size_t unchecked;    /* likewise, runs in Lua since the latest in which cancelling did */
    double spoilt;       /* the truth of the latest value that it spoilt, or NaN */
    double wide_work;
    double mending; /* the work of long ones since the latest enclosure, which the next counts */
    double latest;  /* the argument of `wide`, or NaN */
    Wide wide;
    Interval doubts[DOUBT_COUNT];
};

typedef struct {
    double value, noise;
} Outcome;

/* `head` opens the function, and `tail` closes it. */
static Formula *open_function(Script *script, Snippet expression, const char *head,
                              const char *tail, Strings variables, const Bindings *bindings) {
    if (!lua_checkstack(script->lua, MOST_VARIABLES + LUA_MINSTACK))
        pool_fail(script->pool);
    bindings_apply(script, bindings);
    const char *code = expression_push(script, expression, head, tail);
    if (!code)
        return NULL;
    Formula *formula = POOL_NEW(script->pool, Formula, 1);
    *formula = (Formula){.routes = {script, code, expression, variables, bindings,
                                    .traits = script->loaded, .careful = true},
                         .latest = NAN,
                         .spoilt = NAN,
                         .audited = INTERVAL_NONE};
    lua_rawsetp(script->lua, LUA_REGISTRYINDEX, code);
    pool_branch(script->pool, &formula->routes.pool);
    ARRAY_PUSH(script->pool, script->formulas, &formula->routes);
    script->epoch += script->loaded.stateful && !script->traits.stateful;
    script->traits.stateful |= script->loaded.stateful;
    script->traits.bitwise |= script->loaded.bitwise;
    for (int i = 0; i < DOUBT_COUNT; i++)
        formula->doubts[i] = INTERVAL_NONE;
    return formula;
}

Formula *formula_open(Script *script, Snippet expression, Strings variables,
                      const Bindings *bindings) {
    Buffer head = {.pool = script->pool};
    buffer_printf(&head, "function(");
    for (size_t i = 0; i < variables.count; i++)
        buffer_printf(&head, "%s%s", i ? ", " : "", variables.items[i]);
    buffer_printf(&head, ") return (");
    return open_function(script, expression, buffer_text(&head), ") end", variables, bindings);
}

/* `part` is the function to apply to its value, or empty. */
static Formula *open_part(Script *script, Snippet expression, const char *variable,
                          const char *alias, const Bindings *bindings, const char *part) {
    Pool *pool = script->pool;
    bindings_apply(script, bindings);
    const char *word = text_trim(pool, expression.text, strlen(expression.text));
    bool aliased = state_global_type(script, alias) == LUA_TNIL;
    bool bare = text_is_identifier(word) && strcmp(word, variable) != 0 &&
                !(aliased && strcmp(word, alias) == 0) &&
                script_name_use(script, word, bindings) == NAME_FUNCTION;
    const char *also = aliased ? text_format(pool, "local %s = %s ", alias, variable) : "";
    Strings variables = {0};
    ARRAY_PUSH(pool, variables, variable);
    return open_function(
        script, expression, text_format(pool, "function(%s) %sreturn (%s(", variable, also, part),
        bare ? text_format(pool, "(%s))) end", variable) : ")) end", variables, bindings);
}

Formula *script_formula(Script *script, Snippet expression, const char *variable, const char *alias,
                        const Bindings *bindings) {
    return open_part(script, expression, variable, alias, bindings, "");
}

bool script_complex_formula(Script *script, Snippet expression, const char *variable,
                            const char *alias, const Bindings *bindings, Formula *parts[2]) {
    for (int i = 0; i < 2; i++)
        parts[i] =
            open_part(script, expression, variable, alias, bindings, i ? "math.im" : "math.re");
    return !script->failed;
}

static void doubt(Formula *formula, Doubt kind, Interval where) {
    formula->doubts[kind] = interval_hull(formula->doubts[kind], where);
}

static double on_floats(Formula *formula, const double *arguments) {
    return route_floats(&formula->routes, arguments, NULL, WANT_NUMBER).number;
}

static Enclosure on_jets(Formula *formula, const Jet *arguments, Jet *result) {
    Routes *routes = &formula->routes;
    bool saturating = !formula->is_slope &&
                      (formula->least == 0 || interval_most(arguments->value) >= formula->least);
    Enclosure outcome =
        route_jets(routes, arguments, saturating ? JETS_SATURATING : JETS_PLAIN, result);
    if (outcome != ENCLOSED || !jet_is_undefined(*result) || !routes->variables.count ||
        (routes->met & STRAIN_OVERFLOW))
        return outcome;
    if (routes->met & MET_DIVERGENCE)
        doubt(formula, DOUBT_INTEGRAL, arguments->value);
    if ((routes->met & MET_NEGATIVE_BASE) && !formula->whole)
        doubt(formula, DOUBT_NEGATIVE, arguments->value);
    return outcome;
}

static Enclosure on_point(Formula *formula, const double *arguments, Jet *result) {
    Jet jets[MOST_VARIABLES];
    for (size_t i = 0; i < formula->routes.variables.count; i++)
        jets[i] = jet_point(arguments[i]);
    *result = jet_constant(NAN);
    return on_jets(formula, jets, result);
}

static Wide on_wide(Formula *formula, const double *arguments, Patience patience) {
    double work = formula->routes.work;
    bool single = formula->routes.variables.count == 1;
    if (formula->wide_work > MOST_WIDE_WORK)
        return (Wide){.value = NAN};
    if (single && *arguments == formula->latest)
        return formula->wide;
    Wide wide = formula->wide = route_wide(&formula->routes, arguments, patience);
    formula->latest = wide.found && single ? *arguments : NAN;
    formula->wide_work += formula->routes.work - work;
    return wide;
}

static bool is_accurate(Jet jet, double value, double share) {
    if (jet_is_undefined(jet) || jet_is_constant(jet)) /* no interval saw how it came about */
        return false;
    if (isinf(value)) /* an enclosure that is itself infinite has only overflowed as well */
        return interval_least(jet.value) == DBL_MAX;
    return interval_width(interval_with(jet.value, value)) + jet.noise <=
               share * fabs(value) + FAINTEST &&
           !isnan(value);
}

static bool holds(Jet jet, double value) {
    double spare = 4 * jet.noise + VISIBLE * fabs(value) + FAINTEST;
    return !isfinite(value) || (value + spare >= jet.value.low && value - spare <= jet.value.high);
}

/* Whether the latest run on floats, which gave `value`, may have gone out of range. Lua's own
 * operators tell nothing, so there a result without a known cause is a sign. */
static bool is_strained(const Routes *routes, double value) {
    if (routes->replayed || (routes->met & MET_LOSS))
        return (routes->met & MET_LOSS) != 0;
    return (routes->met & STRAINS) || (!isnormal(value) && !(routes->met & MET_DOMAIN) &&
                                       (value != 0 || !routes->script->traits.stateful));
}

static void note_ties(Formula *formula, double argument) {
    /* A tie at one place is a jump. Along a stretch it may be a difference too small to see. */
    double beside = argument + PI * POINTLIKE * interval_width(formula->audited);
    if (!interval_has(formula->doubts[DOUBT_RANGE], argument) &&
        interval_has(formula->audited, beside) && on_wide(formula, &beside, TWIN_PATIENT).tied)
        doubt(formula, DOUBT_RANGE, (Interval){argument, beside});
}

/* Decides whether the value stands that floats have just given. */
static Outcome reviewed(Formula *formula, const double *arguments, double value) {
    Routes *routes = &formula->routes;
    double argument = routes->variables.count ? *arguments : 0;
    Jet mended;
    bool strained = is_strained(routes, value), replayed = routes->replayed;
    bool nothing = fabs(argument) < formula->least && argument != 0;
    unsigned met = routes->met;
    bool wraps =
        (met & MET_WRAP) && (formula->wraps++ < WRAP_CHECKS || !(formula->wraps % WRAP_CHECKS));
    if (formula->precision == FLOATS && !wraps && (!strained || nothing))
        return (Outcome){value, NAN};
    if (formula->precision != WIDE && strained && !nothing && route_vast(routes, &mended))
        return (Outcome){mended.value.low, mended.noise};
    Jet jet = jet_constant(NAN);
    Enclosure outcome = formula->precision == WIDE || (wraps && routes->script->traits.stateful)
                            ? UNSUPPORTED
                            : on_point(formula, arguments, &jet);
    bool enclosed = outcome == ENCLOSED, drowned = (routes->met & MET_DROWNING) != 0;
    bool blurred = (routes->met & MET_BLUR) != 0;
    Outcome floats = {value, enclosed ? jet.noise : NAN};
    met |= replayed ? 0 : routes->met & STRAINS;
    bool overflowed = strained && (met & (STRAIN_OVERFLOW | MET_LOSS));
    if (formula->precision != WIDE && !wraps) {
        bool plain = !enclosed || jet_is_undefined(jet) || jet_is_constant(jet);
        bool suspect =
            plain ? overflowed || (strained && (value == 0 ? met & STRAINS : !isnormal(value)))
                  : strained && !is_accurate(jet, value, HARMLESS);
        suspect |= strained && outcome == UNDECIDED;
        double sharp = clamp(HARMLESS * formula->height / fabs(value), SHARP, HARMLESS);
        if (formula->precision == SHARPENED && !(met & MET_INTEGRAL))
            suspect |=
                !isfinite(value) || drowned || (plain ? blurred : !is_accurate(jet, value, sharp));
        if (!suspect)
            return floats;
    }
    if (routes->script->failed || (nothing && formula->precision == SHARPENED))
        return (Outcome){NAN, NAN}; /* not worth the bits, and not to be believed */
    Wide wide = on_wide(formula, arguments, TWIN_PATIENT);
    if (!wide.found) {
        bool noisy = formula->wide_work > MOST_WIDE_WORK && !nothing &&
                     floats.noise > 100 * VISIBLE * formula->height;
        if (overflowed || noisy || formula->precision == WIDE ||
            (!isfinite(value) && ((met & STRAINS) || blurred || isinf(value))))
            doubt(formula, DOUBT_RANGE, interval_of(argument));
        return floats;
    }
    if (wide.tied && routes->variables.count == 1)
        note_ties(formula, argument);
    if (wraps && !(fabs(wide.value - value) <= HARMLESS * fabs(wide.value))) {
        formula->wrapped_unseen |= formula->wraps > WRAP_CHECKS;
        formula->wraps = 0;
    }
    formula->misled |= enclosed && (strained || wraps) && !drowned && !holds(jet, wide.value);
    return (Outcome){wide.value, wide.error};
}

/* Whether rounding does more to the value than moving the arguments in their last digits would.
 * Beside a simple root it does not, although few digits are left there. */
static bool is_unstable(Formula *formula, const double *arguments) {
    Jet jets[MOST_VARIABLES], jet;
    for (size_t i = 0; i < formula->routes.variables.count; i++) {
        jets[i] = jet_constant(arguments[i]);
        if (isfinite(arguments[i]))
            jets[i].slope = interval_of((fabs(arguments[i]) + FAINTEST) * (1 + solve_scatter(i)));
    }
    Enclosure outcome = route_jets(&formula->routes, jets, JETS_PLAIN, &jet);
    if (outcome != ENCLOSED)
        return outcome == UNDECIDED;
    if (jet_is_undefined(jet) || jet.flags)
        return (formula->routes.met & MET_BLUR) != 0;
    return jet.noise >
           HARMLESS * interval_most(jet.value) + SHARP * interval_least(jet.slope) + FAINTEST;
}

/* Lua's own operators do not tell of cancelling, so its runs are checked by samples. */
static bool may_cancel(Formula *formula) {
    const Routes *routes = &formula->routes;
    Traits traits = routes->script->traits;
    if (!routes->careful || (routes->met & MET_INTEGRAL) || traits.stateful || traits.erratic)
        return false;
    if (routes->replayed)
        return (routes->met & MET_CANCEL) != 0;
    return formula->unchecked++ < WRAP_CHECKS || !(formula->unchecked % WRAP_CHECKS);
}

static double uncancelled(Formula *formula, const double *arguments, double value) {
    if (formula->wide_work > MOST_WIDE_WORK || !is_unstable(formula, arguments))
        return value;
    Wide wide = on_wide(formula, arguments, TWIN_PATIENT);
    if (formula->wide_work > MOST_WIDE_WORK && !isnan(formula->spoilt))
        diag_warning(formula->routes.script->diag, formula->routes.expression.place,
                     "this formula may be wrong: its terms cancel, and it is needed at too many "
                     "points for wide numbers");
    if (!wide.found || !isfinite(wide.value))
        return value;
    if (!(fabs(wide.value - value) <= HARMLESS * fabs(wide.value)))
        formula->unchecked = 0;
    if (!(fabs(wide.value - value) <= VISIBLE * fabs(wide.value)))
        formula->spoilt = wide.value;
    return wide.value;
}

Reply formula_reply(Formula *formula, const double *arguments, const Word *words, Wanted wanted) {
    Routes *routes = &formula->routes;
    double work = routes->work;
    Reply reply = route_floats(routes, arguments, words, wanted);
    unsigned met = routes->met;
    bool numeric = reply.kind == REPLY_NUMBER, decided = wanted == WANT_CONDITION && !numeric;
    bool suspect = formula->precision != FLOATS || (met & (MET_LOSS | MET_WRAP)) ||
                   (!routes->replayed && is_strained(routes, numeric ? reply.number : 1));
    bool cancels = may_cancel(formula), doubted = suspect || cancels;
    for (size_t i = 0; doubted && words && i < routes->variables.count; i++)
        doubted = !words[i].text;
    if (doubted && (numeric || decided || wanted == WANT_NUMBER)) {
        double floats = decided ? reply.kind == REPLY_TRUE : reply.number;
        double value = suspect ? reviewed(formula, arguments, floats).value : floats;
        if (cancels && (!suspect || value == floats))
            value = uncancelled(formula, arguments, value);
        reply = decided
                    ? (Reply){.kind = value == 1 ? REPLY_TRUE : REPLY_FALSE, .number = NAN}
                    : (Reply){.kind = isnan(value) ? reply.kind : REPLY_NUMBER, .number = value};
        routes->met = met;
    }
    if ((met & MET_DIVERGENCE) && isnan(reply.number) && routes->variables.count)
        doubt(formula, DOUBT_INTEGRAL, interval_of(*arguments));
    formula->integrates |= (met & MET_INTEGRAL) != 0;
    formula->mending += suspect && routes->work - work > LONG_MENDING ? routes->work - work : 0;
    formula->cost += (routes->work - work - formula->cost) / COST_MEMORY;
    return reply;
}

double formula_value(Formula *formula, const double *arguments) {
    return formula_reply(formula, arguments, NULL, WANT_NUMBER).number;
}

double formula_at(Formula *formula, double argument) {
    return formula_value(formula, &argument);
}

bool formula_holds(Formula *formula, const double *arguments) {
    return formula_reply(formula, arguments, NULL, WANT_CONDITION).kind == REPLY_TRUE;
}

bool formula_gradient(Formula *formula, const double *arguments, size_t first, size_t count,
                      double *value, double *slopes) {
    return route_gradient(&formula->routes, arguments, first, count, value, slopes) &&
           !(may_cancel(formula) && is_unstable(formula, arguments));
}

int formula_record(Formula *formula, Tape *tape, bool condition) {
    return route_to_tape(&formula->routes, tape, condition);
}

Replay *formula_replay(Formula *formula) {
    return formula->routes.script->failed ? NULL : route_recording(&formula->routes, WANT_NUMBER);
}

int formula_precision(const Formula *formula) {
    return (int)formula->precision + formula->wrapped_unseen;
}

void formula_let_underflow(Formula *formula) {
    formula->is_slope = true;
}

bool formula_strained(const Formula *formula) {
    return (formula->routes.met & (STRAINS | MET_LOSS)) != 0;
}

bool formula_integrates(const Formula *formula) {
    return formula->integrates;
}

size_t formula_work(const Formula *formula) {
    return (size_t)formula->routes.work;
}

bool formula_sharpen(Formula *formula) {
    bool changes = formula->precision == FLOATS;
    formula->precision = changes ? SHARPENED : formula->precision;
    return changes;
}

double formula_cost(const Formula *formula) {
    return 1 + formula->cost;
}

/* Irregular places, of which the first and the last lie just inside the ends. */
static double audit_place(const Formula *formula, int i, int count) {
    Interval domain = formula->audited;
    double share = i == 0           ? PI * 4e-5
                   : i == count - 1 ? 1 - PI * 4e-5
                                    : (i - 1 + solve_scatter((unsigned long)i)) / (count - 2);
    bool decades = domain.low > 0 && domain.high > 1e3 * domain.low;
    double place = decades && i % 2 ? domain.low * exp(share * (log(domain.high) - log(domain.low)))
                                    : domain.low + share * interval_width(domain);
    return formula->whole ? round(place) : place;
}

static void audit(Formula *formula, double argument, double value) {
    const Routes *routes = &formula->routes;
    Jet jet;
    on_floats(formula, &argument);
    bool overflows = formula_strained(formula); /* perhaps in a constant */
    bool integrated = (routes->met & MET_INTEGRAL) != 0;
    bool enclosed = on_point(formula, &argument, &jet) == ENCLOSED;
    /* 1 - x is 1 for a small x, and a function may have a pole there. */
    bool drowned = (routes->met & MET_DROWNING) || (isinf(value) && !overflows);
    double height = formula->height;
    if (integrated || routes->script->failed)
        return;
    if (enclosed && !formula_strained(formula) &&
        jet.noise > VISIBLE * height + SHARP * fabs(value))
        formula_sharpen(formula);
    bool unseen = !routes->replayed || !routes->exact || !enclosed || (routes->met & MET_STEP);
    if (!unseen && !drowned)
        return;
    Wide wide = on_wide(formula, &argument, TWIN_BRIEF);
    double error = fabs(wide.value - value), size = isfinite(wide.value) ? fabs(wide.value) : 0;
    double visible = VISIBLE * lesser(height, size) + SHARP * size + FAINTEST;
    if (!wide.found || error <= visible + 4 * wide.error ||
        (!isfinite(value) && !isfinite(wide.value)))
        return;
    if (drowned || (enclosed && error <= 8 * jet.noise)) {
        formula_sharpen(formula);
        return;
    }
    double again = formula_at(formula, argument);
    if (again == value || (isnan(again) && isnan(value))) { /* and not a random number */
        formula->precision = WIDE;
        formula->misled = true;
    }
}

/* Rounding may decide a whole stretch between the audit's places, as that of floor(tanh(x)) from 19
 * on. It does so beside any jump, but there only for a few floats. */
static void audit_late(Formula *formula, Interval where) {
    Jet jet;
    double step = POINTLIKE * interval_width(formula->audited);
    bool wide = interval_width(where) > 1e-10 * interval_most(where) + FAINTEST;
    double inside = where.low + 0.437 * (wide ? interval_width(where) : step);
    int *audits = formula->late_audits + (wide && interval_width(where) < 100 * step);
    if (!interval_has(formula->audited, inside) || *audits == LATE_AUDITS)
        return;
    on_point(formula, &inside, &jet);
    /* What is left over in Newton's method drowns everywhere, and does no harm. */
    unsigned met = formula->routes.met;
    bool calm = jet.noise <= HARMLESS * interval_most(jet.value) && !(met & MET_TIE);
    if (!(met & MET_DROWNING) || (calm && formula->wide_work > CALM_WORK))
        return;
    ++*audits;
    audit(formula, inside, formula_at(formula, inside));
}

/* No jet sees what Lua does with plain numbers, and those may differ after each step or branch. So
 * each stretch between two is audited, unless it continues the one before. */
static void audit_piece(Formula *formula, Interval piece, bool continues) {
    double place = piece.low + 0.437 * interval_width(piece);
    formula->piece = continues ? interval_hull(piece, formula->piece) : piece;
    if (!continues && interval_has(formula->audited, place) && formula->precision != WIDE &&
        formula->wide_work < MOST_WIDE_WORK / 4)
        audit(formula, place, formula_at(formula, place));
}

double formula_noise(Formula *formula, double argument) {
    Jet jet = {.noise = NAN};
    /* A scan asks this wherever the curve is rough or jumps. */
    double reach = SCANNED_PIECE * interval_width(formula->audited);
    if (formula->refuses && !(fabs(argument - formula->piece.low) < reach))
        audit_piece(formula, interval_of(argument), false);
    if (formula->refuses && formula->precision != WIDE)
        return NAN;
    if (formula->precision == FLOATS) {
        if (on_point(formula, &argument, &jet) != ENCLOSED)
            return NAN;
        if (!formula_strained(formula))
            return jet.noise;
    }
    double noise = reviewed(formula, &argument, on_floats(formula, &argument)).noise;
    return isnan(noise) && formula->precision == FLOATS ? jet.noise : noise;
}

Enclosure formula_enclose_all(Formula *formula, const Jet *arguments, Jet *result, size_t *work) {
    Routes *routes = &formula->routes;
    if (formula->misled || formula->searches)
        return UNSUPPORTED;
    double before = routes->work;
    Enclosure outcome = on_jets(formula, arguments, result);
    unsigned met = routes->met;
    bool unseen = !(routes->replayed && routes->exact) && !interval_is_empty(formula->audited);
    *work += (size_t)(routes->work - before + formula->mending);
    formula->mending = 0;
    /* A caller that has named no domain learns of a search only as it closes in on its steps. */
    formula->searches |= (met & MET_SEARCH) && interval_is_empty(formula->audited);
    formula->refuses |= outcome == UNSUPPORTED;
    if (outcome == ENCLOSED && result->noise > VISIBLE * fabs(formula->spoilt)) {
        result->noise = HARMLESS * fabs(formula->spoilt);
        formula->misled = !formula->is_slope;
    }
    if ((met & MET_DROWNING) && formula->precision == FLOATS &&
        !interval_is_empty(formula->audited))
        audit_late(formula, arguments->value);
    Interval where = arguments->value;
    double span = lesser(interval_most(where), interval_width(formula->audited));
    if (unseen && outcome == ENCLOSED && !result->flags && interval_width(where) > POINTLIKE * span)
        audit_piece(formula, where, !interval_is_empty(interval_meet(where, formula->piece)));
    routes->met = met;
    return outcome;
}

Enclosure formula_enclose(Formula *formula, Jet argument, Jet *result, size_t *work) {
    return formula_enclose_all(formula, &argument, result, work);
}

Enclosure formula_at_tie(Formula *formula, Jet argument, Jet *result, size_t *work) {
    double before = formula->routes.work;
    Enclosure outcome =
        route_jets(&formula->routes, (Jet[]){ties_snap(argument)}, JETS_TYING, result);
    *work += (size_t)(formula->routes.work - before);
    return outcome;
}

/* Whether it branches within every stretch that is tried, however short, as a loop does that runs
 * until it has converged. Enclosures can then prove nothing. */
static bool branches_everywhere(Formula *formula) {
    for (int i = 0; i < SEARCH_POINTS; i++) {
        double place = audit_place(formula, i, SEARCH_POINTS);
        Jet stretch = jet_variable(
                place, place + POINTLIKE * lesser(fabs(place), interval_width(formula->audited)),
                false),
            jet;
        if (on_jets(formula, &stretch, &jet) != UNDECIDED)
            return false;
    }
    return true;
}

void formula_prepare(Formula *formula, Interval domain) {
    const Script *script = formula->routes.script;
    Interval before = formula->audited;
    if (domain.low >= before.low && domain.high <= before.high &&
        interval_width(domain) > interval_width(before) / 2)
        return;
    formula->audited = domain;
    formula->piece = INTERVAL_NONE;
    formula->routes.careful = false;
    formula->least = lesser(NOTHING * interval_width(domain),
                            interval_least(domain) > 0 ? interval_least(domain) : INFINITY);
    int count = script->has_chunks ? CLOSE_AUDIT_POINTS : AUDIT_POINTS;
    double values[CLOSE_AUDIT_POINTS];
    Interval range = INTERVAL_NONE;
    for (int i = 0; i < count; i++) {
        values[i] = formula_at(formula, audit_place(formula, i, count));
        range = isfinite(values[i]) ? interval_with(range, values[i]) : range;
    }
    formula->height = greater(interval_width(range), 0);
    formula->searches = !formula->whole && branches_everywhere(formula);
    double work = formula->wide_work;
    for (int i = 0; i < count && formula->precision != WIDE; i++) {
        int k = (count - 1 + i * 4) % count; /* the far end first, where integers are largest */
        if (formula->wide_work - work < TWIN_BRIEF)
            audit(formula, audit_place(formula, k, count), values[k]);
    }
}

void formula_prepare_whole(Formula *formula, Interval domain) {
    formula->whole = true;
    if (!formula->routes.script->traits.stateful)
        formula_prepare(formula, domain);
}

void formula_warn(Formula *formula, const char *name, Interval shown) {
    static const struct {
        const char *effect, *cause;
    } doubts[DOUBT_COUNT] = {
        [DOUBT_RANGE] = {"may be wrong or missing", "overflow or rounding spoils its values, and "
                                                    "wide numbers could not mend them"},
        [DOUBT_INTEGRAL] = {"is not drawn", "an integral does not converge"},
        [DOUBT_NEGATIVE] = {"is not drawn", "a negative number has no real power with an exponent "
                                            "that varies"}};
    for (int i = 0; i < DOUBT_COUNT && !formula->routes.script->failed; i++) {
        Interval where = interval_meet(formula->doubts[i], shown);
        double grain = POINTLIKE * (shown.low > 0 ? lesser(interval_width(shown), where.low)
                                                  : interval_width(shown));
        if (interval_width(where) > grain)
            diag_warning(formula->routes.script->diag, formula->routes.expression.place,
                         "%s %s for %s in [%.6g, %.6g]: %s", name, doubts[i].effect,
                         *formula->routes.variables.items,
                         solve_plainest(where.low - grain, where.low + grain),
                         solve_plainest(where.high - grain, where.high + grain), doubts[i].cause);
        formula->doubts[i] = INTERVAL_NONE;
    }
}
