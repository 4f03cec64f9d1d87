/* A label at a point, at a side of the plot area or along a curve, perhaps with an arrow. */
#include "draw/cut.h"
#include "marks/kinds.h"
#include "marks/marking.h"
#include "solve/tangent.h"

/* In em, from the edge of the plot area to the point beside which a text stands. */
static const double INSET = 0.45;

/* In em: how far a sloped text without an anchor may slide either way. */
static const double SLIDE = 0.9;

/* In em: where an axis leaves no more room than this beside the edge, it counts as the edge. */
static const Point LEAST_ROOM = {7, 3};

/* Of the domain: the chord that stands in for the tangent at a corner. */
static const double CORNER_CHORD = 1e-4;

static Point direction_at(const Function *function, double t) {
    Point direction = tangent_direction(function, t);
    if (!point_is_zero(direction))
        return direction;
    Interval domain = function->domain;
    double step = CORNER_CHORD * interval_width(domain);
    direction = point_sub(function->at(function->context, lesser(t + step, domain.high)),
                          function->at(function->context, greater(t - step, domain.low)));
    return point_is_finite(direction) && !point_is_zero(direction) ? direction : (Point){1, 0};
}

static bool place_along(Marking *marking, Site *site, Point *slide) {
    const Curve *curve = marking->curves[0];
    Caption *caption = &marking->caption;
    double t = 0;
    if (!marking_locate(marking, marking->spec->at[0], site, &t))
        return false;
    Point heading = marking_heading(marking, site->value, direction_at(&curve->function, t));
    caption->angle += heading.x < 1e-9 ? 90 : atan2(heading.y, heading.x) * 180 / PI;
    caption->sloped = caption->clings = true;
    if (caption->side == UNSET)
        *slide = point_scale(heading, SLIDE * marking->canvas->plot->font_size);
    caption->sides = 1U << SIDE_TOP | 1U << SIDE_BOTTOM;
    caption->colored |= !curve->spec->hidden;
    if (caption->side == SIDE_CENTER && !caption->backing)
        caption->backing = BACKING_GROUND;
    return true;
}

/* Around a disc, the corners lie outside it. */
static Site place_at_side(Marking *marking) {
    const Canvas *canvas = marking->canvas;
    int side = marking->spec->corner;
    double turn = (side - SIDE_RIGHT) * PI / 4, inset = INSET * canvas->plot->font_size;
    Point way = side == SIDE_CENTER ? (Point){0, 0} : (Point){round(cos(turn)), round(sin(turn))};
    Point half = point_scale(canvas->view.size, 0.5);
    Point page = {half.x + way.x * half.x, half.y + way.y * half.y};
    Point crossing = cut_crossing(canvas, false);
    for (int axis = 0; axis < 2 && canvas->plot->spec->axes == AXES_ORIGIN; axis++)
        if (point_get(way, axis) != 0 && fabs(point_get(point_sub(crossing, page), axis)) <
                                             point_get(LEAST_ROOM, axis) * canvas->plot->font_size)
            page = point_with(page, axis, point_get(crossing, axis));
    page = point_step(page, way, -inset);
    marking->caption.side = side == SIDE_CENTER ? side : (int)side_toward(point_scale(way, -1));
    if (canvas->plot->spec->axes == AXES_POLAR && way.x * way.y != 0) {
        page = point_step(half, way, 0.85 * half.x + inset);
        marking->caption.side = side;
    }
    return (Site){view_from_page(&canvas->view, page), page};
}

static bool draw_text(Canvas *canvas, const Item *item) {
    const MarkSpec *spec = item->mark;
    Marking marking;
    Site site = {{0, 0}, {0, 0}}, target = site;
    Point slide = {0, 0};
    Paint paint = MARK_DOT;
    if (item->series[0] && !item->series[0]->spec->hidden)
        paint.color = item->series[0]->paint.color;
    if (!marking_begin(canvas, item, paint, &marking) ||
        (spec->target[0].text && !locate_point(canvas, item, spec->target, &target)))
        return false;
    Caption *caption = &marking.caption;
    caption->stacks = spec->corner != UNSET;
    caption->roams = spec->corner == UNSET && !spec->at[0].text;
    if (caption->roams)
        site = target;
    else if (spec->corner != UNSET)
        site = place_at_side(&marking);
    else if (item->series[0] ? !place_along(&marking, &site, &slide)
                             : !locate_point(canvas, item, spec->at, &site))
        return false;
    if (caption->side == UNSET && !caption->roams && !caption->sloped)
        caption->side = SIDE_CENTER;
    bool shows = spec->corner != UNSET || marking_shows(&marking, site.page);
    if (spec->target[0].text) {
        caption->leader = marking.paint;
        caption->leader.width = spec->style.width.amount.text ? marking.paint.width : HAIRLINE;
        caption->leader.color = color_mix(marking.paint.color, WHITE, marking.paint.opacity);
        caption->leader.opacity = 1;
        caption->target = target.page;
        shows = shows && marking_shows(&marking, target.page);
    }
    Point named = spec->target[0].text ? target.value : site.value;
    double radius =
        marking_add_markers(&marking, (Points){&named, 1, 1}, MARKER_NONE, marking.paint);
    if (shows) {
        ARRAY_PUSH(canvas->pool, marking.report.points, named);
        marking_add_caption(&marking, named, point_sub(site.page, slide),
                            point_add(site.page, slide),
                            caption->sloped        ? marking.curves[0]->report.paint.width / 2
                            : spec->target[0].text ? 0
                                                   : radius);
    }
    marking_end(&marking, false);
    return true;
}

const ItemMethods TEXT_MARK = {"text", marking_reach, draw_text};
