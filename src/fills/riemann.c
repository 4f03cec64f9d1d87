/* The rectangles or trapezoids of a Riemann sum, of equal widths in the plot's units. */
#include "draw/locate.h"
#include "fills/kinds.h"
#include "fills/region.h"
#include "plot/frame.h"
#include "plot/wording.h"

enum { USUAL_PARTS = 8, MOST_PARTS = 2000, MOST_HALVINGS = 12 };

/* In bp: how far a top that bends on the page may stray from its chords. */
static const double FLAT = 0.02;

/* Of the parts' whole area: what rounding may leave when they cancel. */
static const double CANCELLED = 1e-13;

static bool read_parts(const Plot *plot, const Item *item, size_t *parts) {
    static const char rule[] = "n must be a whole number from 1 to 2000";
    double count = USUAL_PARTS;
    if (!plot_length(plot, (Length){item->fill->count, 1}, &item->bindings,
                     (Interval){1, MOST_PARTS}, rule, &count))
        return false;
    *parts = (size_t)count;
    return count == floor(count) || diag_error(plot->diag, item->fill->count.place, "%s", rule);
}

/* Where part i takes the height of its start (0) or its end (1). */
static double sampled_at(const FillSpec *fill, Interval domain, size_t i, size_t parts, int end) {
    static const double shares[][2] = {[RULE_LEFT] = {0, 0},
                                       [RULE_RIGHT] = {1, 1},
                                       [RULE_MIDDLE] = {0.5, 0.5},
                                       [RULE_TRAPEZOID] = {0, 1}};
    return parameter_mix(domain.low, domain.high,
                         ((double)i + shares[fill->rule][end]) / (double)parts, false);
}

/* Its domain may go beyond the curve's, and then so may its heights. */
static bool reach_sum(Framing *framing, const Item *item, int axis) {
    const Plot *plot = framing->plot;
    const Function *function = &item->series[0]->function;
    Interval domain = INTERVAL_NONE;
    size_t parts = 0;
    if (!plot_interval(plot, item->fill->domain, &item->bindings, &domain, NULL) ||
        !read_parts(plot, item, &parts))
        return false;
    bool heights = axis == (function->along != 1);
    frame_include(framing, axis, heights ? 0 : domain.low, END_AIRY);
    frame_include(framing, axis, heights ? 0 : domain.high, END_AIRY);
    if (!heights || function->along == NO_AXIS || !function->at || interval_is_empty(domain))
        return true;
    for (size_t i = 0; i < 2 * parts; i++) {
        double at = sampled_at(item->fill, domain, i / 2, parts, (int)(i % 2));
        if (interval_has(framing->axes[1 - axis]->given, at))
            frame_include(framing, axis, point_get(function->at(function->context, at), axis),
                          END_AIRY);
    }
    return !script_failed(plot->script);
}

/* The fill's own, or else the curve's, even where the window shows less of it. */
static bool find_domain(const Canvas *canvas, Region *region) {
    const Curve *curve = region->curves[0];
    const Series *series = curve->series;
    if (region->spec->domain[0].text)
        return true;
    region->domain = series_is_listed(series) ? INTERVAL_NONE : canvas->ranges[curve->along];
    for (size_t i = 0; i < series->points.count; i++)
        region->domain =
            interval_with(region->domain, point_get(series->points.items[i], curve->along));
    return plot_interval(canvas->plot, series->spec->domain, &series->bindings, &region->domain,
                         NULL);
}

/* A formula holds beyond the part that is drawn. */
static bool height_at(const Canvas *canvas, const Region *region, double at, double *height) {
    const Curve *curve = region->curves[0];
    double t = series_is_listed(curve->series) ? locate_parameter(canvas, curve, at) : at;
    const Function *function = &curve->function;
    bool lacking =
        isnan(t) || (curve->spec->kind == CURVE_SEQUENCE && locate_is_between_points(curve, at));
    *height = lacking
                  ? NAN
                  : point_get(locate_without_noise(function, t, function->at(function->context, t)),
                              1 - curve->along);
    if (isfinite(*height) || script_failed(canvas->plot->script))
        return isfinite(*height);
    diag_error(canvas->diag, region->spec->curves[0].place,
               "the sum needs %s at %g, where it has no value", curve->report.name, at);
    return diag_hint(canvas->diag, "change the rule or the domain");
}

static Point on_page(const Canvas *canvas, Point value) {
    return locate_finite(canvas, view_to_page(&canvas->view, value));
}

/* Adds the line after its start. It is straight in the plot's units, so a log axis bends it. */
static void add_top(const Canvas *canvas, Point from, Point to, int halvings, Points *corners) {
    Point middle = point_mix(from, to, 0.5), start = on_page(canvas, from),
          chord = point_sub(on_page(canvas, to), start);
    if (halvings < MOST_HALVINGS &&
        fabs(point_cross(chord, point_sub(on_page(canvas, middle), start))) >
            FLAT * point_length(chord)) {
        add_top(canvas, from, middle, halvings + 1, corners);
        add_top(canvas, middle, to, halvings + 1, corners);
    } else {
        ARRAY_PUSH(canvas->pool, *corners, on_page(canvas, to));
    }
}

static bool draw_sum(Canvas *canvas, const Item *item) {
    Region region;
    size_t parts = 0;
    if (!region_begin(canvas, item, &region) || !read_parts(canvas->plot, item, &parts))
        return false;
    int along = region.curves[0]->along;
    if (along == NO_AXIS)
        return diag_error(canvas->diag, item->fill->curves[0].place, "%s is not a graph",
                          region.curves[0]->report.name);
    if (!find_domain(canvas, &region))
        return false;
    Interval domain = region.domain;
    double sum = 0, whole = 0;
    for (size_t i = 0; i < parts; i++) {
        Point feet[2], tops[2];
        for (int end = 0; end < 2; end++) {
            double edge = ((double)i + end) / (double)parts, height = 0;
            if (!height_at(canvas, &region, sampled_at(item->fill, domain, i, parts, end), &height))
                return false;
            feet[end] = point_with((Point){0, 0}, along,
                                   parameter_mix(domain.low, domain.high, edge, false));
            tops[end] = point_with(feet[end], 1 - along, height);
            double half = height / 2 * interval_width(domain) / (double)parts;
            sum += half;
            whole += fabs(half);
        }
        Points corners = {0};
        for (int k = 0; k < 3; k++)
            ARRAY_PUSH(canvas->pool, corners, on_page(canvas, k < 2 ? feet[k] : tops[1]));
        add_top(canvas, tops[1], tops[0], 0, &corners);
        region_add_polygon(canvas, &region, corners.items, corners.count);
        ARRAY_RELEASE(canvas->pool, corners);
    }
    sum = fabs(sum) < CANCELLED * whole ? 0 : sum;
    region.label = wording_spelled(canvas->pool, region.label, (Binding){"sum", sum, NULL},
                                   (NumberSpelling){4, false});
    region_end(canvas, &region);
    return true;
}

const ItemMethods RIEMANN_FILL = {"riemann", reach_sum, draw_sum};
