#include "surfaces/surface.h"

#include "base/text.h"
#include "scene/colors.h"
#include "scene/symbols.h"

#include "space/painting.h"
#include "surfaces/linework.h"
#include "surfaces/meshing.h"
#include "surfaces/tangent.h"

static const SurfaceMethods *const SURFACE_KINDS[] = {
    [SURFACE_GRAPH] = &GRAPH_SURFACE,           [SURFACE_PARAMETRIC] = &PARAMETRIC_SURFACE,
    [SURFACE_REVOLUTION] = &REVOLUTION_SURFACE, [SURFACE_IMPLICIT] = &IMPLICIT_SURFACE,
    [SURFACE_POLYGON] = &POLYGON_SURFACE,       [SURFACE_TABLE] = &TABLE_SURFACE};

enum { MOST_LEVELS = 256, MOST_MESH_LINES = 200, COLOR_STEPS = 56 };

/* The share of a palette's colour in a surface, which is large and must let lines show. */
static const double TINT = 0.52;

/* The sine of the angle below which a plane looks like a line. */
static const double EDGE_ON = 0.04;

static double value_at(const Solid *solid, const MeshVertex *vertex) {
    Vector at = camera_from_box(solid->camera, vertex->at);
    if (!solid->color_by.left)
        return at.z;
    return expression_at(&solid->color_by,
                         (double[]){at.x, at.y, at.z,
                                    scale_from_page(solid->parameters, vertex->share.x),
                                    scale_from_page(solid->parameters + 1, vertex->share.y)});
}

static bool shade_surface(const Plot *plot, Series *series, Shading *shading) {
    Solid *solid = series->own;
    const Mesh *mesh = &solid->body.mesh;
    if (!meshing_run(plot))
        return false;
    double *values = solid->body.values = POOL_NEW(plot->pool, double, mesh->vertices.count + 1);
    for (size_t i = 0; i < mesh->vertices.count; i++)
        values[i] = value_at(solid, mesh->vertices.items + i);
    for (size_t i = 0; i < mesh->vertices.count && !script_failed(plot->script); i++) {
        MeshVertex beside = mesh->vertices.items[i];
        if (isfinite(values[i]))
            continue;
        beside.at = vector_step(beside.at, vector_of(0.3, 0.5, 0.7), 1e-6);
        if (isfinite(values[i] = value_at(solid, &beside)))
            continue;
        Vector at = camera_from_box(solid->camera, mesh->vertices.items[i].at);
        return diag_error(plot->diag, solid->spec->color_by.place,
                          "color_by has no value at (%.4g, %.4g, %.4g)", at.x, at.y, at.z);
    }
    shading_include(shading, values, mesh->vertices.count);
    if (!solid->color_by.left) { /* the box's own slack is no reason for a wider range */
        const double *range = plot->frame.axes[AXIS_Z].range;
        shading->shown = interval_meet(shading->shown, interval_between(range[0], range[1]));
        shading->whole = shading->shown;
    }
    shading->banded = solid->levels.count || solid->wanted > 0;
    shading->levels = solid->levels;
    shading->wanted = solid->wanted;
    return !script_failed(plot->script);
}

static bool read_coloring(Plot *plot, Solid *solid) {
    const PlaneSpec *spec = &solid->series->spec->plane;
    const Bindings *bindings = &solid->series->bindings;
    Numbers all = {0};
    for (size_t i = 0; i < spec->levels.count; i++) {
        ARRAY_PUSH(plot->pool, all, 0);
        if (!plot_number(plot, spec->levels.items[i], bindings, all.items + i))
            return false;
    }
    numbers_sort(all);
    for (size_t i = 0; i < all.count; i++)
        if (!i || all.items[i] > all.items[i - 1])
            ARRAY_PUSH(plot->pool, solid->levels, all.items[i]);
    return (!spec->count.text ||
            plot_whole(plot, spec->count, (Interval){1, MOST_LEVELS},
                       "levels must be a count from 1 to 256, or a list such as [0, 0.5]",
                       &solid->wanted)) &&
           expression_read(plot, solid->spec->color_by,
                           solid->spec->kind == SURFACE_PARAMETRIC ? "xyzuv" : "xyz", 3, bindings,
                           &solid->color_by);
}

