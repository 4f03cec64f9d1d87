/* Triangles of the parameters are halved until the middles of their edges, and the normals at their
 * corners, agree with them. Along a break they never do; there they stop once it runs straight
 * through them, and are cut where it crosses their edges. */
#include "space/tiling.h"

#include "math/solve.h"
#include "space/bisection.h"

/* In grains: the size from which a triangle is searched for breaks, that at which it is cut along
 * them however they run, and the least of all. */
static const double SEARCH_SIZE = 100, BREAK_SIZE = 4, LEAST_SIZE = 0.15;

/* The first grid has about so many cells each way, and at most so many times more one way. */
static const double USUAL_CELLS = 13, MOST_STRETCH = 3;

/* Of the squared lengths of the edges in each block of parameters, in diagonals of the box. */
static const double MOST_CLUTTER = 60000;

/* In grains: so small a triangle may lie across a sharp bend of the light, and has a straight
 * border if its parameters have. */
static const double SHARP_SIZE = 25;

/* An edge that is so many times the size of its triangle runs up a wall. */
static const double BLADE_HEIGHT = 8;

/* In errors: how far an edge may stray within the surface, if that moves no line. */
static const double SIDEWAYS = 6;

/* A triangle is small, and may be rough, below this size in grains or if its normals turn so much.
 */
static const double ROUGH_SIZE = 80, ROUGH_TURN = 0.2;

/* In grains: a larger triangle is also probed within. */
static const double PROBED_SIZE = 40;

/* In errors: how far a hidden triangle may stray. */
static const double HIDDEN_SAG = 40;

/* Of a piece between breaks, as a share of the parameters. */
static const double LEAST_WIDTH = 1e-10;

enum { PROBES = 60, BLOCKS = 64 };

typedef struct {
    Vector at;
    uint32_t vertex; /* or NO_INDEX until it is a corner */
} TileSample;

typedef struct {
    uint32_t brinks[2]; /* from the lower vertex, and from the higher; NO_INDEX if it is whole */
} TileBreak;

typedef struct {
    MeshWish wish;
    const Patch *patch;
    Bisection bisection;
    double cell;  /* the usual size of one of the first grid, in bp */
    double grain; /* in bp: the unit of its sizes. That is the error, until the work runs out */
    bool smooth_seams[2];
    bool *gentle; /* for each cell of the first grid: it has no break */
    KeyMap sampled, searched;
    ARRAY(TileSample) samples;
    ARRAY(TileBreak) breaks;
    Mesh mesh;

    bool spent;
} Tiling;

static Point share_of_station(const Tiling *tiling, Station station) {
    const int32_t *cells = tiling->bisection.cells;
    return (Point){(double)station.on[0] / (cells[0] * CELL_SIDE),
                   (double)station.on[1] / (cells[1] * CELL_SIDE)};
}

static TileSample *sample_at(Tiling *tiling, Station station) {
    uint32_t index = keymap_intern(&tiling->sampled, bisection_key(&tiling->bisection, station),
                                   tiling->samples.count);
    if (index == tiling->samples.count)
        ARRAY_PUSH(
            tiling->wish.pool, tiling->samples,
            (TileSample){patch_at(tiling->patch, share_of_station(tiling, station)), NO_INDEX});
    return tiling->samples.items + index;
}

static uint32_t vertex_at(void *context, Station station) {
    Tiling *tiling = context;
    TileSample *sample = sample_at(tiling, station);
    if (sample->vertex != NO_INDEX)
        return sample->vertex;
    MeshVertex vertex = {.at = sample->at, .share = share_of_station(tiling, station)};
    if (vector_is_finite(vertex.at))
        vertex.normal = patch_normal(tiling->patch, vertex.share, vertex.at);
    for (int axis = 0; axis < 2; axis++) {
        double share = point_get(vertex.share, axis);
        vertex.on_seam |= tiling->smooth_seams[axis] && (share == 0 || share == 1);
    }
    return sample->vertex = mesh_add_vertex(tiling->wish.pool, &tiling->mesh, vertex);
}

