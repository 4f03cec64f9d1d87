#include "plane/taylor.h"

/* Rounding may leave two bounds of one thing apart. */
static void narrow(Interval *bound, Interval other) {
    Interval both = interval_meet(*bound, other);
    *bound = interval_is_empty(both) ? *bound : both;
}

/* The value and the slopes at the centre of a box, from values a short step away. That costs a
 * fraction of a bound. False if their noise would outweigh what the bends leave open. */
static bool by_differences(Chart *chart, int node, Point middle, Point radius, const Bound *whole,
                           const Bends *bends, Bound *centre) {
    const double share = 1.0 / 64; /* of the radius */
    GuardLine guard = {node, 0};
    double noise = 4 * whole->noise;
    double open = bound_product(interval_most(bends->by[0]), radius.x * radius.x) +
                  bound_product(interval_most(bends->by[2]), radius.y * radius.y);
    if (!(noise < share * share * open) || !isfinite(whole->middle))
        return false;
    *centre = (Bound){.value = {whole->middle - noise, whole->middle + noise}};
    for (int axis = 0; axis < 2; axis++) {
        double from = point_get(middle, axis), to = from + share * point_get(radius, axis);
        centre->slopes[axis] = whole->slopes[axis];
        if (!(to > from))
            continue;
        double rise = chart_guard_at(chart, guard, point_with(middle, axis, to)) - whole->middle;
        if (!isfinite(rise))
            return false;
        centre->slopes[axis] = interval_sub(
            interval_scale((Interval){rise - 2 * noise, rise + 2 * noise}, 1 / (to - from)),
            interval_scale(bends->by[axis + axis], (to - from) / 2));
    }
    return true;
}

Interval taylor_bound(Chart *chart, int node, Box box, Interval slopes[2], Bends *found,
                      double *noise) {
    Bounder *bounder = &chart->bounder;
    Bound whole, centre;
    if (!box_equals(bounder->box, box)) {
        chart->answer->enclosures++;
        bounder_aim(bounder, box, chart->logarithmic);
    }
    if (!bounder_bends(bounder, node, &whole, found)) {
        *found = (Bends){{INTERVAL_ALL, INTERVAL_ALL, INTERVAL_ALL}};
        return INTERVAL_ALL;
    }
    for (int axis = 0; axis < 2; axis++)
        narrow(slopes + axis, whole.slopes[axis]);
    *noise = whole.noise;
    const Interval *bends = found->by;
    Point radius = bounder->radius,
          middle = point_add(box.low, point_scale(point_sub(box.high, box.low), 0.5));
    double twist = bound_product(interval_most(bends[1]) * radius.x, radius.y);
    if (!isfinite(bound_product(interval_most(bends[0]), radius.x) +
                  bound_product(interval_most(bends[2]), radius.y) + twist))
        return whole.value;
    if (!by_differences(chart, node, middle, radius, &whole, found, &centre))
        centre = chart_bound(chart, node, chart_speck(chart, middle));
    if (centre.rough || interval_is_empty(centre.value))
        return whole.value;
    Interval value = interval_add(centre.value, (Interval){-twist, twist});
    for (int axis = 0; axis < 2; axis++) {
        double side = point_get(radius, axis);
        if (side == 0)
            continue;
        double reach = bound_product(side, interval_most(centre.slopes[axis]));
        double change = interval_most(bends[axis + axis]) * side + twist / side;
        value = interval_add(
            interval_add(value, (Interval){-reach, reach}),
            interval_scale(interval_scale(interval_with(bends[axis + axis], 0), side), side / 2));
        narrow(slopes + axis, interval_add(centre.slopes[axis], (Interval){-change, change}));
    }
    narrow(&value, whole.value);
    return value;
}
