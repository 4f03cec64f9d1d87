#include "space/sweep.h"

#include <string.h>

#include "base/deadline.h"

/* In bp: a narrower gap lies between wires that are one, but for rounding. */
static const double LEAST_GAP = 1e-4;

/* A gap is looked at again once it is so many times as wide: it may have closed between two lines.
 */
static const double RECHECK = 2.5;

/* A run of wires from left to right, and the one of them that crosses the line at hand. */
typedef struct {
    double y, rise;    /* on the line at hand, and to the next */
    uint32_t id, wire; /* its first wire, and that one; the soft ones come last */
    uint32_t first,
        last;       /* one that lies between two lines has last < first, and spans y to rise */
    uint32_t upper; /* the run above it when `look` was found, or NO_INDEX */
    float gap;      /* to that one, at its least since */
    Look look;      /* of the gap above it */
} Crosser;

/* Where the look changes along a line. */
typedef struct {
    double y;
    Look above;
    uint32_t wire, divide;
} Change;

typedef ARRAY(Change) Changes;

typedef struct {
    Pool *pool;
    const SweepProblem *problem;
    ARRAY(Crosser) active; /* rising */
    uint32_t *successors;  /* of each wire in its run, or NO_INDEX */
    ARRAY(Crosser) passed; /* wires of those runs that lie between this line and the last */
    Changes before, now;
    double x;
    AreaMap map;
} PageSweep;

static bool looks_agree(Look a, Look b) {
    return a.stack == b.stack && a.tone == b.tone && a.shadow == b.shadow;
}

static Vector end_of(const SweepProblem *problem, uint32_t id, bool right) {
    const Wire *wire = id < problem->firm.count ? problem->firm.items + id
                                                : problem->soft.items + (id - problem->firm.count);
    return wire->ends[(wire->ends[0].x < wire->ends[1].x) == right];
}

static Crosser crosser_of(const SweepProblem *problem, uint32_t id) {
    Vector left = end_of(problem, id, false), right = end_of(problem, id, true);
    double from = (left.x - problem->box.low.x) / problem->pitch,
           to = (right.x - problem->box.low.x) / problem->pitch;
    Crosser crosser = {.y = lesser(left.y, right.y),
                       .rise = greater(left.y, right.y),
                       .id = id,
                       .wire = id,
                       .first = (uint32_t)from + 1,
                       .last = (uint32_t)to,
                       .upper = NO_INDEX};
    if (crosser.last >= crosser.first) {
        crosser.rise = (right.y - left.y) / (to - from);
        crosser.y = left.y + crosser.rise * (crosser.first - from);
    }
    return crosser;
}

/* The number of active wires below that height. */
static size_t rank_of(const PageSweep *sweep, double y) {
    return ARRAY_RANK(sweep->active, y, y);
}

/* Takes the first of its later wires that reaches the line.  */
static bool go_on(PageSweep *sweep, Crosser *run, uint32_t line) {
    for (uint32_t wire = run->wire; (wire = sweep->successors[wire]) != NO_INDEX;) {
        Crosser next = crosser_of(sweep->problem, wire);
        if (next.last < line) {
            ARRAY_PUSH(sweep->pool, sweep->passed, next);
            continue;
        }
        run->y = next.y;
        run->rise = next.rise;
        run->wire = wire;
        run->last = next.last;
        return true;
    }
    return false;
}

/* The part of a run beyond its first or its last line. */
static void note_stub(PageSweep *sweep, double from, double to) {
    ARRAY_PUSH(sweep->pool, sweep->passed,
               (Crosser){.y = lesser(from, to), .rise = greater(from, to)});
}

/* Moves the wires on to this line. They are nearly in order; the gap above one that was passed may
 * have changed. */
static void advance(PageSweep *sweep, uint32_t line) {
    Crosser *active = sweep->active.items;
    size_t count = 0;
    for (size_t i = 0; i < sweep->active.count; i++) {
        Crosser moved = active[i];
        moved.y += moved.rise;
        if (moved.last < line && !go_on(sweep, &moved, line)) {
            note_stub(sweep, active[i].y, end_of(sweep->problem, moved.wire, true).y);
            continue;
        }
        size_t place = count++;
        for (; place && active[place - 1].y > moved.y; place--) {
            active[place] = active[place - 1];
            active[place].upper = moved.upper = NO_INDEX;
        }
        active[place] = moved;
    }
    sweep->active.count = count;
}

/* A wire that lies between two lines may have changed the gaps that it passed. */
static void disturb(PageSweep *sweep, const Crosser *wire) {
    size_t place = rank_of(sweep, wire->y);
    for (size_t i = place - (place > 0), end = rank_of(sweep, wire->rise); i < end; i++)
        sweep->active.items[i].upper = NO_INDEX;
}

