#include "fit/system.h"

#include <stdlib.h>
#include <string.h>

/* The shortest handle, as a share of its segment and of the curve's radius. Empirical. */
static const double SHORTEST_SHARE = 0.06, SHORTEST_OF_RADIUS = 0.3;

/* A handle much shorter than its segment would pass for a kink, unless the curve itself turns as
 * tightly there. */
static double shortest_handle(const Track *track, const FitKnot *knot, const FitKnot *other) {
    double arc = fabs(track_arc(track, other->position) - track_arc(track, knot->position));
    double radius = track->vertices[(size_t)knot->position].radius;
    return greater(track_shortest_handle(track),
                   lesser(SHORTEST_SHARE * arc, SHORTEST_OF_RADIUS * radius));
}

void unknowns_number(Unknowns *unknowns, Chain *chain, const Track *track) {
    int count = 0;
    for (int k = 0; k <= chain->segments; k++) {
        int *in = unknowns->index[k][IN], *out = unknowns->index[k][OUT];
        bool first = k == 0, last = k == chain->segments, inner = !first && !last;
        in[LENGTH] = first ? FIXED : count++;
        in[ANGLE] = inner || (last && chain->loose_end) ? count++ : FIXED;
        in[X] = out[X] = inner ? count++ : FIXED;
        in[Y] = out[Y] = inner ? count++ : FIXED;
        if (inner && chain->smooth)
            out[ANGLE] = in[ANGLE];
        else
            out[ANGLE] = inner || (first && chain->loose_start) ? count++ : FIXED;
        out[LENGTH] = last ? FIXED : count++;
        FitKnot *knot = chain->knots + k;
        for (int side = first ? OUT : IN; side <= (last ? IN : OUT); side++) {
            unknowns->shortest[k][side] = shortest_handle(track, knot, knot + (side ? 1 : -1));
            knot->handle[side] = greater(knot->handle[side], unknowns->shortest[k][side]);
        }
    }
    unknowns->count = count;
}

/* A column of the Jacobian, within one segment. Each unknown moves one handle, or a knot with its
 * handle, in one direction; a residual feels that through the Bernstein basis. */
typedef struct {
    int index;
    int basis; /* start knot with handle, start handle, end knot with handle, end handle */
    LanePoint move;
} JacobianColumn;

static int list_columns(const NormalEquations *system, const Unknowns *unknowns, const Chain *chain,
                        int segment, JacobianColumn *columns) {
    int count = 0;
    for (int end = 0; end < 2; end++) {
        int k = segment + end, side = end ? IN : OUT;
        const FitKnot *knot = chain->knots + k;
        Point away = point_scale(knot->heading[side], end ? -1 : 1);
        Point turn = point_scale(point_perp(away), knot->handle[side] / system->lever[k][side]);
        const Point moves[] = {[X] = {1, 0}, [Y] = {0, 1}, [ANGLE] = turn, [LENGTH] = away};
        for (int i = 0; i < PER_KNOT; i++)
            if (unknowns->index[k][side][i] != FIXED)
                columns[count++] = (JacobianColumn){unknowns->index[k][side][i],
                                                    2 * end + i / 2,
                                                    {lanes_all(moves[i].x), lanes_all(moves[i].y)}};
    }
    return count;
}

/* Sums over one segment's residuals: the lower triangle of the matrix, row by row, each row
 * followed by its entry of the gradient. */
enum { MOST_SUMS = PER_SEGMENT * (PER_SEGMENT + 3) / 2 };

static inline __attribute__((always_inline)) void
sum_blocks(const Residuals *residuals, const Lanes *weights, Lanes from, Lanes to,
           const JacobianColumn *columns, int count, float *totals) {
    Lanes sums[MOST_SUMS];
    for (int i = 0; i < count * (count + 3) / 2; i++)
        sums[i] = (Lanes){0};
    for (int b = 0; b < residuals->count; b++) {
        const ResidualBlock *block = residuals->blocks + b;
        Mask on = (block->u >= from) & (block->u < to);
        if (!mask_any(on))
            continue;
        Lanes s = block->u - from, r = 1 - s, weight = lanes_where(on, weights[b]);
        Lanes near = 3 * r * s * r, far = 3 * r * s * s, row[PER_SEGMENT], *sum = sums;
        const Lanes basis[] = {r * r * r + near, near, far + s * s * s, far};
#pragma GCC unroll 8
        for (int i = 0; i < count; i++) {
            row[i] = lanes_dot(block->slope, columns[i].move) * basis[columns[i].basis];
            Lanes weighted = weight * row[i];
#pragma GCC unroll 8
            for (int j = 0; j <= i; j++)
                *sum++ += weighted * row[j];
            *sum++ += weighted * block->value;
        }
    }
    for (int i = 0; i < count * (count + 3) / 2; i++)
        totals[i] = lanes_sum(sums[i]);
}

