#include "layout/feet.h"

#include "scene/numerals.h"

/* In bp: ticks so near are at one place. */
static const double SAME_PLACE = 1e-3;

static Label numeral_of(const Sheet *sheet, const Foot *foot) {
    const AxisPlan *plan = sheet->sketch->frame.axes + foot->axis;
    double unit = numerals_value(1, sheet->scene->axes[foot->axis].power),
           at = foot->tick.at / unit;
    /* The second only sets how fine the first is. */
    Tick ticks[] = {
        {.at = at},
        {.at = at + 2 * fabs(plan->range[1] - plan->range[0]) / unit, .label = {.text = ""}}};
    numerals_write(sheet->pool,
                   (Numerals){.format = plan->spec->format,
                              .decimals = UNSET,
                              .comma = plan->spec->decimal_comma,
                              .pi = plan->spec->tick_kind == TICKS_PI},
                   ticks, COUNT_OF(ticks));
    ticks[0].label.font_size = plan->spec->label.font_size;
    return ticks[0].label;
}

static void add_foot(Sheet *sheet, const Foot *foot) {
    Axis *axis = sheet->scene->axes + foot->axis;
    int along = foot->axis != AXIS_X;
    double size = point_get(sheet_label_size(sheet, foot->tick.label), along),
           gap = along ? 0 : NEAR_SPACE * sheet->scene->font_size;
    size_t before = 0;
    for (size_t i = 0; i < axis->ticks.count; i++) {
        Tick *tick = axis->ticks.items + i;
        double apart = fabs(tick->position - foot->tick.position),
               other = point_get(sheet_label_size(sheet, tick->label), along);
        tick->hidden |= tick->foot ? apart < SAME_PLACE : apart < gap + (size + other) / 2;
        before += tick->at <= foot->tick.at;
    }
    ARRAY_PUSH(sheet->pool, axis->ticks, foot->tick);
    for (size_t i = axis->ticks.count - 1; i > before; i--)
        axis->ticks.items[i] = axis->ticks.items[i - 1];
    axis->ticks.items[before] = foot->tick;
}

void feet_add(Sheet *sheet) {
    for (size_t i = 0; i < sheet->sketch->feet.count; i++) {
        Foot foot = sheet->sketch->feet.items[i];
        const AxisSpec *spec = sheet->sketch->frame.axes[foot.axis].spec;
        if (foot.numeral && spec && spec->time != 1)
            foot.tick.label = numeral_of(sheet, &foot);
        add_foot(sheet, &foot);
    }
}
