#include "plane/tiles.h"

#include "math/solve.h"
#include "plane/arc.h"
#include "plane/knot.h"
#include "plane/wave.h"

/* These bound the memory. */
enum { MOST_PENDING = 60000, MOST_CROSSINGS = 250000 };

/* In operations on floats, for the keeping of a cell. */
enum { CELL_WORK = 60 };

/* In tolerances, the sides at which a cell that is not proved simple is settled. */
static const double STRAIGHT_CELL =
    0.5;                              /* by a straight link, where smaller cells might be simple */
static const double TANGLED_CELL = 2; /* by straight links, where they would not be */
static const double BROKEN_CELL = 4;  /* as empty, if it has no crossings and lies on a break */

/* Crossings on an edge that leave no gap of more tolerances than this are a crowd. */
static const double CROWD_GAP = 2;
enum { LEAST_CROWD = 6 };

static const double LEAST_BAND = 8; /* in tolerances */

/* In bp: strokes of the usual width that are this close merge. */
static const double DENSE_GAP = 0.8;

typedef struct {
    Box box;
    size_t first, count; /* its crossings among those of its generation */
    bool inside;         /* as for a tile */
} PendingTile;

typedef struct {
    ARRAY(PendingTile) cells;
    IndexList crossings;
} Generation;

typedef struct {
    Web *web;
    Generation next, deferred; /* dense cells wait until all others are settled */
} Division;

static Point size_of(const Chart *chart, Box box) {
    return chart_offset(chart, box.low, box.high);
}

static bool is_dense(const Chart *chart, Box box, size_t crossings) {
    Point size = size_of(chart, box);
    return crossings >= (size_t)2 * LEAST_CROWD &&
           (double)crossings * DENSE_GAP > size.x + size.y && greater(size.x, size.y) > DENSE_GAP;
}

/* Its crossings are those of the next generation from `first` on. */
static void add_cell(Division *division, Box box, size_t first, bool inside) {
    const Chart *chart = division->web->chart;
    Generation *next = &division->next, *deferred = &division->deferred;
    size_t count = next->crossings.count - first;
    if (!is_dense(chart, box, count)) {
        ARRAY_PUSH(chart->pool, next->cells, (PendingTile){box, first, count, inside});
        return;
    }
    ARRAY_PUSH(chart->pool, deferred->cells,
               (PendingTile){box, deferred->crossings.count, count, inside});
    for (size_t i = 0; i < count; i++)
        ARRAY_PUSH(chart->pool, deferred->crossings, next->crossings.items[first + i]);
    next->crossings.count = first;
}

static void add_crossings(Division *division, size_t first, size_t end) {
    for (size_t i = first; i < end; i++)
        ARRAY_PUSH(division->web->chart->pool, division->next.crossings, (int)i);
}

/* Without bounds or directions, three crossings in a row vouch for the line through them. */
static bool link_in_row(Web *web, Tile tile, const Box halves[2], int axis, int middle) {
    const Chart *chart = web->chart;
    const EdgeCrossing *all = web->crossings.items;
    Point a = chart_offset(chart, all[middle].at, all[tile.crossings[0]].at),
          b = chart_offset(chart, all[middle].at, all[tile.crossings[1]].at), origin = {0, 0};
    if (point_get(a, axis) * point_get(b, axis) >= 0 ||
        fabs(segment_share(origin, a, b) - 0.5) > 0.35 ||
        segment_distance(origin, a, b) >
            PLANE_CHORD * lesser(chart->problem.tolerance, point_distance(a, b) / 8))
        return false;
    for (int i = 0; i < 2; i++)
        web_link(web, halves[point_get(i ? b : a, axis) > 0], false,
                 (int[]){tile.crossings[i], middle}, web->beads.count,
                 &(Verdict){.kind = BOX_MIXED});
    return true;
}

/* Whether the two ends of a cut are in a region, by the crossings on the way from the lowest
 * corner. The condition itself might say otherwise, in a sliver that the edge's search has passed
 * over; but the region's edges close only if all cells agree. */
static void find_ends(const Web *web, Tile tile, int axis, double place, bool inside[2]) {
    inside[0] = inside[1] = tile.inside;
    for (size_t i = 0; i < tile.count; i++) {
        const EdgeCrossing *crossing = web->crossings.items + tile.crossings[i];
        if (point_get(crossing->at, axis) <= place)
            inside[crossing->axis != axis || !crossing_side(crossing, tile.box)] ^= true;
    }
}

