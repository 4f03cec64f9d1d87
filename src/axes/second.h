/* What a second y axis asks of the ranges. Each is a step of the Cartesian axes. */
#ifndef ODFMP_AXES_SECOND_H
#define ODFMP_AXES_SECOND_H

#include "plot/settle.h"

/* Refuses one that stands for nothing, and warns of one that would mislead. */
bool second_axis_check(Ranging *ranging);

/* Gives both y axes level ticks. */
bool second_axis_level(Ranging *ranging);

#endif
