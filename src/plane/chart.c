#include "plane/chart.h"

#include <float.h>

#include "plane/atlas.h"
#include "plane/quilt.h"

enum {
    MOST_RUNS = 40,   /* of the bounder on one box, each on other sides of its forks */
    MOST_STEPS = 100, /* toward a root */
};

/* In bp: a point stands for this much around it, and a root is found no closer. */
static const double POINT_SIZE = 1e-25, ROOT_SIZE = 1e-13;

/* In tolerances, the least box that other levels are likely to ask about. */
static const double LEAST_SHARED = 4;

static int node_of(const PlaneProblem *problem) {
    Tape *tape = problem->surface.tape;
    int node = problem->surface.node;
    if (problem->seek == SEEK_TRUE)
        return node;
    if (problem->seek == SEEK_AT_LEAST || problem->seek == SEEK_AT_MOST)
        return tape_if(tape, problem->seek == SEEK_AT_MOST ? OP_IF_AT_MOST : OP_IF_AT_LEAST, node,
                       problem->level, tape_number(tape, 1), tape_number(tape, 0));
    return tape_binary(tape, OP_SUB, node, tape_number(tape, problem->level));
}

static void expand_polynomials(Chart *chart) {
    Box page = box_grown(view_box(&chart->problem.view), 4 * chart->problem.tolerance);
    int node = chart->atlas ? chart->problem.surface.node : chart->node;
    chart->bounder.expansions =
        expansions_find(chart->bounder.tape, node, chart_box_from_page(chart, page));
}

Chart *chart_open(Pool *pool, const PlaneProblem *problem, int node, Answer *answer) {
    Tape *tape = problem->surface.tape;
    const Scale *scales = problem->view.scales;
    Chart *chart = POOL_NEW(pool, Chart, 1);
    *chart = (Chart){.pool = pool,
                     .problem = *problem,
                     .node = tape && node == NO_NODE ? node_of(problem) : node,
                     .blind = !tape || problem->seek == SEEK_PLATEAU,
                     .logarithmic = {scales[0].log, scales[1].log},
                     .unit = {fabs(scales[0].factor), fabs(scales[1].factor)},
                     .bounder = {.tape = tape, .areas = problem->seek != SEEK_LEVEL},
                     .scan_cell = surface_scan_cell(&problem->surface),
                     .answer = answer};
    chart->first_work = chart_work(chart);
    if (tape && !chart->blind && problem->atlas && chart->node == node_of(problem))
        chart->atlas = problem->atlas;
    if (tape && !scales[0].log && !scales[1].log)
        expand_polynomials(chart);
    return chart;
}

size_t chart_work(const Chart *chart) {
    const PlaneProblem *problem = &chart->problem;
    size_t total = problem->surface.tape ? problem->surface.tape->work
                   : problem->quilt      ? quilt_work(problem->quilt)
                                         : chart->answer->evaluations * problem->surface.cost;
    return total - chart->first_work;
}

Point chart_to_page(const Chart *chart, Point at) {
    const Scale *scales = chart->problem.view.scales;
    return (Point){(at.x - scales[0].origin) * scales[0].factor,
                   (at.y - scales[1].origin) * scales[1].factor};
}

Point chart_from_page(const Chart *chart, Point page) {
    const Scale *scales = chart->problem.view.scales;
    return (Point){page.x / scales[0].factor + scales[0].origin,
                   page.y / scales[1].factor + scales[1].origin};
}

Point chart_to_plot(const Chart *chart, Point at) {
    return (Point){chart->logarithmic[0] ? exp(at.x) : at.x,
                   chart->logarithmic[1] ? exp(at.y) : at.y};
}

Box chart_box_to_page(const Chart *chart, Box box) {
    Point a = chart_to_page(chart, box.low), b = chart_to_page(chart, box.high);
    return box_hull((Box){a, a}, (Box){b, b});
}

Box chart_box_from_page(const Chart *chart, Box page) {
    Point a = chart_from_page(chart, page.low), b = chart_from_page(chart, page.high);
    return box_hull((Box){a, a}, (Box){b, b});
}

void chart_note(const Chart *chart, Box where, Box *trouble) {
    *trouble = box_hull(*trouble, chart_box_to_page(chart, where));
}