/* A number that only the box decides, so that every level cuts it at the same place. It comes from
 * the page, and so is the same in any units. */
static unsigned long number_of(const Chart *chart, Box box) {
    Box page = chart_box_to_page(chart, box);
    double sum = 1009 * page.low.x + 2003 * page.low.y + 3001 * page.high.x + 4001 * page.high.y;
    return (unsigned long)clamp(fabs(sum), 0, 1e9);
}

/* False if floats leave no room for a cut. */
static bool cut_across(Division *division, Tile tile, int axis, const Verdict *verdict,
                       bool scanning) {
    Web *web = division->web;
    Point size = size_of(web->chart, tile.box);
    double low = point_get(tile.box.low, axis), high = point_get(tile.box.high, axis);
    double place =
        low + (high - low) * (0.42 + 0.16 * solve_scatter(number_of(web->chart, tile.box)));
    if (!(place > low && place < high))
        return false;
    Box halves[2] = {{tile.box.low, point_with(tile.box.high, axis, place)},
                     {point_with(tile.box.low, axis, place), tile.box.high}};
    size_t first = web->crossings.count;
    bool inside[2];
    find_ends(web, tile, axis, place, inside);
    line_search(web->chart, halves[1].low, !axis, point_get(tile.box.high, !axis),
                chart_is_region(web->chart) ? inside : NULL, verdict, &web->crossings);
    if (scanning && tile.count == 2 && web->crossings.count == first + 1 &&
        link_in_row(web, tile, halves, axis, (int)first))
        return true;
    /* Beside a multiple root bounds are poor, and what they might find would lie under its ink. */
    bool under_ink = tile.count && chart_is_hurried(web->chart) &&
                     point_length(size) <= BROKEN_CELL * web->chart->problem.tolerance;
    for (int half = 0; half < 2; half++) {
        size_t start = division->next.crossings.count;
        for (size_t i = 0; i < tile.count; i++)
            if ((point_get(web->crossings.items[tile.crossings[i]].at, axis) > place) == half)
                ARRAY_PUSH(web->chart->pool, division->next.crossings, tile.crossings[i]);
        add_crossings(division, first, web->crossings.count);
        if (!under_ink || division->next.crossings.count > start)
            add_cell(division, halves[half], start, half ? inside[0] : tile.inside);
    }
    return true;
}

static bool cut(Division *division, Tile tile, const Verdict *verdict, bool scanning) {
    Point size = size_of(division->web->chart, tile.box);
    return cut_across(division, tile, size.y > size.x, verdict, scanning);
}

/* Whether crossings leave no gap wider than this, in bp, on two opposite edges. */
static bool is_crowded(const Web *web, Tile tile, double gap) {
    if (tile.count < (size_t)2 * LEAST_CROWD || chart_is_region(web->chart))
        return false;
    Point size = size_of(web->chart, tile.box);
    double widest[4] = {0}, reached[4] = {0};
    web_sort(web, tile, AXIS_ROUND);
    for (size_t i = 0; i < tile.count; i++) {
        double round = crossing_round(web->crossings.items + tile.crossings[i], tile.box);
        int edge = (int)clamp(round, 0, 3);
        widest[edge] = greater(widest[edge], round - edge - reached[edge]);
        reached[edge] = round - edge;
    }
    bool dense[4];
    for (int edge = 0; edge < 4; edge++)
        dense[edge] = greater(widest[edge], 1 - reached[edge]) <=
                      lesser(gap / point_get(size, edge % 2), 2.0 / LEAST_CROWD);
    return (dense[0] && dense[2]) || (dense[1] && dense[3]);
}

static void add_crowd(const Chart *chart, Box box) {
    ARRAY_PUSH(chart->pool, chart->answer->crowded, chart_box_to_page(chart, box));
}

static bool has_touch(const Web *web, Tile tile) {
    for (size_t i = 0; i < tile.count; i++)
        if (web->crossings.items[tile.crossings[i]].touch)
            return true;
    return false;
}

