/* Tetrahedra are halved until enclosures rule the surface out, or the surface is flat in them. Each
 * then gives one or two triangles, whose corners are roots on its edges. */
#include "space/isosurface.h"

#include "math/solve.h"
#include "space/bisection.h"

/* In bp: the side down to which a cube is searched that only its enclosure says may hold a root. */
static const double SEARCHED_SIDE = 7;

/* In errors: the least side of a cube, which is reached where the surface is not smooth. */
static const double LEAST_SIDE = 8;

/* In bp, for differences. */
static const double STEP = 1e-5;

/* Normals that are farther apart than this call for a smaller tetrahedron. */
static const double MOST_TURN = 0.6;

static const int EDGES[6][2] = {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}};

typedef struct {
    MeshWish wish;
    const Potential *potential;
    Bisection bisection;
    Vector origin, unit; /* of the stations, in the box */
    KeyMap sampled, rooted, enclosed;
    Numbers values;
    Mesh mesh;
    bool spent;
} Carving;

static Vector place_of(const Carving *carving, Station station) {
    Vector at = carving->origin;
    for (int axis = 0; axis < 3; axis++)
        at.on[axis] += station.on[axis] * carving->unit.on[axis];
    return at;
}

static double value_at(const Carving *carving, Vector at) {
    return carving->potential->at(carving->potential->context, at);
}

static uint32_t sample_at(void *context, Station station) {
    Carving *carving = context;
    uint32_t index = keymap_intern(&carving->sampled, bisection_key(&carving->bisection, station),
                                   carving->values.count);
    if (index == carving->values.count)
        ARRAY_PUSH(carving->wish.pool, carving->values,
                   value_at(carving, place_of(carving, station)));
    return index;
}

static Vector gradient_at(const Carving *carving, Vector at, double value) {
    Vector gradient;
    for (int axis = 0; axis < 3; axis++) {
        Vector beside = at;
        beside.on[axis] += STEP;
        gradient.on[axis] = (value_at(carving, beside) - value) / STEP;
    }
    return vector_is_finite(gradient) ? gradient : vector_of(0, 0, 0);
}

typedef struct {
    const Carving *carving;
    Vector from, to;
} Chord;

static double chord_at(void *context, double share) {
    const Chord *chord = context;
    return value_at(chord->carving, vector_mix(chord->from, chord->to, share));
}

/* Its point is undefined if the sign changes at a pole or a jump. */
static uint32_t root_between(Carving *carving, const Simplex *simplex, int first, int second) {
    uint32_t a = simplex->ids[first], b = simplex->ids[second];
    uint32_t index =
        keymap_intern(&carving->rooted, key_of_pair(a, b), carving->mesh.vertices.count);
    if (index < carving->mesh.vertices.count)
        return index;
    const double *values = carving->values.items;
    Chord chord = {carving, place_of(carving, simplex->corners[first]),
                   place_of(carving, simplex->corners[second])};
    double share = solve_bracket((Scalar){chord_at, &chord}, 0, values[a], 1, values[b], 1e-9);
    MeshVertex root = {.at = vector_mix(chord.from, chord.to, share)};
    double rest = value_at(carving, root.at);
    root.normal = vector_unit(gradient_at(carving, root.at, rest));
    if (!(fabs(rest) <= 0.01 * greater(fabs(values[a]), fabs(values[b]))))
        root.at = NO_VECTOR;
    return mesh_add_vertex(carving->wish.pool, &carving->mesh, root);
}

/* The roots on its edges, in their order around it. Returns how many there are. */
static int roots_of(Carving *carving, const Simplex *simplex, uint32_t roots[4]) {
    int sides[2][4], counts[2] = {0, 0};
    for (int i = 0; i < 4; i++) {
        double value = carving->values.items[simplex->ids[i]];
        if (isnan(value))
            return 0;
        sides[value >= 0][counts[value >= 0]++] = i;
    }
    int count = 0;
    for (int i = 0; i < counts[0]; i++)
        for (int k = 0; k < counts[1]; k++)
            roots[count++] = root_between(carving, simplex, sides[0][i],
                                          sides[1][i % 2 ? counts[1] - 1 - k : k]);
    return count;
}

/* By the enclosure of the cube that it lies in. */
static bool is_ruled_out(Carving *carving, const Simplex *simplex) {
    Station low = simplex->corners[0], high;
    for (int axis = 0; axis < 3; axis++) {
        for (int i = 1; i < 4; i++)
            if (simplex->corners[i].on[axis] < low.on[axis])
                low.on[axis] = simplex->corners[i].on[axis];
        low.on[axis] -= low.on[axis] % simplex->side;
        high.on[axis] = low.on[axis] + simplex->side;
    }
    uint64_t key = bisection_key(&carving->bisection, station_between(low, high));
    uint32_t known = keymap_find(&carving->enclosed, key);
    if (known != NO_INDEX)
        return known;
    const Potential *potential = carving->potential;
    Interval values =
        potential->enclose(potential->context, place_of(carving, low), place_of(carving, high));
    return keymap_intern(&carving->enclosed, key, !interval_has(values, 0));
}

