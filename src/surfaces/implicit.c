/* The solutions of an equation in x, y and z. */
#include "space/isosurface.h"
#include "surfaces/footprint.h"
#include "surfaces/ruling.h"

/* A rough mesh shows how far it reaches: in a cube of this side, with this error. */
static const double ROUGH_SIDE = 40, ROUGH_ERROR = 0.1;
enum { ROUGH_SAMPLES = 36000, WIDENINGS = 3, WIDER = 8, NO_SOLUTIONS = -1, TOO_FINE = -2 };

/* A tip counts if it stands out by this share of the extent. */
static const double LEAST_TIP = 0.03;
enum { TIP_HALVINGS = 22, TIP_BUDGET = 3000 };

typedef struct {
    const Solid *solid;
    const Camera *camera;
} Equation;

static double equation_at(void *context, Vector at) {
    const Equation *equation = context;
    Vector value = camera_from_box(equation->camera, at);
    return expression_holds(&equation->solid->where, value.on)
               ? expression_at(equation->solid->formulas, value.on)
               : NAN;
}

static Interval equation_enclose(void *context, Vector low, Vector high) {
    const Equation *equation = context;
    Jet spans[3];
    low = camera_from_box(equation->camera, low);
    high = camera_from_box(equation->camera, high);
    for (int axis = 0; axis < 3; axis++)
        spans[axis] = jet_rough(interval_between(low.on[axis], high.on[axis]), 0);
    const Expression *where = &equation->solid->where;
    if (where->left && expression_enclose(where, spans, &(Enclosure){ENCLOSED}).value.high < 1)
        return INTERVAL_NONE;
    Jet values = expression_enclose(equation->solid->formulas, spans, &(Enclosure){ENCLOSED});
    return values.flags & JET_BROKEN && interval_has(values.value, 0) ? INTERVAL_ALL : values.value;
}

/* Along any line between the corners. */
static bool equation_is_kinked(void *context, Vector low, Vector high) {
    const Equation *equation = context;
    Jet spans[3];
    low = camera_from_box(equation->camera, low);
    high = camera_from_box(equation->camera, high);
    for (int axis = 0; axis < 3; axis++) {
        Interval span = interval_between(low.on[axis], high.on[axis]);
        spans[axis] = (Jet){span, .slope = {-interval_width(span), interval_width(span)}};
    }
    Jet values = expression_enclose(equation->solid->formulas, spans, &(Enclosure){ENCLOSED});
    return values.flags || isinf(interval_most(values.bend));
}

static bool make_implicit(Solid *solid, MeshWish wish, Mesh *mesh) {
    *mesh = isosurface_make(wish, &(Potential){equation_at, equation_enclose, equation_is_kinked,
                                               &(Equation){solid, wish.camera}});
    return true;
}

static MeshVertex implicit_between(void *context, const MeshVertex *a, const MeshVertex *b) {
    const Solid *solid = context;
    Potential potential = {equation_at, .context = &(Equation){solid, solid->camera}};
    return potential_between(&potential, a, b);
}

static bool read_implicit(Plot *plot, Solid *solid) {
    const Bindings *bindings = &solid->series->bindings;
    return expression_read_equation(plot, solid->spec->formula, bindings, solid->formulas) &&
           expression_read_condition(plot, solid->spec->where, "xyz", 3, bindings, &solid->where);
}

/* Of its solutions in the window. An end is infinite where they reach that of the window, unless it
 * is given. Returns how many ends are finite; or NO_SOLUTIONS; or TOO_FINE if they fill the window
 * with more detail than can be followed. */
static int measure(Framing *framing, Solid *solid, const Interval window[3], Interval extent[3]) {
    Pool *pool = solid->plot->pool;
    Camera camera = {.sides = vector_of(ROUGH_SIDE, ROUGH_SIDE, ROUGH_SIDE)};
    Potential potential = {equation_at, equation_enclose, NULL, &(Equation){solid, &camera}};
    int finite = 0;
    for (int axis = 0; axis < 3; axis++)
        camera.scales[axis] = scale_make(window[axis].low, window[axis].high,
                                         framing->all[space_axis(axis)]->wish.log, ROUGH_SIDE);
    Mesh mesh = isosurface_make(
        (MeshWish){pool, &camera, ROUGH_ERROR, .most_samples = ROUGH_SAMPLES}, &potential);
    mesh_clip(pool, &mesh, &camera);
    for (int axis = 0; axis < 3; axis++) {
        Interval places = INTERVAL_NONE, given = framing->all[space_axis(axis)]->given;
        for (size_t i = 0; i < mesh.vertices.count; i++) {
            Vector at = mesh.vertices.items[i].at;
            if (interval_has(places, at.on[axis]))
                continue;
            /* A vertex may stand off the surface, and so just beyond a round number. */
            Vector truer = potential_settle(&potential, at).at;
            bool moves = at.on[axis] > 0 && at.on[axis] < ROUGH_SIDE &&
                         vector_distance(truer, at) < 8 * mesh.error;
            places = interval_with(places, (moves ? truer : at).on[axis]);
        }
        extent[axis] = (Interval){
            places.low > 0 ? scale_from_page(camera.scales + axis, places.low) : given.low,
            places.high < ROUGH_SIDE ? scale_from_page(camera.scales + axis, places.high)
                                     : given.high};
        finite += isfinite(extent[axis].low) + isfinite(extent[axis].high);
    }
    finite = mesh.vertices.count ? finite : NO_SOLUTIONS;
    mesh_release(pool, &mesh);
    return !finite && mesh.error > ROUGH_ERROR ? TOO_FINE : finite;
}

