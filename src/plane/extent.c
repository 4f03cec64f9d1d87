#include "plane/extent.h"

#include "plane/plane.h"

/* The page of a coarse look, and its tolerance. */
static const double SIDE = 100, TOLERANCE = 0.4;

/* How far the windows reach. Without a tape each is a scan, which finds only what is large in it.
 */
static const double REACHES[] = {1.37e3, 1.37e7, 1.37e14, 1.37e32}, SCANNED_REACHES[] = {13.7, 137};
static const double LOGARITHMIC_REACHES[] = {13.7, 57, 230, 650};

enum { LOOK_WORK = 6000000, MOST_ZOOMS = 24 };

typedef struct {
    Box found; /* on the page */
    bool spent;
} WindowLook;

/* Widens the box to hold the strands, and releases their samples. */
static void take_in(Pool *pool, Strands strands, Box *box) {
    for (size_t i = 0; i < strands.count; i++) {
        Samples *samples = &strands.items[i].samples;
        for (size_t k = 0; k < samples->count; k++)
            *box = box_hull(*box, (Box){samples->items[k].at, samples->items[k].at});
        ARRAY_RELEASE(pool, *samples);
    }
}

static WindowLook look(Pool *pool, PlaneProblem *problem, const Interval levels[2]) {
    for (int axis = 0; axis < 2; axis++) {
        problem->view.scales[axis].origin = levels[axis].low;
        problem->view.scales[axis].factor = SIDE / interval_width(levels[axis]);
    }
    Answer answer = plane_solve(pool, problem);
    WindowLook seen = {answer.unresolved, !box_is_empty(answer.unresolved)};
    if (answer.plateau) {
        PlaneProblem area = *problem;
        area.seek = SEEK_PLATEAU;
        seen.found = box_hull(seen.found, look(pool, &area, levels).found);
    }
    take_in(pool, answer.strands, &seen.found);
    take_in(pool, answer.bands, &seen.found);
    for (size_t i = 0; i < answer.dots.count; i++) {
        Point at = view_to_page(&problem->view, answer.dots.items[i]);
        seen.found = box_hull(seen.found, (Box){at, at});
    }
    for (size_t i = 0; i < answer.crowded.count; i++)
        seen.found = box_hull(seen.found, answer.crowded.items[i]);
    return seen;
}

static Interval side_of(Box box, int axis) {
    return (Interval){point_get(box.low, axis), point_get(box.high, axis)};
}

static Interval levels_of(Interval window, Interval page) {
    return interval_add(interval_of(window.low),
                        interval_scale(page, interval_width(window) / SIDE));
}

/* `extent` is in levels. A side on which it never fills the window is a single value. */
static void close_in(Pool *pool, PlaneProblem *problem, const Interval limits[2],
                     Interval window[2], WindowLook seen, Interval extent[2]) {
    for (int zoom = 0; zoom < MOST_ZOOMS && !box_is_empty(seen.found); zoom++) {
        bool narrowed = false;
        for (int axis = 0; axis < 2; axis++) {
            Interval side = interval_meet(side_of(seen.found, axis), (Interval){0, SIDE});
            Interval next = interval_meet(
                levels_of(window[axis],
                          interval_add(side, (Interval){-2 * TOLERANCE, 2.3 * TOLERANCE})),
                limits[axis]);
            bool small = interval_width(side) < SIDE / 3;
            extent[axis] =
                levels_of(window[axis], small ? interval_of(side.low / 2 + side.high / 2) : side);
            if (small && interval_width(next) > 1e-9 * interval_most(next)) {
                window[axis] = next;
                narrowed = true;
            }
        }
        if (!narrowed)
            return;
        seen = look(pool, problem, window);
    }
}

static bool reaches_edge(Box found, const Interval window[2], const Interval limits[2]) {
    for (int axis = 0; axis < 2; axis++)
        if ((side_of(found, axis).low <= 0 && window[axis].low > limits[axis].low) ||
            (side_of(found, axis).high >= SIDE && window[axis].high < limits[axis].high))
            return true;
    return false;
}

Box plane_extent(Pool *pool, PlaneProblem problem, const Interval given[2]) {
    const Scale *scales = problem.view.scales;
    Interval limits[2], window[2], extent[2] = {INTERVAL_NONE, INTERVAL_NONE};
    problem.view.size = (Point){SIDE, SIDE};
    problem.tolerance = TOLERANCE;
    problem.most_work = LOOK_WORK;
    bool taped = problem.surface.tape;
    for (size_t i = 0; i < (taped ? COUNT_OF(REACHES) : COUNT_OF(SCANNED_REACHES)); i++) {
        for (int axis = 0; axis < 2; axis++) {
            Interval limit = limits[axis] =
                scales[axis].log
                    ? (Interval){log(greater(given[axis].low, 0)), log(given[axis].high)}
                    : given[axis];
            double reach = (scales[axis].log ? LOGARITHMIC_REACHES
                            : taped          ? REACHES
                                             : SCANNED_REACHES)[i];
            reach += scales[axis].log ? 0 : 2 * interval_least(limit);
            window[axis] = (Interval){isfinite(limit.low) ? limit.low : -reach,
                                      isfinite(limit.high) ? limit.high : reach};
        }
        if (!(window[0].low < window[0].high && window[1].low < window[1].high))
            continue;
        WindowLook seen = look(pool, &problem, window);
        bool bounded = !box_is_empty(seen.found) && !reaches_edge(seen.found, window, limits);
        if (bounded)
            close_in(pool, &problem, limits, window, seen, extent);
        if (bounded || seen.spent)
            break;
    }
    if (interval_is_empty(extent[0]) || interval_is_empty(extent[1]))
        return BOX_NONE;
    for (int axis = 0; axis < 2; axis++)
        extent[axis] = scales[axis].log ? interval_map(exp, extent[axis]) : extent[axis];
    return (Box){{extent[0].low, extent[1].low}, {extent[0].high, extent[1].high}};
}
