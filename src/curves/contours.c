/* The level lines of a function of x and y, and the bands between them. */
#include "base/text.h"
#include "curves/grid.h"
#include "curves/implicit.h"
#include "curves/kinds.h"
#include "draw/cells.h"
#include "draw/decorate.h"
#include "plot/colors.h"
#include "scene/numerals.h"

enum { USUAL_LEVELS = 8, MOST_LEVELS = 256 };

/* Level lines are many, so they are thinner than a curve; over bands, thinner still. */
static const double LINE_WIDTH = 0.6 * BP_PER_PT, BAND_LINE_WIDTH = 0.3 * BP_PER_PT;

typedef struct {
    Relation *relation; /* NULL if the values come from a table */
    Numbers listed;     /* rising */
    double wanted;      /* if none are */
} Contours;

/* While they are drawn. Band i lies below level i, and the last above all. */
typedef struct {
    Canvas *canvas;
    Curve *curve;
    Solver solver;
    Numbers levels;
    Tick *ticks;        /* of each level, for its label */
    Color *colors;      /* of each band */
    Paths *regions;     /* of each band */
    CurveReport *lines; /* of each level */
} ContourMap;

static bool shade_contours(const Plot *plot, Series *series, Shading *shading) {
    const Contours *own = series->own;
    View view = frame_view(&plot->frame, series->spec->second);
    if (own->relation)
        levels_shade(plot->pool, relation_surface(own->relation, &view), &view, shading);
    else
        grid_include(plot, series, shading);
    shading->banded = true;
    shading->levels = own->listed;
    shading->wanted = own->listed.count ? 0 : own->wanted;
    return true;
}

static bool read_contours(Plot *plot, Series *series) {
    const PlaneSpec *spec = &series->spec->plane;
    Contours *own = series->own = POOL_NEW(plot->pool, Contours, 1);
    own->wanted = USUAL_LEVELS;
    if (!plot_whole(plot, spec->count, (Interval){1, MOST_LEVELS},
                    "levels must be a count from 1 to 256, or a list such as [0, 0.5]",
                    &own->wanted))
        return false;
    if (!plot_numbers(plot, spec->levels, &series->bindings, &own->listed))
        return false;
    numbers_sort_distinct(&own->listed);
    const StyleSpec *style = &series->spec->style;
    if (!style->width.amount.text)
        series->paint.width = spec->filled ? BAND_LINE_WIDTH : LINE_WIDTH;
    if (spec->filled && !style->has_color)
        series->paint.color = BLACK;
    series->shade = spec->filled ? shade_contours : NULL;
    if (series->spec->data.text)
        return grid_read(plot, series);
    own->relation = implicit_read(plot, series, RELATION_VALUE);
    return own->relation;
}

/* Lines that are bounded lie between those of the outer levels, or beside them. */
static void reach_contours(Framing *framing, Series *series) {
    const Contours *own = series->own;
    Box extent = BOX_NONE;
    if (series->lattice) {
        grid_reach(framing, series);
        return;
    }
    for (size_t i = 0; i < own->listed.count; i++)
        extent = box_hull(
            extent, relation_extent(framing, own->relation, SEEK_LEVEL, own->listed.items[i]));
    implicit_include(framing, extent);
}

static void name_levels(ContourMap *map, bool even) {
    Pool *pool = map->canvas->pool;
    size_t count = map->levels.count;
    Tick *ticks = map->ticks = POOL_NEW(pool, Tick, count);
    for (size_t i = 0; i < count; i++)
        ticks[i].at = map->levels.items[i];
    numerals_write(pool,
                   (Numerals){.decimals = UNSET,
                              .comma = map->canvas->plot->spec->axis[AXIS_X].decimal_comma,
                              .even = even,
                              .pi = !even},
                   ticks, count);
}

/* Filled contours take their automatic levels from their colour axis, which others may share. */
static Numbers choose_levels(const Canvas *canvas, const Curve *curve) {
    const Contours *own = curve->series->own;
    const ColorAxis *axis = curve->series->colors;
    Shading values = {.shown = INTERVAL_NONE, .whole = INTERVAL_NONE};
    if (own->listed.count)
        return own->listed;
    if (axis && axis->edges.count)
        return (Numbers){axis->edges.items + 1, axis->edges.count - 2, 0};
    if (axis)
        values.shown = axis_range(&axis->plan);
    else if (curve->series->lattice)
        grid_include(canvas->plot, curve->series, &values);
    else
        levels_shade(canvas->pool, curve->surface, &canvas->view, &values);
    return levels_round(canvas->pool, values.shown, own->wanted, axis && axis->scale.log);
}

static void choose_colors(ContourMap *map) {
    Numbers levels = map->levels;
    map->colors = POOL_NEW(map->canvas->pool, Color, levels.count + 1);
    for (size_t i = 0; i <= levels.count; i++)
        map->colors[i] = color_axis_band(map->curve->series->colors,
                                         (Interval){i ? levels.items[i - 1] : -INFINITY,
                                                    i < levels.count ? levels.items[i] : INFINITY});
}

static void solve_band(Solver *solver, size_t index, void *context) {
    ContourMap *map = context;
    Answer answer =
        solver_solve(solver, SEEK_AT_LEAST, index ? map->levels.items[index - 1] : -INFINITY);
    map->regions[index] = solver_fit_region(solver, answer.strands, NULL);
    solver_release(solver, &answer);
}

static void solve_line(Solver *solver, size_t index, void *context) {
    ContourMap *map = context;
    Curve own = *map->curve;
    Answer answer = implicit_solve(solver, &own, map->levels.items[index]);
    solver_release(solver, &answer);
    map->lines[index] = own.report;
}

