#include "../support.h"

#include "layout/layout.h"
#include "layout/page.h"

static const char GRID[] =
    "{size: [5, 3], columns: 2, tags: true, title: T, legend: above, panels: ["
    "{curves: [{y: x, label: a}], yaxis: {label: y}}, {curves: [{y: 1000*x, label: b}]},"
    "{curves: [x/8], yaxis: {label: z}}, {curves: [x, {y: x^2, axis: y2}], y2axis: {label: w}}]}";

/* Every label is so many em wide. */
static bool uniform_size(void *width, Label label, LabelSize *size) {
    (void)label;
    *size = (LabelSize){*(double *)width, 0.7, 0.2, false};
    return true;
}

static void the_ruler_decides_how_many_tick_labels_fit(void **state) {
    Diag diag = diag_make(*state, "test");
    Sketches sketches = sketches_of(&diag, "curves: [x]");
    size_t counts[3];
    for (int pass = 0; pass < 3; pass++) {
        double width = pass == 1 ? 9 : 1;
        Figure figure = layout_figure(&diag, &sketches, (Ruler){uniform_size, &width});
        const Axis *x = figure.panels.items[0].axes;
        counts[pass] = x->ticks.count;
        assert_true(x->ticks.items[1].position - x->ticks.items[0].position > width * 10);
    }
    assert_true(counts[1] < counts[0]);
    assert_int_equal(counts[2], counts[0]);
}

static void laying_out_again_gives_the_same_page(void **state) {
    Diag diag = diag_make(*state, "test");
    Sketches sketches = sketches_of(&diag, GRID);
    Figure first = layout_figure(&diag, &sketches, (Ruler){0});
    Page before = page_compose(*state, &first, (Ruler){0});
    layout_figure(&diag, &sketches, (Ruler){uniform_size, &(double){7}});
    Figure again = layout_figure(&diag, &sketches, (Ruler){0});
    Page after = page_compose(*state, &again, (Ruler){0});
    assert_int_equal(before.items.count, after.items.count);
    for (size_t i = 0; i < before.items.count; i++)
        assert_near(point_distance(before.items.items[i].origin, after.items.items[i].origin), 0,
                    0);
}

static Box label_box(const PageItem *item, double width) {
    const double em = 10 * BP_PER_PT;
    Point up = point_perp(item->heading), a = point_step(item->origin, up, -0.2 * em),
          b = point_step(point_step(item->origin, up, 0.7 * em), item->heading, width * em);
    return (Box){{lesser(a.x, b.x), lesser(a.y, b.y)}, {greater(a.x, b.x), greater(a.y, b.y)}};
}

static void plot_areas_line_up_and_no_labels_meet_whatever_their_width(void **state) {
    Diag diag = diag_make(*state, "test");
    Sketches sketches = sketches_of(&diag, GRID);
    for (int em = 1; em < 6; em++) {
        double width = em;
        Ruler ruler = {uniform_size, &width};
        Figure figure = layout_figure(&diag, &sketches, ruler);
        Page page = page_compose(*state, &figure, ruler);
        const Point *at = page.origins.items;
        assert_true(at[0].y == at[1].y && at[2].y == at[3].y && at[0].x == at[2].x &&
                    at[1].x == at[3].x);
        const PageItem *items = page.items.items;
        for (size_t i = 0; i < page.items.count; i++)
            for (size_t k = 0; k < i && !items[i].shape; k++)
                assert_false(!items[k].shape && box_overlaps(label_box(items + i, width),
                                                             label_box(items + k, width)));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_ruler_decides_how_many_tick_labels_fit),
        TEST(laying_out_again_gives_the_same_page),
        TEST(plot_areas_line_up_and_no_labels_meet_whatever_their_width),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
