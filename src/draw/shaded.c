#include "draw/shaded.h"

#include "base/deadline.h"
#include "draw/arrows.h"
#include "plot/by.h"
#include "scene/colors.h"

/* In bp: the steps in which a path is followed; and the longest line, which would black out a page.
 */
static const double STEP = 0.4, LONGEST_LINE = 200000;

/* Takes one shape apart into one for each shade. */
typedef struct {
    Canvas *canvas;
    const ColorAxis *axis;
    const Curve *curve; /* or else: */
    Formula *formula;
    size_t cursor; /* the sample of the curve's trace that was met last */
    Paths paths[SHADES + 1];
} ShadeSorter;

static double chord_distance(const Sample *to, Point page) {
    return sample_is_joined(to) ? segment_distance(page, to[-1].at, to->at)
                                : point_distance(page, to->at);
}

/* The parameter at a point of the fitted curve. The search goes on from the latest point, so it
 * keeps to its branch where the curve crosses itself. */
static double parameter_at(ShadeSorter *sorter, Point page) {
    const Samples *samples = &sorter->curve->trace.samples;
    double near = 2 * greater(sorter->curve->fit.tolerance, sorter->curve->report.max_error),
           least = INFINITY;
    for (size_t k = 0, start = sorter->cursor; k < samples->count; k++) {
        size_t i = (start + k) % samples->count;
        double distance = chord_distance(samples->items + i, page);
        if (least <= near && distance >= least)
            break;
        sorter->cursor = distance < least ? i : sorter->cursor;
        least = lesser(distance, least);
        deadline_tick(sorter->canvas->pool);
    }
    const Sample *to = samples->items + sorter->cursor;
    return sample_is_joined(to)
               ? parameter_mix(to[-1].t, to->t, segment_share(page, to[-1].at, to->at),
                               sorter->curve->page.geometric)
               : to->t;
}

static unsigned char shade_at(ShadeSorter *sorter, Point page) {
    Point at = view_from_page(&sorter->canvas->view, page);
    const Curve *curve = sorter->curve;
    if (!curve)
        return color_axis_shade(sorter->axis,
                                formula_value(sorter->formula, (double[]){at.x, at.y}));
    if (!curve->trace.samples.count)
        return NO_SHADE;
    double t = parameter_at(sorter, page);
    if (!series_is_listed(curve->series))
        at = curve->function.at(curve->function.context, t);
    return color_axis_shade(sorter->axis, by_color_at(sorter->canvas->plot, curve->series, t, at));
}

static void add_part(ShadeSorter *sorter, int shade, const PowerCubic *cubic, Interval part,
                     bool joined) {
    Paths *paths = sorter->paths + shade;
    if (!joined)
        ARRAY_PUSH(sorter->canvas->pool, *paths, (Path){0});
    path_add(sorter->canvas->pool, &ARRAY_LAST(*paths), power_part(cubic, part.low, part.high));
}

static void sort_stroke(ShadeSorter *sorter, const Path *path) {
    int latest = -1;
    for (size_t i = 0; i < path_segments(path); i++) {
        Cubic cubic = path_segment(path, i);
        PowerCubic powers = cubic_powers(&cubic);
        double length = 0, from = 0;
        for (int k = 0; k < 3; k++)
            length += point_distance(cubic.p[k], cubic.p[k + 1]);
        int steps = 1 + (int)(length / STEP),
            shade = shade_at(sorter, power_at(&powers, 0.5 / steps));
        for (int k = 1; k <= steps; k++) {
            int next = k < steps ? shade_at(sorter, power_at(&powers, (k + 0.5) / steps)) : -1;
            if (next == shade)
                continue;
            add_part(sorter, shade, &powers, (Interval){from, (double)k / steps}, shade == latest);
            from = (double)k / steps;
            latest = shade;
            shade = next;
        }
    }
}

