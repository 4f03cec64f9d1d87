/* Bounds on a node of a tape, its gradient and its second derivatives, over a box. The tape's
 * routines say how each operation varies with its operands; here the chain rule carries that to x
 * and y, and the mean value theorem tightens the result. Values and slopes are rounded outward.
 *
 * Where a comparison, a pole, a step or the edge of a domain runs through the box, there is a fork:
 * one run takes one side of it. So the two sides of a pole are never joined into one wide bound. */
#ifndef ODFMP_PLANE_BOUNDS_H
#define ODFMP_PLANE_BOUNDS_H

#include "plane/bounder.h"

/* The box is in the variables, or in their logarithms. Slopes are by those too. */
void bounder_aim(Bounder *bounder, Box box, const bool logarithmic[2]);

/* Takes the lower side of every fork. */
Bound bounder_run(Bounder *bounder, int node);

/* The latest run again, on other sides. */
Bound bounder_rerun(Bounder *bounder, int node, uint32_t sides);

/* A node on the whole box, for which the latest run serves if it has met the node on this box.
 * False if it may not be continuous there. On a box that is a line, only the bend along it is
 * found. */
bool bounder_bends(Bounder *bounder, int node, Bound *bound, Bends *bends);

#endif
