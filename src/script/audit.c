/* A formula's enclosures, and the audits on wide numbers that say whether floats will do. */
#include "math/solve.h"
#include "math/ties.h"
#include "script/formula.h"
#include "script/review.h"

enum { AUDIT_POINTS = 9, CLOSE_AUDIT_POINTS = 33, LATE_AUDITS = 64, SEARCH_POINTS = 129 };

/* Arguments below this share of the domain are all one point of the page. Floats may fail there. */
static const double NOTHING = 1e-30;

/* As a share of the domain, the narrowest piece of a scanned curve. */
static const double SCANNED_PIECE = 1e-4;

/* Work on wide numbers for audits that have little cause. */
static const double CALM_WORK = 3e4;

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
    review_on_floats(formula, &argument);
    bool overflows = formula_strained(formula); /* perhaps in a constant */
    bool integrated = (routes->met & MET_INTEGRAL) != 0;
    bool enclosed = review_on_point(formula, &argument, &jet) == ENCLOSED;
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
    Wide wide = review_on_wide(formula, &argument, TWIN_BRIEF);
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
    review_on_point(formula, &inside, &jet);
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
        if (review_on_point(formula, &argument, &jet) != ENCLOSED)
            return NAN;
        if (!formula_strained(formula))
            return jet.noise;
    }
    double noise = review_value(formula, &argument, review_on_floats(formula, &argument)).noise;
    return isnan(noise) && formula->precision == FLOATS ? jet.noise : noise;
}

Enclosure formula_enclose_all(Formula *formula, const Jet *arguments, Jet *result, size_t *work) {
    Routes *routes = &formula->routes;
    if (formula->misled || formula->searches)
        return UNSUPPORTED;
    double before = routes->work;
    Enclosure outcome = review_on_jets(formula, arguments, result);
    unsigned met = routes->met;
    bool unseen = !(routes->replayed && routes->exact) && !interval_is_empty(formula->audited);
    *work += (size_t)(routes->work - before);
    /* A caller that has named no domain learns of a search only as it closes in on its steps. */
    formula->searches |= (met & MET_SEARCH) && interval_is_empty(formula->audited);
    formula->refuses |= outcome == UNSUPPORTED;
    if (outcome == ENCLOSED && result->noise > VISIBLE * fabs(formula->spoilt)) {
        /* Any formula is spoilt at a double root. Enclosures mislead if a whole stretch is. */
        formula->misled = !formula->is_slope && interval_width(arguments->value) > 0 &&
                          result->noise > VISIBLE * interval_most(result->value);
        result->noise = HARMLESS * fabs(formula->spoilt);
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
        if (review_on_jets(formula, &stretch, &jet) != UNDECIDED)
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
        bool needed = i < AUDIT_POINTS || !formula->routes.exact || !formula->routes.replayed;
        if (needed && formula->wide_work - work < TWIN_BRIEF)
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
