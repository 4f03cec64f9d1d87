#include "trace/refine.h"

#include <float.h>

#include "base/deadline.h"
#include "math/solve.h"
#include "trace/cell.h"

enum {
    RESTLESS = 300,     /* evaluations after which small wiggles count as noise */
    MOST_HALVINGS = 24, /* after which a rise of a tolerance is taken for a step */
    COLUMN_JUMPS = 60,  /* that each earn the column more enclosures */
    JUMP_ENCLOSURES = 120,
    COLUMN_CHORDS = 8, /* for one enclosure within a column, whose samples are on a budget */
};

/* No parameter lies between zero and this: smaller floats lack digits. */
static const double TINY = 1e-280;

/* Chords are clipped by interpolation, which keeps its digits within this distance. */
static const double NEAR_PAGE = 1e6;

bool node_is_sound(Probed node) {
    return !isnan(node.at.x) && !node.blind;
}

Probed node_at(const CurveSampler *sampler, double t) {
    return (Probed){.t = t, .at = probe_at(sampler->probe, t)};
}

/* Whether the curve provably stands upright beside t. Rounding then only moves a point along it. */
static bool is_upright(const CurveSampler *sampler, double t, double noise) {
    for (int side = -1; side <= 1 && t != 0; side += 2) {
        Jet xy[2];
        Interval near = interval_between(t, t + side * 1024 * DBL_EPSILON * fabs(t));
        if (probe_enclose(sampler->probe, near.low, near.high, xy) == ENCLOSED &&
            !((xy[0].flags | xy[1].flags) & JET_BROKEN) && !jet_is_undefined(xy[0]) &&
            !jet_is_undefined(xy[1]) &&
            interval_least(xy[0].slope) + interval_least(xy[1].slope) >
                greater(sampler->options.chord, noise / 1000) &&
            sampler->probe->function->along != NO_AXIS)
            return true;
    }
    return false;
}

Probed node_vetted(CurveSampler *sampler, Probed node) {
    bool bridging = sampler->widest_bridge > 0;
    if (isnan(node.at.x) || (!bridging && sampler->sampled) ||
        (node.t > sampler->quiet.low && node.t < sampler->quiet.high))
        return node;
    double noise = probe_noise(sampler->probe, node.t);
    bool far = view_outside(&sampler->probe->view, node.at) > lesser(4 * noise, FAR_AWAY / 2) &&
               !sampler->options.everywhere;
    sampler->garbled |= noise > FAR_AWAY;
    if (noise <= sampler->options.chord || far || is_upright(sampler, node.t, noise))
        return node;
    sampler->garbled = node.blind = bridging;
    if (!bridging && noise > 2 * sampler->options.tolerance)
        trouble_note(&sampler->trace->noisy, node.t, node.t, lesser(noise, FAR_AWAY));
    return node;
}

void sampler_emit(CurveSampler *sampler, Probed node, double slack) {
    if (node.blind) {
        sampler->blind_since = lesser(sampler->blind_since, node.t);
        double columns = probe_share(sampler->probe, sampler->blind_since, node.t) * FEWEST_COLUMNS;
        sampler->too_noisy = sampler->too_noisy || columns > sampler->widest_bridge;
        sampler->pending = LINK_HOLE;
        Intervals *drowned = &sampler->trace->drowned;
        if (drowned->count && ARRAY_LAST(*drowned).low == sampler->blind_since)
            drowned->count--; /* the same zone, which has grown */
        if (columns > 1)
            ARRAY_PUSH(sampler->pool, *drowned, (Interval){sampler->blind_since, node.t});
    } else if (isnan(node.at.x)) {
        sampler->pending = sampler->pending == LINK_HOLE ? LINK_HOLE : LINK_GAP;
    } else {
        Samples *samples = &sampler->trace->samples;
        Link link = samples->count ? sampler->pending : LINK_GAP;
        ARRAY_PUSH(sampler->pool, *samples, (Sample){node.t, node.at, slack, link, false});
        sampler->pending = LINK_SOLID;
        sampler->blind_since = NAN;
    }
}

void sampler_note_unproved(CurveSampler *sampler, double from, double to) {
    Intervals *unproved = &sampler->trace->unproved;
    if (unproved->count && ARRAY_LAST(*unproved).high >= from)
        ARRAY_LAST(*unproved).high = to;
    else
        ARRAY_PUSH(sampler->pool, *unproved, (Interval){from, to});
}

static bool is_near_page(Point at) {
    return fabs(at.x) < NEAR_PAGE && fabs(at.y) < NEAR_PAGE;
}

/* An irregular place well inside (a, b). */
static double somewhere(CurveSampler *sampler, double a, double b) {
    return parameter_mix(a, b, 0.3 + 0.4 * solve_scatter(sampler->draws++),
                         sampler->probe->function->geometric);
}

