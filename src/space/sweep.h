/* The page, cut into areas of one look. Upright lines, closer together than the tolerance, cross
 * the wires along which the look may change, and each gap between two wires is looked at. What is
 * found on one line is joined to what is found on the next by its order alone, so every area has a
 * closed edge, however the wires touch, overlap or fall short of each other. */
#ifndef ODFMP_SPACE_SWEEP_H
#define ODFMP_SPACE_SWEEP_H

#include "space/wires.h"

/* All zero where there is nothing. */
typedef struct {
    uint32_t stack; /* which surfaces lie there, and in which order */
    uint16_t tone, shadow;
} Look;

/* A line between two looks, from left to right. */
typedef struct {
    Look below, above;
    Points points;
    double area; /* beneath it */
    bool soft;   /* it is only a step in a smooth change of colour */
} Divide;

typedef struct {
    ARRAY(Divide) divides;
    /* 2i for the start of divide i, and 2i + 1 for its end: from left to right, and between two
     * lines from the bottom. Those that bound any one area come in pairs, which are to be joined.
     */
    ARRAY(uint32_t) ends;
} AreaMap;

typedef struct {
    Wires firm, soft;
    Box box;
    double pitch; /* between the lines */
    Look (*look_at)(void *context, Point page);
    void *context;
} SweepProblem;

AreaMap sweep_page(Pool *pool, const SweepProblem *problem);

void area_map_release(Pool *pool, AreaMap *map);

#endif
