#include "curves/grid.h"

#include "curves/kinds.h"
#include "curves/summary.h"
#include "curves/values.h"
#include "draw/strokes.h"
#include "plot/place.h"

/* Of the extent of the places: those so near are one, but for rounding. Of a step: gaps that differ
 * by so little are equal, as those between 0.333, 0.667 and 1.000 are. */
static const double SAME_PLACE = 1e-9, SAME_STEP = 0.05;

/* If most gaps are the least one and the others its multiples, puts in the places that are missing.
 */
static Numbers complete_places(Pool *pool, Numbers places) {
    double step = place_least_gap(places, (Scale){.factor = 1}), all = 1, usual = 0;
    for (size_t i = 1; i < places.count; i++) {
        double steps = (places.items[i] - places.items[i - 1]) / step;
        if (fabs(steps - round(steps)) > SAME_STEP)
            return places;
        all += round(steps);
        usual += round(steps) == 1;
    }
    if (usual < 2.0 / 3 * ((double)places.count - 1) || all > 10 * (double)places.count)
        return places;
    Numbers complete = {0};
    for (size_t i = 0; i < places.count; i++) {
        double gap = i ? places.items[i] - places.items[i - 1] : 0, steps = round(gap / step);
        for (int k = 1; k < steps; k++)
            ARRAY_PUSH(pool, complete, places.items[i - 1] + gap * k / steps);
        ARRAY_PUSH(pool, complete, places.items[i]);
    }
    return complete;
}

static Numbers places_of(const Plot *plot, const Series *series, int axis) {
    Numbers all = {0}, places = {0};
    bool all_names = series->units[axis] == UNITS_NAMES && series->spec->summary == SUMMARY_COUNT;
    for (size_t i = 0; all_names && i < plot->places[series_axis(series, axis)]->count; i++)
        ARRAY_PUSH(plot->pool, all, (double)i + 1);
    for (const Point *at = series->points.items; at < ARRAY_END(series->points); at++)
        if (point_is_finite(*at) && (!all.count || point_get(*at, axis) != ARRAY_LAST(all)))
            ARRAY_PUSH(plot->pool, all, point_get(*at, axis));
    numbers_sort(all);
    bool log = series_is_log(plot, series, axis);
    for (size_t i = 0; i < all.count; i++)
        if (!i || all.items[i] - ARRAY_LAST(places) >
                      SAME_PLACE * (log ? all.items[i] : ARRAY_LAST(all) - all.items[0]))
            ARRAY_PUSH(plot->pool, places, all.items[i]);
    ARRAY_RELEASE(plot->pool, all);
    return log ? places : complete_places(plot->pool, places);
}

bool grid_is_even(Numbers places) {
    double step = (ARRAY_LAST(places) - places.items[0]) / ((double)places.count - 1);
    for (size_t i = 1; i < places.count; i++)
        if (!(fabs(places.items[0] + (double)i * step - places.items[i]) < SAME_STEP * fabs(step)))
            return false;
    return true;
}

bool grid_add_cells(const Plot *plot, const Series *series) {
    Lattice *lattice = series->lattice;
    size_t count = lattice->places[0].count * lattice->places[1].count;
    lattice->values = POOL_NEW(plot->pool, double, count);
    for (size_t i = 0; i < count; i++)
        lattice->values[i] = series->spec->summary == SUMMARY_COUNT ? 0 : NAN;
    for (int axis = 0; axis < 2; axis++) {
        Numbers places = lattice->places[axis], *edges = lattice->edges + axis;
        bool log = series_is_log(plot, series, axis);
        if (log && places.count && places.items[0] <= 0)
            return diag_error(plot->diag, series->spec->place,
                              "a logarithmic axis has no place for the cells of %s at %c = %g",
                              series->name, "xy"[axis], places.items[0]);
        Scale levels = {.factor = 1, .log = log};
        for (size_t i = 0; places.count && i <= places.count; i++) {
            size_t near = i ? i - 1 : 0, far = i == 0 ? 1 : i < places.count ? i : i - 2;
            double level = scale_level(&levels, places.items[near]),
                   gap =
                       places.count > 1 ? fabs(scale_level(&levels, places.items[far]) - level) : 1;
            ARRAY_PUSH(plot->pool, *edges, scale_from_page(&levels, level + (i ? gap : -gap) / 2));
        }
    }
    return true;
}

static size_t cell_of(const Lattice *lattice, Point at) {
    return lattice_index(lattice->places[1], at.y) * lattice->places[0].count +
           lattice_index(lattice->places[0], at.x);
}

static bool refuse_twin(const Plot *plot, const Series *series, const Records *records,
                        size_t index) {
    const Point *points = series->points.items;
    size_t first = 0;
    while (!point_is_finite(points[first]) ||
           cell_of(series->lattice, points[first]) != cell_of(series->lattice, points[index]))
        first++;
    diag_error(plot->diag, place_at(records->source, records->starts.items[index]),
               "this row gives the same cell of %s as line %d", series->name,
               place_at(records->source, records->starts.items[first]).line);
    return diag_hint(plot->diag,
                     "check which columns are x and y, keep one row for each cell with where:, or "
                     "add summary: mean");
}