/* A cell without crossings holds whole components, or nothing. */
static bool settle_empty(Web *web, Box box, const Verdict *verdict, double side) {
    Chart *chart = web->chart;
    double tolerance = chart->problem.tolerance;
    if (chart_is_region(chart))
        return side <= (chart->blind                 ? chart->scan_cell
                        : verdict->kind == BOX_MIXED ? BROKEN_CELL * tolerance
                                                     : STRAIGHT_CELL * tolerance);
    if (side > chart->scan_cell && !(verdict_is_level(verdict, 0) && verdict_is_level(verdict, 1)))
        return false;
    Point middle = point_mix(box.low, box.high, 0.5);
    double value = chart_at(chart, middle);
    bool small = !(fabs(value) > 1e-6 * interval_width(verdict->value)) ||
                 (verdict_is_level(verdict, 0) && verdict_is_level(verdict, 1));
    if ((small && side > tolerance && chart_is_flat(chart, middle, value)) || chart->blind)
        return true;
    if (side > (verdict->rough ? BROKEN_CELL : FINEST_CELL) * tolerance)
        return false;
    knot_find_dot(web, box);
    return true;
}

static Point corner_of(Box box, int i) {
    return (Point){(i + 1) & 2 ? box.high.x : box.low.x, i & 2 ? box.high.y : box.low.y};
}

/* Whether a curve runs through the tile although noise hides its crossings. */
static bool hides_curve(Chart *chart, Tile tile) {
    if (tile.count || chart_is_region(chart) || box_is_empty(chart->answer->noisy) ||
        point_length(size_of(chart, tile.box)) <= SCAN_CELL)
        return false;
    Interval values = INTERVAL_NONE;
    for (int i = 0; i < 4; i++)
        values = interval_with(values, chart_at(chart, corner_of(tile.box, i)));
    return values.low < 0 && values.high > 0;
}

/* Makes a band of a cell in which the wave is too fast. Otherwise cuts it, if an edge may not have
 * been searched. False if it does neither. */
static bool settle_fast(Division *division, Tile tile, const Verdict *verdict, double side) {
    Web *web = division->web;
    Chart *chart = web->chart;
    if (!chart->wave || verdict->kind == BOX_OUTSIDE)
        return false;
    Interval pace = wave_pace(chart, tile.box);
    bool doubtful = chart->unsearched && pace.high >= UNSEARCHED_PACE;
    if (doubtful && side <= TANGLED_CELL * chart->problem.tolerance) {
        Point middle = point_mix(tile.box.low, tile.box.high, 0.5);
        pace = wave_pace(chart, (Box){middle, middle});
    } else if (doubtful && pace.low < BAND_PACE) {
        /* Cells that are long in the direction of the lines make fewer bands. */
        Point size = size_of(chart, tile.box);
        int axis = size.y > size.x;
        if (lesser(size.x, size.y) > chart->problem.tolerance)
            axis = wave_axis(chart, tile.box, axis);
        return cut_across(division, tile, axis, verdict, false);
    }
    /* Small bands would only fray the edge of large ones. */
    bool band = pace.low >= BAND_PACE && (doubtful || side > LEAST_BAND * chart->problem.tolerance);
    if (band)
        ARRAY_PUSH(chart->pool, web->banded, tile.box);
    return band;
}

static void settle(Division *division, Tile tile) {
    Web *web = division->web;
    Chart *chart = web->chart;
    Point size = size_of(chart, tile.box);
    double side = greater(size.x, size.y), tolerance = chart->problem.tolerance;
    Verdict verdict = chart_judge_shared(chart, tile.box);
    if (verdict.kind == BOX_GUARDED && hides_curve(chart, tile) && cut(division, tile, NULL, false))
        return;
    if ((chart->unsearched && settle_fast(division, tile, &verdict, side)) ||
        arcs_link(web, tile, &verdict) ||
        (!chart->unsearched && settle_fast(division, tile, &verdict, side)) ||
        (chart->blind && side <= chart->scan_cell && side > TANGLED_CELL * tolerance &&
         arcs_link_sampled(web, tile)))
        return;
    if (verdict.kind == BOX_GUARDED && !verdict.sharpened && side <= SHARPENED_SIZE &&
        !has_touch(web, tile)) {
        chart_sharpen(chart, tile.box, &verdict);
        if (arcs_link(web, tile, &verdict))
            return;
    }
    if (verdict_is_uniform(&verdict) && !tile.count)
        return;
    chart->answer->plain &=
        side > greater(BROKEN_CELL * tolerance, chart->blind ? chart->scan_cell : 0);
    if (!tile.count && settle_empty(web, tile.box, &verdict, side))
        return;
    if (side <= SCAN_CELL && side > 4 * tolerance && is_crowded(web, tile, CROWD_GAP * tolerance)) {
        add_crowd(chart, tile.box);
        return;
    }
    bool tangled = verdict.kind == BOX_MIXED || tile.count > 2 || has_touch(web, tile) ||
                   chart_is_hurried(chart);
    if (tile.count && side <= (tangled ? TANGLED_CELL : STRAIGHT_CELL) * tolerance &&
        knot_link_straight(web, tile))
        return;
    if (side <= FINEST_CELL * tolerance ||
        !cut(division, tile, &verdict, chart->blind && side <= chart->scan_cell))
        knot_link(web, tile);
}

