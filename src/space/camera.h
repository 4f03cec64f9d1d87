/* From the plot's own units to the box, and from there to the eye. The box runs from the origin to
 * `sides`, in bp. For the eye, x and y are those of the page and z grows toward the viewer; that
 * map keeps all lengths. */
#ifndef ODFMP_SPACE_CAMERA_H
#define ODFMP_SPACE_CAMERA_H

#include "math/view.h"
#include "space/vector.h"

/* In bp: what lies so little outside the box is in it. */
#define BOX_SLACK 1e-6

typedef struct {
    Scale scales[3];
    Vector sides;
    Vector rows[3]; /* right, up, and toward the eye */
    Point origin;   /* of the box, on the page */
} Camera;

/* Looks from that direction, in degrees, at a box of these proportions, which is made as large as
 * fits in `area`. Returns the size of its picture. */
Point camera_aim(Camera *camera, double azimuth, double elevation, Vector shape, Point area);

/* Puts the box in the middle of the area. */
void camera_centre(Camera *camera, Point area);

/* Not finite where a logarithmic axis has no place. What is very far away is brought nearer. */
Vector camera_to_box(const Camera *camera, Vector value);
Vector camera_from_box(const Camera *camera, Vector at);

Vector camera_turn(const Camera *camera, Vector direction);
Vector camera_see(const Camera *camera, Vector at);

/* A bit for each face of the box that the point lies beyond by more than `margin`. */
unsigned camera_beyond(const Camera *camera, Vector at, double margin);

static inline bool camera_holds(const Camera *camera, Vector at) {
    return vector_is_finite(at) && !camera_beyond(camera, at, 0.01);
}

#endif
