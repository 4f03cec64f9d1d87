/* Finding the point of a cubic that answers to a vertex of the track. Inline: this is the
 * innermost loop of fitting. */
#ifndef ODFMP_FIT_FOOT_H
#define ODFMP_FIT_FOOT_H

#include "fit/track.h"

typedef struct {
    Point offset;   /* from the vertex to the cubic */
    Point velocity; /* of the cubic */
    double step;    /* the change of s that leads nearer; 0 at the foot */
} NewtonStep;

/* One Newton step from s toward the vertex's foot, which is reached when the squared offset along
 * the cubic is below `near2`. The two flanks of a hairpin are almost equally close, so with
 * `orient` a point on the flank that runs the wrong way is sent across the apex. */
static inline NewtonStep foot_step(const PowerCubic *cubic, double s, const Vertex *vertex,
                                   double near2, bool orient) {
    NewtonStep foot = {point_sub(power_at(cubic, s), vertex->at), power_velocity(cubic, s), 0};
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

enum { ARC_MARKS = 16 };

/* Arc length along a cubic, roughly. */
typedef struct {
    double marks[ARC_MARKS + 1];
    int mark; /* where the latest look-up ended */
} ArcLengths;

static inline ArcLengths arc_lengths_make(const PowerCubic *cubic) {
    ArcLengths lengths = {{0}, 0};
    for (int i = 0; i < ARC_MARKS; i++)
        lengths.marks[i + 1] =
            lengths.marks[i] + point_length(power_velocity(cubic, (i + 0.5) / ARC_MARKS)) + 1e-12;
    return lengths;
}

/* The s at `share` of the length. Shares must be asked for in rising order. */
static inline double arc_lengths_find(ArcLengths *lengths, double share) {
    double wanted = clamp(share, 0, 1) * lengths->marks[ARC_MARKS];
    while (lengths->mark + 1 < ARC_MARKS && lengths->marks[lengths->mark + 1] < wanted)
        lengths->mark++;
    const double *mark = lengths->marks + lengths->mark;
    return (lengths->mark + (wanted - mark[0]) / (mark[1] - mark[0])) / ARC_MARKS;
}

#endif
