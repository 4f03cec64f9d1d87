/* Colours by number, by the names of xcolor and CSS, and mixed as in xcolor: red!40!black. */
#ifndef ODFMP_SPEC_COLOR_H
#define ODFMP_SPEC_COLOR_H

#include <stdint.h>

#include "base/style.h"

Color color_from_hex(uint32_t rgb);

/* `share` of a, and the rest of b. */
Color color_mix(Color a, Color b, double share);

bool color_parse(Diag *diag, Snippet text, Color *color);

#endif