static bool check_size(const Plot *plot, const Series *series) {
    const Numbers *places = series->lattice->places;
    double cells = (double)places[0].count * (double)places[1].count;
    size_t rows = series->points.count;
    if (cells == 0)
        return diag_error(plot->diag, series->spec->place, "no row of %s has both x and y",
                          series->name);
    bool scattered = rows > 8 && 2 * places[0].count > rows && 2 * places[1].count > rows &&
                     !(grid_is_even(places[0]) && grid_is_even(places[1]));
    if (scattered) {
        diag_error(plot->diag, series->spec->place,
                   "the %zu rows of %s form no grid: they have %zu values of x and %zu of y", rows,
                   series->name, places[0].count, places[1].count);
        return diag_hint(plot->diag, "for scattered points, use draw: markers and color_by");
    }
    return cells <= MOST_GRID_CELLS ||
           diag_error(plot->diag, series->spec->place,
                      "%s has %zu by %zu cells, more than the limit of %d", series->name,
                      places[0].count, places[1].count, MOST_GRID_CELLS);
}

/* Each cell gets the summary of its rows. */
static void summarise_cells(Pool *pool, const Series *series) {
    Records rows = {0};
    for (size_t i = 0; i < series->points.count; i++)
        if (point_is_finite(series->points.items[i]))
            ARRAY_PUSH(pool, rows.points,
                       (Point){(double)cell_of(series->lattice, series->points.items[i]),
                               series->grid_rows->by[BY_COLOR].items[i]});
    Records cells = summary_make(pool, series->spec, &rows, 0);
    for (const Point *at = cells.points.items; at < ARRAY_END(cells.points); at++)
        series->lattice->values[(size_t)at->x] = at->y;
    records_release(pool, &rows);
    records_release(pool, &cells);
}

/* Only now have its times their days. */
static bool finish_grid(Plot *plot, Series *series) {
    Lattice *lattice = series->lattice;
    for (int axis = 0; axis < 2; axis++)
        lattice->places[axis] = places_of(plot, series, axis);
    if (!check_size(plot, series) || !grid_add_cells(plot, series))
        return false;
    bool *given = POOL_NEW(plot->pool, bool, (lattice->places[0].count * lattice->places[1].count));
    if (series->spec->summary)
        summarise_cells(plot->pool, series);
    for (size_t i = 0; i < series->points.count && !series->spec->summary; i++) {
        if (!point_is_finite(series->points.items[i]))
            continue;
        size_t cell = cell_of(lattice, series->points.items[i]);
        if (given[cell])
            return refuse_twin(plot, series, series->grid_rows, i);
        given[cell] = true;
        lattice->values[cell] = series->grid_rows->by[BY_COLOR].items[i];
    }
    pool_release(plot->pool, given);
    records_release(plot->pool, series->grid_rows);
    series->points = (Points){0};
    return true;
}

/* If one axis has all the names of the other, both get them in one order, so that like meets like
 * on the diagonal. */
static void match_names(const Plot *plot, Series *series) {
    Places *names[] = {plot->places[AXIS_X], plot->places[series_axis(series, 1)]};
    int fewer = names[1]->count <= names[0]->count;
    Places *part = names[fewer], *all = names[!fewer];
    Numbers moved = {0};
    for (size_t i = 0; i < part->count; i++) {
        ARRAY_PUSH(plot->pool, moved, places_find(all, part->items[i].text));
        if (ARRAY_LAST(moved) == 0)
            return;
    }
    for (Point *at = series->points.items; at < ARRAY_END(series->points) && moved.count; at++)
        if (point_is_finite(*at))
            *at = point_with(*at, fewer, moved.items[(size_t)point_get(*at, fewer) - 1]);
    part->count = 0;
    for (size_t i = 0; i < all->count && moved.count; i++)
        ARRAY_PUSH(plot->pool, *part, all->items[i]);
}

/* The values are read as those of color_by are. */
bool grid_read(Plot *plot, Series *series) {
    const CurveSpec *own = series->spec;
    CurveSpec *spec = POOL_COPY(plot->pool, CurveSpec, own);
    Sweeps sweeps;
    spec->kind = CURVE_CELLS;
    spec->by[BY_COLOR] = own->plane.formula;
    spec->blocks = BLOCKS_JOIN;
    series->spec = spec;
    bool read = records_read(plot, series, &sweeps);
    series->spec = own;
    if (!read)
        return false;
    series->grid_rows = sweeps.count ? sweeps.items : POOL_NEW(plot->pool, Records, 1);
    series->points = series->grid_rows->points;
    series->lattice = POOL_NEW(plot->pool, Lattice, 1);
    if (own->summary && series->number == 1)
        match_names(plot, series);
    if (own->summary == SUMMARY_COUNT) {
        series->by_titles[BY_COLOR] =
            (Label){.text = "count", .place = own->place, .verbatim = true};
        series->color_units = UNITS_PLAIN;
        series->color_times = TIMES_NONE;
    }
    series->finish = finish_grid;
    return true;
}

