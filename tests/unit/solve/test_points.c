#include "../support.h"

#include "math/solve.h"
#include "solve/points.h"
#include "solve/tangent.h"

enum { MOST_ROOTS = 9 };

/* The product of x - root. Expanded, it cancels until it is sharpened. */
typedef struct {
    double roots[MOST_ROOTS];
    int degree;
    bool expanded, sharp;
} Product;

static Jet product_jet(const Product *product, Jet x, bool expanded) {
    double terms[MOST_ROOTS + 1] = {1};
    Jet factored = jet_constant(1), sum = jet_constant(0);
    for (int i = 0; i < product->degree; i++) {
        factored = jet_mul(factored, jet_sub(x, jet_constant(product->roots[i])));
        for (int k = i + 1; k > 0; k--)
            terms[k] -= product->roots[i] * terms[k - 1];
    }
    for (int i = 0; i <= product->degree; i++)
        sum = jet_add(jet_mul(sum, x), jet_constant(terms[i]));
    return expanded ? sum : factored;
}

static Jet product_point(const Product *product, double t) {
    return product_jet(product, jet_variable(t, t, false), product->expanded && !product->sharp);
}

static Point product_at(void *context, double t) {
    return (Point){t, product_point(context, t).value.low};
}

static Point product_noise(void *context, double t) {
    return (Point){0, product_point(context, t).noise};
}

static Enclosure product_enclose(void *context, Jet t, Jet xy[2], size_t *work) {
    const Product *product = context;
    xy[0] = t;
    xy[1] = product_jet(product, t, product->expanded);
    ++*work;
    return ENCLOSED;
}

static bool product_sharpen(void *context) {
    Product *product = context;
    bool changes = !product->sharp;
    product->sharp = true;
    return changes;
}

static Function product_function(Product *product, double low, double high) {
    return (Function){.at = product_at,
                      .enclose = product_enclose,
                      .sharpen = product_sharpen,
                      .noise = product_noise,
                      .context = product,
                      .domain = {low, high}};
}

static void planted_roots_have_a_turn_between_each_two(void **state) {
    uint64_t seed = 4;
    for (int trial = 0; trial < 100; trial++) {
        Product product = {.degree = 1 + trial % MOST_ROOTS};
        for (int i = 0; i < product.degree; i++)
            product.roots[i] =
                (i ? product.roots[i - 1] : -1) + pow(10, random_between(&seed, -7, 0));
        Function function = product_function(&product, -10, 10);
        Solutions roots = points_at_level(*state, &function, 1, 0),
                  turns = points_extreme(*state, &function, 1);
        assert_int_equal(roots.points.count, product.degree);
        assert_int_equal(turns.points.count, product.degree - 1);
        for (int i = 0; i < product.degree; i++)
            assert_near(roots.points.items[i].at.x, product.roots[i], 1e-14);
        for (int i = 1; i < product.degree; i++)
            assert_true(product.roots[i - 1] < turns.points.items[i - 1].at.x &&
                        turns.points.items[i - 1].at.x < product.roots[i]);
        assert_false(product.sharp);
    }
}

static void roots_in_a_fog_are_found_with_more_digits(void **state) {
    Product product = {{0.985, 0.99, 0.995, 1, 1.005, 1.01, 1.015}, 7, true, false};
    Function function = product_function(&product, 0.98, 1.02);
    Solutions roots = points_at_level(*state, &function, 1, 0);
    assert_true(product.sharp);
    assert_int_equal(roots.points.count, 7);
    for (int i = 0; i < 7; i++)
        assert_near(roots.points.items[i].at.x, product.roots[i], 1e-12);
}

static void a_multiple_root_is_one_even_if_it_cancels(void **state) {
    for (int degree = 2; degree <= MOST_ROOTS; degree++) {
        Product product = {{0.7, 0.7, 0.7, 0.7, 0.7, 0.7, 0.7, 0.7, 0.7}, degree, true, false};
        Function function = product_function(&product, -1, 2.3);
        function.sharpen = NULL;
        Solutions roots = points_at_level(*state, &function, 1, 0);
        assert_int_equal(roots.points.count, 1);
        assert_near(roots.points.items[0].at.x, 0.7, pow(10, -16.0 / degree));
        assert_int_equal(points_extreme(*state, &function, 1).points.count, degree % 2 == 0);
    }
}

static Point zigzag_at(void *context, double t) {
    const double *height = context;
    return (Point){t, *height * (1 - fabs(fmod(t, 2) - 1))};
}

static void a_table_meets_a_graph(void **state) {
    double rows[] = {0, 1, 2, 3, 4}, height = 2;
    Function table = {.at = zigzag_at,
                      .context = &height,
                      .domain = {0, 4},
                      .along = NO_AXIS,
                      .breaks = {rows, 5, 5}};
    Product product = {{2, 2}, 2, false, false};
    Function parabola = product_function(&product, -1, 5);
    Solutions found = points_common(*state, &table, &parabola);
    const double wanted[] = {3 - sqrt(5), 2, 1 + sqrt(5)};
    assert_int_equal(found.points.count, 3);
    for (int i = 0; i < 3; i++)
        assert_near(found.points.items[i].at.x, wanted[i], 1e-12);
    assert_true(interval_is_empty(found.shared[0]));
    Point direction = tangent_direction(&table, 1.25);
    assert_near(direction.y / direction.x, -2, 1e-9);
    assert_true(point_is_zero(tangent_direction(&table, 1)));
}

static double cube_less_two(void *context, double t) {
    (void)context;
    return t * t * t - 2;
}

static void a_bracket_without_a_zero_gives_its_better_end(void **state) {
    (void)state;
    Scalar f = {cube_less_two, NULL};
    assert_near(solve_root(f, 1e9, 0), cbrt(2), 1e-15);
    assert_near(solve_root(f, 2, 3), 2, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(planted_roots_have_a_turn_between_each_two),
        TEST(roots_in_a_fog_are_found_with_more_digits),
        TEST(a_multiple_root_is_one_even_if_it_cancels),
        TEST(a_table_meets_a_graph),
        TEST(a_bracket_without_a_zero_gives_its_better_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
