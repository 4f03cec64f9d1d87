/* A marker at a given point. */
#include "marks/kinds.h"
#include "marks/marking.h"

static bool draw_point(Canvas *canvas, const Item *item) {
    Marking marking;
    Site site;
    if (!marking_begin(canvas, item, MARK_DOT, &marking) ||
        !locate_point(canvas, item, item->mark->at, &site))
        return false;
    marking_add_points(&marking, (Points){&site.value, 1, 1}, MARKER_DOT);
    marking_end(&marking, false);
    return true;
}

const ItemMethods POINT_MARK = {"point", marking_reach, draw_point};
