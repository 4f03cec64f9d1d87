#include "layout/ticks.h"

#include <string.h>

#include "base/text.h"
#include "scene/numerals.h"
#include "scene/periods.h"
#include "scene/steps.h"

/* In bp: minor ticks any closer would merge into a bar. */
static const double LEAST_MINOR_GAP = 1.2;

/* In em, between labels in a row: where the step is ours to choose, and where it is the user's. */
static const double EASY_GAP = 0.7, TIGHT_GAP = 0.3;

/* Of a step, or in bp: ticks so near are one. */
static const double SAME = 1e-6;

typedef struct {
    Sheet *sheet;
    bool upright; /* its labels stand above each other */
    double angle; /* of its labels, in degrees */
    double length;
    const AxisPlan *plan;
    const Scale *scale;
    Interval range;
    Numerals numerals;
    double wanted;
    double preferred; /* a step, or 0 */
} Ticking;

static double position_of(const Ticking *ticking, double value) {
    Numbers table = ticking->plan->converted;
    if (!table.count)
        return scale_to_page(ticking->scale, value);
    size_t low = 0, high = table.count - 1;
    bool rising = table.items[low] < table.items[high];
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *((table.items[middle] < value) == rising ? &low : &high) = middle;
    }
    double from = table.items[low], span = table.items[high] - from;
    double share = isinf(from) ? 1 : value == from ? 0 : (value - from) / span;
    return ticking->length * ((double)low + share) / (double)(table.count - 1);
}

/* Of a second scale, near that place. */
static double converted_at(const Ticking *ticking, double position) {
    Numbers table = ticking->plan->converted;
    double index = round(clamp(position / ticking->length, 0, 1) * (double)(table.count - 1));
    return clamp(table.items[(size_t)index], ticking->range.low, ticking->range.high);
}

static void add_tick(const Ticking *ticking, Axis *axis, double at, Label label) {
    ARRAY_PUSH(ticking->sheet->pool, axis->ticks,
               (Tick){.at = at, .position = position_of(ticking, at), .label = label});
}

static bool in_range(const Ticking *ticking, double value) {
    double page = position_of(ticking, value);
    return page >= -1e-3 && page <= ticking->length + 1e-3;
}

/* The range, as the clocks of the axis's zone show it. */
static Interval local_range(const Ticking *ticking) {
    double zone = ticking->plan->spec->zone;
    return (Interval){ticking->range.low + zone, ticking->range.high + zone};
}

static Numbers local_starts(const Ticking *ticking, Period period) {
    Numbers starts = period_starts(ticking->sheet->pool, period, local_range(ticking));
    for (size_t i = 0; i < starts.count; i++)
        starts.items[i] -= ticking->plan->spec->zone;
    return starts;
}

static void write_times(const Ticking *ticking, Axis *axis) {
    Pool *pool = ticking->sheet->pool;
    const AxisSpec *spec = ticking->plan->spec;
    for (size_t i = 0; i < axis->ticks.count; i++)
        axis->ticks.items[i].at += spec->zone;
    axis->date = periods_label(pool, local_range(ticking), axis->ticks.items, axis->ticks.count);
    for (size_t i = 0; i < axis->ticks.count; i++)
        axis->ticks.items[i].at -= spec->zone;
    if (spec->mixed_zones)
        axis->date = axis->date ? text_format(pool, "%s, UTC", axis->date) : "UTC";
}

static void write_labels(const Ticking *ticking, Axis *axis, bool even) {
    Numerals numerals = ticking->numerals;
    numerals.even = even;
    if (ticking->plan->spec->time == 1)
        write_times(ticking, axis);
    else
        axis->power =
            numerals_write(ticking->sheet->pool, numerals, axis->ticks.items, axis->ticks.count);
    for (size_t i = 0; i < axis->ticks.count; i++)
        axis->ticks.items[i].label.font_size = ticking->plan->spec->label.font_size;
}

static bool labels_collide(const Ticking *ticking, const Tick *a, const Tick *b) {
    double em = ticking->sheet->scene->font_size;
    Point first = sheet_label_size(ticking->sheet, a->label),
          second = sheet_label_size(ticking->sheet, b->label);
    Point middle = point_mix(first, second, 0.5), heading = point_at_degrees(ticking->angle);
    double along = fabs(point_get(heading, ticking->upright)),
           across = fabs(point_get(heading, !ticking->upright));
    double distance = fabs(a->position - b->position),
           width = across == 0 ? middle.x : greater(first.x, second.x);
    TickKind kind = ticking->plan->spec->tick_kind;
    return distance * across < middle.y + 0.1 * em &&
           distance * along <
               width + (kind == TICKS_STEP || kind == TICKS_LIST ? TIGHT_GAP : EASY_GAP) * em;
}

