#include "draw/solved.h"

#include "base/workers.h"
#include "draw/cut.h"
#include "draw/holes.h"
#include "math/solve.h"
#include "plane/atlas.h"
#include "plane/plane.h"
#include "plane/quilt.h"

/* One of many solutions may take this many times its even share of the work. */
enum { MOST_SHARES = 3 };

/* Beyond this many samples for each segment that is allowed, the search for cubics is too slow. */
enum { SAMPLES_FOR_SEGMENT = 30 };

static const double SAME_POINT = 1e-9; /* in bp */

Solver solver_open(Canvas *canvas, Surface surface, FitOptions fit, size_t most_segments) {
    fit.decimals = canvas->sketch->decimals;
    return (Solver){.canvas = canvas,
                    .problem = {.surface = surface,
                                .view = canvas->view,
                                .tolerance = fit.tolerance,
                                .most_work = PLANE_WORK},
                    .fit = fit,
                    .most_segments = most_segments,
                    .unresolved = BOX_NONE,
                    .noisy = BOX_NONE,
                    .loose = BOX_NONE};
}

Answer solver_solve(Solver *solver, Seek seek, double level) {
    PlaneProblem *shared = &solver->problem;
    if (!shared->surface.tape && seek != SEEK_TRUE && !shared->quilt && !solver->lattice)
        shared->quilt = quilt_open(solver->canvas->pool, shared->surface, &shared->view);
    shared->seek = seek;
    shared->level = level;
    Answer answer = solver->lattice ? lattice_solve(solver->canvas->pool, solver->lattice, shared)
                                    : plane_solve(solver->canvas->pool, shared);
    solver->evaluations += answer.evaluations;
    solver->enclosures += answer.enclosures;
    solver->unresolved = box_hull(solver->unresolved, answer.unresolved);
    if (!answer.plateau) /* on which all values are noise */
        solver->noisy = box_hull(solver->noisy, answer.noisy);
    return answer;
}

/* One thread's own copies of what a turn changes. */
typedef struct {
    Canvas canvas;
    PlaneProblem problem;
    bool open;
} SolverLane;

typedef struct {
    const Solver *solver;
    SolverTurn *turn;
    void *context;
    SolverLane *lanes;
    Solver *results;        /* without a canvas if the turn was left out */
    atomic_size_t segments; /* of the turns so far */
} SolverTurns;

/* As if no segments were spent before it. That is of no use once all are. */
static void take_turn_early(void *context, size_t index, size_t number, Pool *pool) {
    SolverTurns *turns = context;
    const Solver *whole = turns->solver;
    SolverLane *lane = turns->lanes + number;
    if (atomic_load(&turns->segments) >= whole->most_segments)
        return;
    if (!lane->open) {
        *lane = (SolverLane){*whole->canvas, whole->problem, true};
        lane->canvas.pool = pool;
        lane->problem.surface.tape = tape_copy(pool, whole->problem.surface.tape);
        lane->problem.atlas = atlas_open(pool);
    }
    Solver *own = turns->results + index;
    *own = solver_open(&lane->canvas, lane->problem.surface, whole->fit, whole->most_segments);
    own->problem = lane->problem;
    turns->turn(own, index, turns->context);
    atomic_fetch_add(&turns->segments, own->segments);
}

static void take_turns_early(SolverTurns *turns, size_t count) {
    Pool *pool = turns->solver->canvas->pool;
    size_t lanes = workers_lanes(pool, count);
    if (lanes < 2 || !turns->solver->problem.atlas)
        return;
    turns->lanes = POOL_NEW(pool, SolverLane, lanes);
    workers_each(pool, count, take_turn_early, turns);
    for (size_t i = 0; i < lanes; i++)
        if (turns->lanes[i].open)
            atlas_close(pool, turns->lanes[i].problem.atlas);
}

static void add_result(Solver *solver, const Solver *own) {
    solver->segments += own->segments;
    solver->evaluations += own->evaluations;
    solver->enclosures += own->enclosures;
    solver->error = greater(solver->error, own->error);
    solver->unresolved = box_hull(solver->unresolved, own->unresolved);
    solver->noisy = box_hull(solver->noisy, own->noisy);
    solver->loose = box_hull(solver->loose, own->loose);
    solver->over_budget = solver->over_budget || own->over_budget;
}

