/* The true extreme of one coordinate of a coarsely traced curve. */
#ifndef ODFMP_WINDOW_SUMMIT_H
#define ODFMP_WINDOW_SUMMIT_H

#include "window/coarse.h"

/* The outward level farthest toward this end of the axis; minus infinity if there is none. */
double summit_height(const CoarseTrace *coarse, int end);

/* Whether the curve is level there, which it is not at a pole or among crowding poles. */
bool summit_is_round(const CoarseTrace *coarse, int end);

#endif
