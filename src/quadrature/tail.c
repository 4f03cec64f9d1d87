/* A tail is cut into shells, each a fixed multiple as far from the origin as the last.
 * A power law makes their integrals a geometric series, whose limit Aitken's rule gives. The last
 * shell is faded out instead of cut off, which removes an oscillation from the partial sums. Once
 * the limit has settled, enclosures search the rest of the way for anything that breaks the trend.
 */
#include "quadrature/tail.h"

#include <float.h>

enum {
    RATIO = 4,
    MANY_CROSSINGS = 40, /* in a shell, after which the next are thinner */
    MOST_SHELLS = 60,
    SEARCHED_SHELLS = 25, /* fifteen orders of magnitude; more while the trend has weight */
    MOST_LOOKS = 600,
    LEEWAY = 8, /* how far the integrand may rise above its trend */
};

/* Of the integral's size: a change in the limit that is settled, and one that will do at the end.
 */
static const double SETTLED = 1e-9, TOLERABLE = 1e-5;

static const double THIN_RATIO = 1.5;

/* Nearer to a singular point than this share of its size, floats blur the distance to it. */
static const double NEAREST = 1e-9;

/* The integrand's size is about peak * (distance / from)^power. */
typedef struct {
    Quadrature *q;
    Tail tail;
    double peak, from, power;
    int looks;
    bool drowned;
    bool steady; /* it does not oscillate */
} Trend;

static double trend_at(const Trend *trend, double t) {
    return trend->peak * pow(fabs(t - trend->tail.origin) / trend->from, trend->power);
}

static bool breaks_trend(Trend *trend, double a, double b) {
    Quadrature *q = trend->q;
    double middle = a + (b - a) / 2, negligible = SETTLED * q->size / (b - a) + 1e-290;
    double allowed = LEEWAY * greater(trend_at(trend, a), trend_at(trend, b)) + negligible;
    Jet jet;
    Enclosure outcome = quadrature_enclose(q, a, b, &jet);
    double expected = lesser(trend_at(trend, a), trend_at(trend, b));
    bool weighty = trend->steady && expected > LEEWAY * LEEWAY * negligible;
    if (outcome == ENCLOSED && !jet_is_undefined(jet) && interval_most(jet.value) <= allowed)
        return weighty && interval_most(jet.value) < expected / LEEWAY; /* it is cut off */
    double value = fabs(q->f.at(q->f.context, middle));
    trend->drowned = trend->drowned || quadrature_noise(q, middle) > greater(allowed, value) / 100;
    trend->drowned |= !isfinite(value); /* such as 1 / 0, by rounding */
    if (trend->drowned)
        return false;
    if (value > allowed)
        return true;
    if (trend->looks++ > MOST_LOOKS || !(middle > a && middle < b) ||
        (outcome != ENCLOSED || isinf(interval_most(jet.value)) ? quadrature_is_opaque(q, a, b)
                                                                : jet_is_undefined(jet)))
        return false;
    return breaks_trend(trend, a, middle) || breaks_trend(trend, middle, b);
}

static double next_offset(Tail tail, double offset, double ratio) {
    return tail.outward ? offset * ratio : offset / ratio;
}

static bool is_too_near(Tail tail, double offset) {
    return !tail.outward && fabs(offset) < NEAREST * fabs(tail.origin);
}

/* The offset that lies just past the first surprise from `offset` on; NaN if there is none. */
static double find_surprise(Trend trend, double offset) {
    Tail tail = trend.tail;
    for (int k = 0; k < MOST_SHELLS && !trend.drowned && !is_too_near(tail, offset); k++) {
        double next = next_offset(tail, offset, RATIO);
        Interval shell = interval_between(tail.origin + offset, tail.origin + next);
        double weight = trend_at(&trend, tail.origin + offset) * fabs(offset);
        if (k >= SEARCHED_SHELLS && !(trend.steady && weight > SETTLED * trend.q->size))
            break;
        if (breaks_trend(&trend, shell.low, shell.high))
            return next;
        offset = next;
    }
    return NAN;
}

/* The limit of a geometric series, from three partial sums. */
static double extrapolate(const double sums[3]) {
    double last = sums[2] - sums[1], ratio = last / (sums[1] - sums[0]);
    return ratio > 0 && ratio < 1 ? sums[2] + last * ratio / (1 - ratio) : sums[2];
}

/* Fading would give sin(t) an integral too, so the area between two zeros must shrink. */
static bool dwindles(const Quadrature *q, Sum shell, Sum before) {
    double lobe = shell.size / (double)(shell.crossings + 1);
    return lobe <= SETTLED * q->size ||
           lobe < (shell.crossings ? 0.9 : 1 - 1e-5) * before.size / (double)(before.crossings + 1);
}

Sum tail_sum(Quadrature *q, Tail tail) {
    Sum total = {0}, before = {0};
    double sums[3] = {0}, limit = 0, change = INFINITY, offset = tail.start;
    double ratio = RATIO, surprise = NAN;
    int needed = 3, calm = 0; /* the first shell that may be the last; how many have dwindled */
    for (int k = 0; k < MOST_SHELLS && !q->status && (k < 4 || !is_too_near(tail, offset)); k++) {
        double next = next_offset(tail, offset, ratio);
        if (tail.outward ? fabs(offset) < fabs(surprise) : fabs(offset) > fabs(surprise))
            needed = k + 2;
        Fade fade = {tail.origin + offset, tail.origin + next};
        Interval stretch = interval_between(fade.full, fade.none);
        Sum shell = tail.over(q, stretch.low, stretch.high, fade);
        /* Rounding has taken over, or the work is spent. */
        bool estimated = k > needed && isfinite(change);
        if (shell.error > TOLERABLE * q->size && (estimated || q->cells > MOST_CELLS)) {
            change = estimated ? change : INFINITY;
            break;
        }
        sums[0] = sums[1];
        sums[1] = sums[2];
        sums[2] = total.value + shell.faded;
        sum_add(&total, shell);
        double estimate = k < 2 ? sums[2] : extrapolate(sums);
        calm = dwindles(q, shell, before) ? calm + 1 : 0;
        change = calm >= 2 ? fabs(estimate - limit) : INFINITY;
        limit = estimate;
        if (k >= needed && change <= SETTLED * q->size + 10 * shell.error) {
            double power = log(shell.peak / before.peak) / log(next / offset);
            Trend trend = {.q = q,
                           .tail = tail,
                           .peak = shell.peak,
                           .from = fabs(offset),
                           .power = isfinite(power) ? power : 0,
                           .steady = !shell.crossings};
            surprise = find_surprise(trend, next);
            if (isnan(surprise))
                break;
            change = INFINITY;
        }
        ratio = shell.crossings > MANY_CROSSINGS ? THIN_RATIO : RATIO;
        before = shell;
        offset = next;
    }
    if (!(change <= TOLERABLE * q->size) && !q->status)
        q->status = INTEGRAL_DIVERGENT;
    total.value = limit;
    total.error += change;
    return total;
}
