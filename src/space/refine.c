#include "space/refine.h"

#include "base/deadline.h"
#include "math/interval.h"

/* In errors of a mesh: the least edge that is halved, and how far a crossing may stray. */
static const double LEAST_EDGE = 6, STRAY = 1.2;

/* One step lowers a facet's error by at most this factor. */
static const double MOST_GAIN = 10;

/* In bp: a surface that goes no farther beyond a level only touches it. */
static const double TOUCHING = 1e-4;

enum { MOST_ROUNDS = 8 };

static const uint32_t UNHALVED = NO_INDEX - 1;

typedef struct {
    Pool *pool;
    Mesh *mesh;
    Halver halver;
    KeyMap middles; /* by their edges */
    KeyMap seams;   /* the places of the halved edges that have a twin */
    bool *touched;  /* for each old vertex: whether it may end a halved edge */
    size_t old;
} Refining;

/* Of the cubic that has their normals. */
static double sag_between(const MeshVertex *a, const MeshVertex *b) {
    Vector chord = vector_sub(b->at, a->at);
    double first = vector_dot(a->normal, chord), last = vector_dot(b->normal, chord);
    return fabs(last - first) / 8 + fabs(last + first) / 21;
}

static uint64_t key_of_edge(const MeshVertex *a, const MeshVertex *b) {
    return key_of_place(vector_step(a->at, b->at, 1));
}

static uint32_t halve(Refining *refining, uint32_t from, uint32_t to) {
    uint32_t middle = keymap_find(&refining->middles, key_of_pair(from, to));
    if (middle != NO_INDEX)
        return middle;
    const MeshVertex *a = refining->mesh->vertices.items + (from < to ? from : to),
                     *b = refining->mesh->vertices.items + (from < to ? to : from);
    MeshVertex vertex = refining->halver.between(refining->halver.context, a, b);
    vertex.on_seam = a->on_seam && b->on_seam;
    if (vertex.on_seam)
        keymap_intern(&refining->seams, key_of_edge(a, b), 0);
    refining->touched[from] = refining->touched[to] = true;
    middle = vector_is_finite(vertex.at) ? mesh_add_vertex(refining->pool, refining->mesh, vertex)
                                         : UNHALVED;
    return keymap_intern(&refining->middles, key_of_pair(from, to), middle);
}

static void halve_edges(Refining *refining, Facet *facet) {
    bool halved = false;
    for (int i = 0; i < 3; i++) {
        uint32_t from = facet->corners[i], to = facet->corners[(i + 1) % 3];
        const MeshVertex *a = refining->mesh->vertices.items + from,
                         *b = refining->mesh->vertices.items + to;
        if (sag_between(a, b) > facet->leeway && !(a->on_break && b->on_break) &&
            vector_distance(a->at, b->at) > LEAST_EDGE * refining->mesh->error)
            halved |= halve(refining, from, to) != UNHALVED;
    }
    facet->leeway = halved ? facet->leeway : 0;
    deadline_tick(refining->pool);
}

static uint32_t middle_of(Refining *refining, uint32_t from, uint32_t to) {
    const MeshVertex *a = refining->mesh->vertices.items + from,
                     *b = refining->mesh->vertices.items + to;
    if (from >= refining->old || to >= refining->old)
        return NO_INDEX;
    if (refining->seams.count && a->on_seam && b->on_seam &&
        keymap_find(&refining->seams, key_of_edge(a, b)) != NO_INDEX)
        return halve(refining, from, to);
    return refining->touched[from] && refining->touched[to]
               ? keymap_find(&refining->middles, key_of_pair(from, to))
               : NO_INDEX;
}

/* The longest of its halved edges goes first. `middles` are those after each corner. */
static void add_parts(Refining *refining, Facet facet, const uint32_t middles[3]) {
    const MeshVertex *all = refining->mesh->vertices.items;
    int edge = -1;
    double longest = -1;
    for (int i = 0; i < 3; i++) {
        if (middles[i] >= UNHALVED)
            continue;
        double length =
            vector_distance(all[facet.corners[i]].at, all[facet.corners[(i + 1) % 3]].at);
        edge = length > longest ? i : edge;
        longest = greater(length, longest);
    }
    if (edge < 0) {
        ARRAY_PUSH(refining->pool, refining->mesh->facets, facet);
        return;
    }
    for (int side = 0; side < 2; side++) {
        Facet part = facet;
        uint32_t rest[] = {NO_INDEX, NO_INDEX, NO_INDEX};
        part.corners[(edge + side) % 3] = middles[edge];
        rest[(edge + 1 + side) % 3] = middles[(edge + 1 + side) % 3];
        add_parts(refining, part, rest);
    }
}

/* Returns whether any edge was halved. */
static bool refine_once(Pool *pool, Mesh *mesh, Halver halver) {
    Refining refining = {pool,           mesh,           halver,
                         {.pool = pool}, {.pool = pool}, .old = mesh->vertices.count};
    refining.touched = POOL_NEW(pool, bool, refining.old + 1);
    for (Facet *facet = mesh->facets.items; facet < ARRAY_END(mesh->facets); facet++)
        if (facet->leeway > 0)
            halve_edges(&refining, facet);
    bool changed = mesh->vertices.count > refining.old;
    if (changed) {
        Mesh old = *mesh;
        mesh->facets = (Mesh){0}.facets;
        ARRAY_RESERVE(pool, mesh->facets,
                      old.facets.count + 2 * (mesh->vertices.count - refining.old));
        for (const Facet *facet = old.facets.items; facet < ARRAY_END(old.facets); facet++) {
            uint32_t middles[3];
            for (int i = 0; i < 3; i++)
                middles[i] = middle_of(&refining, facet->corners[i], facet->corners[(i + 1) % 3]);
            add_parts(&refining, *facet, middles);
        }
        ARRAY_RELEASE(pool, old.facets);
    }
    keymap_release(&refining.middles);
    keymap_release(&refining.seams);
    pool_release(pool, refining.touched);
    return changed;
}

