/* Evenly spaced streamlines, after Jobard and Lefer (1997): each new line starts one spacing beside
 * an earlier one, and runs both ways until it comes too near to any. Limit cycles come first, since
 * no line that starts beside one would ever reach it. */
#include "fields/cycles.h"
#include "fields/kinds.h"

/* The default spacing, in em. */
static const double SPACING = 1.25;

/* In spacings: the clearance at which a line ends, or a closed one is given up; that of a start;
 * the longest edge; the shortest line; and the way from one arrowhead to the next. */
static const double NEAR = 0.5, NEAREST = 0.22, START = 0.97, STRIDE = 0.2, SHORTEST = 1.6,
                    HEADS_APART = 14;

/* In page units. The fit would take a longer edge for a straight part of the line. */
static const double LONGEST_EDGE = 6;

/* In spacings: a line that never gets this far from the frame is only a sliver along it. */
static const double INSIDE = 0.3;

/* The share of the tolerance that the polygon may use, and by how many times that a line that
 * closes may miss its start. */
static const double CHORD_SHARE = 0.05, CLOSING = 3;

enum { MOST_POINTS = 1000000, MOST_SEGMENTS = 10000, CYCLE_STARTS = 3 /* on each side */ };

/* A point of a line, in a list for each cell of the field's grid. */
typedef struct {
    Point at, heading;
    double along; /* from the line's start */
    size_t next;  /* from 1; or 0 */
} Knot;

typedef struct {
    Field field;
    StreamWalk walk;
    FitOptions fit;
    ARRAY(Knot) knots;
    size_t *cells;  /* the latest knot of each, from 1 */
    size_t settled; /* knots of finished lines */
    Points heads;
} Streams;

static size_t cell_index(const Field *field, Point at, int axis) {
    double count = (double)field->cells[axis];
    return (size_t)clamp(point_get(at, axis) / point_get(field->canvas->view.size, axis) * count, 0,
                         count - 1);
}

static size_t *cell_of(const Streams *streams, Point at) {
    const Field *field = &streams->field;
    return streams->cells + cell_index(field, at, 1) * field->cells[0] + cell_index(field, at, 0);
}

static void add_knot(Streams *streams, Knot knot) {
    size_t *cell = cell_of(streams, knot.at);
    knot.next = *cell;
    ARRAY_PUSH(streams->field.canvas->pool, streams->knots, knot);
    *cell = streams->knots.count;
}

static void drop_knots(Streams *streams, size_t kept) {
    for (; streams->knots.count > kept; streams->knots.count--)
        *cell_of(streams, ARRAY_LAST(streams->knots).at) = ARRAY_LAST(streams->knots).next;
}

/* In spacings and at most `reach`: the distance to finished lines, and in `own` that to earlier
 * turns of the line under way. The other side of a hairpin runs the other way, and is none. */
static double clearance(const Streams *streams, Knot here, double reach, double *own) {
    const Field *field = &streams->field;
    double radius = reach * field->spacing, squares[2] = {radius * radius, radius * radius};
    Box box = box_grown((Box){here.at, here.at}, radius);
    size_t left = cell_index(field, box.low, 0), right = cell_index(field, box.high, 0),
           top = cell_index(field, box.high, 1);
    for (size_t row = cell_index(field, box.low, 1); row <= top; row++)
        for (size_t column = left; column <= right; column++)
            for (size_t i = streams->cells[row * field->cells[0] + column]; i;) {
                const Knot *knot = streams->knots.items + i - 1;
                Point apart = point_sub(knot->at, here.at);
                bool mine = i > streams->settled;
                if (!mine || (fabs(knot->along - here.along) > 2 * radius &&
                              point_dot(knot->heading, here.heading) > 0.5))
                    squares[mine] = lesser(point_dot(apart, apart), squares[mine]);
                i = knot->next;
            }
    *own = sqrt(squares[1]) / field->spacing;
    return sqrt(squares[0]) / field->spacing;
}

/* Adds the samples after the start, and their knots. True if the line closes; otherwise it is cut
 * back to where it was still clear. */
