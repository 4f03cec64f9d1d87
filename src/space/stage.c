#include "space/stage.h"

#include <stdlib.h>

#include "base/deadline.h"

/* The cells hold about so many facets, unless large facets would then be listed too often. */
static const double FACETS_PER_CELL = 1;
enum { MOST_ENTRIES = 12, SPARE_ENTRIES = 1000000 };

/* Beside a silhouette, where it faces the eye less than this, two layers of a surface lie close. */
static const double EDGE_ON = 0.1;

/* Two surfaces coincide if they do at this share of so many places, spread over one. */
static const double COINCIDING = 0.1;

/* What coincides with a flat one is flat there, to within this angle. */
static const double FLAT_ANGLE = 1e-3;

enum { PROBES = 200 };

size_t levels_below(Numbers levels, double value) {
    size_t low = 0, high = levels.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (levels.items[middle] <= value)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static size_t cell_along(const Stage *stage, double at, int axis) {
    return (size_t)clamp((at - point_get(stage->box.low, axis)) * stage->per_cell, 0,
                         (double)(axis ? stage->rows : stage->columns) - 1);
}

static size_t stage_cell(const Stage *stage, Point page) {
    return cell_along(stage, page.x, 0) * stage->rows + cell_along(stage, page.y, 1);
}

static void bound_facet(const Body *body, StageFacet *facet) {
    const uint32_t *corners = body->mesh.facets.items[facet->facet].corners;
    const double rounding = 5e-4; /* of floats */
    for (int axis = 0; axis < 3; axis++) {
        double a = body->seen[corners[0]].on[axis], b = body->seen[corners[1]].on[axis],
               c = body->seen[corners[2]].on[axis];
        facet->low[axis] = (float)(lesser(a, lesser(b, c)) - rounding);
        facet->high[axis] = (float)(greater(a, greater(b, c)) + rounding);
    }
}

static void see_body(Stage *stage, Body *body) {
    const Mesh *mesh = &body->mesh;
    body->seen = POOL_NEW(stage->pool, Vector, mesh->vertices.count + 1);
    body->facing = POOL_NEW(stage->pool, double, mesh->vertices.count + 1);
    body->flat = mesh_is_flat(mesh);
    uint32_t rank = (uint32_t)(body - stage->bodies.items);
    for (size_t i = 0; i < mesh->vertices.count; i++) {
        body->seen[i] = camera_see(stage->camera, mesh->vertices.items[i].at);
        body->seen[i].z += rank * 1e-7; /* which settles a tie between flat ones */
        body->facing[i] = vector_dot(mesh->vertices.items[i].normal, stage->camera->rows[2]);
        Vector within = mesh->vertices.items[i].at;
        for (int axis = 0; axis < 3; axis++)
            within.on[axis] = clamp(within.on[axis], 0, stage->camera->sides.on[axis]);
        stage->box = box_including(stage->box, vector_xy(camera_see(stage->camera, within)));
    }
}

static void list_facets(Stage *stage, uint32_t rank, bool hidden) {
    const Body *body = stage->bodies.items + rank;
    const Mesh *mesh = &body->mesh;
    for (uint32_t i = 0; i < mesh->facets.count; i++) {
        if (mesh->facets.items[i].hidden != hidden)
            continue;
        unsigned beyond = ~0U;
        for (int k = 0; k < 3 && beyond; k++)
            beyond &= camera_beyond(stage->camera,
                                    mesh->vertices.items[mesh->facets.items[i].corners[k]].at, 1);
        if (beyond)
            continue;
        ARRAY_PUSH(stage->pool, stage->facets, (StageFacet){.body = rank, .facet = i});
        bound_facet(body, &ARRAY_LAST(stage->facets));
    }
}

/* Counts the entries of each cell, or else fills them in from its end. Stops beyond `most`. */
static size_t enter_facets(Stage *stage, size_t most) {
    size_t total = 0;
    for (uint32_t i = 0; i < stage->facets.count && total <= most; i++) {
        const StageFacet *facet = stage->facets.items + i;
        size_t left = cell_along(stage, facet->low[0], 0),
               right = cell_along(stage, facet->high[0], 0),
               top = cell_along(stage, facet->high[1], 1);
        for (size_t bottom = cell_along(stage, facet->low[1], 1), column = left; column <= right;
             column++)
            for (size_t row = bottom; row <= top; row++, total++) {
                uint32_t *start = stage->starts + column * stage->rows + row;
                if (stage->entries)
                    stage->entries[--*start] = i;
                else
                    ++*start;
            }
    }
    return total;
}

static void index_facets(Stage *stage) {
    Point size = point_sub(stage->box.high, stage->box.low);
    size_t most = MOST_ENTRIES * stage->facets.count + SPARE_ENTRIES, total = 0;
    stage->per_cell =
        sqrt(2) * sqrt((double)stage->facets.count / FACETS_PER_CELL / (size.x * size.y));
    do {
        stage->per_cell /= sqrt(2);
        stage->columns = 1 + (size_t)(size.x * stage->per_cell);
        stage->rows = 1 + (size_t)(size.y * stage->per_cell);
        pool_release(stage->pool, stage->starts);
        stage->starts = POOL_NEW(stage->pool, uint32_t, stage->columns * stage->rows + 1);
        total = enter_facets(stage, most);
    } while (total > most);
    for (size_t i = 0; i < stage->columns * stage->rows; i++)
        stage->starts[i + 1] += stage->starts[i];
    stage->entries = POOL_NEW(stage->pool, uint32_t, total);
    enter_facets(stage, most);
}

/* An edge gives exactly opposite areas in its two facets, so no ray hits both. */
static bool hit_facet(const Stage *stage, const StageFacet *facet, Point page, Hit *hit) {
    if (lesser(lesser(page.x - facet->low[0], facet->high[0] - page.x),
               lesser(page.y - facet->low[1], facet->high[1] - page.y)) < 0)
        return false;
    const Body *body = stage->bodies.items + facet->body;
    if (body->opacity == 0)
        return false;
    const uint32_t *corners = body->mesh.facets.items[facet->facet].corners;
    Vector a = body->seen[corners[0]], b = body->seen[corners[1]], c = body->seen[corners[2]];
    Point p = point_sub(vector_xy(a), page), q = point_sub(vector_xy(b), page),
          r = point_sub(vector_xy(c), page);
    double areas[] = {point_cross(q, r), point_cross(r, p), point_cross(p, q)};
    if (!(areas[0] * areas[1] > 0 && areas[0] * areas[2] > 0))
        return false;
    double whole = areas[0] + areas[1] + areas[2];
    *hit = (Hit){body, corners, {areas[1] / whole, areas[2] / whole}, 0};
    hit->nearness = a.z + hit->shares[0] * (b.z - a.z) + hit->shares[1] * (c.z - a.z);
    return true;
}

/* The nearest, in order. The ray is moved by a hair, so that it meets no edge at round numbers. */
static int cast_through(const Stage *stage, Point page, Hit hits[MOST_HITS]) {
    page = point_add(page, (Point){1e-9 * PI, 1.41421356e-9});
    if (!stage->facets.count || !box_overlaps(stage->box, (Box){page, page}))
        return 0;
    const uint32_t *start = stage->starts + stage_cell(stage, page);
    int count = 0;
    bool covered = false;
    for (uint32_t i = start[0]; i < start[1] && !(covered && stage->entries[i] < stage->hidden);
         i++) {
        Hit hit;
        if (!hit_facet(stage, stage->facets.items + stage->entries[i], page, &hit) ||
            (count == MOST_HITS && hit.nearness < hits[count - 1].nearness))
            continue;
        covered |= hit.body->opacity >= 1 && stage->entries[i] >= stage->hidden;
        int place = count < MOST_HITS ? count++ : count - 1;
        for (; place && hits[place - 1].nearness < hit.nearness; place--)
            hits[place] = hits[place - 1];
        hits[place] = hit;
    }
    return count;
}

/* Slivers beside a crease may overlap, and so may the turns of a surface that is covered twice. */
static bool is_one_layer(const Hit *front, const Hit *back) {
    const Body *body = front->body;
    if (back->body != body)
        return false;
    double facing = hit_value(front, body->facing);
    return facing * hit_value(back, body->facing) > EDGE_ON * EDGE_ON &&
           (front->nearness - back->nearness) * fabs(facing) < 2 * body->mesh.error;
}

int stage_cast(const Stage *stage, Point page, Hit hits[MOST_HITS]) {
    int count = cast_through(stage, page, hits);
    deadline_tick(stage->pool);
    int kept = 0;
    for (int i = 0; i < count && !(kept && hits[kept - 1].body->opacity >= 1); i++)
        if (!kept || !is_one_layer(hits + kept - 1, hits + i))
            hits[kept++] = hits[i];
    return kept;
}

static double area_shown(const Mesh *mesh, const Facet *facet) {
    return facet->hidden ? 0 : facet_area(mesh, facet);
}

/* Notes the other bodies that much of this one lies in. */
static void find_coinciding(const Stage *stage, size_t rank) {
    Body *body = stage->bodies.items + rank;
    const Mesh *mesh = &body->mesh;
    size_t votes[MOST_COMPARED] = {0}, probes = 0;
    double whole = 0, passed = 0;
    for (const Facet *facet = mesh->facets.items; facet < ARRAY_END(mesh->facets); facet++)
        whole += area_shown(mesh, facet);
    for (const Facet *facet = mesh->facets.items; facet < ARRAY_END(mesh->facets); facet++) {
        passed += area_shown(mesh, facet);
        if (passed * PROBES <= whole * (double)probes)
            continue;
        probes++;
        uint32_t i = facet->corners[0];
        Hit hits[MOST_HITS];
        for (int k = cast_through(stage, vector_xy(body->seen[i]), hits); k--;) {
            const Body *other = hits[k].body;
            double facing = fabs(hit_value(hits + k, other->facing));
            double angle =
                vector_length(vector_cross(mesh->vertices.items[i].normal,
                                           other->mesh.vertices.items[hits[k].corners[0]].normal));
            if ((body->flat || other->flat) && angle > FLAT_ANGLE)
                continue;
            votes[other - stage->bodies.items] +=
                fabs(hits[k].nearness - body->seen[i].z) * facing <
                    body->mesh.error + other->mesh.error &&
                fabs(facing - fabs(body->facing[i])) < 0.01;
        }
    }
    for (size_t other = 0; other < stage->bodies.count; other++)
        if (other != rank && (double)votes[other] > COINCIDING * (double)probes &&
            !(body->flat && stage->bodies.items[other].flat)) {
            body->coinciding |= UINT64_C(1) << other;
            stage->bodies.items[other].coinciding |= UINT64_C(1) << rank;
        }
}

/* The meshes of curved surfaces that coincide would cross all over. */
static void part_coinciding(Stage *stage) {
    double lifts[MOST_COMPARED] = {0};
    for (size_t i = 0; i < stage->bodies.count; i++)
        find_coinciding(stage, i);
    for (size_t i = 0; i < stage->bodies.count; i++) {
        Body *body = stage->bodies.items + i;
        for (size_t k = 0; k < i; k++) {
            double gap = 2 * (body->mesh.error + stage->bodies.items[k].mesh.error);
            lifts[i] = body->coinciding >> k & 1 ? greater(lifts[i], lifts[k] + gap) : lifts[i];
        }
        for (size_t k = 0; k < body->mesh.vertices.count; k++)
            body->seen[k].z += lifts[i] / greater(fabs(body->facing[k]), 0.05);
        body->lift = lifts[i];
    }
    for (StageFacet *facet = stage->facets.items; facet < ARRAY_END(stage->facets); facet++)
        if (lifts[facet->body] > 0)
            bound_facet(stage->bodies.items + facet->body, facet);
}

static int by_depth(const void *first, const void *second) {
    const StageFacet *a = first, *b = second;
    if (a->low[2] != b->low[2])
        return a->low[2] < b->low[2] ? -1 : 1;
    return a->body != b->body ? number_order(a->body, b->body) : number_order(a->facet, b->facet);
}

/* Each pair is looked at in the one cell that holds the lowest corner of their overlap. */
static void pair_in_cell(const Stage *stage, size_t cell, StageFacet *facets, size_t count,
                         PairSearch search) {
    qsort(facets, count, sizeof *facets, by_depth);
    for (const StageFacet *a = facets; a < facets + count; a++) {
        bool self = search.selves && stage->bodies.items[a->body].may_cross_itself;
        deadline_tick(stage->pool);
        for (const StageFacet *b = a + 1; b < facets + count && b->low[2] <= a->high[2]; b++) {
            Point corner = {greater(a->low[0], b->low[0]), greater(a->low[1], b->low[1])};
            if ((self || a->body != b->body) && corner.x <= lesser(a->high[0], b->high[0]) &&
                corner.y <= lesser(a->high[1], b->high[1]) && stage_cell(stage, corner) == cell)
                search.visit(search.context, (const StageFacet *const[]){a, b});
        }
    }
}

void stage_pair_facets(const Stage *stage, PairSearch search) {
    ARRAY(StageFacet) facets = {0};
    if (!stage->facets.count ||
        (stage->bodies.count == 1 && !stage->bodies.items->may_cross_itself))
        return;
    for (size_t cell = 0; cell < stage->columns * stage->rows; cell++) {
        bool mixed = false;
        facets.count = 0;
        for (uint32_t i = stage->starts[cell]; i < stage->starts[cell + 1]; i++) {
            const StageFacet *facet = stage->facets.items + stage->entries[i];
            const Body *body = stage->bodies.items + facet->body;
            if (search.bodies && body != search.bodies[0] && body != search.bodies[1])
                continue;
            ARRAY_PUSH(stage->pool, facets, *facet);
            mixed |= facet->body != facets.items->body || (search.selves && body->may_cross_itself);
        }
        if (mixed)
            pair_in_cell(stage, cell, facets.items, facets.count, search);
    }
    ARRAY_RELEASE(stage->pool, facets);
}

void stage_release(Stage *stage) {
    for (Body *body = stage->bodies.items; body < ARRAY_END(stage->bodies); body++) {
        pool_release(stage->pool, body->seen);
        pool_release(stage->pool, body->facing);
    }
    ARRAY_RELEASE(stage->pool, stage->bodies);
    ARRAY_RELEASE(stage->pool, stage->facets);
    pool_release(stage->pool, stage->starts);
    pool_release(stage->pool, stage->entries);
}

void stage_set(Stage *stage) {
    stage->box = BOX_NONE;
    for (Body *body = stage->bodies.items; body < ARRAY_END(stage->bodies); body++)
        see_body(stage, body);
    for (uint32_t rank = 0; rank < stage->bodies.count; rank++)
        list_facets(stage, rank, true);
    stage->hidden = stage->facets.count;
    for (uint32_t rank = 0; rank < stage->bodies.count; rank++)
        list_facets(stage, rank, false);
    if (!stage->facets.count)
        return;
    stage->box = box_grown(stage->box, 1);
    index_facets(stage);
    if (stage->bodies.count > 1 && stage->bodies.count <= MOST_COMPARED)
        part_coinciding(stage);
}
