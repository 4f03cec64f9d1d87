/* A zone is a stretch on which the signal is within its noise of zero. The way the signal leaves it
 * tells what it is: a zero, a stretch of zeros, a tail that has faded, or mere noise. */
#include "solve/zeros.h"

#include "solve/profile.h"

/* As a share of the domain: a narrower zone is a point. */
static const double NARROW = 1e-3;

/* A signal leaves a stretch of zeros abruptly: a hundredth of the stretch farther on, it is this
 * many times its noise, and has not just come back from underflow. */
static const double ABRUPT = 1e4, FADED = 1e-100;

/* Around a multiple zero the signal is a power: of an order no higher than this, and steady within
 * this share. */
static const double HIGHEST_ORDER = 256, STEADY = 0.05;

enum { RUNGS = 40 };

static int side_of(SignalValue reading) {
    return (reading.value > reading.noise) - (reading.value < -reading.noise);
}

/* Beside a pole, or in a removable hole, the noise has grown; beside a zero the value has shrunk.
 */
static bool falls_toward(const Signal *signal, double edge, double way, double width,
                         SignalValue beyond) {
    double step = greater(width, 16 * signal_step(signal, edge)),
           last = greater(8 * step, 1e-9 * signal_span(signal, edge));
    SignalValue first = signal_read(signal, edge);
    double level = fabs(first.value) + first.noise;
    for (int rung = 0; rung < RUNGS && step <= last; rung++) {
        double value = signal_at(signal, edge + way * step);
        if (fabs(value) > 1.5 * level)
            return true;
        if (isnan(value))
            return fabs(beyond.value) >= fabs(first.value);
        step *= 8;
    }
    return false;
}

static bool leaves_abruptly(const Signal *signal, double edge, double way, double width) {
    SignalValue near = signal_read(
        signal, clamp(edge + way * width / 100, signal->domain.low, signal->domain.high));
    return fabs(near.value) > greater(ABRUPT * near.noise, FADED);
}

static bool is_power(const Signal *signal, double centre, double edge) {
    const double ratio = 1.3;
    double distance = 1.5 * (edge - centre), before = signal_at(signal, centre + distance);
    Interval orders = INTERVAL_NONE;
    for (int i = 0; i < 3; i++) {
        distance *= ratio;
        double value = signal_at(signal, centre + distance),
               order = log(value / before) / log(ratio);
        if (isnan(order))
            return false;
        orders = interval_with(orders, order);
        before = value;
    }
    return orders.low > 0 && orders.high < HIGHEST_ORDER &&
           interval_width(orders) < STEADY * orders.high + 0.5;
}

/* Where two curves agree to all their digits, more digits would show nothing. */
static bool is_noisy(const Signal *signal, Interval zone) {
    Spot spot = subject_spot(signal->subject, zone.low + interval_width(zone) * solve_scatter(0));
    return spot.noise.x > 1e-9 * fabs(spot.at.x) + FADED ||
           spot.noise.y > 1e-9 * fabs(spot.at.y) + FADED;
}

/* The last floats before a pole may be a piece of their own, with nothing clear beside them. */
static bool towers(const Signal *signal, Interval zone) {
    double reach = greater(POLE_WIDTH * signal_span(signal, zone.low), 4 * interval_width(zone)),
           around = greater(fabs(signal_at(signal, zone.low - reach)),
                            greater(fabs(signal_at(signal, zone.high + reach)), -1));
    return around > 0 && fabs(signal_at(signal, zone.low)) > 16 * around;
}

/* `beyond` are the clear readings on either side; the value is NaN where the piece ends instead. */
static void judge_zone(const Signal *signal, Interval zone, double guess,
                       const SignalValue beyond[2], Zeros *zeros) {
    Search *search = signal->subject->search;
    double width = interval_width(zone), edges[] = {zone.low, zone.high};
    bool open[] = {isnan(beyond[0].value), isnan(beyond[1].value)},
         crosses = side_of(beyond[0]) * side_of(beyond[1]) < 0,
         narrow = width < NARROW * signal_span(signal, guess);
    bool falls = true, abrupt = open[0] && open[1], power = false, attained = true;
    double centre = open[0] == open[1] ? zone.low + width / 2 : edges[open[1]];
    for (int i = 0; i < 2; i++) {
        double way = i ? 1 : -1;
        if (open[i]) {
            attained = attained && signal_attains(signal, edges[i], -way);
        } else if (narrow) {
            falls = falls && falls_toward(signal, edges[i], way, width, beyond[i]);
        } else {
            abrupt = abrupt || leaves_abruptly(signal, edges[i], way, width);
            power = power || is_power(signal, centre, edges[i]);
        }
    }

    if (!narrow && (abrupt ? is_noisy(signal, zone) : !power))
        subject_note_fog(signal->subject, zone);
    if (!narrow && abrupt) {
        ARRAY_PUSH(search->pool, *zeros, (Zero){zone, NAN});
        return;
    }

    if (!attained || !(narrow ? falls && !towers(signal, zone) : power || crosses))
        return;
    if (open[0] != open[1]) /* a simple zero may still lie just inside */
        guess = narrow && fabs(signal_at(signal, guess)) < fabs(signal_at(signal, centre)) &&
                        width < 64 * signal_step(signal, centre)
                    ? guess
                    : centre;
    else if (!crosses || width > 1024 * signal_step(signal, guess))
        guess = centre;
    ARRAY_PUSH(search->pool, *zeros, (Zero){zone, signal_centre(signal, zone, guess)});
}

