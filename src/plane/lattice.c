#include "plane/lattice.h"

#include <stdlib.h>

#include "base/deadline.h"

/* What an edge counts for in the work, with all that is done with it later. */
enum { EDGE_WORK = 1000, FEW_EDGES = 30000 /* are always allowed */ };

/* Node n of the grid is vertex 3n. The level crosses the side to its right at 3n + 1, and the one
 * above it at 3n + 2. */
typedef struct {
    size_t from, to;
    bool first; /* of a line that begins at the border */
    bool taken;
} LatticeEdge;

typedef struct {
    Pool *pool;
    const Lattice *lattice;
    const View *view;
    size_t columns, rows;
    double level;
    bool region;
    ARRAY(LatticeEdge) edges; /* with the higher values on their left */
} Marcher;

/* Also false for the index before 0. */
static bool is_whole(const Marcher *marcher, size_t column, size_t row) {
    if (column >= marcher->columns - 1 || row >= marcher->rows - 1)
        return false;
    const double *low = marcher->lattice->values + row * marcher->columns + column,
                 *high = low + marcher->columns;
    return isfinite(low[0]) && isfinite(low[1]) && isfinite(high[0]) && isfinite(high[1]);
}

static void add_edge(Marcher *marcher, size_t from, size_t to, bool first) {
    ARRAY_PUSH(marcher->pool, marcher->edges, (LatticeEdge){from, to, first, false});
}

/* Side i runs anticlockwise from corner i, the lower left being 0. */
static void march_square(Marcher *marcher, size_t column, size_t row) {
    size_t node = row * marcher->columns + column, above = node + marcher->columns;
    size_t corners[] = {node, node + 1, above + 1, above},
           crossings[] = {3 * node + 1, 3 * (node + 1) + 2, 3 * above + 1, 3 * node + 2};
    bool high[4];
    double mean = 0;
    for (int i = 0; i < 4; i++) {
        high[i] = marcher->lattice->values[corners[i]] >= marcher->level;
        mean += marcher->lattice->values[corners[i]] / 4;
    }
    for (int i = 0; i < 4; i++) {
        int next = (i + 1) % 4;
        if (!(high[i] && !high[next]) && !(marcher->region && (high[i] || high[next])))
            continue;
        bool border = !is_whole(marcher, column + (i == 1) - (i == 3), row + (i == 2) - (i == 0));
        if (border && marcher->region)
            add_edge(marcher, high[i] ? 3 * corners[i] : crossings[i],
                     high[next] ? 3 * corners[next] : crossings[i], false);
        if (!high[i] || high[next])
            continue;
        int entry = i, way = mean >= marcher->level ? 1 : 3; /* which matters only at a saddle */
        do
            entry = (entry + way) % 4;
        while (high[entry] || !high[(entry + 1) % 4]);
        add_edge(marcher, crossings[i], crossings[entry], border && !marcher->region);
    }
}

static Point node_on_page(const Marcher *marcher, size_t node) {
    const Numbers *places = marcher->lattice->places;
    return view_to_page(marcher->view, (Point){places[0].items[node % marcher->columns],
                                               places[1].items[node / marcher->columns]});
}

static Point vertex_on_page(const Marcher *marcher, size_t vertex) {
    size_t node = vertex / 3, other = node + (vertex % 3 == 2 ? marcher->columns : vertex % 3);
    const double *values = marcher->lattice->values;
    Point at = node_on_page(marcher, node);
    return other == node
               ? at
               : point_mix(at, node_on_page(marcher, other),
                           (marcher->level - values[node]) / (values[other] - values[node]));
}

static int by_start(const void *first, const void *second) {
    const LatticeEdge *a = first, *b = second;
    return a->from != b->from ? (a->from > b->from) - (a->from < b->from)
                              : (a->to > b->to) - (a->to < b->to);
}

/* One that leaves the vertex and is not yet taken, or NULL. */
static LatticeEdge *edge_from(const Marcher *marcher, size_t vertex) {
    size_t low = 0, high = marcher->edges.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (marcher->edges.items[middle].from < vertex)
            low = middle + 1;
        else
            high = middle;
    }
    for (LatticeEdge *edge = marcher->edges.items + low;
         edge < ARRAY_END(marcher->edges) && edge->from == vertex; edge++)
        if (!edge->taken)
            return edge;
    return NULL;
}