/* Each band's region is all that lies no lower than it, and the next is painted over that; so no
 * seam shows between them. */
static void add_bands(ContourMap *map) {
    Canvas *canvas = map->canvas;
    map->regions = POOL_NEW(canvas->pool, Paths, map->levels.count + 1);
    solver_each(&map->solver, map->levels.count + 1, solve_band, map);
    for (size_t i = 0; i <= map->levels.count; i++) {
        canvas_add_area(canvas, map->curve, map->regions[i], map->colors[i]);
        if (!map->curve->spec->hidden)
            ARRAY_PUSH(canvas->pool, canvas->sketch->fills, map->regions[i]);
        map->curve->shows |= map->regions[i].count > 0;
    }
}

/* Lines leave out the end of a named colormap if that is nearly as white as the page. */
static Color line_color(const ColormapSpec *map, double share) {
    bool fades = !map->colors.count && color_lightness(colormap_at(map, 1)) > 0.9;
    return colormap_at(map, fades ? 0.7 * share : share);
}

/* Of the shapes from `first` on. The numeral is in math mode. */
static void number_lines(Pool *pool, Shapes shapes, size_t first, Label numeral, Color ink) {
    LevelNumber *number = POOL_NEW(pool, LevelNumber, 1);
    *number =
        (LevelNumber){{.text = text_format(pool, "$\\scriptstyle %s", numeral.text + 1)}, ink};
    for (size_t i = first; i < shapes.count; i++)
        if (shapes.items[i].role == ROLE_CURVE && !shapes.items[i].paint.filled)
            shapes.items[i].number = number;
}

/* The axis of a heat map of the same values, on which the lines would otherwise get lost; or NULL.
 */
static const ColorAxis *ground_of(const Plot *plot, const CurveSpec *spec) {
    for (size_t i = 0; i < plot->series.count; i++) {
        const Series *other = plot->series.items[i];
        if (other->colors && other->spec != spec && !other->spec->hidden &&
            text_same(other->spec->plane.formula.text, spec->plane.formula.text))
            return other->colors;
    }
    return NULL;
}

static void add_lines(ContourMap *map, bool labelled) {
    Canvas *canvas = map->canvas;
    CurveReport *report = &map->curve->report;
    size_t count = map->levels.count;
    bool filled = map->curve->spec->plane.filled, shows = map->curve->shows;
    const ColormapSpec *colormap = &map->curve->spec->coloring.map;
    bool mapped = !filled && (colormap->name != UNSET || colormap->colors.count);
    const ColorAxis *ground = filled ? NULL : ground_of(canvas->plot, map->curve->spec);
    /* A bar of the same colours would be read for the lines too. On their own ground they would
     * vanish in those. */
    const ColorAxis *axis = mapped && !ground ? colors_axis_with(canvas->plot, colormap) : NULL;
    Shapes *shapes = &canvas->sketch->shapes;
    CurveReport *parts = map->lines = POOL_NEW(canvas->pool, CurveReport, count), whole = *report;
    solver_each(&map->solver, count, solve_line, map);
    for (size_t i = 0; i < count; i++) {
        *report = parts[i];
        Color ink = report->paint.color; /* of its label */
        if (filled)
            ink = color_ink_on(color_mix(map->colors[i], map->colors[i + 1], 0.5));
        else if (ground)
            ink = color_ink_on(cells_color(ground, map->levels.items[i]));
        else if (mapped)
            ink = BLACK;
        if (axis)
            report->paint.color = cells_color(axis, map->levels.items[i]);
        else if (mapped)
            report->paint.color =
                line_color(colormap, count > 1 ? (double)i / (double)(count - 1) : 0.5);
        else if (ground && !map->curve->spec->style.has_color)
            report->paint.color = ink;
        size_t first = shapes->count;
        implicit_decorate(canvas, map->curve);
        if (labelled)
            number_lines(canvas->pool, *shapes, first, map->ticks[i].label, ink);
        shows = shows || map->curve->shows;
        whole.segments += report->segments;
        ARRAY_EXTEND(canvas->pool, whole.paths, report->paths);
        ARRAY_EXTEND(canvas->pool, whole.bands, report->bands);
        ARRAY_EXTEND(canvas->pool, whole.dots, report->dots);
    }
    *report = whole;
    map->curve->shows = shows;
}

static bool draw_contours(Canvas *canvas, Curve *curve) {
    const Contours *own = curve->series->own;
    const StyleSpec *style = &curve->spec->style;
    const PlaneSpec *spec = &curve->spec->plane;
    const ColorAxis *axis = curve->series->colors;
    ContourMap map = {.canvas = canvas,
                      .curve = curve,
                      .solver = own->relation ? implicit_open(canvas, curve, own->relation)
                                              : grid_open_solver(canvas, curve)};
    map.levels = choose_levels(canvas, curve);
    bool barred = axis && axis->barred;
    bool labelled = spec->level_labels == UNSET ? !barred : spec->level_labels;
    bool lined = !spec->filled || labelled || style->has_color || style->width.amount.text ||
                 style->dash != UNSET;
    name_levels(&map, !own->listed.count && !(axis && axis->scale.log));
    if (spec->filled) {
        choose_colors(&map);
        add_bands(&map);
    }
    if (lined)
        add_lines(&map, labelled);
    curve->report.levels = map.levels;
    implicit_close(&map.solver, curve);
    return true;
}

static Shapes contours_sample(Canvas *canvas, const Curve *curve) {
    return (curve->spec->plane.filled ? cells_sample : curve_sample)(canvas, curve);
}

const CurveMethods CONTOURS_CURVE = {read_contours, reach_contours, draw_contours, implicit_absence,
                                     contours_sample};
