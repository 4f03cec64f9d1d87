/* What all that is in one plot in space shares. A function that returns bool returns false after an
 * error. */
#ifndef ODFMP_SURFACES_SPACE_H
#define ODFMP_SURFACES_SPACE_H

#include "draw/canvas.h"
#include "space/veil.h"
#include "surfaces/solid.h"

struct Space {
    Camera camera;
    Stage stage;
    DrawnLines drawn; /* of curves, marks and fields */
    bool meshed;      /* its surfaces have their meshes */
    bool shown;       /* the stage is set, and its surfaces are drawn */
    Label titles[3];  /* of a table's columns */
};

/* NULL unless the series is a surface. */
static inline Solid *solid_of(const Series *series) {
    return series->spec->surface ? series->own : NULL;
}

/* They are the first of its series. */
static inline size_t count_surfaces(const Plot *plot) {
    size_t count = 0;
    while (count < plot->series.count && solid_of(plot->series.items[count]))
        count++;
    return count;
}

/* The surface of that name; with `graph`, it must have one height at each x and y. NULL after an
 * error. */
Solid *space_find(const Plot *plot, Snippet name, const Bindings *bindings, bool graph);

/* `texts` are x, y, z, x, y, z, ... */
bool space_read_points(const Plot *plot, Snippets texts, const Bindings *bindings, Vectors *points);

/* Takes a point into those ranges that are not yet settled. */
void space_include(Framing *framing, Vector point);

/* Where axes through the origin meet: the point of the box that is nearest to it. */
Vector space_crossing(const Camera *camera);

/* With the plot's tolerance, less what the meshes take of it. */
FitOptions space_fit(const Canvas *canvas, FitOptions fit);

/* Strokes lines of the box. Arrowheads go at the first and the last of their points, or halfway
 * along each; with `pointed` their tips lie there. Returns whether any part is in the box. */
bool space_stroke(Canvas *canvas, Vectors lines, int arrows, bool pointed, Stroking *stroking);

/* A marker at each point of the box that shows. Returns how many are in the box. */
size_t space_add_markers(Canvas *canvas, Vectors points, Marker marker, Paint paint, Behind behind,
                         size_t owner);

#endif
