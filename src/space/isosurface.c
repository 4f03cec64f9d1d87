/* Tetrahedra are halved until enclosures rule the surface out, or the surface is flat in them but
 * for one crease. Each then gives a polygon, whose corners are roots on its edges. */
#include "space/isosurface.h"

#include "math/solve.h"
#include "space/carving.h"
#include "space/refine.h"

/* In bp: the side down to which a cube is searched that only its enclosure says may hold a root. */
static const double SEARCHED_SIDE = 7;

/* In errors: the least side of a cube, which is reached where the surface is not smooth. It is
 * halved so many times while that happens in few tetrahedra, as at tips and corners. */
static const double LEAST_SIDE = 11;
enum { TIP_HALVINGS = 5, SAMPLES_PER_DOUBT = 100, SOME_DOUBTS = 50 };

/* In errors: how far a smooth facet may sag. Its edges are halved later, which costs less. */
static const double ROUGHNESS = 8;

/* Of the normals in one facet. */
static const double MOST_TURN = 0.6;

/* The share of a cube's excess that a part keeps if it holds a needle; and, in errors, the height
 * of the least needle. */
static const double NEEDLE_KEPT = 0.7, LEAST_NEEDLE = 12;

enum { EDGE_STEPS = 12, MOST_CELLS = 8, MOST_PASSES = 4 };

static double nearness_at(void *context, Station station, uint32_t id) {
    const Carving *carving = context;
    (void)id;
    return vector_dot(carving_place(carving, station), carving->wish.camera->rows[2]);
}

static int count_creases(Carving *carving, const uint32_t *roots, int count) {
    int creases = 0;
    for (int i = 0; i < count; i++)
        creases += carving_crease(carving, roots[i], roots[(i + 1) % count]) < SUSPECT;
    return creases;
}

/* The widths of the enclosures of a box's eighths: the lower median, and the largest. */
static Interval widths_of_parts(const Potential *potential, Vector from, Vector to) {
    double widths[8];
    for (int i = 0; i < 8; i++) {
        Vector ends[] = {from, to};
        for (int axis = 0; axis < 3; axis++)
            ends[i >> axis & 1].on[axis] = (from.on[axis] + to.on[axis]) / 2;
        widths[i] =
            greater(interval_width(potential->enclose(potential->context, ends[0], ends[1])), 0);
    }
    numbers_sort((Numbers){widths, 8, 8});
    return (Interval){widths[3], widths[7]};
}

/* Whether the enclosure's excess over the corners stays whole in an eighth. Slack does not. A
 * valley may, but no deeper than the corners differ, and its eighths are alike. */
static bool keeps_excess(const Carving *carving, Cube cube, Vector from, Vector to) {
    double sampled = cube.width - cube.excess, kept = NEEDLE_KEPT * cube.excess;
    if (!(cube.excess > sampled * LEAST_NEEDLE * carving->wish.error / vector_distance(from, to)))
        return false;
    bool shallow = cube.excess <= sampled;
    if (shallow && carving->touches) /* the whole surface is a valley */
        return false;
    Interval parts = widths_of_parts(carving->potential, from, to);
    return parts.high > sampled / 2 + kept &&
           (!shallow || !cube.kinked || interval_width(parts) > kept);
}

/* The one with that side which holds the station. A needle keeps its height in an eighth of a cube,
 * while mere slack in the enclosure shrinks. */
static Cube cube_at(Carving *carving, Station low, int32_t side) {
    Station high;
    for (int axis = 0; axis < 3; axis++) {
        low.on[axis] &= -side;
        high.on[axis] = low.on[axis] + side;
    }
    uint64_t key = bisection_key(&carving->bisection, station_between(low, high));
    uint32_t known = keymap_find(&carving->enclosed, key);
    if (known != NO_INDEX)
        return carving->cubes.items[known];
    const Potential *potential = carving->potential;
    Vector from = carving_place(carving, low), to = carving_place(carving, high);
    Interval sampled = INTERVAL_NONE, values = potential->enclose(potential->context, from, to);
    Cube cube = {.width = interval_has(values, 0) ? interval_width(values) : NAN, .excess = NAN},
         parent = side < CELL_SIDE ? cube_at(carving, low, 2 * side)
                                   : (Cube){.excess = NAN, .kinked = potential->is_kinked != NULL};
    cube.kinked = parent.kinked && !isnan(cube.width) && !carving->touches &&
                  potential->is_kinked(potential->context, from, to);
    if (isfinite(cube.width)) {
        for (int i = 0; i < 8; i++) {
            Station corner = {{(i & 1 ? high : low).on[0], (i & 2 ? high : low).on[1],
                               (i & 4 ? high : low).on[2]}};
            uint32_t id = carving_sample(carving, corner);
            double value = carving->samples.items[id].value;
            sampled = isnan(value) ? INTERVAL_ALL : interval_with(sampled, value);
        }
        cube.excess = cube.width - interval_width(sampled);
        cube.needle =
            cube.excess > NEEDLE_KEPT * parent.excess && keeps_excess(carving, cube, from, to);
    }
    keymap_intern(&carving->enclosed, key, carving->cubes.count);
    ARRAY_PUSH(carving->wish.pool, carving->cubes, cube);
    return cube;
}

