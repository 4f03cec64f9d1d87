#include "trace/disc.h"

#include "trace/clip.h"

/* Nearer to the rim than this, a point is on it. */
static const double ON_RIM = 1e-6;

/* How far the chords of an arc lie from it; well below the finest tolerance. */
static const double ARC_SAG = 1e-4;

double disc_outside(Disc disc, Point p) {
    return point_is_finite(p) ? greater(0, point_distance(p, disc.centre) - disc.radius) : INFINITY;
}

static Point on_rim(Disc disc, Point p) {
    return point_step(disc.centre, point_unit(point_sub(p, disc.centre)), disc.radius);
}

static double beyond_rim(const void *edge, Point p) {
    const Disc *disc = edge;
    return point_distance(p, disc->centre) - disc->radius;
}

/* After this no chord is partly inside and partly outside. */
static Samples split_at_rim(Pool *pool, Disc disc, PageCurve curve, Samples samples) {
    Samples out = {0};
    ARRAY_RESERVE(pool, out, samples.count + 16);
    for (size_t i = 0; i < samples.count; i++) {
        const Sample *to = samples.items + i, *from = i && sample_is_joined(to) ? to - 1 : to;
        double length = point_distance(from->at, to->at);
        Point way = point_unit(point_sub(to->at, from->at)),
              inward = point_sub(disc.centre, from->at);
        double aside = point_cross(way, inward),
               half = sqrt(disc.radius * disc.radius - aside * aside);
        for (int side = -1; side <= 1; side += 2) { /* where the chord's line enters, and leaves */
            double along = point_dot(way, inward) + side * half;
            if (along > 0 && along < length &&
                disc_outside(disc, (side < 0 ? from : to)->at) > ON_RIM &&
                lesser(along, length - along) > ON_RIM) {
                Sample cross = clip_crossing(curve, beyond_rim, &disc, to, along / length);
                cross.at = on_rim(disc, cross.at);
                ARRAY_PUSH(pool, out, cross);
            }
        }
        ARRAY_PUSH(pool, out, *to);
    }
    return out;
}

static double outside_disc(const void *disc, Point p) {
    return disc_outside(*(const Disc *)disc, p);
}

Samples disc_cut(Pool *pool, Disc disc, double tolerance, PageCurve curve, Samples samples) {
    return clip_drop(split_at_rim(pool, disc, curve, samples), outside_disc, &disc, tolerance);
}

/* From the last sample, which is on the rim, through `sweep` radians to `end`. */
static void add_arc(Pool *pool, Disc disc, double sweep, Sample end, Samples *out) {
    Sample start = ARRAY_LAST(*out);
    Point from = point_sub(start.at, disc.centre);
    size_t chords = (size_t)ceil(fabs(sweep) / sqrt(8 * ARC_SAG / disc.radius));
    ARRAY_LAST(*out).corner = true;
    for (size_t k = 1; k < chords; k++) {
        double share = (double)k / (double)chords, angle = share * sweep;
        Point at =
            point_step(point_step(disc.centre, from, cos(angle)), point_perp(from), sin(angle));
        ARRAY_PUSH(
            pool, *out,
            (Sample){parameter_mix(start.t, end.t, share, false), at, ARC_SAG, LINK_SOLID, false});
    }
    ARRAY_PUSH(pool, *out, (Sample){end.t, on_rim(disc, end.at), ARC_SAG, LINK_SOLID, true});
}

Samples disc_clamp(Pool *pool, Disc disc, PageCurve curve, Samples samples) {
    Samples all = split_at_rim(pool, disc, curve, samples), out = {0};
    double sweep = 0;
    for (size_t i = 0; i < all.count; i++) {
        Sample sample = all.items[i];
        bool outside = disc_outside(disc, sample.at) > ON_RIM,
             joined = i && sample_is_joined(&sample);
        if (!joined || (!outside && disc_outside(disc, all.items[i - 1].at) <= ON_RIM)) {
            sample.at = outside ? on_rim(disc, sample.at) : sample.at;
            ARRAY_PUSH(pool, out, sample);
            continue;
        }
        Point a = point_sub(all.items[i - 1].at, disc.centre),
              b = point_sub(sample.at, disc.centre);
        sweep += atan2(point_cross(a, b), point_dot(a, b));
        if (!outside || i + 1 == all.count || !sample_is_joined(all.items + i + 1)) {
            /* Two turns cover the disc as well as many. */
            add_arc(pool, disc,
                    fabs(sweep) > 4 * PI ? fmod(sweep, 2 * PI) + copysign(2 * PI, sweep) : sweep,
                    sample, &out);
            sweep = 0;
        }
    }
    ARRAY_RELEASE(pool, all);
    return out;
}
