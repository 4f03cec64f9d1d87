/* The keys of one plot, and what they mean for each other. */
#ifndef ODFMP_SPEC_SINGLE_H
#define ODFMP_SPEC_SINGLE_H

#include "spec/fields.h"

/* `root` has its defaults merged in; `owner` names it in messages. */
bool single_read(Diag *diag, const Node *root, const char *owner, Spec *spec);

/* The keys that hold for a whole figure: the font's size, preamble, templates and theme. */
void single_read_output(Pool *pool, const Node *root, Spec *spec);

/* Returns the legend's place. */
int single_read_legend(const Node *root, LegendSpec *style);

#endif
