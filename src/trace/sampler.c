/* The domain is a row of columns, each too narrow to show on the page. A run of columns is taken
 * whole when its enclosure proves that a few chords follow it, and is halved otherwise. Within one
 * column the halving goes on to neighbouring floats, on a budget: when the enclosures are spent or
 * not to be had, irregular samples decide, and when those are spent, the column is reduced to its
 * range. So the work is bounded for any function. */
#include "trace/sampler.h"

#include <stdint.h>

#include "base/deadline.h"
#include "math/solve.h"
#include "trace/cell.h"
#include "trace/refine.h"

enum {
    MOST_COLUMNS = 1 << 17,
    COLUMN_ENCLOSURES = 600, /* a needle or a pole takes about 200 */
    MOST_SAMPLES = 1500000,
    SOUNDINGS = 8,
    WARY = 8,    /* columns after one with a turn, which are sampled closely */
    WEARY = 8,   /* columns in a row with loose enclosures, after which the next are scanned */
    RETRY = 128, /* columns after which enclosures are tried again */
    NARROW_BRIDGE = 1, /* columns of noise that are bridged without trying wide numbers */
    MOST_ROUNDS = 32,  /* for the extremes of a crowded column */
    WHOLE_CURVE = 32,  /* times the evaluations of a column */
};

/* Operations of the function for one curve, about two seconds. Following it may take half; the
 * rest is shared out among crowded columns, at about 70 evaluations a round. */
static const double MOST_OPERATIONS = 1.2e8;

/* What the hard columns may take of integrals, wide numbers and the like: a second or two. */
static const double MOST_COSTLY_OPERATIONS = 4e7;

/* Each enclosure brings an evaluation with it. Those of one column may take this many operations.
 */
static const double COLUMN_OPERATIONS = 3e5;

/* Operations for scanning a curve, about a tenth of a second. Beyond that the scan is coarser. */
static const double SCAN_OPERATIONS = 2e6;

/* Stands for a crowded column by its lowest and its highest point, both at its middle. */
static void emit_range(CurveSampler *sampler, GraphColumn *column, size_t index) {
    Trace *trace = sampler->trace;
    int along = sampler->probe->function->along;
    const Scale *scale = sampler->probe->view.scales + along;
    bool follows = sampler->after_crowded == index;
    Interval *ranges = sampler->ranges;
    double affordable =
        MOST_OPERATIONS / (70 * (double)sampler->columns * probe_cost(sampler->probe));
    /* A survey needs no envelope. A second round now and then shows whether one is enough. */
    column->rounds = sampler->options.everywhere && follows
                         ? 0
                         : (int)clamp(affordable, index % 8 ? 1 : 2, MOST_ROUNDS);
    column->expected = follows
                           ? (Interval){ranges[0].low + greater(ranges[0].low - ranges[1].low, 0),
                                        ranges[0].high + lesser(ranges[0].high - ranges[1].high, 0)}
                           : INTERVAL_NONE;
    column->doubted = trace->unresolved.error > 0 && trace->unresolved.where.high == column->from;
    ColumnRange range = column_range(column);
    ranges[1] = follows ? ranges[0] : range.heights;
    ranges[0] = range.heights;
    double left = scale_to_page(scale, column->from), right = scale_to_page(scale, column->to);
    if (!range.proved)
        sampler_note_unproved(sampler, column->from, column->to);
    if (range.doubt > 0 || !sampler->narrow)
        trouble_note(&trace->unresolved, column->from, column->to,
                     greater(range.doubt, fabs(right - left)));
    trace->unbounded = trace->unbounded || range.unbounded;
    if (interval_is_empty(range.heights))
        return;
    if (follows && trace->samples.count) {
        if (ARRAY_LAST(trace->samples).t == column->from)
            trace->samples.count--;
        sampler->pending = LINK_SOLID;
    }
    for (int i = 0; i < 2; i++) {
        Point at = {(left + right) / 2, i ? range.heights.high : range.heights.low};
        double t = column->from + (column->to - column->from) * (i + 1) / 3;
        sampler_emit(sampler, (Probed){.t = t, .at = along ? (Point){at.y, at.x} : at},
                     COLUMN_WIDTH / 2 * sampler->options.tolerance);
        ARRAY_LAST(trace->samples).corner = true;
    }
    sampler->after_crowded = index + 1;
}

/* A parametric curve has no envelope, so what cannot be followed is only reported. */
static void give_up(CurveSampler *sampler, Probed a, Probed b, double error) {
    for (int i = 0; i < COLUMN_SAMPLES; i++) {
        Point at = probe_at(sampler->probe, a.t + (b.t - a.t) * solve_scatter(sampler->draws++));
        error = greater(segment_distance(at, a.at, b.at), error);
    }
    trouble_note(&sampler->trace->unresolved, a.t, b.t, error);
    sampler_note_unproved(sampler, a.t, b.t);
}

