/* Labels with an arrow that leads to what they name. */
#ifndef ODFMP_LAYOUT_LEADER_H
#define ODFMP_LAYOUT_LEADER_H

#include "layout/placer.h"

/* Keeps other labels off the target, so that the arrow can get there. */
void leader_reserve(Placer *placer, const Caption *caption);

/* For a caption that roams: an empty place from which a short arrow crosses little. One on ink
 * costs COST_SOLID or more. */
Choice leader_find_room(Placer *placer, const Caption *caption, double limit);

/* Adds the arrow to the scene and the ink. The note stays where it is, but is anchored anew on the
 * side that faces the target, so that in a larger font it grows away from the arrow. It
 * gets no alternatives, as the arrow could not follow. */
void leader_draw(Choice *choice, const Caption *caption, bool headed);

#endif
