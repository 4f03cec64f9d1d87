#include "space/mesh.h"

#include <string.h>

#include "base/deadline.h"

double facet_area(const Mesh *mesh, const Facet *facet) {
    const MeshVertex *all = mesh->vertices.items;
    Vector base = all[facet->corners[0]].at;
    return vector_length(vector_cross(vector_sub(all[facet->corners[1]].at, base),
                                      vector_sub(all[facet->corners[2]].at, base))) /
           2;
}

uint32_t mesh_add_vertex(Pool *pool, Mesh *mesh, MeshVertex vertex) {
    ARRAY_PUSH(pool, mesh->vertices, vertex);
    return (uint32_t)mesh->vertices.count - 1;
}

void mesh_add_fan(Pool *pool, Mesh *mesh, const uint32_t *corners, int count) {
    for (int i = 2; i < count; i++)
        ARRAY_PUSH(pool, mesh->facets,
                   (Facet){.corners = {corners[0], corners[i - 1], corners[i]}});
}

static double turn_of(Vector a, Vector b, Vector c, Vector normal) {
    return vector_dot(vector_cross(vector_sub(b, a), vector_sub(c, a)), normal);
}

static bool sides_cross(Pool *pool, Vectors corners, Vector normal) {
    const double touch = -1e-9;
    for (size_t i = 0; i < corners.count; i++)
        for (size_t k = i + 2; k < corners.count; k++) {
            Vector a = corners.items[i], b = corners.items[i + 1], c = corners.items[k],
                   d = corners.items[(k + 1) % corners.count];
            deadline_tick(pool);
            if (turn_of(a, b, c, normal) * turn_of(a, b, d, normal) < touch &&
                turn_of(c, d, a, normal) * turn_of(c, d, b, normal) < touch)
                return true;
        }
    return false;
}

/* Whether that corner of the ring is convex, and no other lies in its triangle. */
static bool is_ear(const Mesh *mesh, const uint32_t *ring, size_t count, size_t tip) {
    const MeshVertex *all = mesh->vertices.items;
    Vector a = all[ring[(tip + count - 1) % count]].at, b = all[ring[tip]].at,
           c = all[ring[(tip + 1) % count]].at, normal = all[ring[tip]].normal;
    double turn = turn_of(a, b, c, normal);
    for (size_t i = 2; i + 1 < count && turn > 1e-9; i++) {
        Vector p = all[ring[(tip + i) % count]].at;
        if (turn_of(a, b, p, normal) > 0 && turn_of(b, c, p, normal) > 0 &&
            turn_of(c, a, p, normal) >= 0)
            return false;
    }
    return turn >= -1e-9;
}

bool mesh_add_polygon(Pool *pool, Mesh *mesh, Vectors corners, Vector normal) {
    if (sides_cross(pool, corners, normal))
        return false;
    size_t count = corners.count;
    uint32_t *ring = POOL_NEW(pool, uint32_t, count);
    for (size_t i = 0; i < count; i++)
        ring[i] =
            mesh_add_vertex(pool, mesh, (MeshVertex){.at = corners.items[i], .normal = normal});
    for (size_t tip = 0, tried = 0; count > 2 && tried < count; tip = (tip + 1) % count, tried++) {
        deadline_tick(pool);
        if (!is_ear(mesh, ring, count, tip))
            continue;
        mesh_add_fan(
            pool, mesh,
            (uint32_t[]){ring[(tip + count - 1) % count], ring[tip], ring[(tip + 1) % count]}, 3);
        memmove(ring + tip, ring + tip + 1, (--count - tip) * sizeof *ring);
        tried = 0;
    }
    pool_release(pool, ring);
    return true;
}

/* A face of the box, and the vertices that it has made so far, by their edges. */
typedef struct {
    int axis;
    double level, inward;
    KeyMap cuts;
} Blade;

static double depth_within(const Blade *blade, const MeshVertex *vertex) {
    return blade->inward * (vertex->at.on[blade->axis] - blade->level) + BOX_SLACK;
}

static uint32_t cut_edge(Mesh *mesh, Blade *blade, uint32_t inner, uint32_t outer) {
    uint32_t index = keymap_intern(&blade->cuts, key_of_pair(inner, outer), mesh->vertices.count);
    if (index < mesh->vertices.count)
        return index;
    const MeshVertex *a = mesh->vertices.items + inner, *b = mesh->vertices.items + outer;
    double share = depth_within(blade, a) / (depth_within(blade, a) - depth_within(blade, b));
    return mesh_add_vertex(blade->cuts.pool, mesh,
                           (MeshVertex){vector_mix(a->at, b->at, share),
                                        vector_unit(vector_mix(a->normal, b->normal, share)),
                                        point_mix(a->share, b->share, share),
                                        .on_seam = a->on_seam && b->on_seam});
}