/* The second defence against code that runs otherwise on intervals than on numbers. */
static bool is_contradicted(CurveSampler *sampler, const Jet xy[2], Probed a, Probed b) {
    if (xy[0].flags || xy[1].flags || probe_share(sampler->probe, a.t, b.t) * FEWEST_COLUMNS < 1)
        return false;
    Probed node = node_at(sampler, somewhere(sampler, a.t, b.t));
    if (node_is_sound(node) && cell_holds(xy, node.at, sampler->options.tolerance))
        return false;
    sampler->misled |=
        node_is_sound(node) && probe_float_noise(sampler->probe, node.t) < sampler->options.chord;
    return true;
}

/* Enclosures are computed in floats, so they prove nothing where those are noisy. Their noise is
 * only let pass if it is as large beside a point whose own estimate shows it to be too high. */
static bool is_blurred(CurveSampler *sampler, const Jet xy[2], Probed a, Probed b) {
    double chord = sampler->options.chord;
    if (!(xy[0].noise + xy[1].noise > chord) || sampler->widest_bridge == 0 ||
        probe_share(sampler->probe, a.t, b.t) * FEWEST_COLUMNS <= 1)
        return false;
    Jet near[2];
    double t = somewhere(sampler, a.t, b.t);
    return probe_float_noise(sampler->probe, t) > chord ||
           (probe_enclose(sampler->probe, t, nextafter(t, b.t), near) == ENCLOSED &&
            near[0].noise + near[1].noise <= chord);
}

bool refine_settle(CurveSampler *sampler, Probed a, Probed b, int most_chords) {
    Jet xy[2];
    double chord = sampler->options.chord, blur = 2 * sampler->trace->noise;
    bool unproved = sampler->probe->unsupported;
    if (!probe_enclose_surrogate(sampler->probe, a.t, b.t, xy) &&
        probe_enclose(sampler->probe, a.t, b.t, xy) != ENCLOSED)
        return false;
    if (jet_is_undefined(xy[0]) || jet_is_undefined(xy[1])) {
        if (node_is_sound(a) || node_is_sound(b))
            return false;
        sampler_emit(sampler, b, chord);
        return true;
    }
    unsigned flags = xy[0].flags | xy[1].flags;
    if (!flags && xy[0].noise + xy[1].noise < chord / 100 && b.t > sampler->quiet.high)
        sampler->quiet = (Interval){a.t, b.t};
    if (!node_is_sound(a) || !node_is_sound(b) || (flags & JET_PARTIAL) ||
        !cell_holds(xy, a.at, chord + blur) || !cell_holds(xy, b.at, chord + blur))
        return false;
    int chords = 0;
    bool hidden = cell_is_hidden(&sampler->probe->view, sampler->options, xy[0].value, xy[1].value);
    if (hidden || (!flags && nextafter(a.t, b.t) == b.t && !cell_may_spike(xy, a.at, b.at, chord)))
        chords = 1;
    else if (is_near_page(a.at) && is_near_page(b.at))
        chords = cell_chords(xy, a.at, b.at, chord);
    if (chords > most_chords || (chords == 1 && is_contradicted(sampler, xy, a, b)) ||
        (chords && !hidden && is_blurred(sampler, xy, a, b)))
        return false;
    Probed inner[CELL_MOST_CHORDS];
    for (int i = 1; i < chords; i++) {
        double share = (double)i / chords;
        inner[i] =
            node_at(sampler, parameter_mix(a.t, b.t, share, sampler->probe->function->geometric));
        if (!(segment_distance(inner[i].at, a.at, b.at) <= chord * (chords * chords + 1) + blur))
            return false;
    }
    for (int i = 1; i <= chords; i++)
        sampler_emit(sampler, i < chords ? inner[i] : b, chord);
    if (chords && unproved)
        sampler_note_unproved(sampler, a.t, b.t);
    return chords > 0;
}

/* A flight of steps that is narrower than a column looks like an upright line. So the half that
 * rises more is followed, until it is short or cannot be halved. */
static bool hides_step(CurveSampler *sampler, Probed a, Probed b) {
    for (int i = 0; i < MOST_HALVINGS; i++) {
        if (point_distance(a.at, b.at) < sampler->options.tolerance)
            return false;
        Probed middle = node_at(sampler, a.t + (b.t - a.t) / 2);
        if (!node_is_sound(middle))
            break;
        *(point_distance(a.at, middle.at) > point_distance(middle.at, b.at) ? &b : &a) = middle;
    }
    return true;
}

