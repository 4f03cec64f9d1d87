#include "plane/quilt.h"

#include <float.h>
#include <string.h>

#include "base/deadline.h"
#include "math/chebyshev.h"

enum {
    FIRST_DEGREE = 16, /* it is doubled once if the series is on its way to converge */
    MOST_TERMS = 2 * FIRST_DEGREE + 1,
    TAIL = 3,              /* the last degrees, which tell the error */
    DIAGONAL_SAMPLES = 21, /* three to a cell, as along the edges of a scan */
    KEPT_VALUES = 1 << 16,
    MOST_RANGED = 9, /* patches under one box */
};

/* In cells of the scan, the longest side of a patch. Its samples are then less than a cell apart.
 */
static const double PATCH_SIDE = 7;

/* The tail of a series that has converged, and of one that may, as shares of the patch's spread. */
static const double CONVERGED = 1e-7, PROMISING = 3e-3;

/* In bp, the most by which the series may move a line. */
static const double MOST_SHIFT = 1e-4;

typedef enum { PATCH_NEW, PATCH_SERIES, PATCH_UNDEFINED, PATCH_ROUGH } PatchKind;

typedef struct {
    PatchKind kind;
    int terms[2];         /* along each axis */
    double *coefficients; /* those along x are adjacent */
    double error;
    Point steepest; /* bounds on the slopes, by bp */
} QuiltPatch;

typedef struct {
    Point at;
    double value;
    bool known;
} KeptValue;

struct Quilt {
    Pool *pool;
    Surface surface;
    View view;
    int counts[2]; /* of patches */
    Point side;
    QuiltPatch *patches;
    KeptValue *kept;
    size_t work;
};

typedef double Grid[MOST_TERMS][MOST_TERMS];

Quilt *quilt_open(Pool *pool, Surface surface, const View *view) {
    Quilt *quilt = POOL_NEW(pool, Quilt, 1);
    *quilt = (Quilt){.pool = pool, .surface = surface, .view = *view};
    for (int axis = 0; axis < 2; axis++) {
        double size = point_get(view->size, axis);
        quilt->counts[axis] =
            (int)clamp(ceil(size / (PATCH_SIDE * surface_scan_cell(&surface))), 1, 2000);
        quilt->side = point_with(quilt->side, axis, size / quilt->counts[axis]);
    }
    quilt->patches =
        POOL_NEW(pool, QuiltPatch, (size_t)quilt->counts[0] * (size_t)quilt->counts[1]);
    quilt->kept = POOL_NEW(pool, KeptValue, KEPT_VALUES);
    return quilt;
}

size_t quilt_work(const Quilt *quilt) {
    return quilt->work;
}

static double own_value(Quilt *quilt, Point at) {
    KeptValue *kept = quilt->kept + box_hash((Box){at, at}) % KEPT_VALUES;
    if (!kept->known || kept->at.x != at.x || kept->at.y != at.y) {
        deadline_tick(quilt->pool);
        quilt->work += quilt->surface.cost;
        *kept = (KeptValue){at, quilt->surface.at(quilt->surface.context, at), true};
    }
    return kept->value;
}

static Box patch_box(const Quilt *quilt, int column, int row) {
    Point low = {quilt->side.x * column, quilt->side.y * row};
    return (Box){low, {quilt->side.x * (column + 1), quilt->side.y * (row + 1)}};
}

/* Gives how many values are undefined. It stops early once some are and some are not. */
static int sample(Quilt *quilt, Box box, int degree, Grid grid, Interval *values) {
    double shares[MOST_TERMS];
    int undefined = 0;
    for (int i = 0; i <= degree; i++)
        shares[i] = (1 + chebyshev_node(i, degree)) / 2;
    *values = INTERVAL_NONE;
    for (int k = 0; k <= degree && (!undefined || interval_is_empty(*values)); k++)
        for (int i = 0; i <= degree; i++) {
            Point page = {parameter_mix(box.low.x, box.high.x, shares[i], false),
                          parameter_mix(box.low.y, box.high.y, shares[k], false)};
            grid[k][i] = own_value(quilt, view_from_page(&quilt->view, page));
            undefined += isnan(grid[k][i]);
            *values = interval_with(*values, grid[k][i]);
        }
    return undefined;
}

/* From values to coefficients, along the rows; and then rows and columns change places. */
static void transform(Grid grid, int degree) {
    Grid turned;
    for (int k = 0; k <= degree; k++) {
        Chebyshev series = chebyshev_interpolate(grid[k], degree);
        for (int i = 0; i <= degree; i++)
            turned[i][k] = series.c[i];
    }
    for (int k = 0; k <= degree; k++)
        memcpy(grid[k], turned[k], (size_t)(degree + 1) * sizeof **grid);
}

/* The most that the terms beyond the first `along_x` by `along_y` add up to. */
static double beyond(Grid grid, int degree, int along_x, int along_y) {
    double sum = 0;
    for (int k = 0; k <= degree; k++)
        for (int i = k < along_y ? along_x : 0; i <= degree; i++)
            sum += fabs(grid[k][i]);
    return sum;
}

/* Leaves out the terms that add less than `spare`. */
static void keep_series(Quilt *quilt, QuiltPatch *patch, Grid grid, int degree, double spare) {
    int *terms = patch->terms;
    terms[0] = terms[1] = degree + 1;
    while (terms[0] > 1 && beyond(grid, degree, terms[0] - 1, degree + 1) <= spare / 2)
        terms[0]--;
    while (terms[1] > 1 && beyond(grid, degree, degree + 1, terms[1] - 1) <= spare / 2)
        terms[1]--;
    patch->kind = PATCH_SERIES;
    patch->error = 2 * spare;
    patch->coefficients = POOL_NEW(quilt->pool, double, (size_t)terms[0] * (size_t)terms[1]);
    for (int k = 0; k < terms[1]; k++)
        for (int i = 0; i < terms[0]; i++) {
            double size = fabs(patch->coefficients[k * terms[0] + i] = grid[k][i]);
            patch->steepest.x += size * i * i * 2 / quilt->side.x; /* Markov's inequality */
            patch->steepest.y += size * k * k * 2 / quilt->side.y;
        }
}