static void add_segment(NormalEquations *system, const Unknowns *unknowns, const Chain *chain,
                        int segment, const Residuals *residuals, const Lanes *weights) {
    JacobianColumn columns[PER_SEGMENT];
    float totals[MOST_SUMS] = {0};
    int count = list_columns(system, unknowns, chain, segment, columns);
    Lanes from = lanes_all(segment), to = from + (segment + 1 < chain->segments ? 1.0F : 2.0F);
    /* As in system_solve. */
    if (count == 5)
        sum_blocks(residuals, weights, from, to, columns, 5, totals);
    else if (count == 3)
        sum_blocks(residuals, weights, from, to, columns, 3, totals);
    else
        sum_blocks(residuals, weights, from, to, columns, count < PER_SEGMENT ? count : PER_SEGMENT,
                   totals);
    const float *row = totals;
    for (int i = 0; i < count; row += i + 2, i++) {
        int k = segment + columns[i].basis / 2, side = k == segment ? OUT : IN;
        /* A handle at its shortest is held there while the gradient presses on it. */
        if (columns[i].index == unknowns->index[k][side][LENGTH] && row[i + 1] > 0 &&
            chain->knots[k].handle[side] <= unknowns->shortest[k][side]) {
            columns[i].index = FIXED;
            continue;
        }
        system->gradient[columns[i].index] += row[i + 1];
        for (int j = 0; j <= i; j++) {
            int a = columns[i].index, b = columns[j].index;
            if (b != FIXED)
                system->matrix[a > b ? a : b][abs(a - b)] += row[j];
        }
    }
}

void system_build(NormalEquations *system, const Unknowns *unknowns, const Chain *chain,
                  const Residuals *residuals, const Lanes *weights) {
    memset(system->matrix, 0, (size_t)unknowns->count * sizeof system->matrix[0]);
    memset(system->gradient, 0, (size_t)unknowns->count * sizeof system->gradient[0]);
    for (int k = 0; k <= chain->segments; k++) {
        const double *handle = chain->knots[k].handle;
        bool shared = chain->smooth && k > 0 && k < chain->segments;
        for (int side = IN; side <= OUT; side++)
            system->lever[k][side] = shared ? greater(handle[IN], handle[OUT]) : handle[side];
    }
    for (int segment = 0; segment < chain->segments; segment++)
        add_segment(system, unknowns, chain, segment, residuals, weights);
}

static inline __attribute__((always_inline)) double solve(const NormalEquations *system, int count,
                                                          double damping, double *step) {
    double lower[MAX_UNKNOWNS][BAND], inverse[MAX_UNKNOWNS], expected = 0;
    memset(inverse, 0, (size_t)count * sizeof *inverse);
#pragma GCC unroll 8
    for (int i = 0; i < count; i++) {
        int first = i < BAND ? 0 : i - BAND + 1;
        double row[BAND], diagonal = system->matrix[i][0] + damping, rest = -system->gradient[i];
#pragma GCC unroll 8
        for (int j = first; j < i; j++) {
            double sum = system->matrix[i][i - j];
#pragma GCC unroll 8
            for (int k = first; k < j; k++)
                sum -= row[i - k] * lower[j][j - k];
            row[i - j] = sum;
            lower[i][i - j] = sum * inverse[j];
            diagonal -= sum * lower[i][i - j];
            rest -= lower[i][i - j] * step[j];
        }
        inverse[i] = 1 / greater(diagonal, damping);
        step[i] = rest;
    }
#pragma GCC unroll 8
    for (int i = count - 1; i >= 0; i--) {
        step[i] *= inverse[i];
        int end = i + BAND < count ? i + BAND : count;
#pragma GCC unroll 8
        for (int j = i + 1; j < end; j++)
            step[i] -= lower[j][j - i] * step[j];
        expected += step[i] * (damping * step[i] - system->gradient[i]);
    }
    return expected;
}

/* The usual counts get loops that are unrolled: a segment alone, and two with a smooth join. */
double system_solve(const NormalEquations *system, int count, double damping, double *step) {
    return count == 3   ? solve(system, 3, damping, step)
           : count == 7 ? solve(system, 7, damping, step)
                        : solve(system, count, damping, step);
}

void system_apply(Chain *chain, const Unknowns *unknowns, const NormalEquations *system,
                  const double *step) {
    for (int k = 0; k <= chain->segments; k++) {
        FitKnot *knot = chain->knots + k;
        for (int side = IN; side <= OUT; side++) {
            const int *index = unknowns->index[k][side];
            if (side == IN && index[X] != FIXED)
                knot->at = point_add(knot->at, (Point){step[index[X]], step[index[Y]]});
            if (index[ANGLE] != FIXED) {
                double angle = step[index[ANGLE]] / system->lever[k][side];
                Point heading = knot->heading[side];
                knot->heading[side] = point_unit(point_step(heading, point_perp(heading), angle));
            }
            if (index[LENGTH] != FIXED)
                knot->handle[side] =
                    greater(knot->handle[side] + step[index[LENGTH]],
                            greater(knot->handle[side] / 4, unknowns->shortest[k][side]));
        }
    }
}
