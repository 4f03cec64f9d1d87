/* Tetrahedra are halved until enclosures rule the surface out, or the surface is flat in them but
 * for one crease. Each then gives a polygon, whose corners are roots on its edges. */
#include "space/isosurface.h"

#include "math/solve.h"
#include "space/bisection.h"
#include "space/refine.h"

/* In bp: the side down to which a cube is searched that only its enclosure says may hold a root. */
static const double SEARCHED_SIDE = 7;

/* In errors: the least side of a cube, which is reached where the surface is not smooth. It is
 * halved so many times while that happens in few tetrahedra, as at tips and corners. */
static const double LEAST_SIDE = 11;
enum { TIP_HALVINGS = 5, SAMPLES_PER_DOUBT = 250, SOME_DOUBTS = 50 };

/* In errors: how far a smooth facet may sag. Its edges are halved later, which costs less. */
static const double ROUGHNESS = 8;

/* Of the normals in one facet. */
static const double MOST_TURN = 0.6;

/* A valley touches zero if it comes within this share of its sides' height. */
static const double TOUCH = 1e-7;

enum { EDGE_STEPS = 12, MOST_CELLS = 8, MOST_PASSES = 4 };

/* In place of a vertex, on an edge that has none: the surface keeps away, or it may hide nearby. */
static const uint32_t CLEAR = NO_INDEX - 1, SUSPECT = NO_INDEX - 2;

static const int EDGES[6][2] = {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}};

typedef struct {
    Station station;
    double value;
} CubeSample;

/* A tetrahedron that may hold some of the surface. */
typedef struct {
    uint32_t ids[4];
    int32_t side;
    uint8_t tag;
    bool doubtful; /* it is to be judged again */
} Leaf;

typedef struct {
    MeshWish wish;
    const Potential *potential;
    Bisection bisection;
    Vector origin, unit; /* of the stations, in the box */
    double least_side;
    KeyMap sampled, rooted, creased, enclosed, searched;
    ARRAY(Reading) brinks;
    ARRAY(CubeSample) samples;
    ARRAY(Leaf) leaves;
    Mesh mesh;
    bool touches; /* somewhere the function reaches zero and keeps its sign */
    bool spent;
} Carving;

static Vector place_of(const Carving *carving, Station station) {
    Vector at = carving->origin;
    for (int axis = 0; axis < 3; axis++)
        at.on[axis] += station.on[axis] * carving->unit.on[axis];
    return at;
}

static double value_at(const Carving *carving, Vector at) {
    return potential_read(carving->potential, at).value;
}

static uint32_t sample_at(void *context, Station station) {
    Carving *carving = context;
    uint32_t index = keymap_intern(&carving->sampled, bisection_key(&carving->bisection, station),
                                   carving->samples.count);
    if (index == carving->samples.count)
        ARRAY_PUSH(carving->wish.pool, carving->samples,
                   (CubeSample){station, value_at(carving, place_of(carving, station))});
    return index;
}

static double nearness_at(void *context, Station station, uint32_t id) {
    const Carving *carving = context;
    (void)id;
    return vector_dot(place_of(carving, station), carving->wish.camera->rows[2]);
}

/* A corner of a tetrahedron, or a brink: the last point of an edge at which the function is
 * defined. */
typedef struct {
    Reading reading;
    uint32_t id; /* of its sample */
    bool brink;
} Corner;

static Corner corner_of(const Carving *carving, uint32_t id) {
    const CubeSample *sample = carving->samples.items + id;
    return (Corner){{place_of(carving, sample->station), sample->value}, id, false};
}

static Corner brink_between(Carving *carving, const Corner *inside, const Corner *outside) {
    uint32_t index = keymap_intern(&carving->searched, key_of_pair(inside->id, outside->id),
                                   carving->brinks.count);
    if (index == carving->brinks.count)
        ARRAY_PUSH(carving->wish.pool, carving->brinks,
                   potential_brink(carving->potential, inside->reading, outside->reading.at));
    return (Corner){carving->brinks.items[index], UINT32_MAX - index, true};
}

/* Between two brinks the function may be undefined, so it is taken to be linear; `inner` is a
 * corner nearby that is none. */
static uint32_t root_between(Carving *carving, const Corner *a, const Corner *b, Vector inner) {
    const Potential *potential = carving->potential;
    uint32_t index =
        keymap_intern(&carving->rooted, key_of_pair(a->id, b->id), carving->mesh.vertices.count);
    if (index < carving->mesh.vertices.count)
        return index;
    Reading from = a->reading, to = b->reading;
    if (!a->brink || !b->brink)
        return mesh_add_vertex(carving->wish.pool, &carving->mesh,
                               potential_root(potential, from, to));
    MeshVertex root = {.at = vector_mix(from.at, to.at, from.value / (from.value - to.value)),
                       .on_break = true};
    root.normal = vector_unit(
        potential_gradient(potential, potential_read(potential, vector_mix(root.at, inner, 0.02))));
    return mesh_add_vertex(carving->wish.pool, &carving->mesh, root);
}

