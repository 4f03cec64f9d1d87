/* Where to cut off a parametric curve that runs away to infinity. Its parameter says little about
 * its shape, so the window is taken from the part in which it bends. */
#ifndef ODFMP_WINDOW_TAILS_H
#define ODFMP_WINDOW_TAILS_H

#include "window/landmarks.h"

/* Moves the cut ends of both extents, which were chosen for each coordinate alone. */
void tails_trim(const CoarseTrace traces[2], const Landmarks landmarks[2], Extent extents[2]);

#endif
