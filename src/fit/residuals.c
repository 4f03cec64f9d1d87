#include "fit/residuals.h"

#include <string.h>

#include "fit/foot.h"

enum {
    MOST_NEWTON_STEPS = 6,
    LEAP = 6, /* vertices passed at once in search of the next station */
    WORD_GROUPS = 64 / LANES,
};

/* Half of the stations go by length and half by bending; a tip always gets one. */
static void place_on_segment(Stations *stations, const Chain *chain, int segment,
                             const Track *track, int density, float *feet) {
    const FitKnot *from = chain->knots + segment;
    const Vertex *vertices = track->vertices;
    size_t low = (size_t)from->position, high = (size_t)ceil(from[1].position);
    double start = track_arc(track, from->position);
    double per_arc = 1 / (track_arc(track, from[1].position) - start + 1e-300);
    double bend = vertices[low].bend, per_bend = 1 / (vertices[high].bend - bend + 1e-300);
    Cubic cubic = knots_cubic(from);
    PowerCubic powers = cubic_powers(&cubic);
    ArcLengths lengths = arc_lengths_make(&powers);
    int full = stations->count + 2 * CHAIN_MAX_DENSITY;
    double next = segment ? 0 : 0.7;
    for (size_t i = low + 1; i < high && stations->count < full; i++) {
        const Vertex *v = vertices + i;
        for (; i + LEAP < high && v[LEAP].tips == v[-1].tips &&
               (v[LEAP].arc - start) * per_arc + (v[LEAP].bend - bend) * per_bend <
                   2 * next / density;
             v += LEAP)
            i += LEAP;
        double share = (v->arc - start) * per_arc;
        double progress = density * (share + (v->bend - bend) * per_bend) / 2;
        if (progress < next && !(v->tip && full - stations->count > density))
            continue;
        next = greater(next + 1, progress + 0.5);
        next = lesser(next, progress + 1);
        feet[stations->count] = (float)(segment + arc_lengths_find(&lengths, share));
        stations->vertices[++stations->count] = i;
    }
}

static inline void load_gap(Stations *stations, int gap, size_t edge, const Track *track) {
    const Vertex *v = track->vertices + edge;
    GapGroup *group = stations->gaps + gap / LANES;
    int lane = gap % LANES;
    stations->edges[gap] = edge;
    group->at.x[lane] = (float)(v->at.x - stations->origin.x);
    group->at.y[lane] = (float)(v->at.y - stations->origin.y);
    group->edge.x[lane] = (float)v->edge.x;
    group->edge.y[lane] = (float)v->edge.y;
    group->from[lane] = (float)-v->overhang;
    group->to[lane] = (float)(v->length + v[1].overhang);
    group->scale[lane] = v->scale;
}

static void load_group(Stations *stations, int first, const Track *track) {
    StationGroup *group = stations->groups + first / LANES;
    *group = (StationGroup){.near2 = lanes_all(INFINITY)};
    stations->gaps[first / LANES] =
        (GapGroup){.from = lanes_all(-INFINITY), .to = lanes_all(INFINITY)};
    for (int lane = 0; lane < LANES && first + lane <= stations->count; lane++) {
        const size_t *ends = stations->vertices + first + lane;
        size_t middle = (ends[0] + ends[1]) / 2;
        load_gap(stations, first + lane, middle < track->last ? middle : track->last - 1, track);
        if (first + lane == stations->count)
            break;
        const Vertex *v = track->vertices + ends[1];
        group->at.x[lane] = (float)(v->at.x - stations->origin.x);
        group->at.y[lane] = (float)(v->at.y - stations->origin.y);
        group->heading.x[lane] = (float)v->heading.x;
        group->heading.y[lane] = (float)v->heading.y;
        group->near2[lane] = v->near2;
        group->scale[lane] = v->scale;
    }
}

void stations_place(Stations *stations, const Chain *chain, const Track *track, int density,
                    Residuals *first) {
    float feet[MAX_GROUPS * LANES];
    stations->count = 0;
    stations->origin = chain->knots[0].at;
    stations->vertices[0] = (size_t)chain->knots[0].position;
    for (int segment = 0; segment < chain->segments; segment++)
        place_on_segment(stations, chain, segment, track, density, feet);
    stations->vertices[stations->count + 1] = (size_t)ceil(chain->knots[chain->segments].position);
    for (int i = stations->count; i < (stations->count / LANES + 1) * LANES; i++)
        feet[i] = (float)chain->segments;
    first->count = 0;
    for (int i = 0; i <= stations->count; i += LANES, first->count += 2) {
        load_group(stations, i, track);
        memcpy(&first->blocks[first->count].u, feet + i, sizeof(Lanes));
    }
}