/* Where a graph is too dense to follow, it is a band. That is hatched, each line in one shade. */
static void sort_band(ShadeSorter *sorter, const Path *band, double step) {
    Pool *pool = sorter->canvas->pool;
    int along = sorter->curve->along;
    Interval whole = INTERVAL_NONE;
    for (size_t i = 0; i < band->points.count; i += 3)
        whole = interval_with(whole, point_get(band->points.items[i], along));
    size_t count = 2 + (size_t)(interval_width(whole) / step);
    Interval *heights = POOL_NEW(pool, Interval, count);
    for (size_t k = 0; k < count; k++)
        heights[k] = INTERVAL_NONE;
    for (size_t i = 3; i < band->points.count; i += 3) {
        Point from = band->points.items[i - 3], to = band->points.items[i];
        int parts = 1 + (int)(2 * fabs(point_get(point_sub(to, from), along)) / step);
        for (int k = 0; k <= parts; k++) {
            Point at = point_mix(from, to, (double)k / parts);
            Interval *height = heights + lround((point_get(at, along) - whole.low) / step);
            Point before =
                point_mix(from, to, greater(k - 1, 0) / parts); /* so that columns join */
            *height = interval_hull(
                *height, interval_between(point_get(before, 1 - along), point_get(at, 1 - along)));
        }
    }
    for (size_t k = 0; k < count && !interval_is_empty(heights[k]); k++) {
        double place = whole.low + (double)k * step;
        Point ends[] = {point_with((Point){place, place}, 1 - along, heights[k].low),
                        point_with((Point){place, place}, 1 - along, heights[k].high)};
        unsigned char shade = shade_at(sorter, point_mix(ends[0], ends[1], 0.5));
        ARRAY_PUSH(pool, sorter->paths[shade], path_polygon(pool, ends, 2, false));
    }
    pool_release(pool, heights);
}

static void sort_whole(ShadeSorter *sorter, Path path, unsigned char shade) {
    ARRAY_PUSH(sorter->canvas->pool, sorter->paths[shade], path);
}

/* The parts of a line overlap, so an opacity pales them toward white. */
static void add_sorted(ShadeSorter *sorter, Shape shape) {
    Paint paint = shape.paint;
    for (int shade = 0; shade <= SHADES; shade++) {
        shape.paint.color =
            shade == NO_SHADE ? paint.color : color_axis_shade_color(sorter->axis, shade);
        if (shape.role != ROLE_BAR) {
            shape.paint.color = color_mix(shape.paint.color, WHITE, paint.opacity);
            shape.paint.opacity = 1;
        }
        shape.paths = sorter->paths[shade];
        sorter->paths[shade] = (Paths){0};
        canvas_add(sorter->canvas, shape);
    }
}

/* Takes the shapes from that one on out of the sketch. */
static Shapes take_shapes(Canvas *canvas, size_t first) {
    Shapes taken = {0}, *all = &canvas->sketch->shapes;
    for (size_t i = first; i < all->count; i++)
        ARRAY_PUSH(canvas->pool, taken, all->items[i]);
    all->count = first;
    return taken;
}

/* Its rectangles are in the order of its bars, but those that do not show are missing. */
static void sort_bars(ShadeSorter *sorter, Paths rectangles) {
    const Series *series = sorter->curve->series;
    int axis = series->units[1] == UNITS_NAMES;
    size_t bar = 0;
    for (const Path *path = rectangles.items; path < ARRAY_END(rectangles); path++) {
        Point middle = point_mix(path->points.items[0], path->points.items[6], 0.5);
        double at = point_get(view_from_page(&sorter->canvas->view, middle), axis);
        while (bar < series->bars.count && !interval_has(series->bars.items[bar].across, at))
            bar++;
        sort_whole(sorter, *path,
                   bar < series->bars.count
                       ? color_axis_shade(sorter->axis, series->by[BY_COLOR].items[bar++])
                       : NO_SHADE);
    }
}

/* The markers along a function, and its dots. */
static void add_stamps(ShadeSorter *sorter, Shape shape) {
    Points places = shape.at;
    for (size_t i = 0; i < places.count; i++) {
        unsigned char shade = shade_at(sorter, places.items[i]);
        shape.at = (Points){places.items + i, 1, 1};
        shape.paint.color = shade == NO_SHADE ? sorter->curve->report.paint.color
                                              : color_axis_shade_color(sorter->axis, shade);
        canvas_add(sorter->canvas, shape);
    }
}