/* Whether every `stride`-th label has room. */
static bool labels_fit(const Ticking *ticking, const Axis *axis, size_t stride) {
    for (size_t i = stride; i < axis->ticks.count; i++)
        if (labels_collide(ticking, axis->ticks.items + i - stride, axis->ticks.items + i))
            return false;
    return true;
}

/* With fixed decimals, neighbours can come out alike. */
static bool labels_are_exact(const Ticking *ticking, Step step) {
    double last_place = numerals_value(1, -ticking->numerals.decimals),
           places = step.size / last_place;
    return ticking->numerals.decimals == UNSET || fabs(places - round(places)) < 1e-6 * places;
}

static Axis even_ticks(const Ticking *ticking, Step step) {
    Axis axis = {0};
    Interval multiples = step_multiples(step, ticking->range);
    if (ticking->scale->log) /* a range of many decades is within rounding of zero */
        multiples.low = greater(multiples.low, 1);
    for (int i = 0; i <= interval_width(multiples); i++)
        add_tick(ticking, &axis, step_times(step, multiples.low + i), (Label){0});
    write_labels(ticking, &axis, true);
    return axis;
}

static void add_even_minor(const Ticking *ticking, Axis *axis, Step step) {
    Step part = step_part(step);
    Interval multiples = step_multiples(part, ticking->range);
    if (interval_width(multiples) * LEAST_MINOR_GAP > ticking->length)
        return;
    for (int i = 0; i <= interval_width(multiples); i++)
        if (fmod(multiples.low + i, step.parts) != 0)
            ARRAY_PUSH(ticking->sheet->pool, axis->minor, step_times(part, multiples.low + i));
}

/* Hides labels evenly, keeping zero's, until the rest have room. */
static void thin_labels(const Ticking *ticking, Axis *axis) {
    size_t stride = 1, zero = 0;
    while (!labels_fit(ticking, axis, stride))
        stride++;
    for (size_t i = 0; i < axis->ticks.count; i++)
        zero = axis->ticks.items[i].at == 0 ? i : zero;
    for (size_t i = 0; i < axis->ticks.count; i++)
        axis->ticks.items[i].hidden = i % stride != zero % stride;
}

/* The best step whose labels have room. Labels are costly, so steps are tried by merit. */
static Axis search_even(const Ticking *ticking, bool pi) {
    Steps steps = steps_offer(interval_width(ticking->range), pi);
    double merits[MOST_STEPS];
    for (int i = 0; i < steps.count; i++) {
        Step step = steps.items[i];
        merits[i] = step_merit(step, ticking->range, ticking->range, ticking->wanted);
        merits[i] +=
            100 * (step.size == ticking->preferred) - 1000 * !labels_are_exact(ticking, step);
        merits[i] = interval_width(ticking->range) > 200 * step.size ? -INFINITY : merits[i];
    }
    Axis sparsest = {0};
    for (int round = 0; round < steps.count; round++) {
        int best = 0;
        for (int i = 1; i < steps.count; i++)
            best = merits[i] > merits[best] ? i : best;
        if (merits[best] == -INFINITY)
            break;
        merits[best] = -INFINITY;
        Axis axis = even_ticks(ticking, steps.items[best]);
        if (labels_fit(ticking, &axis, 1)) {
            add_even_minor(ticking, &axis, steps.items[best]);
            axis.step = steps.items[best].size;
            return axis;
        }
        sparsest =
            !sparsest.ticks.count || axis.ticks.count < sparsest.ticks.count ? axis : sparsest;
    }
    thin_labels(ticking, &sparsest);
    return sparsest;
}

/* Ticks at those leading digits (a bit for each) in every `stride`-th decade. */
typedef struct {
    unsigned digits;
    int stride;
    double simplicity;
} Decades;

