#include "curves/beneath.h"

#include "curves/bars.h"

/* Of a sign, in bp: from its base to its tip on the frame, and half its base. */
static const double SIGN_LENGTH = 4, SIGN_HALF = 2.4;

/* The signs along the edge toward which one axis falls. */
typedef struct {
    Points tips;
    bool *taken;         /* for each stretch of the edge that is as long as a sign is wide */
    size_t values, ends; /* that they stand for: points, and ends of error bars or a band */
} Signs;

/* Whether the value is beneath that axis, and within the window on the other. */
static bool add_sign(const Canvas *canvas, Signs *signs, int axis, Point value) {
    const View *view = &canvas->view;
    double other = point_get(value, 1 - axis);
    bool cornered = view->scales[1 - axis].log && other <= 0;
    if (!(point_get(value, axis) <= 0) ||
        !(cornered || interval_has(canvas->ranges[1 - axis], other)))
        return false;
    Point tip = box_clamp(view_box(view), (Point){bars_to_page(canvas, 0, value.x),
                                                  bars_to_page(canvas, 1, value.y)});
    bool *taken = signs->taken + (size_t)(point_get(tip, 1 - axis) / (2 * SIGN_HALF));
    if (!*taken)
        ARRAY_PUSH(canvas->pool, signs->tips, tip);
    *taken = true;
    return true;
}

/* Where the point is drawn, or would be: a bar beneath its own axis has no anchor. */
static Point value_of(const Plot *plot, const Series *series, size_t index) {
    Point anchor = bars_anchor(plot, series, index), point = series->points.items[index];
    return point_is_finite(anchor) || !series_keeps(series, point) ? anchor : point;
}

static Signs find_signs(const Canvas *canvas, const Series *series, int axis) {
    size_t stretches = (size_t)(point_get(canvas->view.size, 1 - axis) / (2 * SIGN_HALF)) + 1;
    Signs signs = {.taken = POOL_NEW(canvas->pool, bool, stretches)};
    bool heights = axis != bars_axis(series);
    if (series->spec->histogram.text && heights) /* an empty bin hides no data */
        return signs;
    for (size_t i = 0; i < series->points.count; i++) {
        Point value = value_of(canvas->plot, series, i);
        if (add_sign(canvas, &signs, axis, value)) {
            signs.values++;
            continue;
        }
        for (Spread spread = 0; spread < SPREAD_COUNT; spread++)
            if (series->spreads[spread].count && axis == (spread != SPREAD_X && !bars_axis(series)))
                signs.ends += add_sign(
                    canvas, &signs, axis,
                    point_with(value, axis,
                               point_get(value, axis) - series->spreads[spread].items[i].low));
    }
    /* Those of a histogram are a bin of their own, so their sign stands at its height. */
    if (series->unbinned) {
        Interval range = canvas->ranges[1 - axis];
        double height = clamp(series->unbinned_height, range.low, range.high);
        add_sign(canvas, &signs, axis, point_with((Point){height, height}, axis, 0));
        signs.values += series->unbinned;
    }
    return signs;
}

/* An open triangle that points out of the plot area. */
static void add_shapes(Canvas *canvas, const Curve *curve, int axis, Points tips) {
    Point in = point_with((Point){0, 0}, axis, copysign(1, canvas->view.scales[axis].factor));
    Point base = point_scale(in, SIGN_LENGTH), half = point_scale(point_perp(in), SIGN_HALF);
    Shape sign = {.role = ROLE_MARKER,
                  .about = "values at or below zero",
                  .paint = paint_fill(WHITE, 1),
                  .at = tips,
                  .owner = curve->series->number,
                  .stamped = true,
                  .ground = true};
    Point corners[] = {{0, 0}, point_add(base, half), point_sub(base, half)};
    ARRAY_PUSH(canvas->pool, sign.paths, path_polygon(canvas->pool, corners, 3, true));
    canvas_add(canvas, sign);
    sign.paint = paint_stroke(curve->report.paint.color, 1.5 * HAIRLINE, DASH_SOLID);
    sign.ground = false;
    canvas_add(canvas, sign);
}

static void warn(const Canvas *canvas, const Curve *curve, int axis, const Signs *signs) {
    Buffer what = {.pool = canvas->pool};
    if (signs->values)
        buffer_printf(&what, "%zu value%s%s", signs->values, signs->values > 1 ? "s" : "",
                      signs->ends ? " and " : "");
    if (signs->ends)
        buffer_printf(&what, "%zu lower bound%s", signs->ends, signs->ends > 1 ? "s" : "");
    diag_warning(canvas->diag, curve->spec->place,
                 "%s has %s at or below zero, which the logarithmic %s axis shows only as a "
                 "triangle at the frame",
                 curve->report.name, buffer_text(&what),
                 !axis                 ? "x"
                 : curve->spec->second ? "y2"
                                       : "y");
    diag_hint(canvas->diag, "use a linear scale, or leave such values out");
}

void beneath_draw(Canvas *canvas, Curve *curve) {
    for (int axis = 0; axis < 2; axis++) {
        if (!canvas->view.scales[axis].log || curve->spec->hidden)
            continue;
        Signs signs = find_signs(canvas, curve->series, axis);
        add_shapes(canvas, curve, axis, signs.tips);
        if (signs.tips.count && curve->shows) /* otherwise its absence gives the cause */
            warn(canvas, curve, axis, &signs);
        pool_release(canvas->pool, signs.taken);
    }
}
