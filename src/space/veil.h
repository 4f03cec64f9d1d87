/* Lines in space, and what the surfaces before them leave of them. A list of points may hold
 * several lines, with a point that is not finite between them. */
#ifndef ODFMP_SPACE_VEIL_H
#define ODFMP_SPACE_VEIL_H

#include "fit/fit.h"
#include "scene/shape.h"
#include "space/overpass.h"
#include "space/stage.h"
#include "spec/space.h"

/* All that lies before a point. */
typedef struct {
    double through; /* the share of its own colour that shows; 0 if it is hidden */
    Color tint;     /* the rest */
} Veil;

/* Of a point as the eye sees it. A surface that it lies on is not before it. */
Veil veil_before(const Stage *stage, Vector seen);

/* Of the surfaces at a point of the page, without their light: 1 where there are none. */
double veil_brightness(const Stage *stage, Point at);

/* How that colour looks through it. If it is hidden, as `behind` says; false if not at all. */
bool veil_paint(Veil veil, Behind behind, Paint *paint);

/* Cuts lines in the box at its faces, and gives them as the eye sees them. */
Vectors lines_see(Pool *pool, const Camera *camera, Vectors lines);

typedef struct {
    Shape shape; /* its role, paint and the like */
    Behind behind;
    const Body *ruled; /* whose mesh lines they are, or NULL */
    FitOptions fit;
    double shortest; /* a line that is no longer on the page is left out */

    /* So far: */
    DrawnLines *drawn; /* may be NULL */
    Paths paths;       /* all that are drawn, in the order of the lines */
    size_t segments;
    double error;
} Stroking;

/* Adds shapes for lines as the eye sees them: one for each paint, the faintest first. */
void lines_stroke(Pool *pool, const Stage *stage, Vectors seen, Stroking *stroking, Shapes *shapes);

#endif
