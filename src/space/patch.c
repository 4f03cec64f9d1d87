#include "space/patch.h"

#include "base/deadline.h"

/* As shares of a parameter's interval. */
static const double BESIDE = 1e-9, STEP = 1e-7, OFF_A_POLE = 1e-4;

/* Halvings of an edge: to find an end, where a square root needs many; and a crease. */
enum { END_HALVINGS = 32, CREASE_HALVINGS = 10 };

/* In errors: an end is found once a halving moves it less. */
static const double LAST_MOVE = 0.15;

/* The cosine between the normals of two walls that stand back to back. */
static const double OPPOSITE = -0.9;

enum { MOST_JUMPS = 8 /* on one edge */ };

/* In the search for needles: the most enclosures; the most halvings of a cell, and those for a
 * break; and the most cells of one size that are quartered only for how they may bend. */
enum { MOST_CELLS = 12000, MOST_LEVELS = 14, BREAK_LEVELS = 5, MOST_BUMPS = 48 };

/* A needle stands out by so many bp, besides the spread of the samples around it, and keeps
 * this share of that in a quarter of the cell. */
static const double LEAST_NEEDLE = 1.5, KEPT = 0.7;

/* Where its bending is bounded, a bump of so many errors is sought, if that bound is over so many
 * times what the samples show. */
static const double LEAST_BUMP = 4, LOOSENESS = 8;

/* In bp, of a bend that is no crease. */
static const double LEAST_RADIUS = 0.03;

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

/* Moves the defined one of two vertices up to where the surface ends. Even beside a square root,
 * what is left is at most a few times the last move. */
