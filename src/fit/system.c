#include "fit/system.h"

#include <string.h>

/* The shortest handle, as a share of its segment and of the curve's radius. Empirical. */
static const double SHORTEST_SHARE = 0.06, SHORTEST_OF_RADIUS = 0.3;

/* A handle much shorter than its segment would pass for a kink, unless the curve itself turns as
 * tightly there. */
static double shortest_handle(const Track *track, const Knot *knot, const Knot *other) {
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
        Knot *knot = chain->knots + k;
        for (int side = first ? OUT : IN; side <= (last ? IN : OUT); side++) {
            unknowns->shortest[k][side] = shortest_handle(track, knot, knot + (side ? 1 : -1));
            knot->handle[side] = greater(knot->handle[side], unknowns->shortest[k][side]);
        }
    }
    unknowns->count = count;
}

enum { LANES = 4, MOMENTS = 7 };

/* Sums over one segment's residuals. A residual's row of the Jacobian is its slope times the
 * Bernstein basis, and products of two basis functions are multiples of s^k (1 - s)^(6 - k). So
 * seven moments for each of xx, xy and yy hold the whole matrix. */
typedef struct {
    double matrix[3][MOMENTS], gradient[2][4];
} Sums;

/* Floats, four at a time: they only steer the step, which is then measured in doubles. */
typedef struct {
    float s[LANES], x[LANES], y[LANES], value[LANES], weight[LANES];
} Batch;

typedef struct {
    float matrix[3][MOMENTS][LANES], gradient[2][4][LANES];
} LaneSums;

static void add_batch(LaneSums *restrict sums, const Batch *restrict batch) {
#pragma GCC unroll 1
    for (int i = 0; i < LANES; i++) { /* vectorised */
        float s = batch->s[i], r = 1 - s, b[4] = {r * r * r, r * r * s, r * s * s, s * s * s};
        float pull[2] = {batch->weight[i] * batch->x[i], batch->weight[i] * batch->y[i]};
        float products[3] = {pull[0] * batch->x[i], pull[0] * batch->y[i], pull[1] * batch->y[i]};
#pragma GCC unroll 7
        for (int k = 0; k < MOMENTS; k++) {
            float moment = b[k / 2] * b[k - k / 2];
            sums->matrix[0][k][i] += products[0] * moment;
            sums->matrix[1][k][i] += products[1] * moment;
            sums->matrix[2][k][i] += products[2] * moment;
        }
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++) {
            sums->gradient[0][k][i] += pull[0] * batch->value[i] * b[k];
            sums->gradient[1][k][i] += pull[1] * batch->value[i] * b[k];
        }
    }
}

