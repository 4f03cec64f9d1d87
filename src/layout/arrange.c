#include "layout/arrange.h"

#include <string.h>

#include "label/measure.h"
#include "layout/colorbar.h"
#include "layout/spacing.h"
#include "layout/table.h"

/* In em: between the labels of neighbouring columns of panels, and of rows; and how deep a title
 * counts at least, so that its descenders do not move it. */
static const Point PANEL_GAP = {1.2, 0.7};
static const double TITLE_DEPTH = 0.25;

/* Of a legend. The width is in bp. */
static const double FRAME_WIDTH = 0.3;
static const Color FRAME_COLOR = {0.75, 0.75, 0.75, .paper = 0.75F};

/* In em, around a figure that paints its own dark page. */
static const Point DARK_MARGIN = {0.3, 0.3};

static bool is_in_row(const Tick *tick) {
    return !tick->hidden && !tick->noted && label_is_printed(tick->label);
}

/* Among labels of unknown size, one that meets either of the two `before` it goes below that. */
static void add_doubtful_tick(Scribe *scribe, const Tick *tick, size_t before[2], size_t row) {
    size_t piece = rule_text(scribe, scribe_new_piece(scribe), tick->label);
    Position x = at_bp(tick->position + tick->shift);
    rule_grow(scribe, piece, (Point){WORD_SPACE / 2, 0});
    rule_move(scribe, piece, (Point){0.5, AT_ORIGIN}, x, at_bp(0));
    for (int i = 2; i-- > 0;) {
        if (!before[i])
            continue;
        rule_clear(scribe, piece, before[i], OTHERWISE);
        rule_move(scribe, piece, (Point){0.5, 1}, x, at_share(before[i], 0, -THIN_SPACE));
        scribe->proviso = ALWAYS;
    }
    rule_put(scribe, piece, row);
    before[1] = before[0];
    before[0] = piece;
}

/* Those of x share a baseline. */
static void add_tick_labels(Scribe *scribe, const Scene *scene, size_t plot) {
    const Axis *x = scene->axes + AXIS_X, *y = scene->axes + AXIS_Y;
    size_t row = NO_PIECE, before[2] = {NO_PIECE, NO_PIECE};
    bool doubtful = false;
    for (const Tick *tick = x->ticks.items; tick < ARRAY_END(x->ticks); tick++)
        doubtful |= is_in_row(tick) && measure_label(scribe->ruler, tick->label).doubtful;
    for (const Tick *tick = x->ticks.items; tick < ARRAY_END(x->ticks); tick++) {
        if (!is_in_row(tick))
            continue;
        row = row ? row : rule_blank(scribe);
        if (doubtful)
            add_doubtful_tick(scribe, tick, before, row);
        else
            rule_label(scribe, (Note){.label = tick->label, .align = {0.5, AT_ORIGIN}},
                       at_bp(tick->position + tick->shift), at_bp(0), row);
    }
    if (row) {
        rule_move(scribe, row, (Point){AT_ORIGIN, 1}, at_bp(0), at_bp(x->edge));
        rule_put(scribe, row, plot);
    }
    for (const Tick *tick = y->ticks.items; tick < ARRAY_END(y->ticks); tick++)
        if (is_in_row(tick))
            rule_label(scribe, (Note){.label = tick->label, .align = {1, 0.5}}, at_bp(y->edge),
                       at_bp(tick->position + tick->shift), plot);
}

/* An axis's label, whose box has its point `align` on (x, y) however it is turned. `usual` is how
 * it stands unless the user gives an angle. */
static void add_axis_label(Scribe *scribe, const Axis *axis, Note usual, Point align, Position x,
                           Position y, size_t plot) {
    usual.label = axis->label;
    if (isnan(axis->label_angle) || !label_is_printed(axis->label)) {
        rule_label(scribe, usual, x, y, plot);
        return;
    }
    rule_note(scribe, LOOSE_PIECE, &(Note){axis->label, .angle = axis->label_angle}, at_bp(0),
              at_bp(0));
    rule_move(scribe, LOOSE_PIECE, align, x, y);
    rule_put(scribe, LOOSE_PIECE, plot);
}

