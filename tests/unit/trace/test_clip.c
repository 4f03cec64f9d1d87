#include "../support.h"

#include "trace/clip.h"

static Samples polygon(Pool *pool, const Point *corners, size_t count) {
    Samples samples = {0};
    for (size_t i = 0; i < count; i++)
        ARRAY_PUSH(pool, samples,
                   (Sample){(double)i, corners[i], 0, i ? LINK_SOLID : LINK_GAP, false});
    return samples;
}

static const Box FRAME = {{0, 0}, {10, 10}};

static void only_excursions_beyond_the_tolerance_are_cut(void **state) {
    const Point corners[] = {{0, 5}, {2, 10.05}, {4, 5}, {6, 15}, {8, 5}};
    Samples cut = clip_cut(*state, FRAME, 0.1, (PageCurve){0}, polygon(*state, corners, 5));
    assert_int_equal(cut.count, 8);
    assert_near(cut.items[2].at.y, 10.05, 0);
    assert_near(cut.items[5].at.x, 5, 1e-12);
    assert_near(cut.items[6].at.x, 7, 1e-12);
    for (size_t i = 1; i < cut.count; i++)
        assert_int_equal(sample_is_joined(cut.items + i), i != 6);
}

/* The diamond covers the frame but for four corners of area 2. */
static void clamping_keeps_the_area_inside(void **state) {
    const Point corners[] = {{-3, 5}, {5, -3}, {13, 5}, {5, 13}, {-3, 5}};
    Samples clamped = clip_clamp(*state, FRAME, (PageCurve){0}, polygon(*state, corners, 5));
    double area = 0;
    for (size_t i = 1; i < clamped.count; i++)
        area += point_cross(clamped.items[i - 1].at, clamped.items[i].at) / 2;
    assert_near(area, 92, 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(only_excursions_beyond_the_tolerance_are_cut),
        TEST(clamping_keeps_the_area_inside),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