/* Of two points of a graph, the one whose foot is nearer may hide the other. */
static double nearness_at(void *context, Station station, uint32_t id) {
    const Tiling *tiling = context;
    Vector at = tiling->mesh.vertices.items[id].at;
    (void)station;
    at.z = tiling->patch->is_graph ? 0 : at.z;
    return vector_dot(at, tiling->wish.camera->rows[2]);
}

static double size_of(const Tiling *tiling, const Simplex *simplex) {
    return tiling->cell * simplex->side / CELL_SIDE / tiling->grain;
}

static bool is_gentle(const Tiling *tiling, const Simplex *simplex) {
    Station inner = station_between(station_between(simplex->corners[0], simplex->corners[1]),
                                    simplex->corners[2]);
    return simplex->side >= LEAST_SPLIT &&
           tiling->gentle[inner.on[1] / CELL_SIDE * tiling->bisection.cells[0] +
                          inner.on[0] / CELL_SIDE];
}

/* The brinks on the edge, as seen from its first end. */
static TileBreak break_between(Tiling *tiling, uint32_t from, uint32_t to) {
    Pool *pool = tiling->wish.pool;
    uint32_t index = keymap_intern(&tiling->searched, key_of_pair(from, to), tiling->breaks.count);
    if (index == tiling->breaks.count) {
        const MeshVertex *all = tiling->mesh.vertices.items;
        MeshVertex ends[] = {all[from < to ? from : to], all[from < to ? to : from]}, brinks[2];
        Point step = point_sub(ends[1].share, ends[0].share);
        const int32_t *cells = tiling->bisection.cells;
        double size = greater(fabs(step.x) * cells[0], fabs(step.y) * cells[1]) * tiling->cell /
                      tiling->wish.error;
        bool broken = patch_find_break(tiling->patch, ends, tiling->wish.error, brinks) ||
                      (size <= BREAK_SIZE && patch_find_crest(tiling->patch, ends, brinks));
        TileBreak found = {{NO_INDEX, NO_INDEX}};
        for (int i = 0; i < 2 && broken; i++) {
            brinks[i].on_break = true;
            found.brinks[i] = mesh_add_vertex(pool, &tiling->mesh, brinks[i]);
        }
        ARRAY_PUSH(pool, tiling->breaks, found);
    }
    const uint32_t *brinks = tiling->breaks.items[index].brinks;
    return (TileBreak){{brinks[from > to], brinks[from < to]}};
}

static int count_breaks(Tiling *tiling, const Simplex *simplex, TileBreak breaks[3]) {
    int count = 0;
    for (int i = 0; i < 3; i++) {
        breaks[i] = break_between(tiling, simplex->ids[i], simplex->ids[(i + 1) % 3]);
        count += breaks[i].brinks[0] != NO_INDEX;
    }
    return count;
}

static bool runs_on_border(const Tiling *tiling, Station from, Station to) {
    for (int axis = 0; axis < 2; axis++)
        if (from.on[axis] == to.on[axis] &&
            from.on[axis] % (tiling->bisection.cells[axis] * CELL_SIDE) == 0)
            return true;
    return false;
}

/* Whether a tall edge joins the two walls of a blade, whose crest may then lie far beyond it. */
static bool straddles_blade(const Tiling *tiling, const Simplex *simplex) {
    double tall = BLADE_HEIGHT * greater(size_of(tiling, simplex), 1) * tiling->grain;
    for (int i = 0; i < 3; i++) {
        const MeshVertex *from = tiling->mesh.vertices.items + simplex->ids[i],
                         *to = tiling->mesh.vertices.items + simplex->ids[(i + 1) % 3];
        if (vector_dot(from->normal, to->normal) < 0 && vector_distance(from->at, to->at) > tall)
            return true;
    }
    return false;
}

/* Whether a border, a break or a silhouette may run through it. */
static bool may_be_outlined(const Tiling *tiling, const Simplex *simplex, double turn) {
    Interval facing = INTERVAL_NONE;
    for (int i = 0; i < 3; i++) {
        if (runs_on_border(tiling, simplex->corners[i], simplex->corners[(i + 1) % 3]))
            return true;
        facing =
            interval_with(facing, vector_dot(tiling->mesh.vertices.items[simplex->ids[i]].normal,
                                             tiling->wish.camera->rows[2]));
    }
    double doubt = turn * turn / 8;
    return !is_gentle(tiling, simplex) || (facing.low < doubt && facing.high > -doubt);
}