/* The search for a thin tip, which the rough mesh misses, beyond one end of its extent. */
typedef struct {
    Equation equation;
    int axis, way, budget;
    double farthest; /* times `way`; the box is that of the extent, from 0 to 1 */
} TipSearch;

static void seek_tip(TipSearch *search, Vector low, Vector high, int depth) {
    double reach = search->way > 0 ? high.on[search->axis] : -low.on[search->axis];
    if (reach <= search->farthest || search->budget-- <= 0)
        return;
    Interval values = equation_enclose(&search->equation, low, high);
    if (!interval_has(values, 0) || isinf(interval_width(values)))
        return;
    if (depth == 3 * TIP_HALVINGS) {
        search->farthest = reach;
        return;
    }
    int axis = (search->axis + depth) % 3;
    for (int half = 0; half < 2; half++) {
        Vector ends[] = {low, high};
        ends[half == (search->way > 0)].on[axis] = (low.on[axis] + high.on[axis]) / 2;
        seek_tip(search, ends[0], ends[1], depth + 1);
    }
}

static void add_tips(Reach *const reaches[3], const Solid *solid, Interval extent[3]) {
    Camera camera = {.origin = {0, 0}};
    for (int axis = 0; axis < 3; axis++) {
        if (!(interval_width(extent[axis]) > 0))
            return;
        camera.scales[axis] =
            scale_make(extent[axis].low, extent[axis].high, reaches[axis]->wish.log, 1);
    }
    for (int side = 0; side < 6; side++) {
        double least = side % 2 + LEAST_TIP;
        TipSearch search = {{solid, &camera}, side / 2, side % 2 ? 1 : -1, TIP_BUDGET, least};
        seek_tip(&search, vector_of(-1, -1, -1), vector_of(2, 2, 2), 0);
        if (search.farthest > least && search.farthest < side % 2 + 1)
            extent[search.axis] = interval_with(
                extent[search.axis],
                scale_from_page(camera.scales + search.axis,
                                search.way * (search.farthest - 3.0 / (1 << TIP_HALVINGS))));
    }
}

/* Gives each infinite end that of the window. */
static void close_ends(const Interval extent[3], const Interval window[3], Interval closed[3]) {
    for (int axis = 0; axis < 3; axis++)
        closed[axis] =
            (Interval){isfinite(extent[axis].low) ? extent[axis].low : window[axis].low,
                       isfinite(extent[axis].high) ? extent[axis].high : window[axis].high};
}

static bool shows_in(Framing *framing, Solid *solid, const Interval window[3]) {
    Interval extent[3];
    for (int axis = 0; axis < 3; axis++)
        if (!(interval_width(window[axis]) > 0))
            return interval_width(window[axis]) == 0;
    return measure(framing, solid, window, extent) != NO_SOLUTIONS;
}

/* It is sought in the default window, and then in wider ones. What is bounded in none of them is
 * cut at the first that holds some of it. Where it is bounded, it is measured again from nearer. */
static void reach_implicit(Framing *framing, Solid *solid) {
    Reach *reaches[] = {framing->all[AXIS_X], framing->all[AXIS_Y], framing->all[AXIS_Z]};
    Interval usual[3], window[3], extent[3], best[3], first[3];
    int most = NO_SOLUTIONS;
    bool widened = false;
    if (reach_is_fixed(reaches[0]) && reach_is_fixed(reaches[1]) && reach_is_fixed(reaches[2]))
        return;
    for (int round = 0; round <= WIDENINGS && most < 6; round++) {
        for (int axis = 0; axis < 3; axis++) {
            usual[axis] = window_default(reaches[axis]);
            window[axis] = window_widened(reaches[axis], usual[axis], pow(WIDER, round));
        }
        int finite = measure(framing, solid, window, extent);
        if (finite == TOO_FINE && round)
            break;
        finite = finite == TOO_FINE ? 0 : finite;
        for (int axis = 0; axis < 3 && (most == NO_SOLUTIONS || finite == 6); axis++) {
            best[axis] = finite == NO_SOLUTIONS ? INTERVAL_ALL : extent[axis];
            first[axis] = finite == NO_SOLUTIONS ? usual[axis] : window[axis];
        }
        widened |= round && most == NO_SOLUTIONS && finite != NO_SOLUTIONS;
        most = most == NO_SOLUTIONS || finite == 6 ? finite : most;
    }
    for (int axis = 0; axis < 3 && most == 6; axis++)
        window[axis] = interval_width(best[axis]) > 0
                           ? window_widened(reaches[axis], best[axis], 1.2)
                           : usual[axis];
    Interval *found = most == 6 && measure(framing, solid, window, extent) == 6 ? extent : best;
    if (most == 6)
        add_tips(reaches, solid, found);
    close_ends(found, usual, window);
    if (most < 6 && widened && !shows_in(framing, solid, window))
        close_ends(found, first, window);
    for (int axis = 0; axis < 3; axis++) {
        reach_include(reaches[axis], window[axis].low,
                      isfinite(found[axis].low) ? END_SNUG : END_EXACT);
        reach_include(reaches[axis], window[axis].high,
                      isfinite(found[axis].high) ? END_SNUG : END_EXACT);
    }
}

const SurfaceMethods IMPLICIT_SURFACE = {.read = read_implicit,
                                         .reach = reach_implicit,
                                         .make = make_implicit,
                                         .between = implicit_between,
                                         .rule = ruling_by_sections};
