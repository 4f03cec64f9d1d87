/* Lengths are in em, and are those of the built-in templates. */
#include "layout/page.h"

#include "label/measure.h"
#include "layout/sheet.h"

/* Between the labels of neighbouring columns, and of rows. */
static const Point PANEL_GAP = {1.2, 0.7};

static const Box NOTHING = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};

typedef struct {
    Pool *pool;
    Ruler ruler;
    double em;
    Page page;
} Composer;

static void cover(Box *box, Point p, double margin) {
    *box = (Box){{lesser(p.x - margin, box->low.x), lesser(p.y - margin, box->low.y)},
                 {greater(p.x + margin, box->high.x), greater(p.y + margin, box->high.y)}};
}

static Box paths_box(Paths paths) {
    Box box = NOTHING;
    for (size_t p = 0; p < paths.count; p++) {
        const Path *path = paths.items + p;
        for (size_t k = 0; k < path->points.count; k += 3)
            cover(&box, path->points.items[k], 0);
        for (size_t k = 0; k < path_segments(path); k++) {
            Cubic cubic = path_segment(path, k);
            if (box_outside(box, cubic.p[1]) == 0 && box_outside(box, cubic.p[2]) == 0)
                continue;
            PowerCubic powers = cubic_powers(&cubic);
            double turns[CUBIC_MOST_TURNS];
            for (int i = cubic_turns(&cubic, turns); i-- > 0;)
                cover(&box, power_at(&powers, turns[i]), 0);
        }
    }
    return box;
}

static void add_shape(Composer *composer, const Shape *shape, Point origin) {
    Box box = paths_box(shape->paths);
    ARRAY_PUSH(composer->pool, composer->page.items, (PageItem){.shape = shape, .origin = origin});
    for (size_t i = 0; shape->paths.count && i < (shape->stamped ? shape->at.count : 1); i++) {
        Point at = shape->stamped ? point_add(origin, shape->at.items[i]) : origin;
        cover(&composer->page.box, point_add(at, box.low), shape->paint.width / 2);
        cover(&composer->page.box, point_add(at, box.high), shape->paint.width / 2);
    }
}

static bool is_printed(Label label) {
    return label.text && *label.text;
}

/* In bp. */
static LabelSize size_of(const Composer *composer, Label label) {
    LabelSize size = measure_label(composer->ruler, label);
    return (LabelSize){size.width * composer->em, size.height * composer->em,
                       size.depth * composer->em};
}

static void add_text(Composer *composer, PageItem item) {
    LabelSize size = size_of(composer, item.label);
    if (!is_printed(item.label))
        return;
    ARRAY_PUSH(composer->pool, composer->page.items, item);
    for (int corner = 0; corner < 4; corner++) {
        Point foot = point_step(item.origin, item.heading, corner % 2 ? size.width : 0);
        cover(&composer->page.box,
              point_step(foot, point_perp(item.heading), corner / 2 ? size.height : -size.depth),
              0);
    }
}

/* A white ground, with an edge if that has a width. */
static void add_ground(Composer *composer, const Point corners[4], Point origin, Color color,
                       double width) {
    Shape *ground = POOL_NEW(composer->pool, Shape, 2), *edge = ground + 1;
    ARRAY_PUSH(composer->pool, ground->paths, path_polygon(composer->pool, corners, 4, true));
    edge->paths = ground->paths;
    ground->paint = (Paint){.color = {1, 1, 1}, .filled = true, .opacity = 1};
    edge->paint = (Paint){.color = color, .width = width, .opacity = 1};
    add_shape(composer, ground, origin);
    add_shape(composer, edge, origin);
}

static Point turned(Point p, Point heading) {
    return point_step(point_scale(heading, p.x), point_perp(heading), p.y);
}