static bool read_surface(Plot *plot, Series *series) {
    const SurfaceSpec *spec = series->spec->surface;
    Solid *solid = POOL_NEW(plot->pool, Solid, 1);
    *solid = (Solid){.plot = plot,
                     .series = series,
                     .spec = spec,
                     .methods = SURFACE_KINDS[spec->kind],
                     .camera = &plot->frame.space->camera,
                     .counts = {UNSET, UNSET}};
    if (!series->spec->name.text)
        series->name = spec->kind == SURFACE_GRAPH && text_is_identifier(spec->xyz[2].text)
                           ? spec->xyz[2].text
                           : text_format(plot->pool, "surface%zu", series->number);
    for (int i = 0; i < 2; i++)
        if (spec->counts[i].text &&
            !plot_whole(plot, spec->counts[i], (Interval){0, MOST_MESH_LINES},
                        "the counts of mesh lines must be whole numbers from 0 to 200",
                        solid->counts + i))
            return false;
    bool sound = read_coloring(plot, solid) && solid->methods->read(plot, solid);
    series->own = solid;
    series->shade = spec->mapped ? shade_surface : NULL;
    return sound;
}

static void reach_surface(Framing *framing, Series *series) {
    Solid *solid = series->own;
    framing->plot->diag->working_on = series->spec->place;
    if (solid->methods->reach)
        solid->methods->reach(framing, solid);
}

/* Bands between the levels of its colour axis, or else many even steps. */
static void choose_colors(Pool *pool, Body *body, ColorAxis axis) {
    Interval range = interval_between(axis.plan.range[0], axis.plan.range[1]);
    Scale steps = scale_make(range.low, range.high, axis.scale.log, COLOR_STEPS);
    axis.strength = 1;
    body->smooth = !axis.edges.count;
    size_t count = body->smooth ? COLOR_STEPS : axis.edges.count - 1;
    Color *colors = POOL_NEW(pool, Color, count);
    for (size_t i = 0; i < count; i++) {
        Interval band = body->smooth ? (Interval){scale_from_page(&steps, (double)i),
                                                  scale_from_page(&steps, (double)i + 1)}
                                     : (Interval){axis.edges.items[i], axis.edges.items[i + 1]};
        colors[i] = color_axis_band(&axis, band);
        if (i)
            ARRAY_PUSH(pool, body->levels, band.low);
    }
    body->colors = colors;
    body->color = colors[count / 2];
}

static Color color_of(const Series *series) {
    bool lit = series->spec->surface->lit;
    return series->spec->style.has_color ? series->paint.color
                                         : color_mix(series->paint.color, WHITE, lit ? TINT : 0.4);
}

static void add_body(Stage *stage, Solid *solid) {
    const Series *series = solid->series;
    Body *body = &solid->body;
    body->color = color_of(series);
    body->opacity = series->spec->hidden ? 0 : series->paint.opacity;
    body->lit = solid->spec->lit;
    body->may_cross_itself = solid->methods->may_cross_itself;
    if (series->colors)
        choose_colors(stage->pool, body, *series->colors);
    solid->rank = stage->bodies.count;
    ARRAY_PUSH(stage->pool, stage->bodies, *body);
}

