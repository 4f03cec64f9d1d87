/* A walk along one streamline, on the page and by arc length. */
#ifndef ODFMP_FIELDS_WALK_H
#define ODFMP_FIELDS_WALK_H

#include "fields/field.h"
#include "ode/stepper.h"

typedef struct {
    const Field *field;
    Equations equations;
    Stepper *stepper;
    double chord;  /* how far the line may lie from the polygon */
    double stride; /* the longest edge of the polygon */
    size_t steps;  /* of all walks so far */

    /* Of the current walk: */
    double way; /* 1 with the field, -1 against it */
    Phase now;
    TrialStep trial; /* the step under way, which ends at `now` */
    double from;     /* where that began */
    int edge, edges;
    double wish;
    bool rough;       /* the step crosses a jump */
    double refracted; /* where the latest such began */

    /* Its latest point: */
    Sample sample; /* t is the length so far */
    Point heading;
} StreamWalk;

/* The walk must stay where it is. */
void walk_open(const Field *field, double chord, double stride, StreamWalk *walk);

/* False if the field has no direction there. */
bool walk_start(StreamWalk *walk, Point at, double way);

/* To the next point. False where the line ends: at a sink, where the field turns back or is
 * undefined, and once the walks have used up their steps. */
bool walk_on(StreamWalk *walk);

bool walk_is_spent(const StreamWalk *walk);

#endif