/* A shared power of ten ends the line of the label, unless they would meet. */
static void add_x_label(Scribe *scribe, const Scene *scene, size_t plot) {
    const Axis *x = scene->axes + AXIS_X;
    Note label = {.label = x->label, .align = {0.5, 1}};
    Position middle = at_bp(scene->view.size.x / 2), below = at_share(plot, 0, -X_LABEL_GAP);
    if (!label_is_printed(x->power_label)) {
        add_axis_label(scribe, x, label, label.align, middle, below, plot);
        return;
    }
    size_t power = rule_text(scribe, scribe_new_piece(scribe), x->power_label);
    rule_move(scribe, power, (Point){1, 1}, at_bp(scene->view.size.x),
              at_share(plot, 0, -CLOSE_GAP));
    if (label_is_printed(x->label)) {
        label.angle = isnan(x->label_angle) ? 0 : x->label_angle;
        rule_note(scribe, LOOSE_PIECE, &label, middle, below);
        rule_move(scribe, LOOSE_PIECE, label.align, middle, below);
        rule_grow(scribe, power, (Point){POWER_GAP, 0});
        rule_clear(scribe, LOOSE_PIECE, power, ALWAYS);
        rule_grow(scribe, power, (Point){-POWER_GAP, 0});
        scribe->proviso = OTHERWISE;
        rule_move(scribe, LOOSE_PIECE, label.align, middle, at_share(power, 0, -CLOSE_GAP));
        scribe->proviso = ALWAYS;
        rule_put(scribe, LOOSE_PIECE, plot);
    }
    rule_put(scribe, power, plot);
}

/* For each note from 1, a piece of its own if another note yields to it; otherwise NO_PIECE. */
static size_t *note_pieces(Scribe *scribe, const Scene *scene) {
    size_t *pieces = POOL_NEW(scribe->pool, size_t, scene->notes.count + 1);
    for (const Note *note = scene->notes.items; note < ARRAY_END(scene->notes); note++)
        if (note->yields_to && !pieces[note->yields_to])
            pieces[note->yields_to] = scribe_new_piece(scribe);
    return pieces;
}

/* Those that hang, or the others. Returns whether it has left any. */
static bool add_notes(Scribe *scribe, const Scene *scene, const size_t *pieces, size_t plot,
                      bool hanging) {
    bool left = false;
    size_t rivals = 0;
    for (size_t i = 0; i < scene->notes.count; i++) {
        const Note *note = scene->notes.items + i;
        size_t piece = pieces[i + 1]       ? pieces[i + 1]
                       : note->first.count ? scribe_new_piece(scribe)
                                           : LOOSE_PIECE;
        left |= note->hangs != hanging;
        if (note->hangs != hanging || !label_is_printed(note->label))
            continue;
        rule_note(scribe, piece, note, at_bp(0), at_bp(0));
        if (note->yields_to)
            rule_clear(scribe, piece, pieces[note->yields_to], IF_IT_FITS);
        rule_put(scribe, piece, plot);
        scribe->proviso = ALWAYS;
        if (note->first.count)
            scribe->rivals[rivals++ % MOST_RIVALS] = piece;
    }
    memset(scribe->rivals, 0, sizeof scribe->rivals);
    return left;
}

static void add_plot(Scribe *scribe, const Scene *scene, size_t panel, size_t plot);

/* All but what stands at the sides and above. `fence` gets what the label of y must clear. Panels
 * count from 1, and an inset is 0. */
static void begin_plot(Scribe *scribe, const Scene *scene, size_t panel, size_t plot,
                       size_t fence) {
    bool labelled = label_is_printed(scene->axes[AXIS_Y].label);
    rule_draw(scribe, plot, scene->shapes, view_box(&scene->view));
    ARRAY_LAST(scribe->rules.list).panel = panel;
    for (const Scene *inset = scene->insets.items; inset < ARRAY_END(scene->insets); inset++) {
        size_t piece = scribe_new_piece(scribe);
        add_plot(scribe, inset, 0, piece);
        rule_move(scribe, piece, BY_ORIGIN, at_bp(inset->origin.x), at_bp(inset->origin.y));
        rule_put(scribe, piece, plot);
    }
    add_tick_labels(scribe, scene, plot);
    const size_t *pieces = note_pieces(scribe, scene);
    bool hanging = add_notes(scribe, scene, pieces, plot, false);
    if (labelled && hanging)
        rule_cover(scribe, plot, fence);
    add_notes(scribe, scene, pieces, plot, true);
    add_x_label(scribe, scene, plot);
    if (labelled && !hanging)
        rule_cover(scribe, plot, fence);
}

