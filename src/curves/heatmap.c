/* A function of x and y as smooth colour: thin bands with true edges; or, where those would be too
 * many to follow, cells too small to see. */
#include <stdatomic.h>

#include "base/deadline.h"
#include "curves/implicit.h"
#include "curves/kinds.h"
#include "draw/cells.h"
#include "math/solve.h"
#include "plane/plane.h"

/* A band has the colour of its middle, which is within half its width of the truth. */
enum { BANDS = 64 };

/* In bp: the edges of all bands together, beyond which cells are cheaper; and the side of a cell,
 * at its finest and as far as it can hardly be seen. */
static const double LONGEST_EDGES = 150000, FINEST_CELL = 0.15, COARSE_CELL = 0.6;

/* From the middle of a cell to its sample, which thus misses a line of poles at round numbers. */
static const Point ASKEW = {1.1e-6, 0.7e-6};

enum { MOST_CELLS = 2000000, PROBES = 2000, RIPPLE_SAMPLES = 20000 };

static bool shade_heatmap(const Plot *plot, Series *series, Shading *shading) {
    View view = frame_view(&plot->frame, series->spec->second);
    Surface surface = relation_surface(series->own, &view);
    levels_shade(plot->pool, surface, &view, shading);
    /* A search can miss the highest of many ripples, which more samples come close to. */
    bool uncut =
        shading->shown.low <= shading->whole.low && shading->shown.high >= shading->whole.high;
    size_t samples = surface.tape ? RIPPLE_SAMPLES : 0;
    for (unsigned long i = 0; i < samples && uncut; i++) {
        double value = surface_value(surface, &view, view_scattered(&view, 2 * i));
        shading_include(shading, &value, 1);
    }
    return true;
}

static bool read_heatmap(Plot *plot, Series *series) {
    series->own = implicit_read(plot, series, RELATION_VALUE);
    series->shade = shade_heatmap;
    return series->own;
}

static void reach_heatmap(Framing *framing, Series *series) {
    (void)series;
    implicit_include(framing, BOX_NONE);
}

/* By Crofton's formula, from the bands that short random steps cross. */
static double length_of_edges(const Canvas *canvas, const Curve *curve) {
    const View *view = &canvas->view;
    double crossed = 0;
    for (unsigned long i = 0; i < PROBES; i++) {
        Point from = view_scattered(view, 3 * i);
        double turn = 2 * PI * solve_scatter(3 * i + 2), shares[2];
        for (int end = 0; end < 2; end++) {
            Point at = point_step(from, (Point){cos(turn), sin(turn)}, end);
            shares[end] =
                color_axis_share(curve->series->colors, surface_value(curve->surface, view, at));
        }
        crossed += isnan(shares[0] - shares[1]) ? 0 : BANDS * fabs(shares[0] - shares[1]);
    }
    return PI / 2 * crossed / PROBES * view->size.x * view->size.y;
}

typedef struct {
    Scale rising; /* from values to bands */
    Paths regions[BANDS];
    atomic_bool abandoned; /* one has fallen short, so the rest need not be solved */
} HeatBands;

static Interval band_at(const HeatBands *bands, size_t index) {
    return (Interval){scale_from_page(&bands->rising, (double)index),
                      scale_from_page(&bands->rising, (double)index + 1)};
}

static bool falls_short(const Solver *solver) {
    return solver->over_budget || !box_is_empty(solver->unresolved);
}

static void solve_band(Solver *solver, size_t index, void *context) {
    HeatBands *bands = context;
    if (atomic_load(&bands->abandoned))
        return;
    Interval band = band_at(bands, index);
    Answer answer = index >= BANDS / 2 ? solver_solve(solver, SEEK_AT_LEAST,
                                                      index > BANDS / 2 ? band.low : -INFINITY)
                                       : solver_solve(solver, SEEK_AT_MOST, band.high);
    bands->regions[index] = solver_fit_region(solver, answer.strands, NULL);
    solver_release(solver, &answer);
    if (falls_short(solver))
        atomic_store(&bands->abandoned, true);
}

/* The middle band covers the whole domain. From there outward, each band's region is all that lies
 * no nearer to the middle, and the next is painted over that; so no seam shows between them, and
 * what peeps out at a border has no extreme colour. False if the solver falls short. */
static bool add_bands(Solver *solver, Curve *curve) {
    Canvas *canvas = solver->canvas;
    const ColorAxis *axis = curve->series->colors;
    Interval range = axis_range(&axis->plan);
    HeatBands bands = {.rising = scale_make(range.low, range.high, axis->scale.log, BANDS)};
    solver_each(solver, BANDS, solve_band, &bands);
    if (atomic_load(&bands.abandoned))
        return false;
    for (size_t turn = 0; turn < BANDS; turn++) {
        size_t i = turn < BANDS / 2 ? BANDS / 2 + turn : BANDS - 1 - turn;
        canvas_add_area(canvas, curve, bands.regions[i], color_axis_band(axis, band_at(&bands, i)));
        curve->shows |= bands.regions[i].count > 0;
    }
    return true;
}

static void add_cells(Canvas *canvas, Curve *curve) {
    const View *view = &canvas->view;
    double affordable =
        4.0 * PLANE_WORK / (double)(curve->surface.tape ? 1 : curve->surface.cost + 1);
    double side =
        greater(FINEST_CELL, sqrt(view->size.x * view->size.y / lesser(affordable, MOST_CELLS)));
    size_t columns = (size_t)ceil(view->size.x / side), rows = (size_t)ceil(view->size.y / side);
    Image *image = cells_image(canvas->pool, curve->series->colors, view_box(view), columns, rows);
    for (size_t row = 0; row < rows && !script_failed(canvas->plot->script); row++) {
        deadline_check(canvas->pool);
        for (size_t column = 0; column < columns; column++) {
            Point at = point_add(image_cell_centre(image, column, row), ASKEW);
            double value =
                canvas_outside(canvas, at) > 0 ? NAN : surface_value(curve->surface, view, at);
            image->shades[row * columns + column] = color_axis_shade(curve->series->colors, value);
            curve->shows |= !isnan(value);
        }
    }
    cells_add_image(canvas, curve, image);
    curve->report.vouched_by = "scan";
    if (side > COARSE_CELL)
        diag_warning(canvas->diag, curve->spec->place,
                     "%s has too much detail to be resolved, so it is drawn in cells of %.2gpt",
                     curve->report.name, side / BP_PER_PT);
}

static bool draw_heatmap(Canvas *canvas, Curve *curve) {
    Solver solver = implicit_open(canvas, curve, curve->series->own);
    if (!curve->spec->fit.max_segments.text)
        solver.most_segments *= 5;
    if (length_of_edges(canvas, curve) <= LONGEST_EDGES && add_bands(&solver, curve))
        implicit_close(&solver, curve);
    else
        add_cells(canvas, curve);
    return true;
}

const CurveMethods HEATMAP_CURVE = {read_heatmap, reach_heatmap, draw_heatmap, implicit_absence,
                                    cells_sample};