static double across_lanes(const float lanes[LANES]) {
    return (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
}

static Sums sum_residuals(const Residual *items, const double *weights, int count, int segment) {
    LaneSums lanes = {0};
    for (int first = 0; first < count; first += LANES) {
        Batch batch;
        for (int i = 0; i < LANES; i++) {
            const Residual *item = items + (first + i < count ? first + i : first);
            batch.s[i] = (float)(item->u - segment);
            batch.x[i] = (float)item->slope.x;
            batch.y[i] = (float)item->slope.y;
            batch.value[i] = (float)item->value;
            batch.weight[i] = first + i < count ? (float)weights[first + i] : 0;
        }
        add_batch(&lanes, &batch);
    }
    Sums sums;
    for (int k = 0; k < 3 * MOMENTS; k++)
        sums.matrix[k / MOMENTS][k % MOMENTS] =
            across_lanes(lanes.matrix[k / MOMENTS][k % MOMENTS]);
    for (int k = 0; k < 2 * 4; k++)
        sums.gradient[k / 4][k % 4] = across_lanes(lanes.gradient[k / 4][k % 4]);
    return sums;
}

/* Carries a segment's sums over to its unknowns. Each of those moves one handle, or a knot with
 * its handle, in one direction. */
static void add_segment(System *system, const Unknowns *unknowns, const Chain *chain, int segment,
                        const Sums *sums) {
    /* Rows: start knot with handle, start handle, end knot with handle, end handle. */
    double m[3][4][4];
    Point gradient[4], moves[PER_SEGMENT];
    for (int c = 0; c < 3; c++) {
        const double *p = sums->matrix[c];
        double near = 3 * p[1] + 9 * p[2], far = 9 * p[4] + 3 * p[5];
        double inner = 9 * p[3] + 3 * p[4], outer = 3 * p[2] + 9 * p[3],
               both = outer + p[3] + 3 * p[4];
        double block[4][4] = {{p[0] + 3 * p[1] + near, near, both, outer},
                              {near, 9 * p[2], inner, 9 * p[3]},
                              {both, inner, far + 3 * p[5] + p[6], far},
                              {outer, 9 * p[3], far, 9 * p[4]}};
        memcpy(m[c], block, sizeof block);
    }
    const double *gx = sums->gradient[0], *gy = sums->gradient[1];
    gradient[0] = (Point){gx[0] + 3 * gx[1], gy[0] + 3 * gy[1]};
    gradient[1] = (Point){3 * gx[1], 3 * gy[1]};
    gradient[2] = (Point){3 * gx[2] + gx[3], 3 * gy[2] + gy[3]};
    gradient[3] = (Point){3 * gx[2], 3 * gy[2]};
    int index[PER_SEGMENT];
    for (int end = 0; end < 2; end++) {
        int k = segment + end, side = end ? IN : OUT;
        const Knot *knot = chain->knots + k;
        Point away = point_scale(knot->heading[side], end ? -1 : 1),
              *move = &moves[end ? PER_KNOT : 0];
        move[X] = (Point){1, 0};
        move[Y] = (Point){0, 1};
        move[ANGLE] = point_scale(point_perp(away), knot->handle[side] / system->lever[k][side]);
        move[LENGTH] = away;
        memcpy(&index[end ? PER_KNOT : 0], unknowns->index[k][side],
               sizeof unknowns->index[k][side]);
        /* A handle at its shortest is held there while the gradient presses on it. */
        if (knot->handle[side] <= unknowns->shortest[k][side] &&
            point_dot(gradient[2 * end + 1], away) > 0)
            index[PER_KNOT * end + LENGTH] = FIXED;
    }
    for (int i = 0; i < PER_SEGMENT; i++) {
        if (index[i] == FIXED)
            continue;
        Point a = moves[i];
        system->gradient[index[i]] += point_dot(gradient[i / 2], a);
        for (int j = 0; j <= i; j++) {
            if (index[j] == FIXED)
                continue;
            Point b = moves[j];
            int high = index[i] > index[j] ? index[i] : index[j];
            system->matrix[high][2 * high - index[i] - index[j]] +=
                m[0][i / 2][j / 2] * a.x * b.x + m[1][i / 2][j / 2] * (a.x * b.y + a.y * b.x) +
                m[2][i / 2][j / 2] * a.y * b.y;
        }
    }
}

void system_build(System *system, const Unknowns *unknowns, const Chain *chain,
                  const Residuals *residuals, const double *weights) {
    memset(system->matrix, 0, (size_t)unknowns->count * sizeof system->matrix[0]);
    memset(system->gradient, 0, (size_t)unknowns->count * sizeof system->gradient[0]);
    for (int k = 0; k <= chain->segments; k++) {
        const double *handle = chain->knots[k].handle;
        bool shared = chain->smooth && k > 0 && k < chain->segments;
        for (int side = IN; side <= OUT; side++)
            system->lever[k][side] = shared ? greater(handle[IN], handle[OUT]) : handle[side];
    }
    for (int segment = 0, from = 0; segment < chain->segments; segment++) {
        int to = from;
        while (to < residuals->count &&
               (residuals->items[to].u < segment + 1 || segment + 1 == chain->segments))
            to++;
        Sums sums = sum_residuals(residuals->items + from, weights + from, to - from, segment);
        add_segment(system, unknowns, chain, segment, &sums);
        from = to;
    }
}

double system_solve(const System *system, int count, double damping, double *step) {
    double lower[MAX_UNKNOWNS][BAND], inverse[MAX_UNKNOWNS] = {0}, expected = 0;
    for (int i = 0; i < count; i++) {
        int first = i < BAND ? 0 : i - BAND + 1;
        double row[BAND], diagonal = system->matrix[i][0] + damping, rest = -system->gradient[i];
        for (int j = first; j < i; j++) {
            double sum = system->matrix[i][i - j];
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
    for (int i = count - 1; i >= 0; i--) {
        step[i] *= inverse[i];
        for (int j = i + 1; j < count && j - i < BAND; j++)
            step[i] -= lower[j][j - i] * step[j];
        expected += step[i] * (damping * step[i] - system->gradient[i]);
    }
    return expected;
}

void system_apply(Chain *chain, const Unknowns *unknowns, const System *system,
                  const double *step) {
    for (int k = 0; k <= chain->segments; k++) {
        Knot *knot = chain->knots + k;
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