/* At a point that is on no grid, which shows a wave whose period divides that of the samples. */
static bool strays_within(const Tiling *tiling, const Simplex *simplex, double most) {
    const MeshVertex *all = tiling->mesh.vertices.items, *a = all + simplex->ids[0],
                     *b = all + simplex->ids[1], *c = all + simplex->ids[2];
    Point share = point_mix(point_mix(a->share, b->share, sqrt(0.3)), c->share, 1 / PI);
    Vector normal = vector_unit(vector_cross(vector_sub(b->at, a->at), vector_sub(c->at, a->at)));
    return fabs(vector_dot(vector_sub(patch_at(tiling->patch, share), a->at), normal)) > most;
}

/* A bent one is true, but its normals may hide a crease. */
typedef enum { TILE_TRUE, TILE_BENT, TILE_COARSE } TileVerdict;

static TileVerdict judge(Tiling *tiling, const Simplex *simplex) {
    Vector corners[3], normals[3], middles[3];
    int defined = 0;
    for (int i = 0; i < 3; i++) {
        Station middle = station_between(simplex->corners[i], simplex->corners[(i + 1) % 3]);
        middles[i] = sample_at(tiling, middle)->at;
        corners[i] = tiling->mesh.vertices.items[simplex->ids[i]].at;
        normals[i] = tiling->mesh.vertices.items[simplex->ids[i]].normal;
        defined += vector_is_finite(corners[i]) + vector_is_finite(middles[i]);
    }
    double sag = 0, lean = 0, turn = 0;
    for (int i = 0; i < 3 && defined == 6; i++) {
        int next = (i + 1) % 3;
        Vector edge = vector_sub(corners[next], corners[i]);
        double own = vector_sag(middles[i], corners[i], corners[next]);
        if (tiling->patch->is_graph &&
            !runs_on_border(tiling, simplex->corners[i], simplex->corners[next])) {
            Vector off = vector_sub(middles[i], vector_mix(corners[i], corners[next], 0.5));
            double across =
                greater(fabs(vector_dot(off, normals[i])), fabs(vector_dot(off, normals[next])));
            own = clamp(across, own / SIDEWAYS, own);
        }
        sag = greater(sag, own);
        lean = greater(lean, greater(fabs(vector_dot(normals[i], edge)),
                                     fabs(vector_dot(normals[next], edge))));
        if (vector_length(edge) > 1e-6)
            turn = greater(turn, vector_distance(normals[i], normals[next]));
    }
    /* A parabola leans four times as far as it sags; more shows a wave between the samples. */
    sag = greater(sag, lean / 6);
    unsigned beyond = defined ? ~0U : 1;
    for (int i = 0; i < 6 && defined; i++) {
        Vector at = i < 3 ? corners[i] : middles[i - 3];
        double margin = defined == 6 ? 2 * sag : 2 * size_of(tiling, simplex) * tiling->grain;
        beyond &=
            vector_is_finite(at) ? camera_beyond(tiling->wish.camera, at, margin + BOX_SLACK) : ~0U;
    }
    if (beyond)
        return TILE_TRUE;
    if (defined < 6 || sag > HIDDEN_SAG * tiling->wish.error)
        return TILE_COARSE;
    if (horizon_hides(tiling->wish.horizon, corners, 3, 2 * sag))
        return TILE_TRUE;
    double size = size_of(tiling, simplex);
    bool rough = sag > tiling->wish.error;
    if (rough &&
        (sag > MESH_ROUGHNESS * tiling->wish.error || (turn < ROUGH_TURN && size > ROUGH_SIZE) ||
         may_be_outlined(tiling, simplex, turn)))
        return TILE_COARSE;
    if (size > PROBED_SIZE && strays_within(tiling, simplex, 2 * (sag + tiling->wish.error)))
        return TILE_COARSE;
    tiling->mesh.rough |= rough;
    if (tiling->wish.opaque)
        horizon_add(tiling->wish.horizon, corners[0], corners[1], corners[2]);
    return turn > CREASE && !is_gentle(tiling, simplex) ? TILE_BENT : TILE_TRUE;
}

