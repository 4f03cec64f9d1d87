#include "layout/colorbar.h"

#include "layout/axes.h"
#include "layout/page.h"
#include "layout/ticks.h"
#include "scene/colors.h"
#include "scene/symbols.h"

/* In em: from all else to the bar, which must not read as one with the labels there; its width, and
 * the length of a pointed end, which are those of a capital; and about what lies between two rows
 * of panels. */
static const double ROOM = 0.9, WIDTH = 0.85, POINT = 0.7, ROW_GAP = 2;

/* The steps of a smooth bar; and in bp, how far each reaches under the next, against seams. */
enum { STEPS = 85 };
static const double UNDERLAP = 1;

typedef struct {
    Pool *pool;
    const ColorAxis *axis;
    double em, width;
    Interval body; /* the heights between its pointed ends */
    Colorbar bar;
} BarBuilder;

static double height_at(const BarBuilder *builder, double share) {
    return builder->body.low + share * interval_width(builder->body);
}

/* Part of the bar between two shares, with the pointed end that it reaches. */
static Path outline(const BarBuilder *builder, Interval shares, double underlap) {
    double bottom = height_at(builder, shares.low), middle = builder->width / 2,
           top = lesser(height_at(builder, shares.high) + underlap, builder->body.high);
    Points corners = {0};
    ARRAY_PUSH(builder->pool, corners, (Point){0, bottom});
    if (shares.low == 0 && builder->body.low > 0)
        ARRAY_PUSH(builder->pool, corners, (Point){middle, 0});
    ARRAY_PUSH(builder->pool, corners, (Point){builder->width, bottom});
    ARRAY_PUSH(builder->pool, corners, (Point){builder->width, top});
    if (shares.high == 1 && builder->body.high < builder->bar.height)
        ARRAY_PUSH(builder->pool, corners, (Point){middle, builder->bar.height});
    ARRAY_PUSH(builder->pool, corners, (Point){0, top});
    return path_polygon(builder->pool, corners.items, corners.count, true);
}

static void add_colors(BarBuilder *builder) {
    const ColorAxis *axis = builder->axis;
    size_t count = axis->edges.count ? axis->edges.count - 1 : STEPS;
    for (size_t i = 0; i < count; i++) {
        Interval shares = {(double)i / STEPS, (double)(i + 1) / STEPS};
        Color color = color_axis_shade_color(axis, (int)((2 * i + 1) * SHADES / (2 * count)));
        if (axis->edges.count) {
            const double *edge = axis->edges.items + (axis->scale.factor > 0 ? i : count - 1 - i);
            shares =
                interval_between(color_axis_share(axis, edge[0]), color_axis_share(axis, edge[1]));
            shares.high = i + 1 == count ? 1 : shares.high;
            color = color_axis_band(axis, (Interval){edge[0], edge[1]});
        }
        Shape band = {.role = ROLE_FILL, .about = "colorbar", .paint = paint_fill(color, 1)};
        ARRAY_PUSH(builder->pool, band.paths, outline(builder, shares, UNDERLAP));
        shapes_add(builder->pool, &builder->bar.shapes, band);
    }
}

static void add_tick(BarBuilder *builder, Shape *frame, double at, double length) {
    double height = height_at(builder, color_axis_share(builder->axis, at));
    shape_add_line(builder->pool, frame, (Point){builder->width, height},
                   (Point){builder->width + length, height});
}

static void add_ticks(BarBuilder *builder, Axis *axis) {
    double em = builder->em, latest = -INFINITY;
    Shape frame = axes_lines("colorbar");
    ARRAY_PUSH(builder->pool, frame.paths, outline(builder, (Interval){0, 1}, 0));
    for (Tick *tick = axis->ticks.items; tick < ARRAY_END(axis->ticks); tick++) {
        tick->position = height_at(builder, color_axis_share(builder->axis, tick->at));
        tick->hidden |= fabs(tick->position - latest) < ROW_PITCH * em;
        if (tick->hidden)
            continue;
        latest = tick->position;
        add_tick(builder, &frame, tick->at, TICK_LENGTH * em);
        ARRAY_PUSH(
            builder->pool, builder->bar.notes,
            (Note){.label = tick->label,
                   .at = {builder->width + (TICK_LENGTH + TICK_LABEL_GAP) * em, tick->position},
                   .align = {0, 0.5}});
    }
    for (size_t i = 0; i < axis->minor.count && axis->log; i++)
        add_tick(builder, &frame, axis->minor.items[i], TICK_LENGTH * em / 2);
    shapes_add(builder->pool, &builder->bar.shapes, frame);
    const char *unsaid =
        axis->power ? text_format(builder->pool, "$\\times10^{%d}$", axis->power) : axis->date;
    if (unsaid)
        ARRAY_PUSH(
            builder->pool, builder->bar.notes,
            (Note){.label = {.text = unsaid}, .at = {0, builder->bar.height + LABEL_GAP * em}});
}