static bool follow(Streams *streams, Point start, double way, Samples *samples) {
    StreamWalk *walk = &streams->walk;
    const Field *field = &streams->field;
    size_t clear = SIZE_MAX, knots = streams->knots.count;
    double crowded_at = INFINITY;
    walk_start(walk, start, way);
    Gate gate = {start, walk->heading};
    for (Point before = start; streams->knots.count < MOST_POINTS && walk_on(walk);) {
        Sample sample = walk->sample;
        Knot knot = {sample.at, point_scale(walk->heading, way), way * sample.t, 0};
        if (fabs(gate_miss(gate, before, sample.at)) < CLOSING * walk->chord) {
            samples->count -= samples->count && point_distance(before, start) < 0.1 * walk->stride;
            sample.t -= point_distance(sample.at, start);
            sample.at = start;
            sample.slack *= CLOSING;
            ARRAY_PUSH(field->canvas->pool, *samples, sample);
            return true;
        }
        double own = 0, others = clearance(streams, knot, NEAR, &own);
        if (lesser(own, others) < 0.999 * NEAR && clear == SIZE_MAX)
            clear = samples->count;
        crowded_at = own < 0.999 * NEAR ? lesser(sample.t, crowded_at) : crowded_at;
        if (others < NEAREST || sample.t > crowded_at + field->spacing)
            break;
        ARRAY_PUSH(field->canvas->pool, *samples, sample);
        add_knot(streams, knot);
        if (canvas_outside(field->canvas, sample.at) > 0)
            break;
        before = sample.at;
    }
    samples->count = clear < samples->count ? clear : samples->count;
    drop_knots(streams, knots + samples->count);
    return false;
}

/* Of the polygon, which is near enough to the line to stand for it. */
static Point point_along(void *context, double along) {
    const Samples *samples = context;
    size_t after =
        (size_t)clamp((double)ARRAY_RANK(*samples, t, along), 1, (double)samples->count - 1);
    const Sample *b = samples->items + after, *a = b - 1;
    return point_mix(a->at, b->at, b->t > a->t ? clamp((along - a->t) / (b->t - a->t), 0, 1) : 0);
}

/* Near `t`, where the line is straight enough to carry it, and the frame and other heads leave
 * room.
 */
static void add_head(Streams *streams, Samples samples, double t) {
    Field *field = &streams->field;
    double length = field_head_length(field);
    for (int i = 0; i < 9; i++) {
        int places = i % 2 ? (i + 1) / 2 : -(i / 2);
        double there = t + places * field->spacing / 2;
        Point tail = point_along(&samples, there - length / 2),
              middle = point_along(&samples, there),
              tip = point_along(&samples, there + length / 2);
        Point heading = point_unit(point_sub(tip, tail)),
              wing = point_scale(point_perp(heading), length / 2);
        bool fits = there - length > samples.items[0].t && there + length < ARRAY_LAST(samples).t &&
                    segment_distance(middle, tail, tip) < length / 16 &&
                    canvas_outside(field->canvas, point_add(tail, wing)) == 0 &&
                    canvas_outside(field->canvas, point_sub(tail, wing)) == 0;
        for (size_t k = 0; k < streams->heads.count && fits; k++)
            fits = point_distance(streams->heads.items[k], middle) > 0.7 * field->spacing;
        if (fits) {
            ARRAY_PUSH(field->canvas->pool, streams->heads, middle);
            field_add_head(field, tip, heading, length);
            return;
        }
    }
}

static void draw_line(Streams *streams, Samples whole, bool closed) {
    Field *field = &streams->field;
    Canvas *canvas = field->canvas;
    Point start = whole.items[0].at;
    Outline outline = {.samples = canvas_cut(canvas, 0, (PageCurve){0}, whole),
                       .curve = {point_along, &whole, false},
                       .closed = closed,
                       .seam_at = start,
                       .seam = field_heading(field, start)};
    Strokes strokes = strokes_fit(canvas->pool, &outline, streams->fit, MOST_SEGMENTS);
    ARRAY_RELEASE(canvas->pool, outline.samples);
    ARRAY_EXTEND(canvas->pool, field->lines.paths, strokes.paths);
    double length = ARRAY_LAST(whole).t - whole.items[0].t;
    int heads = (int)greater(round(length / (HEADS_APART * field->spacing)), 1);
    for (int i = 0; i < heads; i++)
        add_head(streams, whole, whole.items[0].t + (i + 0.5) * length / heads);
}

static bool is_worth_drawing(const Field *field, Samples samples) {
    Box inner = box_grown(view_box(&field->canvas->view), -INSIDE * field->spacing);
    bool inside = false;
    for (size_t i = 0; i < samples.count && !inside; i++)
        inside = box_outside(inner, samples.items[i].at) == 0;
    return inside && ARRAY_LAST(samples).t - samples.items[0].t >= SHORTEST * field->spacing;
}

