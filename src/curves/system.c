#include "curves/system.h"

#include <string.h>

#include "base/text.h"
#include "script/spelling.h"
#include "script/tokens.h"

/* A solution over a span so many times as long does as well. */
static const double WIDER = 16;

static bool slopes_at(void *context, const double *point, double *slopes) {
    const OdeSystem *system = context;
    const double again[] = {point[0], point[1], point[0]};
    point = system->aliased ? again : point;
    for (size_t i = 0; i < system->problem.equations.count; i++) {
        slopes[i] = formula_value(system->slopes[i], point);
        if (!isfinite(slopes[i]))
            return false;
    }
    return true;
}

static Enclosure slopes_enclose(void *context, const Jet *point, Jet *slopes) {
    const OdeSystem *system = context;
    size_t work = 0;
    if (system->aliased)
        return formula_enclose_all(system->slopes[0], (Jet[]){point[0], point[1], point[0]}, slopes,
                                   &work);
    Enclosure outcome = ENCLOSED;
    for (size_t i = 0; i < system->problem.equations.count && outcome == ENCLOSED; i++)
        outcome = formula_enclose_all(system->slopes[i], point, slopes + i, &work);
    return outcome;
}

static bool add_name(Plot *plot, const Series *series, Snippet given, Strings *names) {
    const char *name = spelling_to_ascii(plot->pool, given.text);
    if (!text_is_identifier(name) || token_next(name).kind != TOKEN_NAME ||
        strcmp(name, "_ENV") == 0)
        return diag_error(plot->diag, given.place,
                          "an unknown needs a name such as u or x1, and none of Lua's keywords");
    for (size_t i = 0; i < names->count; i++)
        if (strcmp(name, names->items[i]) == 0)
            return diag_error(plot->diag, given.place,
                              i ? "there are two unknowns named %s"
                                : "%s is the time, so it cannot name an unknown",
                              name);
    if (series->spec->equation.named &&
        script_name_use(plot->script, name, &series->bindings) == NAME_FUNCTION) {
        diag_error(plot->diag, given.place, "%s is a function, so it cannot name an unknown", name);
        return diag_hint(plot->diag, "choose another name, such as %s1", name);
    }
    ARRAY_PUSH(plot->pool, *names, name);
    return true;
}

/* The variables are locals of a formula, so what its text does not name it cannot use. */
static UnknownSet unknowns_in(const OdeSystem *system, const char *formula) {
    UnknownSet used = 0;
    for (size_t i = 0; i < system->problem.equations.count; i++)
        used |= text_mentions(formula, system->names.items[i + 1]) ? unknowns_one(i) : 0;
    return used;
}

static bool read_coordinate(Plot *plot, const Series *series, int axis, Portrait *portrait) {
    Snippet text = axis ? series->spec->y : series->spec->x;
    Strings names = portrait->system->names;
    Coordinate *coordinate = portrait->coordinates + axis;
    const char *word = text.text ? spelling_to_ascii(plot->pool, text.text) : names.items[0];
    portrait->wanted |= unknowns_in(portrait->system, word);
    portrait->timeless = portrait->timeless && !text_mentions(word, names.items[0]);
    for (coordinate->variable = 0; coordinate->variable < names.count; coordinate->variable++)
        if (strcmp(word, names.items[coordinate->variable]) == 0)
            return true;
    coordinate->formula = formula_open(plot->script, text, names, &series->bindings);
    return coordinate->formula != NULL;
}

static bool check_start(Plot *plot, const Series *series, OdeSystem *system) {
    Strings names = system->names;
    Phase *start = &system->problem.start;
    if (equations_at(&system->problem.equations, start))
        return true;
    if (script_failed(plot->script))
        return false;
    Buffer where = {.pool = plot->pool};
    size_t culprit = 0;
    while (isfinite(start->slopes[culprit]))
        culprit++;
    for (size_t i = 0; i <= system->problem.equations.count; i++)
        buffer_printf(&where, "%s%s = %g", i ? ", " : "", names.items[i],
                      i ? start->y[i - 1] : start->t);
    diag_error(plot->diag, series->spec->equation.place, "%s' is %s at the start, where %s",
               names.items[culprit + 1], isnan(start->slopes[culprit]) ? "undefined" : "infinite",
               buffer_text(&where));
    return diag_hint(plot->diag, "start a little way off, where the equation holds");
}

