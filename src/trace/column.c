#include "trace/column.h"

#include "math/solve.h"

enum {
    CALM_ROUNDS = 4, /* without gain, after which the extreme is believed */
    MOST_DESCENTS = 40,
    CROSSING_ROUNDS = 200, /* of samples, in search of a place where a height is taken */
    MOST_BISECTIONS = 6,
    MISS_LEVELS = 8,
};

static int across(const GraphColumn *column) {
    return column->probe->function->along == 1 ? 0 : 1;
}

/* Beyond the plot area all heights are alike. */
static double confine(const GraphColumn *column, double height) {
    double margin = 3 * column->options.tolerance;
    if (column->options.everywhere || isnan(height))
        return height;
    return clamp(height, -margin, point_get(column->probe->view.size, across(column)) + margin);
}

static double height_at(const GraphColumn *column, double t) {
    return confine(column, point_get(probe_at(column->probe, t), across(column)));
}

static void draw_samples(GraphColumn *column) {
    for (int i = 0; i < COLUMN_SAMPLES; i++) {
        double share = (i + solve_scatter(column->draws++)) / COLUMN_SAMPLES;
        column->t[i] = column->from + (column->to - column->from) * share;
        column->heights[i] = height_at(column, column->t[i]);
    }
}

GraphColumn column_sample(Probe *probe, TraceOptions options, double from, double to,
                          unsigned long seed) {
    GraphColumn column = {
        .probe = probe, .options = options, .from = from, .to = to, .draws = seed << 12};
    draw_samples(&column);
    double heading = 0;
    for (int i = 1; i < COLUMN_SAMPLES; i++) {
        double rise = column.heights[i] - column.heights[i - 1];
        column.turns += !isnan(column.heights[i]) != !isnan(column.heights[i - 1]);
        if (fabs(rise) > options.chord) {
            column.turns += rise * heading < 0;
            heading = rise;
        }
    }
    return column;
}

typedef struct {
    const GraphColumn *column;
    double sign, offset;
} Signed;

static double signed_height(void *context, double t) {
    const Signed *side = context;
    return side->sign * height_at(side->column, t) - side->offset;
}

/* The enclosure's bound on sign * height. */
static double bound_on(const GraphColumn *column, double sign, double from, double to) {
    Jet xy[2];
    if (probe_enclose(column->probe, from, to, xy) != ENCLOSED)
        return INFINITY;
    Interval value = xy[across(column)].value;
    return sign * confine(column, sign > 0 ? value.high : value.low);
}

typedef struct {
    double t, height; /* times the sign */
} Peak;

static void climb(Signed *side, double low, double start, double high, Peak *peak) {
    Peak top;
    top.t = solve_peak((Scalar){signed_height, side}, low, start, high,
                       side->column->options.tolerance / 16, &top.height);
    *peak = top.height > peak->height ? top : *peak;
}

static void climb_from_samples(Signed *side, Peak *peak) {
    const GraphColumn *column = side->column;
    int best = 0;
    for (int i = 1; i < COLUMN_SAMPLES; i++)
        if (side->sign * column->heights[i] > side->sign * column->heights[best] ||
            isnan(column->heights[best]))
            best = i;
    climb(side, best ? column->t[best - 1] : column->from, column->t[best],
          best + 1 < COLUMN_SAMPLES ? column->t[best + 1] : column->to, peak);
}

void column_find_turns(GraphColumn *column) {
    for (int i = 1; i + 1 < COLUMN_SAMPLES && column->probe->function->along != NO_AXIS; i++) {
        const double *height = column->heights + i;
        if (!((height[0] - height[-1]) * (height[0] - height[1]) > 0))
            continue;
        Signed side = {column, height[0] > height[1] ? 1 : -1, 0};
        Peak peak = {column->t[i], side.sign * height[0]};
        climb(&side, column->t[i - 1], column->t[i], column->t[i + 1], &peak);
        column->t[i] = peak.t;
    }
}

/* Follows the half with the higher enclosure, which leads to a needle that samples miss. */
static void descend(Signed *side, Peak *peak) {
    const GraphColumn *column = side->column;
    double low = column->from, high = column->to;
    for (int i = 0; i < MOST_DESCENTS && !column->probe->unsupported; i++) {
        double middle = low + (high - low) / 2;
        double left = bound_on(column, side->sign, low, middle);
        double right = bound_on(column, side->sign, middle, high);
        if (greater(left, right) <= peak->height + column->options.chord)
            return;
        *(left > right ? &high : &low) = middle;
    }
    climb(side, low, low + (high - low) / 2, high, peak);
}

/* Where the enclosure is loose, the search goes on while it gains, or while it falls short of the
 * neighbouring columns. */
