#include "layout/legend.h"

#include <string.h>

#include "layout/beside.h"
#include "layout/table.h"
#include "layout/wrap.h"
#include "scene/symbols.h"

/* A list of up to SHORT_LIST entries reads best as one column. */
enum { MOST_COLUMNS = 12, MOST_INSIDE = 4, SHORT_LIST = 5 };

/* In em, from the edge of the plot area, where the ticks of a box end. */
static const double INSET = 0.5;

/* In em: how much longer than the plot area's side a legend on that side may be, as the tick labels
 * make the figure longer anyway; and the shortest line that an entry is broken to. */
static const double SPARE = 2, SHORTEST_LINE = 8;

/* A legend at the side may widen the figure by this share of the plot area, or by so many em; a
 * wider one would leave too little of a line to the plot. */
static const double SIDE_SHARE = 0.55, SIDE_WIDTH = 9;

static Point legend_size(const Sheet *sheet, const Legend *legend) {
    return table_size(sheet->pool, legend, sheet->ruler, sheet->scene->font_size);
}

static bool look_alike(const Shape *a, const Shape *b) {
    const Paint *p = &a->paint, *q = &b->paint;
    double dashes[2][MOST_DASH_LENGTHS] = {{0}, {0}};
    size_t counts[] = {(size_t)paint_dashes(*p, dashes[0]), (size_t)paint_dashes(*q, dashes[1])};
    return numbers_equal((Numbers){dashes[0], counts[0], 0}, (Numbers){dashes[1], counts[1], 0}) &&
           p->color.red == q->color.red && p->color.green == q->color.green &&
           p->color.blue == q->color.blue && p->width == q->width && p->filled == q->filled &&
           p->opacity == q->opacity && a->paths.count == b->paths.count &&
           a->paths.items[0].points.count == b->paths.items[0].points.count &&
           point_distance(a->paths.items[0].points.items[0], b->paths.items[0].points.items[0]) ==
               0;
}

void legend_add_once(Pool *pool, LegendEntries *entries, const LegendEntry *entry) {
    for (size_t i = 0; i < entries->count; i++) {
        LegendEntry *other = entries->items + i;
        bool equal = strcmp(other->label.text, entry->label.text) == 0 &&
                     other->sample.count == entry->sample.count;
        for (size_t k = 0; k < entry->sample.count && equal; k++)
            equal = look_alike(entry->sample.items + k, other->sample.items + k);
        if (!equal)
            continue;
        other->label.hidden_on &= entry->label.hidden_on;
        for (size_t k = 0; k < other->sample.count; k++)
            other->sample.items[k].hidden_on = other->label.hidden_on;
        return;
    }
    ARRAY_PUSH(pool, *entries, *entry);
}

Legend legend_make(Pool *pool, LegendEntries entries, const LegendSpec *spec, size_t columns) {
    Legend legend = {.title = spec->title,
                     .columns = !columns                  ? 1
                                : columns < entries.count ? columns
                                                          : entries.count,
                     .columns_given = columns > 0,
                     .boxed = spec->box == 1};
    if (legend.title.text && !*legend.title.text)
        legend.title.text = NULL;
    for (size_t i = 0; i < entries.count; i++) {
        ARRAY_PUSH(pool, legend.entries, entries.items[i]);
        ARRAY_LAST(legend.entries).label.flush = FLUSH_LEFT;
        ARRAY_LAST(legend.entries).label.font_size = spec->title.font_size;
    }
    return legend;
}

static void break_lines(const Sheet *sheet, Legend *legend, double width) {
    double em = sheet->scene->font_size, line = table_entry_room(legend, width, em),
           inner = table_title_room(width, em);
    if (legend_size(sheet, legend).x <= width)
        return;
    for (size_t i = 0; i < legend->entries.count; i++) {
        Label *label = &legend->entries.items[i].label;
        *label = wrap_label(sheet, *label, greater(line, SHORTEST_LINE * em));
    }
    legend->title = wrap_label(sheet, legend->title, greater(inner, SHORTEST_LINE * em));
}

/* The fewest columns that are no taller than `height`; they read downward. */
static void fit_height(const Sheet *sheet, Legend *legend, double height) {
    if (legend->columns_given)
        return;
    legend->downward = true;
    for (legend->columns = 1; legend->columns < MOST_COLUMNS &&
                              legend->columns * SHORT_LIST <= 2 * legend->entries.count &&
                              legend_size(sheet, legend).y > height;)
        legend->columns++;
}

/* The fewest rows that are no wider than `width`. */
static void fit_width(const Sheet *sheet, Legend *legend, double width) {
    size_t count = legend->entries.count;
    if (legend->columns_given)
        return;
    legend->downward = false;
    legend->columns = count < MOST_COLUMNS ? count : MOST_COLUMNS;
    while (legend->columns > 1 && legend_size(sheet, legend).x > width)
        legend->columns--;
    size_t rows = (count + legend->columns - 1) / legend->columns, most = legend->columns;
    legend->columns = (count + rows - 1) / rows; /* so that the last row is nearly full */
    if (legend_size(sheet, legend).x > width)
        legend->columns = most;
}