/* Whether the noise across a column, or the turns in it, make it pointless to follow. */
static bool is_crowded(CurveSampler *sampler, const GraphColumn *column, size_t index, Probed a,
                       Probed b) {
    const Probe *probe = sampler->probe;
    if (sampler->trace->samples.count > MOST_SAMPLES ||
        ((double)probe->evaluations * probe_cost(probe) > MOST_OPERATIONS / 2 && column->turns > 1))
        return true;
    if (a.blind || b.blind)
        return false;
    if (sampler->probe->function->along == NO_AXIS || !sampler->narrow)
        return column->turns > COLUMN_SAMPLES / 3 && sampler->after_crowded == index;
    return column->turns >= (sampler->after_crowded == index ? 2 : 3);
}

static bool is_noisy(const CurveSampler *sampler, const GraphColumn *column) {
    for (int i = 0; i < COLUMN_SAMPLES; i++)
        if (probe_noise(sampler->probe, column->t[i]) > sampler->options.chord)
            return true;
    return false;
}

static Probed trace_column(CurveSampler *sampler, Probed a, Probed b, size_t index) {
    Probe *probe = sampler->probe;
    Samples *samples = &sampler->trace->samples;
    b = node_vetted(sampler, b);
    /* Where enclosures were too loose for the column before, they will be for this one. */
    sampler->misses = sampler->sampled && sampler->latest + 1 == index ? sampler->misses + 1 : 0;
    sampler->latest = index;
    double cost = probe->function->cost ? probe->function->cost(probe->function->context) : 1;
    double affordable = sampler->misses < 2 ? COLUMN_OPERATIONS / cost : 0;
    sampler->enclosures_until =
        probe->enclosures + (size_t)clamp(affordable, COLUMN_ENCLOSURES / 30.0, COLUMN_ENCLOSURES);
    /* One column may hold all of a parametric curve. */
    bool whole = probe->function->along == NO_AXIS && sampler->trace->unresolved.error == 0 &&
                 (double)probe->evaluations * probe_cost(probe) < SCAN_OPERATIONS;
    sampler->evaluations_until =
        probe->evaluations + (size_t)COLUMN_EVALUATIONS * (whole ? WHOLE_CURVE : 1);
    sampler->sampled =
        sampler->after_crowded == index ? probe->unsupported : refine_is_opaque(sampler, a, b);
    if (sampler->sampled)
        sampler->enclosures_until = 0;
    sampler->spent = false;
    sampler->jumps = 0;
    sampler->garbled = false;
    if (sampler->sampled && sampler->after_crowded != index && index >= sampler->wary_until &&
        refine_scan(sampler, a, b))
        return b;
    deadline_check(sampler->pool);
    GraphColumn column = column_sample(probe, sampler->options, a.t, b.t, index);
    sampler->wary_until = column.turns ? index + WARY : sampler->wary_until;
    double tremor = node_is_sound(a) && node_is_sound(b) ? column_tremor(&column, a.at, b.at) : 0;
    if (tremor > 0) {
        sampler_note_unproved(sampler, a.t, b.t);
        sampler_emit(sampler, b, tremor);
        return b;
    }
    size_t count = samples->count;
    Link pending = sampler->pending;
    if (!is_crowded(sampler, &column, index, a, b)) {
        /* Where samples must decide, those that showed a turn are not to be passed over. */
        Probed from = a;
        bool turning = column.turns && (sampler->sampled || sampler->misses);
        if (turning)
            column_find_turns(&column);
        for (int i = 0; i < COLUMN_SAMPLES && turning; i++) {
            if (!(column.t[i] > from.t && column.t[i] < b.t))
                continue;
            Probed to = node_vetted(sampler, node_at(sampler, column.t[i]));
            refine_stretch(sampler, from, to, false);
            from = to;
        }
        refine_stretch(sampler, from, b, from.t == a.t);
        if (sampler->sampled)
            sampler_note_unproved(sampler, a.t, b.t);
        if (!sampler->spent)
            return b;
    }
    if (sampler->widest_bridge == NARROW_BRIDGE && sampler->after_crowded != index &&
        (sampler->garbled || is_noisy(sampler, &column))) {
        sampler->too_noisy = true;
        return b;
    }
    double error = sampler->options.tolerance;
    for (size_t i = count; i < samples->count; i++)
        error = greater(segment_distance(samples->items[i].at, a.at, b.at), error);
    samples->count = count;
    sampler->pending = pending;
    if (probe->function->along == NO_AXIS) {
        give_up(sampler, a, b, error);
        sampler->after_crowded = index + 1;
    } else {
        emit_range(sampler, &column, index);
    }
    sampler_emit(sampler, b, sampler->options.chord);
    if (samples->count && ARRAY_LAST(*samples).t == b.t)
        ARRAY_LAST(*samples).corner = true;
    return b;
}

