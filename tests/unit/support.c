#include "support.h"

#include <stdlib.h>
#include <string.h>

#include "figure/figure.h"
#include "spec/read.h"

int pool_setup(void **state) {
    *state = calloc(1, sizeof(Pool));
    return *state == NULL;
}

int pool_teardown(void **state) {
    pool_free(*state);
    free(*state);
    return 0;
}

void check_near(double actual, double expected, double within, const char *file, int line) {
    if (!(fabs(actual - expected) <= within)) {
        print_error("%.17g is not within %g of %.17g\n", actual, within, expected);
        _fail(file, line);
    }
}

const Spec *spec_of(Inputs *inputs, const char *yaml) {
    Source *source = POOL_NEW(inputs->diag->pool, Source, 1);
    Spec *spec = POOL_NEW(inputs->diag->pool, Spec, 1);
    *source = (Source){"test.yaml", yaml, strlen(yaml)};
    if (!spec_read(inputs, source, spec))
        fail_msg("%s", buffer_text(&inputs->diag->printed));
    return spec;
}

Sketches sketches_of(Diag *diag, const char *yaml) {
    Inputs inputs = {.diag = diag, .folder = ""};
    Sketches sketches;
    if (!figure_draw(&inputs, spec_of(&inputs, yaml), &(PlotOptions){0}, &sketches))
        fail_msg("%s", buffer_text(&diag->printed));
    return sketches;
}

double random_between(uint64_t *seed, double low, double high) {
    *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return low + (high - low) * (double)(*seed >> 11) * 0x1p-53;
}

Cubic random_cubic(uint64_t *seed) {
    Cubic cubic;
    for (int i = 0; i < 4; i++) {
        cubic.p[i].x = 40 * i + random_between(seed, -15, 15);
        cubic.p[i].y = random_between(seed, -60, 60);
    }
    return cubic;
}

Point bernstein_at(void *cubic, double t) {
    double r = 1 - t, weights[] = {r * r * r, 3 * r * r * t, 3 * r * t * t, t * t * t};
    Point sum = {0, 0};
    for (int i = 0; i < 4; i++)
        sum = point_step(sum, ((const Cubic *)cubic)->p[i], weights[i]);
    return sum;
}

Point warped_at(void *cubic, double t) {
    return bernstein_at(cubic, t + 0.1 * sin(PI * t));
}

Piece sampled_piece(Pool *pool, PageCurve curve, size_t count, double slack) {
    Sample *samples = POOL_NEW(pool, Sample, count);
    for (size_t i = 0; i < count; i++) {
        samples[i].t = (double)i / (double)(count - 1);
        samples[i].at = curve.at(curve.context, samples[i].t);
    }
    return (Piece){.samples = samples, .count = count, .slack = slack, .curve = curve};
}

static double farthest(Points from, Points to) {
    double worst = 0;
    for (size_t i = 0; i < from.count; i++) {
        double least = INFINITY;
        for (size_t k = 1; k < to.count; k++)
            least = lesser(least, segment_distance(from.items[i], to.items[k - 1], to.items[k]));
        worst = greater(worst, least);
    }
    return worst;
}

double brute_distance(Pool *pool, const Path *path, const Piece *piece) {
    Points drawn = {0}, truth = {0};
    size_t steps = 1200 / path_segments(path) + 20;
    for (size_t i = 0; i < path_segments(path); i++) {
        Cubic cubic = path_segment(path, i);
        for (size_t k = 0; k <= steps; k++)
            ARRAY_PUSH(pool, drawn, bernstein_at(&cubic, (double)k / (double)steps));
    }
    for (size_t i = 0; i < piece->count; i++)
        ARRAY_PUSH(pool, truth, piece->samples[i].at);
    return greater(farthest(drawn, truth), farthest(truth, drawn));
}
