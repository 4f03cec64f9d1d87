/* The level lines of a function of x and y, and the bands between them. */
#include "curves/implicit.h"
#include "curves/kinds.h"
#include "curves/levels.h"
#include "draw/colorbar.h"
#include "draw/decorate.h"
#include "draw/numbered.h"
#include "plane/atlas.h"
#include "plot/family.h"
#include "scene/numerals.h"
#include "scene/symbols.h"

enum { USUAL_LEVELS = 8, MOST_LEVELS = 256 };

/* Level lines are many, so they are thinner than a curve; over bands, thinner still. */
static const double LINE_WIDTH = 0.6 * BP_PER_PT, BAND_LINE_WIDTH = 0.3 * BP_PER_PT;

typedef struct {
    Relation *relation;
    Numbers listed; /* rising */
    double wanted;  /* if none are */
} Contours;

/* While they are drawn. Band i lies below level i, and the last above all. */
typedef struct {
    Canvas *canvas;
    Curve *curve;
    const PlaneSpec *spec;
    Solver solver;
    Numbers levels;
    Label *labels;      /* of band i's lower edge, and so of level i - 1 */
    size_t first, last; /* the bands that can occur */
    Color *colors;      /* of each band */
} Map;

static bool read_contours(Plot *plot, Series *series) {
    const PlaneSpec *spec = &series->spec->plane;
    Contours *own = series->own = POOL_NEW(plot->pool, Contours, 1);
    own->wanted = USUAL_LEVELS;
    if (!plot_whole(plot, spec->count, (Interval){1, MOST_LEVELS},
                    "levels must be a count from 1 to 256, or a list such as [0, 0.5]",
                    &own->wanted))
        return false;
    Numbers all = {0};
    for (size_t i = 0; i < spec->levels.count; i++) {
        ARRAY_PUSH(plot->pool, all, 0);
        if (!plot_number(plot, spec->levels.items[i], &series->bindings, all.items + i))
            return false;
    }
    numbers_sort(all);
    for (size_t i = 0; i < all.count; i++)
        if (!i || all.items[i] > all.items[i - 1])
            ARRAY_PUSH(plot->pool, own->listed, all.items[i]);
    const StyleSpec *style = &series->spec->style;
    if (!style->width.amount.text)
        series->paint.width = spec->filled ? BAND_LINE_WIDTH : LINE_WIDTH;
    if (spec->filled && !style->has_color)
        series->paint.color = BLACK;
    own->relation = implicit_read(plot, series, RELATION_VALUE);
    return own->relation;
}

/* Lines that are bounded lie between those of the outer levels, or beside them. */
static void reach_contours(Framing *framing, Series *series) {
    const Contours *own = series->own;
    Box extent = BOX_NONE;
    for (size_t i = 0; i < own->listed.count; i++) {
        Box more = relation_extent(framing, own->relation, SEEK_LEVEL, own->listed.items[i]);
        extent = box_hull(extent, more);
    }
    implicit_include(framing, extent);
}

static void name_levels(Map *map, bool even) {
    Pool *pool = map->canvas->pool;
    size_t count = map->levels.count;
    Tick *ticks = POOL_NEW(pool, Tick, count);
    for (size_t i = 0; i < count; i++)
        ticks[i].at = map->levels.items[i];
    numerals_write(pool,
                   (Numerals){.decimals = UNSET,
                              .comma = map->canvas->plot->spec->axis[AXIS_X].decimal_comma,
                              .even = even,
                              .pi = !even},
                   ticks, count);
    map->labels = POOL_NEW(pool, Label, count + 2);
    for (size_t i = 0; i < count; i++)
        map->labels[i + 1] = ticks[i].label;
}

/* Bands cover each other, so they are opaque, and an opacity pales them toward the page's white. */
static void choose_colors(Map *map, Interval values) {
    size_t count = map->levels.count;
    map->first = count && map->levels.items[0] <= values.low;
    map->last = count - (count > map->first && ARRAY_LAST(map->levels) >= values.high);
    map->colors = POOL_NEW(map->canvas->pool, Color, count + 1);
    for (size_t i = 0; i <= count; i++) {
        double share = map->last > map->first
                           ? ((double)i - (double)map->first) / (double)(map->last - map->first)
                           : 0.5;
        map->colors[i] = color_mix(colormap_at(map->spec, clamp(share, 0, 1)), WHITE,
                                   map->curve->report.paint.opacity);
    }
}

/* Each band's region is all that lies no lower than it, and the next is painted over that; so no
 * seam shows between them. */
static void add_bands(Map *map) {
    Canvas *canvas = map->canvas;
    for (size_t i = 0; i <= map->levels.count; i++) {
        Answer answer =
            solver_solve(&map->solver, SEEK_AT_LEAST, i ? map->levels.items[i - 1] : -INFINITY);
        Shape band = {.role = ROLE_FILL,
                      .about = map->curve->report.name,
                      .paths = solver_fit_region(&map->solver, answer.strands, NULL),
                      .paint = paint_fill(map->colors[i], 1)};
        solver_release(&map->solver, &answer);
        shapes_add(canvas->pool, &canvas->sketch->shapes, band);
        if (!map->curve->spec->hidden)
            ARRAY_PUSH(canvas->pool, canvas->sketch->fills, band.paths);
        map->curve->shows |= band.paths.count > 0;
    }
}