/* All of a system but its formulas. */
static bool read_problem(Plot *plot, const Series *series, double time, OdeSystem *system) {
    const CurveSpec *spec = series->spec;
    const UnknownSpec *unknowns = spec->equation.unknowns.items;
    size_t count = spec->equation.unknowns.count;
    if (count > MOST_UNKNOWNS)
        return diag_error(plot->diag, unknowns[MOST_UNKNOWNS].name.place,
                          "there are more than the limit of %d unknowns", MOST_UNKNOWNS);
    bool free_t =
        spec->equation.single && script_name_use(plot->script, "t", &series->bindings) == NAME_FREE;
    const char *slope = unknowns->slope.text;
    bool mixed = free_t && text_mentions(slope, "t") && text_mentions(slope, "x");
    if (mixed && !text_mentions(slope, "function") && !text_mentions(slope, "local")) {
        diag_error(plot->diag, unknowns->slope.place,
                   "a single ode gives y' by x and y, or by t and y, but this has both t and x");
        return diag_hint(plot->diag, "if x is the unknown, write ode: {x: %s}, start: {x: ...}",
                         slope);
    }
    *system = (OdeSystem){.plot = plot,
                          .series = series,
                          .problem = {.equations = {.count = count},
                                      .start = {.t = time},
                                      .breaks = series->function.breaks},
                          .aliased = free_t && !mixed};
    ARRAY_PUSH(plot->pool, system->names, spec->equation.single ? "x" : "t");
    for (size_t i = 0; i < count; i++)
        if (!add_name(plot, series, unknowns[i].name, &system->names) ||
            !plot_number(plot, unknowns[i].start, &series->bindings, system->problem.start.y + i))
            return false;
    if (system->aliased)
        ARRAY_PUSH(plot->pool, system->names, "t");
    return true;
}

static bool read_slopes(Plot *plot, const Series *series, OdeSystem *system) {
    Equations *equations = &system->problem.equations;
    *equations = (Equations){equations->count, slopes_at,    slopes_enclose,
                             system,           system->uses, equations->count > 1};
    for (size_t i = 0; i < equations->count; i++) {
        Snippet slope = series->spec->equation.unknowns.items[i].slope;
        system->slopes[i] = formula_open(plot->script, slope, system->names, &series->bindings);
        if (!system->slopes[i])
            return false;
        formula_serve_as_slope(system->slopes[i]);
        const char *text = spelling_to_ascii(plot->pool, slope.text);
        system->uses[i] = unknowns_in(system, text);
        equations->autonomous = equations->autonomous && !text_mentions(text, "t");
    }
    return check_start(plot, series, system);
}

/* Whether the scripts of two plots know the same names by the same meanings. */
static bool same_scripts(const Spec *a, const Spec *b) {
    bool same = a->definitions.count == b->definitions.count &&
                a->includes.count == b->includes.count && text_same(a->lua.text, b->lua.text);
    for (size_t i = 0; same && i < a->definitions.count; i++)
        same = text_same(a->definitions.items[i].name.text, b->definitions.items[i].name.text) &&
               text_same(a->definitions.items[i].body.text, b->definitions.items[i].body.text);
    for (size_t i = 0; same && i < a->includes.count; i++)
        same = text_same(a->includes.items[i].text, b->includes.items[i].text) &&
               a->includes.items[i].place.source == b->includes.items[i].place.source;
    return same;
}

/* Whether the slopes, or a function that they call, may see a family's variable. */
static bool may_see(const OdeSystem *system, const char *name) {
    Pool *pool = system->plot->pool;
    bool seen = plot_may_read_global(system->plot, name);
    const UnknownSpec *unknowns = system->series->spec->equation.unknowns.items;
    for (size_t i = 0; i < system->problem.equations.count && !seen; i++)
        seen = text_mentions(spelling_to_ascii(pool, unknowns[i].slope.text), name);
    return seen;
}

static bool same_bindings(Bindings a, Bindings b) {
    bool same = a.count == b.count;
    for (size_t i = 0; same && i < a.count; i++)
        same =
            a.items[i].value == b.items[i].value && strcmp(a.items[i].name, b.items[i].name) == 0;
    return same;
}

static bool same_systems(const OdeSystem *a, const OdeSystem *b) {
    const OdeProblem *first = &a->problem, *second = &b->problem;
    size_t count = first->equations.count;
    bool same = count == second->equations.count && first->start.t == second->start.t &&
                numbers_equal(first->breaks, second->breaks) && a->names.count == b->names.count &&
                same_bindings(a->seen, b->seen);
    for (size_t i = 0; same && i < a->names.count; i++)
        same = strcmp(a->names.items[i], b->names.items[i]) == 0;
    for (size_t i = 0; same && i < count; i++)
        same = first->start.y[i] == second->start.y[i] &&
               text_same(a->series->spec->equation.unknowns.items[i].slope.text,
                         b->series->spec->equation.unknowns.items[i].slope.text);
    return same && (a->plot == b->plot || same_scripts(a->plot->spec, b->plot->spec));
}