static double series_at(Quilt *quilt, const QuiltPatch *patch, Box box, Point page) {
    double bases[2][MOST_TERMS], sum = 0;
    for (int axis = 0; axis < 2; axis++) {
        double *basis = bases[axis];
        basis[0] = 1;
        basis[1] = 2 * point_get(point_sub(page, box.low), axis) / point_get(quilt->side, axis) - 1;
        for (int i = 2; i < patch->terms[axis]; i++)
            basis[i] = 2 * basis[1] * basis[i - 1] - basis[i - 2];
    }
    const double *coefficient = patch->coefficients;
    for (int k = 0; k < patch->terms[1]; k++) {
        double row = 0;
        for (int i = 0; i < patch->terms[0]; i++)
            row += *coefficient++ * bases[0][i];
        sum += row * bases[1][k];
    }
    quilt->work += (size_t)(10 + patch->terms[0] * patch->terms[1] / 4);
    return sum;
}

/* A strip along an axis might lie between the rows of samples, but it crosses the diagonal. */
static bool holds_on_diagonal(Quilt *quilt, const QuiltPatch *patch, Box box) {
    for (int i = 0; i < DIAGONAL_SAMPLES; i++) {
        Point page = point_mix(box.low, box.high, (i + 0.5) / DIAGONAL_SAMPLES);
        double value = own_value(quilt, view_from_page(&quilt->view, page));
        if (patch->kind == PATCH_UNDEFINED
                ? !isnan(value)
                : !(fabs(value - series_at(quilt, patch, box, page)) <= patch->error))
            return false;
    }
    return true;
}

static const QuiltPatch *patch_at(Quilt *quilt, int column, int row) {
    QuiltPatch *patch = quilt->patches + (ptrdiff_t)row * quilt->counts[0] + column;
    if (patch->kind != PATCH_NEW)
        return patch;
    size_t work = quilt->work; /* patches serve all levels, so no one is charged for them */
    patch->kind = PATCH_ROUGH;
    for (int degree = FIRST_DEGREE; degree < MOST_TERMS; degree *= 2) {
        Grid grid;
        Interval values;
        if (sample(quilt, patch_box(quilt, column, row), degree, grid, &values)) {
            patch->kind = interval_is_empty(values) ? PATCH_UNDEFINED : PATCH_ROUGH;
            break;
        }
        transform(grid, degree);
        transform(grid, degree);
        double spread = interval_width(values),
               rounding = 100 * DBL_EPSILON * interval_most(values),
               tail = beyond(grid, degree, degree + 1 - TAIL, degree + 1 - TAIL);
        if (isfinite(spread) && tail <= CONVERGED * spread + rounding)
            keep_series(quilt, patch, grid, degree,
                        2 * tail + 1e-3 * CONVERGED * spread + rounding);
        if (patch->kind == PATCH_SERIES || !(tail <= PROMISING * spread))
            break;
    }
    if (patch->kind != PATCH_ROUGH &&
        !holds_on_diagonal(quilt, patch, patch_box(quilt, column, row)))
        patch->kind = PATCH_ROUGH;
    quilt->work = work;
    return patch;
}

static int patch_index(const Quilt *quilt, Point page, int axis) {
    return (int)clamp(point_get(page, axis) / point_get(quilt->side, axis), 0,
                      quilt->counts[axis] - 1);
}

double quilt_at(Quilt *quilt, Point at, Point page, double level) {
    if (!box_overlaps(view_box(&quilt->view), (Box){page, page}))
        return own_value(quilt, at);
    int column = patch_index(quilt, page, 0), row = patch_index(quilt, page, 1);
    const QuiltPatch *patch = patch_at(quilt, column, row);
    if (patch->kind != PATCH_SERIES)
        return patch->kind == PATCH_UNDEFINED ? NAN : own_value(quilt, at);
    Box box = patch_box(quilt, column, row);
    double value = series_at(quilt, patch, box, page);
    if (fabs(value - level) > patch->error)
        return value;
    for (int axis = 0; axis < 2; axis++) {
        Point beside = point_with(page, axis, point_get(page, axis) + MOST_SHIFT);
        if (fabs(series_at(quilt, patch, box, beside) - value) > patch->error)
            return value;
    }
    return own_value(quilt, at);
}

Interval quilt_range(Quilt *quilt, Box page) {
    int left = patch_index(quilt, page.low, 0), right = patch_index(quilt, page.high, 0),
        bottom = patch_index(quilt, page.low, 1), top = patch_index(quilt, page.high, 1);
    if ((right - left + 1) * (top - bottom + 1) > MOST_RANGED)
        return INTERVAL_ALL;
    Interval range = INTERVAL_NONE;
    for (int row = bottom; row <= top; row++)
        for (int column = left; column <= right; column++) {
            const QuiltPatch *patch = patch_at(quilt, column, row);
            if (patch->kind != PATCH_SERIES)
                return INTERVAL_ALL;
            Box box = patch_box(quilt, column, row);
            Point low = box_clamp(box, page.low), high = box_clamp(box, page.high);
            double middle = series_at(quilt, patch, box, point_mix(low, high, 0.5)),
                   reach = point_dot(patch->steepest, point_sub(high, low)) / 2 + patch->error;
            range = interval_hull(range, (Interval){middle - reach, middle + reach});
        }
    return range;
}