static double lightness(Color color) {
    return 0.3 * color.red + 0.59 * color.green + 0.11 * color.blue;
}

static bool is_dark(Color color) {
    return lightness(color) < 0.45;
}

/* Lines leave out the end of a named colormap if that is nearly as white as the page. */
static Color line_color(const PlaneSpec *spec, double share) {
    bool fades = !spec->colors.count && lightness(colormap_at(spec, 1)) > 0.9;
    return colormap_at(spec, fades ? 0.7 * share : share);
}

static void add_lines(Map *map, bool labelled) {
    Canvas *canvas = map->canvas;
    CurveReport *report = &map->curve->report;
    size_t count = map->levels.count;
    bool filled = map->spec->filled, shows = map->curve->shows;
    bool mapped = !filled && (map->spec->colormap != UNSET || map->spec->colors.count);
    NumberedLine *lines = POOL_NEW(canvas->pool, NumberedLine, count);
    CurveReport *parts = POOL_NEW(canvas->pool, CurveReport, count), whole = *report;
    for (size_t i = 0; i < count; i++) {
        *report = whole;
        Answer answer = implicit_solve(&map->solver, map->curve, map->levels.items[i]);
        solver_release(&map->solver, &answer);
        if (mapped)
            report->paint.color =
                line_color(map->spec, count > 1 ? (double)i / (double)(count - 1) : 0.5);
        parts[i] = *report;
        bool dark = filled && is_dark(color_mix(map->colors[i], map->colors[i + 1], 0.5));
        lines[i] = (NumberedLine){report->paths, map->labels[i + 1],
                                  dark               ? WHITE
                                  : filled || mapped ? BLACK
                                                     : report->paint.color};
    }
    if (labelled && !map->curve->spec->hidden)
        numbered_place(canvas, lines, count);
    for (size_t i = 0; i < count; i++) {
        *report = parts[i];
        report->paths = lines[i].paths;
        implicit_decorate(canvas, map->curve);
        shows = shows || map->curve->shows;
        whole.segments += parts[i].segments;
        for (size_t k = 0; k < parts[i].paths.count; k++)
            ARRAY_PUSH(canvas->pool, whole.paths, parts[i].paths.items[k]);
        for (size_t k = 0; k < parts[i].bands.count; k++)
            ARRAY_PUSH(canvas->pool, whole.bands, parts[i].bands.items[k]);
        for (size_t k = 0; k < parts[i].dots.count; k++)
            ARRAY_PUSH(canvas->pool, whole.dots, parts[i].dots.items[k]);
    }
    *report = whole;
    map->curve->shows = shows;
}

static bool draw_contours(Canvas *canvas, Curve *curve) {
    const Contours *own = curve->series->own;
    const StyleSpec *style = &curve->spec->style;
    const PlaneSpec *spec = &curve->spec->plane;
    Map map = {canvas, curve, spec, implicit_open(canvas, curve, own->relation), own->listed, NULL,
               0,      0,     NULL};
    Interval values = INTERVAL_ALL;
    if (!own->listed.count || spec->filled) {
        Interval range = levels_survey(canvas->pool, curve->surface, &canvas->view, &values);
        map.levels =
            own->listed.count ? own->listed : levels_round(canvas->pool, range, own->wanted);
    }
    bool barred = spec->filled && spec->has_colorbar;
    bool labelled = spec->level_labels == UNSET ? !barred : spec->level_labels;
    bool lined = !spec->filled || labelled || style->has_color || style->width.amount.text ||
                 style->dash != UNSET;
    map.solver.rounds = (int)(map.levels.count * (size_t)(lined + spec->filled)) + spec->filled;
    if (map.solver.rounds > 2)
        map.solver.problem.atlas = atlas_open(canvas->pool);
    name_levels(&map, !own->listed.count);
    choose_colors(&map, values);
    if (spec->filled)
        add_bands(&map);
    if (lined)
        add_lines(&map, labelled);
    if (barred && curve->shows && !curve->spec->hidden)
        colorbar_add(canvas, map.colors + map.first, map.labels + map.first,
                     map.last - map.first + 1,
                     family_label(canvas->pool, spec->colorbar, &curve->series->bindings));
    if (map.solver.problem.atlas)
        atlas_close(map.solver.problem.atlas);
    curve->report.levels = map.levels;
    implicit_close(&map.solver, curve);
    return true;
}

static Shapes contours_sample(Canvas *canvas, const Curve *curve) {
    enum { SHOWN = 4 };
    if (!curve->spec->plane.filled)
        return curve_sample(canvas, curve);
    Shapes sample = {0};
    for (int i = 0; i < SHOWN; i++) {
        Color color = colormap_at(&curve->spec->plane, (double)i / (SHOWN - 1));
        Shape band = {.role = ROLE_FILL,
                      .about = curve->report.name,
                      .paint = paint_fill(color_mix(color, WHITE, curve->report.paint.opacity), 1)};
        Path patch = legend_patch(canvas->pool, canvas->plot->font_size);
        for (Point *at = patch.points.items; at < ARRAY_END(patch.points); at++)
            at->x += (LEGEND_SAMPLE - at->x) * i / SHOWN;
        ARRAY_PUSH(canvas->pool, band.paths, patch);
        shapes_add(canvas->pool, &sample, band);
    }
    return sample;
}

const CurveMethods CONTOURS_CURVE = {read_contours, reach_contours, draw_contours, implicit_absence,
                                     contours_sample};
