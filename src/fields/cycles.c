#include "fields/cycles.h"

enum { MOST_LAPS = 24 };

/* A lap that misses its start by less than this many chords is closed. */
static const double CLOSED = 1.5;

/* In spacings: how far a gate reaches to each side, and the shortest cycle worth a line. */
static const double GATE_WIDTH = 2, SHORTEST = 2;

/* Laps whose misses shrink less than this do not get there in time. */
static const double SLOWEST = 0.97;

double gate_miss(Gate gate, Point a, Point b) {
    double before = point_dot(point_sub(a, gate.at), gate.heading),
           after = point_dot(point_sub(b, gate.at), gate.heading);
    if (!(before < 0 && after >= 0))
        return NAN;
    return point_cross(gate.heading,
                       point_sub(point_mix(a, b, before / (before - after)), gate.at));
}

/* From the walk's start round to its gate. The miss is NaN if it is not met within the window's
 * perimeter, twice over. False if the line ends or leaves. */
static bool run_lap(StreamWalk *walk, Gate gate, double *miss) {
    const Field *field = walk->field;
    Point size = field->canvas->view.size;
    *miss = NAN;
    while (walk->sample.t < 4 * (size.x + size.y)) {
        Point before = walk->sample.at;
        if (!walk_on(walk) || canvas_outside(field->canvas, walk->sample.at) > 0)
            return false;
        double beside = gate_miss(gate, before, walk->sample.at);
        if (fabs(beside) < GATE_WIDTH * field->spacing) {
            *miss = beside;
            return walk->sample.t > SHORTEST * field->spacing;
        }
    }
    return true;
}

bool cycle_find(StreamWalk *walk, double way, Point *at) {
    double previous = NAN;
    int strays = 0;
    for (int lap = 0; lap < MOST_LAPS && strays < 2 && walk_start(walk, *at, way); lap++) {
        Gate gate = {*at, walk->heading};
        double miss = NAN;
        if (!run_lap(walk, gate, &miss))
            return false;
        if (fabs(miss) < CLOSED * walk->chord)
            return lap > 0; /* if it was closed at once, so are its neighbours */
        strays += isnan(miss);
        /* Misses shrink in a fixed ratio, so their sum is known: Aitken's extrapolation. */
        double ratio = miss / previous;
        bool leaps = ratio > 0 && ratio < SLOWEST;
        double shift = leaps ? clamp(miss / (1 - ratio), -greater(fabs(miss), walk->field->spacing),
                                     greater(fabs(miss), walk->field->spacing))
                             : miss;
        previous = leaps ? NAN : miss;
        *at = isnan(miss) ? walk->sample.at : point_step(*at, point_perp(gate.heading), shift);
    }
    return false;
}