static Axis decade_ticks(const Ticking *ticking, Decades decades) {
    Axis axis = {0};
    double decade_length = fabs(ticking->scale->factor) * M_LN10;
    for (int power = (int)floor(log10(ticking->range.low)); power <= log10(ticking->range.high) + 1;
         power++)
        for (int digit = 1;
             digit <= (decade_length * log10(10.0 / 9) >= LEAST_MINOR_GAP / 2 ? 9 : 1); digit++) {
            double at = numerals_value(digit, power);
            if (!in_range(ticking, at))
                continue;
            if ((decades.digits >> digit & 1) && power % decades.stride == 0)
                add_tick(ticking, &axis, at, (Label){0});
            else if (digit == 1 ? decade_length >= 2 * LEAST_MINOR_GAP : decades.stride == 1)
                ARRAY_PUSH(ticking->sheet->pool, axis.minor, at);
        }
    return axis;
}

static Axis search_log(const Ticking *ticking) {
    static const Decades choices[] = {{2, 1, 1},    {0x26, 1, 0.1}, {2, 2, 0.5},  {2, 5, 0.5},
                                      {2, 3, 0.2},  {2, 10, 0.5},   {2, 4, 0},    {2, 20, 0.4},
                                      {2, 50, 0.4}, {2, 100, 0.4},  {2, 200, 0.4}};
    Axis best = {0};
    double best_merit = -INFINITY;
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        Axis axis = decade_ticks(ticking, choices[i]);
        double ratio = ((double)axis.ticks.count - 1) / (ticking->wanted - 1);
        double merit =
            choices[i].simplicity - greater(ratio, 1 / ratio) - (axis.ticks.count < 3 ? 2 : 0);
        if (axis.ticks.count < 2 || axis.ticks.count > 100 || merit <= best_merit)
            continue;
        write_labels(ticking, &axis, false);
        if (labels_fit(ticking, &axis, 1)) {
            best = axis;
            best_merit = merit;
        }
    }
    bool narrow = ticking->range.high < 10 * ticking->range.low;
    if (best.ticks.count >= (narrow ? 3U : 2U))
        return best;
    Ticking linear = *ticking;
    linear.numerals.log = false;
    return search_even(&linear, false);
}

/* At every `stride`-th power of 2. Small whole ones are written out. */
static Axis octave_ticks(const Ticking *ticking, int stride) {
    static const double LONGEST_WRITTEN = 10000;
    Pool *pool = ticking->sheet->pool;
    bool powers = ticking->plan->spec->format == FORMAT_SCIENTIFIC ||
                  (ticking->plan->spec->format == FORMAT_AUTO &&
                   (ticking->range.low <= 0.5 || ticking->range.high > LONGEST_WRITTEN));
    Axis axis = {0};
    for (int power = ilogb(ticking->range.low); power <= ilogb(ticking->range.high) + 1; power++) {
        double at = ldexp(1, power);
        const char *text = powers ? text_format(pool, "$2^{%d}$", power)
                           : ticking->plan->spec->format == FORMAT_AUTO
                               ? text_format(pool, "$%.0f$", at)
                               : NULL;
        if (in_range(ticking, at) && power % stride == 0)
            add_tick(ticking, &axis, at, (Label){.text = text});
        else if (in_range(ticking, at) &&
                 fabs(ticking->scale->factor) * M_LN2 >= 2 * LEAST_MINOR_GAP)
            ARRAY_PUSH(pool, axis.minor, at);
    }
    write_labels(ticking, &axis, false);
    return axis;
}

static Axis search_octaves(const Ticking *ticking) {
    static const int strides[] = {1, 2, 4, 5, 10, 20, 50, 100, 200, 500};
    for (size_t i = 0; i < COUNT_OF(strides); i++) {
        if (log2(ticking->range.high) - log2(ticking->range.low) >
            1.7 * ticking->wanted * strides[i])
            continue;
        Axis axis = octave_ticks(ticking, strides[i]);
        if (axis.ticks.count > 1 && labels_fit(ticking, &axis, 1))
            return axis;
    }
    return search_log(ticking);
}

/* The roundest value between two places of a second scale, and then those on either side of it
 * that keep `gap` away. They come in the order of their places. */