static void add_note(Composer *composer, Note note) {
    LabelSize size = size_of(composer, note.label);
    double em = composer->em, margin = backing_margin(note.backing) * em;
    size = (LabelSize){size.width + 2 * margin, size.height + margin, size.depth + margin};
    double tall = size.height + size.depth;
    Point anchor = {note.align.x * size.width, note.align.y == 0.5 && tall < ONE_LINE * em
                                                   ? DIGITS_MIDDLE * em
                                                   : note.align.y * tall - size.depth};
    Point heading = note_heading(&note), origin = point_sub(note.at, turned(anchor, heading));
    Color color = note.colored ? note.color : (Color){0, 0, 0};
    Point corners[] = {
        {0, -size.depth}, {size.width, -size.depth}, {size.width, size.height}, {0, size.height}};
    for (int i = 0; i < 4; i++)
        corners[i] = turned(corners[i], heading);
    if (note.backing && is_printed(note.label))
        add_ground(composer, corners, origin, color, note.backing == BACKING_FRAME ? 0.4 : 0);
    add_text(composer, (PageItem){.label = note.label,
                                  .origin = point_step(origin, heading, margin),
                                  .heading = heading,
                                  .color = color});
}

static void add_label(Composer *composer, Label label, Point at, Point align) {
    add_note(composer, (Note){.label = label, .at = at, .align = align});
}

/* Those of the x axis share a baseline. */
static void add_tick_labels(Composer *composer, const Axis *x, const Axis *y) {
    double highest = -INFINITY;
    for (size_t i = 0; i < x->ticks.count; i++) {
        const Tick *tick = x->ticks.items + i;
        if (!tick->hidden && !tick->noted && is_printed(tick->label))
            highest = greater(highest, size_of(composer, tick->label).height);
    }
    for (size_t i = 0; i < x->ticks.count; i++) {
        const Tick *tick = x->ticks.items + i;
        if (tick->hidden || tick->noted)
            continue;
        double left = tick->position + tick->shift - size_of(composer, tick->label).width / 2;
        add_text(composer, (PageItem){.label = tick->label,
                                      .origin = {left, x->edge - highest},
                                      .heading = {1, 0}});
    }
    for (size_t i = 0; i < y->ticks.count; i++) {
        const Tick *tick = y->ticks.items + i;
        if (!tick->hidden && !tick->noted)
            add_label(composer, tick->label, (Point){y->edge, tick->position + tick->shift},
                      (Point){1, 0.5});
    }
}

/* Each keeps clear of all that is drawn so far; that of y also lies left of `reach`. */
static void add_axis_labels(Composer *composer, const Scene *scene, double reach) {
    const Axis *x = scene->axes, *y = scene->axes + 1;
    const Box *box = &composer->page.box;
    Point area = scene->view.size;
    double em = composer->em, edge = box->low.y - 0.45 * em;
    add_label(composer, x->power_label, (Point){area.x, edge + 0.15 * em}, (Point){1, 1});
    if (is_printed(x->power_label) && x->power_apart)
        edge = box->low.y - 0.3 * em;
    add_label(composer, x->label, (Point){area.x / 2, edge}, (Point){0.5, 1});
    LabelSize size = size_of(composer, y->label);
    bool hanging = false;
    for (size_t i = 0; i < scene->notes.count; i++)
        hanging |= scene->notes.items[i].hangs;
    Point origin = {(hanging ? reach : lesser(box->low.x, reach)) - 0.5 * em - size.depth,
                    (area.y - size.width) / 2};
    add_text(composer, (PageItem){.label = y->label, .origin = origin, .heading = {0, 1}});
    Label second = scene->axes[AXIS_Y2].label;
    size = size_of(composer, second);
    origin = (Point){box->high.x + 0.5 * em + size.height, (area.y - size.width) / 2};
    add_text(composer, (PageItem){.label = second, .origin = origin, .heading = {0, 1}});
}

static void add_legend_frame(Composer *composer, Point low, Point size) {
    const Point corners[] = {{0, 0}, {size.x, 0}, size, {0, size.y}};
    add_ground(composer, corners, low, (Color){0.75, 0.75, 0.75}, 0.3);
}

/* Where the legend's `align` point goes. */
static Point legend_anchor(const Composer *composer, const Legend *legend, Point area) {
    Box box = box_grown(composer->page.box, 0.3 * composer->em);
    Point side = legend->beyond;
    if (point_is_zero(side))
        return legend->at;
    return (Point){side.x == 0  ? legend->align.x * area.x
                   : side.x > 0 ? box.high.x
                                : box.low.x,
                   side.y == 0  ? legend->align.y * area.y
                   : side.y > 0 ? box.high.y
                                : box.low.y};
}

