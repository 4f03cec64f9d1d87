#include "curves/spline.h"

enum { MOST_REPEATS = 100 }; /* of one point, that are looked past for a direction */

/* NaN at a gap, or beyond the ends. */
static Point level_at(const Spline *spline, size_t i) {
    if (i >= spline->points.count || !interval_has(spline->domain, spline->points.items[i].x))
        return (Point){NAN, NAN};
    Point value = spline->points.items[i];
    value =
        (Point){spline->log[0] ? log(value.x) : value.x, spline->log[1] ? log(value.y) : value.y};
    return point_is_finite(value) ? value : (Point){NAN, NAN};
}

const Spline *spline_of(const Plot *plot, const Series *series) {
    if (series->spec->draw != DRAW_SMOOTH)
        return NULL;
    Spline spline = {.points = series->points,
                     .domain = series_domain(series),
                     .log = {plot->spec->axis[AXIS_X].log, series_is_log(plot, series, 1)}};
    Interval x = INTERVAL_NONE, y = INTERVAL_NONE;
    bool turns = series->spec->polar > POLAR_NONE;
    double before = NAN;
    for (size_t i = 0; i < spline.points.count; i++) {
        Point here = level_at(&spline, i);
        double step = here.x - level_at(&spline, i - 1).x;
        turns = turns || step == 0 || (step < 0 && before > 0) || (step > 0 && before < 0);
        before = isnan(step) ? before : step;
        x = interval_with(x, here.x);
        y = interval_with(y, here.y);
    }
    if (!turns)
        return NULL;
    spline.unit = (Point){interval_width(x) > 0 ? interval_width(x) : 1,
                          interval_width(y) > 0 ? interval_width(y) : 1};
    if (series->spec->polar > POLAR_NONE)
        spline.unit.x = spline.unit.y = greater(spline.unit.x, spline.unit.y);
    spline.closed =
        spline.points.count > 3 &&
        point_is_zero(point_sub(level_at(&spline, 0), level_at(&spline, spline.points.count - 1)));
    Spline *kept = POOL_COPY(plot->pool, Spline, &spline);
    return kept;
}

/* To the next other point ahead or behind, in units; zero if there is none. */
static Point chord_from(const Spline *spline, size_t i, bool behind) {
    size_t last = spline->points.count - 1, other = i;
    for (int tries = 0; tries < MOST_REPEATS; tries++) {
        if (spline->closed && other == (behind ? 0 : last))
            other = last - other;
        other = behind ? other - 1 : other + 1;
        Point chord = point_sub(level_at(spline, other), level_at(spline, i));
        if (isnan(chord.x))
            break;
        if (!point_is_zero(chord))
            return (Point){chord.x / spline->unit.x, chord.y / spline->unit.y};
    }
    return (Point){0, 0};
}

/* That of Catmull and Rom's centripetal spline; zero where the points run straight back. */
static Point direction_between(Point before, Point after) {
    Point sum = point_add(point_scale(point_unit(before), sqrt(point_length(after))),
                          point_scale(point_unit(after), sqrt(point_length(before))));
    return direction_turn(before, point_scale(after, -1)) < 1e-9 ? (Point){0, 0} : point_unit(sum);
}

static Cubic spline_span(const Spline *spline, size_t i) {
    Point ends[] = {level_at(spline, i), level_at(spline, i + 1)};
    if (point_is_zero(point_sub(ends[0], ends[1])))
        return cubic_line(ends[0], ends[1]);
    Point chord = chord_from(spline, i, false), way = point_unit(chord);
    Point others[] = {point_scale(chord_from(spline, i, true), -1),
                      chord_from(spline, i + 1, false)};
    Point directions[] = {direction_between(others[0], chord), direction_between(chord, others[1])};
    double length = point_length(chord);
    Point handles[2];
    for (int end = 0; end < 2; end++) {
        /* A free end mirrors the other, as on an arc. */
        int model = point_is_zero(others[end]) ? 1 - end : end;
        Point direction = directions[model];
        if (model != end)
            direction = point_sub(point_scale(way, 2 * point_dot(direction, way)), direction);
        /* An arc's handle; but a short neighbour cannot bend a long span far. */
        double reach = 2.0 / 3 *
                       lesser(length / (1 + greater(point_dot(direction, way), 0)),
                              sqrt(length * point_length(others[model])));
        handles[end] =
            (Point){reach * direction.x * spline->unit.x, reach * direction.y * spline->unit.y};
    }
    return (Cubic){
        {ends[0], point_add(ends[0], handles[0]), point_sub(ends[1], handles[1]), ends[1]}};
}

Cubic spline_on_page(const Spline *spline, const View *view, size_t i) {
    Cubic span = spline_span(spline, i);
    View levels = *view;
    levels.scales[0].log = levels.scales[1].log = false;
    for (int k = 0; k < 4; k++)
        span.p[k] =
            box_clamp(box_grown((Box){{0, 0}, {0, 0}}, FAR_AWAY), view_to_page(&levels, span.p[k]));
    return span;
}

void spline_add_turns(Pool *pool, const Spline *spline, size_t i, Numbers *turns) {
    if (isnan(level_at(spline, i).x + level_at(spline, i + 1).x))
        return;
    Cubic span = spline_span(spline, i);
    double shares[CUBIC_MOST_TURNS];
    for (int k = cubic_turns(&span, shares); k-- > 0;)
        if (shares[k] > 1e-9 && shares[k] < 1 - 1e-9)
            ARRAY_PUSH(pool, *turns, (double)i + shares[k]);
}

void spline_reach(Framing *framing, const Spline *spline, Intervals band) {
    Pool *pool = framing->plot->pool;
    Numbers turns = {0};
    Series bulges = {0};
    for (size_t i = 0; i + 1 < spline->points.count; i++)
        spline_add_turns(pool, spline, i, &turns);
    for (size_t k = 0; k < turns.count; k++) {
        Cubic span = spline_span(spline, (size_t)turns.items[k]);
        PowerCubic powers = cubic_powers(&span);
        Point at = power_at(&powers, turns.items[k] - floor(turns.items[k]));
        at = (Point){spline->log[0] ? exp(at.x) : at.x, spline->log[1] ? exp(at.y) : at.y};
        ARRAY_PUSH(pool, bulges.points, at);
        for (size_t end = 0; end < 2 && band.count; end++) {
            Interval distances = band.items[(size_t)turns.items[k] + end];
            ARRAY_PUSH(pool, bulges.points, (Point){at.x, at.y - distances.low});
            ARRAY_PUSH(pool, bulges.points, (Point){at.x, at.y + distances.high});
        }
    }
    frame_include_points(framing, &bulges, END_AIRY);
    ARRAY_RELEASE(pool, turns);
    ARRAY_RELEASE(pool, bulges.points);
}
