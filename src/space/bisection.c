#include "space/bisection.h"

#include <math.h>
#include <stdlib.h>

#include "base/array.h"
#include "base/deadline.h"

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

static double nearness_of(const Bisection *bisection, const Simplex *simplex, int corner) {
    return bisection->nearness(bisection->context, simplex->corners[corner], simplex->ids[corner]);
}

static Station middle_of(const Simplex *simplex) {
    return station_between(simplex->corners[0], simplex->corners[simplex->tag]);
}

bool bisection_is_split(const Bisection *bisection, const Simplex *simplex) {
    return simplex->side >= LEAST_SPLIT &&
           keymap_find(&bisection->splits, bisection_key(bisection, middle_of(simplex))) !=
               NO_INDEX;
}

void bisection_walk_from(Bisection *bisection, const Simplex *simplex, SimplexVisit *visit) {
    Station middle = middle_of(simplex);
    int tag = simplex->tag;
    deadline_tick(bisection->splits.pool);
    if (!bisection_is_split(bisection, simplex)) {
        if (!visit(bisection->context, simplex) || simplex->side < LEAST_SPLIT)
            return;
        bisection_split(bisection, middle);
    }
    Simplex halves[2];
    halves[0] = *simplex;
    halves[0].corners[tag] = middle;
    halves[0].ids[tag] = bisection->name(bisection->context, middle);
    halves[0].side /= tag == 1 ? 2 : 1;
    halves[0].tag = tag == 1 ? bisection->dimensions : tag - 1;
    halves[1] = halves[0];
    for (int i = 0; i < tag; i++) {
        halves[1].corners[i] = simplex->corners[i + 1];
        halves[1].ids[i] = simplex->ids[i + 1];
    }
    bool nearer = nearness_of(bisection, simplex, tag) > nearness_of(bisection, simplex, 0);
    bisection_walk_from(bisection, halves + nearer, visit);
    bisection_walk_from(bisection, halves + !nearer, visit);
}

typedef struct {
    Simplex simplex;
    double nearness;
} FirstSimplex;

typedef ARRAY(FirstSimplex) FirstSimplices;

/* Neighbouring cells are mirror images. Each simplex goes from the even corner to the odd one. */
static void list_cell(Bisection *bisection, Station cell, FirstSimplices *list) {
    static const int orders[][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                    {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    int dimensions = bisection->dimensions;
    for (int order = 0; order < (dimensions == 2 ? 2 : 6); order++) {
        Simplex simplex = {.side = CELL_SIDE, .tag = dimensions};
        for (int axis = 0; axis < dimensions; axis++)
            simplex.corners[0].on[axis] = (cell.on[axis] + cell.on[axis] % 2) * CELL_SIDE;
        for (int i = 0; i < dimensions; i++) {
            int axis = orders[order][i];
            simplex.corners[i + 1] = simplex.corners[i];
            simplex.corners[i + 1].on[axis] += cell.on[axis] % 2 ? -CELL_SIDE : CELL_SIDE;
        }
        double nearness = 0;
        for (int i = 0; i <= dimensions; i++) {
            simplex.ids[i] = bisection->name(bisection->context, simplex.corners[i]);
            nearness += nearness_of(bisection, &simplex, i);
        }
        FirstSimplex entry = {simplex, isnan(nearness) ? 0 : nearness};
        ARRAY_PUSH(bisection->splits.pool, *list, entry);
    }
}

static int from_the_front(const void *first, const void *second) {
    const FirstSimplex *a = first, *b = second;
    return number_order(b->nearness, a->nearness);
}

void bisection_walk(Bisection *bisection, SimplexVisit *visit) {
    FirstSimplices list = {0};
    for (int32_t z = 0; z < (bisection->dimensions == 3 ? bisection->cells[2] : 1); z++)
        for (int32_t y = 0; y < bisection->cells[1]; y++)
            for (int32_t x = 0; x < bisection->cells[0]; x++)
                list_cell(bisection, (Station){{x, y, z}}, &list);
    ARRAY_SORT(list, from_the_front);
    for (size_t i = 0; i < list.count; i++)
        bisection_walk_from(bisection, &list.items[i].simplex, visit);
    ARRAY_RELEASE(bisection->splits.pool, list);
}
