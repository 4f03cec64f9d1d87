#include "space/carving.h"

/* A valley touches zero if it comes within this share of its sides' height. */
static const double TOUCH = 1e-7;

uint32_t carving_sample(void *context, Station station) {
    Carving *carving = context;
    uint32_t index = keymap_intern(&carving->sampled, bisection_key(&carving->bisection, station),
                                   carving->samples.count);
    if (index == carving->samples.count)
        ARRAY_PUSH(carving->wish.pool, carving->samples,
                   (CubeSample){station, potential_value(carving->potential,
                                                         carving_place(carving, station))});
    return index;
}

Corner carving_corner(const Carving *carving, uint32_t id) {
    const CubeSample *sample = carving->samples.items + id;
    return (Corner){{carving_place(carving, sample->station), sample->value}, id, false};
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

double carving_middle_value(Carving *carving, const Corner *a, const Corner *b) {
    if (a->brink || b->brink)
        return potential_value(carving->potential, vector_mix(a->reading.at, b->reading.at, 0.5));
    uint32_t id = carving_sample(carving, station_between(carving->samples.items[a->id].station,
                                                          carving->samples.items[b->id].station));
    return carving->samples.items[id].value;
}

uint32_t carving_dip(Carving *carving, const Corner *a, const Corner *b) {
    Reading from = a->reading, to = b->reading;
    double sign = from.value < 0 ? -1 : 1, middle = sign * carving_middle_value(carving, a, b),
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

/* Which corners the surface parts from the first. False if its edges contradict each other. */
static bool find_sides(Carving *carving, const Corner corners[4], bool touches, bool beyond[4]) {
    for (int i = 0; i < (touches ? 6 : 3); i++) {
        const Corner *a = corners + EDGES[i][0], *b = corners + EDGES[i][1];
        if (touches && a->brink && b->brink)
            continue;
        bool crossed = signs_differ(a, b) || (touches && carving_dip(carving, a, b) < SUSPECT);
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
        return carving_dip(carving, &a, &b);
    a.reading.value = sqrt(fabs(a.reading.value));
    b.reading.value = -sqrt(fabs(b.reading.value));
    return root_between(carving, &a, &b, inner);
}

/* Whether the function ends close to that point, as seen from `inner`. */
static bool is_at_border(const Carving *carving, Vector at, Vector inner) {
    Vector step = vector_scale(vector_unit(vector_sub(at, inner)), 2 * carving->wish.error);
    return isnan(potential_value(carving->potential, vector_step(at, step, 1))) &&
           !isnan(potential_value(carving->potential, vector_step(at, step, -1)));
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
Section carving_section(Carving *carving, const uint32_t ids[4]) {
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
        Corner corner = carving_corner(carving, ids[i]);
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

uint32_t carving_crease(Carving *carving, uint32_t from, uint32_t to) {
    const MeshVertex *all = carving->mesh.vertices.items;
    const Potential *potential = carving->potential;
    Vector line = vector_cross(all[from].normal, all[to].normal);
    bool plain = vector_dot(line, line) >= LEAST_CREASE * LEAST_CREASE,
         faint = carving->kinked && vector_length(line) > LEAST_FAINT_CREASE / 2;
    uint32_t index = keymap_find(&carving->creased, key_of_pair(from, to));
    if (index == NO_INDEX && !plain && !faint)
        return CLEAR;
    if (index == NO_INDEX) {
        MeshVertex ends[] = {all[from < to ? from : to], all[from < to ? to : from]};
        double error = carving->wish.error;
        Vector at = potential_crease(potential, ends, ends + 1, error);
        bool suspect = plain && !vector_is_finite(at) &&
                       !potential_is_smooth(potential, ends, ends + 1, error);
        if (faint && !suspect && !vector_is_finite(at)) {
            at = potential_faint_crease(potential, ends, ends + 1);
            for (int i = 0; i < 2; i++) /* its faces must be flat */
                suspect |= fabs(vector_dot(vector_sub(at, ends[i].at), ends[i].normal)) > 4 * error;
        }
        index = suspect                ? SUSPECT
                : vector_is_finite(at) ? (uint32_t)carving->mesh.vertices.count
                                       : CLEAR;
        keymap_intern(&carving->creased, key_of_pair(from, to), index);
        for (int i = 0; i < 2 && index < SUSPECT; i++)
            mesh_add_vertex(carving->wish.pool, &carving->mesh,
                            (MeshVertex){.at = at, .normal = ends[i].normal, .on_break = true});
    }
    return index < SUSPECT ? index + (from > to) : index;
}

void carving_add_faces(Carving *carving, const uint32_t *roots, int count) {
    Pool *pool = carving->wish.pool;
    Mesh *mesh = &carving->mesh;
    uint32_t ends[4];
    int creases = 0;
    Vector sum = vector_of(0, 0, 0);
    for (int i = 0; i < count; i++) {
        ends[i] = carving_crease(carving, roots[i], roots[(i + 1) % count]);
        creases += ends[i] < SUSPECT;
        sum = ends[i] < SUSPECT ? vector_step(sum, mesh->vertices.items[ends[i]].at, 1) : sum;
    }
    if (!creases)
        mesh_add_fan(pool, mesh, roots, count);
    for (int i = 0; i < count; i++) {
        if (ends[i] >= SUSPECT)
            continue;
        int corner = (i + 1) % count, length = 1;
        uint32_t ring[7] = {carving_crease(carving, roots[corner], roots[i])};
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