static void add_crossing(const Signal *signal, SignalValue before, SignalValue after,
                         Zeros *zeros) {
    double t = solve_root((Scalar){signal->at, signal->context}, before.t, after.t),
           step = signal_step(signal, t);
    if (side_of(signal_read(signal, t)) &&
        !signal_is_continuous(signal, signal_read(signal, greater(t - 2 * step, before.t)),
                              signal_read(signal, lesser(t + 2 * step, after.t))))
        return;
    Interval zone = {signal_reach(signal, t, before.t, -side_of(before), 0),
                     signal_reach(signal, t, after.t, -side_of(after), 0)};
    if (interval_width(zone) > 0)
        judge_zone(signal, zone, t, (SignalValue[]){before, after}, zeros);
    else
        ARRAY_PUSH(signal->subject->search->pool, *zeros,
                   (Zero){zone, signal_centre(signal, zone, t)});
}

static void search_piece(const Signal *signal, const ProfileStop *stops, size_t count,
                         Zeros *zeros) {
    const SignalValue none = {NAN, NAN, NAN, NAN};
    for (size_t first = 0, last = 0; first < count; first = last + 1) {
        SignalValue before = first ? stops[first - 1].reading : none, best = stops[first].reading;
        last = first;
        if (zeros->count > MOST_SOLUTIONS) {
            subject_doubt(signal->subject, (Interval){best.t, stops[count - 1].reading.t});
            return;
        }
        if (side_of(best)) {
            if (side_of(before) * side_of(best) < 0)
                add_crossing(signal, before, best, zeros);
            continue;
        }
        /* Noise varies, so a value that is barely clear does not end a zone. */
        for (size_t k = first + 1;
             k < count && fabs(stops[k].reading.value) <= 2 * stops[k].reading.noise; k++) {
            last = side_of(stops[k].reading) ? last : k;
            best = fabs(stops[k].reading.value) < fabs(best.value) ? stops[k].reading : best;
        }
        SignalValue after = last + 1 < count ? stops[last + 1].reading : none;
        Interval zone = {stops[first].reading.t, stops[last].reading.t};
        if (side_of(before))
            zone.low = signal_reach(signal, zone.low, before.t, -side_of(before), 0);
        if (side_of(after))
            zone.high = signal_reach(signal, zone.high, after.t, -side_of(after), 0);
        judge_zone(signal, zone, best.t, (SignalValue[]){before, after}, zeros);
    }
}

/* A piece may end at a zero that no float shows, as x % 0.1 does at 1. */
static void add_tie(const Signal *signal, double end, Zeros *zeros) {
    SignalValue tie;
    if (!signal->read_tie || zeros->count > MOST_SOLUTIONS ||
        !signal->read_tie(signal->context, end, &tie) || !(fabs(tie.value) <= tie.noise))
        return;
    double near = 4096 * signal_step(signal, end);
    for (size_t i = 0; i < zeros->count; i++)
        if (end > zeros->items[i].zone.low - near && end < zeros->items[i].zone.high + near)
            return;
    ARRAY_PUSH(signal->subject->search->pool, *zeros, (Zero){interval_of(tie.t), tie.t});
}

Zeros zeros_find(const Signal *signal) {
    Profile profile = profile_take(signal, WANT_ZEROS);
    Zeros zeros = {0};
    for (size_t first = 0, count = 0; first < profile.count; first += count) {
        count = profile_piece(profile, first);
        search_piece(signal, profile.items + first, count, &zeros);
    }
    for (size_t i = 0; i < profile.count; i++)
        if (!profile.items[i].joined || i + 1 == profile.count || !profile.items[i + 1].joined)
            add_tie(signal, profile.items[i].reading.t, &zeros);
    ARRAY_RELEASE(signal->subject->search->pool, profile);
    return zeros;
}

void zeros_record(const Signal *signal, Zero zero) {
    if (isnan(zero.t))
        subject_note(signal->subject, zero.zone, signal->subject->search->found.shared);
    else
        subject_report(signal->subject, zero.t, zero.zone);
}
