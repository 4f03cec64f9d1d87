#include "draw/locate.h"

#include <float.h>
#include <string.h>

#include "plot/place.h"
#include "solve/points.h"

/* So many roundings may have gone into a number. */
enum { ROUNDINGS = 8 };

/* What rounding leaves of a zero such as cos(pi/2) is about as large as the last digit of the
 * range. A number that is far smaller, or that was typed, is meant. */
static bool is_remnant(Snippet text, double number, Interval range) {
    static const double FAR_SMALLER = 1e-4;
    double digit = DBL_EPSILON * greater(fabs(range.low), fabs(range.high));
    return fabs(number) < ROUNDINGS * digit && fabs(number) > FAR_SMALLER * digit &&
           text.text[strspn(text.text, "0123456789.eE+-*^ ")];
}

bool locate_coordinate(const Canvas *canvas, const Item *item, Snippet text, int axis, Site *site) {
    const Scale *scale = canvas->view.scales + axis;
    double number = NAN;
    if (!place_read(canvas->plot, item, text, axis, &number))
        return false;
    bool share = place_is_share(text);
    number = !share && !scale->log && is_remnant(text, number, canvas->ranges[axis]) ? 0 : number;
    double page =
        share ? number * point_get(canvas->view.size, axis) : scale_to_page(scale, number);
    site->page = point_with(site->page, axis, page);
    site->value = point_with(site->value, axis, share ? scale_from_page(scale, page) : number);
    return true;
}

bool locate_point(const Canvas *canvas, const Item *item, const Snippet *texts, Site *site) {
    *site = (Site){0};
    return locate_coordinate(canvas, item, texts[0], 0, site) &&
           locate_coordinate(canvas, item, texts[1], 1, site);
}

Point locate_finite(const Canvas *canvas, Point page) {
    for (int axis = 0; axis < 2; axis++)
        if (!isfinite(point_get(page, axis)))
            page = point_with(page, axis, copysign(FAR_AWAY, -canvas->view.scales[axis].factor));
    return box_clamp(box_grown((Box){{0, 0}, {0, 0}}, FAR_AWAY), page);
}

bool locate_corners(const Canvas *canvas, const Item *item, Snippets texts, Points *values,
                    Points *pages) {
    for (size_t i = 0; i < texts.count; i += 2) {
        Site site;
        if (!locate_point(canvas, item, texts.items + i, &site))
            return false;
        for (int axis = 0; axis < 2; axis++) {
            Place place = texts.items[i + (size_t)axis].place;
            double page = point_get(site.page, axis);
            if (isnan(page))
                return diag_error(canvas->diag, place, "a logarithmic axis has no place for %g",
                                  point_get(site.value, axis));
            if (isfinite(page) && fabs(page) > FAR_AWAY)
                return diag_error(canvas->diag, place,
                                  "%g lies too far outside the window for a line to it to be true",
                                  point_get(site.value, axis));
        }
        ARRAY_PUSH(canvas->pool, *values, site.value);
        ARRAY_PUSH(canvas->pool, *pages, locate_finite(canvas, site.page));
    }
    return true;
}

double locate_parameter(const Canvas *canvas, const Curve *curve, double at) {
    const Function *function = &curve->function;
    if (!curve->trace.samples.count)
        return NAN;
    if (series_is_listed(curve->series) && curve->along != NO_AXIS) {
        Solutions found = points_at_level(canvas->pool, function, curve->along, at);
        return found.points.count ? found.points.items[0].t : NAN;
    }
    at = warp_in(function->warp, at);
    double inside = clamp(at, function->domain.low, function->domain.high);
    if (fabs(at - inside) <= 1e-12 * fabs(at))
        return inside;
    double turns = floor((at - function->domain.low) / interval_width(function->domain));
    return curve->trace.closed && !curve->series->has_domain && curve->endless
               ? at - turns * interval_width(function->domain)
               : NAN;
}

bool locate_is_between_points(const Curve *curve, double at) {
    const Series *series = curve->series;
    bool between = series_is_listed(series) && curve->along != NO_AXIS &&
                   (curve->spec->draw == DRAW_MARKERS || curve->spec->draw == DRAW_STEMS);
    for (size_t i = 0; i < series->points.count && between; i++)
        between =
            !(fabs(point_get(series->points.items[i], curve->along) - at) <= 1e-12 * fabs(at));
    return between;
}

Point locate_without_noise(const Function *function, double t, Point value) {
    static const double SMALL = 1e-12; /* of t; beyond that, a change so quick is a jump */
    for (int axis = 0; axis < 2; axis++) {
        double own = point_get(value, axis);
        for (int side = -1; side <= 1 && own != 0 && fabs(own) < SMALL * fabs(t); side += 2) {
            Point beside =
                function->at(function->context, t * (1 + side * ROUNDINGS * DBL_EPSILON));
            if (fabs(point_get(beside, axis) - own) >= fabs(own))
                value = point_with(value, axis, 0);
        }
    }
    return value;
}