/* Whether the sign changes twice along the edge, as it does where a root lies beside a pole. */
static bool is_tangled(const Carving *carving, Reading from, Reading to) {
    double before = from.value;
    for (int step = 1, changes = 0; step <= EDGE_STEPS; step++) {
        double value = potential_value(carving->potential,
                                       vector_mix(from.at, to.at, (double)step / EDGE_STEPS));
        if ((changes += before * value < 0) == 2)
            return true;
        before = value;
    }
    return false;
}

/* Of one in which no root is known. */
static bool may_hide_roots(Carving *carving, const Simplex *simplex, bool unbounded) {
    Corner corners[4];
    for (int i = 0; i < 4; i++)
        corners[i] = carving_corner(carving, simplex->ids[i]);
    for (int i = 0; i < 6; i++) {
        const Corner *a = corners + EDGES[i][0], *b = corners + EDGES[i][1];
        double from = a->reading.value, to = b->reading.value,
               middle = carving_middle_value(carving, a, b);
        if (isnan(from + to) || signs_differ(a, b)) {
            if (isnan(from + to) && middle * (isnan(from) ? to : from) < 0)
                return true;
        } else if (carving_dip(carving, a, b) != CLEAR) {
            return true;
        }
        if (unbounded &&
            lesser(fabs(middle), lesser(fabs(from), fabs(to))) <
                3 * fabs((from + to) / 2 - middle) &&
            is_tangled(carving, a->reading, b->reading) &&
            !potential_has_wedge(carving->potential, a->reading, b->reading))
            return true;
    }
    return false;
}

/* By the normals at the roots: a parabola leans four times as far as it sags. */
static bool is_bent(Carving *carving, uint32_t first, uint32_t second, double roughness) {
    const MeshVertex *from = carving->mesh.vertices.items + first,
                     *to = carving->mesh.vertices.items + second;
    Vector chord = vector_sub(to->at, from->at);
    double lean =
        greater(fabs(vector_dot(from->normal, chord)), fabs(vector_dot(to->normal, chord)));
    double cosine = vector_dot(from->normal, to->normal);
    bool turns = (carving->touches ? fabs(cosine) : cosine) < 1 - MOST_TURN * MOST_TURN / 2;
    if (!turns && lean <= 4 * carving->wish.error)
        return false;
    bool rough = !turns && lean <= 4 * roughness * carving->wish.error;
    uint32_t crease = carving_crease(carving, first, second);
    return crease == SUSPECT || (crease == CLEAR && !rough);
}

/* Those that are no poles or jumps. */
static int count_true(const Carving *carving, const uint32_t *roots, int count) {
    int found = 0;
    for (int i = 0; i < count; i++)
        found += vector_is_finite(carving->mesh.vertices.items[roots[i]].at);
    return found;
}

static bool is_unsettled(Carving *carving, const uint32_t *roots, int count) {
    if (count_true(carving, roots, count) < count)
        return true;
    int creases = count_creases(carving, roots, count);
    bool broken = creases > 0;
    for (int i = 0; i < count; i++)
        broken |= carving->mesh.vertices.items[roots[i]].on_break;
    for (int i = 0; i < count; i++)
        for (int k = 0; k < i; k++)
            if (is_bent(carving, roots[i], roots[k], broken ? 1 : ROUGHNESS))
                return true;
    const MeshVertex *all = carving->mesh.vertices.items;
    for (int i = 2; i < count && !creases && carving->wish.opaque; i++)
        horizon_add(carving->wish.horizon, all[roots[0]].at, all[roots[i - 1]].at,
                    all[roots[i]].at);
    return creases > 2 || (creases == 1 && carving->kinked);
}

