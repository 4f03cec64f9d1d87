#include "solve/turns.h"

#include "solve/profile.h"

/* As a share of the domain: a wider zone may hide more turns. */
static const double FOG_WIDTH = 1e-5;

typedef struct {
    const Signal *signal;
    double sign;
} Upright;

static double upright_at(void *context, double t) {
    const Upright *upright = context;
    return upright->sign * signal_at(upright->signal, t);
}

/* The least that sign * value can be. */
static double at_least(SignalValue reading, double sign) {
    return sign * reading.value - reading.noise;
}

/* Toward a pole the steps between distances in a fixed ratio do not shrink. */
static bool is_pole(Upright *upright, Interval zone) {
    double width = greater(interval_width(zone), 64 * signal_step(upright->signal, zone.low));
    if (width > POLE_WIDTH * signal_span(upright->signal, zone.low))
        return false;
    for (int way = -1; way < 2; way += 2) {
        double edge = way < 0 ? zone.low : zone.high, heights[3];
        for (int i = 0; i < 3; i++)
            heights[i] = upright_at(upright, edge + way * ldexp(width, 4 + 2 * i));
        double near = heights[0] - heights[1], far = heights[1] - heights[2];
        if (far > 0 && near > 0.95 * far &&
            near > signal_read(upright->signal, edge + way * 16 * width).noise)
            return true;
    }
    return false;
}

/* The stops `low` and `high` are surely below `top`, which is the highest between them. */
static Turn locate(Upright upright, const ProfileStop *low, const ProfileStop *top,
                   const ProfileStop *high) {
    const Signal *signal = upright.signal;
    double sign = upright.sign, t = top->reading.t, height = 0;
    if (top->trend * sign > 0 && top[1].trend * sign < 0)
        return (Turn){signal_centre(signal, interval_of(t), t), interval_of(t), false};
    SignalValue best =
        signal_read(signal, solve_peak((Scalar){upright_at, &upright}, top[-1].reading.t, t,
                                       top[1].reading.t, 0, &height));
    best = at_least(best, sign) > at_least(top->reading, sign) ? best : top->reading;
    if (best.noise > fabs(best.value) / 16 && is_pole(&upright, interval_of(best.t)))
        return (Turn){best.t, interval_of(best.t), true};
    double level = at_least(best, sign);
    const ProfileStop *before = top - 1, *after = top + 1;
    while (before > low && -at_least(before->reading, -sign) >= level)
        before--;
    while (after < high && -at_least(after->reading, -sign) >= level)
        after++;
    Interval zone = {signal_reach(signal, before + 1 == top ? best.t : before[1].reading.t,
                                  before->reading.t, sign, level),
                     signal_reach(signal, after - 1 == top ? best.t : after[-1].reading.t,
                                  after->reading.t, sign, level)};
    if (interval_width(zone) > FOG_WIDTH * signal_span(signal, t) &&
        best.noise > 1e-12 * fabs(best.value) + 1e-290)
        subject_note_fog(signal->subject, zone);
    return (Turn){signal_centre(signal, zone, zone.low + interval_width(zone) / 2), zone,
                  is_pole(&upright, zone)};
}

/* A move counts once enclosures prove it, or it exceeds the noise at both of its ends. */
static void follow_piece(const Signal *signal, const ProfileStop *stops, size_t count,
                         Turning *course) {
    const ProfileStop *highest = stops, *lowest = stops, *start = stops;
    int heading = 0;
    for (const ProfileStop *stop = stops + 1; stop < stops + count; stop++) {
        if (course->turns.count > MOST_SOLUTIONS) {
            subject_doubt(signal->subject, (Interval){stop->reading.t, stops[count - 1].reading.t});
            count = (size_t)(stop - stops);
            break;
        }
        int move = stop->trend;
        if (!move && heading >= 0 && -at_least(stop->reading, -1) < at_least(highest->reading, 1))
            move = -1;
        else if (!move && heading <= 0 &&
                 at_least(stop->reading, 1) > -at_least(lowest->reading, -1))
            move = 1;
        if (move && move != heading) {
            const ProfileStop *top = move < 0 ? highest : lowest;
            if (heading)
                ARRAY_PUSH(signal->subject->search->pool, course->turns,
                           locate((Upright){signal, heading}, start, top, stop));
            else if (!course->pieces.count)
                course->first = move;
            start = top;
            heading = move;
            highest = lowest = stop;
        }
        if (stop->trend > 0 || at_least(stop->reading, 1) > at_least(highest->reading, 1))
            highest = stop;
        if (stop->trend < 0 || at_least(stop->reading, -1) > at_least(lowest->reading, -1))
            lowest = stop;
    }
    course->last = heading;
    ARRAY_PUSH(signal->subject->search->pool, course->pieces,
               (Interval){stops->reading.t, stops[count - 1].reading.t});
}

Turning turns_find(const Signal *signal) {
    Profile profile = profile_take(signal, WANT_TURNS);
    Turning course = {0};
    for (size_t first = 0, count = 0; first < profile.count; first += count) {
        count = profile_piece(profile, first);
        follow_piece(signal, profile.items + first, count, &course);
    }
    ARRAY_RELEASE(signal->subject->search->pool, profile);
    return course;
}