static MeshVertex find_end(const Patch *patch, MeshVertex inside, MeshVertex outside,
                           double error) {
    MeshVertex ends[2] = {inside, outside};
    for (int i = 0; i < END_HALVINGS; i++) {
        MeshVertex middle = vertex_between(patch, ends);
        double move = vector_distance(middle.at, ends[0].at);
        ends[!vector_is_finite(middle.at)] = middle;
        if (move < LAST_MOVE * error)
            break;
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
            brinks[0] = find_end(patch, brinks[0], middle, error);
            brinks[1] = find_end(patch, brinks[1], middle, error);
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
        brinks[second] = find_end(patch, ends[second], ends[first], error);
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

/* How far a line in the cell may stray from its chord; infinite if that is not known. */
static double most_sag(const Jet bounds[3]) {
    Vector bend;
    for (int axis = 0; axis < 3; axis++)
        bend.on[axis] = bounds[axis].flags ? INFINITY : interval_most(bounds[axis].bend);
    return lesser(vector_length(bend) / 8, INFINITY);
}

bool patch_is_gentle(const Patch *patch, Box cell, double side) {
    Jet bounds[3];
    return patch->enclose(patch->context, cell, bounds) == ENCLOSED &&
           8 * most_sag(bounds) < side * side / LEAST_RADIUS;
}

/* What three by three samples of a cell show. */
typedef struct {
    int defined;
    Interval spans[3];
    double spread;
    double offset, sag; /* the most of a sample from the middle of its chord, and from the chord */
} Glance;

enum { GLANCE_SAMPLES = 9 };

static Glance glance_at(const Patch *patch, Box cell) {
    static const int lines[][2] = {{0, 2}, {6, 8}, {0, 6}, {2, 8}, {3, 5}, {1, 7}, {0, 8}, {2, 6}};
    Glance glance = {.spans = {INTERVAL_NONE, INTERVAL_NONE, INTERVAL_NONE}};
    Point half = point_scale(point_sub(cell.high, cell.low), 0.5);
    Vector at[GLANCE_SAMPLES];
    for (int i = 0; i < GLANCE_SAMPLES; i++) {
        int column = i % 3, row = i / 3;
        at[i] = patch_at(patch, (Point){cell.low.x + column * half.x, cell.low.y + row * half.y});
        glance.defined += vector_is_finite(at[i]);
        for (int axis = 0; axis < 3; axis++) {
            glance.spans[axis] = interval_with(glance.spans[axis], at[i].on[axis]);
            glance.spread = greater(glance.spread, interval_width(glance.spans[axis]));
        }
    }
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        Vector from = at[lines[i][0]], to = at[lines[i][1]],
               middle = at[(lines[i][0] + lines[i][1]) / 2];
        glance.offset = greater(vector_distance(middle, vector_mix(from, to, 0.5)), glance.offset);
        glance.sag = greater(vector_sag(middle, from, to), glance.sag);
    }
    return glance;
}

/* A cell that is to be quartered. */
typedef struct {
    Box box;
    double excess; /* of its enclosure over its samples, in bp */
    double sag;    /* that its enclosure allows; infinite if it is suspect for another reason */
} Suspect;

typedef struct {
    const MeshWish *wish;
    const Patch *patch;
    void (*found)(void *context, Point share);
    void *context;
    int level;
    ARRAY(Suspect) suspects;
} NeedleSearch;

/* A needle keeps its height when the cell is quartered, while mere slack in the enclosure shrinks.
 */
static void examine(NeedleSearch *search, Box cell, double former_excess) {
    const Patch *patch = search->patch;
    double error = search->wish->error;
    Jet bounds[3];
    deadline_tick(search->wish->pool);
    Enclosure outcome = patch->enclose(patch->context, cell, bounds);
    Suspect suspect = {cell, 0, outcome == ENCLOSED ? most_sag(bounds) : INFINITY};
    if (suspect.sag <= LEAST_BUMP * error)
        return;
    Glance glance = glance_at(patch, cell);
    if (glance.defined % GLANCE_SAMPLES || glance.sag > 2 * error)
        search->found(search->context, point_mix(cell.low, cell.high, 0.5));
    if (glance.defined % GLANCE_SAMPLES || outcome == UNSUPPORTED)
        return;
    for (int axis = 0; axis < 3 && outcome == ENCLOSED; axis++) {
        if (!glance.defined || interval_is_empty(bounds[axis].value))
            return;
        suspect.excess =
            greater(interval_width(bounds[axis].value) - interval_width(glance.spans[axis]),
                    suspect.excess);
    }
    bool needle = suspect.excess > greater(LEAST_NEEDLE + glance.spread, KEPT * former_excess),
         bump =
             isfinite(suspect.sag) && suspect.sag > LEAST_BUMP * error + LOOSENESS * glance.offset;
    suspect.sag = needle ? INFINITY : suspect.sag;
    if (outcome == UNDECIDED ? search->level < BREAK_LEVELS : needle || bump)
        ARRAY_PUSH(search->wish->pool, search->suspects, suspect);
}

static int by_falling_sag(const void *first, const void *second) {
    const Suspect *a = first, *b = second;
    return number_order(b->sag, a->sag);
}

void patch_seek_needles(const MeshWish *wish, const Patch *patch, const int32_t cells[2],
                        void (*found)(void *context, Point share), void *context) {
    NeedleSearch search = {wish, patch, found, context, .level = 0};
    Point side = {1.0 / cells[0], 1.0 / cells[1]};
    for (int32_t row = 0; row < cells[1]; row++)
        for (int32_t column = 0; column < cells[0]; column++)
            examine(
                &search,
                (Box){{column * side.x, row * side.y}, {(column + 1) * side.x, (row + 1) * side.y}},
                0);
    for (int budget = MOST_CELLS; search.level++ < MOST_LEVELS;) {
        NeedleSearch old = search;
        search.suspects = (NeedleSearch){0}.suspects;
        ARRAY_SORT(old.suspects, by_falling_sag);
        for (size_t i = 0, bumps = 0; i < old.suspects.count && budget > 0; i++, budget -= 4) {
            const Suspect *suspect = old.suspects.items + i;
            Box box = suspect->box;
            Point centre = point_mix(box.low, box.high, 0.5);
            if (isfinite(suspect->sag) && bumps++ == MOST_BUMPS)
                break;
            for (int corner = 0; corner < 4; corner++)
                examine(&search,
                        box_including((Box){centre, centre},
                                      (Point){corner & 1 ? box.high.x : box.low.x,
                                              corner & 2 ? box.high.y : box.low.y}),
                        suspect->excess);
        }
        ARRAY_RELEASE(wish->pool, old.suspects);
    }
    ARRAY_RELEASE(wish->pool, search.suspects);
}
