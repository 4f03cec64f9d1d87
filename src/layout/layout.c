#include "layout/layout.h"

#include "label/macros.h"
#include "layout/arrange.h"
#include "layout/braces.h"
#include "layout/captions.h"
#include "layout/colorbar.h"
#include "layout/dodge.h"
#include "layout/feet.h"
#include "layout/insets.h"
#include "layout/legend.h"
#include "layout/levels.h"
#include "layout/page.h"
#include "layout/panels.h"
#include "layout/ticks.h"
#include "layout/tips.h"

static void sort_shapes(Pool *pool, Shapes *shapes) {
    Shapes sorted = {0};
    for (Role role = 0; role < ROLE_COUNT; role++)
        for (size_t i = 0; i < shapes->count; i++)
            if (shapes->items[i].role == role)
                ARRAY_PUSH(pool, sorted, shapes->items[i]);
    *shapes = sorted;
}

static Scene blank_scene(const Sketch *sketch) {
    return (Scene){.view = sketch->frame.view,
                   .second = sketch->frame.second,
                   .converted = sketch->spec->axis[AXIS_Y2].of.text,
                   .zero_angle = 90 * sketch->spec->angles.quarters,
                   .clockwise = sketch->spec->angles.clockwise,
                   .decimals = sketch->decimals,
                   .font_size = sketch->font_size,
                   .title = sketch->spec->title,
                   .preamble = sketch->spec->preamble,
                   .curves = sketch->curves,
                   .marks = sketch->marks,
                   .fields = sketch->fields,
                   .fills = sketch->fills};
}

/* Those with the least choice go first. */
static void place_labels(Sheet *sheet) {
    Placer placer = placer_open(sheet);
    for (size_t i = 0; i < sheet->sketch->insets.count; i++) {
        Sketch *inset = sheet->sketch->insets.items + i;
        inset_place(
            &placer, inset,
            layout_figure(sheet->diag, &(Sketches){inset->spec, inset, .count = 1}, sheet->ruler));
    }
    braces_clear_ticks(&placer);
    captions_place_fixed(&placer);
    legend_place_fixed(&placer);
    dodge_ticks(&placer);
    captions_place_free(&placer);
    levels_place(&placer);
    legend_place_free(&placer);
    placer_close(&placer);
}

/* The first lines of all x ticks share a baseline. */
static void hang_ticks(Axis *axis) {
    for (size_t i = 0; i < axis->ticks.count; i++) {
        Label *label = &axis->ticks.items[i].label;
        if (label_line_count(*label) > 1)
            label->flush = FLUSH_HANGING;
    }
}

/* All that follows once the ticks are chosen. */
static void fill_sheet(Sheet *sheet) {
    const Sketch *sketch = sheet->sketch;
    feet_add(sheet);
    if (sketch->frame.kind->draw_before_ink)
        sketch->frame.kind->draw_before_ink(sheet);
    ARRAY_EXTEND(sheet->pool, sheet->scene->shapes, sketch->shapes);
    if (sketch->frame.kind->draw_after_ink)
        sketch->frame.kind->draw_after_ink(sheet);
    tips_uncover(sheet);
    place_labels(sheet);
    sort_shapes(sheet->pool, &sheet->scene->shapes);
}

/* A title or a row of legend may be wider than the grid, but resizing the grid would not help. */
static void find_origins(Pool *pool, Figure *figure, Ruler ruler) {
    Figure grid = *figure;
    grid.title = (Label){0};
    if (grid.legend.beyond.x == 0)
        grid.legend = (Legend){0};
    grid.rules = arrange_figure(pool, &grid, ruler);
    Page page = page_compose(pool, &grid, ruler);
    figure->width = page.box.high.x - page.box.low.x;
    for (size_t i = 0; i < figure->panels.count; i++)
        figure->panels.items[i].origin = page.origins.items[i];
    ARRAY_RELEASE(pool, page.items);
    ARRAY_RELEASE(pool, grid.rules.list);
}

Figure layout_figure(Diag *diag, const Sketches *sketches, Ruler ruler) {
    const PanelsSpec *whole = &sketches->spec->whole;
    ruler = macros_ruler(diag->pool, sketches->items->spec->preamble.text, ruler);
    Figure figure = {.columns = sketches->columns,
                     .title = whole->title,
                     .captions = whole->captions,
                     .theme = sketches->spec->theme,
                     .alt = sketches->spec->alt.text};
    Sheet *sheets = POOL_NEW(diag->pool, Sheet, sketches->count);
    for (size_t i = 0; i < sketches->count; i++)
        ARRAY_PUSH(diag->pool, figure.panels, blank_scene(sketches->items + i));
    for (size_t i = 0; i < sketches->count; i++) {
        const Sketch *sketch = sketches->items + i;
        sheets[i] = (Sheet){diag->pool, diag, ruler, sketch, sketch->spec, figure.panels.items + i};
        ticks_choose(sheets + i);
        hang_ticks(figure.panels.items[i].axes + AXIS_X);
    }
    if (figure.columns) {
        panels_align(sheets, &figure);
        for (int axis = 0; axis < 2; axis++)
            if (whole->shared[axis])
                panels_share_labels(sheets, &figure, axis);
        panels_gather_legend(sheets, sketches, &figure);
    }
    colorbars_make(sheets, &figure);
    if (whole->tags)
        panels_tag(sheets, sketches->count, whole->captions);
    for (size_t i = 0; i < sketches->count; i++) {
        if (figure.columns)
            panels_wrap_labels(sheets + i);
        fill_sheet(sheets + i);
    }
    for (size_t i = 1; i < sketches->count; i++) /* an inset may need more of them */
        if (figure.panels.items[i].decimals > figure.panels.items->decimals)
            figure.panels.items->decimals = figure.panels.items[i].decimals;
    if (figure.columns)
        find_origins(diag->pool, &figure, ruler);
    figure.rules = arrange_figure(diag->pool, &figure, ruler);
    colorbars_locate(diag->pool, &figure, ruler);
    return figure;
}