/* When the work has run out. A region's edges must close, so they are linked at any size. */
static void abandon(Web *web, Tile tile) {
    Chart *chart = web->chart;
    Point size = size_of(chart, tile.box);
    Verdict verdict = chart_judge(chart, tile.box);
    if (verdict_is_uniform(&verdict) && !tile.count)
        return;
    chart_note(chart, tile.box, &chart->answer->unresolved);
    if (!chart_is_region(chart) && is_dense(chart, tile.box, tile.count))
        add_crowd(chart, tile.box);
    else if (chart_is_region(chart) || greater(size.x, size.y) <= SCAN_CELL)
        knot_link(web, tile);
}

/* Where a region's edge leaves the window, it goes round to the left until it enters again. If
 * the region holds the whole frame, a crossing on its lowest corner stands in for both. */
static void close_round(Web *web, Tile frame) {
    Chart *chart = web->chart;
    int whole = (int)web->crossings.count;
    if (!frame.count && frame.inside) {
        ARRAY_PUSH(chart->pool, web->crossings,
                   (EdgeCrossing){frame.box.low, {0, 0}, 0, false, false, false});
        frame = (Tile){frame.box, &whole, 1, true};
    }
    web_sort(web, frame, AXIS_ROUND);
    for (size_t i = 0; i < frame.count; i++) {
        int ends[2] = {frame.crossings[i], frame.crossings[(i + 1) % frame.count]};
        EdgeCrossing *from = web->crossings.items + ends[0];
        if (crossing_ahead(from) == crossing_side(from, frame.box))
            continue;
        double last = crossing_round(web->crossings.items + ends[1], frame.box) +
                      (i + 1 == frame.count ? 4 : 0);
        size_t first = web->beads.count;
        ARRAY_PUSH(chart->pool, web->beads, (Bead){from->at, true});
        for (int corner = (int)crossing_round(from, frame.box) + 1; corner < last; corner++)
            ARRAY_PUSH(chart->pool, web->beads, (Bead){corner_of(frame.box, corner), true});
        ARRAY_PUSH(chart->pool, web->beads, (Bead){web->crossings.items[ends[1]].at, true});
        web_link(web, frame.box, true, ends, first, &(Verdict){.kind = BOX_MIXED});
        if (ends[0] == whole)
            from->links[1] = from->links[0];
    }
}

void tiles_solve(Web *web, Box window) {
    Chart *chart = web->chart;
    Division division = {.web = web};
    Generation now = {0};
    for (int edge = 0; edge < 4; edge++) {
        int axis = edge % 2;
        line_search(chart,
                    edge < 2 ? window.low
                             : point_with(window.high, axis, point_get(window.low, axis)),
                    axis, point_get(window.high, axis), NULL, NULL, &web->crossings);
    }
    add_crossings(&division, 0, web->crossings.count);
    bool inside = chart_is_region(chart) && chart_at(chart, window.low) > 0;
    if (chart_is_region(chart))
        close_round(web,
                    (Tile){window, division.next.crossings.items, web->crossings.count, inside});
    add_cell(&division, window, 0, inside);
    for (size_t settled = 0; division.next.cells.count + division.deferred.cells.count;) {
        Generation spare = now,
                   *source = division.next.cells.count ? &division.next : &division.deferred;
        now = *source;
        *source = spare;
        source->cells.count = source->crossings.count = 0;
        for (const PendingTile *cell = now.cells.items; cell < ARRAY_END(now.cells); cell++) {
            Tile tile = {cell->box, cell->count ? now.crossings.items + cell->first : NULL,
                         cell->count, cell->inside};
            if (chart_work(chart) + CELL_WORK * settled++ > chart->problem.most_work ||
                division.next.cells.count > MOST_PENDING || web->crossings.count > MOST_CROSSINGS)
                abandon(web, tile);
            else
                settle(&division, tile);
        }
    }
    Generation *done[] = {&now, &division.next, &division.deferred};
    for (size_t i = 0; i < COUNT_OF(done); i++) {
        ARRAY_RELEASE(chart->pool, done[i]->cells);
        ARRAY_RELEASE(chart->pool, done[i]->crossings);
    }
    if (!chart_is_region(chart))
        knot_join_ends(web, window);
}
