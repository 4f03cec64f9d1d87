#include "fit/halving.h"

#include "fit/distance.h"
#include "fit/objective.h"

enum { MOST_HALVINGS = 80 };

typedef struct {
    double t, position;
    Point at;
    Point velocity; /* by t, or by log t on a logarithmic axis */
    Point heading;  /* the tangent that the fit must have, or zero */
} Joint;

typedef struct HalvingFit {
    const Track *track;
    bool smooth;
    Cubic (*build)(const Track *track, const Joint *from, const Joint *to);
    FitOutput *output;
} HalvingFit;

static double parameter_span(const Track *track, double from, double to) {
    return track->piece->curve.geometric ? log(to / from) : to - from;
}

/* Differences over a fraction of the edge at hand, one-sided at the ends of the piece. */
static Point velocity_at(const Track *track, const Joint *joint) {
    const PageCurve *curve = &track->piece->curve;
    size_t edge = (size_t)lesser(joint->position, (double)track->last - 1);
    const Vertex *v = track->vertices + edge, *first = track->vertices, *last = first + track->last;
    double step = parameter_span(track, v->t, v[1].t) / 16;
    double centre = parameter_span(track, first->t, joint->t) < step  ? 1
                    : parameter_span(track, joint->t, last->t) < step ? -1
                                                                      : 0;
    Point at[3];
    for (int i = 0; i < 3; i++) {
        double offset = (centre + i - 1) * step;
        double t = curve->geometric ? joint->t * exp(offset) : joint->t + offset;
        at[i] = offset == 0 ? joint->at : curve->at(curve->context, t);
    }
    Point slope = point_scale(point_sub(at[2], at[0]), 0.5);
    Point bend = point_step(point_add(at[0], at[2]), at[1], -2);
    Point velocity = point_scale(point_step(slope, bend, -centre), 1 / step);
    return point_is_finite(velocity) ? velocity : (Point){0, 0};
}

static Joint joint_at(const HalvingFit *halving, double t) {
    const Track *track = halving->track;
    Joint joint = {.t = t, .position = track_position(track, t)};
    joint.at = track->piece->curve.at(track->piece->curve.context, t);
    if (!(point_distance(joint.at, track_point(track, joint.position)) < track->limit / 2))
        joint.at = track_point(track, joint.position); /* a hole, or noise */
    joint.velocity = velocity_at(track, &joint);
    if (halving->smooth)
        joint.heading = point_is_zero(joint.velocity)
                            ? track->vertices[(size_t)joint.position].heading
                            : point_unit(point_round(point_unit(joint.velocity), 0x1p20));
    return joint;
}

static Cubic build_hermite(const Track *track, const Joint *from, const Joint *to) {
    double span = parameter_span(track, from->t, to->t);
    return cubic_hermite(from->at, point_scale(from->velocity, span), to->at,
                         point_scale(to->velocity, span));
}

static Point handle_along(const Track *track, Point handle, Point heading) {
    if (point_is_zero(heading))
        return handle;
    return point_scale(heading, greater(point_dot(handle, heading), track_shortest_handle(track)));
}

static Cubic build_nearest(const Track *track, const Joint *from, const Joint *to) {
    Proxy proxy;
    Objective objective;
    proxy_make(&proxy, track->piece->curve, from->t, to->t);
    objective_make(&objective, &proxy, from->heading, to->heading);
    Cubic cubic = objective_minimise(&objective, &proxy);
    Point out = handle_along(track, point_sub(cubic.p[1], cubic.p[0]), from->heading);
    Point in = handle_along(track, point_sub(cubic.p[3], cubic.p[2]), to->heading);
    return (Cubic){{from->at, point_add(from->at, out), point_sub(to->at, in), to->at}};
}

static void halve(const HalvingFit *halving, const Joint *from, const Joint *to, int depth) {
    const Track *track = halving->track;
    if (halving->output->full)
        return;
    Cubic cubic = track_round(track, halving->build(track, from, to));
    double error = distance_bound(track, &cubic, from->position, to->position, track->limit);
    double t = parameter_mix(from->t, to->t, 0.5, track->piece->curve.geometric);
    double arc = track_arc(track, to->position) - track_arc(track, from->position);
    bool smallest = depth == MOST_HALVINGS || t <= from->t || t >= to->t || arc < track->limit;
    if (error > track->limit && smallest) { /* as at a vertical tangent */
        cubic = track_round(track, cubic_line(from->at, to->at));
        error = distance_bound(track, &cubic, from->position, to->position, INFINITY);
    }
    if (error <= track->limit || smallest) {
        output_add(halving->output, cubic, error);
        return;
    }
    Joint middle = joint_at(halving, t);
    halve(halving, from, &middle, depth + 1);
    halve(halving, &middle, to, depth + 1);
}

static void run(const HalvingFit *halving) {
    const Track *track = halving->track;
    Joint ends[2];
    for (int end = 0; end < 2; end++) {
        const Vertex *v = track->vertices + (end ? track->last : 0);
        ends[end] = (Joint){.t = v->t, .position = end ? (double)track->last : 0, .at = v->at};
        ends[end].velocity = velocity_at(track, ends + end);
        ends[end].heading = end ? track->piece->arriving : track->piece->leaving;
    }
    halve(halving, ends, ends + 1, 0);
}

void halving_bisect(const Track *track, bool smooth, FitOutput *output) {
    run(&(HalvingFit){track, smooth, build_nearest, output});
}

void halving_hermite(const Track *track, FitOutput *output) {
    run(&(HalvingFit){track, true, build_hermite, output});
}