static void add_roundest(const Ticking *ticking, Axis *axis, Interval places, double gap) {
    static const double digits[] = {10, 5, 2};
    Interval values =
        interval_between(converted_at(ticking, places.low), converted_at(ticking, places.high));
    double middle = (places.low + places.high) / 2, aim = converted_at(ticking, middle);
    double finest =
        fabs(converted_at(ticking, middle + gap / 4) - converted_at(ticking, middle - gap / 4));
    if (!(places.low < places.high && finest > 1e-13 * fabs(aim)))
        return;
    for (int power = (int)floor(log10(interval_most(values))); numerals_value(10, power) >= finest;
         power--)
        for (size_t i = 0; i < COUNT_OF(digits); i++) {
            double step = numerals_value(digits[i], power), least = ceil(values.low / step - SAME),
                   most = floor(values.high / step + SAME);
            /* 4 is as round as 5, but 1.4 is less so than 1.5. */
            if (step < finest || least > most ||
                (digits[i] == 2 && lesser(fabs(least), fabs(most)) > 4))
                continue;
            double at = numerals_value(clamp(round(aim / step), least, most) * digits[i] + 0.0,
                                       power),
                   position = position_of(ticking, at);
            if (position < places.low - gap / 2 || position > places.high + gap / 2 ||
                !in_range(ticking, at))
                continue;
            add_roundest(ticking, axis, (Interval){places.low, position - gap}, gap);
            add_tick(ticking, axis, at, (Label){0});
            add_roundest(ticking, axis, (Interval){position + gap, places.high}, gap);
            return;
        }
}

/* Even steps or decades where the scale is nearly of that kind, and else round values. */
static Axis search_converted(const Ticking *ticking) {
    static const double MOST_UNEVEN = 2.5; /* the ratio between its two halves */
    double from = ticking->plan->range[0], middle = converted_at(ticking, ticking->length / 2),
           to = ticking->plan->range[1];
    if (fabs(log((to - middle) / (middle - from))) < log(MOST_UNEVEN))
        return search_even(ticking, false);
    Ticking decades = *ticking;
    Scale scale = scale_make(from, to, true, ticking->length);
    decades.scale = &scale;
    decades.numerals.log = true;
    if (ticking->range.low > 0 && fabs(log(to / middle) / log(middle / from) - 1) < 0.1)
        return search_log(&decades);
    Numbers table = ticking->plan->converted;
    double shy = 0.5 * ticking->length / ticking->wanted; /* of a pole, where no value is round */
    Interval places = {isinf(table.items[0]) ? shy : 0,
                       ticking->length - (isinf(ARRAY_LAST(table)) ? shy : 0)};
    Axis axis = {0};
    for (int round = 0; !round || !labels_fit(ticking, &axis, 1); round++) {
        axis = (Axis){0};
        add_roundest(ticking, &axis, places,
                     0.5 * pow(1.3, round) * ticking->length / ticking->wanted);
        write_labels(ticking, &axis, false);
    }
    return axis;
}

/* The finest period of the calendar whose ticks are not too many, and whose labels have room. */
static Axis search_time(const Ticking *ticking) {
    static const double MOST_CROWDED = 1.7; /* times the wanted ticks */
    Pool *pool = ticking->sheet->pool;
    Axis axis = {0};
    Period period, minor;
    for (size_t i = 0; period_at(i, &period, &minor); i++) {
        if (interval_width(ticking->range) >
            MOST_CROWDED * ticking->wanted * period_seconds(period))
            continue;
        Numbers starts = local_starts(ticking, period);
        if (starts.count < 2 && axis.ticks.count)
            break;
        axis = (Axis){0};
        for (size_t k = 0; k < starts.count; k++)
            add_tick(ticking, &axis, starts.items[k], (Label){0});
        Numbers parts = local_starts(ticking, minor);
        for (size_t k = 0, next = 0; k < parts.count; k++)
            if (next < starts.count &&
                parts.items[k] > starts.items[next] - period_seconds(minor) / 4)
                next++;
            else
                ARRAY_PUSH(pool, axis.minor, parts.items[k]);
        write_labels(ticking, &axis, false);
        if (labels_fit(ticking, &axis, 1))
            return axis;
    }
    thin_labels(ticking, &axis);
    return axis;
}

static Axis stepped_ticks(Ticking *ticking) {
    double size = ticking->plan->step;
    Axis axis;
    if (ticking->plan->spec->binary) {
        axis = octave_ticks(ticking, (int)size);
    } else if (ticking->scale->log) {
        axis = decade_ticks(ticking, (Decades){2, (int)size, 1});
        write_labels(ticking, &axis, false);
    } else {
        ticking->numerals.pi = ticking->numerals.pi && numerals_pi_denominator(size);
        axis = even_ticks(ticking, step_given(size));
        add_even_minor(ticking, &axis, step_given(size));
    }
    thin_labels(ticking, &axis);
    return axis;
}

