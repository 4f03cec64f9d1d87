#include "figure/figure.h"

#include <string.h>

#include "axes/kinds.h"
#include "base/text.h"
#include "curves/kinds.h"
#include "draw/draw.h"
#include "fields/kinds.h"
#include "fills/kinds.h"
#include "layout/layout.h"
#include "marks/kinds.h"
#include "plot/place.h"
#include "plot/slides.h"
#include "scene/colors.h"
#include "table/table.h"

static const Kinds KINDS = {AXES_KINDS, CURVE_KINDS, FILL_KINDS, MARK_KINDS, FIELD_KINDS};

/* TeX's lengths end at 575 cm. Each panel is taken to need so many em for its labels. */
static const double LARGEST_FIGURE = 500 * BP_PER_CM, LABEL_ROOM = 4;

/* A figure is fitted to a width to so many bp, and its plot areas keep at least this share. */
static const double WIDTH_SLIP = 0.02, LEAST_AREAS = 0.25;
enum { MOST_TRIES = 9 };

/* All paths are written with the decimals that the finest tolerance needs. */
static int decimals_of(Plots plots) {
    int most = 0;
    for (size_t i = 0; i < plots.count; i++) {
        int decimals = fit_decimals(plots.items[i]->fit.tolerance);
        most = decimals > most ? decimals : most;
    }
    return most;
}

static bool read_columns(const Spec *spec, Plots plots, size_t *columns) {
    const Plot *first = plots.items[0];
    double asked = 1;
    if (!plot_whole(first, spec->whole.columns, (Interval){1, INFINITY},
                    "columns must be a whole number from 1", &asked))
        return false;
    *columns = (size_t)lesser(asked, (double)plots.count);
    double cells[2][MOST_PANELS] = {{0}, {0}}, total[2] = {0, 0};
    for (size_t i = 0; i < plots.count; i++)
        for (int axis = 0; axis < 2; axis++) {
            double *cell = cells[axis] + (axis ? i / *columns : i % *columns);
            double side =
                point_get(plots.items[i]->frame.view.size, axis) + LABEL_ROOM * first->font_size;
            total[axis] += greater(0, side - *cell);
            *cell = greater(*cell, side);
        }
    if (greater(total[0], total[1]) <= LARGEST_FIGURE)
        return true;
    diag_error(first->diag, spec->place,
               "the panels would take %.0fcm by %.0fcm, beyond the limit of 500cm",
               total[0] / BP_PER_CM, total[1] / BP_PER_CM);
    return diag_hint(first->diag, "change columns, or size, which is that of each panel");
}

static bool read_legend_columns(const Plot *plot, const LegendSpec *legend, size_t *columns) {
    double asked = 0;
    if (legend->columns.text &&
        !plot_whole(plot, legend->columns, (Interval){1, 100},
                    "a legend's columns must be a whole number from 1 to 100", &asked))
        return false;
    *columns = (size_t)asked;
    return true;
}

/* A surface hides and tints all else, so the figure is drawn again for slides that lack one. The
 * whole figure has given all warnings already. */
static bool sketch_variants(Inputs *inputs, const PlotOptions *options, Plots whole,
                            Sketches *sketches) {
    Diag *diag = inputs->diag;
    DiagMark mark = diag_mark(diag);
    Slides sets[LAST_SLIDE];
    for (size_t i = 0, count = slides_group(whole, sets); i < count; i++) {
        Plots plots;
        Sketches variant = *sketches;
        variant.slides = sets[i];
        variant.items = POOL_NEW(diag->pool, Sketch, sketches->count);
        if (!plots_make(inputs, &KINDS, sketches->spec, options, &plots))
            return false;
        slides_leave_out(plots, sets[i]);
        if (!draw_plots(plots, sketches->items->decimals, variant.items))
            return false;
        ARRAY_PUSH(diag->pool, sketches->variants, variant);
        diag_rewind(diag, mark);
    }
    return true;
}

