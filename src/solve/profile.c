/* A stretch is halved until its enclosure settles it. From the width of a cell down that goes on a
 * budget; after it samples decide, and a cell that they cannot follow either is doubted. */
#include "solve/profile.h"

#include <float.h>

#include "base/deadline.h"

enum {
    CELL_ENCLOSURES = 400, /* a pole or a jump takes about 200 */
    LOOSE_ENCLOSURES = 4,  /* where they did not settle the cells before */
    REFUND = 120,          /* of enclosures, for each thing that they find */
    MOST_REFUNDS = 100,
    CELL_SAMPLES = 1500,
    SPENT_SAMPLES = 8, /* once the search has used up its effort */
    TRIES = 3,         /* of a cell, each time assuming more noise */
};

/* Samples count as a straight line if the middle one is off by less than this share of the rise.
 * A parabola with its vertex at an end is off by a quarter. */
static const double STRAIGHT = 0.12;

/* As a share of the domain, the widest undefined stretch that is a removable hole. */
static const double WIDEST_HOLE = 1e-7;

/* With no more noise than this share of its value, a formula has not cancelled. */
static const double WELL_CONDITIONED = 1e-13;

/* Measured noise scatters, so a stop takes the largest of this many on either side. */
enum { NEIGHBOURS = 3 };

/* So many breaks within this share of the domain may be the steps of rounding, unless they are only
 * the last floats before a pole. */
enum { BURST = 4 };
static const double BURST_WIDTH = 1e-6;

/* The noise that the second and third try assume, as shares of the cell's values. */
static const double ASSUMED_NOISE[TRIES] = {0, 1e-9, 1e-6};

typedef struct {
    const Signal *signal;
    Search *search;
    ProfileAim wanted;
    bool geometric, unsupported;
    Profile stops;
    bool interrupted; /* it has been undefined since the latest stop */
    unsigned long draws;
    size_t finds;
    int enclosures, refunds, samples; /* left for the current cell */
    int misses;                       /* cells in a row that had to be sampled */
    double noise;                     /* assumed in the current cell */
} Profiler;

static bool is_defined(SignalValue reading) {
    return isfinite(reading.value);
}

static SignalValue take(const Profiler *profiler, double t) {
    deadline_tick(profiler->search->pool);
    SignalValue reading = signal_read(profiler->signal, t);
    reading.noise = greater(reading.noise, profiler->noise);
    return reading;
}

static int sign_of(double value) {
    return number_order(value, 0);
}

/* +1 or -1 if the signal heads for that infinity at the end of a piece that lies toward `way`. */
static int infinity_at(const Signal *signal, SignalValue end, double way) {
    double near = signal_at(signal, end.t + way * 1024 * signal_step(signal, end.t)),
           far = signal_at(signal, end.t + way * POLE_WIDTH * signal_span(signal, end.t));
    return fabs(end.value) > 4 * fabs(near) && !(fabs(end.value) <= 4 * fabs(far))
               ? sign_of(end.value)
               : 0;
}

/* Beside a pole the noise of t alone is as large as any jump. A pole with one sign on both sides is
 * left whole, since garbage in a removable hole looks the same. */
static bool is_joined(const Signal *signal, SignalValue a, SignalValue b) {
    return signal_is_continuous(signal, a, b) &&
           (b.t - a.t > 1024 * signal_step(signal, a.t) ||
            infinity_at(signal, a, -1) == infinity_at(signal, b, 1));
}

/* From a pole, where the noise is as large as the value, a signal may fall straight to a zero. */
static void part_zeros(Profiler *profiler, SignalValue a, SignalValue b) {
    if (fabs(a.value) > a.noise || fabs(b.value) > b.noise ||
        greater(a.noise, b.noise) < 16 * lesser(a.noise, b.noise))
        return;
    SignalValue middle = take(profiler, a.t + (b.t - a.t) / 2);
    if (fabs(middle.value) > middle.noise)
        ARRAY_PUSH(profiler->search->pool, profiler->stops, (ProfileStop){middle, true, 0});
}

static void emit(Profiler *profiler, SignalValue reading, bool joined, int trend) {
    if (!is_defined(reading)) {
        profiler->interrupted = true;
        return;
    }
    if (!profiler->stops.count) {
        joined = false;
    } else if (profiler->interrupted) {
        SignalValue last = ARRAY_LAST(profiler->stops).reading;
        joined = reading.t - last.t < WIDEST_HOLE * signal_span(profiler->signal, last.t) &&
                 is_joined(profiler->signal, last, reading);
        trend = 0;
    }
    if (joined && profiler->wanted == WANT_ZEROS)
        part_zeros(profiler, ARRAY_LAST(profiler->stops).reading, reading);
    profiler->interrupted = false;
    ARRAY_PUSH(profiler->search->pool, profiler->stops, (ProfileStop){reading, joined, trend});
}