/* That of an earlier curve, or NULL. */
static OdeSystem *find_same(const OdeSystem *system) {
    for (const Plot *plot = system->plot; plot; plot = plot->earlier)
        for (size_t i = 0; i < plot->series.count && plot->series.items[i] != system->series; i++) {
            const Series *series = plot->series.items[i];
            const Portrait *portrait = series->own;
            if (series->spec->kind == CURVE_ODE && same_systems(system, portrait->system))
                return portrait->system;
        }
    return NULL;
}

bool portrait_read(Plot *plot, const Series *series, double time, Portrait *portrait) {
    OdeSystem *own = POOL_NEW(plot->pool, OdeSystem, 1);
    if (!read_problem(plot, series, time, own))
        return false;
    for (size_t i = 0; i < series->bindings.count; i++)
        if (may_see(own, series->bindings.items[i].name))
            ARRAY_PUSH(plot->pool, own->seen, series->bindings.items[i]);
    OdeSystem *same = find_same(own);
    *portrait = (Portrait){.system = same ? same : own, .timeless = true};
    portrait->system->users++;
    if (same)
        pool_release(plot->pool, own);
    return (same || read_slopes(plot, series, own)) && read_coordinate(plot, series, 0, portrait) &&
           read_coordinate(plot, series, 1, portrait);
}

Point portrait_at(const Portrait *portrait, const Orbit *orbit, double t) {
    double point[MOST_UNKNOWNS + 1], xy[2];
    memset(point, 0, (orbit->count + 1) * sizeof *point);
    point[0] = t;
    if (!orbit_at(orbit, t, portrait->wanted, point + 1))
        return (Point){NAN, NAN};
    for (int axis = 0; axis < 2; axis++) {
        const Coordinate *own = portrait->coordinates + axis;
        xy[axis] = own->formula ? formula_value(own->formula, point) : point[own->variable];
    }
    return (Point){xy[0], xy[1]};
}

Enclosure portrait_enclose(const Portrait *portrait, const Orbit *orbit, Jet t, Jet xy[2],
                           size_t *work) {
    Jet point[MOST_UNKNOWNS + 1];
    point[0] = t;
    for (size_t i = 0; i < orbit->count; i++) {
        point[i + 1] = jet_constant(0);
        *work += unknowns_have(portrait->wanted, i) ? 4 : 0;
    }
    Enclosure outcome = orbit_enclose(orbit, t, portrait->wanted, point + 1);
    for (int axis = 0; axis < 2 && outcome == ENCLOSED; axis++) {
        const Coordinate *own = portrait->coordinates + axis;
        if (!own->formula)
            xy[axis] = point[own->variable];
        else if (jet_is_undefined(point[1]))
            xy[axis] = point[1];
        else
            outcome = formula_enclose_all(own->formula, point, xy + axis, work);
    }
    return outcome;
}

static bool serves(const SolvedSpan *known, Interval span) {
    bool scanned = !interval_is_empty(known->orbit.unproved); /* by shares of its span */
    return known->span.low <= span.low && span.high <= known->span.high &&
           interval_width(known->span) <= (scanned ? 1 : WIDER) * interval_width(span);
}

const Orbit *system_orbit(OdeSystem *system, Interval span, int grade) {
    Pool *pool = system->plot->pool;
    span = interval_with(span, system->problem.start.t);
    for (size_t i = 0; i < system->solutions.count; i++)
        if (system->solutions.items[i]->grade == grade && serves(system->solutions.items[i], span))
            return &system->solutions.items[i]->orbit;
    SolvedSpan *solved = POOL_NEW(pool, SolvedSpan, 1);
    *solved = (SolvedSpan){span, grade, flow_solve(pool, &system->problem, span, grade)};
    ARRAY_PUSH(pool, system->solutions, solved);
    return &solved->orbit;
}

void system_keep_only(OdeSystem *system, const Orbit *kept) {
    if (system->users > 1)
        return;
    size_t count = 0;
    for (size_t i = 0; i < system->solutions.count; i++) {
        SolvedSpan *solved = system->solutions.items[i];
        if (&solved->orbit == kept)
            system->solutions.items[count++] = solved;
        else
            orbit_release(system->plot->pool, &solved->orbit);
    }
    system->solutions.count = count;
}
