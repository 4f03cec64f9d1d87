/* Circles and spokes. The plot area is the disc within the view, and x and y count from its centre,
 * in the units of r. */
#include "layout/polar.h"

#include "axes/kinds.h"
#include "draw/canvas.h"
#include "math/special.h"
#include "plot/settle.h"
#include "plot/wording.h"
#include "trace/disc.h"

/* Of the outer circle, if the curves do not say how large it is. */
static const double DEFAULT_RADIUS = 5;

static bool open_disc(Plot *plot) {
    Point *size = &plot->frame.view.size;
    size->x = size->y = lesser(size->x, size->y);
    return plot_number(plot, plot->spec->axis[AXIS_R].range[0], NULL, &plot->centre);
}

static bool read_ranges(Ranging *ranging) {
    Plot *plot = ranging->plot;
    double diameter = plot->frame.view.size.x;
    Reach *radius = ranging->own + AXIS_R;
    if (!reach_read(plot, AXIS_X, diameter, ranging->own + AXIS_X) ||
        !reach_read(plot, AXIS_Y, diameter, ranging->own + AXIS_Y) ||
        !reach_read(plot, AXIS_R, CIRCLE_DENSITY * diameter / 2, radius))
        return false;
    if (!ranging->shared[0] && !ranging->shared[1])
        return true;
    if (!isfinite(radius->given.low) && !radius->reversed)
        radius->given.low = plot->centre; /* its curves count from there already */
    return ranging_share(ranging, AXIS_R);
}

static Reach *radius_of(const Framing *framing) {
    return framing->all[AXIS_R];
}

/* An exact end is one of a default window in x and y, which means nothing here. */
static void include(Framing *framing, int axis, double value, EndKind kind) {
    if (kind == END_EXACT || !isfinite(value) || fabs(value) <= point_get(framing->farthest, axis))
        return;
    framing->farthest = point_with(framing->farthest, axis, fabs(value));
    reach_include(radius_of(framing), framing->plot->centre + point_length(framing->farthest),
                  END_AIRY);
}

static void include_point(Framing *framing, Point point, EndKind sides) {
    (void)sides;
    reach_include_datum(radius_of(framing), framing->plot->centre + hypot(point.x, point.y),
                        END_AIRY);
}

/* A curve's distance from the centre, as a graph over its parameter. */
typedef struct {
    const Function *curve;
    double centre;
} Radius;

static Point radius_at(void *context, double t) {
    const Radius *radius = context;
    Point at = radius->curve->at(radius->curve->context, t);
    return (Point){t, radius->centre + hypot(at.x, at.y)};
}

static Enclosure radius_enclose(void *context, Jet t, Jet xy[2], size_t *work) {
    const Radius *radius = context;
    Enclosure outcome = radius->curve->enclose(radius->curve->context, t, xy, work);
    if (outcome != ENCLOSED)
        return outcome;
    bool undefined = jet_is_undefined(xy[0]) || jet_is_undefined(xy[1]);
    xy[1] = undefined ? jet_constant(NAN) : jet_affine(jet_hypot(xy[0], xy[1]), 1, radius->centre);
    xy[0] = t;
    return ENCLOSED;
}

static void survey_radius(Framing *framing, Series *series) {
    const Function *curve = &series->function;
    if (reach_is_fixed(radius_of(framing)))
        return;
    if (curve->prepare && !series->surveyed_ahead)
        curve->prepare(curve->context, curve->domain);
    Function graph = {.at = radius_at,
                      .enclose = radius_enclose,
                      .context = &(Radius){curve, framing->plot->centre},
                      .domain = curve->domain,
                      .breaks = curve->breaks};
    SurveyAxis axes[2] = {{.shown = INTERVAL_ALL}, {.shown = radius_of(framing)->given}};
    if (!series->surveyed_ahead)
        series->survey = survey_function(framing->plot->pool, &graph, axes);
    if (framing->ahead)
        return;
    reach_include_extent(radius_of(framing), series->survey.extents + 1);
}

