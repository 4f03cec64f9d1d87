/* Colours by number, by the names of xcolor and CSS, and mixed as in xcolor: red!40!black. */
#ifndef ODFMP_SPEC_COLOR_H
#define ODFMP_SPEC_COLOR_H

#include <stdint.h>

#include "base/array.h"
#include "base/style.h"
#include "spec/node.h"

Color color_from_hex(uint32_t rgb);

/* `share` of a, and the rest of b. */
Color color_mix(Color a, Color b, double share);

/* The same on any page. */
Color color_fixed(Color color);

/* For a dark page: the paper in it turns dark, and ink that would be lost there turns light. */
Color color_on_dark(Color color);

typedef ARRAY(Color) ColorList;

bool color_parse(Diag *diag, const Node *node, Color *color);

/* Empty unless the node is a list. */
ColorList color_parse_list(Diag *diag, const Node *list);

/* The plot's tree, in which every value knows the names under its key `colors`. */
const Node *color_spread_names(Diag *diag, const Node *root);

#endif