/* Where a point lies on the page. It may be outside the plot area, by up to that area's size. */
static bool read_point(const Plot *plot, const Snippet *texts, Point *page) {
    const View *view = &plot->frame.view;
    for (int axis = 0; axis < 2 && texts[axis].text; axis++) {
        double at = 0, length = point_get(view->size, axis);
        if (plot->frame.space && !place_is_share(texts[axis]))
            return diag_error(plot->diag, texts[axis].place,
                              "in space, give this as a share of the plot area, such as 80%%");
        if (!place_read(plot, &(Item){.bindings = plot->bindings}, texts[axis], axis, &at))
            return false;
        at = place_is_share(texts[axis]) ? at * length : scale_to_page(view->scales + axis, at);
        if (!(at >= -length && at <= 2 * length))
            return diag_error(
                plot->diag, texts[axis].place,
                "this lies far outside the plot area; for a share of that, write 80%%");
        *page = point_with(*page, axis, at);
    }
    return true;
}

static Snippet snippet_of(Pool *pool, double number, Place place) {
    return (Snippet){text_format(pool, "%.17g", number), place};
}

/* An inset at that size, with its plot's definitions; if it enlarges, a colour means the same. */
static const Spec *inset_within(const Plot *host, const Spec *given, Point size) {
    Spec *spec = POOL_COPY(host->pool, Spec, given);
    memset(&spec->definitions, 0, sizeof spec->definitions);
    ARRAY_EXTEND(host->pool, spec->definitions, host->spec->definitions);
    ARRAY_EXTEND(host->pool, spec->definitions, given->definitions);
    Place place = given->corners.items->place;
    for (int i = 0; i < 2; i++) {
        spec->size[i] = (Length){snippet_of(host->pool, point_get(size, i), place), 1};
        if (given->enlarges && host->frame.colors.count == 1)
            spec->axis[AXIS_COLOR].range[i] =
                snippet_of(host->pool, host->frame.colors.items[0]->plan.range[i], place);
    }
    return spec;
}

static bool sketch_plots(Inputs *inputs, const Spec *spec, const PlotOptions *options,
                         Sketches *sketches);

static bool sketch_insets(const Plot *host, const PlotOptions *options, Sketch *sketch) {
    PlotOptions own = {options->overrides, options->override_count, .font_size = host->font_size,
                       .host = host};
    for (const Spec *inset = host->spec->insets.items; inset < ARRAY_END(host->spec->insets);
         inset++) {
        Point corners[2] = {{0, 0}, {0, 0}};
        if (!read_point(host, inset->corners.items, corners) ||
            !read_point(host, inset->corners.items + 2, corners + 1))
            return false;
        Box box = box_including((Box){corners[0], corners[0]}, corners[1]);
        Point size = point_sub(box.high, box.low);
        Sketches drawn;
        if (!sketch_plots(host->inputs, inset_within(host, inset, size), &own, &drawn))
            return false;
        /* Equal units may leave part of the room unused. */
        drawn.items->origin =
            point_step(box.low, point_sub(size, drawn.items->frame.view.size), 0.5);
        ARRAY_PUSH(host->pool, sketch->insets, *drawn.items);
    }
    return true;
}

/* By an inset, or by another try at a width. */
static bool may_read_tables_again(Plots plots, const PlotOptions *options) {
    bool again = options->host || options->scale > 0;
    for (size_t i = 0; i < plots.count; i++)
        again = again || plots.items[i]->spec->insets.count;
    return again;
}

static bool sketch_plots(Inputs *inputs, const Spec *spec, const PlotOptions *options,
                         Sketches *sketches) {
    Plots plots;
    *sketches = (Sketches){.spec = spec};
    if (!plots_make(inputs, &KINDS, spec, options, &plots) ||
        (spec->panels.count && !read_columns(spec, plots, &sketches->columns)))
        return false;
    if (!may_read_tables_again(plots, options))
        tables_release_cells(inputs);
    int decimals = decimals_of(plots);
    sketches->items = POOL_NEW(inputs->diag->pool, Sketch, plots.count);
    if (!draw_plots(plots, decimals, sketches->items))
        return false;
    for (size_t i = 0; i < plots.count; i++)
        if (!read_legend_columns(plots.items[i], &plots.items[i]->spec->legend_style,
                                 &sketches->items[i].legend_columns) ||
            !read_point(plots.items[i], plots.items[i]->spec->legend_style.at,
                        &sketches->items[i].legend_at) ||
            !sketch_insets(plots.items[i], options, sketches->items + i))
            return plot_blame(plots.items[i]);
    sketches->count = plots.count;
    return read_legend_columns(plots.items[0], &spec->whole.legend_style,
                               &sketches->legend_columns) &&
           sketch_variants(inputs, options, plots, sketches);
}

