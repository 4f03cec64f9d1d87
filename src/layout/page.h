/* A figure with every label in its final place. The templates leave the rules to TeX, since a
 * document may have any font; this follows them with sizes that are known. */
#ifndef ODFMP_LAYOUT_PAGE_H
#define ODFMP_LAYOUT_PAGE_H

#include "label/ruler.h"
#include "scene/scene.h"

/* A shape, or else a label. */
typedef struct {
    const Shape *shape;
    Label label;
    Point origin;  /* where the shape's origin lies, or the start of the label's baseline */
    Point heading; /* of the baseline: a unit vector */
    Color color;   /* of what the label does not colour itself */
} PageItem;

typedef ARRAY(PageItem) PageItems;

typedef struct {
    PageItems items; /* in the order in which they are drawn */
    Box box;         /* around them and the plot areas */
    Points origins;  /* of the plot areas of panels */
} Page;

/* Asks the ruler about every label that is printed. */
Page page_compose(Pool *pool, const Figure *figure, Ruler ruler);

/* The box that the rules give a piece, from its origin. */
Box page_measure(Pool *pool, const Rules *rules, size_t piece, Ruler ruler, double em);

#endif
