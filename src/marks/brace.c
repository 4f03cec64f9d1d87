/* A curly brace, with arms that swell as in type. */
#include "draw/cut.h"
#include "marks/kinds.h"
#include "marks/marking.h"

/* In em: from the way to the tips, from there to the cusp, and the length of a curl. */
static const double STANDOFF = 0.2, HEIGHT = 0.55, CURL = 0.55;

/* In widths of the pen: the arms, and the line that keeps the tips from vanishing. */
static const double ARM = 1.2, TIPS = 0.4;

typedef struct {
    Point start, along, out;
    double length, height, curl;
} Brace;

/* u runs along the way and v away from it; the second half mirrors the first. */
static Point brace_point(const Brace *brace, bool mirrored, double u, double v) {
    return point_step(point_step(brace->start, brace->along, mirrored ? brace->length - u : u),
                      brace->out, v);
}

/* One edge of a half, whose arm lies at `level`: from the tip to the cusp, or back. */
static void add_edge(Pool *pool, const Brace *brace, bool mirrored, double level, bool back,
                     Path *path) {
    double half = brace->length / 2, c = brace->curl, h = brace->height, arm = half - 2 * c;
    const Point uv[] = {{0, 0},
                        {0.15 * c, 0.7 * level},
                        {0.45 * c, level},
                        {c, level},
                        {c + arm / 3, level},
                        {c + 2 * arm / 3, level},
                        {half - c, level},
                        {half - 0.45 * c, level},
                        {half - 0.15 * c, h - 0.7 * (h - level)},
                        {half, h}};
    for (size_t i = path->points.count > 0; i < COUNT_OF(uv); i++) {
        Point p = uv[back ? COUNT_OF(uv) - 1 - i : i];
        ARRAY_PUSH(pool, path->points, brace_point(brace, mirrored, p.x, p.y));
    }
}

static bool draw_brace(Canvas *canvas, const Item *item) {
    Marking marking;
    Points values = {0}, pages = {0};
    if (!marking_begin(canvas, item, MARK_LINE, &marking) ||
        !locate_corners(canvas, item, item->mark->points, &values, &pages))
        return false;
    Point from = pages.items[0], to = pages.items[1], along = point_unit(point_sub(to, from));
    double em = canvas->plot->font_size, length = point_distance(from, to);
    if (length == 0)
        return diag_error(canvas->diag, item->mark->points.items[2].place,
                          "a brace needs two different points");
    double curl = lesser(CURL * em, length / 4), shrunk = sqrt(curl / (CURL * em));
    Brace brace = {point_step(from, point_perp(along), STANDOFF * em),
                   along,
                   point_perp(along),
                   length,
                   shrunk * HEIGHT * em,
                   curl};
    double swell = lesser(shrunk * ARM * marking.paint.width, 0.6 * brace.height) / 2;
    Path path = {.closed = true};
    for (int edge = 0; edge < 4; edge++)
        add_edge(canvas->pool, &brace, edge == 1 || edge == 2,
                 brace.height / 2 + (edge < 2 ? swell : -swell), edge % 2, &path);
    Shape shape = {.role = ROLE_GUIDE,
                   .about = "brace",
                   .paint = paint_fill(marking.paint.color, marking.paint.opacity)};
    /* Like a marker, it may overhang the edge if its points do not. */
    bool whole = marking_shows(&marking, from) && marking_shows(&marking, to);
    shape.paint.width = whole ? TIPS * marking.paint.width : 0;
    path = whole ? path : cut_region(canvas, path);
    if (path.points.count) {
        ARRAY_PUSH(canvas->pool, shape.paths, path);
        marking.report.points = values;
    }
    canvas_add(canvas, shape);
    Point middle = point_mix(from, to, 0.5),
          cusp = brace_point(&brace, false, length / 2, brace.height);
    marking.caption.lined = true;
    if (marking.caption.side == UNSET) {
        marking.caption.side = (int)side_toward(brace.out);
        marking.caption.turns = !item->mark->rotate.text && (marking.caption.side == SIDE_LEFT ||
                                                             marking.caption.side == SIDE_RIGHT);
    }
    Sketch *sketch = canvas->sketch;
    size_t before = sketch->captions.count;
    if (marking_shows(&marking, middle))
        marking_add_caption(&marking, marking_value_at(canvas, middle), cusp, cusp, 0);
    else if (path.points.count)
        diag_warning(canvas->diag, item->mark->place,
                     "the middle of this brace lies outside the window, so it has no cusp%s",
                     item->mark->label.text ? " and no label" : "");
    if (whole)
        ARRAY_PUSH(canvas->pool, sketch->braces,
                   (Overhang){shape.paths.items, brace.out,
                              sketch->captions.count > before ? before + 1 : 0});
    marking_end(&marking, false);
    return true;
}

const ItemMethods BRACE_MARK = {"brace", marking_reach, draw_brace};