void solver_each(Solver *solver, size_t count, SolverTurn *turn, void *context) {
    Pool *pool = solver->canvas->pool;
    PlaneProblem *problem = &solver->problem;
    SolverTurns turns = {solver,          turn, context, NULL, POOL_NEW(pool, Solver, count),
                         solver->segments};
    problem->most_work = count > MOST_SHARES ? PLANE_WORK / count * MOST_SHARES : PLANE_WORK;
    problem->atlas = count > 1 && problem->surface.tape ? atlas_open(pool) : NULL;
    take_turns_early(&turns, count);
    /* An early result stands if it is what the turn would give now, so cores change nothing. */
    for (size_t i = 0; i < count; i++) {
        const Solver *early = turns.results + i;
        if (early->canvas && solver->segments + early->segments < solver->most_segments)
            add_result(solver, early);
        else
            turn(solver, i, context);
    }
    if (problem->atlas)
        atlas_close(pool, problem->atlas);
    problem->atlas = NULL;
    pool_release(pool, turns.results);
}

void solver_release(const Solver *solver, Answer *answer) {
    for (size_t i = 0; i < answer->strands.count; i++) {
        ARRAY_RELEASE(solver->canvas->pool, answer->strands.items[i].samples);
        ARRAY_RELEASE(solver->canvas->pool, answer->strands.items[i].strict);
    }
    ARRAY_RELEASE(solver->canvas->pool, answer->strands);
}

/* A stroke through a corner of the frame is cut by two sides at one point. */
static void drop_repeats(Samples *samples) {
    size_t kept = 0;
    for (const Sample *sample = samples->items; sample < ARRAY_END(*samples); sample++) {
        Sample *last = samples->items + kept - (kept > 0);
        if (kept && sample_is_joined(sample) && point_distance(last->at, sample->at) < SAME_POINT)
            last->corner |= sample->corner;
        else
            samples->items[kept++] = *sample;
    }
    samples->count = kept;
}

/* Past the limit of segments, lines serve; they keep the tolerance, and cost no search. */
static Paths fit_outline(Solver *solver, const Outline *outline) {
    FitOptions fit = solver->fit;
    if (solver->segments >= solver->most_segments ||
        outline->samples.count / SAMPLES_FOR_SEGMENT > solver->most_segments) {
        fit.method = FIT_SAMPLES;
        solver->over_budget = true;
    }
    Strokes strokes = strokes_fit(solver->canvas->pool, outline, fit, SIZE_MAX / 2);
    solver->segments += strokes.segments;
    solver->error = greater(solver->error, strokes.error);
    for (size_t i = 0; i < outline->samples.count; i++)
        if (interval_has(strokes.loose, outline->samples.items[i].t))
            solver->loose = box_including(solver->loose, outline->samples.items[i].at);
    return strokes.paths;
}

static void close_like(Outline *outline, const Strand *strand) {
    outline->closed = strand->closed;
    outline->seam = strand->seam;
    outline->seam_at = strand->samples.items[0].at;
}

static void fit_stroke(Solver *solver, const Strand *strand, Paths *paths) {
    Pool *pool = solver->canvas->pool;
    /* It is cut on its chords. On a noisy curve, both cuts at a corner might lie outside. */
    Outline outline = {.samples = canvas_cut(solver->canvas, solver->fit.tolerance, (PageCurve){0},
                                             strand->samples),
                       .curve = strand->curve};
    drop_repeats(&outline.samples);
    close_like(&outline, strand);
    Paths fitted = fit_outline(solver, &outline);
    ARRAY_EXTEND(pool, *paths, fitted);
    ARRAY_RELEASE(pool, fitted);
    ARRAY_RELEASE(pool, outline.samples);
}

void solver_fit_strokes(Solver *solver, Strands strands, Paths *paths) {
    for (size_t i = 0; i < strands.count; i++)
        fit_stroke(solver, strands.items + i, paths);
}

