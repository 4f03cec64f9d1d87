#include "fields/walk.h"

enum { MOST_STEPS = 400000, MOST_TRIES = 60, MOST_EDGES = 200 };

/* The error of a step, as a share of the chord's; it builds up over a hundred steps or so. */
static const double SLIP_SHARE = 1e-4, SAG_SHARE = 0.1;

/* The longest step in strides, and the shortest in chords. */
static const double LONGEST = 8, SHORTEST = 2;

/* The cosine of the sharpest turn at a jump that is a refraction, and not an end. */
static const double SHARPEST = 0.1;

static bool heading_at(void *context, const double *point, double *slopes) {
    const StreamWalk *walk = context;
    Point heading = field_heading(walk->field, (Point){point[1], point[2]});
    slopes[0] = walk->way * heading.x;
    slopes[1] = walk->way * heading.y;
    return point_is_finite(heading);
}

void walk_open(const Field *field, double chord, double stride, StreamWalk *walk) {
    *walk = (StreamWalk){.field = field,
                         .equations = {.count = 2, .slopes = heading_at, .context = walk},
                         .chord = chord,
                         .stride = stride};
    walk->stepper = stepper_open(field->canvas->pool, &walk->equations);
}

static Point heading_of(const Phase *phase) {
    return (Point){phase->slopes[0], phase->slopes[1]};
}

bool walk_start(StreamWalk *walk, Point at, double way) {
    walk->way = way;
    walk->now = (Phase){.y = {at.x, at.y}};
    walk->edge = walk->edges = 0;
    walk->wish = 2 * walk->stride;
    walk->rough = false;
    walk->refracted = -INFINITY;
    walk->sample = (Sample){.at = at, .slack = walk->chord};
    bool defined = equations_at(&walk->equations, &walk->now);
    walk->heading = heading_of(&walk->now);
    return defined;
}

/* A straight step over a jump of the field. Two close together mean that the jump holds the line.
 */
static bool refract(StreamWalk *walk) {
    TrialStep *trial = &walk->trial;
    trial_straight(2, &walk->now, walk->now.t + 2 * SHORTEST * walk->chord, walk->now.slopes,
                   trial);
    bool again = walk->now.t - walk->refracted < walk->stride / 4;
    walk->refracted = walk->now.t;
    walk->rough = true;
    walk->wish = walk->stride;
    return !again && equations_at(&walk->equations, &trial->end) &&
           point_dot(heading_of(&trial->end), heading_of(&walk->now)) > SHARPEST;
}

static bool take_step(StreamWalk *walk) {
    TrialStep *trial = &walk->trial;
    for (int tries = 0; tries < MOST_TRIES && walk->steps++ < MOST_STEPS; tries++) {
        if (walk->wish < SHORTEST * walk->chord)
            return refract(walk);
        double step = lesser(walk->wish, LONGEST * walk->stride), excess = INFINITY;
        if (stepper_explicit(walk->stepper, &walk->now, walk->now.t + step, trial))
            excess = greater((trial->slips[0] + trial->slips[1]) / SLIP_SHARE,
                             (trial->quintics[0].error + trial->quintics[1].error) / SAG_SHARE) /
                     walk->chord;
        /* In eighths, or libm's last digit would move the points, and the fit would amplify that.
         */
        walk->wish = step * round(8 * clamp(0.8 / cbrt(sqrt(excess)), 0.25, 3)) / 8;
        if (excess <= 1) {
            walk->rough = false;
            return true;
        }
    }
    return false;
}

bool walk_on(StreamWalk *walk) {
    const Quintic *xy = walk->trial.quintics;
    if (walk->edge == walk->edges) {
        if (!take_step(walk))
            return false;
        walk->from = walk->now.t;
        walk->now = walk->trial.end;
        double bend = hypot(interval_most(quintic_enclose(xy, 0, 1).bend),
                            interval_most(quintic_enclose(xy + 1, 0, 1).bend));
        double edges =
            greater(sqrt(bend / (8 * walk->chord)), (walk->now.t - walk->from) / walk->stride);
        walk->edges = (int)clamp(ceil(edges), 1, MOST_EDGES);
        walk->edge = 0;
    }
    double s = (double)++walk->edge / walk->edges;
    Point velocity;
    walk->sample.at = (Point){xy[0].base + quintic_rise(xy, s, &velocity.x),
                              xy[1].base + quintic_rise(xy + 1, s, &velocity.y)};
    walk->sample.t = walk->from + s * (walk->now.t - walk->from);
    walk->sample.corner = walk->rough;
    walk->heading = point_unit(velocity);
    return true;
}

bool walk_is_spent(const StreamWalk *walk) {
    return walk->steps >= MOST_STEPS;
}
