#include "../support.h"

#include "axes/kinds.h"
#include "draw/canvas.h"
#include "draw/draw.h"
#include "plot/frame.h"
#include "plot/make.h"

/* A kind of the test's own, which is all that plot and draw know here: a line from (number, 0) to
 * (number, 100 * number), of which only a report is made. */
static bool read_post(Plot *plot, Series *series) {
    ARRAY_PUSH(plot->pool, series->points,
               (Point){(double)series->number, 100 * (double)series->number});
    return true;
}

static void reach_post(Framing *framing, Series *series) {
    EndKind end = framing->plot->frame.kind->rectangular ? END_EXACT : END_SNUG;
    for (int axis = 0; axis < 2; axis++) {
        frame_include(framing, axis, 0, end);
        frame_include(framing, axis, point_get(series->points.items[0], axis), end);
    }
}

static bool draw_post(Canvas *canvas, Curve *curve) {
    Point top = view_to_page(&canvas->view, curve->series->points.items[0]);
    ARRAY_PUSH(canvas->pool, curve->report.poles, top.y / canvas->view.size.y);
    curve->shows = canvas_outside(canvas, top) < 1e-9;
    return true;
}

static const char *post_absence(Canvas *canvas, const Curve *curve) {
    return text_format(canvas->pool, "post %zu is too tall", curve->series->number);
}

static Plots plots_of(Diag *diag, const char *yaml) {
    static const CurveMethods post = {
        .read = read_post, .reach = reach_post, .draw = draw_post, .absence = post_absence};
    static const CurveMethods *const curves[] = {[CURVE_GRAPH] = &post};
    static const Kinds kinds = {.axes = AXES_KINDS, .curves = curves};
    Inputs inputs = {.diag = diag, .folder = ""};
    Plots plots;
    assert_true(plots_make(&inputs, &kinds, spec_of(&inputs, yaml), &(PlotOptions){0}, &plots));
    return plots;
}

static void a_new_kind_gets_families_and_a_second_axis(void **state) {
    Diag diag = diag_make(*state, "test");
    Plots plots = plots_of(&diag, "{y2axis: {ticks: none}, curves: [{y: 0, for: {n: [1, 2]}, "
                                  "label: 'n${n}'}, {y: 0, axis: y2}]}");
    const Frame *frame = &plots.items[0]->frame;
    assert_near(frame->axes[AXIS_X].range[1], 3, 0);
    assert_near(frame->axes[AXIS_Y].range[1], 200, 0);
    assert_near(frame->axes[AXIS_Y2].range[1], 300, 0);
    Sketch sketch;
    assert_true(draw_plots(plots, 3, &sketch));
    for (size_t i = 0; i < 3; i++)
        assert_near(sketch.curves.items[i].poles.items[0], i ? 1 : 0.5, 1e-12);
    assert_int_equal(sketch.entries.count, 2);
    assert_string_equal(sketch.entries.items[1].label.text, "n2");
}

static void a_new_kind_shares_axes_and_reaches_in_polar_ones(void **state) {
    Diag diag = diag_make(*state, "test");
    Plots plots =
        plots_of(&diag, "{share: y, curves: [0], panels: [{}, {curves: [0, 0]}, {axes: polar}]}");
    assert_near(plots.items[0]->frame.axes[AXIS_X].range[1], 1, 0);
    assert_near(plots.items[0]->frame.axes[AXIS_Y].range[1], 200, 0);
    assert_in_range(plots.items[2]->frame.axes[AXIS_R].range[1], 101, 150);
}

static void a_curve_that_does_not_show_is_explained_by_its_kind(void **state) {
    Diag diag = diag_make(*state, "test");
    Sketch sketch;
    assert_true(
        draw_plots(plots_of(&diag, "{yaxis: {range: [0, 150]}, curves: [0, 0]}"), 3, &sketch));
    assert_int_equal(diag.warnings.count, 1);
    assert_string_equal(diag.warnings.items[0],
                        "test.yaml:1:40: warning: curve2 has nothing to draw: post 2 is too tall");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_new_kind_gets_families_and_a_second_axis),
        TEST(a_new_kind_shares_axes_and_reaches_in_polar_ones),
        TEST(a_curve_that_does_not_show_is_explained_by_its_kind),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