static bool check_length(const Canvas *canvas, const Curve *curve) {
    double length = 0;
    for (size_t i = 0; i < curve->report.paths.count; i++)
        length += path_length(curve->report.paths.items + i);
    if (length <= LONGEST_LINE)
        return true;
    diag_error(
        canvas->diag, curve->spec->by[BY_COLOR].place,
        "the line of %s is %.0f m long on the page, more than the limit of %.0f m for color_by",
        curve->report.name, length / BP_PER_CM / 100, LONGEST_LINE / BP_PER_CM / 100);
    return diag_hint(canvas->diag,
                     series_is_listed(curve->series) ? "use draw: markers" : "shorten its domain");
}

bool shaded_color_curve(Canvas *canvas, const Curve *curve, size_t first) {
    if (curve->spec->draw != DRAW_BARS && curve->spec->draw != DRAW_STEMS &&
        !check_length(canvas, curve))
        return false;
    ShadeSorter sorter = {.canvas = canvas, .axis = curve->series->colors, .curve = curve};
    Shapes taken = take_shapes(canvas, first);
    for (const Shape *shape = taken.items; shape < ARRAY_END(taken); shape++) {
        bool line =
            shape->paths.items == curve->report.paths.items && curve->spec->draw != DRAW_STEMS;
        bool sign = shape->role == ROLE_MARKER && !shape->ground &&
                    !(shape->stamped && series_is_listed(curve->series));
        sorter.cursor = 0;
        if (shape->role == ROLE_CURVE && shape->paint.filled && curve->along != NO_AXIS) {
            Shape hatching = *shape;
            hatching.paint.filled = false;
            hatching.paint.width = greater(shape->paint.width, STEP);
            for (size_t i = 0; i < shape->paths.count; i++)
                sort_band(&sorter, shape->paths.items + i, hatching.paint.width / 3);
            add_sorted(&sorter, hatching);
        } else if (!line && !sign) {
            canvas_add(canvas, *shape);
        } else if (shape->stamped) {
            add_stamps(&sorter, *shape);
        } else {
            if (shape->role == ROLE_BAR)
                sort_bars(&sorter, shape->paths);
            for (const Path *path = shape->paths.items; path < ARRAY_END(shape->paths); path++)
                if (sign)
                    sort_whole(&sorter, *path, shade_at(&sorter, path->points.items[0]));
                else if (shape->role != ROLE_BAR)
                    sort_stroke(&sorter, path);
            add_sorted(&sorter, *shape);
        }
    }
    return !script_failed(canvas->plot->script);
}

/* Whether the line ends within the arrowhead. */
static bool ends_in(const Path *line, const Path *head) {
    Point tip = head->points.items[0];
    return point_distance(ARRAY_LAST(line->points), tip) <=
           point_distance(head->points.items[3], tip);
}

/* A streamline changes its colour on the way; an arrow or a slope has that of its middle. */
void shaded_color_field(Canvas *canvas, const Item *field, size_t first) {
    ShadeSorter lines = {.canvas = canvas, .axis = field->colors, .formula = field->color_formula},
                heads = lines;
    Shapes taken = take_shapes(canvas, first);
    const FieldReport *report = &ARRAY_LAST(canvas->sketch->fields);
    const Path *head = report->heads.items;
    for (const Path *line = report->lines.items; line < ARRAY_END(report->lines); line++) {
        if (field->field->kind == FIELD_STREAM) {
            sort_stroke(&lines, line);
            continue;
        }
        bool headed = head < ARRAY_END(report->heads) && ends_in(line, head);
        Point tip = headed ? head->points.items[0] : ARRAY_LAST(line->points);
        unsigned char shade = shade_at(&lines, point_mix(line->points.items[0], tip, 0.5));
        sort_whole(&lines, *line, shade);
        if (headed)
            sort_whole(&heads, *head++, shade);
    }
    for (; head < ARRAY_END(report->heads); head++)
        sort_whole(&heads, *head, shade_at(&heads, head->points.items[0]));
    for (const Shape *shape = taken.items; shape < ARRAY_END(taken); shape++)
        add_sorted(shape->paint.filled ? &heads : &lines, *shape);
}