/* Whether its corners, or their normals, differ so much that a break may lie between them. */
static bool may_break(const Tiling *tiling, const Simplex *simplex) {
    double size = size_of(tiling, simplex), error = tiling->wish.error;
    for (int i = 0; i < 3 && !is_gentle(tiling, simplex); i++) {
        uint32_t first = simplex->ids[i], second = simplex->ids[(i + 1) % 3];
        const MeshVertex *from = tiling->mesh.vertices.items + first,
                         *to = tiling->mesh.vertices.items + second;
        Vector edge = vector_sub(to->at, from->at);
        if (!vector_is_finite(edge))
            return true;
        if (size <= SEARCH_SIZE &&
            (vector_distance(from->normal, to->normal) > CREASE ||
             fabs(vector_dot(from->normal, edge)) > 12 * error ||
             vector_length(edge) > (size > BREAK_SIZE ? 8 : 1) * size * tiling->grain ||
             keymap_find(&tiling->searched, key_of_pair(first, second)) != NO_INDEX))
            return true;
    }
    return false;
}

/* The faces of the box that the point lies well beyond. */
static unsigned faces_before(const Tiling *tiling, Vector at) {
    return camera_beyond(tiling->wish.camera, at, HIDDEN_SAG * tiling->wish.error);
}

/* Whether the surface keeps to the chord between two vertices or out of the box, or has neither. */
static bool is_straight(const Tiling *tiling, const MeshVertex *from, const MeshVertex *to) {
    if (!vector_is_finite(from->at))
        return true;
    Vector middle = patch_at(tiling->patch, point_mix(from->share, to->share, 0.5));
    return vector_sag(middle, from->at, to->at) <= tiling->wish.error ||
           faces_before(tiling, from->at) & faces_before(tiling, middle) &
               faces_before(tiling, to->at);
}

/* Whether the surface begins or ends close to that share, on the way from a vertex. */
static bool ends_near(const Tiling *tiling, Point share, const MeshVertex *from) {
    const int32_t *cells = tiling->bisection.cells;
    Point way = point_sub(share, from->share);
    double step =
        tiling->wish.error / 2 / (hypot(way.x * cells[0], way.y * cells[1]) * tiling->cell);
    return vector_is_finite(patch_at(tiling->patch, point_step(share, way, step))) !=
           vector_is_finite(patch_at(tiling->patch, point_step(share, way, -step)));
}

/* Whether one straight break cuts a corner off, and the surface is flat on both sides of it. */
static bool is_cut_cleanly(const Tiling *tiling, const Simplex *simplex,
                           const TileBreak breaks[3]) {
    const MeshVertex *all = tiling->mesh.vertices.items;
    int whole = 0;
    while (breaks[whole].brinks[0] != NO_INDEX)
        whole++;
    const TileBreak *rising = breaks + (whole + 1) % 3, *falling = breaks + (whole + 2) % 3;
    const MeshVertex *left = all + simplex->ids[whole],
                     *right = all + simplex->ids[(whole + 1) % 3],
                     *tip = all + simplex->ids[(whole + 2) % 3];
    if (!is_straight(tiling, left, right) || !is_straight(tiling, right, all + rising->brinks[0]) ||
        !is_straight(tiling, tip, all + rising->brinks[1]) ||
        !is_straight(tiling, tip, all + falling->brinks[0]) ||
        !is_straight(tiling, left, all + falling->brinks[1]))
        return false;
    bool within = vector_is_finite(tip->at);
    if (vector_is_finite(left->at) != within && size_of(tiling, simplex) <= SHARP_SIZE)
        return ends_near(
            tiling,
            point_mix(all[rising->brinks[within]].share, all[falling->brinks[!within]].share, 0.5),
            tip);
    MeshVertex median[] = {*left, *tip}, brinks[2];
    median[0].share = point_mix(left->share, right->share, 0.5);
    median[0].at = patch_at(tiling->patch, median[0].share);
    if (vector_is_finite(median[0].at) != vector_is_finite(left->at) ||
        !patch_find_break(tiling->patch, median, tiling->wish.error, brinks))
        return false;
    for (int side = 0; side < 2; side++) {
        Vector from = all[rising->brinks[side]].at, at = vector_sub(brinks[side].at, from),
               chord = vector_sub(all[falling->brinks[!side]].at, from);
        double along = clamp(vector_dot(at, chord) / vector_dot(chord, chord), 0, 1);
        if (vector_distance(at, vector_scale(chord, along)) > tiling->wish.error / 2 &&
            !(faces_before(tiling, from) & faces_before(tiling, brinks[side].at)))
            return false;
    }
    return true;
}