/* Whether the function bends so much that it may reach zero between corners of one sign. */
static bool may_dip(Carving *carving, const Simplex *simplex) {
    double nearest = INFINITY, bend = 0, sign = 0;
    for (int i = 0; i < 6; i++) {
        int first = EDGES[i][0], second = EDGES[i][1];
        uint32_t middle =
            sample_at(carving, station_between(simplex->corners[first], simplex->corners[second]));
        const double *values = carving->values.items;
        double trio[] = {values[simplex->ids[first]], values[simplex->ids[second]], values[middle]};
        for (int k = 0; k < 3; k++) {
            sign = sign == 0 && !isnan(trio[k]) ? copysign(1, trio[k]) : sign;
            nearest = lesser(sign * trio[k], nearest);
        }
        bend = greater(sign * ((trio[0] + trio[1]) / 2 - trio[2]), bend);
    }
    return nearest < 0.5 * bend;
}

/* By the normals at the roots: a parabola leans four times as far as it sags. */
static bool is_bent(const Carving *carving, const uint32_t *roots, int count) {
    for (int i = 0; i < count; i++)
        for (int k = 0; k < count; k++) {
            const MeshVertex *from = carving->mesh.vertices.items + roots[i],
                             *to = carving->mesh.vertices.items + roots[k];
            if (fabs(vector_dot(from->normal, vector_sub(to->at, from->at))) >
                    4 * carving->wish.error ||
                vector_distance(from->normal, to->normal) > MOST_TURN)
                return true;
        }
    return false;
}

static bool are_true(const Carving *carving, const uint32_t *roots, int count) {
    for (int i = 0; i < count; i++)
        if (!vector_is_finite(carving->mesh.vertices.items[roots[i]].at))
            return false;
    return true;
}

static bool is_coarse(void *context, const Simplex *simplex) {
    Carving *carving = context;
    double side = vector_length(carving->unit) / sqrt(3) * simplex->side;
    if (carving->spent || side < LEAST_SIDE * carving->wish.error)
        return false;
    carving->spent =
        carving->values.count + 2 * carving->mesh.vertices.count > 2 * carving->wish.most_samples;
    if (carving->spent)
        carving->mesh.trouble = place_of(carving, simplex->corners[0]);
    if (side > SEARCHED_SIDE)
        return !is_ruled_out(carving, simplex);
    uint32_t roots[4];
    int count = roots_of(carving, simplex, roots);
    if (count)
        return are_true(carving, roots, count) && is_bent(carving, roots, count);
    return !is_ruled_out(carving, simplex) && may_dip(carving, simplex);
}

static bool add_facets(void *context, const Simplex *simplex) {
    Carving *carving = context;
    uint32_t roots[4];
    int count = roots_of(carving, simplex, roots);
    if (are_true(carving, roots, count))
        mesh_add_fan(carving->wish.pool, &carving->mesh, roots, count);
    return false;
}

/* The grid overhangs the box unevenly, so that round numbers fall on none of its planes. */
static void choose_grid(Carving *carving) {
    Vector sides = carving->wish.camera->sides;
    double longest = greater(sides.x, greater(sides.y, sides.z));
    for (int axis = 0; axis < 3; axis++) {
        double before = 0.2 + solve_scatter((unsigned long)axis), after = 0.1 * PI;
        int32_t cells = (int32_t)ceil(5 * sides.on[axis] / longest);
        carving->bisection.cells[axis] = cells;
        carving->origin.on[axis] = -before;
        carving->unit.on[axis] = (before + sides.on[axis] + after) / (cells * CELL_SIDE);
    }
}

Mesh isosurface_make(MeshWish wish, const Potential *potential) {
    Pool *pool = wish.pool;
    for (Vector trouble = NO_VECTOR;;) {
        Carving carving = {wish,
                           potential,
                           .sampled = {.pool = pool},
                           .rooted = {.pool = pool},
                           .enclosed = {.pool = pool},
                           .mesh = {.error = wish.error, .trouble = trouble}};
        carving.bisection = (Bisection){
            .dimensions = 3, .splits = {.pool = pool}, .context = &carving, .name = sample_at};
        choose_grid(&carving);
        bisection_walk(&carving.bisection, is_coarse);
        if (!carving.spent)
            bisection_walk(&carving.bisection, add_facets);
        keymap_release(&carving.bisection.splits);
        keymap_release(&carving.sampled);
        keymap_release(&carving.rooted);
        keymap_release(&carving.enclosed);
        ARRAY_RELEASE(pool, carving.values);
        if (!carving.spent)
            return carving.mesh;
        trouble = carving.mesh.trouble;
        wish.error *= 4;
        mesh_release(pool, &carving.mesh);
    }
}