/* Emits (a, b] if the sample between them gives no reason to look closer. */
static bool believe(CurveSampler *sampler, Probed a, Probed middle, Probed b) {
    double chord = sampler->options.chord, tolerance = sampler->options.tolerance;
    int sound = node_is_sound(a) + node_is_sound(middle) + node_is_sound(b);
    if (sound == 0) {
        sampler_emit(sampler, middle, chord);
        sampler_emit(sampler, b, chord);
    }
    if (sound < 3)
        return sound == 0;
    Interval x = interval_with(interval_between(a.at.x, b.at.x), middle.at.x);
    Interval y = interval_with(interval_between(a.at.y, b.at.y), middle.at.y);
    double off = segment_distance(middle.at, a.at, b.at),
           share = segment_share(middle.at, a.at, b.at);
    double extent = interval_width(x) + interval_width(y);
    /* Across a jump the middle clings to one end. */
    bool even = extent < chord ||
                (share > 0.15 && share < 0.85 && is_near_page(a.at) && is_near_page(b.at));
    bool upright = extent > 4 * tolerance && !sampler->options.everywhere &&
                   probe_share(sampler->probe, a.t, b.t) * FEWEST_COLUMNS < 1;
    bool restless =
        sampler->probe->evaluations + COLUMN_EVALUATIONS > sampler->evaluations_until + RESTLESS;
    if (cell_is_hidden(&sampler->probe->view, sampler->options, x, y) ||
        (even && off <= chord / 2 && !(upright && hides_step(sampler, a, b))))
        sampler_emit(sampler, b, chord);
    else if (restless && extent < tolerance / 2)
        sampler_emit(sampler, b, greater(chord, extent / 2));
    else
        return false;
    return true;
}

/* Floats crowd toward zero, so there the exponent is halved instead of the value. */
static double split(const CurveSampler *sampler, double a, double b, double share) {
    const Function *function = sampler->probe->function;
    double small = lesser(fabs(a), fabs(b)), large = greater(fabs(a), fabs(b));
    if (a < 0 && b > 0)
        return 0;
    if (!function->geometric && large < 1e-12 * interval_width(function->domain) &&
        large > 16 * small)
        return small < TINY && large < 16 * TINY
                   ? a
                   : copysign(sqrt(greater(small, TINY)) * sqrt(large), a + b);
    double t = parameter_mix(a, b, share, function->geometric);
    return t > a && t < b ? t : a + (b - a) / 2;
}

void refine_stretch(CurveSampler *sampler, Probed a, Probed b, bool tried) {
    Probe *probe = sampler->probe;
    deadline_tick(sampler->pool);
    sampler->spent = sampler->spent || probe->evaluations > sampler->evaluations_until;
    if (sampler->spent || sampler->too_noisy)
        return;
    bool proving = !probe->unsupported && probe->enclosures < sampler->enclosures_until &&
                   !a.blind && !b.blind;
    if (proving && !tried && refine_settle(sampler, a, b, COLUMN_CHORDS))
        return;
    double t =
        split(sampler, a.t, b.t, proving ? 0.5 : 0.4 + 0.2 * solve_scatter(sampler->draws++));
    bool blurred = (a.blind || b.blind) && b.t - a.t < 1e-3 * lesser(fabs(a.t), fabs(b.t)) &&
                   probe_share(probe, a.t, b.t) < 1e-14;
    blurred |= (isnan(a.at.x) || isnan(b.at.x)) && probe_share(probe, a.t, b.t) < 1e-25 &&
               b.t - a.t < lesser(fabs(a.t), fabs(b.t));
    if (!(t > a.t && t < b.t) || blurred) {
        sampler->pending = sampler->pending == LINK_SOLID ? LINK_JUMP : sampler->pending;
        if (proving && sampler->misses == 0 && node_is_sound(a) && node_is_sound(b) &&
            point_distance(a.at, b.at) > sampler->options.tolerance &&
            sampler->jumps++ < COLUMN_JUMPS) {
            sampler->enclosures_until += JUMP_ENCLOSURES;
            sampler->evaluations_until += JUMP_ENCLOSURES / 2;
        }
        sampler_emit(sampler, b, sampler->options.chord);
        return;
    }
    Probed middle = node_at(sampler, t);
    /* A sample that agrees with two sound ones is dropped, so its noise does not matter. */
    bool between_sound = node_is_sound(a) && node_is_sound(b);
    if (proving || !between_sound)
        middle = node_vetted(sampler, middle);
    sampler->sampled = sampler->sampled || !proving;
    if (!proving && believe(sampler, a, middle, b))
        return;
    if (!proving && between_sound)
        middle = node_vetted(sampler, middle);
    refine_stretch(sampler, a, middle, false);
    refine_stretch(sampler, middle, b, false);
}

bool refine_is_opaque(CurveSampler *sampler, Probed a, Probed b) {
    Jet xy[2];
    double t = somewhere(sampler, a.t, b.t), chord = sampler->options.chord;
    if (probe_enclose(sampler->probe, t, t, xy) != ENCLOSED)
        return true;
    if (jet_is_undefined(xy[0]) || jet_is_undefined(xy[1]))
        return node_is_sound(a) && node_is_sound(b) && node_is_sound(node_at(sampler, t));
    return interval_width(xy[0].value) + interval_width(xy[1].value) > chord ||
           (xy[0].noise + xy[1].noise > chord && probe_noise(sampler->probe, t) <= chord);
}

bool refine_scan(CurveSampler *sampler, Probed a, Probed b) {
    if (!believe(sampler, a, node_at(sampler, somewhere(sampler, a.t, b.t)), b))
        return false;
    sampler_note_unproved(sampler, a.t, b.t);
    return true;
}
