/* The strip between a graph and zero, or between two graphs; for polar curves, a sector. */
#include "draw/cut.h"
#include "fills/border.h"
#include "fills/kinds.h"
#include "fills/region.h"
#include "fills/sector.h"
#include "plot/frame.h"
#include "trace/clip.h"

/* Where a domain ends on the frame, the strip has an edge there, and does not just go on. */
static void add_ends(Canvas *canvas, Region *region, const Path *outline, int along) {
    Interval domain = region->domain;
    for (int i = 0; i < 2 && region->curves[i]; i++) {
        const Series *series = region->curves[i]->series;
        Interval own = INTERVAL_ALL;
        plot_interval(canvas->plot, series->spec->domain, &series->bindings, &own, NULL);
        domain = interval_meet(domain, own);
    }
    for (size_t i = 0; i < path_segments(outline); i++)
        for (int end = 0; end < 2; end++) {
            Cubic side = path_segment(outline, i);
            double level =
                scale_to_page(canvas->view.scales + along, end ? domain.high : domain.low);
            if (cut_on_edge(canvas, &side) && fabs(point_get(side.p[0], along) - level) < 0.06 &&
                fabs(point_get(side.p[3], along) - level) < 0.06)
                region_add_side(canvas, region, side.p[0], side.p[3]);
        }
}

static void add_strip(Canvas *canvas, const Border borders[2], int along, Interval span,
                      Region *region) {
    const View *view = &canvas->view;
    Box strip = {point_with((Point){-INFINITY, -INFINITY}, along, span.low),
                 point_with((Point){INFINITY, INFINITY}, along, span.high)};
    Path outline = {0};
    for (int side = 0; side < 2 && borders[side].curve; side++) {
        Samples part = clip_cut(canvas->pool, strip, 0, borders[side].page, borders[side].samples);
        bool rising = part.count &&
                      point_get(part.items[0].at, along) < point_get(ARRAY_LAST(part).at, along);
        curve_fit_edge(canvas, borders[side].curve, borders[side].page, part, rising == (side == 1),
                       &outline);
        ARRAY_RELEASE(canvas->pool, part);
    }
    Point zero = box_clamp(view_box(view), view_to_page(view, (Point){0, 0}));
    for (int end = 0; end < 2 && !borders[1].curve && outline.points.count; end++)
        path_line(canvas->pool, &outline, point_with(zero, along, end ? span.low : span.high));
    size_t before = region->paths.count;
    region_close(canvas, region, outline, true);
    if (region->spec->outline && region->paths.count > before)
        add_ends(canvas, region, &ARRAY_LAST(region->paths), along);
}

static bool fill_strips(Canvas *canvas, Region *region) {
    const FillSpec *fill = region->spec;
    const Curve *const *curves = region->curves;
    Interval domain = region->domain;
    int along = curves[0]->along;
    Border borders[2] = {{0}, {0}};
    Intervals spans[2] = {{0}, {0}};
    for (int side = 0; side < 2; side++) {
        if (!curves[side]) {
            ARRAY_PUSH(canvas->pool, spans[side], INTERVAL_ALL);
            continue;
        }
        if (along == NO_AXIS || curves[side]->along != along) {
            diag_error(canvas->diag, fill->curves[side].place, "%s is not a graph%s",
                       curves[side]->report.name, side ? " over the same axis" : "");
            return diag_hint(canvas->diag, "to fill what a curve encloses, use inside:");
        }
        borders[side] = border_of(canvas, curves[side], curves[side]->function.domain,
                                  1U << LINK_JUMP | 1U << LINK_POLE);
        spans[side] = border_spans(canvas->pool, borders[side].samples, along);
    }
    const Scale *scale = canvas->view.scales + along;
    double floor = scale->log ? 0 : -INFINITY;
    Interval shown =
        interval_meet(interval_between(scale_to_page(scale, greater(domain.low, floor)),
                                       scale_to_page(scale, greater(domain.high, floor))),
                      (Interval){0, point_get(canvas->view.size, along)});
    for (size_t i = 0; i < spans[0].count; i++)
        for (size_t k = 0; k < spans[1].count; k++) {
            Interval span =
                interval_meet(shown, interval_meet(spans[0].items[i], spans[1].items[k]));
            if (interval_width(span) > 1e-3)
                add_strip(canvas, borders, along, span, region);
        }
    return true;
}

static bool reach_zero(Framing *framing, const Item *item, int axis) {
    if (axis == (item->series[0]->function.along != 1) ||
        item->series[0]->spec->kind == CURVE_POLAR)
        frame_include(framing, axis, 0, END_AIRY);
    return true;
}

static bool draw_strips(Canvas *canvas, const Item *item) {
    Region region;
    if (!region_begin(canvas, item, &region))
        return false;
    bool polar = region.curves[0]->from_pole || (region.curves[1] && region.curves[1]->from_pole);
    if (!canvas->plot->frame.kind->rectangular && !polar) {
        diag_error(canvas->diag, item->fill->place, "on polar axes, %s needs polar curves",
                   item->methods->name);
        return diag_hint(canvas->diag, "to fill what a curve encloses, use inside:");
    }
    if (!(polar ? sectors_add : fill_strips)(canvas, &region))
        return false;
    region_end(canvas, &region);
    return true;
}

const ItemMethods UNDER_FILL = {"under", reach_zero, draw_strips};
const ItemMethods BETWEEN_FILL = {"between", NULL, draw_strips};
