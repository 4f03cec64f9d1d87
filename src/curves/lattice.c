#include "curves/lattice.h"

#include <stdlib.h>

#include "base/deadline.h"

/* Node n of the grid is vertex 3n. The level crosses the side to its right at 3n + 1, and the one
 * above it at 3n + 2. */
typedef struct {
    size_t from, to;
    bool first; /* of a line that begins at the border */
    bool taken;
} LatticeEdge;

typedef struct {
    Pool *pool;
    const Cells *cells;
    const View *view;
    size_t columns, rows;
    double level;
    bool region;
    ARRAY(LatticeEdge) edges; /* with the higher values on their left */
} Lattice;

/* Also false for the index before 0. */
static bool is_whole(const Lattice *lattice, size_t column, size_t row) {
    if (column >= lattice->columns - 1 || row >= lattice->rows - 1)
        return false;
    const double *low = lattice->cells->values + row * lattice->columns + column,
                 *high = low + lattice->columns;
    return isfinite(low[0]) && isfinite(low[1]) && isfinite(high[0]) && isfinite(high[1]);
}

static void add_edge(Lattice *lattice, size_t from, size_t to, bool first) {
    ARRAY_PUSH(lattice->pool, lattice->edges, (LatticeEdge){from, to, first, false});
}

/* Side i runs anticlockwise from corner i, the lower left being 0. */
static void march_square(Lattice *lattice, size_t column, size_t row) {
    size_t node = row * lattice->columns + column, above = node + lattice->columns;
    size_t corners[] = {node, node + 1, above + 1, above},
           crossings[] = {3 * node + 1, 3 * (node + 1) + 2, 3 * above + 1, 3 * node + 2};
    bool high[4];
    double mean = 0;
    for (int i = 0; i < 4; i++) {
        high[i] = lattice->cells->values[corners[i]] >= lattice->level;
        mean += lattice->cells->values[corners[i]] / 4;
    }
    for (int i = 0; i < 4; i++) {
        int next = (i + 1) % 4;
        if (!(high[i] && !high[next]) && !(lattice->region && (high[i] || high[next])))
            continue;
        bool border = !is_whole(lattice, column + (i == 1) - (i == 3), row + (i == 2) - (i == 0));
        if (border && lattice->region)
            add_edge(lattice, high[i] ? 3 * corners[i] : crossings[i],
                     high[next] ? 3 * corners[next] : crossings[i], false);
        if (!high[i] || high[next])
            continue;
        int entry = i, way = mean >= lattice->level ? 1 : 3; /* which matters only at a saddle */
        do
            entry = (entry + way) % 4;
        while (high[entry] || !high[(entry + 1) % 4]);
        add_edge(lattice, crossings[i], crossings[entry], border && !lattice->region);
    }
}

static Point node_on_page(const Lattice *lattice, size_t node) {
    const Numbers *places = lattice->cells->places;
    return view_to_page(lattice->view, (Point){places[0].items[node % lattice->columns],
                                               places[1].items[node / lattice->columns]});
}

static Point vertex_on_page(const Lattice *lattice, size_t vertex) {
    size_t node = vertex / 3, other = node + (vertex % 3 == 2 ? lattice->columns : vertex % 3);
    const double *values = lattice->cells->values;
    Point at = node_on_page(lattice, node);
    return other == node
               ? at
               : point_mix(at, node_on_page(lattice, other),
                           (lattice->level - values[node]) / (values[other] - values[node]));
}

static int by_start(const void *first, const void *second) {
    const LatticeEdge *a = first, *b = second;
    return a->from != b->from ? (a->from > b->from) - (a->from < b->from)
                              : (a->to > b->to) - (a->to < b->to);
}

/* One that leaves the vertex and is not yet taken, or NULL. */
static LatticeEdge *edge_from(const Lattice *lattice, size_t vertex) {
    size_t low = 0, high = lattice->edges.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (lattice->edges.items[middle].from < vertex)
            low = middle + 1;
        else
            high = middle;
    }
    for (LatticeEdge *edge = lattice->edges.items + low;
         edge < ARRAY_END(lattice->edges) && edge->from == vertex; edge++)
        if (!edge->taken)
            return edge;
    return NULL;
}

static Strand follow(const Lattice *lattice, LatticeEdge *edge) {
    Strand strand = {.closed = !edge->first};
    Samples *samples = &strand.samples;
    size_t start = edge->from;
    ARRAY_PUSH(lattice->pool, *samples, (Sample){.at = vertex_on_page(lattice, start)});
    for (; edge; edge = edge->to == start ? NULL : edge_from(lattice, edge->to)) {
        Point at = vertex_on_page(lattice, edge->to);
        edge->taken = true;
        if (point_distance(at, ARRAY_LAST(*samples).at) > 1e-9)
            ARRAY_PUSH(lattice->pool, *samples, (Sample){.at = at});
    }
    bool mirrored = lattice->view->scales[0].factor * lattice->view->scales[1].factor < 0;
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

Answer lattice_solve(Pool *pool, const Cells *cells, const View *view, Seek seek, double level) {
    Lattice lattice = {pool,
                       cells,
                       view,
                       cells->places[0].count,
                       cells->places[1].count,
                       level,
                       seek != SEEK_LEVEL,
                       {0}};
    for (size_t row = 0; row < lattice.rows; row++) {
        deadline_check(pool);
        for (size_t column = 0; column < lattice.columns; column++)
            if (is_whole(&lattice, column, row))
                march_square(&lattice, column, row);
    }
    Answer answer = {.work = lattice.edges.count};
    if (lattice.edges.count)
        qsort(lattice.edges.items, lattice.edges.count, sizeof *lattice.edges.items, by_start);
    for (int loops = 0; loops < 2; loops++)
        for (LatticeEdge *edge = lattice.edges.items; edge < ARRAY_END(lattice.edges); edge++) {
            if (edge->taken || !(loops || edge->first))
                continue;
            Strand strand = follow(&lattice, edge);
            if (strand.samples.count > 1)
                ARRAY_PUSH(pool, answer.strands, strand);
        }
    ARRAY_RELEASE(pool, lattice.edges);
    return answer;
}

static double interpolate(void *context, Point at) {
    const Cells *cells = context;
    size_t index[2];
    double share[2];
    for (int axis = 0; axis < 2; axis++) {
        Numbers places = cells->places[axis];
        double value = point_get(at, axis);
        if (places.count < 2 || !(value >= places.items[0] && value <= ARRAY_LAST(places)))
            return NAN;
        index[axis] = cells_index(places, value);
        index[axis] -= index[axis] + 1 == places.count;
        const double *place = places.items + index[axis];
        share[axis] = (value - place[0]) / (place[1] - place[0]);
    }
    double sum = 0;
    for (size_t corner = 0; corner < 4; corner++)
        sum += cells_value(cells, index[0] + corner % 2, index[1] + corner / 2) *
               (corner % 2 ? share[0] : 1 - share[0]) * (corner / 2 ? share[1] : 1 - share[1]);
    return sum;
}

Surface lattice_surface(Cells *cells) {
    return (Surface){.at = interpolate, .context = cells};
}
