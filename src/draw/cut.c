#include "draw/cut.h"

/* In bp: no farther than this from the edge, a point is on it. */
static const double ON_EDGE = 1e-6;

/* In bp. A line from far away is bent by rounding, but by less than this. */
static const double FLATNESS = 2e-4;

enum { CHORDS = 64, MOST_SEGMENTS = 1000000 };

static bool is_within(const Canvas *canvas, Path path) {
    for (size_t i = 0; i < path.points.count; i++)
        if (canvas_outside(canvas, path.points.items[i]) > ON_EDGE)
            return false;
    return true;
}

Paths paths_of(Pool *pool, Path path) {
    return (Paths){POOL_COPY(pool, Path, &path), 1, 1};
}

void path_close(Pool *pool, Path *path) {
    if (point_distance(path->points.items[0], ARRAY_LAST(path->points)) > 0)
        path_line(pool, path, path->points.items[0]);
    path->closed = true;
}

Samples path_samples(Pool *pool, const Path *path, double flatness, int most_chords) {
    Samples samples = {0};
    ARRAY_PUSH(pool, samples, (Sample){0, path->points.items[0], 0, LINK_GAP, true});
    for (size_t i = 0; i < path_segments(path); i++) {
        Cubic cubic = path_segment(path, i);
        PowerCubic powers = cubic_powers(&cubic);
        double sag = 2 * cubic_flatness(&cubic);
        int chords = (int)clamp(ceil(sqrt(sag / flatness)), 1, most_chords);
        for (int k = 1; k <= chords; k++) {
            double share = (double)k / chords;
            ARRAY_PUSH(pool, samples,
                       (Sample){(double)i + share,
                                k < chords ? power_at(&powers, share) : cubic.p[3],
                                chords > 1 ? sag / (chords * chords) : 0, LINK_SOLID, k == chords});
        }
    }
    return samples;
}

static Paths fit_outline(const Canvas *canvas, Outline outline) {
    FitOptions fit = canvas->plot->fit;
    fit.decimals = canvas->sketch->decimals;
    Paths paths = strokes_fit(canvas->pool, &outline, fit, MOST_SEGMENTS).paths;
    ARRAY_RELEASE(canvas->pool, outline.samples);
    return paths;
}

void cut_stroke(const Canvas *canvas, Path path, Paths *parts) {
    if (is_within(canvas, path)) {
        ARRAY_PUSH(canvas->pool, *parts, path);
        return;
    }
    Samples samples = path_samples(canvas->pool, &path, FLATNESS, CHORDS);
    Paths cut = fit_outline(
        canvas, (Outline){.samples = canvas_cut(canvas, 0.01, (PageCurve){0}, samples)});
    ARRAY_EXTEND(canvas->pool, *parts, cut);
    ARRAY_RELEASE(canvas->pool, samples);
}

Path cut_region(const Canvas *canvas, Path path) {
    if (is_within(canvas, path))
        return path;
    Samples samples = path_samples(canvas->pool, &path, FLATNESS, CHORDS);
    Outline outline = canvas_clamp(canvas, (PageCurve){0}, samples);
    ARRAY_RELEASE(canvas->pool, samples);
    double area = 0;
    for (size_t i = 1; i < outline.samples.count; i++)
        area += point_cross(outline.samples.items[i - 1].at, outline.samples.items[i].at) / 2;
    Paths cut = fit_outline(canvas, outline);
    bool encloses = fabs(area) > 1;
    for (size_t i = 0; cut.count && !encloses && i < path_segments(cut.items); i++) {
        Cubic segment = path_segment(cut.items, i);
        encloses = !cut_on_edge(canvas, &segment);
    }
    if (!cut.count || !encloses)
        return (Path){0};
    cut.items[0].closed = true;
    return cut.items[0];
}

bool cut_runs_along(const Canvas *canvas, const Cubic *segment, int axis, double level) {
    double rounding = 0.51 * pow(10, -canvas->sketch->decimals);
    for (int i = 0; i < 4; i++)
        if (fabs(point_get(segment->p[i], 1 - axis) - level) > rounding)
            return false;
    return true;
}

bool cut_on_edge(const Canvas *canvas, const Cubic *segment) {
    return canvas->plot->frame.kind->on_edge(canvas, segment);
}

Point cut_crossing(const Canvas *canvas, bool second) {
    const View *view = &canvas->view;
    if (canvas->plot->spec->axes <= AXES_BOX)
        return (Point){second ? view->size.x : 0, 0};
    return box_clamp(view_box(view), view_to_page(view, (Point){0, 0}));
}

bool cut_on_axis(const Canvas *canvas, const Cubic *segment) {
    Axes axes = canvas->plot->spec->axes;
    if (axes == AXES_BOX || !canvas->plot->frame.kind->rectangular)
        return cut_on_edge(canvas, segment);
    Point crossing = cut_crossing(canvas, false);
    return axes != AXES_NONE && (cut_runs_along(canvas, segment, 0, crossing.y) ||
                                 cut_runs_along(canvas, segment, 1, crossing.x) ||
                                 (canvas->plot->spec->has_y2 &&
                                  cut_runs_along(canvas, segment, 1, canvas->view.size.x)));
}