static void refund(Profiler *profiler) {
    if (++profiler->finds > (size_t)2 * MOST_SOLUTIONS)
        profiler->search->work = INFINITY;
    if (profiler->refunds > 0) {
        profiler->refunds--;
        profiler->enclosures += REFUND;
    }
}

static double slope_at(void *context, double t) {
    const Profiler *profiler = context;
    return signal_read(profiler->signal, t).slope;
}

/* The ends and the derivatives bound a smooth stretch far better than its own enclosure does. */
static void tighten(Jet *jet, SignalValue a, SignalValue b) {
    double rise = b.value - a.value, bend = interval_most(jet->bend),
           doubt = bend / 2 + a.noise + b.noise;
    Interval slope = interval_meet(jet->slope, (Interval){rise - doubt, rise + doubt});
    jet->slope = interval_is_empty(slope) ? jet->slope : slope;
    double back = greater(lesser(-jet->slope.low, jet->slope.high), 0);
    Interval ends = interval_between(a.value, b.value);
    jet->value = interval_meet(
        jet->value, (Interval){ends.low - lesser(greater(jet->bend.high, 0) / 8, back),
                               ends.high + lesser(greater(-jet->bend.low, 0) / 8, back)});
    jet->value = interval_hull(jet->value, ends);
}

static bool holds(Jet jet, SignalValue reading) {
    return !is_defined(reading)
               ? (jet.flags != 0 || jet_is_undefined(jet) || !isfinite(interval_most(jet.value)))
               : reading.value + reading.noise >= jet.value.low &&
                     reading.value - reading.noise <= jet.value.high;
}

/* Emits (a, b] if its enclosure settles it. Only a `narrow` stretch may be taken as level. */
static bool settle(Profiler *profiler, SignalValue a, SignalValue b, bool narrow) {
    const Signal *signal = profiler->signal;
    Jet jet;
    Enclosure outcome =
        profiler->unsupported ? UNSUPPORTED : signal->enclose(signal->context, a.t, b.t, &jet);
    profiler->unsupported = outcome == UNSUPPORTED;
    if (outcome != ENCLOSED || !holds(jet, a) || !holds(jet, b))
        return false;
    bool smooth = !jet.flags && is_defined(a) && is_defined(b);
    if (smooth)
        tighten(&jet, a, b);
    double noise = greater(a.noise, greater(b.noise, 0));
    if (jet_is_undefined(jet) || isinf(interval_least(jet.value)) ||
        (smooth && interval_most(jet.value) <= 4 * DBL_MIN) ||
        (profiler->wanted == WANT_ZEROS && interval_least(jet.value) > noise) ||
        (profiler->wanted == WANT_PIECES && smooth)) {
        emit(profiler, b, true, 0);
        return true;
    }
    if (!smooth)
        return false;
    /* A formula that cancels loses the digits of its slope too. */
    bool credible =
        !isnan(a.slope) && !isnan(b.slope) &&
        (interval_most(jet.slope) > noise || noise <= WELL_CONDITIONED * interval_least(jet.value));
    int trend = credible && interval_least(jet.slope) > 0 ? sign_of(jet.slope.low) : 0;
    bool monotone = jet.slope.low >= 0 || jet.slope.high <= 0;
    if (!monotone && interval_least(jet.bend) > 0 && !profiler->geometric && credible) {
        trend = sign_of(b.slope != 0 ? b.slope : a.slope);
        if (sign_of(a.slope) * sign_of(b.slope) < 0) {
            emit(profiler, take(profiler, solve_root((Scalar){slope_at, profiler}, a.t, b.t)), true,
                 -trend);
            refund(profiler);
        }
    } else if (!monotone && !(narrow && interval_most(jet.slope) <= lesser(a.noise, b.noise))) {
        return false;
    }
    if (sign_of(a.value) * sign_of(b.value) < 0 && fabs(b.value - a.value) > 2 * noise)
        refund(profiler);
    emit(profiler, b, true, trend);
    return true;
}

static double off_chord(SignalValue a, SignalValue b, double t, double value) {
    return fabs(value - a.value - (b.value - a.value) * ((t - a.t) / (b.t - a.t)));
}

