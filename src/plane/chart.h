/* A problem while it is solved: its values at points, and its bounds on boxes.
 *
 * Points are in levels: the plot's units, or their logarithms on a logarithmic axis. Those keep the
 * resolution that floats have near zero. Lengths are on the page. */
#ifndef ODFMP_PLANE_CHART_H
#define ODFMP_PLANE_CHART_H

#include "base/deadline.h"
#include "plane/bounds.h"
#include "plane/problem.h"

/* The share of the tolerance that a polygon may stray from the curve, as for other curves. */
#define PLANE_CHORD 0.02

/* As a share of the tolerance, the side of a cell that is never divided. */
#define FINEST_CELL (1.0 / 16)

typedef struct Wave Wave; /* see plane/wave.h */

typedef struct {
    Pool *pool;
    PlaneProblem problem;
    int node; /* zero at a solution; for a region, 1 inside and 0 outside. NO_NODE without a tape */
    bool blind; /* bounds cannot tell what a box holds */
    double scan_cell;
    bool logarithmic[2];
    Point unit;       /* bp for one level */
    Atlas *atlas;     /* the problem's, unless only a factor is being solved */
    const Wave *wave; /* or NULL */
    bool unsearched;  /* part of a cut was passed over, since the wave is too fast there */
    Bounder bounder;
    size_t first_work; /* the tape's, at the start */
    Answer *answer;
} Chart;

/* `node` stands in for the surface's own less the level, unless it is NO_NODE. */
Chart *chart_open(Pool *pool, const PlaneProblem *problem, int node, Answer *answer);

static inline bool chart_is_region(const Chart *chart) {
    return chart->problem.seek != SEEK_LEVEL;
}

size_t chart_work(const Chart *chart);

/* Also ends the job if its time is up. */
static inline bool chart_is_spent(const Chart *chart) {
    deadline_tick(chart->pool);
    return chart_work(chart) > chart->problem.most_work;
}

/* It has had far more work than a usual curve takes, so finer bounds are not expected to pay. */
static inline bool chart_is_hurried(const Chart *chart) {
    return chart_work(chart) > chart->problem.most_work / 40;
}

Point chart_to_page(const Chart *chart, Point at);
Point chart_from_page(const Chart *chart, Point page);
Point chart_to_plot(const Chart *chart, Point at);
Box chart_box_to_page(const Chart *chart, Box box);
Box chart_box_from_page(const Chart *chart, Box page);

/* The vector from a to b, in bp along each axis. */
static inline Point chart_offset(const Chart *chart, Point a, Point b) {
    return (Point){(b.x - a.x) * chart->unit.x, (b.y - a.y) * chart->unit.y};
}

static inline Point chart_moved(const Chart *chart, Point at, Point offset) {
    return (Point){at.x + offset.x / chart->unit.x, at.y + offset.y / chart->unit.y};
}

/* What `node` is, whether there is a tape or not. */
double chart_at(Chart *chart, Point at);

/* The guard's node less its level. */
double chart_guard_at(Chart *chart, GuardLine guard, Point at);

/* Where that changes its sign between two points at which it has these values. */
Point chart_guard_root(Chart *chart, GuardLine guard, Point a, double at_a, Point b, double at_b);

/* What floats cannot tell from a point. */
Box chart_speck(const Chart *chart, Point at);

/* Of a guard that is known to be continuous there. */
Bound chart_bound(Chart *chart, int node, Box box);

/* Whether an equation holds at a point, and its gradient vanishes, as far as rounding can tell.
 * `value` is the one there. If so, notes a plateau, or the noise if it comes of an underflow. */
bool chart_is_flat(Chart *chart, Point at, double value);

void chart_note(const Chart *chart, Box where, Box *trouble);

#endif
