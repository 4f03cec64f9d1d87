#include "../support.h"

#include "fit/distance.h"

static double bound_of(Pool *pool, const Piece *piece, Cubic cubic) {
    Track track = track_make(pool, piece, 0.1, 1000);
    return distance_bound(&track, &cubic, 0, (double)track.last, INFINITY);
}

static void agrees_with_brute_force_near_and_never_falls_short(void **state) {
    uint64_t seed = 6;
    for (int round = 0; round < 40; round++) {
        Cubic truth = random_cubic(&seed), other = truth;
        double size = round % 2 ? 0.2 : 30;
        for (int i = 1; i < 3; i++) {
            other.p[i].x += random_between(&seed, -size, size);
            other.p[i].y += random_between(&seed, -size, size);
        }
        Piece piece = sampled_piece(*state, (PageCurve){bernstein_at, &truth, false}, 300, 0);
        Path path = {0};
        path_add(*state, &path, other);
        double brute = brute_distance(*state, &path, &piece),
               bound = bound_of(*state, &piece, other);
        assert_true(bound >= brute - 2e-4);
        if (size < 1)
            assert_near(bound, brute, 0.001);
    }
}

/* Every point of the line lies on this cubic, so a one-sided distance would be zero. */
static void sees_an_overshoot_and_a_backtrack(void **state) {
    Cubic line = cubic_line((Point){0, 0}, (Point){30, 0});
    Piece piece = sampled_piece(*state, (PageCurve){bernstein_at, &line, false}, 31, 0);
    assert_true(bound_of(*state, &piece, (Cubic){{{0, 0}, {20, 0}, {50, 0}, {30, 0}}}) > 5);
    assert_true(bound_of(*state, &piece, (Cubic){{{0, 0}, {50, 0}, {-20, 0}, {30, 0}}}) > 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(agrees_with_brute_force_near_and_never_falls_short),
        TEST(sees_an_overshoot_and_a_backtrack),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