static void clip_at(Pool *pool, Mesh *mesh, Blade blade) {
    bool needed = false;
    for (size_t i = 0; i < mesh->vertices.count && !needed; i++)
        needed = depth_within(&blade, mesh->vertices.items + i) < 0;
    if (!needed)
        return;
    Mesh old = *mesh;
    mesh->facets = (Mesh){0}.facets;
    for (const Facet *facet = old.facets.items; facet < ARRAY_END(old.facets); facet++) {
        uint32_t kept[4];
        int count = 0;
        for (int i = 0; i < 3; i++) {
            uint32_t from = facet->corners[i], to = facet->corners[(i + 1) % 3];
            bool inside = depth_within(&blade, mesh->vertices.items + from) >= 0;
            if (inside)
                kept[count++] = from;
            if (inside != (depth_within(&blade, mesh->vertices.items + to) >= 0))
                kept[count++] = cut_edge(mesh, &blade, inside ? from : to, inside ? to : from);
        }
        for (int i = 2; i < count; i++)
            ARRAY_PUSH(pool, mesh->facets,
                       (Facet){{kept[0], kept[i - 1], kept[i]}, facet->hidden, 0});
    }
    ARRAY_RELEASE(pool, old.facets);
    keymap_release(&blade.cuts);
}

void mesh_clip(Pool *pool, Mesh *mesh, const Camera *camera) {
    for (int axis = 0; axis < 3; axis++) {
        clip_at(pool, mesh, (Blade){axis, 0, 1, {.pool = pool}});
        clip_at(pool, mesh, (Blade){axis, camera->sides.on[axis], -1, {.pool = pool}});
    }
    Mesh old = *mesh;
    uint32_t *successors = POOL_NEW(pool, uint32_t, old.vertices.count + 1);
    mesh->vertices = (Mesh){0}.vertices;
    for (Facet *facet = mesh->facets.items; facet < ARRAY_END(mesh->facets); facet++)
        for (uint32_t *corner = facet->corners; corner < facet->corners + 3; corner++) {
            if (!successors[*corner])
                successors[*corner] = mesh_add_vertex(pool, mesh, old.vertices.items[*corner]) + 1;
            *corner = successors[*corner] - 1;
        }
    pool_release(pool, successors);
    ARRAY_RELEASE(pool, old.vertices);
}

/* Joined vertices form trees. A link is twice the parent, plus 1 if their normals are opposed. */
static uint32_t link_to_root(uint32_t *links, uint32_t vertex) {
    uint32_t link = 2 * vertex;
    while (links[link / 2] / 2 != link / 2) {
        uint32_t *own = links + link / 2;
        *own = links[*own / 2] ^ (*own & 1);
        link = *own ^ (link & 1);
    }
    return link;
}

void mesh_orient(Pool *pool, Mesh *mesh) {
    MeshVertex *all = mesh->vertices.items;
    uint32_t *links = POOL_NEW(pool, uint32_t, mesh->vertices.count + 1);
    for (uint32_t i = 0; i < mesh->vertices.count; i++)
        links[i] = 2 * i;
    for (const Facet *facet = mesh->facets.items; facet < ARRAY_END(mesh->facets); facet++)
        for (int i = 1; i < 3; i++) {
            uint32_t from = facet->corners[0], to = facet->corners[i];
            uint32_t a = link_to_root(links, from), b = link_to_root(links, to);
            uint32_t turned = (a ^ b ^ (vector_dot(all[from].normal, all[to].normal) < 0)) & 1;
            if (a / 2 != b / 2)
                links[(a > b ? a : b) / 2] = (a < b ? a : b) / 2 * 2 + turned;
        }
    for (uint32_t i = 0; i < mesh->vertices.count; i++)
        all[i].normal = vector_scale(all[i].normal, link_to_root(links, i) % 2 ? -1 : 1);
    pool_release(pool, links);
}

void mesh_mark_hidden(Mesh *mesh, const Horizon *horizon) {
    const MeshVertex *all = mesh->vertices.items;
    for (Facet *facet = mesh->facets.items; facet < ARRAY_END(mesh->facets); facet++) {
        const uint32_t *ids = facet->corners;
        facet->hidden = horizon_hides(
            horizon, (Vector[]){all[ids[0]].at, all[ids[1]].at, all[ids[2]].at}, 3, 0);
    }
}

bool mesh_is_flat(const Mesh *mesh) {
    const MeshVertex *first = mesh->vertices.items;
    for (const MeshVertex *vertex = first; vertex < ARRAY_END(mesh->vertices); vertex++)
        if (vector_distance(vertex->normal, first->normal) > 1e-4)
            return false;
    return true;
}

void mesh_release(Pool *pool, Mesh *mesh) {
    ARRAY_RELEASE(pool, mesh->vertices);
    ARRAY_RELEASE(pool, mesh->facets);
}