/* Of one that a break runs through. */
static bool is_hidden(const Tiling *tiling, const Simplex *simplex, const TileBreak breaks[3]) {
    Vector points[9];
    int count = 0;
    for (int i = 0; i < 9; i++) {
        uint32_t id = i < 3 ? simplex->ids[i] : breaks[i % 3].brinks[i / 6];
        if (id != NO_INDEX && vector_is_finite(tiling->mesh.vertices.items[id].at))
            points[count++] = tiling->mesh.vertices.items[id].at;
    }
    return horizon_hides(tiling->wish.horizon, points, count, HIDDEN_SAG * tiling->wish.error);
}

static bool is_coarse(void *context, const Simplex *simplex) {
    Tiling *tiling = context;
    TileVerdict verdict = tiling->spent ? TILE_TRUE : judge(tiling, simplex);
    double size = size_of(tiling, simplex);
    if (verdict == TILE_TRUE)
        return false;
    tiling->spent = tiling->samples.count + tiling->breaks.count / 3 > tiling->wish.most_samples;
    if (tiling->spent)
        tiling->mesh.trouble = tiling->mesh.vertices.items[simplex->ids[0]].at;
    TileBreak breaks[3];
    int count = (size <= BREAK_SIZE && !is_gentle(tiling, simplex)) ||
                        (size <= SEARCH_SIZE && may_break(tiling, simplex))
                    ? count_breaks(tiling, simplex, breaks)
                    : 0;
    if (count ? is_hidden(tiling, simplex, breaks) : verdict == TILE_BENT && size <= SHARP_SIZE)
        return false;
    if (size > BREAK_SIZE)
        return count != 2 || !is_cut_cleanly(tiling, simplex, breaks);
    /* A crest that is a crease on only one of the edges it crosses would get a notch. */
    return verdict == TILE_COARSE && size > LEAST_SIZE &&
           (!count || (count != 2 && straddles_blade(tiling, simplex)));
}

/* Where jumps meet, an edge crosses several, and a piece must end at the first. */
static void draw_in(Tiling *tiling, uint32_t corner, uint32_t brink) {
    MeshVertex *all = tiling->mesh.vertices.items;
    all[brink] = patch_nearest_brink(tiling->patch, all[corner], all[brink], tiling->wish.error);
    all[brink].on_break = true;
}

/* A value that is taken only on a line, as floor(x) is at the end of [0, 2], makes no surface. */
static bool has_width(const Mesh *mesh, const uint32_t *ring, int count) {
    Point base = mesh->vertices.items[ring[0]].share, last = {0, 0};
    double area = 0, length = 0;
    for (int i = 1; i < count; i++) {
        Point next = point_sub(mesh->vertices.items[ring[i]].share, base);
        area += point_cross(last, next);
        length = greater(length, point_length(next));
        last = next;
    }
    return fabs(area) > LEAST_WIDTH * length;
}