static double side_width(const Sheet *sheet, Point area) {
    return greater(SIDE_SHARE * area.x, SIDE_WIDTH * sheet->scene->font_size);
}

void legend_put_beyond(const Sheet *sheet, Legend *legend, Point area, Point side, double along) {
    double em = sheet->scene->font_size;
    legend->beyond = side;
    legend->align =
        side.x != 0 ? (Point){(1 - side.x) / 2, along} : (Point){along, (1 - side.y) / 2};
    legend->place = side.x > 0 ? "outside" : side.x < 0 ? "left" : side.y > 0 ? "above" : "below";
    /* For a template that does not measure; below and to the left there are labels. */
    legend->at = side.x != 0
                     ? (Point){side.x > 0 ? area.x + 5 * em : -5 * em, along * area.y}
                     : (Point){along * area.x, side.y > 0 ? area.y + INSET * em : -3.5 * em};
    legend->columns = legend->columns_given ? legend->columns : 1;
    break_lines(sheet, legend, side.x != 0 ? side_width(sheet, area) : area.x + SPARE * em);
    if (side.x != 0)
        fit_height(sheet, legend, area.y + SPARE * em);
    else
        fit_width(sheet, legend, area.x + SPARE * em);
}

/* The frame counts as one label, whose size is never sure, as the document's font is not known. */
static Choice open_choice(Placer *placer, const Legend *legend) {
    const Sheet *sheet = placer->sheet;
    Point size = point_scale(legend_size(sheet, legend), 1 / sheet->scene->font_size);
    bool doubtful = measure_label(sheet->ruler, legend->title).doubtful;
    for (size_t i = 0; i < legend->entries.count; i++)
        doubtful |= measure_label(sheet->ruler, legend->entries.items[i].label).doubtful;
    Choice choice = choice_open(placer, (LabelSize){size.x, size.y, .doubtful = doubtful},
                                HEED_COVERED, COST_LINE);
    choice.keeps = true;
    return choice;
}

static Note note_inside(const Sheet *sheet, Side side) {
    Point way = side_direction(side), area = sheet->scene->view.size,
          align = {(1 + way.x) / 2, (1 + way.y) / 2};
    return (Note){.at = point_step((Point){align.x * area.x, align.y * area.y}, way,
                                   -INSET * sheet->scene->font_size),
                  .align = align};
}

/* Of its corners, the one that is nearest to the same corner of the plot area; beyond that area,
 * the one that faces it. */
static Note note_at_point(const Sheet *sheet) {
    Note note = {.at = sheet->sketch->legend_at};
    for (int axis = 0; axis < 2; axis++) {
        double off = point_get(note.at, axis) / point_get(sheet->scene->view.size, axis) - 0.5;
        bool beyond = fabs(off) > 0.5 + 1e-9;
        note.align = point_with(note.align, axis, fabs(off) < 1e-9 ? 0.5 : (off > 0) != beyond);
    }
    return note;
}

static void settle_inside(Choice *choice, Legend *legend, Side side) {
    static const char *const names[] = {"center",      "right",    "top-right",
                                        "top",         "top-left", "left",
                                        "bottom-left", "bottom",   "bottom-right"};
    legend->place = names[side];
    legend->at = choice->best.note.at;
    legend->align = choice->best.note.align;
    const Sheet *sheet = choice->placer->sheet;
    for (InkKind kind = 0; kind <= INK_TEXT && sheet->spec->legend_style.box == UNSET; kind++) {
        bool anywhere = choice->size.doubtful && kind <= INK_FAINT; /* it may come to lie there */
        legend->boxed |=
            ink_meets(placer_ink(choice->placer), kind,
                      anywhere ? quad_of(view_box(&sheet->scene->view)) : choice->best.quad);
    }
    choice_put_legend(choice);
}

static bool find_room_inside(Placer *placer, Legend *legend) {
    static const Side sides[] = {SIDE_TOP_RIGHT, SIDE_TOP_LEFT, SIDE_BOTTOM_RIGHT, SIDE_BOTTOM_LEFT,
                                 SIDE_TOP,       SIDE_BOTTOM,   SIDE_RIGHT,        SIDE_LEFT};
    const Sheet *sheet = placer->sheet;
    Choice choice = open_choice(placer, legend);
    Point area = point_scale(sheet->scene->view.size, 1 / sheet->scene->font_size);
    if (lesser(area.x - choice.size.width, area.y - choice.size.height) < INSET)
        return false;
    for (int i = 0; i < (int)COUNT_OF(sides); i++)
        choice_offer(&choice, note_inside(sheet, sides[i]), 0, i);
    legend->movable = choice.found;
    if (choice.found)
        settle_inside(&choice, legend, sides[choice.best.tag]);
    return choice.found;
}

