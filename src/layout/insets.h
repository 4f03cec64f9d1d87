/* A plot inside a plot. */
#ifndef ODFMP_LAYOUT_INSETS_H
#define ODFMP_LAYOUT_INSETS_H

#include "layout/placer.h"

/* Adds it, once it is laid out as a figure of its own, and marks what it enlarges. The labels that
 * are placed later keep off it. */
void inset_place(Placer *placer, const Sketch *sketch, Figure figure);

#endif