bool refine_mesh(Pool *pool, Mesh *mesh, Halver halver, size_t most_vertices) {
    for (int round = 0; round < MOST_ROUNDS && refine_once(pool, mesh, halver); round++)
        if (mesh->vertices.count > most_vertices)
            return false;
    return true;
}

/* What its corners tell of the surface over a facet. */
typedef struct {
    Vector corners[3], normal;
    double sag, turn; /* of the normals, from that one */
} FacetForm;

static FacetForm form_of(const Mesh *mesh, const Facet *facet) {
    FacetForm form = {.sag = 0};
    const MeshVertex *all = mesh->vertices.items;
    for (int i = 0; i < 3; i++) {
        const MeshVertex *vertex = all + facet->corners[i];
        form.corners[i] = vertex->at;
        form.normal = vector_step(form.normal, vertex->normal, 1.0 / 3);
        form.sag = greater(sag_between(vertex, all + facet->corners[(i + 1) % 3]), form.sag);
    }
    for (int i = 0; i < 3; i++)
        form.turn = greater(vector_distance(all[facet->corners[i]].normal, form.normal), form.turn);
    return form;
}

static bool tighten(const Mesh *mesh, Facet *facet, const FacetForm *own, const FacetForm *other) {
    double sine = vector_length(vector_cross(own->normal, other->normal)) -
                  (own->turn + other->turn) / 2,
           share = STRAY * mesh->error * sine / (own->sag + other->sag);
    if (!(share < 1 && own->sag > 1e-9))
        return false;
    float leeway = (float)(own->sag * greater(share, 1 / MOST_GAIN));
    facet->leeway = facet->leeway > 0 && facet->leeway < leeway ? facet->leeway : leeway;
    return share < 1 / MOST_GAIN;
}

static bool plan_level(Mesh *mesh, Facet *facet, int axis, Interval span, double level) {
    if (level <= span.low + TOUCHING || level >= span.high - TOUCHING)
        return false;
    FacetForm own = form_of(mesh, facet), plane = {.sag = 0};
    plane.normal.on[axis] = 1;
    return tighten(mesh, facet, &own, &plane);
}

bool refine_plan_levels(Mesh *mesh, const Camera *camera, Numbers heights) {
    const MeshVertex *all = mesh->vertices.items;
    bool more = false;
    for (Facet *facet = mesh->facets.items; facet < ARRAY_END(mesh->facets); facet++)
        for (int axis = 0; axis < 3 && !facet->hidden; axis++) {
            Interval span = INTERVAL_NONE;
            for (int i = 0; i < 3; i++)
                span = interval_with(span, all[facet->corners[i]].at.on[axis]);
            more |= plan_level(mesh, facet, axis, span, 0);
            more |= plan_level(mesh, facet, axis, span, camera->sides.on[axis]);
            for (size_t i = 0; i < heights.count && axis == 2; i++)
                more |= plan_level(mesh, facet, axis, span, heights.items[i]);
        }
    return more;
}

/* Whether the corners of one come within `slack` of the plane of the other. */
static bool reaches(const FacetForm *one, const FacetForm *other, double slack) {
    const Vector *base = other->corners;
    Vector normal =
        vector_unit(vector_cross(vector_sub(base[1], base[0]), vector_sub(base[2], base[0])));
    Interval heights = INTERVAL_NONE;
    for (int i = 0; i < 3; i++)
        heights = interval_with(heights, vector_dot(vector_sub(one->corners[i], base[0]), normal));
    return heights.low <= slack && heights.high >= -slack;
}

typedef struct {
    const Stage *stage;
    bool more;
} CrossingPlan;

static void plan_crossing(void *context, const StageFacet *const pair[2]) {
    CrossingPlan *plan = context;
    const Body *bodies[2];
    Facet *facets[2];
    FacetForm forms[2];
    for (int i = 0; i < 2; i++) {
        bodies[i] = plan->stage->bodies.items + pair[i]->body;
        facets[i] = bodies[i]->mesh.facets.items + pair[i]->facet;
        if (facets[i]->hidden)
            return;
    }
    if (pair[0]->body < MOST_COMPARED && bodies[1]->coinciding >> pair[0]->body & 1)
        return;
    for (int i = 0; i < 2; i++) {
        forms[i] = form_of(&bodies[i]->mesh, facets[i]);
        forms[i].sag = bodies[i]->faceted ? 0 : forms[i].sag;
    }
    double slack = forms[0].sag + forms[1].sag;
    if (!reaches(forms, forms + 1, slack) || !reaches(forms + 1, forms, slack))
        return;
    for (int i = 0; i < 2; i++)
        plan->more |= tighten(&bodies[i]->mesh, facets[i], forms + i, forms + !i);
}

bool refine_plan_crossings(const Stage *stage) {
    CrossingPlan plan = {stage, false};
    stage_pair_facets(stage, (PairSearch){.visit = plan_crossing, .context = &plan});
    return plan.more;
}