static Strand follow(const Marcher *marcher, LatticeEdge *edge) {
    Strand strand = {.closed = !edge->first};
    Samples *samples = &strand.samples;
    size_t start = edge->from;
    ARRAY_PUSH(marcher->pool, *samples, (Sample){.at = vertex_on_page(marcher, start)});
    for (; edge; edge = edge->to == start ? NULL : edge_from(marcher, edge->to)) {
        Point at = vertex_on_page(marcher, edge->to);
        edge->taken = true;
        if (point_distance(at, ARRAY_LAST(*samples).at) > 1e-9)
            ARRAY_PUSH(marcher->pool, *samples, (Sample){.at = at});
    }
    bool mirrored = marcher->view->scales[0].factor * marcher->view->scales[1].factor < 0;
    for (size_t i = 0, k = samples->count - 1; mirrored && i < k; i++, k--) {
        Point at = samples->items[i].at;
        samples->items[i].at = samples->items[k].at;
        samples->items[k].at = at;
    }
    for (size_t i = 0; i < samples->count; i++) {
        samples->items[i].t = (double)i;
        samples->items[i].link = i ? LINK_SOLID : LINK_GAP;
    }
    return strand;
}

Answer lattice_solve(Pool *pool, const Lattice *lattice, const PlaneProblem *problem) {
    Marcher marcher = {pool,
                       lattice,
                       &problem->view,
                       lattice->places[0].count,
                       lattice->places[1].count,
                       problem->level,
                       problem->seek != SEEK_LEVEL,
                       {0}};
    for (size_t row = 0; row < marcher.rows; row++) {
        deadline_check(pool);
        for (size_t column = 0; column < marcher.columns; column++)
            if (is_whole(&marcher, column, row))
                march_square(&marcher, column, row);
    }
    Answer answer = {
        .unresolved = BOX_NONE, .noisy = BOX_NONE, .work = EDGE_WORK * marcher.edges.count};
    if (answer.work > problem->most_work && marcher.edges.count > FEW_EDGES) {
        answer.unresolved = view_box(&problem->view);
        marcher.edges.count = 0;
    }
    if (marcher.edges.count)
        qsort(marcher.edges.items, marcher.edges.count, sizeof *marcher.edges.items, by_start);
    for (int loops = 0; loops < 2; loops++)
        for (LatticeEdge *edge = marcher.edges.items; edge < ARRAY_END(marcher.edges); edge++) {
            if (edge->taken || !(loops || edge->first))
                continue;
            Strand strand = follow(&marcher, edge);
            if (strand.samples.count > 1)
                ARRAY_PUSH(pool, answer.strands, strand);
        }
    ARRAY_RELEASE(pool, marcher.edges);
    return answer;
}

size_t lattice_index(Numbers rising, double value) {
    size_t low = 0, high = rising.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(value < rising.items[middle] ? &high : &low) = middle;
    }
    return low;
}

static double interpolate(void *context, Point at) {
    const Lattice *lattice = context;
    size_t index[2];
    double share[2];
    for (int axis = 0; axis < 2; axis++) {
        Numbers places = lattice->places[axis];
        double value = point_get(at, axis);
        if (places.count < 2 || !(value >= places.items[0] && value <= ARRAY_LAST(places)))
            return NAN;
        index[axis] = lattice_index(places, value);
        index[axis] -= index[axis] + 1 == places.count;
        const double *place = places.items + index[axis];
        share[axis] = (value - place[0]) / (place[1] - place[0]);
    }
    double sum = 0;
    for (size_t corner = 0; corner < 4; corner++)
        sum += lattice_value(lattice, index[0] + corner % 2, index[1] + corner / 2) *
               (corner % 2 ? share[0] : 1 - share[0]) * (corner / 2 ? share[1] : 1 - share[1]);
    return sum;
}

static bool is_strained(void *context, Point at) {
    (void)context, (void)at;
    return false;
}

Surface lattice_surface(Lattice *lattice) {
    return (Surface){.at = interpolate, .is_strained = is_strained, .context = lattice};
}