/* In each lane, a segment in powers of s, and the u at which it starts. */
typedef struct {
    LanePoint c[4];
    Lanes start;
} LaneCubic;

typedef struct {
    LaneCubic cubics[CHAIN_MAX_SEGMENTS];
    int segments;
} LaneChain;

static void spread(const Chain *chain, Point origin, LaneChain *lanes) {
    lanes->segments = chain->segments;
    for (int i = 0; i < chain->segments; i++) {
        Cubic cubic = knots_cubic(chain->knots + i);
        PowerCubic powers = cubic_powers(&cubic);
        powers.c[0] = point_sub(powers.c[0], origin);
        for (int k = 0; k < 4; k++)
            lanes->cubics[i].c[k] = (LanePoint){lanes_all(powers.c[k].x), lanes_all(powers.c[k].y)};
        lanes->cubics[i].start = lanes_all(i);
    }
}

/* The segment of each lane. Mostly they have the same; otherwise they are gathered in `mixed`. */
static inline const LaneCubic *cubic_under(const LaneChain *chain, Lanes u, LaneCubic *mixed) {
    int last = chain->segments - 1, low = (int)u[0], high = (int)u[LANES - 1];
    const LaneCubic *cubic = chain->cubics + (low < last ? low : last);
    for (int i = low + 1; i <= high && i <= last; i++, cubic = mixed) {
        const LaneCubic *later = chain->cubics + i;
        Mask on = u >= later->start;
        for (int k = 0; k < 4; k++)
            mixed->c[k] = (LanePoint){lanes_choose(on, later->c[k].x, cubic->c[k].x),
                                      lanes_choose(on, later->c[k].y, cubic->c[k].y)};
        mixed->start = lanes_choose(on, later->start, cubic->start);
    }
    return cubic;
}

/* foot_step for four stations; returns where to go next. The block's `slope` becomes the normal
 * where a foot is found, and the offset elsewhere, and its `value` the offset times that. */
static inline Lanes step_feet(const LaneChain *chain, const StationGroup *group, bool orient,
                              ResidualBlock *block) {
    LaneCubic mixed;
    const LaneCubic *cubic = cubic_under(chain, block->u, &mixed);
    Lanes s = block->u - cubic->start;
    /* Horner's scheme, which gives the derivatives on its way. */
    LanePoint a = lanes_step(cubic->c[2], cubic->c[3], s), b = lanes_step(cubic->c[1], a, s);
    LanePoint offset = lanes_step(cubic->c[0], b, s), d = lanes_step(a, cubic->c[3], s);
    LanePoint velocity = lanes_step(b, d, s), half_turning = lanes_step(d, cubic->c[3], s);
    offset = (LanePoint){offset.x - group->at.x, offset.y - group->at.y};
    Lanes speed2 = lanes_dot(velocity, velocity), along = lanes_dot(offset, velocity);
    Mask away = along * along > group->near2 * speed2;
    Lanes curvature = lanes_greater(speed2 + 2 * lanes_dot(offset, half_turning), speed2 / 2);
    Lanes step =
        lanes_where(away, lanes_clamp(-along / curvature, lanes_all(-0.2), lanes_all(0.2)));
    Lanes with = lanes_dot(velocity, group->heading);
    Mask against = with * lanes_abs(with) < -0.25F * speed2;
    if (orient && mask_any(against)) {
        Lanes across = -with / lanes_dot(half_turning, group->heading);
        against &= lanes_abs(across) < 0.3F;
        step = lanes_choose(against, across, step);
        away |= against;
    }
    block->slope = (LanePoint){lanes_choose(away, offset.x, -velocity.y),
                               lanes_choose(away, offset.y, velocity.x)};
    block->value = lanes_dot(offset, block->slope);
    return block->u + step;
}

/* Newton's method for all feet at once, which never pass each other. The groups that still move are
 * kept in a list, since a processor cannot foresee which they are. */
static void find_feet(const Stations *stations, const LaneChain *chain, Residuals *residuals) {
    Lanes next[MAX_GROUPS], end = lanes_all(chain->segments);
    size_t moving[MAX_GROUPS + 1], groups = (size_t)residuals->count / 2, count = groups;
    for (size_t g = 0; g < groups; g++)
        moving[g] = g;
    for (int step = 0; count; step++) {
        for (size_t i = 0; i < count; i++) {
            size_t g = moving[i];
            Lanes u = step_feet(chain, stations->groups + g, step < 2, residuals->blocks + 2 * g);
            next[g] = lanes_rising(lanes_clamp(u, (Lanes){0}, end));
        }
        Lanes lowest = {0};
        count = 0;
        for (size_t g = 0; g < groups && step < MOST_NEWTON_STEPS; g++) {
            ResidualBlock *block = residuals->blocks + 2 * g;
            Lanes u = next[g] = lanes_greater(next[g], lowest);
            moving[count] = g;
            count += mask_any(u != block->u);
            block->u = u;
            lowest = (Lanes){u[LANES - 1], u[LANES - 1], u[LANES - 1], u[LANES - 1]};
        }
    }
}