/* Emits (a, b] if two samples between them give no reason to look closer. */
static bool believe(Profiler *profiler, SignalValue a, SignalValue middle, SignalValue b) {
    int defined = is_defined(a) + is_defined(middle) + is_defined(b);
    if (defined == 3) {
        double share = 0.1 + 0.15 * solve_scatter(profiler->draws++),
               second = parameter_mix(a.t, b.t, fabs(a.value) < fabs(b.value) ? share : 1 - share,
                                      false),
               rise = b.value - a.value, noise = a.noise + middle.noise + b.noise,
               off = greater(off_chord(a, b, middle.t, middle.value),
                             off_chord(a, b, second, signal_at(profiler->signal, second))),
               clear = interval_least(interval_between(a.value, b.value));
        bool crosses = sign_of(a.value) * sign_of(b.value) < 0;
        if (!(off <= noise / 2) &&
            !(profiler->wanted == WANT_ZEROS && !crosses ? off < STRAIGHT * clear
                                                         : off < STRAIGHT * fabs(rise)))
            return false;
    } else if (defined > 0) {
        return false;
    }
    emit(profiler, middle, true, 0);
    emit(profiler, b, true, 0);
    return true;
}

/* Floats crowd toward zero, so there the exponent is halved instead of the value. */
static double split(const Profiler *profiler, double a, double b, double share) {
    if (a < 0 && b > 0)
        return 0;
    double small = greater(lesser(fabs(a), fabs(b)), signal_step(profiler->signal, 0)),
           large = greater(fabs(a), fabs(b));
    if (!profiler->geometric && large < 1e-12 * signal_span(profiler->signal, a) &&
        large > 16 * small)
        return copysign(sqrt(small) * sqrt(large), a + b);
    double t = parameter_mix(a, b, share, profiler->geometric);
    return t > a && t < b ? t : a + (b - a) / 2;
}

/* At the end of a piece or at a cusp, the next float would have given another value. */
static double end_noise(const Profiler *profiler, SignalValue end, double inward) {
    double t = end.t + 4 * inward * signal_step(profiler->signal, end.t);
    return greater(2 * fabs(signal_at(profiler->signal, t) - end.value), end.noise);
}

static void emit_neighbour(Profiler *profiler, SignalValue a, SignalValue b) {
    bool joined = is_defined(a) && is_defined(b) && is_joined(profiler->signal, a, b);
    bool cusp = joined && !isfinite(a.slope) && !isfinite(b.slope);
    if (cusp || (is_defined(a) && !is_defined(b)))
        ARRAY_LAST(profiler->stops).reading.noise = end_noise(profiler, a, -1);
    if (cusp || (is_defined(b) && !is_defined(a)))
        b.noise = end_noise(profiler, b, 1);
    if (!joined)
        refund(profiler);
    emit(profiler, b, joined, 0);
}

static void refine(Profiler *profiler, SignalValue a, SignalValue b) {
    if (profiler->samples < 0)
        return;
    bool proving = !profiler->unsupported && profiler->enclosures > 0;
    profiler->enclosures -= proving;
    if (proving && settle(profiler, a, b, true))
        return;
    double t =
        split(profiler, a.t, b.t, proving ? 0.5 : 0.4 + 0.2 * solve_scatter(profiler->draws++));
    if (!(t > a.t && t < b.t) || b.t - a.t <= signal_step(profiler->signal, 0)) {
        emit_neighbour(profiler, a, b);
        return;
    }
    SignalValue middle = take(profiler, t);
    profiler->samples -= !proving;
    if (!proving && believe(profiler, a, middle, b))
        return;
    refine(profiler, a, middle);
    refine(profiler, middle, b);
}

static void take_cell(Profiler *profiler, SignalValue a, SignalValue b) {
    size_t count = profiler->stops.count;
    bool interrupted = profiler->interrupted, spent = search_is_spent(profiler->search);
    int samples = spent ? SPENT_SAMPLES : CELL_SAMPLES;
    for (int try = 0; try < (spent ? 1 : TRIES); try++) {
        profiler->enclosures = spent || try            ? 0
                               : profiler->misses >= 2 ? LOOSE_ENCLOSURES
                                                       : CELL_ENCLOSURES;
        profiler->refunds = MOST_REFUNDS;
        profiler->samples = samples;
        profiler->noise = ASSUMED_NOISE[try] * greater(fabs(a.value), greater(fabs(b.value), 0));
        refine(profiler, a, b);
        profiler->noise = 0;
        if (profiler->samples >= 0 && spent) { /* samples stand in for a proof */
            if (!profiler->unsupported && profiler->misses < 2)
                subject_doubt(profiler->signal->subject, (Interval){a.t, b.t});
            return;
        }
        if (profiler->samples >= 0) {
            profiler->misses = profiler->samples < samples ? profiler->misses + 1 : 0;
            return;
        }
        profiler->stops.count = count;
        profiler->interrupted = interrupted;
    }
    profiler->misses = 0;
    subject_doubt(profiler->signal->subject, (Interval){a.t, b.t});
    emit(profiler, b, false, 0);
}