/* Draws the line through a point, if there is room for it. It is first followed in `way`. */
static void try_line(Streams *streams, Point start, double way, double room) {
    const Field *field = &streams->field;
    Pool *pool = field->canvas->pool;
    double own = 0;
    if (canvas_outside(field->canvas, start) > 0 ||
        clearance(streams, (Knot){.at = start}, 1, &own) < room ||
        !walk_start(&streams->walk, start, 1))
        return;
    Sample middle = streams->walk.sample;
    add_knot(streams, (Knot){start, streams->walk.heading, 0, 0});
    Samples halves[2] = {{0}, {0}}, whole = {0}; /* against the field, and with it */
    bool closed = follow(streams, start, way, halves + (way > 0));
    if (!closed) {
        closed = follow(streams, start, -way, halves + (way < 0));
        halves[way > 0].count *= !closed;
    }
    for (size_t i = halves[0].count; i--;) {
        ARRAY_PUSH(pool, whole, halves[0].items[i]);
        ARRAY_LAST(whole).t *= -1;
    }
    ARRAY_PUSH(pool, whole, middle);
    ARRAY_EXTEND(pool, whole, halves[1]);
    whole.items[0].link = LINK_GAP;
    if (is_worth_drawing(field, whole)) {
        draw_line(streams, whole, closed);
        streams->settled = streams->knots.count;
    }
    drop_knots(streams, streams->settled);
    ARRAY_RELEASE(pool, whole);
    ARRAY_RELEASE(pool, halves[0]);
    ARRAY_RELEASE(pool, halves[1]);
}

static void draw_cycles(Streams *streams) {
    Point size = streams->field.canvas->view.size;
    for (int i = 0; i < 2 * CYCLE_STARTS * CYCLE_STARTS; i++) {
        int column = i / 2 % CYCLE_STARTS, row = i / 2 / CYCLE_STARTS;
        Point at = {size.x * (column + 0.61) / CYCLE_STARTS, size.y * (row + 0.43) / CYCLE_STARTS};
        double way = i % 2 ? -1 : 1;
        if (cycle_find(&streams->walk, way, &at))
            try_line(streams, at, way, NEAREST);
    }
}

/* Starts lines beside the knots from `first` on, and beside those of the new lines. */
static void spread(Streams *streams, size_t first) {
    const Field *field = &streams->field;
    double latest = NAN;
    for (size_t i = first; i < streams->settled; i++) {
        Knot knot = streams->knots.items[i];
        if (fabs(knot.along - latest) < field->spacing / 3)
            continue;
        latest = knot.along;
        for (int side = -1; side <= 1; side += 2)
            try_line(streams, point_step(knot.at, point_perp(knot.heading), side * field->spacing),
                     1, START);
    }
}

static bool draw_streams(Canvas *canvas, const Item *item) {
    Streams *streams = POOL_NEW(canvas->pool, Streams, 1);
    Field *field = &streams->field;
    if (!field_begin(canvas, item, SPACING, field))
        return false;
    size_t cells = field->cells[0] * field->cells[1];
    streams->cells = POOL_NEW(canvas->pool, size_t, cells);
    streams->fit = canvas->plot->fit;
    streams->fit.decimals = canvas->sketch->decimals;
    walk_open(field, CHORD_SHARE * lesser(streams->fit.tolerance, 0.02 * field->spacing),
              lesser(STRIDE * field->spacing, LONGEST_EDGE), &streams->walk);
    draw_cycles(streams);
    /* From beside the middle, where a centre is likely; then wherever no line has led. */
    Point middle = point_add(point_scale(canvas->view.size, 0.5), (Point){0, field->spacing / 2});
    for (size_t i = 0, spread_to = 0; i <= cells; i++) {
        spread(streams, spread_to);
        spread_to = streams->settled;
        try_line(streams, i ? field_cell_centre(field, i - 1) : middle, 1, START);
    }
    if (walk_is_spent(&streams->walk) || streams->knots.count >= MOST_POINTS)
        diag_warning(canvas->diag, item->field->place,
                     "some streamlines are missing: the field changes too fast to be followed");
    stepper_close(streams->walk.stepper);
    ARRAY_RELEASE(canvas->pool, streams->knots);
    return field_end(field);
}

const ItemMethods STREAM_FIELD = {"stream", NULL, draw_streams};