/* Whether so many columns must share a sample. */
static bool is_stride(const CurveSampler *sampler, size_t columns) {
    const Function *function = sampler->probe->function;
    return columns == 1 || (columns <= MOST_STRIDE && function->cost &&
                            2 * function->cost(function->context) * (double)sampler->columns >
                                SCAN_OPERATIONS * (double)columns / 2);
}

/* Once the work is spent, what one sample does not settle is only reported. */
static void pass_over(CurveSampler *sampler, Probed a, Probed b) {
    if (refine_scan(sampler, a, b))
        return;
    trouble_note(&sampler->trace->unresolved, a.t, b.t,
                 lesser(greater(point_distance(a.at, b.at), sampler->options.tolerance), FAR_AWAY));
    sampler_note_unproved(sampler, a.t, b.t);
    sampler->pending = LINK_GAP;
    sampler_emit(sampler, b, sampler->options.chord);
}

static double column_start(const CurveSampler *sampler, size_t index) {
    return parameter_mix(sampler->stretch.low, sampler->stretch.high,
                         (double)index / (double)sampler->columns,
                         sampler->probe->function->geometric);
}

/* Whether the column before `end` may jump, as every one does in a search that iterates. */
static bool still_branches(CurveSampler *sampler, size_t end) {
    Jet xy[2];
    return probe_enclose(sampler->probe, column_start(sampler, end - 1), column_start(sampler, end),
                         xy) != ENCLOSED ||
           ((xy[0].flags | xy[1].flags) & JET_BROKEN);
}

static bool scan_columns(CurveSampler *sampler, Probed a, Probed b, size_t low) {
    sampler->probe->scanning = low < sampler->branching_until;
    if (sampler->probe->scanning) /* so that it is not restless for what earlier columns took */
        sampler->evaluations_until = sampler->probe->evaluations + COLUMN_EVALUATIONS;
    bool settled = refine_scan(sampler, a, b);
    sampler->probe->scanning = false;
    return settled;
}

/* Emits columns `low` to `high` - 1, and returns b with what was learnt about it. */
static Probed trace_columns(CurveSampler *sampler, Probed a, Probed b, size_t low, size_t high) {
    deadline_tick(sampler->pool);
    if (sampler->too_noisy || sampler->misled ||
        (low >= sampler->branching_until && refine_settle(sampler, a, b, CELL_MOST_CHORDS)))
        return b;
    size_t middle = (low + high) / 2;
    bool weary = sampler->misses >= WEARY && sampler->sampled && sampler->latest + 1 == low;
    if (weary && middle > low && high - low <= MOST_STRIDE && low >= sampler->branching_until &&
        still_branches(sampler, high))
        sampler->branching_until = high;
    weary = weary && (low % RETRY != 0 || low < sampler->branching_until);
    if (sampler->after_crowded != low && low >= sampler->wary_until && !a.blind &&
        is_stride(sampler, high - low) &&
        (weary || (middle > low && refine_is_opaque(sampler, a, b))) &&
        scan_columns(sampler, a, b, low)) {
        sampler->latest = weary ? high - 1 : sampler->latest;
        return b;
    }
    if (sampler->probe->operations > MOST_COSTLY_OPERATIONS && high - low <= MOST_STRIDE) {
        pass_over(sampler, a, b);
        return b;
    }
    if (middle == low) {
        size_t evaluations = sampler->probe->evaluations;
        const Function *function = sampler->probe->function;
        b = trace_column(sampler, a, b, low);
        if (function->cost)
            sampler->probe->operations += (double)(sampler->probe->evaluations - evaluations) *
                                          (function->cost(function->context) - 1);
        return b;
    }
    double t = column_start(sampler, middle);
    if (!(t > a.t && t < b.t))
        return trace_column(sampler, a, b, low);
    sampler->probe->scanning = high <= sampler->branching_until;
    Probed between = node_at(sampler, t);
    sampler->probe->scanning = false;
    between = trace_columns(sampler, a, between, low, middle);
    return trace_columns(sampler, between, b, middle, high);
}

/* So many columns are too narrow to show; 0 for a curve that is no graph. */
static double narrow_columns(const Probe *probe, TraceOptions options, Interval stretch) {
    int along = probe->function->along;
    if (along == NO_AXIS)
        return 0;
    const Scale *scale = probe->view.scales + along;
    return fabs(scale_to_page(scale, stretch.high) - scale_to_page(scale, stretch.low)) /
           (COLUMN_WIDTH * options.tolerance);
}