/* The equation's two sides apart; for other problems, what chart_at gives. */
static double plain_at(Chart *chart, Point at) {
    const PlaneProblem *problem = &chart->problem;
    deadline_tick(chart->pool);
    chart->answer->evaluations++;
    if (problem->surface.tape)
        return tape_at(problem->surface.tape, chart->node, chart_to_plot(chart, at));
    double value = problem->quilt
                       ? quilt_at(problem->quilt, chart_to_plot(chart, at),
                                  chart_to_page(chart, at), problem->level)
                       : problem->surface.at(problem->surface.context, chart_to_plot(chart, at));
    return problem->seek == SEEK_TRUE       ? value
           : problem->seek == SEEK_AT_LEAST ? value >= problem->level
           : problem->seek == SEEK_AT_MOST  ? value <= problem->level
                                            : value - problem->level;
}

static Box around(const Chart *chart, Point at) {
    Point radius = {2 * DBL_EPSILON * fabs(at.x) + POINT_SIZE / chart->unit.x,
                    2 * DBL_EPSILON * fabs(at.y) + POINT_SIZE / chart->unit.y};
    return (Box){point_sub(at, radius), point_add(at, radius)};
}

Bound chart_bound(Chart *chart, int node, Box box) {
    chart->answer->enclosures++;
    bounder_aim(&chart->bounder, box, chart->logarithmic);
    return bounder_run(&chart->bounder, node);
}

/* The value and the slopes at the centre of a box, from values a short step away. That costs a
 * fraction of a bound. False if their noise would outweigh what the bends leave open. */
static bool by_differences(Chart *chart, int node, Point middle, Point radius, const Bound *whole,
                           const Bends *bends, Bound *centre) {
    const double share = 1.0 / 64; /* of the radius */
    Guard guard = {node, 0};
    double noise = 4 * whole->noise;
    double open = bound_product(interval_most(bends->by[0]), radius.x * radius.x) +
                  bound_product(interval_most(bends->by[2]), radius.y * radius.y);
    if (!(noise < share * share * open) || !isfinite(whole->middle))
        return false;
    *centre = (Bound){.value = {whole->middle - noise, whole->middle + noise}};
    for (int axis = 0; axis < 2; axis++) {
        double from = point_get(middle, axis), to = from + share * point_get(radius, axis);
        centre->slopes[axis] = whole->slopes[axis];
        if (!(to > from))
            continue;
        double rise = chart_guard_at(chart, guard, point_with(middle, axis, to)) - whole->middle;
        if (!isfinite(rise))
            return false;
        centre->slopes[axis] = interval_sub(
            interval_scale((Interval){rise - 2 * noise, rise + 2 * noise}, 1 / (to - from)),
            interval_scale(bends->by[axis + axis], (to - from) / 2));
    }
    return true;
}

/* Rounding may leave two bounds of one thing apart. */
static void narrow(Interval *bound, Interval other) {
    Interval both = interval_meet(*bound, other);
    *bound = interval_is_empty(both) ? *bound : both;
}

/* Finds a node's bends on a box, narrows the slopes, and gives a bound on its value. */
static Interval by_taylor(Chart *chart, int node, Box box, Interval slopes[2], Bends *found,
                          double *noise) {
    Bounder *bounder = &chart->bounder;
    Bound whole, centre;
    if (!box_equals(bounder->box, box)) {
        chart->answer->enclosures++;
        bounder_aim(bounder, box, chart->logarithmic);
    }
    if (!bounder_bends(bounder, node, &whole, found)) {
        *found = (Bends){{INTERVAL_ALL, INTERVAL_ALL, INTERVAL_ALL}};
        return INTERVAL_ALL;
    }
    for (int axis = 0; axis < 2; axis++)
        narrow(slopes + axis, whole.slopes[axis]);
    *noise = whole.noise;
    const Interval *bends = found->by;
    Point radius = bounder->radius,
          middle = point_add(box.low, point_scale(point_sub(box.high, box.low), 0.5));
    double twist = bound_product(interval_most(bends[1]) * radius.x, radius.y);
    if (!isfinite(bound_product(interval_most(bends[0]), radius.x) +
                  bound_product(interval_most(bends[2]), radius.y) + twist))
        return whole.value;
    if (!by_differences(chart, node, middle, radius, &whole, found, &centre))
        centre = chart_bound(chart, node, around(chart, middle));
    if (centre.rough || interval_is_empty(centre.value))
        return whole.value;
    Interval value = interval_add(centre.value, (Interval){-twist, twist});
    for (int axis = 0; axis < 2; axis++) {
        double side = point_get(radius, axis);
        if (side == 0)
            continue;
        double reach = bound_product(side, interval_most(centre.slopes[axis]));
        double change = interval_most(bends[axis + axis]) * side + twist / side;
        value = interval_add(
            interval_add(value, (Interval){-reach, reach}),
            interval_scale(interval_scale(interval_with(bends[axis + axis], 0), side), side / 2));
        narrow(slopes + axis, interval_add(centre.slopes[axis], (Interval){-change, change}));
    }
    narrow(&value, whole.value);
    return value;
}

