#include "surfaces/linework.h"

#include "scene/symbols.h"
#include "space/painting.h"
#include "space/polyline.h"

static const double OUTLINE_WIDTH = 0.55 * BP_PER_PT, MESH_WIDTH = 0.25 * BP_PER_PT;

/* In bp: a shorter piece of an outline or a mesh line is a speck. */
static const double SPECK = 0.6;

/* Uses up the wires. */
static void stroke_wires(Canvas *canvas, Wires *wires, Shape shape, const Body *ruled) {
    Stroking stroking = {.shape = shape,
                         .behind = BEHIND_NONE,
                         .ruled = ruled,
                         .fit = polyline_options(FIT_SHARE * canvas->plot->fit.tolerance),
                         .shortest = SPECK};
    Vectors lines = wires_chain(canvas->pool, *wires);
    lines_stroke(canvas->pool, &canvas->plot->frame.space->stage, lines, &stroking,
                 &canvas->sketch->shapes);
    ARRAY_RELEASE(canvas->pool, lines);
    ARRAY_RELEASE(canvas->pool, *wires);
    ARRAY_RELEASE(canvas->pool, stroking.paths);
}

static void draw_mesh_lines(Canvas *canvas, const Solid *solid, const Body *body) {
    const Mesh *mesh = &body->mesh;
    double *values = POOL_NEW(canvas->pool, double, mesh->vertices.count);
    Shape shape = {
        .role = ROLE_GRID, .about = "mesh", .owner = solid->series->number, .slight = true};
    shape.paint = paint_stroke(color_mix(BLACK, body->color, 0.4), MESH_WIDTH, DASH_SOLID);
    if (body->values)
        shape.paint = (Paint){.color = BLACK, .width = MESH_WIDTH, .opacity = 0.3};
    Rulings rulings = {0};
    solid->methods->rule(solid, &rulings);
    for (const Ruling *ruling = rulings.items; ruling < ARRAY_END(rulings); ruling++) {
        Wires wires = {0};
        for (size_t i = 0; i < mesh->vertices.count; i++)
            values[i] = ruling->value(solid, mesh->vertices.items + i, ruling->way);
        wires_add_levels(canvas->pool, body, values, ruling->levels, &wires);
        stroke_wires(canvas, &wires, shape, body);
    }
    pool_release(canvas->pool, values);
}

/* `wires` are its borders, or all the folds of one that is faceted. A smooth surface's silhouette
 * is where its normal is square to the eye's ray. */
static void draw_outline(Canvas *canvas, const Body *body, const Solid *solid, Wires *wires) {
    Color color =
        body->values ? color_fixed(GREY(0.15)) : color_fixed(color_mix(BLACK, body->color, 0.6));
    Shape shape = {.role = ROLE_BAR,
                   .about = "outline",
                   .paint = paint_stroke(color, OUTLINE_WIDTH, DASH_SOLID),
                   .owner = solid ? solid->series->number : 0};
    double level = 1e-6;
    /* It is chained with the borders, since a crest may be now one and now the other. */
    if (!body->faceted && !body->flat)
        wires_add_levels(canvas->pool, body, body->facing, (Numbers){&level, 1, 1}, wires);
    stroke_wires(canvas, wires, shape, NULL);
}

void linework_draw(Canvas *canvas, const Body *body, const Solid *solid, Wires *folds) {
    Wires borders = {0}, own = {0};
    if (!body->mesh.facets.count || (solid && solid->series->spec->hidden))
        return;
    wires_add_edges(canvas->pool, body, &borders, &own);
    for (size_t i = 0; i < own.count && body->opacity > 0; i++)
        ARRAY_PUSH(canvas->pool, *folds, own.items[i]);
    if (solid && solid->spec->meshed)
        draw_mesh_lines(canvas, solid, body);
    bool faceted = body->faceted && !body->flat;
    if (!solid || solid->spec->outlined)
        draw_outline(canvas, body, solid, faceted ? &own : &borders);
    ARRAY_RELEASE(canvas->pool, borders);
    ARRAY_RELEASE(canvas->pool, own);
}
