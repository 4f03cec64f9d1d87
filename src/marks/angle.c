/* An arc between two legs, or a square if they are at right angles. */
#include "draw/cut.h"
#include "marks/kinds.h"
#include "marks/marking.h"
#include "plot/place.h"

/* In em. A narrow angle has a larger radius, so that its arc is long enough to hold a label. */
static const double SQUARE = 0.7, LEAST_RADIUS = 1.4, MOST_RADIUS = 4.5, LEAST_ARC = 1.25;

/* In em: how far out a wide label may move to find room between the legs. */
static const double LABEL_REACH = 2;

/* In radians: the label of a narrower angle may stand outside the legs, at an end of the arc. */
static const double NARROW = PI / 4;

/* In bp: so near to an axis, a vertex is on it. */
static const double ON_AXIS = 1;

/* The cosine of what counts as a right angle: points are often given to three digits. */
static const double RIGHT = 2e-3;

/* In the plot's units, which may differ on the page; only there where the points have no others. */
static bool is_right(const Marking *marking, Points values, Points pages) {
    const Scale *scales = marking->canvas->view.scales;
    bool on_page = scales[0].log || scales[1].log;
    for (size_t i = 0; i < marking->spec->points.count; i++)
        on_page = on_page || place_is_share(marking->spec->points.items[i]);
    const Point *p = on_page ? pages.items : values.items;
    Point a = point_unit(point_sub(p[0], p[1])), b = point_unit(point_sub(p[2], p[1]));
    /* With units far apart, nearly every angle is about 0, 90 or 180 degrees in them. */
    double scale = fabs(a.x * b.x) + fabs(a.y * b.y);
    return fabs(point_dot(a, b)) <= RIGHT * scale + 1e-15;
}

/* A label keeps between the legs if it is level with the bisector's point, unless they open wide.
 */
static Side side_within(Point bisector, double sweep) {
    if (sweep < 0.4 * PI)
        bisector = fabs(bisector.x) > 0.75   ? (Point){bisector.x, 0}
                   : fabs(bisector.y) > 0.75 ? (Point){0, bisector.y}
                                             : bisector;
    return side_toward(bisector);
}

/* The turns from the first leg between which the label goes: the widest part in the window that no
 * axis divides.
 */
static Interval free_part(const Canvas *canvas, Point vertex, Point leg, double sweep) {
    Interval whole = interval_between(0, sweep), widest = {0, 0};
    Point offset = point_sub(cut_crossing(canvas, false), vertex);
    if (canvas->plot->spec->axes > AXES_ORIGIN)
        return whole;
    double from = whole.low, start = atan2(leg.y, leg.x);
    for (int quarter = -6; quarter <= 7; quarter++) {
        double to = lesser(quarter * PI / 2 - start, whole.high);
        if (to <= from || (to < whole.high && fabs(point_get(offset, quarter % 2 == 0)) > ON_AXIS))
            continue;
        /* Of two equal parts, the upper. */
        double turn = start + (from + to) / 2, lead = 1e-6 * (sin(turn) > 0 ? 1 : -1);
        Point middle = point_step(vertex, (Point){cos(turn), sin(turn)},
                                  LEAST_RADIUS * canvas->plot->font_size);
        widest = canvas_outside(canvas, middle) == 0 && to - from + lead > interval_width(widest)
                     ? (Interval){from, to}
                     : widest;
        from = to;
    }
    return interval_width(widest) > 0 ? widest : whole;
}

static bool draw_angle(Canvas *canvas, const Item *item) {
    const MarkSpec *spec = item->mark;
    Marking marking;
    Points values = {0}, pages = {0};
    if (!marking_begin(canvas, item, paint_stroke(BLACK, HAIRLINE, DASH_SOLID), &marking) ||
        !locate_corners(canvas, item, spec->points, &values, &pages))
        return false;
    Point vertex = pages.items[1], a = point_sub(pages.items[0], vertex),
          b = point_sub(pages.items[2], vertex);
    double shorter = lesser(point_length(a), point_length(b)), em = canvas->plot->font_size;
    if (shorter == 0)
        return diag_error(canvas->diag, spec->points.items[2].place,
                          "the vertex of an angle must differ from its other two points");
    a = point_unit(a);
    b = point_unit(b);
    double sweep = atan2(point_cross(a, b), point_dot(a, b));
    sweep = sweep < 1e-9 - PI ? PI : sweep;
    sweep -= spec->reflex ? copysign(2 * PI, sweep) : 0;
    bool square = !spec->reflex && !spec->arrows && is_right(&marking, values, pages);
    Interval part =
        spec->label.text ? free_part(canvas, vertex, a, sweep) : interval_between(0, sweep);
    double turn = (part.low + part.high) / 2,
           radius =
               em * (square ? SQUARE
                            : clamp(LEAST_ARC / interval_width(part), LEAST_RADIUS, MOST_RADIUS));
    radius = lesser(radius, greater(0.6 * shorter, SQUARE * em / 2));
    if (!plot_length(canvas->plot, spec->radius, &item->bindings, (Interval){0.5, 2000},
                     "the radius must lie between 0.5pt and 2000pt", &radius))
        return false;
    Point bisector = point_step(point_scale(a, cos(turn)), point_perp(a), sin(turn));
    Point corners[] = {point_step(vertex, a, radius), point_step(vertex, point_add(a, b), radius),
                       point_step(vertex, b, radius)};
    Path path = square ? path_polygon(canvas->pool, corners, 3, false)
                       : arc_path(canvas->pool, vertex, corners[0], sweep);
    Point middle =
        point_step(vertex, bisector, square ? point_distance(vertex, corners[1]) : radius);
    if (marking_add_stroke(&marking, path).count)
        marking.report.points = values;
    marking.caption.clings = true;
    for (size_t end = 0; end < 2 && marking.caption.side == UNSET && fabs(sweep) < NARROW; end++) {
        marking.caption.spares[end].at = corners[2 * end];
        marking.caption.spares[end].side =
            (int)side_toward(point_scale(point_perp(end ? b : a), end ? sweep : -sweep));
    }
    if (marking.caption.side == UNSET)
        marking.caption.side = (int)side_within(bisector, interval_width(part));
    if (marking_shows(&marking, middle))
        marking_add_caption(&marking, values.items[1], middle,
                            point_step(middle, bisector, LABEL_REACH * em), 0);
    else if (spec->label.text && marking.report.points.count)
        diag_warning(canvas->diag, spec->place, "the label of this angle lies outside the window");
    marking_end(&marking, false);
    return true;
}

const ItemMethods ANGLE_MARK = {"angle", marking_reach, draw_angle};
