#include "space/patch.h"

#include "base/deadline.h"

/* As shares of a parameter's interval. */
static const double BESIDE = 1e-9, STEP = 1e-7, OFF_A_POLE = 1e-4;

/* Halvings of an edge: to find an end, where a square root needs many; and a crease. */
enum { END_HALVINGS = 32, CREASE_HALVINGS = 10 };

/* The cosine between the normals of two walls that stand back to back. */
static const double OPPOSITE = -0.9;

enum { MOST_JUMPS = 8 /* on one edge */ };

/* The most enclosures, and the most halvings of a cell, in the search for needles; and for breaks.
 */
enum { MOST_CELLS = 12000, MOST_LEVELS = 13, BREAK_LEVELS = 5 };

/* A needle stands out by so many bp, besides the spread of the samples around it. */
static const double LEAST_NEEDLE = 1.5;

Vector patch_at(const Patch *patch, Point share) {
    Vector at = patch->at(patch->context, share);
    if (vector_is_finite(at))
        return at;
    Point aside = {BESIDE, 0.618 * BESIDE};
    Vector beside = patch->at(patch->context, point_add(share, aside));
    return vector_is_finite(beside) &&
                   vector_distance(beside, patch->at(patch->context, point_sub(share, aside))) <
                       0.01
               ? beside
               : NO_VECTOR;
}

/* Toward the middle, unless that way leads over an end or a jump. */
static Vector slope_along(const Patch *patch, Point share, Vector at, int axis) {
    double value = point_get(share, axis), step = value < 0.5 ? STEP : -STEP;
    Vector ahead = vector_sub(patch->at(patch->context, point_with(share, axis, value + step)), at);
    if (vector_length(ahead) < 0.01)
        return vector_scale(ahead, 1 / step);
    Vector behind =
        vector_sub(at, patch->at(patch->context, point_with(share, axis, value - step)));
    bool better = !vector_is_finite(ahead) || vector_length(behind) < vector_length(ahead);
    return vector_scale(better ? behind : ahead, 1 / step);
}

Vector patch_normal(const Patch *patch, Point share, Vector at) {
    for (int tries = 0; tries < 2; tries++) {
        Vector normal =
            vector_cross(slope_along(patch, share, at, 0), slope_along(patch, share, at, 1));
        if (vector_is_finite(normal) && vector_length(normal) > (tries ? 0 : 0.1))
            return vector_unit(normal);
        share = point_mix(share, (Point){0.49, 0.47}, OFF_A_POLE);
        at = patch->at(patch->context, share);
    }
    return vector_of(0, 0, 0);
}

static MeshVertex vertex_between(const Patch *patch, const MeshVertex ends[2]) {
    Point share = point_mix(ends[0].share, ends[1].share, 0.5);
    return (MeshVertex){.at = patch->at(patch->context, share),
                        .share = share,
                        .on_seam = ends[0].on_seam && ends[1].on_seam};
}

MeshVertex patch_between(const Patch *patch, const MeshVertex *a, const MeshVertex *b) {
    MeshVertex middle = vertex_between(patch, (MeshVertex[]){*a, *b});
    middle.normal = patch_normal(patch, middle.share, middle.at);
    return middle;
}

/* Moves the defined one of two vertices up to where the surface ends. */
static MeshVertex find_end(const Patch *patch, MeshVertex inside, MeshVertex outside) {
    MeshVertex ends[2] = {inside, outside};
    for (int i = 0; i < END_HALVINGS; i++) {
        MeshVertex middle = vertex_between(patch, ends);
        ends[!vector_is_finite(middle.at)] = middle;
    }
    ends[0].normal = inside.normal;
    return ends[0];
}

/* Follows the half with the longer chord, for as long as that stays long. */
static bool find_jump(const Patch *patch, const MeshVertex ends[2], double error,
                      MeshVertex brinks[2]) {
    for (int i = 0; vector_distance(brinks[0].at, brinks[1].at) > 4 * error; i++) {
        if (i == END_HALVINGS)
            return true;
        MeshVertex middle = vertex_between(patch, brinks);
        if (!vector_is_finite(middle.at)) {
            brinks[0] = find_end(patch, brinks[0], middle);
            brinks[1] = find_end(patch, brinks[1], middle);
            return true;
        }
        int side =
            vector_distance(middle.at, brinks[0].at) > vector_distance(middle.at, brinks[1].at);
        brinks[side] = middle;
        brinks[side].normal = ends[side].normal;
    }
    return false;
}