void chart_sharpen(Chart *chart, Box box, Verdict *verdict) {
    Guard guard = verdict->guard;
    Interval value =
        by_taylor(chart, guard.node, box, verdict->slopes, &verdict->bends, &verdict->noise);
    verdict->sharpened = true;
    if (!interval_has(value, guard.level))
        verdict->kind = chart_kind_beside(chart, verdict, value.low > guard.level);
}

static bool may_be_flat(const Bound *bound) {
    return interval_has(bound->value, 0) && interval_has(bound->slopes[0], 0) &&
           interval_has(bound->slopes[1], 0);
}

static bool underflows(Chart *chart, Point at) {
    return surface_is_strained(&chart->problem.surface, chart->node, chart_to_plot(chart, at));
}

static bool seems_flat(Chart *chart, Point at, double value) {
    if (!chart->bounder.tape || !isfinite(value))
        return value == 0;
    Bound bound = chart_bound(chart, chart->node, around(chart, at));
    /* Beside a pole, too, rounding can hide anything; but there the noise is large. */
    return may_be_flat(&bound) && !bound.rough &&
           interval_width(bound.slopes[0]) / chart->unit.x +
                   interval_width(bound.slopes[1]) / chart->unit.y <=
               1e3 * interval_width(bound.value);
}

bool chart_is_flat(Chart *chart, Point at, double value) {
    if (!seems_flat(chart, at, value))
        return false;
    if (underflows(chart, at))
        chart_note(chart, (Box){at, at}, &chart->answer->noisy);
    else
        chart->answer->plateau = true;
    return true;
}

double chart_at(Chart *chart, Point at) {
    double value = plain_at(chart, at);
    return chart->problem.seek != SEEK_PLATEAU
               ? value
               : seems_flat(chart, at, value) && !underflows(chart, at);
}

double chart_guard_at(Chart *chart, Guard guard, Point at) {
    if (guard.node == NO_NODE)
        return plain_at(chart, at);
    chart->answer->evaluations++;
    return tape_at(chart->bounder.tape, guard.node, chart_to_plot(chart, at)) - guard.level;
}

/* Chandrupatla's method: inverse quadratic steps where they are safe, and halving elsewhere. */
Point chart_guard_root(Chart *chart, Guard guard, Point a, double at_a, Point b, double at_b) {
    Point from = a, way = point_sub(b, a);
    double least = ROOT_SIZE / point_length(chart_offset(chart, a, b)) + DBL_EPSILON;
    double t[3] = {1, 0, 0}, f[3] = {at_b, at_a, at_a}; /* the latest, the other end, the former */
    double share = isfinite(at_a - at_b) ? at_b / (at_b - at_a) : 0.5;
    for (int step = 0; step < MOST_STEPS && f[0] != 0 && f[1] != 0; step++) {
        double margin = least / fabs(t[1] - t[0]);
        if (!(margin < 0.5))
            break;
        double next = t[0] + clamp(share, margin, 1 - margin) * (t[1] - t[0]);
        double value = chart_guard_at(chart, guard, point_step(from, way, next));
        int dropped = (value < 0) != (f[0] < 0);
        t[2] = t[dropped];
        f[2] = f[dropped];
        t[1] = t[!dropped];
        f[1] = f[!dropped];
        t[0] = next;
        f[0] = value;
        double xi = (t[0] - t[1]) / (t[2] - t[1]), phi = (f[0] - f[1]) / (f[2] - f[1]);
        share = phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi
                    ? f[0] / (f[1] - f[0]) * (f[2] / (f[1] - f[2])) +
                          (t[2] - t[0]) / (t[1] - t[0]) * (f[0] / (f[2] - f[0])) *
                              (f[1] / (f[2] - f[1]))
                    : 0.5;
    }
    return point_step(from, way, t[fabs(f[1]) < fabs(f[0])]);
}

typedef struct {
    Chart *chart;
    bool attained; /* a run on the open side of a fork does not count */
    int runs;
} Inquiry;

