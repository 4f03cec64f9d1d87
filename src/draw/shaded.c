#include "draw/shaded.h"

#include "base/deadline.h"
#include "plot/by.h"
#include "scene/colors.h"
#include "scene/symbols.h"
#include "script/multivariate.h"

/* In bp: the steps in which a path is followed. */
static const double STEP = 0.4;

/* Takes one shape apart into one for each shade. */
typedef struct {
    Canvas *canvas;
    const ColorAxis *axis;
    const Curve *curve; /* or else: */
    Multivariate *formula;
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
    double near = 2 * sorter->curve->fit.tolerance, least = INFINITY;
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
                                multivariate_at(sorter->formula, (double[]){at.x, at.y}));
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

static void sort_whole(ShadeSorter *sorter, Path path, unsigned char shade) {
    ARRAY_PUSH(sorter->canvas->pool, sorter->paths[shade], path);
}

/* The parts of a line overlap, so an opacity pales them toward white. */
static void add_sorted(ShadeSorter *sorter, Shape shape, Shapes *shapes) {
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
        shapes_add(sorter->canvas->pool, shapes, shape);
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
        shapes_add(sorter->canvas->pool, &sorter->canvas->sketch->shapes, shape);
    }
}

void shaded_color_curve(Canvas *canvas, const Curve *curve, size_t first) {
    ShadeSorter sorter = {.canvas = canvas, .axis = curve->series->colors, .curve = curve};
    Shapes taken = take_shapes(canvas, first), *shapes = &canvas->sketch->shapes;
    for (const Shape *shape = taken.items; shape < ARRAY_END(taken); shape++) {
        bool line =
            shape->paths.items == curve->report.paths.items && curve->spec->draw != DRAW_STEMS;
        bool sign = shape->role == ROLE_MARKER && !shape->ground &&
                    !(shape->stamped && series_is_listed(curve->series));
        sorter.cursor = 0;
        if (!line && !sign) {
            ARRAY_PUSH(canvas->pool, *shapes, *shape);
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
            add_sorted(&sorter, *shape, shapes);
        }
    }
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
        add_sorted(shape->paint.filled ? &heads : &lines, *shape, &canvas->sketch->shapes);
}
