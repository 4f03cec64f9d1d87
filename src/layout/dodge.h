/* The places of tick labels. One that is in the way steps aside or crosses its axis. Only where
 * that fails is it left out, and then never one that the user listed. Where curves overrun an axis,
 * its labels go to the edge of the plot area. */
#ifndef ODFMP_LAYOUT_DODGE_H
#define ODFMP_LAYOUT_DODGE_H

#include "layout/placer.h"

void dodge_ticks(Placer *placer);

/* Around the labels of one axis, before any has moved. Without labels, its low exceeds its high. */
Box dodge_row_bounds(Placer *placer, int index);

#endif