/* Each run of corners between two breaks becomes a polygon, with the brinks at its ends. */
static bool add_facets(void *context, const Simplex *simplex) {
    Tiling *tiling = context;
    Mesh *mesh = &tiling->mesh;
    TileBreak breaks[3];
    unsigned beyond = ~0U;
    for (int i = 0; i < 3; i++)
        beyond &= faces_before(tiling, mesh->vertices.items[simplex->ids[i]].at);
    if (beyond)
        return false;
    if (!may_break(tiling, simplex) || !count_breaks(tiling, simplex, breaks)) {
        if (vector_is_finite(mesh->vertices.items[simplex->ids[0]].at))
            mesh_add_fan(tiling->wish.pool, mesh, simplex->ids, 3);
        return false;
    }
    for (int edge = 0; edge < 3; edge++) {
        uint32_t ring[5] = {breaks[edge].brinks[1]};
        int count = 1, corner = (edge + 1) % 3;
        if (ring[0] == NO_INDEX || !vector_is_finite(mesh->vertices.items[ring[0]].at))
            continue;
        for (; breaks[corner].brinks[0] == NO_INDEX; corner = (corner + 1) % 3)
            ring[count++] = simplex->ids[corner];
        ring[count++] = simplex->ids[corner];
        ring[count++] = breaks[corner].brinks[0];
        draw_in(tiling, ring[1], ring[0]);
        draw_in(tiling, ring[count - 2], ring[count - 1]);
        if (has_width(mesh, ring, count))
            mesh_add_fan(tiling->wish.pool, mesh, ring, count);
    }
    return false;
}

static void find_seam(Tiling *tiling, int axis) {
    const Patch *patch = tiling->patch;
    for (Seam seam = SEAM_STRAIGHT; seam <= SEAM_TWISTED; seam++) {
        int met = 0, parted = 0, creased = 0;
        for (unsigned long i = 0; i < 8; i++) {
            double along = solve_scatter(i), across = seam == SEAM_TWISTED ? 1 - along : along;
            Point first = point_with((Point){along, along}, axis, 0),
                  last = point_with((Point){across, across}, axis, 1);
            Vector a = patch_at(patch, first), b = patch_at(patch, last);
            met += vector_distance(a, b) <= tiling->wish.error;
            parted += vector_distance(a, b) > tiling->wish.error;
            creased += vector_length(vector_cross(patch_normal(patch, first, a),
                                                  patch_normal(patch, last, b))) > CREASE;
        }
        if (met && !parted) {
            tiling->bisection.seams[axis] = seam;
            tiling->smooth_seams[axis] = !creased;
            return;
        }
    }
}

/* There are more cells along the parameter in which the surface bends more. */
static void choose_grid(Tiling *tiling) {
    const double step = 0.01;
    double sags[2] = {0, 0}, lengths[2][PROBES];
    size_t count = 0;
    for (unsigned long i = 0; i < PROBES; i++) {
        Point share = {((double)i + 0.7) / (PROBES + 0.4),
                       step + (1 - 2 * step) * solve_scatter(i)};
        Vector at = patch_at(tiling->patch, share), sides[2][2];
        bool inside = camera_holds(tiling->wish.camera, at);
        for (int k = 0; k < 4; k++) {
            double beside = point_get(share, k / 2) + (k % 2 ? step : -step);
            sides[k / 2][k % 2] = patch_at(tiling->patch, point_with(share, k / 2, beside));
            inside = inside && vector_is_finite(sides[k / 2][k % 2]);
        }
        for (int axis = 0; axis < 2 && inside; axis++) {
            sags[axis] += sqrt(vector_sag(at, sides[axis][0], sides[axis][1]));
            lengths[axis][count] = vector_distance(sides[axis][0], sides[axis][1]) / (2 * step);
        }
        count += inside;
    }
    double floor_sag = 0.01 * PROBES, ratio = (sags[0] + floor_sag) / (sags[1] + floor_sag);
    double stretch = clamp(sqrt(ratio), 1 / MOST_STRETCH, MOST_STRETCH);
    for (int axis = 0; axis < 2; axis++) {
        int32_t cells = (int32_t)(USUAL_CELLS * (axis ? 1 / stretch : stretch)) | 1;
        numbers_sort((Numbers){lengths[axis], count, count});
        double length =
            count ? lengths[axis][count / 2] : vector_length(tiling->wish.camera->sides);
        tiling->bisection.cells[axis] = cells;
        tiling->cell = greater(tiling->cell, length / cells);
        find_seam(tiling, axis);
    }
}