/* Makes `slope` a unit vector times `scale`, and keeps `value` in proportion. */
static inline void scale_block(ResidualBlock *block, Lanes scale) {
    Lanes factor = scale / lanes_sqrt(lanes_dot(block->slope, block->slope) + 1e-30F);
    block->value *= factor;
    block->slope = (LanePoint){block->slope.x * factor, block->slope.y * factor};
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

/* Measures to the edges where the gaps last landed. Returns a bit for each that has left its own.
 */
static inline unsigned measure_gaps(const GapGroup *group, const LaneChain *chain,
                                    ResidualBlock *block, LanePoint *at) {
    LaneCubic mixed;
    const LaneCubic *cubic = cubic_under(chain, block->u, &mixed);
    Lanes s = block->u - cubic->start;
    *at = lanes_step(cubic->c[0],
                     lanes_step(cubic->c[1], lanes_step(cubic->c[2], cubic->c[3], s), s), s);
    LanePoint offset = {at->x - group->at.x, at->y - group->at.y};
    Lanes along = lanes_dot(offset, group->edge);
    block->slope = (LanePoint){-group->edge.y * group->scale, group->edge.x * group->scale};
    block->value = lanes_dot(offset, block->slope);
    return mask_bits((along < group->from) | (along > group->to));
}

static inline void measure_stray(Stations *stations, int gap, const LanePoint *at,
                                 const Track *track, ResidualBlock *block) {
    int lane = gap % LANES;
    size_t edge = stations->edges[gap];
    Point p = point_add(stations->origin, (Point){at->x[lane], at->y[lane]});
    double beside =
        walk(track->vertices, p, stations->vertices[gap], stations->vertices[gap + 1], &edge);
    load_gap(stations, gap, edge, track);
    const Vertex *v = track->vertices + edge;
    Point away = point_sub(p, v->at), normal = point_perp(v->edge);
    if (beside < 0 || beside > v->length) {
        away = beside < 0 ? away : point_step(away, v->edge, -v->length);
        normal = point_unit(away);
    }
    Point slope = point_scale(normal, v->scale);
    block->value[lane] = (float)point_dot(away, slope);
    block->slope.x[lane] = (float)slope.x;
    block->slope.y[lane] = (float)slope.y;
}

void residuals_measure(Stations *stations, const Chain *chain, const Track *track,
                       const Residuals *before, Residuals *after) {
    LaneChain lanes;
    spread(chain, stations->origin, &lanes);
    after->count = before->count;
    for (int i = 0; i < after->count; i += 2)
        after->blocks[i].u = before->blocks[i].u;
    find_feet(stations, &lanes, after);
    LanePoint places[MAX_GROUPS];
    for (int first = 0; 2 * first < after->count; first += WORD_GROUPS) {
        uint64_t strayed = 0;
        for (int g = first; g < first + WORD_GROUPS && 2 * g < after->count; g++) {
            ResidualBlock *feet = after->blocks + 2 * (size_t)g, *gaps = feet + 1;
            Lanes u = feet->u;
            scale_block(feet, stations->groups[g].scale);
            gaps->u = (u + (Lanes){g ? feet[-2].u[LANES - 1] : 0, u[0], u[1], u[2]}) / 2;
            strayed |= (uint64_t)measure_gaps(stations->gaps + g, &lanes, gaps, places + g)
                       << (g - first) * LANES;
        }
        for (; strayed; strayed &= strayed - 1) {
            int gap = first * LANES + __builtin_ctzll(strayed);
            size_t g = (size_t)gap / LANES;
            measure_stray(stations, gap, places + g, track, after->blocks + 2 * g + 1);
        }
    }
    Lanes worst = {0};
    for (const ResidualBlock *block = after->blocks; block < after->blocks + after->count;
         block += 2)
        worst =
            lanes_greater(lanes_greater(lanes_abs(block->value), lanes_abs(block[1].value)), worst);
    after->worst = lanes_rising(worst)[LANES - 1];
}

void stations_locate_knots(const Stations *stations, const Residuals *residuals, const Track *track,
                           Chain *chain) {
    int gap = 0;
    for (int k = 1; k < chain->segments; k++) {
        FitKnot *knot = chain->knots + k;
        while (gap < stations->count &&
               residuals->blocks[(size_t)gap / LANES * 2].u[gap % LANES] < (float)k)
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
