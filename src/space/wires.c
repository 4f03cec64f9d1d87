#include "space/wires.h"

#include "base/deadline.h"

static const uint64_t SCRAMBLE = UINT64_C(0xD1B54A32D192ED03);

static void add_wire(Pool *pool, Wires *wires, Vector from, Vector to) {
    if (from.x != to.x || from.y != to.y || from.z != to.z)
        ARRAY_PUSH(pool, *wires, (Wire){{from, to}});
}

/* An edge, at its lower vertex. */
typedef struct {
    uint32_t other, next; /* the index of the next edge at that vertex, from 1 */
    int facets, balance;  /* of the facets on its left and on its right */
} EdgeCount;

void wires_add_edges(Pool *pool, const Body *body, Wires *borders, Wires *folds) {
    const Mesh *mesh = &body->mesh;
    uint32_t *firsts = POOL_NEW(pool, uint32_t, mesh->vertices.count + 1);
    ARRAY(EdgeCount) edges = {0};
    ARRAY_RESERVE(pool, edges, mesh->vertices.count + mesh->facets.count);
    for (const Facet *facet = mesh->facets.items; facet < ARRAY_END(mesh->facets); facet++) {
        const uint32_t *corners = facet->corners;
        Point base = vector_xy(body->seen[corners[0]]);
        int turn = point_cross(point_sub(vector_xy(body->seen[corners[1]]), base),
                               point_sub(vector_xy(body->seen[corners[2]]), base)) > 0
                       ? 1
                       : -1;
        for (int i = 0; i < 3; i++) {
            uint32_t from = corners[i], to = corners[(i + 1) % 3];
            uint32_t low = from < to ? from : to, high = from < to ? to : from, at = firsts[low];
            while (at && edges.items[at - 1].other != high)
                at = edges.items[at - 1].next;
            if (!at) {
                ARRAY_PUSH(pool, edges, (EdgeCount){high, firsts[low], 0, 0});
                at = firsts[low] = (uint32_t)edges.count;
            }
            edges.items[at - 1].facets++;
            edges.items[at - 1].balance += from < to ? turn : -turn;
        }
    }
    for (uint32_t low = 0; low < mesh->vertices.count; low++)
        for (uint32_t at = firsts[low]; at; at = edges.items[at - 1].next) {
            const EdgeCount *edge = edges.items + at - 1;
            bool seam =
                mesh->vertices.items[low].on_seam && mesh->vertices.items[edge->other].on_seam;
            if (edge->facets == 1 && !seam)
                add_wire(pool, borders, body->seen[low], body->seen[edge->other]);
            if (edge->balance)
                add_wire(pool, folds, body->seen[low], body->seen[edge->other]);
        }
    pool_release(pool, firsts);
    ARRAY_RELEASE(pool, edges);
}

void wires_add_levels(Pool *pool, const Body *body, const double *values, Numbers levels,
                      Wires *wires) {
    const Mesh *mesh = &body->mesh;
    uint32_t *bands = POOL_NEW(pool, uint32_t, mesh->vertices.count + 1);
    for (size_t i = 0; i < mesh->vertices.count; i++)
        bands[i] = (uint32_t)levels_below(levels, values[i]);
    for (const Facet *facet = mesh->facets.items; facet < ARRAY_END(mesh->facets); facet++) {
        uint32_t order[] = {facet->corners[0], facet->corners[1], facet->corners[2]};
        if (facet->hidden ||
            (bands[order[0]] == bands[order[1]] && bands[order[0]] == bands[order[2]]))
            continue;
        deadline_tick(pool);
        for (int i = 0; i < 3; i++) {
            uint32_t *pair = order + i % 2, first = pair[0];
            if (bands[first] > bands[pair[1]]) {
                pair[0] = pair[1];
                pair[1] = first;
            }
        }
        for (uint32_t level = bands[order[0]]; level < bands[order[2]]; level++) {
            bool lower = level < bands[order[1]];
            const uint32_t edges[2][2] = {{order[0], order[2]}, {order[!lower], order[1 + !lower]}};
            Vector ends[2];
            for (int i = 0; i < 2; i++) {
                double from = values[edges[i][0]], to = values[edges[i][1]];
                ends[i] = vector_mix(body->seen[edges[i][0]], body->seen[edges[i][1]],
                                     (levels.items[level] - from) / (to - from));
            }
            add_wire(pool, wires, ends[0], ends[1]);
        }
    }
    pool_release(pool, bands);
}

/* Where the edges of one triangle pass through the plane of another. False if they do not. */
static bool pierce(const Vector triangle[3], Vector base, Vector normal, Vector ends[2]) {
    double heights[3];
    int count = 0;
    for (int i = 0; i < 3; i++)
        heights[i] = vector_dot(vector_sub(triangle[i], base), normal);
    for (int above = 0; above < 3; above++)
        for (int below = 0; below < 3 && heights[above] > 0; below++)
            if (heights[below] <= 0)
                ends[count++] = vector_mix(triangle[above], triangle[below],
                                           heights[above] / (heights[above] - heights[below]));
    return count == 2;
}

