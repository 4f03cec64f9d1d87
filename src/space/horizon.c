#include "space/horizon.h"

#include <string.h>

#include "math/interval.h"

/* The grid's step in tolerances, unless it would have more points than this along a side. */
static const double STEP = 5, MOST_POINTS = 1000;

/* In steps: how far behind a thing must lie. */
static const double CLEARANCE = 2;

static Vector place_of(const Horizon *horizon, Vector at) {
    return vector_of(vector_dot(horizon->rows[0], at) + horizon->shift.x,
                     vector_dot(horizon->rows[1], at) + horizon->shift.y,
                     vector_dot(horizon->rows[2], at) + horizon->shift.z);
}

Horizon horizon_make(Pool *pool, const Camera *camera, double tolerance) {
    double step = greater(STEP * tolerance, vector_length(camera->sides) / MOST_POINTS);
    Horizon horizon = {.camera = camera};
    Vector size = vector_of(3, 3, 3);
    for (int i = 0; i < 3; i++) {
        horizon.rows[i] = vector_scale(camera->rows[i], 1 / step);
        horizon.shift.on[i] = 1;
        for (int axis = 0; axis < 3; axis++) {
            double part = horizon.rows[i].on[axis] * camera->sides.on[axis];
            horizon.shift.on[i] += greater(-part, 0);
            size.on[i] += fabs(part);
        }
    }
    horizon.columns = (int)size.x;
    horizon.lines = (int)size.y;
    horizon.nearness = POOL_NEW(pool, float, (size_t)horizon.columns *(size_t)horizon.lines);
    return horizon;
}

/* Where the edge meets that line. */
static Vector meeting(Vector from, Vector to, int line) {
    return vector_mix(from, to, (line - from.y) / (to.y - from.y));
}

void horizon_add(Horizon *horizon, Vector a, Vector b, Vector c) {
    Vector corners[] = {a, b, c};
    for (int i = 0; i < 3; i++) {
        if (!camera_holds(horizon->camera, corners[i]))
            return;
        Vector place = place_of(horizon, corners[i]);
        int rank = i;
        for (; rank && corners[rank - 1].y > place.y; rank--)
            corners[rank] = corners[rank - 1];
        corners[rank] = place;
    }
    for (int line = (int)greater(corners[0].y, 0) + 1;
         line <= corners[2].y && line < horizon->lines; line++) {
        bool upper = line > corners[1].y;
        Vector one = meeting(corners[0], corners[2], line),
               other = meeting(corners[upper], corners[1 + upper], line);
        float *row = horizon->nearness + (size_t)line * (size_t)horizon->columns;
        double slope = (other.z - one.z) / (other.x - one.x);
        int last = (int)clamp(greater(one.x, other.x), 0, horizon->columns - 1);
        for (int column = (int)greater(lesser(one.x, other.x), 0) + 1; column <= last; column++)
            row[column] = (float)greater(one.z + slope * (column - one.x), row[column]);
    }
}

bool horizon_hides(const Horizon *horizon, const Vector *points, int count, double margin) {
    if (!horizon)
        return false;
    Interval across = INTERVAL_NONE, up = INTERVAL_NONE;
    double nearest = 0, room = margin * vector_length(horizon->rows[0]);
    for (int i = 0; i < count; i++) {
        Vector place = place_of(horizon, points[i]);
        across = interval_with(across, place.x);
        up = interval_with(up, place.y);
        nearest = greater(place.z, nearest);
    }
    if (!(across.low > room && up.low > room && across.high + room + 1 < horizon->columns &&
          up.high + room + 1 < horizon->lines))
        return false;
    float least = (float)(nearest + room + CLEARANCE);
    int first = (int)(across.low - room), last = (int)(across.high + room) + 1;
    for (int line = (int)(up.low - room), top = (int)(up.high + room) + 1; line <= top; line++) {
        const float *row = horizon->nearness + (size_t)line * (size_t)horizon->columns;
        for (int column = first; column <= last; column++)
            if (row[column] < least)
                return false;
    }
    return true;
}

void horizon_clear(Horizon *horizon) {
    if (horizon)
        memset(horizon->nearness, 0,
               (size_t)horizon->columns * (size_t)horizon->lines * sizeof(float));
}