static void add_legend(Composer *composer, const Legend *legend, Point area) {
    size_t count = legend->entries.count, columns = legend->columns;
    if (!count)
        return;
    double em = composer->em, indent = LEGEND_SAMPLE + 0.5 * em, gap = 1.2 * em;
    double *widths = POOL_NEW(composer->pool, double, columns),
           *heights = POOL_NEW(composer->pool, double, count);
    for (size_t i = 0; i < count; i++) {
        LabelSize size = size_of(composer, legend_entry(legend, i)->label);
        widths[i % columns] = greater(widths[i % columns], indent + size.width);
        heights[i / columns] =
            greater(heights[i / columns], legend_row_height(size.height + size.depth, em));
    }
    Point margin = {0.4 * em, 0.2 * em}, size = {2 * margin.x - gap, 2 * margin.y};
    for (size_t i = 0; i < count; i++)
        size = point_add(size, (Point){i < columns ? widths[i] + gap : 0, heights[i]});
    LabelSize title = size_of(composer, legend->title);
    double head = legend->title.text ? legend_row_height(title.height + title.depth, em) : 0;
    double spare = greater(0, title.width + 2 * margin.x - size.x);
    size = point_add(size, (Point){spare, head});
    margin.x += spare / 2;
    Point low = point_sub(legend_anchor(composer, legend, area),
                          (Point){legend->align.x * size.x, legend->align.y * size.y});
    if (legend->boxed)
        add_legend_frame(composer, low, size);
    Point corner = {low.x + margin.x, low.y + size.y - margin.y - head};
    add_label(composer, legend->title, (Point){low.x + size.x / 2, corner.y + head / 2},
              (Point){0.5, 0.5});
    for (size_t i = 0; i < count; i++) {
        const LegendEntry *entry = legend_entry(legend, i);
        Point start = {corner.x, corner.y - heights[i / columns] / 2};
        for (size_t k = 0; k < entry->sample.count; k++)
            add_shape(composer, entry->sample.items + k, start);
        add_label(composer, entry->label, (Point){start.x + indent, start.y}, (Point){0, 0.5});
        corner = (i + 1) % columns ? (Point){corner.x + widths[i % columns] + gap, corner.y}
                                   : (Point){low.x + margin.x, corner.y - heights[i / columns]};
    }
}

/* Of a plot or of the grid. A legend above it goes below the title. */
static void add_heading(Composer *composer, Label title, const Legend *legend, Point area) {
    if (legend->beyond.y > 0)
        add_legend(composer, legend, area);
    add_label(composer, title, (Point){area.x / 2, composer->page.box.high.y + 0.5 * composer->em},
              (Point){0.5, 0});
    if (legend->beyond.y <= 0)
        add_legend(composer, legend, area);
}

static void add_scene(Composer *composer, const Scene *scene, Label title, double reach) {
    composer->page.box = view_box(&scene->view);
    for (size_t i = 0; i < scene->shapes.count; i++)
        add_shape(composer, scene->shapes.items + i, (Point){0, 0});
    add_tick_labels(composer, scene->axes, scene->axes + 1);
    for (int hanging = 0; hanging < 2; hanging++) {
        reach = lesser(reach, composer->page.box.low.x);
        for (size_t i = 0; i < scene->notes.count; i++)
            if (scene->notes.items[i].hangs == hanging)
                add_note(composer, scene->notes.items[i]);
    }
    add_axis_labels(composer, scene, reach);
    add_heading(composer, title, &scene->legend, scene->view.size);
}

/* The labels of a column's y axes stand in one line, left of all their tick labels. */
static double column_reach(const Composer *composer, const Figure *figure, size_t column) {
    double reach = 0;
    for (size_t i = column; i < figure->panels.count; i += figure->columns) {
        const Axis *y = figure->panels.items[i].axes + AXIS_Y;
        for (size_t k = 0; k < y->ticks.count && is_printed(y->label); k++)
            if (!y->ticks.items[k].hidden && !y->ticks.items[k].noted)
                reach = lesser(reach, y->edge - size_of(composer, y->ticks.items[k].label).width);
    }
    return reach;
}

