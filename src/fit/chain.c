/* Levenberg-Marquardt steps on a weighted sum of squared residuals. After each step Lawson's rule
 * multiplies every weight by its residual, which turns least squares into least maximum. The
 * weighted mean square is a lower bound on that maximum, so a hopeless chain is dropped early. */
#include "fit/chain.h"

#include <string.h>

#include "fit/distance.h"
#include "fit/system.h"

/* These are empirical; the count of segments barely changes within a factor of three of each. */
static const double WEIGHT_FLOOR = 0.1; /* of the mean weight */
static const double LEAST_DAMPING = 1e-7;
static const double FIRST_DAMPING = 0.02; /* times the tolerance over a segment's length */

/* Handles of another length can trace nearly the same curve, so the minimum lies along a bent
 * valley. A step may climb its side by this factor; the next one comes down again, farther on. */
static const double UPHILL = 1.4;

/* Keeps each segment's controls between its ends in x, which makes x monotone. */
static void keep_forward(Chain *chain, double way) {
    for (int k = 0; k < chain->segments && way != 0; k++) {
        FitKnot *from = chain->knots + k, *to = from + 1;
        to->at.x =
            way * clamp(way * to->at.x, way * from->at.x, way * chain->knots[chain->segments].at.x);
        double room = way * (to->at.x - from->at.x);
        for (int side = IN; side <= OUT; side++) {
            FitKnot *knot = side == IN ? to : from;
            Point *heading = &knot->heading[side];
            if (way * heading->x < 0)
                *heading = (Point){0, copysign(1, heading->y)};
            if (knot->handle[side] * way * heading->x > room)
                knot->handle[side] = greater(room / (way * heading->x), 1e-9);
        }
    }
}

static double mean_square(const Residuals *residuals, const Lanes *weights) {
    Lanes sum = {0};
    for (int i = 0; i < residuals->count; i++)
        sum += weights[i] * residuals->blocks[i].value * residuals->blocks[i].value;
    return lanes_sum(sum);
}

/* Equal weights that add up to 1, but none in an idle lane. */
static void weigh_evenly(const Stations *stations, const Residuals *residuals, Lanes *weights) {
    Lanes each = lanes_all(1.0 / (2 * stations->count + 1));
    for (int i = 0; i < residuals->count; i++)
        weights[i] =
            lanes_where((Mask){0, 1, 2, 3} < stations->count + i % 2 - i / 2 * LANES, each);
}

/* Lawson's rule. A floor under the weights lets a point count again when its error grows. */
static void reweigh(const Stations *stations, const Residuals *residuals, Lanes *weights) {
    Lanes sum = {0}, floor = lanes_all(WEIGHT_FLOOR / (2 * stations->count + 1));
    Lanes per_worst = lanes_all(1 / residuals->worst);
    for (int i = 0; i < residuals->count; i++) {
        weights[i] = lanes_where(weights[i] > 0, weights[i] + floor) *
                     (lanes_abs(residuals->blocks[i].value) * per_worst + 0.01F);
        sum += weights[i];
    }
    sum = lanes_all(1 / lanes_sum(sum));
    for (int i = 0; i < residuals->count; i++)
        weights[i] *= sum;
}

static void copy_knots(Chain *to, const Chain *from) {
    memcpy(to->knots, from->knots, (size_t)(from->segments + 1) * sizeof(FitKnot));
}

static double first_damping(const Chain *chain, const Track *track) {
    double arc = track_arc(track, chain->knots[chain->segments].position) -
                 track_arc(track, chain->knots[0].position);
    return greater(FIRST_DAMPING * track->limit * chain->segments / (arc + track->limit),
                   LEAST_DAMPING);
}

/* `kept` is the share of the expected gain that a step made. */
static double next_damping(double damping, double kept, bool moved) {
    return greater(damping * (kept > 0.6 ? 0.5 : kept > 0.2 ? 1 : moved ? 2 : 6), LEAST_DAMPING);
}

double chain_improve(Chain *chain, const Track *track, Effort effort) {
    Unknowns unknowns;
    Stations stations;
    NormalEquations system;
    Residuals buffers[2], *now = buffers, *next = buffers + 1;
    Lanes weights[MAX_BLOCKS];
    double step[MAX_UNKNOWNS];
    unknowns_number(&unknowns, chain, track);
    keep_forward(chain, track->piece->forward);
    stations_place(&stations, chain, track, effort.density, now);
    residuals_measure(&stations, chain, track, now, now);
    weigh_evenly(&stations, now, weights);
    Chain current = *chain, trial = *chain;
    double best = now->worst, damping = first_damping(chain, track),
           cost = mean_square(now, weights);
    bool moved = true;
    for (int steps = 0, slow = 0; steps < effort.steps && best > effort.goal && slow < 2; steps++) {
        if (moved)
            system_build(&system, &unknowns, &current, now, weights);
        double expected =
            system_solve(&system, unknowns.count, damping / (track->limit * track->limit), step);
        copy_knots(&trial, &current);
        system_apply(&trial, &unknowns, &system, step);
        keep_forward(&trial, track->piece->forward);
        residuals_measure(&stations, &trial, track, now, next);
        double reached = mean_square(next, weights), rate = reached / cost;
        moved = rate < UPHILL;
        damping = next_damping(damping, (cost - reached) / expected, moved);
        if (!moved)
            continue;
        next = now;
        now = buffers + (next == buffers);
        copy_knots(&current, &trial);
        if (now->worst < best) {
            best = now->worst;
            copy_knots(chain, &current);
            if (best <= 1)
                stations_locate_knots(&stations, now, track, chain);
        }
        /* Slow: eight more steps at this rate would not reach the mark. */
        double four = rate * rate * rate * rate;
        slow = reached * four * four > effort.futile * effort.futile ? slow + 1 : 0;
        if (rate > 1.2 || reached < 1) /* least squares is going astray, or may succeed */
            reweigh(&stations, now, weights);
        cost = mean_square(now, weights);
    }
    return best;
}

double chain_check(Chain *chain, const Track *track, double give_up) {
    double worst = 0;
    for (int k = chain->segments - 1; k >= 0 && worst <= track->limit; k--) {
        FitKnot *knot = chain->knots + k;
        Cubic cubic = track_round(track, knots_cubic(knot));
        knot->error =
            distance_bound(track, &cubic, knot->position, knot[1].position, give_up * track->limit);
        worst = greater(worst, knot->error);
    }
    return worst / track->limit;
}