typedef struct {
    const Stage *stage;
    Wires *wires;
} Crossings;

static void add_crossing(void *context, const StageFacet *const facets[2]) {
    const Crossings *crossings = context;
    const Stage *stage = crossings->stage;
    Vector triangles[2][3], normals[2], ends[2][2];
    const uint32_t *corners[2];
    for (int i = 0; i < 2; i++)
        corners[i] =
            stage->bodies.items[facets[i]->body].mesh.facets.items[facets[i]->facet].corners;
    for (int i = 0; i < 9 && facets[0]->body == facets[1]->body; i++)
        if (corners[0][i / 3] == corners[1][i % 3])
            return;
    for (int i = 0; i < 2; i++) {
        for (int k = 0; k < 3; k++)
            triangles[i][k] = stage->bodies.items[facets[i]->body].seen[corners[i][k]];
        normals[i] = vector_cross(vector_sub(triangles[i][1], triangles[i][0]),
                                  vector_sub(triangles[i][2], triangles[i][0]));
    }
    if (!pierce(triangles[0], triangles[1][0], normals[1], ends[0]) ||
        !pierce(triangles[1], triangles[0][0], normals[0], ends[1]))
        return;
    Vector line = vector_cross(normals[0], normals[1]), first[2], last[2];
    for (int i = 0; i < 2; i++) {
        bool forward = vector_dot(vector_sub(ends[i][1], ends[i][0]), line) > 0;
        first[i] = ends[i][!forward];
        last[i] = ends[i][forward];
    }
    Vector from = first[vector_dot(vector_sub(first[1], first[0]), line) > 0],
           to = last[vector_dot(vector_sub(last[1], last[0]), line) < 0];
    if (vector_dot(vector_sub(to, from), line) > 0)
        add_wire(stage->pool, crossings->wires, from, to);
}

void wires_add_crossings(const Stage *stage, const Body *const pair[2], Wires *wires) {
    stage_pair_facets(stage, (PairSearch){pair, !pair, add_crossing, &(Crossings){stage, wires}});
}

/* Marks those without length, and the second of two that coincide, as the sides of a crease do. */
static void take_needless(Pool *pool, Wires wires, bool *taken) {
    KeyMap known = {.pool = pool};
    for (uint32_t i = 0; i < wires.count; i++) {
        uint64_t from = key_of_place(wires.items[i].ends[0]),
                 to = key_of_place(wires.items[i].ends[1]);
        uint64_t key = from < to ? from * SCRAMBLE + to : to * SCRAMBLE + from;
        taken[i] = from == to || keymap_intern(&known, key, i) != i;
    }
    keymap_release(&known);
}

/* End 2i + k is that end of wire i. Each is paired with one other at its place, if there is one. */
static uint32_t *pair_ends(Pool *pool, Wires wires, const bool *taken) {
    uint32_t *partners = POOL_NEW(pool, uint32_t, 2 * wires.count + 1);
    uint32_t *waiting = POOL_NEW(pool, uint32_t, 2 * wires.count + 1); /* at each place, from 1 */
    KeyMap places = {.pool = pool};
    for (uint32_t end = 0; end < 2 * wires.count; end++) {
        const Vector *ends = wires.items[end / 2].ends;
        partners[end] = NO_INDEX;
        if (taken[end / 2])
            continue;
        uint32_t *other = waiting + keymap_intern(&places, key_of_place(ends[end % 2]), end);
        if (*other) {
            partners[end] = *other - 1;
            partners[*other - 1] = end;
        }
        *other = *other ? 0 : end + 1;
    }
    keymap_release(&places);
    pool_release(pool, waiting);
    return partners;
}

Vectors wires_chain(Pool *pool, Wires wires) {
    bool *taken = POOL_NEW(pool, bool, wires.count + 1);
    take_needless(pool, wires, taken);
    uint32_t *partners = pair_ends(pool, wires, taken);
    Vectors lines = {0};
    for (int loops = 0; loops < 2; loops++)
        for (uint32_t first = 0; first < 2 * wires.count; first++) {
            if (taken[first / 2] || (!loops && partners[first] != NO_INDEX))
                continue;
            ARRAY_PUSH(pool, lines, wires.items[first / 2].ends[first % 2]);
            for (uint32_t end = first; end != NO_INDEX && !taken[end / 2];
                 end = partners[end ^ 1]) {
                taken[end / 2] = true;
                ARRAY_PUSH(pool, lines, wires.items[end / 2].ends[1 - end % 2]);
            }
            ARRAY_PUSH(pool, lines, NO_VECTOR);
        }
    pool_release(pool, partners);
    pool_release(pool, taken);
    return lines;
}