/* Along the side at which it stands, the legend's `align` also picks a point of `area`. */
static Position beyond(const Legend *legend, int axis, size_t whole, size_t area) {
    double side = point_get(legend->beyond, axis);
    return side == 0 ? at_share(area, point_get(legend->align, axis), 0)
                     : at_share(whole, side > 0, side * CLOSE_GAP);
}

static void add_legend(Scribe *scribe, const Legend *legend, size_t whole, size_t area) {
    if (!legend->entries.count)
        return;
    LegendPieces pieces = table_arrange(scribe, legend);
    rule_try(scribe, pieces.frame, legend->first);
    if (legend->first.count && legend->movable)
        rule_move(scribe, pieces.frame, (Point){0.5, 1}, at_share(area, 0.5, 0),
                  at_share(whole, 0, -CLOSE_GAP));
    else if (point_is_zero(legend->beyond))
        rule_move(scribe, pieces.frame, legend->align, at_bp(legend->at.x), at_bp(legend->at.y));
    else
        rule_move(scribe, pieces.frame, legend->align, beyond(legend, 0, whole, area),
                  beyond(legend, 1, whole, area));
    scribe->proviso = legend->first.count && !legend->movable ? IF_IT_FITS : ALWAYS;
    if (legend->boxed) {
        rule_add(scribe, (LayoutRule){VERB_GROUND, .piece = pieces.frame, .width = FRAME_WIDTH,
                                      .colored = true, .color = FRAME_COLOR});
        rule_put(scribe, pieces.frame, whole);
    }
    scribe->proviso = ALWAYS;
    Position origin = at_share(pieces.frame, AT_ORIGIN, 0);
    rule_move(scribe, pieces.contents, BY_ORIGIN, origin, origin);
    rule_put(scribe, pieces.contents, whole);
}

/* Of a plot or of the grid. A legend above it goes below the title. */
static void add_heading(Scribe *scribe, Label title, const Legend *legend, size_t whole,
                        size_t area) {
    if (legend->beyond.y > 0)
        add_legend(scribe, legend, whole, area);
    rule_label(scribe, (Note){.label = title, .align = {0.5, 0}}, at_share(area, 0.5, 0),
               at_share(whole, 1, LABEL_GAP), whole);
    if (legend->beyond.y <= 0)
        add_legend(scribe, legend, whole, area);
}

static void end_plot(Scribe *scribe, const Scene *scene, Label title, size_t plot, size_t fence) {
    Position middle = at_bp(scene->view.size.y / 2);
    add_axis_label(scribe, scene->axes + AXIS_X2, (Note){.align = {0.5, 0}}, (Point){0.5, 0},
                   at_bp(scene->view.size.x / 2), at_share(plot, 1, X_LABEL_GAP), plot);
    add_axis_label(scribe, scene->axes + AXIS_Y, (Note){.align = {0.5, 0}, .angle = 90},
                   (Point){1, 0.5}, at_share(fence, 0, -LABEL_GAP), middle, plot);
    add_axis_label(scribe, scene->axes + AXIS_Y2, (Note){.align = {0.5, 1}, .angle = 90},
                   (Point){0, 0.5}, at_share(plot, 1, LABEL_GAP), middle, plot);
    size_t area = scribe_new_piece(scribe);
    rule_draw(scribe, area, (Shapes){0}, view_box(&scene->view));
    colorbars_arrange(scribe, scene->colorbars, plot, area);
    add_heading(scribe, title, &scene->legend, plot, area);
}

/* One that stands alone. */
static void add_plot(Scribe *scribe, const Scene *scene, size_t panel, size_t plot) {
    size_t fence = rule_blank(scribe);
    begin_plot(scribe, scene, panel, plot, fence);
    end_plot(scribe, scene, scene->title, plot, fence);
}

/* Returns the first of so many blank pieces in a row. */
static size_t add_blanks(Scribe *scribe, size_t count) {
    for (size_t i = 0; i < count; i++)
        rule_blank(scribe);
    return scribe->rules.last_piece + 1 - count;
}

