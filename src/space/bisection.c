#include "space/bisection.h"

#include "base/deadline.h"

typedef bool SimplexVisit(void *context, const Simplex *simplex);

/* The centre of a cube depends on the middles of edges of the cube twice its size. */
static void split_corners(Bisection *bisection, Station centre, int32_t half) {
    for (int odd = 0; odd < bisection->dimensions; odd++) {
        Station corner = centre;
        for (int axis = 0; axis < bisection->dimensions; axis++) {
            bool above_is_odd = (centre.on[axis] + half) & 2 * half;
            corner.on[axis] += above_is_odd == (axis == odd) ? half : -half;
        }
        bisection_split(bisection, corner);
    }
}

static void split_twins(Bisection *bisection, Station station) {
    for (int axis = 0; axis < 2; axis++) {
        int32_t end = bisection->cells[axis] * CELL_SIDE;
        if (!bisection->seams[axis] || station.on[axis] % end)
            continue;
        Station twin = station;
        twin.on[axis] = end - station.on[axis];
        if (bisection->seams[axis] == SEAM_TWISTED)
            twin.on[1 - axis] = bisection->cells[1 - axis] * CELL_SIDE - station.on[1 - axis];
        bisection_split(bisection, twin);
    }
}

void bisection_split(Bisection *bisection, Station station) {
    int32_t bits = CELL_SIDE;
    for (int axis = 0; axis < bisection->dimensions; axis++) {
        if (station.on[axis] < 0 || station.on[axis] > bisection->cells[axis] * CELL_SIDE)
            return;
        bits |= station.on[axis];
    }
    int32_t half = bits & -bits;
    size_t known = bisection->splits.count;
    if (half == CELL_SIDE ||
        keymap_intern(&bisection->splits, bisection_key(bisection, station), known) != known)
        return;
    bool centre = true;
    for (int axis = 0; axis < bisection->dimensions; axis++)
        for (int side = -1; side <= 1 && !(station.on[axis] & half); side += 2) {
            Station parent = station;
            parent.on[axis] += side * half;
            bisection_split(bisection, parent);
            centre = false;
        }
    if (centre)
        split_corners(bisection, station, half);
    split_twins(bisection, station);
}

/* Its edge from corner 0 to corner `tag` is the next to be halved. */
static void walk(Bisection *bisection, const Simplex *simplex, int tag, SimplexVisit *visit) {
    Station middle = station_between(simplex->corners[0], simplex->corners[tag]);
    deadline_tick(bisection->splits.pool);
    if (simplex->side < 4 ||
        keymap_find(&bisection->splits, bisection_key(bisection, middle)) == NO_INDEX) {
        if (!visit(bisection->context, simplex) || simplex->side < 4)
            return;
        bisection_split(bisection, middle);
    }
    Simplex half = *simplex;
    half.corners[tag] = middle;
    half.ids[tag] = bisection->name(bisection->context, middle);
    half.side /= tag == 1 ? 2 : 1;
    int next = tag == 1 ? bisection->dimensions : tag - 1;
    walk(bisection, &half, next, visit);
    for (int i = 0; i < tag; i++) {
        half.corners[i] = simplex->corners[i + 1];
        half.ids[i] = simplex->ids[i + 1];
    }
    walk(bisection, &half, next, visit);
}

/* Neighbouring cells are mirror images. Each simplex goes from the even corner to the odd one. */
static void walk_cell(Bisection *bisection, Station cell, SimplexVisit *visit) {
    static const int orders[][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                    {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    int dimensions = bisection->dimensions;
    for (int order = 0; order < (dimensions == 2 ? 2 : 6); order++) {
        Simplex simplex = {.side = CELL_SIDE};
        for (int axis = 0; axis < dimensions; axis++)
            simplex.corners[0].on[axis] = (cell.on[axis] + cell.on[axis] % 2) * CELL_SIDE;
        for (int i = 0; i < dimensions; i++) {
            int axis = orders[order][i];
            simplex.corners[i + 1] = simplex.corners[i];
            simplex.corners[i + 1].on[axis] += cell.on[axis] % 2 ? -CELL_SIDE : CELL_SIDE;
        }
        for (int i = 0; i <= dimensions; i++)
            simplex.ids[i] = bisection->name(bisection->context, simplex.corners[i]);
        walk(bisection, &simplex, dimensions, visit);
    }
}

void bisection_walk(Bisection *bisection, SimplexVisit *visit) {
    for (int32_t z = 0; z < (bisection->dimensions == 3 ? bisection->cells[2] : 1); z++)
        for (int32_t y = 0; y < bisection->cells[1]; y++)
            for (int32_t x = 0; x < bisection->cells[0]; x++)
                walk_cell(bisection, (Station){{x, y, z}}, visit);
}
