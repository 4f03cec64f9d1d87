/* An upright or a level line across the plot. */
#include "marks/kinds.h"
#include "marks/marking.h"
#include "plot/place.h"

/* The axis on which the line has one value. */
static int axis_of(const Item *item) {
    return item->mark->kind == MARK_HLINE;
}

static bool reach_rule(Framing *framing, const Item *item, int axis) {
    const MarkSpec *mark = item->mark;
    return axis == axis_of(item) ? place_reach(framing, item, mark->at[0], axis)
                                 : place_reach(framing, item, mark->domain[0], axis) &&
                                       place_reach(framing, item, mark->domain[1], axis);
}

static bool draw_rule(Canvas *canvas, const Item *item) {
    Marking marking;
    Site site = {{0, 0}, {0, 0}};
    int axis = axis_of(item);
    if (!marking_begin(canvas, item, MARK_GUIDE, &marking) ||
        !locate_coordinate(canvas, item, item->mark->at[0], axis, &site) ||
        !marking_add_line(&marking, site.page, (Point){axis, 1 - axis}, 1 - axis, NULL))
        return false;
    marking_end(&marking, false);
    return true;
}

const ItemMethods VLINE_MARK = {"vline", reach_rule, draw_rule};
const ItemMethods HLINE_MARK = {"hline", reach_rule, draw_rule};