/* Fits the samples from `first` to `last` of a loop, and appends them to its path. */
static void fit_run(Solver *solver, const Strand *loop, size_t first, size_t last, Path *path,
                    Paths *edges) {
    Pool *pool = solver->canvas->pool;
    size_t count = last - first + 1;
    Outline side = canvas_clamp(solver->canvas, loop->curve,
                                (Samples){loop->samples.items + first, count, count});
    if (count == loop->samples.count)
        close_like(&side, loop);
    Paths fitted = fit_outline(solver, &side);
    for (size_t i = 0; i < fitted.count; i++) {
        for (size_t k = 0; k < path_segments(fitted.items + i); k++)
            path_add(pool, path, path_segment(fitted.items + i, k));
        if (edges)
            ARRAY_PUSH(pool, edges[loop->strict.items[last]], fitted.items[i]);
    }
    ARRAY_RELEASE(pool, fitted);
    ARRAY_RELEASE(pool, side.samples);
}

/* Twice the area of its polygon of control points. */
static double bulk_of(const Path *path) {
    double sum = 0;
    for (size_t i = 2; i < path->points.count; i++)
        sum += fabs(point_cross(point_sub(path->points.items[i - 1], path->points.items[0]),
                                point_sub(path->points.items[i], path->points.items[0])));
    return sum;
}

Paths solver_fit_region(Solver *solver, Strands loops, Paths edges[2]) {
    Pool *pool = solver->canvas->pool;
    Paths contours = {0};
    for (const Strand *loop = loops.items; loop < ARRAY_END(loops); loop++) {
        Path path = {0};
        for (size_t first = 0, last = 1; last < loop->samples.count; last++)
            if (last + 1 == loop->samples.count ||
                (edges && loop->strict.items[last + 1] != loop->strict.items[last])) {
                fit_run(solver, loop, first, last, &path, edges);
                first = last;
            }
        if (!path.points.count ||
            bulk_of(&path) <= solver->fit.tolerance * solver->fit.tolerance / 100)
            continue; /* all of it is pressed onto the frame */
        path_close(pool, &path);
        ARRAY_PUSH(pool, contours, path);
    }
    return holes_join(pool, contours);
}

/* NULL if it is outside the window. */
static const char *describe(const Canvas *canvas, Box page) {
    Box frame = view_box(&canvas->view);
    if (box_is_empty(page) || !box_overlaps(page, frame))
        return NULL;
    double ends[2][2];
    for (int axis = 0; axis < 2; axis++)
        for (int end = 0; end < 2; end++) {
            const Scale *scale = canvas->view.scales + axis;
            double at = point_get(
                box_clamp(frame, end == (scale->factor > 0) ? page.high : page.low), axis);
            Interval near = interval_between(scale_from_page(scale, at - 0.5),
                                             scale_from_page(scale, at + 0.5));
            ends[axis][end] = solve_plainest(near.low, near.high);
        }
    return text_format(canvas->pool, "x in [%.6g, %.6g] and y in [%.6g, %.6g]", ends[0][0],
                       ends[0][1], ends[1][0], ends[1][1]);
}

#define DOUBTFUL "%s may be wrong or missing in places for %s: "

void solver_warn(const Solver *solver, Place place, const char *name) {
    const Canvas *canvas = solver->canvas;
    const char *unresolved = describe(canvas, solver->unresolved),
               *noisy = describe(canvas, solver->noisy), *loose = describe(canvas, solver->loose);
    const char *overflow = describe(canvas, plane_overflow(canvas->pool, &solver->problem));
    if (script_failed(canvas->plot->script))
        return;
    if (overflow) {
        diag_warning(canvas->diag, place, DOUBTFUL "its formula overflows", name, overflow);
        diag_hint(canvas->diag, "take the logarithm of both sides, or narrow the ranges");
    }
    if (unresolved) {
        diag_warning(canvas->diag, place, DOUBTFUL "it has too much detail to be resolved", name,
                     unresolved);
        diag_hint(canvas->diag, "narrow the ranges, or raise fit: {tolerance: ...}");
    } else if (noisy) {
        diag_warning(canvas->diag, place,
                     DOUBTFUL "rounding or underflow hides where its formula is zero", name, noisy);
    } else if (loose) {
        diag_warning(
            canvas->diag, place,
            "%s is not within %.3gpt for %s: the error reaches %.3gpt, as no segment follows it",
            name, solver->fit.tolerance / BP_PER_PT, loose, solver->error / BP_PER_PT);
    }
    if (solver->over_budget && !unresolved) {
        diag_warning(
            canvas->diag, place,
            "%s needs more than %zu segments, so the rest of it is drawn in straight lines", name,
            solver->most_segments);
        diag_hint(canvas->diag, "raise fit: {max_segments: ...} or the tolerance");
    }
}