/* The titles of one row of panels share a baseline. `plots` is the piece of the first. */
static void add_titles(Scribe *scribe, const Scene *scenes, size_t count, size_t plots,
                       bool below) {
    size_t tops = rule_blank(scribe), line = rule_blank(scribe), title = line;
    rule_grow(scribe, line, (Point){0, TITLE_DEPTH});
    for (size_t i = 0; i < count; i++)
        if (label_is_printed(scenes[i].title)) {
            rule_cover(scribe, rule_text(scribe, scribe_new_piece(scribe), scenes[i].title), line);
            rule_cover(scribe, plots + i, tops);
        }
    rule_move(scribe, line, (Point){0, below}, at_bp(0),
              at_share(tops, !below, below ? -LABEL_GAP : LABEL_GAP));
    for (size_t i = 0; i < count; i++)
        if (label_is_printed(scenes[i].title)) {
            rule_move(scribe, ++title, (Point){0.5, AT_ORIGIN}, at_bp(scenes[i].view.size.x / 2),
                      (Position){line, AT_ORIGIN, -scenes[i].offset.y, 0});
            rule_put(scribe, title, plots + i);
        }
}

/* Each panel is made in its cell, as if that were the only one. The labels of a column's y axes
 * stand in one line. Returns the piece of the first panel; the others follow it. */
static size_t add_panels(Scribe *scribe, const Figure *figure) {
    const Scene *scenes = figure->panels.items;
    size_t count = figure->panels.count, across = figure->columns;
    size_t fences = add_blanks(scribe, across), plots = scribe->rules.last_piece + 1;
    scribe->rules.last_piece += count;
    for (size_t i = 0; i < count; i++)
        begin_plot(scribe, scenes + i, i + 1, plots + i, fences + i % across);
    for (size_t i = 0; i < count; i++) {
        end_plot(scribe, scenes + i, (Label){0}, plots + i, fences + i % across);
        rule_move(scribe, plots + i, BY_ORIGIN, at_bp(scenes[i].offset.x),
                  at_bp(scenes[i].offset.y));
    }
    for (size_t i = 0; i < count; i += across)
        add_titles(scribe, scenes + i, count - i < across ? count - i : across, plots + i,
                   figure->captions);
    return plots;
}

/* A column or a row is a piece that covers its panels. They are lined up from the lower left. */
static void add_grid(Scribe *scribe, const Figure *figure) {
    size_t count = figure->panels.count, across = figure->columns, down = figure->heights.count;
    size_t plots = add_panels(scribe, figure), columns = add_blanks(scribe, across),
           rows = add_blanks(scribe, down);
    for (size_t i = 0; i < count; i++) {
        rule_cover(scribe, plots + i, columns + i % across);
        rule_cover(scribe, plots + i, rows + i / across);
    }
    for (size_t column = columns + 1; column < columns + across; column++)
        rule_move(scribe, column, (Point){0, 0}, at_share(column - 1, 1, PANEL_GAP.x), at_bp(0));
    for (size_t row = rows + down - 1; row-- > rows;)
        rule_move(scribe, row, (Point){0, 0}, at_bp(0), at_share(row + 1, 1, PANEL_GAP.y));
    rule_draw(scribe, WHOLE_FIGURE, (Shapes){0}, (Box){{0, 0}, {0, 0}});
    for (size_t i = 0; i < count; i++) {
        Point offset = figure->panels.items[i].offset;
        rule_move(scribe, plots + i, BY_ORIGIN,
                  (Position){columns + i % across, AT_ORIGIN, offset.x, 0},
                  (Position){rows + i / across, AT_ORIGIN, offset.y, 0});
        rule_put(scribe, plots + i, WHOLE_FIGURE);
    }
    size_t area = rule_blank(scribe), corner = rule_blank(scribe);
    rule_move(scribe, corner, BY_ORIGIN,
              (Position){columns + across - 1, AT_ORIGIN, ARRAY_LAST(figure->widths), 0},
              (Position){rows, AT_ORIGIN, figure->heights.items[0], 0});
    rule_cover(scribe, corner, area);
    colorbars_arrange(scribe, figure->colorbars, WHOLE_FIGURE, area);
    add_heading(scribe, figure->title, &figure->legend, WHOLE_FIGURE, area);
}

Rules arrange_figure(Pool *pool, const Figure *figure, Ruler ruler) {
    Scribe scribe = scribe_open(pool, ruler);
    if (figure->columns)
        add_grid(&scribe, figure);
    else
        add_plot(&scribe, figure->panels.items, 1, WHOLE_FIGURE);
    if (figure->theme == THEME_DARK) {
        rule_grow(&scribe, WHOLE_FIGURE, DARK_MARGIN);
        rule_add(&scribe, (LayoutRule){VERB_GROUND, .piece = WHOLE_FIGURE});
    }
    return scribe.rules;
}
