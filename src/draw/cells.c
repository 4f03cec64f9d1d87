#include "draw/cells.h"

#include "draw/cut.h"
#include "draw/decorate.h"

/* Up to so many cells are paths, which every output can draw; more are an image. */
enum { MOST_PATHS = 2500, MOST_PIXELS = 4000000 };

/* In bp: how far a cell reaches under the next; and the pixels of an image that is no mere copy of
 * the cells, which is about twice the usual tolerance. */
static const double UNDERLAP = 2, PIXEL = 0.2;

/* The columns or the rows that show. */
typedef struct {
    size_t first, count;
    Numbers edges; /* on the page, cut to the plot area; they may fall */
    bool even;
} CellSpan;

static CellSpan span_of(const Canvas *canvas, const Lattice *cells, int axis) {
    Numbers edges = cells->edges[axis];
    Interval range = canvas->ranges[axis];
    CellSpan span = {.even = true};
    while (span.first + 1 < edges.count && edges.items[span.first + 1] <= range.low)
        span.first++;
    while (span.first + span.count + 1 < edges.count &&
           edges.items[span.first + span.count] < range.high)
        span.count++;
    for (size_t i = 0; i <= span.count; i++)
        ARRAY_PUSH(canvas->pool, span.edges,
                   scale_to_page(canvas->view.scales + axis,
                                 clamp(edges.items[span.first + i], range.low, range.high)));
    double step = (ARRAY_LAST(span.edges) - span.edges.items[0]) / (double)span.count;
    for (size_t i = 0; i <= span.count; i++)
        span.even &= fabs(span.edges.items[0] + (double)i * step - span.edges.items[i]) < PIXEL / 4;
    return span;
}

static bool is_present(const Lattice *cells, const CellSpan spans[2], size_t column, size_t row) {
    return column < spans[0].count && row < spans[1].count &&
           !isnan(lattice_value(cells, spans[0].first + column, spans[1].first + row));
}

/* How far a cell reaches under the next one along an axis, on the page. */
static double underlap(const CellSpan *span, size_t index) {
    const double *edge = span->edges.items + index;
    double own = edge[1] - edge[0], next = index + 1 < span->count ? edge[2] - edge[1] : own;
    return copysign(lesser(UNDERLAP, lesser(fabs(own), fabs(next)) / 2), own);
}

/* Abutting fills show hairlines, so a cell reaches under those that are painted after it. That part
 * tapers, or it would tint their other edges. */
static Path cell_outline(const Canvas *canvas, const Lattice *cells, const CellSpan spans[2],
                         size_t column, size_t row) {
    const double *x = spans[0].edges.items + column, *y = spans[1].edges.items + row;
    Point under = {underlap(spans, column), underlap(spans + 1, row)},
          corners[8] = {{x[0], y[0]}, {x[1], y[0]}};
    bool along = is_present(cells, spans, column + 1, row),
         across = is_present(cells, spans, column, row + 1),
         surrounded = along && across && is_present(cells, spans, column + 1, row + 1);
    size_t count = 2;
    if (along)
        corners[count++] = (Point){x[1] + under.x, y[0] + under.y};
    if (along && !surrounded)
        corners[count++] = (Point){x[1] + under.x, y[1] - under.y};
    corners[count++] = surrounded ? (Point){x[1] + under.x, y[1] + under.y} : (Point){x[1], y[1]};
    if (across && !surrounded)
        corners[count++] = (Point){x[1] - under.x, y[1] + under.y};
    if (across)
        corners[count++] = (Point){x[0] + under.x, y[1] + under.y};
    corners[count++] = (Point){x[0], y[1]};
    return cut_region(canvas, path_polygon(canvas->pool, corners, count, true));
}

Color cells_color(const ColorAxis *axis, double value) {
    return color_axis_shade_color(axis, color_axis_shade(axis, value));
}

static void add_paths(Canvas *canvas, const Curve *curve, const Lattice *cells,
                      const CellSpan spans[2]) {
    const ColorAxis *axis = curve->series->colors;
    for (size_t row = 0; row < spans[1].count; row++)
        for (size_t column = 0; column < spans[0].count; column++) {
            double value = lattice_value(cells, spans[0].first + column, spans[1].first + row);
            Path outline =
                isnan(value) ? (Path){0} : cell_outline(canvas, cells, spans, column, row);
            if (outline.points.count)
                canvas_add_area(canvas, curve, paths_of(canvas->pool, outline),
                                cells_color(axis, value));
        }
}

/* The cells of one pixel along an axis: several, if they are smaller than it. */
typedef struct {
    size_t first, last;
} CellRun;

