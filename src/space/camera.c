#include "space/camera.h"

static const double FARTHEST = 1e9;

/* Exact at right angles, so that a view along an axis sees faces exactly edge on. */
static Point direction_at(double degrees) {
    double angle = remainder(degrees, 360) * PI / 180;
    return point_round((Point){cos(angle), sin(angle)}, 1e14);
}

Point camera_aim(Camera *camera, double azimuth, double elevation, Vector shape, Point area) {
    Point around = direction_at(azimuth), above = direction_at(elevation), picture = {0, 0};
    camera->rows[0] = vector_of(-around.y, around.x, 0);
    camera->rows[2] = vector_of(above.x * around.x, above.x * around.y, above.y);
    camera->rows[1] = vector_cross(camera->rows[2], camera->rows[0]);
    for (int axis = 0; axis < 3; axis++) {
        picture.x += fabs(camera->rows[0].on[axis]) * shape.on[axis];
        picture.y += fabs(camera->rows[1].on[axis]) * shape.on[axis];
    }
    double scale = lesser(area.x / picture.x, area.y / picture.y);
    camera->sides = vector_scale(shape, scale);
    return point_scale(picture, scale);
}

void camera_centre(Camera *camera, Point area) {
    camera->origin =
        point_scale(point_sub(area, vector_xy(camera_turn(camera, camera->sides))), 0.5);
}

Vector camera_to_box(const Camera *camera, Vector value) {
    for (int axis = 0; axis < 3; axis++) {
        double at = scale_to_page(camera->scales + axis, value.on[axis]);
        value.on[axis] = isfinite(at) ? clamp(at, -FARTHEST, FARTHEST) : NAN;
    }
    return value;
}

Vector camera_from_box(const Camera *camera, Vector at) {
    for (int axis = 0; axis < 3; axis++)
        at.on[axis] = scale_from_page(camera->scales + axis, at.on[axis]);
    return at;
}

Vector camera_turn(const Camera *camera, Vector direction) {
    return vector_of(vector_dot(camera->rows[0], direction), vector_dot(camera->rows[1], direction),
                     vector_dot(camera->rows[2], direction));
}

Vector camera_see(const Camera *camera, Vector at) {
    Vector seen = camera_turn(camera, at);
    return vector_of(seen.x + camera->origin.x, seen.y + camera->origin.y, seen.z);
}

unsigned camera_beyond(const Camera *camera, Vector at, double margin) {
    unsigned faces = 0;
    for (int axis = 0; axis < 3; axis++) {
        faces |= at.on[axis] < -margin ? 1U << 2 * axis : 0;
        faces |= at.on[axis] > camera->sides.on[axis] + margin ? 2U << 2 * axis : 0;
    }
    return faces;
}
