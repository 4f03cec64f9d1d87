/* Finding the point of a cubic that answers to a vertex of the track. Inline: this is the
 * innermost loop of fitting. */
#ifndef ODFMP_FIT_FOOT_H
#define ODFMP_FIT_FOOT_H

#include "fit/track.h"

typedef struct {
    Point offset;   /* from the vertex to the cubic */
    Point velocity; /* of the cubic */
    double step;    /* the change of s that leads nearer; 0 at the foot */
} Foot;

/* One Newton step from s toward the vertex's foot, which is reached when the squared offset along
 * the cubic is below `near2`. The two flanks of a hairpin are almost equally close, so with
 * `orient` a point on the flank that runs the wrong way is sent across the apex. */
static inline Foot foot_step(const PowerCubic *cubic, double s, const Vertex *vertex, double near2,
                             bool orient) {
    Foot foot = {point_sub(power_at(cubic, s), vertex->at), power_velocity(cubic, s), 0};
    Point turning = power_acceleration(cubic, s);
    double speed2 = point_dot(foot.velocity, foot.velocity);
    double with = point_dot(foot.velocity, vertex->heading);
    if (orient && with < 0 && with * with > 0.25 * speed2) {
        double across = -2 * with / point_dot(turning, vertex->heading);
        if (fabs(across) < 0.3) {
            foot.step = across;
            return foot;
        }
    }
    double along = point_dot(foot.offset, foot.velocity);
    if (along * along > near2 * speed2) {
        double curvature = speed2 + point_dot(foot.offset, turning);
        foot.step = clamp(-along / greater(curvature, speed2 / 2), -0.2, 0.2);
    }
    return foot;
}

enum { RULER_MARKS = 16 };

/* Arc length along a cubic, roughly. */
typedef struct {
    double marks[RULER_MARKS + 1];
    int mark; /* where the latest look-up ended */
} Ruler;

static inline Ruler ruler_make(const PowerCubic *cubic) {
    Ruler ruler = {{0}, 0};
    for (int i = 0; i < RULER_MARKS; i++)
        ruler.marks[i + 1] =
            ruler.marks[i] + point_length(power_velocity(cubic, (i + 0.5) / RULER_MARKS)) + 1e-12;
    return ruler;
}

/* The s at `share` of the length. Shares must be asked for in rising order. */
static inline double ruler_find(Ruler *ruler, double share) {
    double wanted = clamp(share, 0, 1) * ruler->marks[RULER_MARKS];
    while (ruler->mark + 1 < RULER_MARKS && ruler->marks[ruler->mark + 1] < wanted)
        ruler->mark++;
    const double *mark = ruler->marks + ruler->mark;
    return (ruler->mark + (wanted - mark[0]) / (mark[1] - mark[0])) / RULER_MARKS;
}

#endif
