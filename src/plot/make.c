#include "plot/make.h"

#include <string.h>

#include "base/text.h"
#include "plot/axis.h"
#include "plot/by.h"
#include "plot/colors.h"
#include "plot/conversion.h"
#include "plot/estimates.h"
#include "plot/family.h"
#include "plot/items.h"
#include "plot/series.h"
#include "plot/settle.h"
#include "plot/units.h"

/* MetaPost's numbers end at 4096. */
static const Interval PAGE_SIDES = {BP_PER_CM / 10, 140 * BP_PER_CM};
static const char PAGE_RULE[] =
    "each side of the plot area must lie between 1mm and 140cm (a bare number is cm)";

/* The included files, then the spec's own Lua. */
static bool read_chunks(Plot *plot, Snippets *chunks) {
    const Spec *spec = plot->spec;
    for (size_t i = 0; i < spec->includes.count; i++) {
        const Source *source =
            inputs_read_named(plot->inputs, spec->includes.items[i], 4 * MEGABYTE);
        if (!source)
            return false;
        ARRAY_PUSH(plot->pool, *chunks, (Snippet){source->text, {source, 1, 0}});
    }
    if (spec->lua.text)
        ARRAY_PUSH(plot->pool, *chunks, spec->lua);
    for (size_t i = 0; i < chunks->count; i++)
        script_announce(plot->script, chunks->items[i].text);
    return true;
}

static bool run_chunks(Plot *plot, Snippets chunks) {
    for (size_t i = 0; i < chunks.count; i++)
        if (!script_run(plot->script, chunks.items[i]))
            return false;
    return true;
}

/* Definitions come first, so that chunks can use them; but a constant that needs a name from a
 * chunk has the chunks run before it. */
static bool load_script(Plot *plot, const PlotOptions *options) {
    const Spec *spec = plot->spec;
    Snippets chunks = {0};
    if (!read_chunks(plot, &chunks))
        return false;
    bool pending = chunks.count > 0;
    for (size_t i = 0; i < spec->definitions.count; i++) {
        Definition definition = spec->definitions.items[i];
        for (size_t k = 0; k < options->override_count; k++)
            if (strcmp(options->overrides[k].name.text, definition.name.text) == 0)
                definition.body = options->overrides[k].body;
        if (pending && script_lacks_name(plot->script, definition.name, definition.body)) {
            pending = false;
            if (!run_chunks(plot, chunks))
                return false;
        }
        if (!script_define(plot->script, definition.name, definition.body))
            return false;
    }
    return !pending || run_chunks(plot, chunks);
}

static bool read_page(Plot *plot, const PlotOptions *options) {
    const Spec *spec = plot->spec;
    Point *size = &plot->frame.view.size;
    *size = (Point){10 * BP_PER_CM, 6 * BP_PER_CM};
    plot->font_size = 10 * BP_PER_PT;
    if (!plot_length(plot, spec->size[0], NULL, PAGE_SIDES, PAGE_RULE, &size->x) ||
        !plot_length(plot, spec->size[1], NULL, PAGE_SIDES, PAGE_RULE, &size->y) ||
        !plot_length(plot, spec->font_size, NULL, (Interval){1.99, 100},
                     "font_size must lie between 2pt and 100pt", &plot->font_size))
        return false;
    if (options->font_size > 0)
        plot->font_size = options->font_size;
    if (plot->frame.kind->open && !plot->frame.kind->open(plot))
        return false;
    if (options->width > 0)
        *size = point_scale(*size, options->width / size->x);
    if (options->scale > 0)
        *size = point_scale(*size, options->scale);
    return (interval_has(PAGE_SIDES, size->x) && interval_has(PAGE_SIDES, size->y)) ||
           diag_error(
               plot->diag, (Place){0},
               "with this --width, a side of the plot area would be %.2gcm, outside 1mm to 140cm",
               (interval_has(PAGE_SIDES, size->x) ? size->y : size->x) / BP_PER_CM);
}

static bool finish_series(Plot *plot) {
    for (size_t i = 0; i < plot->series.count; i++) {
        Series *series = plot->series.items[i];
        if ((series->finish && !series->finish(plot, series)) || !by_read(plot, series))
            return false;
    }
    estimates_substitute(plot);
    return true;
}

static void choose_hatchings(Plot *plot, Palette *palette) {
    for (size_t i = 0; i < plot->fills.count; i++) {
        Item *item = plot->fills.items + i;
        const FillSpec *fill = item->fill;
        if (fill->pattern)
            item->hatching = palette_hatching(
                palette, fill->pattern, family_label(plot->pool, fill->label, &item->bindings).text,
                (size_t)(fill - plot->spec->fills.items));
    }
}

static void check_overrides(Diag *diag, Plots plots, const PlotOptions *options) {
    for (size_t i = 0; i < options->override_count; i++) {
        Snippet name = options->overrides[i].name;
        Suggestion suggestion = {.word = name.text};
        for (size_t k = 0; k < plots.count; k++) {
            const Spec *spec = plots.items[k]->spec;
            for (size_t d = 0; d < spec->definitions.count; d++)
                suggestion_offer(&suggestion, spec->definitions.items[d].name.text);
        }
        if (suggestion.best && strcmp(suggestion.best, name.text) == 0)
            continue;
        diag_warning(diag, (Place){0}, "-D %s overrides nothing: define: has no such name",
                     name.text);
        if (suggestion.best)
            diag_hint(diag, "did you mean %s?", suggestion.best);
    }
}