/* Of a plane in a view that nobody chose. One face among others may well be seen so. */
static void note_edge_on(const Solid *solid, const Body *body) {
    const Plot *plot = solid->plot;
    if (plot->spec->space->azimuth.text || plot->spec->space->elevation.text ||
        solid->series->spec->hidden || !body->flat || !body->mesh.facets.count ||
        (solid->spec->kind == SURFACE_POLYGON && count_surfaces(plot) > 1) ||
        fabs(body->facing[0]) > EDGE_ON)
        return;
    diag_note(plot->diag, solid->series->spec->place,
              text_format(plot->pool,
                          "%s is a plane that the default view sees edge on; turn it, as with "
                          "view: {azimuth: 70, elevation: 40}",
                          solid->series->name));
}

bool surfaces_show(Canvas *canvas) {
    const Plot *plot = canvas->plot;
    Space *space = plot->frame.space;
    Stage *stage = &space->stage;
    size_t count = count_surfaces(plot);
    Wires folds = {0};
    if (space->shown)
        return true;
    space->shown = true;
    if (!meshing_run(plot))
        return false;
    for (size_t i = 0; i < count; i++)
        add_body(stage, plot->series.items[i]->own);
    if (!tangents_add_planes(plot, stage))
        return false;
    stage_set(stage);
    for (size_t i = 0; i < count; i++)
        note_edge_on(plot->series.items[i]->own, stage->bodies.items + i);
    for (size_t i = 0; i < stage->bodies.count; i++)
        linework_draw(canvas, stage->bodies.items + i,
                      i < count ? plot->series.items[i]->own : NULL, &folds);

    Shapes areas = painting_make(stage, &folds, plot->fit.tolerance);
    for (Shape *area = areas.items; area < ARRAY_END(areas); area++) {
        area->owner = area->owner <= count ? area->owner : 0;
        ARRAY_PUSH(canvas->pool, canvas->sketch->shapes, *area);
    }
    return true;
}

static bool draw_surface(Canvas *canvas, Curve *curve) {
    const Solid *solid = curve->series->own;
    CurveReport *report = &curve->report;
    if (!curve->spec->hidden && !surfaces_show(canvas))
        return false;
    curve->shows = solid->body.mesh.facets.count;
    report->surface = true;
    report->max_error = solid->body.mesh.error > MESH_SHARE * canvas->plot->fit.tolerance
                            ? INFINITY
                            : canvas->plot->fit.tolerance;
    report->vouched_by = solid->body.faceted ? "points" : "scan";
    report->levels = solid->body.smooth ? (Numbers){0} : solid->body.levels;
    const Shapes *shapes = &canvas->sketch->shapes;
    for (const Shape *shape = shapes->items; shape < ARRAY_END(*shapes); shape++)
        for (size_t i = 0; i < shape->paths.count && shape->owner == curve->series->number; i++) {
            report->segments += path_segments(shape->paths.items + i);
            if (shape->role == ROLE_BAR)
                ARRAY_PUSH(canvas->pool, report->paths, shape->paths.items[i]);
        }
    return true;
}

static const char *surface_absence(Canvas *canvas, const Curve *curve) {
    const Solid *solid = curve->series->own;
    (void)canvas;
    return solid->spec->kind == SURFACE_IMPLICIT ? "its solutions form no surface in the box"
                                                 : "it is undefined, or lies outside the box";
}

static Shapes surface_sample(Canvas *canvas, const Curve *curve) {
    const Body *body = &((const Solid *)curve->series->own)->body;
    Shape patch = {.role = ROLE_FILL,
                   .about = curve->report.name,
                   .paint = paint_fill(color_mix(body->color, WHITE, body->opacity), 1)};
    Shapes sample = {0};
    ARRAY_PUSH(canvas->pool, patch.paths, legend_patch(canvas->pool, canvas->plot->font_size));
    shapes_add(canvas->pool, &sample, patch);
    patch.paint = paint_stroke(color_mix(BLACK, body->color, 0.6), HAIRLINE, DASH_SOLID);
    shapes_add(canvas->pool, &sample, patch);
    return sample;
}

const CurveMethods SURFACE_CURVE = {read_surface, reach_surface, draw_surface, surface_absence,
                                    surface_sample};