/* An end is pointed if there are values beyond it. */
static Colorbar make_bar(Sheet *sheet, const ColorAxis *colors, double height, Axis *axis) {
    double em = sheet->scene->font_size, point = lesser(POINT * em, height / 8);
    bool falling = colors->scale.factor < 0;
    BarBuilder builder = {
        sheet->pool,
        colors,
        em,
        WIDTH * em,
        {colors->beyond[falling] ? point : 0, height - (colors->beyond[!falling] ? point : 0)},
        {.label = colors->plan.label, .height = height}};
    *axis = ticks_of_axis(sheet, AXIS_COLOR, &colors->plan, interval_width(builder.body));
    add_colors(&builder);
    add_ticks(&builder, axis);
    return builder.bar;
}

/* Whether a panel before that one uses the axis. */
static bool is_used_before(const Sheet *sheets, size_t index, const ColorAxis *colors) {
    for (size_t i = 0; i < index; i++)
        for (size_t k = 0; k < sheets[i].sketch->frame.colors.count; k++)
            if (sheets[i].sketch->frame.colors.items[k] == colors)
                return true;
    return false;
}

void colorbars_make(Sheet *sheets, Figure *figure) {
    double whole = -ROW_GAP * sheets->scene->font_size;
    for (size_t row = 0; row < figure->heights.count; row++)
        whole += figure->heights.items[row] + ROW_GAP * sheets->scene->font_size;
    for (size_t i = 0; i < figure->panels.count; i++) {
        const Frame *frame = &sheets[i].sketch->frame;
        for (size_t k = 0; k < frame->colors.count; k++) {
            const ColorAxis *colors = frame->colors.items[k];
            Axis axis;
            Colorbar bar =
                make_bar(sheets + i, colors, colors->shared ? whole : frame->view.size.y, &axis);
            Colorbars *bars = colors->shared ? &figure->colorbars : &sheets[i].scene->colorbars;
            if (colors->barred && !is_used_before(sheets, i, colors))
                ARRAY_PUSH(sheets->pool, *bars, bar);
            if (!k)
                sheets[i].scene->axes[AXIS_COLOR] = axis;
        }
    }
}

void colorbars_arrange(Scribe *scribe, Colorbars bars, size_t whole, size_t area) {
    for (const Colorbar *bar = bars.items; bar < ARRAY_END(bars); bar++) {
        size_t piece = scribe_new_piece(scribe);
        rule_draw(scribe, piece, bar->shapes, (Box){{0, 0}, {0, bar->height}});
        for (size_t i = 0; i < bar->notes.count; i++)
            rule_label(scribe, bar->notes.items[i], at_bp(0), at_bp(0), piece);
        rule_label(scribe, (Note){.label = bar->label, .align = {0.5, 1}, .angle = 90},
                   at_share(piece, 1, LABEL_GAP), at_bp(bar->height / 2), piece);
        rule_move(scribe, piece, BY_ORIGIN, at_share(whole, 1, ROOM),
                  (Position){area, 0.5, -bar->height / 2, 0});
        rule_put(scribe, piece, whole);
    }
}

/* Its items come together in the page: first its shapes, and last its label. */
static void locate(Colorbar *bar, PageItems items, Point plot) {
    const PageItem *item = items.items;
    while (item->shape != bar->shapes.items)
        item++;
    Point origin = item->origin;
    bar->origin = point_sub(origin, plot);
    while (label_is_printed(bar->label) && item->label.text != bar->label.text)
        item++;
    bar->label_at = (Point){item->origin.x - origin.x, bar->height / 2};
}

void colorbars_locate(Pool *pool, Figure *figure, Ruler ruler) {
    Page page = {0};
    for (size_t i = 0; i < figure->panels.count; i++) {
        Colorbars bars = figure->panels.items[i].colorbars;
        if (bars.count && !page.origins.count)
            page = page_compose(pool, figure, ruler);
        for (size_t k = 0; k < bars.count; k++)
            locate(bars.items + k, page.items, page.origins.items[i]);
    }
}
