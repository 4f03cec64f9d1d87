/* Tetrahedra are halved until enclosures rule the surface out, or the surface is flat in them. Each
 * then gives one or two triangles, whose corners are roots on its edges. */
#include "space/isosurface.h"

#include "math/solve.h"
#include "space/bisection.h"

/* In bp: the side down to which a cube is searched that only its enclosure says may hold a root. */
static const double SEARCHED_SIDE = 7;

/* In errors: the least side of a cube, which is reached where the surface is not smooth. */
static const double LEAST_SIDE = 11;

/* In bp, for differences. */
static const double STEP = 1e-5;

enum { BRINK_HALVINGS = 32, EDGE_STEPS = 12 };

static const int EDGES[6][2] = {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}};

typedef struct {
    Vector at;
    double value;
} Brink;

typedef struct {
    MeshWish wish;
    const Potential *potential;
    Bisection bisection;
    Vector origin, unit; /* of the stations, in the box */
    KeyMap sampled, rooted, enclosed, searched;
    ARRAY(Brink) brinks;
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
        beside.on[axis] -= 2 * STEP;
        if (isnan(gradient.on[axis]))
            gradient.on[axis] = (value - value_at(carving, beside)) / STEP;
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

/* A corner of a tetrahedron, or a brink: the last point of an edge at which the function is
 * defined. */
typedef struct {
    Vector at;
    double value;
    uint32_t id; /* of its sample */
    bool brink;
} Corner;

/* What a tetrahedron holds of the surface. */
typedef struct {
    uint32_t roots[3][4]; /* of each piece, in their order around it */
    int counts[3], pieces;
} Section;

static Corner brink_between(Carving *carving, Corner inside, Corner outside) {
    uint32_t index = keymap_intern(&carving->searched, key_of_pair(inside.id, outside.id),
                                   carving->brinks.count);
    for (int i = 0; i < BRINK_HALVINGS && index == carving->brinks.count; i++) {
        Vector middle = vector_mix(inside.at, outside.at, 0.5);
        *(isnan(value_at(carving, middle)) ? &outside.at : &inside.at) = middle;
    }
    if (index == carving->brinks.count)
        ARRAY_PUSH(carving->wish.pool, carving->brinks,
                   (Brink){inside.at, value_at(carving, inside.at)});
    return (Corner){carving->brinks.items[index].at, carving->brinks.items[index].value,
                    UINT32_MAX - index, true};
}

/* Its point is undefined if the sign changes at a pole or a jump. Between two brinks the function
 * may be undefined, so it is taken to be linear; `inner` is a corner nearby that is none. */
static uint32_t root_between(Carving *carving, Corner a, Corner b, Vector inner) {
    uint32_t index =
        keymap_intern(&carving->rooted, key_of_pair(a.id, b.id), carving->mesh.vertices.count);
    if (index < carving->mesh.vertices.count)
        return index;
    bool linear = a.brink && b.brink;
    double share = linear ? a.value / (a.value - b.value)
                          : solve_bracket((Scalar){chord_at, &(Chord){carving, a.at, b.at}}, 0,
                                          a.value, 1, b.value, 1e-9);
    MeshVertex root = {.at = vector_mix(a.at, b.at, share)};
    Vector near = linear ? vector_mix(root.at, inner, 0.02) : root.at;
    double rest = value_at(carving, near);
    root.normal = vector_unit(gradient_at(carving, near, rest));
    if (!linear && !(fabs(rest) <= 0.01 * greater(fabs(a.value), fabs(b.value))))
        root.at = NO_VECTOR;
    return mesh_add_vertex(carving->wish.pool, &carving->mesh, root);
}

/* The first corner is no brink. */
static void add_piece(Carving *carving, const Corner corners[4], Section *section) {
    int sides[2][4], counts[2] = {0, 0}, count = 0;
    for (int i = 0; i < 4; i++)
        sides[corners[i].value >= 0][counts[corners[i].value >= 0]++] = i;
    for (int i = 0; i < counts[0]; i++)
        for (int k = 0; k < counts[1]; k++)
            section->roots[section->pieces][count++] =
                root_between(carving, corners[sides[0][i]],
                             corners[sides[1][i % 2 ? counts[1] - 1 - k : k]], corners->at);
    section->counts[section->pieces] = count;
    section->pieces += count > 0;
}

/* Where corners are undefined, the rest is a smaller tetrahedron or a prism. A prism is cut in
 * three by the order of its samples, as its neighbours are. */
static Section section_of(Carving *carving, const Simplex *simplex) {
    Corner in[4] = {{.id = 0}}, out[4];
    int ins = 0, outs = 0;
    Section section = {.pieces = 0};
    for (int i = 0; i < 4; i++) {
        Corner corner = {place_of(carving, simplex->corners[i]),
                         carving->values.items[simplex->ids[i]], simplex->ids[i], false};
        int place = isnan(corner.value) ? 0 : ins++;
        for (; place && in[place - 1].id > corner.id; place--)
            in[place] = in[place - 1];
        *(isnan(corner.value) ? out + outs++ : in + place) = corner;
    }
    Corner cut[4];
    for (int i = 0; i < ins * outs; i++)
        cut[i] = brink_between(carving, in[i / outs], out[i % outs]);
    if (ins == 4) {
        add_piece(carving, in, &section);
    } else if (ins == 3) {
        add_piece(carving, (Corner[]){in[0], in[1], in[2], cut[2]}, &section);
        add_piece(carving, (Corner[]){in[0], in[1], cut[1], cut[2]}, &section);
        add_piece(carving, (Corner[]){in[0], cut[0], cut[1], cut[2]}, &section);
    } else if (ins == 2) {
        add_piece(carving, (Corner[]){in[0], in[1], cut[2], cut[3]}, &section);
        add_piece(carving, (Corner[]){in[0], cut[1], cut[2], cut[3]}, &section);
        add_piece(carving, (Corner[]){in[0], cut[0], cut[1], cut[2]}, &section);
    } else if (ins == 1) {
        add_piece(carving, (Corner[]){in[0], cut[0], cut[1], cut[2]}, &section);
    }
    return section;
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

/* Whether the sign changes twice along an edge, as it does where a root lies beside a pole. */
static bool is_tangled(const Carving *carving, const Simplex *simplex) {
    for (int i = 0; i < 6; i++) {
        Vector from = place_of(carving, simplex->corners[EDGES[i][0]]),
               to = place_of(carving, simplex->corners[EDGES[i][1]]);
        double before = value_at(carving, from);
        for (int step = 1, changes = 0; step <= EDGE_STEPS; step++) {
            double value = value_at(carving, vector_mix(from, to, (double)step / EDGE_STEPS));
            if ((changes += before * value < 0) == 2)
                return true;
            before = value;
        }
    }
    return false;
}

/* Whether the function bends so much that it may reach zero between corners of one sign. */
static bool may_dip(Carving *carving, const Simplex *simplex) {
    double nearest = INFINITY, bend = 0, hump = 0, sign = 0;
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
        hump = greater(fabs((trio[0] + trio[1]) / 2 - trio[2]), hump);
    }
    return nearest < 0.5 * bend || (nearest < 3 * hump && is_tangled(carving, simplex));
}

/* By the normals at the roots: a parabola leans four times as far as it sags. */
static bool is_bent(const Carving *carving, const uint32_t *roots, int count) {
    for (int i = 0; i < count; i++)
        for (int k = 0; k < count; k++) {
            const MeshVertex *from = carving->mesh.vertices.items + roots[i],
                             *to = carving->mesh.vertices.items + roots[k];
            if (fabs(vector_dot(from->normal, vector_sub(to->at, from->at))) >
                    4 * carving->wish.error ||
                vector_distance(from->normal, to->normal) > ISOSURFACE_CREASE)
                return true;
        }
    return false;
}

/* Those that are no poles or jumps. */
static int count_true(const Carving *carving, const uint32_t *roots, int count) {
    int found = 0;
    for (int i = 0; i < count; i++)
        found += vector_is_finite(carving->mesh.vertices.items[roots[i]].at);
    return found;
}

static bool is_unsettled(Carving *carving, const Simplex *simplex, const uint32_t *roots,
                         int count) {
    int found = count_true(carving, roots, count);
    return found ? found < count || is_bent(carving, roots, count) : is_tangled(carving, simplex);
}

static bool is_coarse(void *context, const Simplex *simplex) {
    Carving *carving = context;
    double side = vector_length(carving->unit) / sqrt(3) * simplex->side;
    if (carving->spent || side < LEAST_SIDE * carving->wish.error)
        return false;
    carving->spent =
        carving->values.count + 3 * carving->mesh.vertices.count > 2 * carving->wish.most_samples;
    if (carving->spent)
        carving->mesh.trouble = place_of(carving, simplex->corners[0]);
    if (side > SEARCHED_SIDE)
        return !is_ruled_out(carving, simplex);
    Section section = section_of(carving, simplex);
    for (int i = 0; i < section.pieces; i++)
        if (is_unsettled(carving, simplex, section.roots[i], section.counts[i]))
            return true;
    return !section.pieces && !is_ruled_out(carving, simplex) && may_dip(carving, simplex);
}

static bool add_facets(void *context, const Simplex *simplex) {
    Carving *carving = context;
    Section section = section_of(carving, simplex);
    for (int i = 0; i < section.pieces; i++)
        if (count_true(carving, section.roots[i], section.counts[i]) == section.counts[i])
            mesh_add_fan(carving->wish.pool, &carving->mesh, section.roots[i], section.counts[i]);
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
                           .searched = {.pool = pool},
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
        keymap_release(&carving.searched);
        ARRAY_RELEASE(pool, carving.brinks);
        ARRAY_RELEASE(pool, carving.values);
        if (!carving.spent)
            return carving.mesh;
        trouble = carving.mesh.trouble;
        wish.error *= 4;
        mesh_release(pool, &carving.mesh);
    }
}