static void take_cells(Profiler *profiler, SignalValue a, SignalValue b, size_t cells) {
    if (settle(profiler, a, b, false)) {
        profiler->misses = 0;
        return;
    }
    size_t half = cells / 2;
    double t = parameter_mix(a.t, b.t, (double)half / (double)cells, profiler->geometric);
    if (!(t > a.t && t < b.t)) {
        take_cell(profiler, a, b);
        return;
    }
    SignalValue middle = take(profiler, t);
    take_cells(profiler, a, middle, half);
    take_cells(profiler, middle, b, cells - half);
}

/* For a signal whose noise could only be measured. */
static void review(const Profiler *profiler) {
    const Signal *signal = profiler->signal;
    ProfileStop *stops = profiler->stops.items;
    double noises[NEIGHBOURS + 1] = {0}, breaks[BURST] = {0};
    for (size_t i = 0, broken = 0; i < profiler->stops.count; i++) {
        SignalValue *here = &stops[i].reading;
        noises[i % (NEIGHBOURS + 1)] = here->noise;
        for (size_t k = i; k > 0 && i - k < NEIGHBOURS && stops[k].joined; k--) {
            SignalValue *there = &stops[k - 1].reading;
            double own = noises[i % (NEIGHBOURS + 1)], other = noises[(k - 1) % (NEIGHBOURS + 1)];
            /* Far less noise beside far smaller values is no accident. */
            if (fabs(here->value - there->value) > 4 * greater(own, other))
                break;
            here->noise = greater(here->noise, other);
            there->noise = greater(there->noise, own);
        }
        if (stops[i].joined)
            continue;
        breaks[broken++ % BURST] = here->t;
        double first = breaks[broken % BURST];
        if (broken >= BURST && here->t - first > 4096 * signal_step(signal, first) &&
            here->t - first < BURST_WIDTH * signal_span(signal, first))
            subject_doubt(signal->subject, (Interval){first, here->t});
    }
}

/* At a level inflection, an error in the slope gives a trend that moves less than the noise. */
static void drop_slight_trends(Profile profile) {
    ProfileStop *stops = profile.items;
    for (size_t first = 1, end = 1; first < profile.count; first = end) {
        while (end < profile.count && stops[end].trend == stops[first].trend)
            end++;
        SignalValue a = stops[first - 1].reading, b = stops[end - 1].reading;
        double noise = lesser(a.noise, b.noise);
        if (fabs(b.value - a.value) < noise && noise > WELL_CONDITIONED * fabs(a.value))
            for (size_t i = first; i < end; i++)
                stops[i].trend = 0;
    }
}

Profile profile_take(const Signal *signal, ProfileAim wanted) {
    Profiler profiler = {.signal = signal,
                         .search = signal->subject->search,
                         .wanted = wanted,
                         .geometric = signal->subject->function->geometric};
    Interval domain = signal->domain;
    SignalValue a = take(&profiler, domain.low);
    emit(&profiler, a, false, 0);
    for (size_t i = 0; i <= signal->breaks.count; i++) {
        double t =
            i < signal->breaks.count ? lesser(signal->breaks.items[i], domain.high) : domain.high;
        if (t <= a.t)
            continue;
        SignalValue b = take(&profiler, t);
        double share = profiler.geometric ? log(t / a.t) / log(domain.high / domain.low)
                                          : (t - a.t) / interval_width(domain);
        if (signal->cells)
            take_cells(&profiler, a, b, (size_t)ceil((double)signal->cells * lesser(share, 1)));
        else
            emit(&profiler, b, true, 0);
        a = b;
    }
    if (profiler.unsupported)
        review(&profiler);
    if (wanted == WANT_TURNS)
        drop_slight_trends(profiler.stops);
    return profiler.stops;
}

size_t profile_piece(Profile stops, size_t first) {
    size_t end = first + 1;
    while (end < stops.count && stops.items[end].joined)
        end++;
    return end - first;
}