/* The outer circle is a labelled one, which a curve may touch. */
static bool settle(Ranging *ranging) {
    const Plot *plot = ranging->plot;
    Reach *reach = ranging->axes[AXIS_R];
    RangeWish *wish = &reach->wish;
    if (reach->reversed || !(reach->given.high > plot->centre)) {
        diag_error(plot->diag, reach->spec->place,
                   "the range of raxis must rise from its value at the centre, which is 0 "
                   "unless it is given");
        return diag_hint(plot->diag, "give both ends, the lower first, such as [-40, 0]");
    }
    reach->given.low = plot->centre;
    if (!(wish->data.high > plot->centre))
        reach_include(reach, plot->centre + greater(DEFAULT_RADIUS, fabs(plot->centre)), END_SNUG);
    wish->ends[1] = wish->ends[1] == END_CUT ? END_CUT : END_SNUG;
    if (!ranging_settle(ranging, AXIS_R))
        return false;
    if (reach->step > 0) {
        Step step = step_given(reach->step);
        reach->range.high = step_times(step, ceil(reach->range.high / step.size - 1e-6));
    }
    double radius = reach->range.high - plot->centre;
    ranging->axes[AXIS_X]->range = ranging->axes[AXIS_Y]->range = (Interval){-radius, radius};
    return true;
}

static RangingStep *const STEPS[] = {settle, NULL};

static Disc disc_of(const View *view) {
    return (Disc){point_scale(view->size, 0.5), view->size.x / 2};
}

static double outside(const View *view, Point page) {
    return disc_outside(disc_of(view), page);
}

static Samples cut(const Canvas *canvas, double tolerance, PageCurve curve, Samples samples) {
    return disc_cut(canvas->pool, disc_of(&canvas->view), tolerance, curve, samples);
}

static Point polygon_at(void *context, double t) {
    const Samples *samples = context;
    size_t i = (size_t)clamp(t, 0, (double)samples->count - 1);
    return i + 1 == samples->count
               ? samples->items[i].at
               : point_mix(samples->items[i].at, samples->items[i + 1].at, t - (double)i);
}

/* Arcs of the rim are no part of the curve, so a fine polygon has to stand in for it. */
static Samples clamp_samples(const Canvas *canvas, PageCurve *curve, Samples samples) {
    Samples *polygon = POOL_NEW(canvas->pool, Samples, 1);
    *polygon = disc_clamp(canvas->pool, disc_of(&canvas->view), *curve, samples);
    for (size_t i = 0; i < polygon->count; i++)
        polygon->items[i].t = (double)i;
    *curve = (PageCurve){polygon_at, polygon, false};
    return *polygon;
}

static bool on_edge(const Canvas *canvas, const Cubic *segment) {
    Disc disc = disc_of(&canvas->view);
    PowerCubic powers = cubic_powers(segment);
    for (int i = 0; i <= 4; i++)
        if (disc.radius - point_distance(power_at(&powers, i / 4.0), disc.centre) >
            canvas->plot->fit.tolerance)
            return false;
    return true;
}

static Label read_out(const Plot *plot, Label label, Point value) {
    NumberSpelling spelling = {READOUT_DIGITS, plot->spec->axis[AXIS_R].decimal_comma};
    double radius = plot->centre + point_length(value),
           turn = round(atan2(value.y, value.x) * 180 / PI * 1e9) / 1e9 -
                  90 * plot->spec->angles.quarters;
    turn = plot->spec->angles.clockwise ? -turn : turn;
    radius = fabs(radius) < 1e-9 * fabs(plot->centre) ? 0 : radius;
    label = wording_spelled(plot->pool, label, (Binding){"r", radius, NULL}, spelling);
    return wording_spelled(plot->pool, label, (Binding){"angle", fmod(turn + 720, 360), NULL},
                           spelling);
}

const AxesMethods POLAR_AXES = {
    .implied = CURVE_POLAR,
    .values = AXIS_R,
    .open = open_disc,
    .read_ranges = read_ranges,
    .include = include,
    .include_point = include_point,
    .survey = survey_radius,
    .steps = STEPS,
    .outside = outside,
    .cut = cut,
    .clamp = clamp_samples,
    .on_edge = on_edge,
    .read_out = read_out,
    .draw_after_ink = polar_draw,
};