/* Names that mostly run into each other are slanted, or else stood upright. */
static void slant_if_crowded(Ticking *ticking, const Axis *axis) {
    size_t collisions = 0;
    if (ticking->upright || ticking->plan->spec->tick_rotate.text)
        return;
    for (size_t i = 1; i < axis->ticks.count; i++)
        collisions += labels_collide(ticking, axis->ticks.items + i - 1, axis->ticks.items + i);
    if (collisions < 2 || 2 * collisions < axis->ticks.count)
        return;
    ticking->angle = 45;
    ticking->angle = labels_fit(ticking, axis, 1) ? 45 : 90;
}

/* A step of which all ticks are multiples, and not much finer than their least gap; or else 0. */
static double common_step(const Axis *axis) {
    enum { FINEST = 4 };
    const Tick *ticks = axis->ticks.items;
    double gap = INFINITY;
    for (size_t i = 1; i < axis->ticks.count; i++)
        gap = ticks[i].at > ticks[i - 1].at ? lesser(gap, ticks[i].at - ticks[i - 1].at) : gap;
    for (int parts = 1; parts <= FINEST && isfinite(gap); parts++) {
        bool even = true;
        for (size_t i = 0; i < axis->ticks.count && even; i++)
            even = fabs(remainder(ticks[i].at, gap / parts)) < SAME * gap;
        if (even)
            return gap / parts;
    }
    return 0;
}

/* Those that the decades or a common step would have, where no tick is listed. */
static void add_listed_minor(const Ticking *ticking, Axis *axis) {
    double size = common_step(axis);
    bool even = interval_width(ticking->range) * LEAST_MINOR_GAP < size * ticking->length;
    Axis full = {0};
    if (ticking->scale->log) {
        full = decade_ticks(ticking, (Decades){0, 1, 1});
    } else if (even && ticking->plan->spec->time != 1) {
        Step step = step_given(size);
        Interval multiples = step_multiples(step, ticking->range);
        add_even_minor(ticking, &full, step);
        for (int i = 0; i <= interval_width(multiples); i++)
            ARRAY_PUSH(ticking->sheet->pool, full.minor, step_times(step, multiples.low + i));
    }
    for (size_t k = 0; k < full.minor.count; k++) {
        double position = position_of(ticking, full.minor.items[k]);
        bool listed = false;
        for (size_t i = 0; axis->ticks.items && i < axis->ticks.count; i++)
            listed |= fabs(axis->ticks.items[i].position - position) < SAME;
        if (!listed)
            ARRAY_PUSH(ticking->sheet->pool, axis->minor, full.minor.items[k]);
    }
}

static Axis listed_ticks(Ticking *ticking) {
    const AxisPlan *plan = ticking->plan;
    Axis axis = {0};
    for (size_t i = 0; i < plan->listed.count; i++) {
        double at = plan->listed.items[i];
        if (!in_range(ticking, at))
            continue;
        add_tick(ticking, &axis, at, plan->spec->ticks.items[i].label);
        for (Tick *tick = &ARRAY_LAST(axis.ticks); tick > axis.ticks.items && tick[-1].at > at;
             tick--) {
            Tick moved = *tick;
            *tick = tick[-1];
            tick[-1] = moved;
        }
    }
    write_labels(ticking, &axis, false);
    slant_if_crowded(ticking, &axis);
    if (plan->spec->minor_ticks == 1 || ticking->sheet->spec->grid == GRID_MINOR)
        add_listed_minor(ticking, &axis);
    return axis;
}

static Axis find_ticks(Ticking *ticking) {
    const AxisSpec *spec = ticking->plan->spec;
    if (spec->tick_kind == TICKS_NONE)
        return (Axis){0};
    if (spec->tick_kind == TICKS_STEP || spec->tick_kind == TICKS_LIST)
        return spec->tick_kind == TICKS_STEP ? stepped_ticks(ticking) : listed_ticks(ticking);
    if (spec->time == 1)
        return search_time(ticking);
    if (spec->binary)
        return search_octaves(ticking);
    if (ticking->plan->converted.count && !spec->log && spec->tick_kind == TICKS_AUTO)
        return search_converted(ticking);
    Axis found = spec->log ? search_log(ticking) : search_even(ticking, ticking->numerals.pi);
    if (spec->tick_kind != TICKS_PI || found.ticks.count)
        return found;
    diag_warning(ticking->sheet->diag, spec->place,
                 "no plain fractions of pi suit this range, so the ticks are decimal");
    return search_even(ticking, false);
}

