#include "surfaces/meshing.h"

#include "space/painting.h"
#include "surfaces/tangent.h"

/* For one surface, for all of a plot's together, and at the least for each of very many. */
enum { MOST_SAMPLES = 500000, MOST_PLOT_SAMPLES = 2000000, FEWEST_SAMPLES = 4000 };

/* Steps in which meshes are refined where they meet something at a low angle. */
enum { REFINEMENTS = 3 };

static void warn_of_detail(const Solid *solid) {
    const Mesh *mesh = &solid->body.mesh;
    Vector near = mesh->trouble;
    for (int axis = 0; axis < 3; axis++)
        near.on[axis] = clamp(near.on[axis], 0, solid->camera->sides.on[axis]);
    near = camera_from_box(solid->camera, near);
    diag_warning(solid->plot->diag, solid->series->spec->place,
                 "%s is not within %.3gpt: it has too much detail, as near "
                 "(%.4g, %.4g, %.4g)",
                 solid->series->name, solid->plot->fit.tolerance / BP_PER_PT, near.x, near.y,
                 near.z);
    diag_hint(solid->plot->diag, "show less of it, make the plot smaller, or raise the tolerance");
}

static void warn_of_negatives(const Solid *solid) {
    for (int axis = 0; axis < 3; axis++) {
        if (!solid->negative[axis] || !solid->camera->scales[axis].log)
            continue;
        diag_warning(solid->plot->diag, solid->series->spec->place,
                     "%s has a part below zero, which the logarithmic %c axis cannot show",
                     solid->series->name, "xyz"[axis]);
        diag_hint(solid->plot->diag, "use a linear scale, or leave that part out with where");
    }
}

/* Mesh lines need the full accuracy. */
static void plan_rulings(Solid *solid) {
    Mesh *mesh = &solid->body.mesh;
    Rulings rulings = {0};
    solid->methods->rule(solid, &rulings);
    for (const Ruling *ruling = rulings.items; ruling < ARRAY_END(rulings); ruling++)
        for (Facet *facet = mesh->facets.items; facet < ARRAY_END(mesh->facets); facet++) {
            size_t bands[3];
            for (int i = 0; i < 3 && !facet->hidden; i++)
                bands[i] = levels_below(
                    ruling->levels,
                    ruling->value(solid, mesh->vertices.items + facet->corners[i], ruling->way));
            if (!facet->hidden && (bands[0] != bands[1] || bands[0] != bands[2]))
                facet->leeway = (float)mesh->error;
        }
}

static bool make_mesh(Solid *solid, MeshWish wish) {
    const Series *series = solid->series;
    solid->plot->diag->working_on = series->spec->place;
    solid->body.faceted = !solid->methods->between;
    wish.horizon = solid->intersected ? NULL : wish.horizon;
    wish.opaque = wish.horizon && !series->spec->hidden && series->paint.opacity >= 1;
    if (!solid->methods->make(solid, wish, &solid->body.mesh) || script_failed(solid->plot->script))
        return false;
    if (solid->body.mesh.error > wish.error)
        warn_of_detail(solid);
    return true;
}

/* Sets `more` if another step may be needed. False after an error. */
static bool plan_crossings(const Plot *plot, bool *more) {
    Stage stage = {.pool = plot->pool, .camera = &plot->frame.space->camera};
    size_t count = count_surfaces(plot);
    bool curved = false;
    for (size_t i = 0; i < count; i++) {
        const Body *body = &solid_of(plot->series.items[i])->body;
        curved |= !body->faceted && !mesh_is_flat(&body->mesh);
        ARRAY_PUSH(plot->pool, stage.bodies,
                   (Body){.mesh = body->mesh, .opacity = 1, .faceted = body->faceted});
    }
    if (curved && !tangents_add_planes(plot, &stage))
        return false;
    if (curved && stage.bodies.count > 1) {
        stage_set(&stage);
        *more = refine_plan_crossings(&stage);
    }
    stage_release(&stage);
    return true;
}

/* Returns whether another step may be needed. */
static bool refine_solid(Solid *solid, MeshWish wish) {
    Mesh *mesh = &solid->body.mesh;
    Numbers heights = {0};
    if (solid->body.faceted || mesh->vertices.count > wish.most_samples / 2)
        return false;
    for (size_t i = 0; i < solid->levels.count && !solid->color_by.left; i++)
        ARRAY_PUSH(wish.pool, heights,
                   scale_to_page(wish.camera->scales + 2, solid->levels.items[i]));
    bool more = refine_plan_levels(mesh, wish.camera, heights);
    ARRAY_RELEASE(wish.pool, heights);
    return refine_mesh(wish.pool, mesh, (Halver){solid->methods->between, solid},
                       wish.most_samples / 2) &&
           more;
}

bool meshing_run(const Plot *plot) {
    Space *space = plot->frame.space;
    size_t count = count_surfaces(plot);
    if (space->meshed || !count)
        return true;
    space->meshed = true;
    Horizon horizon = horizon_make(plot->pool, &space->camera, plot->fit.tolerance);
    MeshWish wish = {.pool = plot->pool,
                     .camera = &space->camera,
                     .error = MESH_SHARE * plot->fit.tolerance,
                     .most_samples = (size_t)clamp(MOST_PLOT_SAMPLES / (double)count,
                                                   FEWEST_SAMPLES, MOST_SAMPLES),
                     .horizon = &horizon};
    for (size_t i = 0; i < count; i++)
        if (!make_mesh(plot->series.items[i]->own, wish))
            return false;
    for (size_t i = 0; i < count; i++) {
        Solid *solid = plot->series.items[i]->own;
        mesh_mark_hidden(&solid->body.mesh, solid->intersected ? NULL : &horizon);
        if (solid->body.mesh.rough && solid->spec->meshed)
            plan_rulings(solid);
    }
    pool_release(plot->pool, horizon.nearness);
    bool more = true;
    for (int step = 0; step < REFINEMENTS && more; step++) {
        more = false;
        if (!plan_crossings(plot, &more))
            return false;
        for (size_t i = 0; i < count; i++)
            more |= refine_solid(plot->series.items[i]->own, wish);
    }
    for (size_t i = 0; i < count; i++) {
        Solid *solid = plot->series.items[i]->own;
        mesh_clip(plot->pool, &solid->body.mesh, &space->camera);
        if (solid->body.mesh.facets.count)
            warn_of_negatives(solid);
    }
    return !script_failed(plot->script);
}