void grid_reach(Framing *framing, Series *series) {
    bool cells = series->spec->kind != CURVE_CONTOURS;
    for (int axis = 0; axis < 2; axis++) {
        Numbers ends = (cells ? series->lattice->edges : series->lattice->places)[axis];
        EndKind kind = framing->plot->frame.kind->rectangular ? END_EXACT : END_SNUG;
        frame_include(framing, axis, ends.items[0], kind);
        frame_include(framing, axis, ARRAY_LAST(ends), kind);
        framing->axes[axis]->firm = true;
    }
}

/* The cells along one axis that reach into its range. */
static Interval cells_in_view(const Plot *plot, const Series *series, int axis) {
    Numbers edges = series->lattice->edges[axis];
    Interval range = axis_range(plot->frame.axes + series_axis(series, axis));
    size_t last = lattice_index(edges, range.high);
    return (Interval){(double)lattice_index(edges, range.low),
                      (double)last - (last + 1 == edges.count || edges.items[last] >= range.high)};
}

void grid_include(const Plot *plot, const Series *series, Shading *shading) {
    const Lattice *lattice = series->lattice;
    Interval columns = cells_in_view(plot, series, 0), rows = cells_in_view(plot, series, 1);
    shading->exact = true;
    for (size_t row = (size_t)rows.low; (double)row <= rows.high && !interval_is_empty(columns);
         row++)
        shading_include(shading,
                        lattice->values + row * lattice->places[0].count + (size_t)columns.low,
                        (size_t)interval_width(columns) + 1);
}

bool grid_shade(const Plot *plot, Series *series, Shading *shading) {
    grid_include(plot, series, shading);
    return true;
}

/* Lines of a table are polygons, which take many segments and need no search. */
Solver grid_open_solver(Canvas *canvas, Curve *curve) {
    enum { MOST_SEGMENTS = 1000000 };
    curve->surface = lattice_surface(curve->series->lattice);
    curve->fit.method = FIT_SAMPLES;
    curve->report.vouched_by = "points";
    Solver solver = solver_open(canvas, curve->surface, curve->fit, MOST_SEGMENTS);
    solver.lattice = curve->series->lattice;
    return solver;
}

static bool add_values(Canvas *canvas, const Curve *curve) {
    const Lattice *lattice = curve->series->lattice;
    const ColorAxis *axis = curve->series->colors;
    Numbers numbers = {0};
    Points places = {0};
    for (size_t row = 0; row < lattice->places[1].count; row++)
        for (size_t column = 0; column < lattice->places[0].count; column++) {
            const double *x = lattice->edges[0].items + column, *y = lattice->edges[1].items + row;
            Point at = point_mix(view_to_page(&canvas->view, (Point){x[0], y[0]}),
                                 view_to_page(&canvas->view, (Point){x[1], y[1]}), 0.5);
            if (canvas_outside(canvas, at) > 0)
                continue;
            ARRAY_PUSH(canvas->pool, numbers, lattice_value(lattice, column, row));
            ARRAY_PUSH(canvas->pool, places, at);
        }
    const Label *labels = values_label(canvas->plot, curve->series, numbers,
                                       axis->plan.spec->format == FORMAT_PERCENT);
    for (size_t i = 0; labels && i < numbers.count; i++) {
        if (!labels[i].text)
            continue;
        ARRAY_PUSH(canvas->pool, canvas->sketch->captions,
                   (Caption){.label = labels[i],
                             .from = places.items[i],
                             .to = places.items[i],
                             .side = SIDE_CENTER,
                             .colored = true,
                             .color = color_ink_on(cells_color(axis, numbers.items[i]))});
    }
    return labels != NULL;
}

bool grid_draw(Canvas *canvas, Curve *curve) {
    curve->report.vouched_by = "points";
    cells_draw(canvas, curve, curve->series->lattice);
    return !curve->spec->values.shown || curve->spec->hidden || add_values(canvas, curve);
}

const char *grid_absence(Canvas *canvas, const Curve *curve) {
    const Lattice *lattice = curve->series->lattice;
    Interval extent[2], values = INTERVAL_NONE;
    for (size_t i = 0; i < lattice->places[0].count * lattice->places[1].count; i++)
        values = interval_with(values, lattice->values[i]);
    for (int axis = 0; axis < 2; axis++)
        extent[axis] =
            (Interval){lattice->places[axis].items[0], ARRAY_LAST(lattice->places[axis])};
    return interval_is_empty(values) ? "none of its cells has a value"
                                     : absence_within(canvas, extent);
}

static bool read_cells(Plot *plot, Series *series) {
    series->shade = grid_shade;
    return grid_read(plot, series);
}

const CurveMethods CELLS_CURVE = {read_cells, grid_reach, grid_draw, grid_absence, cells_sample};