static Probed trace_stretch(CurveSampler *sampler, Probed a, double to) {
    const Probe *probe = sampler->probe;
    double wanted = narrow_columns(probe, sampler->options, (Interval){a.t, to});
    sampler->stretch = (Interval){a.t, to};
    sampler->narrow = wanted <= MOST_COLUMNS;
    sampler->columns =
        (size_t)ceil(clamp(wanted, 1 + FEWEST_COLUMNS * probe_share(probe, a.t, to), MOST_COLUMNS));
    sampler->after_crowded = SIZE_MAX;
    sampler->wary_until = sampler->branching_until = 0;
    return trace_columns(sampler, a, node_at(sampler, to), 0, sampler->columns);
}

static void trace_domain(CurveSampler *sampler) {
    const Function *function = sampler->probe->function;
    Samples *samples = &sampler->trace->samples;
    Probed node = node_vetted(sampler, node_at(sampler, function->domain.low));
    sampler_emit(sampler, node, 0);
    for (size_t i = 0; i < function->breaks.count; i++) {
        double t = function->breaks.items[i];
        if (t <= node.t || t >= function->domain.high)
            continue;
        node = trace_stretch(sampler, node, t);
        if (samples->count && ARRAY_LAST(*samples).t == t)
            ARRAY_LAST(*samples).corner = true;
    }
    trace_stretch(sampler, node, function->domain.high);
}

/* Enclosures know the formula, not its rounding, so a few points are asked about that. */
static void sound_noise(CurveSampler *sampler) {
    Probe *probe = sampler->probe;
    Interval domain = probe->function->domain;
    for (int i = 0; i < SOUNDINGS; i++) {
        double ends[3];
        for (int k = 0; k < 3; k++)
            ends[k] =
                parameter_mix(domain.low, domain.high, (i + (k == 1 ? 0.437 : k / 2.0)) / SOUNDINGS,
                              probe->function->geometric);
        double noise = probe_noise(probe, ends[1]);
        if (noise < sampler->options.tolerance)
            sampler->trace->noise = greater(sampler->trace->noise, noise);
        else if (view_outside(&probe->view, probe_at(probe, ends[1])) < lesser(noise, 1))
            trouble_note(&sampler->trace->noisy, ends[0], ends[2], lesser(noise, FAR_AWAY));
    }
}

/* How far from a point, in levels, another lies that is so far from it on the page, at the least.
 */
static double level_step(const Scale *scale, double page) {
    return scale_from_page(&(Scale){.factor = fabs(scale->factor), .squash = scale->squash}, page);
}

static int precision_of(const Function *function) {
    return function->precision ? function->precision(function->context) : 0;
}

/* False if it must be done again in another way. */
static bool attempt(const CurveSampler *start) {
    CurveSampler sampler = *start;
    Probe *probe = sampler.probe;
    Trace *trace = sampler.trace;
    const Function *function = probe->function;
    probe_prepare(probe,
                  lesser(narrow_columns(probe, sampler.options, function->domain), MOST_COLUMNS));
    int precision = precision_of(function);
    sound_noise(&sampler);
    sampler.too_noisy = sampler.widest_bridge == NARROW_BRIDGE &&
                        (trace->noisy.error > 0 || trace->noise > sampler.options.chord);
    probe->leeway = (Point){level_step(probe->view.scales, sampler.options.chord),
                            level_step(probe->view.scales + 1, sampler.options.chord)};
    trace_domain(&sampler);
    probe->leeway = (Point){0, 0};
    /* The function may have noticed on the way that it was drawing its rounding. */
    bool outdated = precision_of(function) != precision;
    if (!sampler.too_noisy && !sampler.misled && !outdated)
        return true;
    ARRAY_RELEASE(sampler.pool, trace->samples);
    *trace = (Trace){0};
    probe->unsupported |= sampler.misled && !outdated;
    return outdated && attempt(start);
}

/* Noise that could show asks for wide numbers. What they leave is bridged if it is narrow, and else
 * drawn as it is computed, with a warning. */
void sampler_run(Pool *pool, Probe *probe, TraceOptions options, Trace *trace) {
    const Function *function = probe->function;
    CurveSampler sampler = {
        pool, probe, options, trace, .quiet = INTERVAL_NONE, .blind_since = NAN};
    if (function->sharpen) {
        sampler.widest_bridge = NARROW_BRIDGE;
        if (attempt(&sampler))
            return;
        function->sharpen(function->context);
    }
    sampler.widest_bridge = WIDEST_BRIDGE;
    if (attempt(&sampler))
        return;
    sampler.widest_bridge = 0;
    if (!attempt(&sampler))
        attempt(&sampler); /* without the enclosures that misled it */
}
