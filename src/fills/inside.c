/* What a curve encloses. */
#include "draw/strokes.h"
#include "fills/border.h"
#include "fills/enclosed.h"
#include "fills/kinds.h"
#include "fills/region.h"
#include "trace/retrace.h"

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
    border_fit(canvas, &border, ring, false, &outline);
    region_close(canvas, region, outline, true);
}

static bool draw_inside(Canvas *canvas, const Item *item) {
    Region region;
    if (!region_begin(canvas, item, &region))
        return false;
    (region.curves[0]->surface.at ? enclosed_fill : fill_inside)(canvas, &region);
    region_end(canvas, &region);
    return true;
}

const ItemMethods INSIDE_FILL = {"inside", NULL, draw_inside};