/* The definitions with which a panel's variables are known to all its formulas. */
static void define_variables(Pool *pool, const Spec *panel, Bindings bindings, Spec *spec) {
    for (size_t i = 0; i < bindings.count; i++) {
        const char *word = binding_word(bindings.items[i]);
        const char *body =
            word ? text_format(
                       pool, "\"%s\"",
                       text_replace(pool, text_replace(pool, word, "\\", "\\\\"), "\"", "\\\""))
                 : text_format(pool, "%.17g", bindings.items[i].value);
        Place place = panel->family.count ? panel->family.items[0].name.place : panel->place;
        ARRAY_PUSH(pool, spec->definitions,
                   (Definition){{bindings.items[i].name, place}, {body, place}});
    }
}

/* The panel for one member of its family. */
static const Spec *panel_member(Pool *pool, const Spec *panel, Bindings bindings) {
    Spec *spec = POOL_COPY(pool, Spec, panel);
    memset(&spec->definitions, 0, sizeof spec->definitions);
    define_variables(pool, panel, bindings, spec);
    for (size_t i = 0; i < panel->definitions.count; i++)
        if (!family_has(panel->family, panel->definitions.items[i].name.text))
            ARRAY_PUSH(pool, spec->definitions, panel->definitions.items[i]);
    spec->title = family_label(pool, spec->title, &bindings);
    spec->legend_style.title = family_label(pool, spec->legend_style.title, &bindings);
    for (int axis = 0; axis < AXIS_COUNT; axis++)
        spec->axis[axis].label = family_label(pool, spec->axis[axis].label, &bindings);
    return spec;
}

static bool needs_variable(Family family, Snippet text) {
    for (size_t i = 0; i < family.count; i++)
        if (text.text && text_mentions(text.text, family.items[i].name.text))
            return true;
    return false;
}

/* The values of a panel's `for` may use the definitions before the first that needs its variables.
 */
static bool expand_panel(Plot model, const PlotOptions *options, Members *members) {
    Spec early = *model.spec;
    size_t count = 0;
    while (count < early.definitions.count &&
           !needs_variable(early.family, early.definitions.items[count].body))
        count++;
    if (count < early.definitions.count || needs_variable(early.family, early.lua)) {
        early.lua = (Snippet){0};
        early.includes.count = 0;
    }
    early.definitions.count = count;
    model.spec = &early;
    model.script = early.family.count ? script_open(model.diag) : NULL;
    return (!model.script || load_script(&model, options)) &&
           family_expand(&model, early.family, members);
}

/* A plot for each panel, and for each member of a family of panels. */
static bool list_plots(Plot model, const Spec *spec, const PlotOptions *options, Plots *plots) {
    for (size_t i = 0; i < spec->panels.count || !i; i++) {
        Members members = {0};
        model.spec = spec->panels.count ? spec->panels.items + i : spec;
        if (!expand_panel(model, options, &members))
            return false;
        if (plots->count + members.count > MOST_PANELS)
            return diag_error(model.diag, model.spec->place,
                              "with their families there are more than the limit of %d panels",
                              MOST_PANELS);
        for (size_t k = 0; k < members.count; k++) {
            Plot *plot = POOL_COPY(model.pool, Plot, &model);
            plot->bindings = members.items[k];
            if (plot->bindings.count)
                plot->spec = panel_member(model.pool, model.spec, plot->bindings);
            ARRAY_PUSH(model.pool, *plots, plot);
        }
    }
    return true;
}

bool plots_make(Inputs *inputs, const Kinds *kinds, const Spec *spec, const PlotOptions *options,
                Plots *plots) {
    Diag *diag = inputs->diag;
    Pool *pool = diag->pool;
    Tally *tally = options->host ? options->host->tally : POOL_NEW(pool, Tally, 1);
    Palette common = {.pool = pool};
    *plots = (Plots){0};
    Plot model = {.pool = pool, .diag = diag, .inputs = inputs, .kinds = kinds, .tally = tally};
    for (int axis = 0; axis < AXIS_COUNT; axis++)
        model.places[axis] = POOL_NEW(pool, Places, 1);
    if (options->host)
        model.bindings = options->host->bindings;
    if (!list_plots(model, spec, options, plots))
        return false;
    for (size_t i = 0; i < plots->count; i++) {
        Plot *plot = plots->items[i];
        plot->frame.kind = kinds->axes[plot->spec->axes];
        plot->earlier = i ? plots->items[i - 1] : options->host;
        plot->panel = spec->panels.count ? plot->spec->place : (Place){0};
        estimates_inherit(plot);
        for (int axis = 0; axis < AXIS_COUNT; axis++) {
            bool shared = i && axis < AXIS_Y2 && spec->whole.shared[axis];
            plot->places[axis] = shared ? plots->items[0]->places[axis] : POOL_NEW(pool, Places, 1);
            plot->times[axis] = shared ? plots->items[0]->times[axis] : POOL_NEW(pool, Times, 1);
        }
        plot->script = script_open(diag);
        Palette own = {.pool = pool},
                *palette = spec->panels.count && spec->whole.legend != UNSET ? &common : &own;
        palette->colors = plot->spec->palette;
        if (!load_script(plot, options) || !read_page(plot, options) ||
            !series_expand(plot, palette) || !finish_series(plot) || !items_expand(plot))
            return plot_blame(plot);
        choose_hatchings(plot, palette);
    }
    if (!options->host)
        check_overrides(diag, *plots, options);
    if (!units_apply(*plots, spec->whole.shared) || !frames_settle(*plots, spec->whole.shared))
        return false;
    for (size_t i = 0; i < plots->count; i++)
        for (int axis = 0; axis < AXIS_COUNT; axis++)
            if (!conversion_plan(plots->items[i], axis) ||
                !axis_plan(plots->items[i], axis, plots->items[i]->frame.axes + axis))
                return plot_blame(plots->items[i]);
    by_settle_sizes(*plots);
    return colors_settle(*plots);
}