static double value_between(Carving *carving, const Corner *a, const Corner *b) {
    if (a->brink || b->brink)
        return value_at(carving, vector_mix(a->reading.at, b->reading.at, 0.5));
    uint32_t id = sample_at(carving, station_between(carving->samples.items[a->id].station,
                                                     carving->samples.items[b->id].station));
    return carving->samples.items[id].value;
}

/* Of an edge whose ends have one sign: the vertex at which it touches zero, CLEAR or SUSPECT. The
 * edge of a wedge is found from its faces, so it is no suspect. */
static uint32_t dip_between(Carving *carving, const Corner *a, const Corner *b) {
    Reading from = a->reading, to = b->reading;
    double sign = from.value < 0 ? -1 : 1, middle = sign * value_between(carving, a, b),
           mean = sign * (from.value + to.value) / 2, bend = mean - middle;
    if (!(lesser(middle, lesser(fabs(from.value), fabs(to.value))) < 1.5 * bend))
        return CLEAR;
    uint32_t found = keymap_find(&carving->rooted, key_of_pair(a->id, b->id));
    if (found != NO_INDEX)
        return found;
    Reading bottom = middle < 0 ? (Reading){from.at, sign * middle}
                                : potential_valley(carving->potential, from, to);
    if (middle >= 0 && fabs(bottom.value) <= TOUCH * mean) {
        carving->spent |= !carving->touches; /* all must be looked at again */
        carving->touches = true;
        found = mesh_add_vertex(
            carving->wish.pool, &carving->mesh,
            potential_touch(carving->potential, bottom.at, vector_sub(to.at, from.at)));
    } else {
        found =
            sign * bottom.value < 0.5 * bend && !potential_has_wedge(carving->potential, from, to)
                ? SUSPECT
                : CLEAR;
    }
    return keymap_intern(&carving->rooted, key_of_pair(a->id, b->id), found);
}

/* What a tetrahedron holds of the surface. */
typedef struct {
    uint32_t roots[3][4]; /* of each piece, in their order around it */
    int counts[3], pieces;
    bool unsound; /* the roots make no polygon, or its border strays */
} Section;

static bool signs_differ(const Corner *a, const Corner *b) {
    return (a->reading.value < 0) != (b->reading.value < 0);
}

/* Which corners the surface parts from the first. False if its edges contradict each other. */
static bool find_sides(Carving *carving, const Corner corners[4], bool touches, bool beyond[4]) {
    for (int i = 0; i < (touches ? 6 : 3); i++) {
        const Corner *a = corners + EDGES[i][0], *b = corners + EDGES[i][1];
        if (touches && a->brink && b->brink)
            continue;
        bool crossed = signs_differ(a, b) || (touches && dip_between(carving, a, b) < SUSPECT);
        if (i < 3)
            beyond[i + 1] = crossed;
        else if (crossed != (beyond[EDGES[i][0]] != beyond[EDGES[i][1]]))
            return false;
    }
    return true;
}

/* Where the surface touches zero between two brinks, its distances from them are taken to be as the
 * square roots of their values. */
static uint32_t crossing_between(Carving *carving, Corner a, Corner b, Vector inner) {
    if (signs_differ(&a, &b))
        return root_between(carving, &a, &b, inner);
    if (!a.brink || !b.brink)
        return dip_between(carving, &a, &b);
    a.reading.value = sqrt(fabs(a.reading.value));
    b.reading.value = -sqrt(fabs(b.reading.value));
    return root_between(carving, &a, &b, inner);
}

/* Whether the function ends close to that point, as seen from `inner`. */
static bool is_at_border(const Carving *carving, Vector at, Vector inner) {
    Vector step = vector_scale(vector_unit(vector_sub(at, inner)), 2 * carving->wish.error);
    return isnan(value_at(carving, vector_step(at, step, 1))) &&
           !isnan(value_at(carving, vector_step(at, step, -1)));
}