static void admit(PageSweep *sweep, uint32_t id) {
    Crosser crosser = crosser_of(sweep->problem, id);
    for (; crosser.last < crosser.first; crosser = crosser_of(sweep->problem, id)) {
        disturb(sweep, &crosser);
        id = sweep->successors[id];
        if (id == NO_INDEX)
            return;
    }
    note_stub(sweep, end_of(sweep->problem, id, false).y, crosser.y);
    size_t place = rank_of(sweep, crosser.y);
    ARRAY_PUSH(sweep->pool, sweep->active, crosser);
    Crosser *at = sweep->active.items + place;
    memmove(at + 1, at, (sweep->active.count - 1 - place) * sizeof *at);
    *at = crosser;
}

static void find_changes(PageSweep *sweep) {
    const SweepProblem *problem = sweep->problem;
    Look below = {0};
    uint32_t firmest = NO_INDEX; /* of the wires that lie together */
    ARRAY_RESERVE(sweep->pool, sweep->now, sweep->active.count);
    sweep->now.count = 0;
    for (Crosser *wire = sweep->active.items, *end = ARRAY_END(sweep->active); wire < end; wire++) {
        bool top = wire + 1 == end;
        firmest = wire->wire < firmest ? wire->wire : firmest;
        if (top || wire[1].y - wire->y < LEAST_GAP) {
            wire->upper = NO_INDEX;
            if (!top)
                continue;
            wire->look = (Look){0};
        } else if (wire->upper != wire[1].id || wire[1].y - wire->y > RECHECK * wire->gap) {
            wire->gap = (float)(wire[1].y - wire->y);
            wire->upper = wire[1].id;
            wire->look =
                problem->look_at(problem->context, (Point){sweep->x, (wire->y + wire[1].y) / 2});
        }
        if (!top)
            wire->gap = (float)lesser(wire->gap, wire[1].y - wire->y);
        if (!looks_agree(wire->look, below))
            sweep->now.items[sweep->now.count++] = (Change){wire->y, wire->look, firmest, 0};
        below = wire->look;
        firmest = NO_INDEX;
    }
}

static Look look_below(Changes line, const Change *change) {
    return change > line.items ? change[-1].above : (Look){0};
}

static void begin_divide(PageSweep *sweep, Change *change) {
    Divide divide = {.below = look_below(sweep->now, change),
                     .above = change->above,
                     .area = change->y * sweep->problem->pitch,
                     .soft = change->wire >= sweep->problem->firm.count};
    change->divide = (uint32_t)sweep->map.divides.count;
    ARRAY_PUSH(sweep->pool, divide.points, (Point){sweep->x, change->y});
    ARRAY_PUSH(sweep->pool, sweep->map.divides, divide);
    ARRAY_PUSH(sweep->pool, sweep->map.ends, 2 * change->divide);
}

static void add_last_point(PageSweep *sweep, const Change *change) {
    Points *points = &sweep->map.divides.items[change->divide].points;
    double x = sweep->x - sweep->problem->pitch;
    if (ARRAY_LAST(*points).x < x - sweep->problem->pitch / 2)
        ARRAY_PUSH(sweep->pool, *points, (Point){x, change->y});
}

/* A divide is straight for as long as it keeps to one wire. */
static void extend_divide(PageSweep *sweep, const Change *from, Change *to) {
    Divide *divide = sweep->map.divides.items + (to->divide = from->divide);
    divide->area += to->y * sweep->problem->pitch;
    if (from->wire == to->wire)
        return;
    if (fabs(to->y - from->y) > sweep->problem->pitch && !divide->soft)
        add_last_point(sweep, from);
    ARRAY_PUSH(sweep->pool, divide->points, (Point){sweep->x, to->y});
}

/* Whether changes on two lines part the same looks in the same way. */
static bool runs_on(const PageSweep *sweep, const Change *old, const Change *fresh) {
    size_t firm = sweep->problem->firm.count;
    return looks_agree(old->above, fresh->above) && (old->wire < firm) == (fresh->wire < firm) &&
           looks_agree(look_below(sweep->before, old), look_below(sweep->now, fresh));
}

/* Goes up between the two lines. Wherever their looks agree, all that lies below is settled: its
 * lowest and its highest divides run on as far as they match, and the others end or begin. */
