#include "curves/bearings.h"

void bearings_warn_of_negative(const Plot *plot, const Series *series) {
    if (plot->frame.kind->values != AXIS_R || plot->spec->axis[AXIS_R].range[0].text)
        return;
    diag_warning(plot->diag, series->spec->place,
                 "the radius of %s is negative, so it is drawn on the opposite side", series->name);
    diag_hint(plot->diag, "for decibels, give the value at the centre, as in raxis: {range: [-40, "
                          "0]}; if this is meant, give [0, auto]");
}

Point bearings_turn(AnglesSpec angles, Point point) {
    point.y = angles.clockwise ? -point.y : point.y;
    for (int i = 0; i < angles.quarters; i++)
        point = point_perp(point);
    return point;
}

Point bearings_beyond(const Series *series, size_t i, double distance) {
    Point ray = series->rays.items[i];
    double radius = point_dot(series->points.items[i], ray), moved = radius + distance;
    return point_scale(ray, radius >= 0 && moved < 0 ? 0 : moved);
}

/* Rounded, so that a whole turn closes the curve. */
static Point ray_of(const Plot *plot, const Series *series, double angle) {
    angle = series->spec->polar == POLAR_DEGREES ? fmod(angle, 360) * PI / 180 : angle;
    return bearings_turn(plot->spec->angles, point_round((Point){cos(angle), sin(angle)}, 1e14));
}

/* A line runs into the centre on its way to a smaller radius; a marker there would be false. */
static Point place_of(const Plot *plot, const Series *series, Point given) {
    double radius = given.y - plot->centre;
    if (!series_keeps(series, given))
        return (Point){NAN, NAN};
    if (plot->centre != 0 && radius < 0)
        radius = series->marker ? NAN : 0;
    return point_scale(ray_of(plot, series, given.x), radius);
}

bool bearings_convert(const Plot *plot, Series *series) {
    const CurveSpec *spec = series->spec;
    if (spec->polar == UNSET && spec->kind == CURVE_DATA && plot->frame.kind->values == AXIS_R) {
        diag_warning(plot->diag, spec->place, "the columns of %s are taken as x and y",
                     series->name);
        diag_hint(plot->diag, "for angle and radius, add polar: degrees or polar: radians; for x "
                              "and y, polar: false");
    }
    if (spec->polar <= POLAR_NONE)
        return true;
    if (series->units[0] || series->units[1] > UNITS_PERCENT)
        return diag_error(plot->diag, spec->place,
                          "%s needs plain numbers for its angle and radius", series->name);
    bool negative = false;
    for (size_t i = 0; i < series->points.count; i++) {
        Point *point = series->points.items + i, place = place_of(plot, series, *point);
        negative |= point->y < 0 && point_is_finite(place);
        ARRAY_PUSH(plot->pool, series->rays, ray_of(plot, series, point->x));
        /* From a radius that is drawn at the centre, only what reaches beyond the centre shows. */
        double hidden = point_is_zero(place) ? greater(plot->centre - point->y, 0) : 0;
        for (Intervals *own = series->spreads; own < series->spreads + SPREAD_COUNT; own++)
            if (own->count && hidden > 0)
                own->items[i].high = greater(own->items[i].high - hidden, 0);
        *point = place;
    }
    if (negative)
        bearings_warn_of_negative(plot, series);
    series->has_domain = false;
    series->titles[0] = series->titles[1] = (Label){0};
    series->units[1] = UNITS_PLAIN;
    series->shape = SHAPE_YES;
    return true;
}
