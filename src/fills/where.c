/* The region in which a condition on x and y holds. */
#include "curves/relation.h"
#include "draw/solved.h"
#include "fills/kinds.h"
#include "fills/region.h"
#include "plane/slits.h"

enum { MOST_SEGMENTS = 10000 };

static bool reach_where(Framing *framing, const Item *item, int axis) {
    const Plot *plot = framing->plot;
    Relation *relation =
        relation_read(plot, item->fill->condition, RELATION_CONDITION, &item->bindings);
    Box extent = relation ? relation_extent(framing, relation, SEEK_TRUE, 0) : BOX_NONE;
    frame_include(framing, axis, point_get(extent.low, axis), END_AIRY);
    frame_include(framing, axis, point_get(extent.high, axis), END_AIRY);
    return !script_failed(plot->script) && relation;
}

/* Adds the lines that are left out of the region to its open edges, and gives such points. */
static Points add_slits(Solver *solver, const Answer *answer, Region *region) {
    Canvas *canvas = solver->canvas;
    Answer slits = slits_find(canvas->pool, &solver->problem, answer->plain);
    solver->unresolved = box_hull(solver->unresolved, slits.unresolved);
    solver_fit_strokes(solver, slits.strands, &region->open_edges);
    Points places = {0};
    for (size_t i = 0; i < slits.dots.count; i++) {
        Point at = view_to_page(&canvas->view, slits.dots.items[i]);
        if (canvas_outside(canvas, at) <= solver->fit.tolerance)
            ARRAY_PUSH(canvas->pool, places, at);
    }
    return places;
}

static bool draw_where(Canvas *canvas, const Item *item) {
    const FillSpec *fill = item->fill;
    Region region;
    Relation *relation =
        relation_read(canvas->plot, fill->condition, RELATION_CONDITION, &item->bindings);
    if (!relation || !region_begin(canvas, item, &region))
        return false;
    Solver solver = solver_open(canvas, relation_surface(relation, &canvas->view),
                                canvas->plot->fit, MOST_SEGMENTS);
    Answer answer = solver_solve(&solver, SEEK_TRUE, 0);
    if (script_failed(canvas->plot->script))
        return false;
    Paths edges[2] = {{0}, {0}};
    region.paths = solver_fit_region(&solver, answer.strands, fill->outline ? edges : NULL);
    for (int strict = 1; strict >= 0; strict--) {
        for (size_t i = 0; i < edges[strict].count; i++)
            region_add_edge(canvas, &region, edges[strict].items[i]);
        if (strict) {
            region.open_edges = region.edges;
            region.edges = (Paths){0};
        }
    }
    Points punctures = fill->outline ? add_slits(&solver, &answer, &region) : (Points){0};
    solver_release(&solver, &answer);
    solver_warn(&solver, fill->place, "the region");
    region_end(canvas, &region);
    region.paint.opacity = 1;
    canvas_add_markers(canvas, MARKER_CIRCLE, region.paint, punctures, 0);
    return true;
}

const ItemMethods WHERE_FILL = {"where", reach_where, draw_where};