static void find_gentle_cells(Tiling *tiling) {
    const int32_t *cells = tiling->bisection.cells;
    tiling->gentle = POOL_NEW(tiling->wish.pool, bool, (size_t)cells[0] * (size_t)cells[1]);
    for (int32_t y = 0; y < cells[1]; y++)
        for (int32_t x = 0; x < cells[0]; x++) {
            Box cell = {{(double)x / cells[0], (double)y / cells[1]},
                        {(x + 1.0) / cells[0], (y + 1.0) / cells[1]}};
            tiling->gentle[y * cells[0] + x] = patch_is_gentle(tiling->patch, cell, tiling->cell);
        }
}

static void split_at_needle(void *context, Point share) {
    Bisection *bisection = context;
    bisection_split(bisection,
                    (Station){{(int32_t)lround(share.x * bisection->cells[0] * CELL_SIDE),
                               (int32_t)lround(share.y * bisection->cells[1] * CELL_SIDE), 0}});
}

/* Where ever finer waves crowd, long facets lie side by side. The work of seeing them grows with
 * the square of their length in one place. */
static void check_clutter(Tiling *tiling) {
    const Mesh *mesh = &tiling->mesh;
    const Camera *camera = tiling->wish.camera;
    double *lengths = POOL_NEW(tiling->wish.pool, double, (size_t)BLOCKS *BLOCKS), clutter = 0,
           worst = 0;
    Vector place = NO_VECTOR;
    for (const Facet *facet = mesh->facets.items; facet < ARRAY_END(mesh->facets); facet++) {
        const MeshVertex *from = mesh->vertices.items + facet->corners[0],
                         *to = mesh->vertices.items + facet->corners[2];
        if (!camera_holds(camera, from->at))
            continue;
        double *sum = lengths + (size_t)(from->share.x * (BLOCKS - 1)) * BLOCKS +
                      (size_t)(from->share.y * (BLOCKS - 1));
        double own = lesser(vector_distance(from->at, to->at) / vector_length(camera->sides), 1);
        clutter += own * (2 * *sum + own);
        *sum += own;
        place = *sum > worst ? from->at : place;
        worst = greater(*sum, worst);
    }
    tiling->spent = clutter > MOST_CLUTTER;
    tiling->mesh.trouble = tiling->spent ? place : mesh->trouble;
    pool_release(tiling->wish.pool, lengths);
}

Mesh tiling_make(MeshWish wish, const Patch *patch) {
    Pool *pool = wish.pool;
    double grain = wish.error;
    for (Vector trouble = NO_VECTOR;;) {
        Tiling tiling = {wish,
                         patch,
                         .grain = grain,
                         .sampled = {.pool = pool},
                         .searched = {.pool = pool},
                         .mesh = {.error = wish.error, .trouble = trouble}};
        tiling.bisection = (Bisection){.dimensions = 2,
                                       .splits = {.pool = pool},
                                       .context = &tiling,
                                       .name = vertex_at,
                                       .nearness = nearness_at};
        choose_grid(&tiling);
        find_gentle_cells(&tiling);
        if (grain < 1)
            patch_seek_needles(&wish, patch, tiling.bisection.cells, split_at_needle,
                               &tiling.bisection);
        bisection_walk(&tiling.bisection, is_coarse);
        if (!tiling.spent)
            bisection_walk(&tiling.bisection, add_facets);
        if (!tiling.spent && grain < vector_length(wish.camera->sides))
            check_clutter(&tiling);
        pool_release(pool, tiling.gentle);
        keymap_release(&tiling.bisection.splits);
        keymap_release(&tiling.sampled);
        keymap_release(&tiling.searched);
        ARRAY_RELEASE(pool, tiling.samples);
        ARRAY_RELEASE(pool, tiling.breaks);
        for (int axis = 0; axis < 2; axis++)
            tiling.mesh.closed[axis] = tiling.smooth_seams[axis];
        if (!tiling.spent)
            return tiling.mesh;
        horizon_clear(wish.horizon);
        trouble = tiling.mesh.trouble;
        wish.error *= 2;
        grain *= 8; /* detail goes before the rest is loosened much */
        mesh_release(pool, &tiling.mesh);
    }
}
