/* A dot, and lines from it to the axes, whose feet may be named. */
#include <string.h>

#include "base/text.h"
#include "draw/cut.h"
#include "marks/kinds.h"
#include "marks/marking.h"
#include "marks/readout.h"

/* In em: from an axis to a label across it; and the room that a tick's label needs beside the other
 * axis. */
static const double FOOT_GAP = 0.3, CROSSING_ROOM = 0.6;

static bool is_bare_coordinate(const char *text, int axis) {
    return text_among(text, strlen(text), axis ? "${y} $${y}$" : "${x} $${x}$");
}

/* A tick's label, unless the line itself or the other axis would run through that. */
static void name_foot(Marking *marking, int axis, Site site, Point foot, Point crossing) {
    Canvas *canvas = marking->canvas;
    Label label = readout_label(canvas, marking->item, marking->spec->feet[axis], site.value, NAN);
    Axes axes = canvas->plot->spec->axes;
    double em = canvas->plot->font_size;
    bool behind = point_get(site.page, 1 - axis) < point_get(foot, 1 - axis) - 1e-3;
    bool cornered = fabs(point_get(foot, axis) - point_get(crossing, axis)) < CROSSING_ROOM * em;
    if (axes <= AXES_BOX || (axes == AXES_ORIGIN && !behind && !cornered)) {
        Tick tick = {.at = point_get(site.value, axis),
                     .position = point_get(foot, axis),
                     .label = label,
                     .foot = true};
        ARRAY_PUSH(canvas->pool, canvas->sketch->feet,
                   (Foot){item_axis(marking->item, axis), tick,
                          is_bare_coordinate(marking->spec->feet[axis].text, axis)});
        return;
    }
    Point away = point_with((Point){0, 0}, 1 - axis, behind ? 1 : -1);
    Caption caption = {.label = label,
                       .from = foot,
                       .to = foot,
                       .gap = FOOT_GAP * em,
                       .side = (int)side_toward(away)};
    if (cornered && axes == AXES_ORIGIN) {
        caption.side = UNSET;
        caption.sides = 1U << side_toward(point_with(away, axis, 1)) |
                        1U << side_toward(point_with(away, axis, -1));
    }
    ARRAY_PUSH(canvas->pool, canvas->sketch->captions, caption);
}

static bool draw_drop(Canvas *canvas, const Item *item) {
    const MarkSpec *spec = item->mark;
    Marking marking;
    Site site;
    double t = 0;
    if (!marking_begin(canvas, item, MARK_GUIDE, &marking) ||
        (item->series[0] ? !marking_locate(&marking, spec->at[0], &site, &t)
                         : !locate_point(canvas, item, spec->at, &site)))
        return false;
    Point crossing = cut_crossing(canvas, item->second);
    for (int axis = 0; axis < 2 && point_is_finite(site.page); axis++) {
        Point foot = point_with(crossing, axis, point_get(site.page, axis));
        if (!spec->drops[axis] || !marking_shows(&marking, foot))
            continue;
        Path line =
            path_polygon(canvas->pool, (Point[]){foot, locate_finite(canvas, site.page)}, 2, false);
        Cubic segment = path_segment(&line, 0);
        if (!cut_on_axis(canvas, &segment))
            marking_add_stroke(&marking, line);
        if (spec->feet[axis].text && *spec->feet[axis].text)
            name_foot(&marking, axis, site, foot, crossing);
    }
    marking.paint.width = MARK_DOT.width;
    marking.paint.color = spec->style.has_color ? marking.paint.color : BLACK;
    marking_add_points(&marking, (Points){&site.value, 1, 1}, MARKER_DOT);
    marking_end(&marking, false);
    return true;
}

const ItemMethods DROP_MARK = {"drop", marking_reach, draw_drop};