/* To the right, beyond whatever already stands there. */
static void put_outside(Placer *placer, Legend *legend) {
    const Sheet *sheet = placer->sheet;
    const Scene *scene = sheet->scene;
    Point area = scene->view.size;
    legend_put_beyond(sheet, legend, area, (Point){1, 0}, 1);
    if (scene->axes[AXIS_Y2].exists || scene->colorbars.count ||
        !sheet->sketch->frame.kind->rectangular)
        return;
    double em = scene->font_size, bottom = area.y - legend_size(sheet, legend).y,
           right = area.x + (sheet->spec->axes == AXES_ORIGIN ? 1.2 * em : 0);
    for (size_t i = 0; i < placer->claims.count; i++) {
        Box box = quad_bounds(placer->claims.items[i].quad);
        if (placer->claims.items[i].doubtful)
            return;
        right = box.high.y > bottom ? greater(right, box.high.x) : right;
    }
    legend->beyond = (Point){0, 0};
    legend->at = (Point){right + INSET * em, area.y};
}

static void choose_place(Placer *placer, Legend *legend) {
    const Sheet *sheet = placer->sheet;
    Point area = sheet->scene->view.size;
    bool inside = sheet->sketch->frame.kind->rectangular;
    if (inside && find_room_inside(placer, legend))
        return;
    size_t count = legend->entries.count;
    for (size_t columns = 2;
         inside && !legend->columns_given && count > SHORT_LIST && columns <= MOST_INSIDE;
         columns++) {
        legend->columns = columns;
        legend->downward = true;
        if (find_room_inside(placer, legend))
            return;
    }
    double height = area.y + SPARE * sheet->scene->font_size;
    fit_height(sheet, legend, height);
    Point size = legend_size(sheet, legend);
    if (size.x <= side_width(sheet, area) && size.y <= height)
        put_outside(placer, legend);
    else
        legend_put_beyond(sheet, legend, area, (Point){0, -1}, 0.5);
}

static bool is_inside(int asked) {
    return asked > LEGEND_AUTO && asked < LEGEND_OUTSIDE;
}

/* NULL if there is none. */
static Legend *begin(Sheet *sheet, LegendEntries entries) {
    const Spec *spec = sheet->spec;
    if (!entries.count || spec->legend == LEGEND_NONE || spec->joins_legend)
        return NULL;
    LegendEntries distinct = {0};
    for (size_t i = 0; i < entries.count; i++)
        legend_add_once(sheet->pool, &distinct, entries.items + i);
    sheet->scene->legend =
        legend_make(sheet->pool, distinct, &spec->legend_style, sheet->sketch->legend_columns);
    return &sheet->scene->legend;
}

void legend_place_fixed(Placer *placer) {
    Sheet *sheet = placer->sheet;
    const Spec *spec = sheet->spec;
    Legend *legend = is_inside(spec->legend) ? begin(sheet, sheet->sketch->entries) : NULL;
    if (!legend)
        return;
    Point room =
        point_step(sheet->scene->view.size, (Point){-2, -2}, INSET * sheet->scene->font_size);
    break_lines(sheet, legend, room.x);
    fit_height(sheet, legend, room.y);
    Choice choice = open_choice(placer, legend);
    bool pinned = spec->legend_style.at[0].text;
    choice.best = choice_price(
        &choice, pinned ? note_at_point(sheet) : note_inside(sheet, (Side)spec->legend), 0,
        INFINITY);
    const char *hidden = placer_hidden_by(placer, choice.best.quad);
    Point way = side_direction((Side)spec->legend);
    if (hidden && !pinned && !sheet->sketch->frame.kind->rectangular &&
        !point_is_zero(way)) {                /* a disc has no corners */
        begin(sheet, sheet->sketch->entries); /* afresh, without the breaks for inside */
        legend_put_beyond(sheet, legend, sheet->scene->view.size,
                          way.x != 0 ? (Point){way.x, 0} : way, way.x != 0 ? (1 + way.y) / 2 : 0.5);
        return;
    }
    if (hidden) {
        diag_warning(sheet->diag, spec->legend_style.place, "the legend covers part of %s", hidden);
        diag_hint(sheet->diag, "try legend: auto, outside or below");
    } else if (spec->legend_style.box == UNSET) {
        ARRAY_PUSH(sheet->pool, choice.kept, choice.best);
    }
    settle_inside(&choice, legend, (Side)spec->legend);
    legend->place = pinned ? "point" : legend->place;
}

void legend_place_free(Placer *placer) {
    Sheet *sheet = placer->sheet;
    int asked = sheet->spec->legend;
    LegendEntries entries = sheet->sketch->entries;
    if (asked == LEGEND_INLINE && entries.count && !sheet->spec->joins_legend)
        entries = beside_place(
            placer, legend_make(sheet->pool, entries, &sheet->spec->legend_style, 0).entries);
    Legend *legend = is_inside(asked) ? NULL : begin(sheet, entries);
    if (!legend)
        return;
    if (asked == LEGEND_ABOVE || asked == LEGEND_BELOW)
        legend_put_beyond(sheet, legend, sheet->scene->view.size,
                          (Point){0, asked == LEGEND_ABOVE ? 1 : -1}, 0.5);
    else if (asked == LEGEND_OUTSIDE)
        put_outside(placer, legend);
    else
        choose_place(placer, legend);
}