static bool took_open_side(const Bounder *bounder) {
    for (int i = 0; i < bounder->count; i++)
        if (bounder->forks[i].closed != (bounder->sides >> i & 1 ? FORK_ABOVE : FORK_BELOW))
            return true;
    return false;
}

static Verdict verdict_of_run(const Inquiry *inquiry, const Bound *bound) {
    Chart *chart = inquiry->chart;
    const Bounder *bounder = &chart->bounder;
    Verdict verdict = {.kind = BOX_MIXED, .rough = bound->rough, .value = bound->value};
    Seek seek = chart->problem.seek;
    if (bounder->lost)
        return verdict;
    if (seek != SEEK_LEVEL && seek != SEEK_PLATEAU) {
        bool inside = bound->value.low > 0;
        verdict.kind = !inside ? BOX_OUTSIDE : bounder->murky ? BOX_MIXED : BOX_INSIDE;
    } else if (!interval_has(bound->value, 0) || (inquiry->attained && took_open_side(bounder))) {
        verdict.kind = BOX_OUTSIDE;
    } else if (seek == SEEK_PLATEAU) {
        bool level = interval_most(bound->slopes[0]) + interval_most(bound->slopes[1]) == 0;
        verdict.kind = level && !bounder->murky && !bounder->faded ? BOX_INSIDE : BOX_MIXED;
    } else if (!bound->rough) {
        verdict.kind = BOX_GUARDED;
        verdict.guard = (Guard){chart->node, 0};
        verdict.slopes[0] = bound->slopes[0];
        verdict.slopes[1] = bound->slopes[1];
        verdict.noise = bound->noise;
    }
    return verdict;
}

static Verdict joined(const Fork *fork, Verdict below, Verdict above, bool blind) {
    if (below.kind == above.kind &&
        (below.kind != BOX_GUARDED ||
         (below.guard.node == above.guard.node && below.guard.level == above.guard.level &&
          below.inside_above == above.inside_above)))
        return below;
    if (below.kind > BOX_INSIDE || above.kind > BOX_INSIDE || fork->rough || blind)
        return (Verdict){.kind = BOX_MIXED, .rough = true, .value = INTERVAL_ALL};
    bool inside_above = above.kind == BOX_INSIDE;
    return (Verdict){.kind = BOX_GUARDED,
                     .guard = fork->guard,
                     .slopes = {fork->slopes[0], fork->slopes[1]},
                     .inside_above = inside_above,
                     .strict = fork->closed != (inside_above ? FORK_ABOVE : FORK_BELOW)};
}

/* The verdict on all runs that take these sides of the first `fixed` forks. */
static Verdict explore(Inquiry *inquiry, uint32_t sides, int fixed) {
    Bounder *bounder = &inquiry->chart->bounder;
    if (++inquiry->runs > MOST_RUNS)
        return (Verdict){.kind = BOX_MIXED, .rough = true, .value = INTERVAL_ALL};
    Bound bound = fixed ? bounder_rerun(bounder, inquiry->chart->node, sides)
                        : bounder_run(bounder, inquiry->chart->node);
    Verdict verdict = verdict_of_run(inquiry, &bound);
    /* Each later run meets the forks before its own again, and so leaves them in place. */
    for (int i = bounder->count - 1; i >= fixed && verdict.kind != BOX_MIXED; i--) {
        Verdict above = explore(inquiry, sides | UINT32_C(1) << (unsigned)i % MOST_FORKS, i + 1);
        verdict = joined(bounder->forks + i, verdict, above, inquiry->chart->blind);
    }
    return verdict;
}

static Verdict scanned_verdict(const Chart *chart, Box box) {
    const PlaneProblem *problem = &chart->problem;
    Verdict verdict = {.kind = BOX_MIXED, .rough = true, .value = INTERVAL_ALL};
    Interval range =
        problem->quilt ? quilt_range(problem->quilt, chart_box_to_page(chart, box)) : INTERVAL_ALL;
    if (!interval_has(range, problem->level)) {
        Seek side = range.low > problem->level ? SEEK_AT_LEAST : SEEK_AT_MOST;
        verdict.kind = problem->seek == side ? BOX_INSIDE : BOX_OUTSIDE;
    }
    return verdict;
}

static Verdict inquire(Inquiry inquiry, Box box) {
    Chart *chart = inquiry.chart;
    if (!chart->bounder.tape)
        return scanned_verdict(chart, box);
    deadline_tick(chart->pool);
    chart->answer->enclosures++;
    bounder_aim(&chart->bounder, box, chart->logarithmic);
    return explore(&inquiry, 0, 0);
}

