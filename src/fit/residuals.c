#include "fit/residuals.h"

#include "fit/foot.h"

enum { MOST_NEWTON_STEPS = 6 };

/* Half of the stations go by length and half by bending; a tip always gets one. */
static void place_on_segment(Stations *stations, const Chain *chain, int segment,
                             const Track *track, int density, Residuals *first) {
    const Knot *from = chain->knots + segment;
    const Vertex *vertices = track->vertices;
    size_t low = (size_t)from->position, high = (size_t)ceil(from[1].position);
    double start = track_arc(track, from->position);
    double per_arc = 1 / (track_arc(track, from[1].position) - start + 1e-300);
    double per_bend = 1 / (vertices[high].bend - vertices[low].bend + 1e-300);
    Cubic cubic = knots_cubic(from);
    PowerCubic powers = cubic_powers(&cubic);
    Ruler ruler = ruler_make(&powers);
    int full = stations->count + 2 * CHAIN_MAX_DENSITY;
    double next = segment ? 0 : 0.7;
    for (size_t i = low + 1; i < high && stations->count < full; i++) {
        const Vertex *v = vertices + i;
        double share = (v->arc - start) * per_arc;
        double progress = density * (share + (v->bend - vertices[low].bend) * per_bend) / 2;
        if (progress < next && !(v->tip && full - stations->count > density))
            continue;
        next = greater(next + 1, progress + 0.5);
        next = lesser(next, progress + 1);
        first->items[2 * stations->count + 1].u = segment + ruler_find(&ruler, share);
        stations->edges[stations->count] = i - 1;
        stations->vertices[++stations->count] = i;
    }
}

void stations_place(Stations *stations, const Chain *chain, const Track *track, int density,
                    Residuals *first) {
    stations->count = 0;
    stations->vertices[0] = (size_t)chain->knots[0].position;
    for (int segment = 0; segment < chain->segments; segment++)
        place_on_segment(stations, chain, segment, track, density, first);
    stations->edges[stations->count] = stations->vertices[stations->count];
    stations->vertices[stations->count + 1] = (size_t)ceil(chain->knots[chain->segments].position);
    first->count = 2 * stations->count + 1;
}

static inline int segment_of(double u, int segments) {
    return (int)lesser(u, segments - 0.5);
}

static inline Residual residual_along(double u, Point offset, Point normal, double scale) {
    Point slope = point_scale(normal, scale);
    return (Residual){u, point_dot(offset, slope), slope};
}

static inline Residual to_chain(const PowerCubic *cubics, int segments, const Vertex *vertex,
                                double u, double lowest, const Track *track) {
    /* A foot that is off by this much along the curve changes the distance by 1% of the tolerance.
     */
    double near2 =
        0.02 * track->tolerance * clamp(vertex->radius, track->tolerance, 1e4 * track->tolerance);
    double scale = vertex->weight / track->limit;
    u = greater(u, lowest);
    for (int step = 0;; step++) {
        int segment = segment_of(u, segments);
        Foot foot = foot_step(cubics + segment, u - segment, vertex, near2, step < 2);
        if (foot.step == 0)
            return residual_along(u, foot.offset, point_unit(point_perp(foot.velocity)), scale);
        double next = clamp(u + foot.step, lowest, segments);
        if (next == u || step == MOST_NEWTON_STEPS)
            return residual_along(u, foot.offset, point_unit(foot.offset), scale);
        u = next;
    }
}

/* Walks `edge` within [low, high) to the edge beside p, and returns p's distance along it. */
static inline double walk(const Vertex *vertices, Point p, size_t low, size_t high, size_t *edge) {
    size_t i = *edge;
    double along = point_dot(point_sub(p, vertices[i].at), vertices[i].edge);
    if (along < 0) {
        while (along < 0 && i > low) {
            i--;
            along = point_dot(point_sub(p, vertices[i].at), vertices[i].edge);
        }
    } else {
        while (along > vertices[i].length && i + 1 < high) {
            i++;
            along = point_dot(point_sub(p, vertices[i].at), vertices[i].edge);
        }
    }
    *edge = i;
    return along;
}

static inline Residual to_track(Stations *stations, int gap, Point p, double u,
                                const Track *track) {
    size_t *edge = stations->edges + gap;
    double along =
        walk(track->vertices, p, stations->vertices[gap], stations->vertices[gap + 1], edge);
    const Vertex *v = track->vertices + *edge;
    double inside = clamp(along, 0, v->length);
    Point offset = point_sub(p, point_step(v->at, v->edge, inside));
    return residual_along(u, offset, inside == along ? point_perp(v->edge) : point_unit(offset),
                          v->weight / track->limit);
}

void residuals_measure(Stations *stations, const Chain *chain, const Track *track,
                       const Residuals *before, Residuals *after) {
    PowerCubic cubics[CHAIN_MAX_SEGMENTS];
    int segments = chain->segments, count = stations->count;
    for (int i = 0; i < segments; i++) {
        Cubic cubic = knots_cubic(chain->knots + i);
        cubics[i] = cubic_powers(&cubic);
    }
    Residual *items = after->items;
    double lowest = 0, worst = 0;
    for (int i = 1; i <= count; i++) {
        items[2 * i - 1] = to_chain(cubics, segments, track->vertices + stations->vertices[i],
                                    before->items[2 * i - 1].u, lowest, track);
        lowest = items[2 * i - 1].u;
    }
    for (int gap = 0; gap <= count; gap++) {
        Residual *item = items + 2 * (size_t)gap;
        double u = ((gap ? item[-1].u : 0) + (gap < count ? item[1].u : segments)) / 2;
        int segment = segment_of(u, segments);
        *item = to_track(stations, gap, power_at(cubics + segment, u - segment), u, track);
    }
    after->count = 2 * count + 1;
    for (int i = 0; i < after->count; i++)
        worst = greater(fabs(items[i].value), worst);
    after->worst = worst;
}

void stations_locate_knots(const Stations *stations, const Residuals *residuals, const Track *track,
                           Chain *chain) {
    int gap = 0;
    for (int k = 1; k < chain->segments; k++) {
        Knot *knot = chain->knots + k;
        while (gap < stations->count && residuals->items[2 * gap + 1].u < k)
            gap++;
        double least = INFINITY;
        for (size_t i = stations->vertices[gap]; i < stations->vertices[gap + 1]; i++) {
            const Vertex *v = track->vertices + i;
            double share = segment_share(knot->at, v->at, v[1].at);
            Point offset = point_sub(knot->at, point_mix(v->at, v[1].at, share));
            if (point_dot(offset, offset) < least) {
                least = point_dot(offset, offset);
                knot->position = (double)i + share;
            }
        }
        knot->position =
            clamp(knot->position, knot[-1].position, chain->knots[chain->segments].position);
    }
}
