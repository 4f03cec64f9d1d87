/* The members of a family: each combination of the values of `for`. */
#ifndef ODFMP_PLOT_FAMILY_H
#define ODFMP_PLOT_FAMILY_H

#include "plot/plot.h"

typedef ARRAY(Bindings) Members;

/* The last variable changes fastest. Without variables there is one member. Each also has the
 * variables of its panel. */
bool family_expand(const Plot *plot, Family family, Members *members);

/* Likewise, but the name of a place on an axis is a word, as a table's rows need it. */
bool family_expand_without_places(const Plot *plot, Family family, Members *members);

bool family_has(Family family, const char *name);

/* The text with each ${variable} replaced. NULL stays NULL. */
const char *family_substitute(Pool *pool, const char *text, const Bindings *bindings);

/* The same for a label, in which the values are typeset. */
Label family_label(Pool *pool, Label label, const Bindings *bindings);

#endif