typedef enum { LEAF_EMPTY, LEAF_TRUE, LEAF_COARSE } LeafVerdict;

static LeafVerdict judge(Carving *carving, const Simplex *simplex, double side) {
    Vector corners[4];
    for (int i = 0; i < 4; i++)
        corners[i] = carving_place(carving, simplex->corners[i]);
    Station low = simplex->corners[0];
    for (int i = 1; i < 4; i++)
        for (int axis = 0; axis < 3; axis++)
            if (simplex->corners[i].on[axis] < low.on[axis])
                low.on[axis] = simplex->corners[i].on[axis];
    Cube cube = cube_at(carving, low, simplex->side);
    if (isnan(cube.width))
        return LEAF_EMPTY;
    if (side <= 2 * SEARCHED_SIDE && horizon_hides(carving->wish.horizon, corners, 4, 0))
        return LEAF_TRUE;
    if (side > SEARCHED_SIDE || cube.needle)
        return LEAF_COARSE;
    carving->kinked = cube.kinked;
    Section section = carving_section(carving, simplex->ids);
    bool rooted = false;
    for (int i = 0; i < section.pieces && !section.unsound; i++) {
        if (!count_true(carving, section.roots[i], section.counts[i]))
            continue;
        section.unsound = is_unsettled(carving, section.roots[i], section.counts[i]);
        rooted = true;
    }
    if (section.unsound || rooted)
        return section.unsound ? LEAF_COARSE : LEAF_TRUE;
    return may_hide_roots(carving, simplex, isinf(cube.width) || section.pieces) ? LEAF_COARSE
                                                                                 : LEAF_TRUE;
}

static bool is_coarse(void *context, const Simplex *simplex) {
    Carving *carving = context;
    if (carving->spent)
        return false;
    double side = vector_length(carving->unit) / sqrt(3) * simplex->side;
    size_t work = carving->samples.count + 3 * carving->mesh.vertices.count;
    if (work > carving->wish.most_samples) /* tips get only the first half of the budget */
        carving->least_side = greater(carving->least_side, LEAST_SIDE * carving->wish.error);
    carving->spent = work > 2 * carving->wish.most_samples;
    if (carving->spent)
        carving->mesh.trouble = carving_place(carving, simplex->corners[0]);
    LeafVerdict verdict = judge(carving, simplex, side);
    if (verdict == LEAF_COARSE && side >= carving->least_side && simplex->side >= LEAST_SPLIT)
        return true;
    const uint32_t *ids = simplex->ids;
    if (verdict != LEAF_EMPTY)
        ARRAY_PUSH(carving->wish.pool, carving->leaves,
                   (Leaf){{ids[0], ids[1], ids[2], ids[3]},
                          simplex->side,
                          (uint8_t)simplex->tag,
                          verdict == LEAF_COARSE});
    return false;
}

/* Judges the halves of those that their neighbours have split, and the doubtful ones again if they
 * may now be as small as `tip_side`. The last pass splits none. Returns how many are doubtful. */
static size_t settle(Carving *carving, double tip_side) {
    size_t doubts = 0, splits = 0;
    for (int pass = 0; carving->bisection.splits.count + !pass > splits && !carving->spent;
         pass++) {
        size_t kept = 0, old = carving->leaves.count;
        double usual = pass < MOST_PASSES ? LEAST_SIDE * carving->wish.error : INFINITY;
        splits = carving->bisection.splits.count;
        doubts = 0;
        for (size_t i = 0; i < carving->leaves.count; i++) {
            Leaf leaf = carving->leaves.items[i];
            Simplex simplex = {.side = leaf.side, .tag = leaf.tag};
            for (int k = 0; k < 4; k++) {
                simplex.ids[k] = leaf.ids[k];
                simplex.corners[k] = carving->samples.items[leaf.ids[k]].station;
            }
            bool again = tip_side < usual && !pass && leaf.doubtful && i < old;
            if (again || bisection_is_split(&carving->bisection, &simplex)) {
                carving->least_side = again ? tip_side : usual;
                bisection_walk_from(&carving->bisection, &simplex, is_coarse);
                continue;
            }
            carving->leaves.items[kept++] = leaf;
            doubts += leaf.doubtful;
        }
        carving->leaves.count = kept;
    }
    return doubts;
}

