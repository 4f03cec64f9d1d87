#include "script/review.h"

#include <float.h>

#include "math/solve.h"

enum {
    COST_MEMORY = 16, /* evaluations */
    /* After so many runs in which a large integer did no harm, only one in so many is checked. */
    WRAP_CHECKS = 32
};

static void doubt(Formula *formula, Doubt kind, Interval where) {
    formula->doubts[kind] = interval_hull(formula->doubts[kind], where);
}

double review_on_floats(Formula *formula, const double *arguments) {
    return route_floats(&formula->routes, arguments, NULL, WANT_NUMBER).number;
}

Enclosure review_on_jets(Formula *formula, const Jet *arguments, Jet *result) {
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

Enclosure review_on_point(Formula *formula, const double *arguments, Jet *result) {
    Jet jets[MOST_VARIABLES];
    jets[0] = jet_constant(0); /* if there is no variable */
    for (size_t i = 0; i < formula->routes.variables.count; i++)
        jets[i] = jet_point(arguments[i]);
    *result = jet_constant(NAN);
    return review_on_jets(formula, jets, result);
}

Wide review_on_wide(Formula *formula, const double *arguments, Patience patience) {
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
        interval_has(formula->audited, beside) &&
        review_on_wide(formula, &beside, TWIN_PATIENT).tied)
        doubt(formula, DOUBT_RANGE, (Interval){argument, beside});
}

Outcome review_value(Formula *formula, const double *arguments, double value) {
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
                            : review_on_point(formula, arguments, &jet);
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
    Wide wide = review_on_wide(formula, arguments, TWIN_PATIENT);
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
        return (formula->routes.met & MET_DROWNING) != 0;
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
    Wide wide = review_on_wide(formula, arguments, TWIN_PATIENT);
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

bool review_cancels(Formula *formula, const double *arguments) {
    return may_cancel(formula) && is_unstable(formula, arguments);
}

Reply review_reply(Formula *formula, const double *arguments, const Word *words, Wanted wanted) {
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
        double value = suspect ? review_value(formula, arguments, floats).value : floats;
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
    formula->cost += (routes->work - work - formula->cost) / COST_MEMORY;
    return reply;
}