/* For each of `count` pixels, from the left or from the top. */
static CellRun *runs_of_pixels(Pool *pool, const CellSpan *span, size_t count, bool from_top) {
    CellRun *runs = POOL_NEW(pool, CellRun, count);
    const double *edge = span->edges.items;
    double per_unit = (double)count / (ARRAY_LAST(span->edges) - edge[0]);
    for (size_t i = 0, cell = 0, next = 0; i < count; i++) {
        size_t first = next;
        while (cell + 1 < span->count && (edge[cell + 1] - edge[0]) * per_unit <= (double)i + 0.5)
            cell++;
        while (next < span->count &&
               ((edge[next] + edge[next + 1]) / 2 - edge[0]) * per_unit < (double)i + 1)
            next++;
        runs[from_top == (per_unit > 0) ? count - 1 - i : i] =
            next > first + 1 ? (CellRun){span->first + first, span->first + next - 1}
                             : (CellRun){span->first + cell, span->first + cell};
    }
    return runs;
}

static double mean_of(const Lattice *cells, CellRun columns, CellRun rows) {
    double sum = 0, count = 0;
    for (size_t row = rows.first; row <= rows.last; row++)
        for (size_t column = columns.first; column <= columns.last; column++)
            if (!isnan(lattice_value(cells, column, row))) {
                sum += lattice_value(cells, column, row);
                count++;
            }
    return count > 0 ? sum / count : NAN;
}

/* Some viewers blur an image, so its cells are repeated until they are too small for that to show.
 */
static void add_image(Canvas *canvas, const Curve *curve, const Lattice *cells,
                      const CellSpan spans[2]) {
    Interval x = interval_between(spans[0].edges.items[0], ARRAY_LAST(spans[0].edges)),
             y = interval_between(spans[1].edges.items[0], ARRAY_LAST(spans[1].edges));
    double pixel = greater(PIXEL, sqrt(interval_width(x) * interval_width(y) / MOST_PIXELS));
    size_t counts[2];
    CellRun *runs[2];
    for (int axis = 0; axis < 2; axis++) {
        double wanted = ceil(interval_width(axis ? y : x) / pixel), own = (double)spans[axis].count;
        bool exact = spans[axis].even && own <= greater(wanted, sqrt(MOST_PIXELS));
        counts[axis] = (size_t)(exact ? own * greater(floor(wanted / own), 1) : wanted);
        runs[axis] = runs_of_pixels(canvas->pool, spans + axis, counts[axis], axis);
    }
    const ColorAxis *colors = curve->series->colors;
    Image *image = cells_image(canvas->pool, colors, (Box){{x.low, y.low}, {x.high, y.high}},
                               counts[0], counts[1]);
    for (size_t row = 0; row < counts[1]; row++)
        for (size_t column = 0; column < counts[0]; column++)
            image->shades[row * counts[0] + column] =
                canvas_outside(canvas, image_cell_centre(image, column, row)) > 0
                    ? NO_SHADE
                    : color_axis_shade(colors, mean_of(cells, runs[0][column], runs[1][row]));
    cells_add_image(canvas, curve, image);
}

void cells_draw(Canvas *canvas, Curve *curve, const Lattice *cells) {
    CellSpan spans[] = {span_of(canvas, cells, 0), span_of(canvas, cells, 1)};
    size_t count = spans[0].count * spans[1].count;
    for (size_t i = 0; i < count && !curve->shows; i++)
        curve->shows = is_present(cells, spans, i % spans[0].count, i / spans[0].count);
    if (curve->shows)
        (count <= MOST_PATHS ? add_paths : add_image)(canvas, curve, cells, spans);
}

Image *cells_image(Pool *pool, const ColorAxis *axis, Box box, size_t columns, size_t rows) {
    Image *image = POOL_NEW(pool, Image, 1);
    *image = (Image){box, columns, rows, POOL_NEW(pool, unsigned char, columns *rows), {GREY(0)}};
    for (int shade = 0; shade < SHADES; shade++)
        image->palette[shade] = color_axis_shade_color(axis, shade);
    return image;
}

void cells_add_image(Canvas *canvas, const Curve *curve, const Image *image) {
    Shape shape = {.role = ROLE_FILL,
                   .about = curve->report.name,
                   .paint = paint_fill(image->palette[SHADES / 2], 1),
                   .image = image,
                   .paths = paths_of(canvas->pool, path_of_box(canvas->pool, image->box))};
    canvas_add(canvas, shape);
}

Shapes cells_sample(Canvas *canvas, const Curve *curve) {
    enum { SHOWN = 4 };
    Shapes sample = {0};
    for (int i = 0; i < SHOWN; i++) {
        Color color = color_axis_shade_color(curve->series->colors, (SHADES - 1) * i / (SHOWN - 1));
        sample_add_patch(canvas, &sample, ROLE_FILL, curve->report.name, paint_fill(color, 1));
        Points patch = ARRAY_LAST(sample).paths.items->points;
        for (Point *at = patch.items; at < ARRAY_END(patch); at++)
            at->x += (LEGEND_SAMPLE - at->x) * i / SHOWN;
    }
    return sample;
}