/* The first corner is no brink. */
static void add_piece(Carving *carving, const Corner corners[4], Section *section) {
    bool beyond[4] = {false};
    int sides[2][4], counts[2] = {0, 0}, count = 0;
    if (!find_sides(carving, corners, carving->touches, beyond)) {
        section->unsound = true;
        find_sides(carving, corners, false, beyond);
    }
    for (int i = 0; i < 4; i++)
        sides[beyond[i]][counts[beyond[i]]++] = i;
    Vector inner = corners->reading.at;
    for (int i = 0; i < counts[0]; i++)
        for (int k = 0; k < counts[1]; k++) {
            const Corner *a = corners + sides[0][i],
                         *b = corners + sides[1][i % 2 ? counts[1] - 1 - k : k];
            uint32_t root = crossing_between(carving, *a, *b, inner);
            section->roots[section->pieces][count++] = root;
            section->unsound |=
                a->brink && b->brink &&
                !is_at_border(carving, carving->mesh.vertices.items[root].at, inner);
        }
    section->counts[section->pieces] = count;
    section->pieces += count > 0;
}

/* Where corners are undefined, the rest is a smaller tetrahedron or a prism. A prism is cut in
 * three by the order of its samples, as its neighbours are. */
static Section section_of(Carving *carving, const uint32_t ids[4]) {
    Corner in[4], out[4], cut[4];
    int ins = 0, outs = 0, below = 0;
    Section section = {.pieces = 0};
    for (int i = 0; i < 4; i++) {
        below += carving->samples.items[ids[i]].value < 0;
        outs += isnan(carving->samples.items[ids[i]].value) != 0;
    }
    if (!outs && below % 4 == 0 && !carving->touches)
        return section;
    for (int i = 0; i < 4; i++) {
        Corner corner = corner_of(carving, ids[i]);
        bool defined = !isnan(corner.reading.value);
        int place = defined ? ins++ : 0;
        for (; outs && place && in[place - 1].id > corner.id; place--)
            in[place] = in[place - 1];
        *(defined ? in + place : out + i - ins) = corner;
    }
    for (int i = 0; i < ins * outs; i++)
        cut[i] = brink_between(carving, in + i / outs, out + i % outs);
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

/* The vertex at which the face of the first root ends on the way to the second; or CLEAR, or
 * SUSPECT if neither a crease nor an arc joins them. */
static uint32_t crease_between(Carving *carving, uint32_t from, uint32_t to) {
    const MeshVertex *all = carving->mesh.vertices.items;
    Vector line = vector_cross(all[from].normal, all[to].normal);
    if (vector_dot(line, line) < LEAST_CREASE * LEAST_CREASE)
        return CLEAR;
    uint32_t index = keymap_find(&carving->creased, key_of_pair(from, to));
    if (index == NO_INDEX) {
        MeshVertex ends[] = {all[from < to ? from : to], all[from < to ? to : from]};
        Vector at = potential_crease(carving->potential, ends, ends + 1, carving->wish.error);
        index = vector_is_finite(at) ? (uint32_t)carving->mesh.vertices.count
                : potential_is_smooth(carving->potential, ends, ends + 1, carving->wish.error)
                    ? CLEAR
                    : SUSPECT;
        keymap_intern(&carving->creased, key_of_pair(from, to), index);
        for (int i = 0; i < 2 && index < SUSPECT; i++)
            mesh_add_vertex(carving->wish.pool, &carving->mesh,
                            (MeshVertex){.at = at, .normal = ends[i].normal, .on_break = true});
    }
    return index < SUSPECT ? index + (from > to) : index;
}

static int count_creases(Carving *carving, const uint32_t *roots, int count) {
    int creases = 0;
    for (int i = 0; i < count; i++)
        creases += crease_between(carving, roots[i], roots[(i + 1) % count]) < SUSPECT;
    return creases;
}

typedef enum { CUBE_EMPTY, CUBE_BOUNDED, CUBE_UNBOUNDED } CubeVerdict;

/* By the enclosure of the cube that it lies in. */
static CubeVerdict judge_cube(Carving *carving, const Simplex *simplex) {
    Station low = simplex->corners[0], high;
    for (int axis = 0; axis < 3; axis++) {
        for (int i = 1; i < 4; i++)
            if (simplex->corners[i].on[axis] < low.on[axis])
                low.on[axis] = simplex->corners[i].on[axis];
        low.on[axis] &= -simplex->side;
        high.on[axis] = low.on[axis] + simplex->side;
    }
    uint64_t key = bisection_key(&carving->bisection, station_between(low, high));
    uint32_t known = keymap_find(&carving->enclosed, key);
    if (known != NO_INDEX)
        return (CubeVerdict)known;
    const Potential *potential = carving->potential;
    Interval values =
        potential->enclose(potential->context, place_of(carving, low), place_of(carving, high));
    return (CubeVerdict)keymap_intern(&carving->enclosed, key,
                                      !interval_has(values, 0)           ? CUBE_EMPTY
                                      : isfinite(interval_width(values)) ? CUBE_BOUNDED
                                                                         : CUBE_UNBOUNDED);
}

/* Whether the sign changes twice along the edge, as it does where a root lies beside a pole. */
static bool is_tangled(const Carving *carving, Reading from, Reading to) {
    double before = from.value;
    for (int step = 1, changes = 0; step <= EDGE_STEPS; step++) {
        double value = value_at(carving, vector_mix(from.at, to.at, (double)step / EDGE_STEPS));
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
        corners[i] = corner_of(carving, simplex->ids[i]);
    for (int i = 0; i < 6; i++) {
        const Corner *a = corners + EDGES[i][0], *b = corners + EDGES[i][1];
        double from = a->reading.value, to = b->reading.value,
               middle = value_between(carving, a, b);
        if (isnan(from + to) || signs_differ(a, b)) {
            if (isnan(from + to) && middle * (isnan(from) ? to : from) < 0)
                return true;
        } else if (dip_between(carving, a, b) != CLEAR) {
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
    uint32_t crease = crease_between(carving, first, second);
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
    return creases > 2;
}

typedef enum { LEAF_EMPTY, LEAF_TRUE, LEAF_COARSE } LeafVerdict;

static LeafVerdict judge(Carving *carving, const Simplex *simplex, double side) {
    Vector corners[4];
    for (int i = 0; i < 4; i++)
        corners[i] = place_of(carving, simplex->corners[i]);
    if (side > SEARCHED_SIDE && judge_cube(carving, simplex) == CUBE_EMPTY)
        return LEAF_EMPTY;
    if (side <= 2 * SEARCHED_SIDE && horizon_hides(carving->wish.horizon, corners, 4, 0))
        return LEAF_TRUE;
    if (side > SEARCHED_SIDE)
        return LEAF_COARSE;
    Section section = section_of(carving, simplex->ids);
    bool rooted = false;
    for (int i = 0; i < section.pieces && !section.unsound; i++) {
        if (!count_true(carving, section.roots[i], section.counts[i]))
            continue;
        section.unsound = is_unsettled(carving, section.roots[i], section.counts[i]);
        rooted = true;
    }
    if (section.unsound || rooted)
        return section.unsound ? LEAF_COARSE : LEAF_TRUE;
    CubeVerdict cube = judge_cube(carving, simplex);
    if (cube == CUBE_EMPTY)
        return LEAF_EMPTY;
    return may_hide_roots(carving, simplex, cube == CUBE_UNBOUNDED || section.pieces) ? LEAF_COARSE
                                                                                      : LEAF_TRUE;
}

static bool is_coarse(void *context, const Simplex *simplex) {
    Carving *carving = context;
    if (carving->spent)
        return false;
    double side = vector_length(carving->unit) / sqrt(3) * simplex->side;
    carving->spent =
        carving->samples.count + 3 * carving->mesh.vertices.count > 2 * carving->wish.most_samples;
    if (carving->spent)
        carving->mesh.trouble = place_of(carving, simplex->corners[0]);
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

/* Each run of roots between two creases is a face. Where more than two meet, they do so midway. */
static void add_faces(Carving *carving, const uint32_t *roots, int count) {
    Pool *pool = carving->wish.pool;
    Mesh *mesh = &carving->mesh;
    uint32_t ends[4];
    int creases = 0;
    Vector sum = vector_of(0, 0, 0);
    for (int i = 0; i < count; i++) {
        ends[i] = crease_between(carving, roots[i], roots[(i + 1) % count]);
        creases += ends[i] < SUSPECT;
        sum = ends[i] < SUSPECT ? vector_step(sum, mesh->vertices.items[ends[i]].at, 1) : sum;
    }
    if (!creases)
        mesh_add_fan(pool, mesh, roots, count);
    for (int i = 0; i < count; i++) {
        if (ends[i] >= SUSPECT)
            continue;
        int corner = (i + 1) % count, length = 1;
        uint32_t ring[7] = {crease_between(carving, roots[corner], roots[i])};
        for (; ends[corner] >= SUSPECT; corner = (corner + 1) % count)
            ring[length++] = roots[corner];
        ring[length++] = roots[corner];
        ring[length++] = ends[corner];
        MeshVertex middle = {.at = vector_scale(sum, 1.0 / creases),
                             .normal = mesh->vertices.items[ring[0]].normal,
                             .on_break = true};
        if (creases > 2)
            ring[length++] = mesh_add_vertex(pool, mesh, middle);
        mesh_add_fan(pool, mesh, ring, length);
    }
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
    for (size_t i = 0; i < carving->leaves.count && !carving->spent; i++) {
        Section section = section_of(carving, carving->leaves.items[i].ids);
        for (int k = 0; k < section.pieces; k++)
            if (count_true(carving, section.roots[k], section.counts[k]) == section.counts[k])
                add_faces(carving, section.roots[k], section.counts[k]);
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
                                        .name = sample_at,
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
