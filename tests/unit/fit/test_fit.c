#include "../support.h"

#include "fit/fit.h"

static FitOutput fitted(Pool *pool, const Piece *piece, FitMethod method, bool smooth) {
    FitOutput output = {.pool = pool, .room = 10000};
    double error = fit_piece(piece, &(FitOptions){0.1, method, smooth, 3}, &output);
    assert_true(error <= 0.1);
    assert_true(brute_distance(pool, &output.path, piece) <= error + 1e-3);
    return output;
}

static void the_search_recovers_planted_cubics(void **state) {
    uint64_t seed = 7;
    for (int round = 0; round < 20; round++) {
        Cubic planted = random_cubic(&seed);
        Piece piece = sampled_piece(*state, (PageCurve){warped_at, &planted, false}, 300, 0.002);
        FitOutput output = fitted(*state, &piece, FIT_ODF, true);
        assert_int_equal(path_segments(&output.path), 1);
    }
}

/* What has troubled other fitters: a fold, a halt, a zero end tangent, a hairpin, one point. */
static Point awkward_at(void *context, double t) {
    switch (*(const int *)context) {
    case 0:
        return (Point){40 * sin(7 * t), 20 * sin(7 * t)};
    case 1:
        return (Point){50 * clamp(2 * t, 0, 1), 30 * sin(3 * clamp(2 * t, 0, 1))};
    case 2:
        return (Point){60 * t * t * t, 30 * sin(3 * t * t * t)};
    case 3:
        return (Point){0.3 * t, 80 * sin(PI * t)};
    default:
        return (Point){5, 5};
    }
}

static void awkward_pieces_keep_the_tolerance_with_every_method(void **state) {
    for (int kind = 0; kind < 5; kind++)
        for (FitMethod method = FIT_ODF; method <= FIT_SAMPLES; method++) {
            Piece piece = sampled_piece(*state, (PageCurve){awkward_at, &kind, false}, 400, 0.002);
            FitOutput output = fitted(*state, &piece, method, kind % 2);
            assert_in_range(path_segments(&output.path), 1, 80);
            assert_near(point_distance(output.path.points.items[0], piece.samples[0].at), 0, 1e-3);
            assert_near(point_distance(ARRAY_LAST(output.path.points), piece.samples[399].at), 0,
                        1e-3);
        }
}

/* The fewest lines between samples, by trying every pair. */
static size_t fewest_lines(const Sample *samples, size_t count, double limit) {
    size_t lines[64] = {0};
    for (size_t to = 1; to < count; to++) {
        lines[to] = count;
        for (size_t from = 0; from < to; from++) {
            bool holds = true;
            for (size_t k = from + 1; k < to; k++)
                holds = holds &&
                        segment_distance(samples[k].at, samples[from].at, samples[to].at) <= limit;
            lines[to] = holds && lines[from] + 1 < lines[to] ? lines[from] + 1 : lines[to];
        }
    }
    return lines[count - 1];
}

static void lines_are_as_few_as_an_exhaustive_search_finds(void **state) {
    uint64_t seed = 8;
    for (int round = 0; round < 30; round++) {
        Sample samples[64] = {{0}};
        for (int i = 1; i < 64; i++)
            samples[i].at = (Point){i, samples[i - 1].at.y + random_between(&seed, -0.12, 0.12)};
        FitOutput output =
            fitted(*state, &(Piece){.samples = samples, .count = 64}, FIT_SAMPLES, true);
        assert_int_equal(path_segments(&output.path), fewest_lines(samples, 64, 0.1 - 0.00075));
    }
}

static void what_is_not_finite_is_refused(void **state) {
    uint64_t seed = 3;
    Cubic planted = random_cubic(&seed);
    for (int fault = 0; fault < 4; fault++)
        for (FitMethod method = FIT_ODF; method <= FIT_SAMPLES; method++) {
            Sample samples[] = {{.at = planted.p[0]}, {.t = 0.5}, {.t = 1, .at = planted.p[3]}};
            Piece piece = {samples, 3, 0.002, {bernstein_at, &planted, false}, {0, 0}, {0, 0}, 0};
            double *spoilt[] = {&samples[1].at.y, &piece.slack, &piece.leaving.x,
                                &piece.arriving.y};
            *spoilt[fault] = method % 2 ? NAN : INFINITY;
            FitOutput output = {.pool = *state, .room = 100};
            assert_true(isinf(fit_piece(&piece, &(FitOptions){0.1, method, true, 3}, &output)));
            assert_int_equal(output.path.points.count, 0);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_search_recovers_planted_cubics),
        TEST(awkward_pieces_keep_the_tolerance_with_every_method),
        TEST(lines_are_as_few_as_an_exhaustive_search_finds),
        TEST(what_is_not_finite_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