static void join_lines(PageSweep *sweep) {
    const Change *old = sweep->before.items;
    Change *fresh = sweep->now.items;
    size_t olds = sweep->before.count, freshes = sweep->now.count;
    for (size_t i = 0, k = 0; i < olds || k < freshes;) {
        size_t first_old = i, first_fresh = k;
        Look left = i ? old[i - 1].above : (Look){0}, right = left;
        do {
            if (k == freshes || (i < olds && old[i].y <= fresh[k].y))
                left = old[i++].above;
            else
                right = fresh[k++].above;
        } while (!looks_agree(left, right));
        size_t end_old = i, end_fresh = k;
        while (first_old < i && first_fresh < k &&
               runs_on(sweep, old + first_old, fresh + first_fresh))
            extend_divide(sweep, old + first_old++, fresh + first_fresh++);
        while (first_old < end_old && first_fresh < end_fresh &&
               runs_on(sweep, old + end_old - 1, fresh + end_fresh - 1))
            extend_divide(sweep, old + --end_old, fresh + --end_fresh);
        while (first_old < end_old || first_fresh < end_fresh)
            if (first_fresh == end_fresh ||
                (first_old < end_old && old[first_old].y <= fresh[first_fresh].y)) {
                add_last_point(sweep, old + first_old);
                ARRAY_PUSH(sweep->pool, sweep->map.ends, 2 * old[first_old++].divide + 1);
            } else {
                begin_divide(sweep, fresh + first_fresh++);
            }
    }
}

static uint64_t key_of_end(const SweepProblem *problem, uint32_t id, bool right) {
    Vector end = end_of(problem, id, right);
    uint64_t words[2];
    memcpy(words, end.on, sizeof words);
    return (words[0] ^ words[0] >> 31) * UINT64_C(0x9E3779B97F4A7C15) + 2 * words[1] +
           (id < problem->firm.count);
}

/* A wire runs on into the only one that begins exactly at its end. The look beside them is the
 * same, so it need not be found again.  */
static void find_runs(PageSweep *sweep, uint32_t count, bool *continuing) {
    const SweepProblem *problem = sweep->problem;
    KeyMap starts = {.pool = sweep->pool};
    bool *forks = POOL_NEW(sweep->pool, bool, count + 1);
    sweep->successors = POOL_NEW(sweep->pool, uint32_t, count + 1);
    for (uint32_t id = 0; id < count; id++) {
        uint32_t first = keymap_intern(&starts, key_of_end(problem, id, false), id);
        forks[first] |= first != id;
    }
    for (uint32_t id = 0; id < count; id++) {
        uint32_t next = keymap_find(&starts, key_of_end(problem, id, true));
        bool joins = next != NO_INDEX && !forks[next] && !continuing[next] &&
                     end_of(problem, id, false).x < end_of(problem, id, true).x &&
                     end_of(problem, id, true).x == end_of(problem, next, false).x;
        sweep->successors[id] = joins ? next : NO_INDEX;
        if (joins)
            continuing[next] = true;
    }
    keymap_release(&starts);
    pool_release(sweep->pool, forks);
}

AreaMap sweep_page(Pool *pool, const SweepProblem *problem) {
    PageSweep sweep = {.pool = pool, .problem = problem};
    uint32_t lines = (uint32_t)((problem->box.high.x - problem->box.low.x) / problem->pitch) + 3;
    uint32_t count = (uint32_t)(problem->firm.count + problem->soft.count);
    /* For each line, a list of the wires that begin before it; the links count from 1. */
    uint32_t *heads = POOL_NEW(pool, uint32_t, lines), *links = POOL_NEW(pool, uint32_t, count + 1);
    ARRAY_RESERVE(pool, sweep.active, 1);
    bool *continuing = POOL_NEW(pool, bool, count + 1);
    find_runs(&sweep, count, continuing);
    for (uint32_t id = 0; id < count; id++) {
        if (continuing[id])
            continue;
        uint32_t *head = heads + crosser_of(problem, id).first;
        links[id] = *head;
        *head = id + 1;
    }
    for (uint32_t line = 0; line < lines; line++) {
        deadline_tick(pool);
        sweep.x = problem->box.low.x + line * problem->pitch;
        advance(&sweep, line);
        for (uint32_t link = heads[line]; link; link = links[link - 1])
            admit(&sweep, link - 1);
        for (; sweep.passed.count; sweep.passed.count--)
            disturb(&sweep, &ARRAY_LAST(sweep.passed));
        find_changes(&sweep);
        join_lines(&sweep);
        Changes spare = sweep.before;
        sweep.before = sweep.now;
        sweep.now = spare;
    }
    pool_release(pool, heads);
    pool_release(pool, links);
    pool_release(pool, continuing);
    pool_release(pool, sweep.successors);
    ARRAY_RELEASE(pool, sweep.active);
    ARRAY_RELEASE(pool, sweep.passed);
    ARRAY_RELEASE(pool, sweep.before);
    ARRAY_RELEASE(pool, sweep.now);
    return sweep.map;
}

void area_map_release(Pool *pool, AreaMap *map) {
    for (size_t i = 0; i < map->divides.count; i++)
        ARRAY_RELEASE(pool, map->divides.items[i].points);
    ARRAY_RELEASE(pool, map->divides);
    ARRAY_RELEASE(pool, map->ends);
}
