#include "../support.h"

#include "math/bezier.h"

static void planted_roots_are_found(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 200; round++) {
        Poly poly = {0, {1}};
        double planted[5], found[POLY_MAX_DEGREE];
        for (int i = 0; i < 5; i++) {
            planted[i] = (i + random_between(&seed, 0.05, 0.95)) / 5;
            for (int k = ++poly.degree; k >= 0; k--)
                poly.c[k] = (k ? poly.c[k - 1] : 0) - planted[i] * poly.c[k];
        }
        assert_int_equal(poly_roots(&poly, 0, 1, found), 5);
        for (int i = 0; i < 5; i++)
            assert_near(found[i], planted[i], 1e-10);
    }
}

/* This is what lets bracketed roots stand in for the eigenvalues of a colleague matrix. */
static void nearest_point_agrees_with_a_scan(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int round = 0; round < 300; round++) {
        Point p[5];
        for (int i = 0; i < 5; i++) {
            p[i].x = random_between(&seed, 0, 100);
            p[i].y = random_between(&seed, 0, 100);
        }
        Cubic cubic = {{p[0], p[1], p[2], p[3]}};
        PowerCubic powers = cubic_powers(&cubic);
        double least = INFINITY;
        for (int k = 0; k <= 5000; k++)
            least = lesser(least, point_distance(bernstein_at(&cubic, k / 5000.0), p[4]));
        double found = point_distance(bernstein_at(&cubic, cubic_nearest(&powers, p[4])), p[4]);
        assert_near(found, least - 0.015, 0.015 + 1e-9);
    }
}

static void flatness_bounds_the_distance_from_the_chord(void **state) {
    (void)state;
    uint64_t seed = 3;
    for (int round = 0; round < 100; round++) {
        Cubic cubic = random_cubic(&seed);
        for (int k = 0; k <= 100; k++)
            assert_true(segment_distance(bernstein_at(&cubic, k / 100.0), cubic.p[0], cubic.p[3]) <=
                        cubic_flatness(&cubic));
    }
}

/* Control points (i / n, i (i - 1) / (n (n - 1))) give the parabola (t, t^2) at any degree. */
static void de_casteljau_holds_at_degree_50(void **state) {
    (void)state;
    Point p[51];
    for (int i = 0; i <= 50; i++)
        p[i] = (Point){i / 50.0, i * (i - 1) / (50.0 * 49)};
    Point at = bezier_at((Bezier){p, 51}, 0.3), velocity = bezier_velocity((Bezier){p, 51}, 0.3);
    assert_near(at.x, 0.3, 1e-14);
    assert_near(at.y, 0.09, 1e-14);
    assert_near(velocity.y, 0.6, 1e-13);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(planted_roots_are_found),
        TEST(nearest_point_agrees_with_a_scan),
        TEST(flatness_bounds_the_distance_from_the_chord),
        TEST(de_casteljau_holds_at_degree_50),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