static MeshVertex vertex_between(void *context, const MeshVertex *a, const MeshVertex *b) {
    const Carving *carving = context;
    return potential_between(carving->potential, a, b);
}

/* False if that needs too many vertices. */
static bool polish(Carving *carving) {
    Mesh *mesh = &carving->mesh;
    MeshWish wish = carving->wish;
    mesh_mark_hidden(mesh, wish.horizon);
    for (Facet *facet = mesh->facets.items; facet < ARRAY_END(mesh->facets); facet++)
        facet->leeway = facet->hidden ? 0 : (float)wish.error;
    return refine_mesh(wish.pool, mesh, (Halver){vertex_between, carving}, wish.most_samples / 2);
}

static void carve(Carving *carving) {
    bisection_walk(&carving->bisection, is_coarse);
    size_t doubts = settle(carving, INFINITY);
    size_t few = carving->wish.most_samples / SAMPLES_PER_DOUBT;
    for (int i = 0; i < TIP_HALVINGS && doubts && doubts <= few; i++) {
        few = doubts + doubts / 4 + SOME_DOUBTS; /* along a line they double */
        doubts = settle(carving, LEAST_SIDE * carving->wish.error / (2 << i));
    }
    carving->kinked = false;
    for (size_t i = 0; i < carving->leaves.count && !carving->spent; i++) {
        Section section = carving_section(carving, carving->leaves.items[i].ids);
        for (int k = 0; k < section.pieces; k++)
            if (count_true(carving, section.roots[k], section.counts[k]) == section.counts[k])
                carving_add_faces(carving, section.roots[k], section.counts[k]);
    }
    if (carving->touches)
        mesh_orient(carving->wish.pool, &carving->mesh);
}

/* The grid overhangs the box unevenly, so that round numbers fall on none of its planes. Halving
 * brings its cubes to just below the side that is searched. */
static void choose_grid(Carving *carving) {
    Vector sides = carving->wish.camera->sides;
    double cell = SEARCHED_SIDE, after = 0.1 * PI;
    while (MOST_CELLS * cell < greater(sides.x, greater(sides.y, sides.z)))
        cell *= 2;
    for (int axis = 0; axis < 3; axis++) {
        double before = 0.2 + solve_scatter((unsigned long)axis),
               length = before + sides.on[axis] + after;
        int32_t cells = (int32_t)ceil(length / cell);
        carving->bisection.cells[axis] = cells;
        carving->origin.on[axis] = -before;
        carving->unit.on[axis] = length / (cells * CELL_SIDE);
    }
}

Mesh isosurface_make(MeshWish wish, const Potential *potential) {
    Pool *pool = wish.pool;
    bool touches = false;
    for (Vector trouble = NO_VECTOR;;) {
        Carving carving = {wish,
                           potential,
                           .least_side = LEAST_SIDE * wish.error,
                           .sampled = {.pool = pool},
                           .rooted = {.pool = pool},
                           .creased = {.pool = pool},
                           .enclosed = {.pool = pool},
                           .searched = {.pool = pool},
                           .mesh = {.error = wish.error, .trouble = trouble},
                           .touches = touches};
        carving.bisection = (Bisection){.dimensions = 3,
                                        .splits = {.pool = pool},
                                        .context = &carving,
                                        .name = carving_sample,
                                        .nearness = nearness_at};
        choose_grid(&carving);
        carve(&carving);
        keymap_release(&carving.bisection.splits);
        keymap_release(&carving.sampled);
        keymap_release(&carving.rooted);
        keymap_release(&carving.creased);
        keymap_release(&carving.enclosed);
        keymap_release(&carving.searched);
        ARRAY_RELEASE(pool, carving.brinks);
        ARRAY_RELEASE(pool, carving.samples);
        ARRAY_RELEASE(pool, carving.leaves);
        ARRAY_RELEASE(pool, carving.cubes);
        if (!carving.spent && polish(&carving))
            return carving.mesh;
        if (!carving.spent)
            carving.mesh.trouble = ARRAY_LAST(carving.mesh.vertices).at;
        mesh_release(pool, &carving.mesh);
        if (carving.touches == touches) {
            horizon_clear(wish.horizon);
            trouble = carving.mesh.trouble;
            wish.error *= 4;
        }
        touches = carving.touches;
    }
}
