/* A formula of x and y, as implicit curves, contours and regions have: how it is read, and where
 * its solutions lie. */
#ifndef ODFMP_CURVES_RELATION_H
#define ODFMP_CURVES_RELATION_H

#include "plane/problem.h"
#include "plot/frame.h"

typedef enum {
    RELATION_SIDES, /* two sides, or one that is zero */
    RELATION_VALUE,
    RELATION_CONDITION
} RelationKind;

typedef struct Relation Relation;

/* The second side has no text unless it is an equation. False after an error. */
bool relation_split(Diag *diag, Snippet text, RelationKind kind, Snippet sides[2]);

/* The bindings must outlive it. NULL after an error. */
Relation *relation_read(const Plot *plot, Snippet text, RelationKind kind,
                        const Bindings *bindings);

/* Its left side less its right. It has a tape unless the code could not be recorded, or gives other
 * values within this view than its record. */
Surface relation_surface(Relation *relation, const View *view);

/* Of its solutions for a level, within the given ends of the ranges; empty if they are unbounded,
 * or if no range is left to choose. */
Box relation_extent(const Framing *framing, Relation *relation, Seek seek, double level);

#endif
