/* Every corner of the polygon gets a foot on the cubic, and the feet never go back. They cut it
 * into one arc for each edge. Distance to an edge is convex, so over an arc it is at most its
 * largest value at the arc's control points. An arc that stays within d of its edge, with its ends
 * within d of the edge's ends, also passes within d of every point of the edge. So the result is a
 * bound whatever the feet are; good feet only make it tight. */
#include "fit/distance.h"

#include "fit/foot.h"

enum { MOST_NEWTON_STEPS = 12, MOST_HALVINGS = 10 };

typedef struct {
    PowerCubic cubic;
    Point from, to; /* the current edge */
    double worst, precision, give_up;
} Gauge;

static double edge_distance2(const Gauge *gauge, Point p) {
    Point offset =
        point_sub(p, point_mix(gauge->from, gauge->to, segment_share(p, gauge->from, gauge->to)));
    return point_dot(offset, offset);
}

/* Raises `worst` to cover the arc between s0 and s1, whose ends it already covers. */
static void cover_arc(Gauge *gauge, double s0, double s1, double weight, int depth) {
    Cubic arc = power_part(&gauge->cubic, s0, s1);
    double hull2 =
        weight * weight * greater(edge_distance2(gauge, arc.p[1]), edge_distance2(gauge, arc.p[2]));
    double covered = gauge->worst + gauge->precision;
    if (hull2 <= covered * covered || gauge->worst > gauge->give_up)
        return;
    if (depth == MOST_HALVINGS) {
        gauge->worst = sqrt(hull2);
        return;
    }
    double middle = (s0 + s1) / 2;
    double there = weight * sqrt(edge_distance2(gauge, power_at(&gauge->cubic, middle)));
    gauge->worst = greater(gauge->worst, there);
    cover_arc(gauge, s0, middle, weight, depth + 1);
    cover_arc(gauge, middle, s1, weight, depth + 1);
}

/* The foot at or after `previous`; `distance` receives how far it is from the vertex. */
static double next_foot(const Track *track, const PowerCubic *cubic, const Vertex *vertex,
                        double previous, double guess, double *distance) {
    double s = guess, best = previous, least = INFINITY;
    for (int step = 0; step < MOST_NEWTON_STEPS; step++) {
        NewtonStep foot =
            foot_step(cubic, s, vertex, 0.0025 * track->tolerance * track->tolerance, step < 4);
        double square = point_dot(foot.offset, foot.offset);
        double next = clamp(s + foot.step, previous, 1);
        if (square < least || (next == s && square < track->limit * track->limit)) {
            least = square;
            best = s;
        }
        if (next == s)
            break;
        s = next;
    }
    *distance = sqrt(least);
    return best;
}

double distance_bound(const Track *track, const Cubic *cubic, double from, double to,
                      double give_up) {
    for (int i = 0; i < 4; i++)
        if (!point_is_finite(cubic->p[i]))
            return INFINITY;
    Gauge gauge = {.cubic = cubic_powers(cubic), .to = track_point(track, from)};
    gauge.precision = 0.002 * track->tolerance;
    gauge.give_up = give_up;
    Point end = track_point(track, to);
    const Vertex *v = track->vertices + (size_t)from, *stop = track->vertices + (size_t)ceil(to);
    gauge.worst = greater(v->weight * point_distance(cubic->p[0], gauge.to),
                          stop->weight * point_distance(cubic->p[3], end));
    ArcLengths lengths = arc_lengths_make(&gauge.cubic);
    double start = track_arc(track, from), per_arc = 1 / (track_arc(track, to) - start + 1e-300);
    double weight = v->weight;
    double s = 0, drift = 0; /* of the feet from the lengths */
    for (v++; v < stop && gauge.worst <= give_up; v++) {
        if (v->midway && v->weight == 1)
            continue;
        double ruled = arc_lengths_find(&lengths, (v->arc - start) * per_arc), distance = 0;
        double foot = next_foot(track, &gauge.cubic, v, s, clamp(ruled + drift, s, 1), &distance);
        gauge.worst = greater(gauge.worst, v->weight * distance);
        gauge.from = gauge.to;
        gauge.to = v->at;
        cover_arc(&gauge, s, foot, greater(v->weight, weight), 0);
        weight = v->weight;
        drift = foot - ruled;
        s = foot;
    }
    gauge.from = gauge.to;
    gauge.to = end;
    cover_arc(&gauge, s, 1, stop->weight, 0);
    return gauge.worst + gauge.precision;
}