Axis ticks_of_axis(Sheet *sheet, int index, const AxisPlan *plan, double length) {
    const Frame *frame = &sheet->sketch->frame;
    const AxisSpec *spec = plan->spec;
    Point size = frame->view.size;
    double em = sheet->scene->font_size, shorter = lesser(size.x, size.y);
    bool pi =
        spec->tick_kind == TICKS_PI ||
        (spec->tick_kind != TICKS_AUTO && spec->format == FORMAT_AUTO && plan->decimals == UNSET);
    Scale scale = scale_make(plan->range[0], plan->range[1], spec->log, length);
    Ticking ticking = {
        .sheet = sheet,
        .upright = index != AXIS_X && index != AXIS_X2,
        .angle = plan->angle,
        .length = length,
        .plan = plan,
        .scale = &scale,
        .range = interval_between(plan->range[0], plan->range[1]),
        .numerals = {spec->format, plan->decimals, spec->decimal_comma, false,
                     index == AXIS_COLOR ||
                         (sheet->spec->axes != AXES_ORIGIN && index != AXIS_R && index != AXIS_X2),
                     pi, spec->log},
        .wanted = steps_wanted(index == AXIS_R ? CIRCLE_DENSITY * length : length, em),
        .preferred = plan->round_step};
    if (frame->equal && index <= AXIS_Y) { /* the same spacing on both axes */
        ticking.wanted = 1 + (steps_wanted(shorter, em) - 1) * length / shorter;
        ticking.preferred = index ? sheet->scene->axes[0].step : 0;
    }
    Axis axis = find_ticks(&ticking);
    for (size_t i = 0; i < axis.ticks.count && spec->bare; i++)
        axis.ticks.items[i] = (Tick){.at = axis.ticks.items[i].at,
                                     .position = axis.ticks.items[i].position,
                                     .label = {.text = ""},
                                     .hidden = true};
    axis.power = spec->bare ? 0 : axis.power;
    for (size_t i = 0; i < axis.minor.count; i++)
        ARRAY_PUSH(sheet->pool, axis.minor_positions, position_of(&ticking, axis.minor.items[i]));
    axis.label_angle = plan->label_angle;
    axis.exists = true;
    axis.angle = ticking.angle;
    axis.label = plan->label;
    axis.log = spec->log;
    axis.time = spec->time == 1;
    axis.range[0] = plan->range[0];
    axis.range[1] = plan->range[1];
    return axis;
}

/* Whether some label is a whole number other than 0, without decimals. */
static bool has_bare_number(const Axis *axis) {
    for (size_t i = 0; i < axis->ticks.count; i++) {
        const char *text = axis->ticks.items[i].label.text;
        if (axis->ticks.items[i].at != 0 && !text[strspn(text, "$-0123456789")])
            return true;
    }
    return false;
}

static void trim_zeros(Pool *pool, Axis *axis) {
    for (size_t i = 0; i < axis->ticks.count; i++) {
        Label *label = &axis->ticks.items[i].label;
        const char *text = label->text;
        size_t whole = strspn(text, "$-0123456789"), end = strlen(text) - 1;
        if (label->place.line || !text_ends(text, "0$") || !char_in(text[whole], ".{") ||
            strchr(text, '^'))
            continue;
        while (text[end - 1] == '0')
            end--;
        label->text =
            text_format(pool, "%.*s$", (int)(char_is_digit(text[end - 1]) ? end : whole), text);
    }
}

void ticks_choose(Sheet *sheet) {
    const Frame *frame = &sheet->sketch->frame;
    Axis *axes = sheet->scene->axes;
    for (int index = 0; index < AXIS_COUNT; index++)
        if (frame->axes[index].spec)
            axes[index] = ticks_of_axis(
                sheet, index, frame->axes + index,
                index == AXIS_R ? frame->view.size.x / 2
                                : point_get(frame->view.size, index != AXIS_X && index != AXIS_X2));
    /* Crossing axes are read together, so one does not say 1.0 where the other says 1. */
    for (int index = 0; index < 2 && sheet->spec->axes == AXES_ORIGIN; index++) {
        const AxisSpec *spec = sheet->spec->axis + index;
        if (spec->format == FORMAT_AUTO && !spec->decimals.text &&
            has_bare_number(axes + 1 - index))
            trim_zeros(sheet->pool, axes + index);
    }
}
