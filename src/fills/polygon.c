/* Regions with given corners or ends: polygons, rectangles, and bands across the plot. */
#include "draw/locate.h"
#include "fills/kinds.h"
#include "fills/region.h"
#include "plot/place.h"

static bool reach_corners(Framing *framing, const Item *item, int axis) {
    return place_reach_points(framing, item, item->fill->numbers, axis);
}

static bool reach_span(Framing *framing, const Item *item, int axis) {
    return axis != (item->fill->kind == FILL_YSPAN) ||
           (place_reach(framing, item, item->fill->numbers.items[0], axis) &&
            place_reach(framing, item, item->fill->numbers.items[1], axis));
}

static bool draw_polygon(Canvas *canvas, const Item *item) {
    Region region;
    Points values = {0}, pages = {0};
    if (!region_begin(canvas, item, &region) ||
        !locate_corners(canvas, item, item->fill->numbers, &values, &pages))
        return false;
    region_add_polygon(canvas, &region, pages.items, pages.count);
    region_end(canvas, &region);
    return true;
}

static bool draw_rectangle(Canvas *canvas, const Item *item) {
    const FillSpec *fill = item->fill;
    Box beyond = box_grown(view_box(&canvas->view), canvas->view.size.x);
    Site ends[] = {{.page = beyond.low}, {.page = beyond.high}};
    Region region;
    if (!region_begin(canvas, item, &region))
        return false;
    for (size_t i = 0; i < fill->numbers.count; i++) {
        bool span = fill->kind != FILL_RECTANGLE;
        if (!locate_coordinate(canvas, item, fill->numbers.items[i],
                               span ? fill->kind == FILL_YSPAN : (int)(i % 2),
                               ends + (span ? i : i / 2)))
            return false;
    }
    Point a = box_clamp(beyond, locate_finite(canvas, ends[0].page)),
          b = box_clamp(beyond, locate_finite(canvas, ends[1].page));
    region_add_polygon(canvas, &region, (Point[]){a, {b.x, a.y}, b, {a.x, b.y}}, 4);
    region_end(canvas, &region);
    return true;
}

const ItemMethods POLYGON_FILL = {"polygon", reach_corners, draw_polygon};
const ItemMethods RECTANGLE_FILL = {"rectangle", reach_corners, draw_rectangle};
const ItemMethods XSPAN_FILL = {"xspan", reach_span, draw_rectangle};
const ItemMethods YSPAN_FILL = {"yspan", reach_span, draw_rectangle};