/* Follows the half in which the normal turns more, for as long as it turns by over `least`. */
static bool find_crease(const Patch *patch, const MeshVertex ends[2], double least,
                        MeshVertex brinks[2]) {
    brinks[0] = ends[0];
    brinks[1] = ends[1];
    for (int i = 0; vector_distance(brinks[0].normal, brinks[1].normal) > least; i++) {
        MeshVertex middle = vertex_between(patch, brinks);
        if (!vector_is_finite(middle.at))
            return false;
        if (i == CREASE_HALVINGS) {
            brinks[0] = brinks[1] = middle;
            brinks[0].normal = ends[0].normal;
            brinks[1].normal = ends[1].normal;
            return true;
        }
        middle.normal = patch_normal(patch, middle.share, middle.at);
        brinks[vector_distance(middle.normal, brinks[0].normal) >
               vector_distance(middle.normal, brinks[1].normal)] = middle;
    }
    return false;
}

bool patch_find_break(const Patch *patch, const MeshVertex ends[2], double error,
                      MeshVertex brinks[2]) {
    brinks[0] = ends[0];
    brinks[1] = ends[1];
    bool first = vector_is_finite(ends[0].at), second = vector_is_finite(ends[1].at);
    if (first != second)
        brinks[second] = find_end(patch, ends[second], ends[first]);
    if (!first || !second)
        return first != second;
    return find_jump(patch, ends, error, brinks) || find_crease(patch, ends, CREASE, brinks);
}

bool patch_find_crest(const Patch *patch, const MeshVertex ends[2], MeshVertex brinks[2]) {
    return vector_dot(ends[0].normal, ends[1].normal) < OPPOSITE &&
           find_crease(patch, ends, 0, brinks);
}

MeshVertex patch_nearest_brink(const Patch *patch, MeshVertex from, MeshVertex brink,
                               double error) {
    for (int i = 0; i < MOST_JUMPS; i++) {
        MeshVertex ends[] = {from, brink}, brinks[] = {from, brink};
        if (!find_jump(patch, ends, error, brinks))
            break;
        brink = brinks[0];
    }
    return brink;
}

/* What the corners of a cell show. */
typedef struct {
    int defined;
    Interval spans[3];
    double spread;
    Vector mean;
} Glance;

static Point corner_of(Box cell, int corner) {
    return (Point){corner & 1 ? cell.high.x : cell.low.x, corner & 2 ? cell.high.y : cell.low.y};
}

static Glance glance_at(const Patch *patch, Box cell) {
    Glance glance = {.spans = {INTERVAL_NONE, INTERVAL_NONE, INTERVAL_NONE}};
    for (int corner = 0; corner < 4; corner++) {
        Vector at = patch_at(patch, corner_of(cell, corner));
        glance.defined += vector_is_finite(at);
        glance.mean = vector_step(glance.mean, at, 0.25);
        for (int axis = 0; axis < 3; axis++) {
            glance.spans[axis] = interval_with(glance.spans[axis], at.on[axis]);
            glance.spread = greater(glance.spread, interval_width(glance.spans[axis]));
        }
    }
    return glance;
}

static bool may_hide_needle(const Patch *patch, Box cell, const Glance *glance, bool coarse) {
    Interval bounds[3];
    Enclosure outcome =
        glance->defined % 4 ? UNSUPPORTED : patch->enclose(patch->context, cell, bounds);
    if (outcome != ENCLOSED || !glance->defined)
        return outcome == UNDECIDED && coarse;
    for (int axis = 0; axis < 3; axis++)
        if (interval_width(bounds[axis]) - interval_width(glance->spans[axis]) >
            LEAST_NEEDLE + glance->spread)
            return true;
    return false;
}

void patch_seek_needles(Pool *pool, const Patch *patch, const int32_t cells[2],
                        void (*found)(void *context, Point share), void *context) {
    ARRAY(Box) queue = {0};
    Point side = {1.0 / cells[0], 1.0 / cells[1]};
    for (int32_t row = 0; row < cells[1]; row++)
        for (int32_t column = 0; column < cells[0]; column++)
            ARRAY_PUSH(pool, queue,
                       (Box){{column * side.x, row * side.y},
                             {(column + 1) * side.x, (row + 1) * side.y}});
    for (size_t i = 0; i < queue.count && i < MOST_CELLS; i++) {
        Box cell = queue.items[i];
        deadline_tick(pool);
        double level = log2(side.x / (cell.high.x - cell.low.x));
        Point centre = point_mix(cell.low, cell.high, 0.5);
        Glance glance = glance_at(patch, cell);
        if (glance.defined % 4 || vector_distance(patch_at(patch, centre), glance.mean) >
                                      (LEAST_NEEDLE + glance.spread) / 5)
            found(context, centre);
        if (level > MOST_LEVELS + 0.5 ||
            !may_hide_needle(patch, cell, &glance, level < BREAK_LEVELS - 0.5))
            continue;
        for (int corner = 0; corner < 4; corner++)
            ARRAY_PUSH(pool, queue, box_including((Box){centre, centre}, corner_of(cell, corner)));
    }
    ARRAY_RELEASE(pool, queue);
}