BoxKind chart_judge_pinned(Chart *chart, Box box, const Guard *guards, int count) {
    chart->bounder.pinned = guards;
    chart->bounder.pinned_count = count;
    BoxKind kind = inquire((Inquiry){chart, false, 0}, box).kind;
    chart->bounder.pinned = NULL;
    chart->bounder.pinned_count = 0;
    return kind;
}

Verdict chart_judge(Chart *chart, Box box) {
    Verdict verdict = inquire((Inquiry){chart, false, 0}, box);
    if (verdict.kind == BOX_GUARDED && chart->problem.seek == SEEK_TRUE && !verdict.strict)
        verdict.strict = chart_judge_pinned(chart, box, &verdict.guard, 1) == BOX_OUTSIDE;
    return verdict;
}

static void fill_entry(Chart *chart, AtlasEntry *entry) {
    Bounder *bounder = &chart->bounder;
    int node = chart->problem.surface.node;
    size_t work = bounder->tape->work, evaluations = chart->answer->evaluations,
           enclosures = chart->answer->enclosures;
    Bound bound = chart_bound(chart, node, entry->box);
    Point size = chart_offset(chart, entry->box.low, entry->box.high);
    entry->kind = bounder->count || bounder->murky ? ENTRY_FORKED
                  : bound.rough                    ? ENTRY_ROUGH
                                                   : ENTRY_SMOOTH;
    entry->value = bound.value;
    entry->slopes[0] = bound.slopes[0];
    entry->slopes[1] = bound.slopes[1];
    entry->noise = bound.noise;
    if (entry->kind == ENTRY_SMOOTH && greater(size.x, size.y) <= SHARPENED_SIZE) {
        narrow(&entry->value,
               by_taylor(chart, node, entry->box, entry->slopes, &entry->bends, &entry->noise));
        entry->kind = ENTRY_SHARPENED;
    }
    entry->work = (uint32_t)(bounder->tape->work - work);
    entry->evaluations = (uint32_t)(chart->answer->evaluations - evaluations);
    entry->enclosures = (uint32_t)(chart->answer->enclosures - enclosures);
}

Verdict chart_judge_shared(Chart *chart, Box box) {
    Point size = chart_offset(chart, box.low, box.high);
    if (!chart->atlas || greater(size.x, size.y) < LEAST_SHARED * chart->problem.tolerance)
        return chart_judge(chart, box);
    deadline_tick(chart->pool);
    AtlasEntry *entry = atlas_entry(chart->atlas, box);
    if (entry->kind == ENTRY_NEW) {
        fill_entry(chart, entry);
    } else {
        chart->bounder.tape->work += entry->work;
        chart->answer->evaluations += entry->evaluations;
        chart->answer->enclosures += entry->enclosures;
    }
    chart->bounder.box = BOX_NONE; /* whether or not it has just run there */
    double level = chart->problem.level;
    bool region = chart_is_region(chart), inside_above = chart->problem.seek == SEEK_AT_LEAST;
    if (entry->kind == ENTRY_FORKED || entry->value.low == level || entry->value.high == level)
        return chart_judge(chart, box);
    Verdict verdict = {.kind = BOX_OUTSIDE,
                       .rough = entry->kind == ENTRY_ROUGH,
                       .value = interval_sub(entry->value, interval_of(level))};
    if (!interval_has(entry->value, level)) {
        if (region && !interval_is_empty(entry->value) &&
            (entry->value.low > level) == inside_above)
            verdict.kind = BOX_INSIDE;
    } else if (verdict.rough) {
        verdict.kind = BOX_MIXED;
    } else {
        verdict.kind = BOX_GUARDED;
        verdict.guard =
            region ? (Guard){chart->problem.surface.node, level} : (Guard){chart->node, 0};
        verdict.slopes[0] = entry->slopes[0];
        verdict.slopes[1] = entry->slopes[1];
        verdict.noise = entry->noise;
        verdict.sharpened = entry->kind == ENTRY_SHARPENED;
        verdict.bends = entry->bends;
        verdict.inside_above = inside_above;
    }
    return verdict;
}

Verdict chart_judge_point(Chart *chart, Point at) {
    return chart_judge(chart, around(chart, at));
}

bool chart_may_attain(Chart *chart, Box box) {
    return inquire((Inquiry){chart, true, 0}, box).kind != BOX_OUTSIDE;
}