/* Labels do not shrink with the plot areas, and ticks change with them, so the scale is found by
 * trying. Where a change of ticks jumps over the width, the figure stays on the narrow side. Only
 * the last try's messages are kept. */
static bool draw_to_width(Inputs *inputs, const Spec *spec, const PlotOptions *options,
                          Sketches *sketches) {
    Diag *diag = inputs->diag;
    DiagMark mark = diag_mark(diag);
    PlotOptions scaled = *options;
    Interval open = {0, INFINITY}; /* scales known to be too small, and too large */
    scaled.width = 0;
    scaled.scale = 1;
    for (int tries = 1; sketch_plots(inputs, spec, &scaled, sketches); tries++) {
        Diag scratch = diag_make(diag->pool, diag->subject);
        Figure figure = layout_figure(&scratch, sketches, (Ruler){0});
        double areas = 0, excess = figure.width - options->width;
        for (size_t i = 0; i < figure.widths.count; i++)
            areas += figure.widths.items[i];
        double next = scaled.scale * greater(areas - excess, LEAST_AREAS * options->width) / areas;
        bool last = tries == MOST_TRIES || fabs(next / scaled.scale - 1) * areas < WIDTH_SLIP;
        if (last && excess > 0.03 * options->width)
            diag_warning(diag, spec->place,
                         "with their labels the panels are %.0fpt wider than --width",
                         excess / BP_PER_PT);
        if (last)
            return true;
        *(excess > 0 ? &open.high : &open.low) = scaled.scale;
        if (open.low > 0 && isfinite(open.high) && tries == MOST_TRIES - 1)
            next = open.low;
        else if (open.low > 0 && isfinite(open.high) && !(next > open.low && next < open.high))
            next = (open.low + open.high) / 2;
        scaled.scale = next;
        diag_rewind(diag, mark);
    }
    return false;
}

/* Equal units may leave part of a plot area's width unused. */
static bool draw_area_to_width(Inputs *inputs, const Spec *spec, const PlotOptions *options,
                               Sketches *sketches) {
    DiagMark mark = diag_mark(inputs->diag);
    if (!sketch_plots(inputs, spec, options, sketches))
        return false;
    PlotOptions scaled = *options;
    double reached = sketches->items->frame.view.size.x;
    if (options->width - reached < WIDTH_SLIP)
        return true;
    scaled.scale = options->width / reached;
    diag_rewind(inputs->diag, mark);
    return sketch_plots(inputs, spec, &scaled, sketches);
}

bool figure_draw(Inputs *inputs, const Spec *spec, const PlotOptions *options, Sketches *sketches) {
    if (options->width <= 0)
        return sketch_plots(inputs, spec, options, sketches);
    return (spec->panels.count ? draw_to_width : draw_area_to_width)(inputs, spec, options,
                                                                     sketches);
}

Figure figure_lay_out(Diag *diag, const Sketches *sketches, Ruler ruler) {
    Figure figure = layout_figure(diag, sketches, ruler);
    for (size_t k = 0; k < sketches->variants.count; k++) {
        const Sketches *variant = sketches->variants.items + k;
        Diag scratch = diag_make(diag->pool, diag->subject);
        const Scene *scenes = layout_figure(&scratch, variant, ruler).panels.items;
        for (size_t i = 0; i < figure.panels.count; i++)
            if (variant->items[i].frame.space)
                ARRAY_PUSH(diag->pool, figure.panels.items[i].variants,
                           (SlideShapes){variant->slides, scenes[i].shapes});
    }
    return figure;
}
