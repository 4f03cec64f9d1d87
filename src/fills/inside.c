/* What a curve encloses. */
#include "draw/solved.h"
#include "fills/border.h"
#include "fills/kinds.h"
#include "fills/region.h"
#include "trace/retrace.h"

enum { FAR_POINTS = 97, MOST_SEARCHED = 20000 /* samples of a stroke, for its loops */ };

/* In sizes of the window. Code without a tape may not be meant to run far outside. */
static const double FAR = 40, SCANNED_FAR = 1.5;

/* 1 or -1; 0 if it has both, or none. */
static int far_sign(Surface surface, const View *view) {
    Interval values = INTERVAL_NONE;
    double reach = (surface.tape ? FAR : SCANNED_FAR) * point_length(view->size) / 2;
    for (int i = 0; i < FAR_POINTS; i++) {
        Point way = {cos(2 * PI * i / FAR_POINTS), sin(2 * PI * i / FAR_POINTS)};
        Point at = view_from_page(view, point_step(point_scale(view->size, 0.5), way, reach));
        values = interval_with(values, surface_height(&surface, at));
    }
    return (values.low > 0) - (values.high < 0);
}

/* NaN unless the edges that end at these samples cross. */
static Point crossing_of(const Sample *a, const Sample *b) {
    Point first = point_sub(a->at, a[-1].at), second = point_sub(b->at, b[-1].at),
          gap = point_sub(b[-1].at, a[-1].at);
    double s = point_cross(gap, second) / point_cross(first, second),
           t = point_cross(gap, first) / point_cross(first, second);
    return s >= 0 && s <= 1 && t >= 0 && t <= 1 ? point_step(a[-1].at, first, s)
                                                : (Point){NAN, NAN};
}

/* An open stroke has a loop from where it first crosses itself to where it last does so there. */
static void add_loops(Pool *pool, const Strand *stroke, Strands *loops) {
    const Sample *samples = stroke->samples.items;
    size_t count = stroke->samples.count;
    for (size_t i = 1; i < count && count <= MOST_SEARCHED; i++)
        for (size_t k = count - 1; k > i + 1; k--) {
            Point at = crossing_of(samples + i, samples + k);
            if (isnan(at.x))
                continue;
            Strand loop = {.curve = stroke->curve, .closed = true};
            for (size_t n = i - 1; n <= k; n++)
                ARRAY_PUSH(pool, loop.samples, samples[n]);
            loop.samples.items[0].at = ARRAY_LAST(loop.samples).at = at;
            ARRAY_PUSH(pool, *loops, loop);
            i = k;
        }
}

/* Of an implicit curve: where the sign of the equation is not the one that it has far away. If it
 * has no one sign there, or never the other, the loops that the curve makes in the window. */
static void fill_enclosed(Canvas *canvas, Region *region) {
    const Curve *curve = region->curves[0];
    Solver solver = solver_open(canvas, curve->surface, curve->fit, curve->series->most_segments);
    int sign = far_sign(curve->surface, &canvas->view);
    Strands loops = sign ? solver_solve(&solver, sign > 0 ? SEEK_AT_MOST : SEEK_AT_LEAST, 0).strands
                         : (Strands){0};
    bool found = loops.count > 0;
    for (size_t i = 0; i < curve->strands.count && !found; i++)
        if (curve->strands.items[i].closed)
            ARRAY_PUSH(canvas->pool, loops, curve->strands.items[i]);
        else
            add_loops(canvas->pool, curve->strands.items + i, &loops);
    Paths edges[2] = {{0}, {0}};
    region->paths = solver_fit_region(&solver, loops, region->spec->outline ? edges : NULL);
    for (int strict = 0; strict < 2; strict++)
        for (size_t i = 0; i < edges[strict].count; i++)
            region_add_edge(canvas, region, edges[strict].items[i]);
    solver_warn(&solver, region->spec->place, "the region");
}

/* After more than one lap, the ends of a closed curve need no line between them. */
static void close_laps(Canvas *canvas, Border *border) {
    const Curve *curve = border->curve;
    if (curve->along != NO_AXIS || series_is_listed(curve->series) || border->closed)
        return;
    Samples lap = border_copy(canvas->pool, border->samples, 0);
    Point seam;
    retrace_trim(canvas->pool, border->page, curve_trace_options(curve), &lap, &border->closed,
                 &seam);
    border->samples = border->closed ? lap : border->samples;
}

/* An open curve is closed by a straight line; a polar one, through the origin. A formula of t holds
 * beyond the part that is drawn. */
static void fill_inside(Canvas *canvas, Region *region) {
    const Curve *curve = region->curves[0];
    Interval domain = region->domain;
    if (isinf(domain.low) || !curve->endless)
        domain = interval_meet(domain, curve->function.domain);
    Border border =
        border_of(canvas, curve, domain, 1U << LINK_JUMP | 1U << LINK_POLE | 1U << LINK_GAP);
    close_laps(canvas, &border);
    Samples ring = border.samples;
    if (!ring.count)
        return;
    Point ends[] = {view_to_page(&canvas->view, (Point){0, 0}), ring.items[0].at};
    for (int i = curve->from_pole && point_is_finite(ends[0]) ? 0 : 1; i < 2 && !border.closed;
         i++) {
        ARRAY_LAST(ring).corner = true;
        ARRAY_PUSH(canvas->pool, ring, (Sample){ARRAY_LAST(ring).t, ends[i], 0, LINK_SOLID, true});
    }
    Path outline = {0};
    curve_fit_edge(canvas, curve, border.page, ring, false, &outline);
    region_close(canvas, region, outline, true);
}

static bool draw_inside(Canvas *canvas, const Item *item) {
    Region region;
    if (!region_begin(canvas, item, &region))
        return false;
    (region.curves[0]->surface.at ? fill_enclosed : fill_inside)(canvas, &region);
    region_end(canvas, &region);
    return true;
}

const ItemMethods INSIDE_FILL = {"inside", NULL, draw_inside};
