/* From a web to strands: links are strung together, and corners are told from tight bends. */
#ifndef ODFMP_PLANE_STRANDS_H
#define ODFMP_PLANE_STRANDS_H

#include "plane/web.h"

/* Appends them. One that is smaller than the tolerance is added to the web's
 * dots instead. */
void strands_gather(Web *web, Strands *strands);

#endif