/* A column or a row. */
typedef struct {
    Interval extent; /* of its panels with their labels, from where its cells start */
    double start;
    double reach;    /* of a column, for the labels of y */
    double baseline; /* of a row's titles */
} Lane;

static void widen_lanes(Lane *const lanes[2], Box box, Point offset) {
    Point low = point_add(box.low, offset), high = point_add(box.high, offset);
    for (int axis = 0; axis < 2; axis++)
        lanes[axis]->extent = interval_hull(
            lanes[axis]->extent, (Interval){point_get(low, axis), point_get(high, axis)});
}

static void place_lanes(Lane *lanes, size_t count, double gap) {
    for (size_t i = 1; i < count; i++)
        lanes[i].start = lanes[i - 1].start + lanes[i - 1].extent.high + gap - lanes[i].extent.low;
}

/* Each panel is composed at the origin and then moved to its cell. Returns the size of the grid. */
static Point add_panels(Composer *composer, const Figure *figure) {
    Page *page = &composer->page;
    size_t across = figure->columns, down = figure->heights.count, count = figure->panels.count;
    Lane *columns = POOL_NEW(composer->pool, Lane, across),
         *rows = POOL_NEW(composer->pool, Lane, down);
    size_t *ends =
        POOL_NEW(composer->pool, size_t, 2 * count); /* of each panel's items, then of each title */
    for (size_t i = 0; i < count; i++) {
        const Scene *scene = figure->panels.items + i;
        Lane *lanes[2] = {columns + i % across,
                          rows + down - 1 - i / across}; /* rows from the bottom */
        if (i < across)
            lanes[0]->reach = column_reach(composer, figure, i);
        add_scene(composer, scene, (Label){0}, lanes[0]->reach);
        ends[i] = page->items.count;
        widen_lanes(lanes, page->box, scene->offset);
        double above = 0.5 * composer->em +
                       greater(0.25 * composer->em, size_of(composer, scene->title).depth);
        if (is_printed(scene->title))
            lanes[1]->baseline =
                greater(lanes[1]->baseline, scene->offset.y + page->box.high.y + above);
    }
    for (size_t i = 0; i < count; i++) {
        const Scene *scene = figure->panels.items + i;
        Lane *lanes[2] = {columns + i % across, rows + down - 1 - i / across};
        Point origin = {(scene->view.size.x - size_of(composer, scene->title).width) / 2,
                        lanes[1]->baseline - scene->offset.y};
        page->box = view_box(&scene->view);
        add_text(composer, (PageItem){.label = scene->title, .origin = origin, .heading = {1, 0}});
        ends[count + i] = page->items.count;
        widen_lanes(lanes, page->box, scene->offset);
    }
    place_lanes(columns, across, PANEL_GAP.x * composer->em);
    place_lanes(rows, down, PANEL_GAP.y * composer->em);
    for (size_t i = 0; i < count; i++) {
        Point cell = {columns[i % across].start, rows[down - 1 - i / across].start};
        ARRAY_PUSH(composer->pool, page->origins, point_add(cell, figure->panels.items[i].offset));
    }
    for (size_t i = 0, item = 0; i < 2 * count; i++)
        for (PageItem *items = page->items.items; item < ends[i]; item++)
            items[item].origin = point_add(items[item].origin, page->origins.items[i % count]);
    Lane right = columns[across - 1], top = rows[down - 1];
    page->box = (Box){{columns[0].extent.low, rows[0].extent.low},
                      {right.start + right.extent.high, top.start + top.extent.high}};
    return (Point){right.start + ARRAY_LAST(figure->widths), top.start + figure->heights.items[0]};
}

Page page_compose(Pool *pool, const Figure *figure, Ruler ruler) {
    Composer composer = {.pool = pool, .ruler = ruler, .em = figure->panels.items[0].font_size};
    if (figure->columns)
        add_heading(&composer, figure->title, &figure->legend, add_panels(&composer, figure));
    else
        add_scene(&composer, figure->panels.items, figure->panels.items[0].title, 0);
    return composer.page;
}
