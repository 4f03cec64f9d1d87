#include "plane/verdict.h"

#include "plane/atlas.h"
#include "plane/quilt.h"
#include "plane/taylor.h"

/* Of the bounder on one box, each on other sides of its forks. */
enum { MOST_RUNS = 40 };

/* In tolerances, the least box that other levels are likely to ask about. */
static const double LEAST_SHARED = 4;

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
        verdict.guard = (GuardLine){chart->node, 0};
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
    if (!verdict_is_uniform(&below) || !verdict_is_uniform(&above) || fork->rough || blind)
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

BoxKind chart_judge_pinned(Chart *chart, Box box, const GuardLine *guards, int count) {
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
        Interval value =
            taylor_bound(chart, node, entry->box, entry->slopes, &entry->bends, &entry->noise);
        entry->value = interval_meet(entry->value, value);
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
            region ? (GuardLine){chart->problem.surface.node, level} : (GuardLine){chart->node, 0};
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
    return chart_judge(chart, chart_speck(chart, at));
}

bool chart_may_attain(Chart *chart, Box box) {
    return inquire((Inquiry){chart, true, 0}, box).kind != BOX_OUTSIDE;
}

void chart_sharpen(Chart *chart, Box box, Verdict *verdict) {
    GuardLine guard = verdict->guard;
    Interval value =
        taylor_bound(chart, guard.node, box, verdict->slopes, &verdict->bends, &verdict->noise);
    verdict->sharpened = true;
    if (!interval_has(value, guard.level))
        verdict->kind = chart_kind_beside(chart, verdict, value.low > guard.level);
}
