/* From the answers of the room `plane` to fitted ink, and to warnings about what they leave open.
 */
#ifndef ODFMP_DRAW_SOLVED_H
#define ODFMP_DRAW_SOLVED_H

#include "draw/canvas.h"
#include "plane/lattice.h"
#include "plane/problem.h"

/* A curve or a fill that is solved for, once or for several levels. */
typedef struct {
    Canvas *canvas;
    PlaneProblem problem;
    const Lattice *lattice; /* if not NULL, it is solved in place of the surface */
    FitOptions fit;
    size_t most_segments;

    /* So far: */
    size_t segments, evaluations, enclosures;
    double error;
    Box unresolved, noisy, loose; /* on the page */
    bool over_budget;
} Solver;

Solver solver_open(Canvas *canvas, Surface surface, FitOptions fit, size_t most_segments);

Answer solver_solve(Solver *solver, Seek seek, double level);

/* Solves and fits one of many levels. It may use only the solver that it is given, with that one's
 * canvas, and it may be run twice. */
typedef void SolverTurn(Solver *solver, size_t index, void *context);

/* Runs the turns 0 to count - 1, on several cores if it can. They share the work and the bounds. */
void solver_each(Solver *solver, size_t count, SolverTurn *turn, void *context);

/* Cuts them to the plot area, and appends the paths. */
void solver_fit_strokes(Solver *solver, Strands strands, Paths *paths);

/* Closed paths with the same inside in the plot area as these loops. If `edges` is not NULL, it
 * receives the parts of the loops that belong to the region, and then those that do not. */
Paths solver_fit_region(Solver *solver, Strands loops, Paths edges[2]);

void solver_release(const Solver *solver, Answer *answer);

void solver_warn(const Solver *solver, Place place, const char *name);

#endif