static Peak find_extreme(GraphColumn *column, double sign, double bound, ColumnRange *range) {
    Signed side = {column, sign, 0};
    Peak peak = {column->from, greater(signed_height(&side, column->from), -INFINITY)};
    double close = column->options.tolerance / 8, gain = 0;
    double ceiling = lesser(bound, sign * confine(column, sign * INFINITY)) - close;
    double expected = (sign > 0 ? column->expected.high : -column->expected.low) - 2 * close;
    int calm = 0;
    for (int i = 0; i < COLUMN_SAMPLES && !column->rounds; i++)
        peak.height = greater(sign * column->heights[i], peak.height);
    for (int round = 0; round < column->rounds && !(peak.height >= ceiling) &&
                        (calm < CALM_ROUNDS || peak.height < expected);
         round++) {
        double before = peak.height;
        if (round)
            draw_samples(column);
        if (round == 1 && interval_is_empty(column->expected))
            descend(&side, &peak);
        climb_from_samples(&side, &peak);
        gain = round ? peak.height - before : 0;
        calm = peak.height - before > close ? 0 : calm + 1;
    }
    if (peak.height < ceiling) {
        range->proved = false;
        range->doubt = greater(range->doubt, gain > column->options.tolerance ? gain : 0);
    }
    return peak;
}

/* How near the curve comes to a height. Bisection keeps the sense in which it is crossed, so each
 * sense gets a try: one of them may be that of the jumps. */
static double nearest_to(GraphColumn *column, double level, Peak low, Peak high) {
    Signed side = {column, 1, level};
    Scalar f = {signed_height, &side};
    double nearest = fabs(f.at(&side, solve_root(f, low.t, high.t)));
    int rounds = column->doubted ? 2 : CROSSING_ROUNDS, tries = 0;
    for (int round = 0;
         round < rounds && tries < MOST_BISECTIONS && !(nearest <= column->options.tolerance);
         round++) {
        double sense = (low.t < high.t) == (tries % 2 == 0) ? -1 : 1;
        if (round)
            draw_samples(column);
        for (int i = 1; i < COLUMN_SAMPLES; i++)
            if (sense * (column->heights[i - 1] - level) < 0 &&
                sense * (column->heights[i] - level) > 0) {
                nearest = lesser(fabs(f.at(&side, solve_root(f, column->t[i - 1], column->t[i]))),
                                 nearest);
                tries++;
                break;
            }
    }
    return nearest;
}

/* A function that may jump need not take the heights between its extremes. A column that is like
 * the one before is asked for one of them, any other for several. */
static double widest_miss(GraphColumn *column, Peak low, Peak high) {
    double last = height_at(column, column->to), tolerance = column->options.tolerance;
    low = -last > low.height ? (Peak){column->to, -last} : low;
    high = last > high.height ? (Peak){column->to, last} : high;
    bool alike =
        fabs(high.height - column->expected.high) + fabs(low.height + column->expected.low) <
        10 * tolerance;
    int levels = high.height + low.height <= 2 * tolerance ? 0 : alike ? 1 : MISS_LEVELS;
    for (int i = 0; i < levels; i++) {
        double share = (i + 0.1 + 0.8 * solve_scatter(column->draws++)) / levels;
        double miss =
            nearest_to(column, -low.height + (high.height + low.height) * share, low, high);
        if (!(miss <= tolerance))
            return lesser(miss, high.height + low.height);
    }
    return 0;
}

double column_tremor(const GraphColumn *column, Point a, Point b) {
    int axis = across(column), along = column->probe->function->along, turns = 0;
    double tolerance = column->options.tolerance, farthest = 0, before = 0, heading = 0;
    for (int i = 0; i < COLUMN_SAMPLES && along != NO_AXIS; i++) {
        double share = (column->t[i] - column->from) / (column->to - column->from);
        double off = column->heights[i] - point_get(point_mix(a, b, share), axis);
        turns += (off - before) * heading < 0;
        heading = off - before;
        before = off;
        farthest = isnan(off) ? INFINITY : greater(farthest, fabs(off));
    }
    bool straight = farthest < 1e-6 * tolerance; /* its turns are only rounding */
    if (turns < COLUMN_SAMPLES / 4 || farthest > 0.3 * tolerance || straight)
        return 0;
    Jet xy[2];
    double slack = greater(1.5 * farthest, column->options.chord);
    if (probe_enclose(column->probe, column->from, column->to, xy) != ENCLOSED)
        return column->probe->unsupported ? slack : 0;
    /* The enclosure must leave no room for a needle. */
    Interval ends = interval_between(point_get(a, axis), point_get(b, axis));
    double room = greater(xy[axis].value.high - ends.high, ends.low - xy[axis].value.low);
    return room < tolerance / 2 && !xy[axis].flags ? slack : 0;
}

ColumnRange column_range(GraphColumn *column) {
    ColumnRange range = {.proved = true};
    Jet xy[2];
    bool enclosed = probe_enclose(column->probe, column->from, column->to, xy) == ENCLOSED;
    Jet height = enclosed ? xy[across(column)] : jet_rough(INTERVAL_ALL, JET_BROKEN);
    Peak low = find_extreme(column, -1, -confine(column, height.value.low), &range);
    Peak high = find_extreme(column, 1, confine(column, height.value.high), &range);
    range.heights = (Interval){-low.height, high.height};
    range.unbounded = enclosed && isinf(interval_most(height.value)) &&
                      interval_width(range.heights) > 100 * column->options.tolerance;
    if ((height.flags & JET_BROKEN) && !column->options.everywhere &&
        !interval_is_empty(range.heights)) {
        range.proved = false;
        range.doubt = greater(range.doubt, widest_miss(column, low, high));
    }
    return range;
}
