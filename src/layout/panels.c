#include "layout/panels.h"

#include <string.h>

#include "layout/axes.h"
#include "layout/legend.h"
#include "layout/wrap.h"
#include "scene/symbols.h"

/* In em: from the corner of the plot area to a tag, which must clear the top tick's label; and
 * about what labels take between two cells. */
static const Point TAG_OFFSET = {-0.3, 0.7};
static const double USUAL_GAP = 2.5;

/* A rectangle keeps to the lower left of its cell, where its axes are; a disc to the middle. */
void panels_align(const Sheet *sheets, Figure *figure) {
    Pool *pool = sheets->pool;
    for (size_t i = 0; i < figure->panels.count; i++) {
        Point size = figure->panels.items[i].view.size;
        size_t column = i % figure->columns, row = i / figure->columns;
        if (!row)
            ARRAY_PUSH(pool, figure->widths, 0);
        if (!column)
            ARRAY_PUSH(pool, figure->heights, 0);
        figure->widths.items[column] = greater(figure->widths.items[column], size.x);
        figure->heights.items[row] = greater(figure->heights.items[row], size.y);
    }
    for (size_t i = 0; i < figure->panels.count; i++) {
        Scene *scene = figure->panels.items + i;
        Point cell = {figure->widths.items[i % figure->columns],
                      figure->heights.items[i / figure->columns]};
        if (!sheets[i].sketch->frame.kind->rectangular)
            scene->offset = point_scale(point_sub(cell, scene->view.size), 0.5);
    }
}

static bool have_same_ticks(const Axis *a, const Axis *b) {
    for (size_t i = 0; i < a->ticks.count && a->ticks.count == b->ticks.count; i++)
        if (fabs(a->ticks.items[i].position - b->ticks.items[i].position) > 1e-3)
            return false;
    return a->ticks.count == b->ticks.count;
}

/* The next panel toward the edge where the labels are, if it has such an axis; otherwise NULL. A
 * second y axis in between would lend its numbers to this panel's ticks. */
static const Sheet *outward(const Sheet *sheets, const Figure *figure, size_t index, int axis) {
    size_t next = axis ? index - 1 : index + figure->columns;
    bool there = axis ? index % figure->columns > 0 : next < figure->panels.count;
    return there && sheets[index].spec->axes < AXES_NONE && sheets[next].spec->axes < AXES_NONE &&
                   !(axis && sheets[next].scene->axes[AXIS_Y2].exists)
               ? sheets + next
               : NULL;
}

/* Labels stay where the neighbour's would mislead: at other ticks, or with other words. */
void panels_share_labels(const Sheet *sheets, const Figure *figure, int axis) {
    for (size_t k = 0; k < figure->panels.count; k++) {
        size_t i = axis ? figure->panels.count - 1 - k : k; /* from the inside outward */
        const Sheet *next = outward(sheets, figure, i, axis);
        if (!next)
            continue;
        Axis *own = sheets[i].scene->axes + axis, *outer = next->scene->axes + axis;
        if (!outer->label.text)
            outer->label = own->label;
        if (own->label.text && strcmp(own->label.text, outer->label.text) == 0)
            own->label = (Label){0};
        own->inner = have_same_ticks(own, outer) && !next->spec->axis[axis].bare;
        if (own->inner)
            axis_hide_labels(own);
        /* A second scale is labelled at the top. */
        const char *scales[] = {sheets[i].spec->axis[AXIS_X2].of.text,
                                next->spec->axis[AXIS_X2].of.text};
        Axis *repeated = next->scene->axes + AXIS_X2;
        if (axis || !scales[0] || !scales[1] || strcmp(scales[0], scales[1]) != 0 ||
            !have_same_ticks(sheets[i].scene->axes + AXIS_X2, repeated))
            continue;
        repeated->inner = true;
        if (repeated->label.text == sheets[i].spec->axis[AXIS_X2].label.text)
            repeated->label = (Label){0};
        axis_hide_labels(repeated);
    }
}

/* Whether a second scale has one at the top left. */
static bool has_label_in_corner(const Sheet *sheet) {
    const Axis *top = sheet->scene->axes + AXIS_X2;
    for (const Tick *tick = top->ticks.items; tick < ARRAY_END(top->ticks); tick++)
        if (!tick->hidden && tick->position < sheet_label_size(sheet, tick->label).x / 2)
            return true;
    return false;
}

/* All start equally far left of their panels, so that they do not make the gaps uneven. */
void panels_tag(const Sheet *sheets, size_t count, bool captions) {
    enum { LETTERS = 26 };
    double widest = 0;
    for (size_t i = 0; i < count; i++) {
        char first[2] = {(char)(i < LETTERS ? 0 : 'a' + i / LETTERS - 1), '\0'};
        Scene *scene = sheets[i].scene;
        scene->tag = text_format(sheets->pool, "(%s%c)", first, (char)('a' + i % LETTERS));
        if (!scene->title.text)
            widest = greater(widest, sheet_label_size(sheets, (Label){.text = scene->tag}).x);
    }
    for (size_t i = 0; i < count; i++) {
        Scene *scene = sheets[i].scene;
        Point corner = {-scene->offset.x - widest, scene->view.size.y + scene->offset.y};
        corner.y += has_label_in_corner(sheets + i) ? ROW_PITCH * scene->font_size : 0;
        if (scene->title.text) {
            scene->title.text = text_format(sheets->pool, "%s %s", scene->tag, scene->title.text);
            scene->title.place.column = 0;
            scene->title.flush = captions ? FLUSH_HANGING : scene->title.flush;
        } else if (captions) {
            scene->title.text = scene->tag;
        } else {
            ARRAY_PUSH(sheets->pool, scene->notes,
                       (Note){.label = {.text = scene->tag},
                              .at = point_step(corner, TAG_OFFSET, scene->font_size)});
        }
    }
}

void panels_wrap_labels(const Sheet *sheet) {
    Scene *scene = sheet->scene;
    Point room = point_step(scene->view.size, (Point){1, 1}, USUAL_GAP * scene->font_size);
    scene->title = wrap_label(sheet, scene->title, room.x);
    for (int axis = 0; axis <= AXIS_Y2 && sheet->spec->axes <= AXES_BOX; axis++)
        scene->axes[axis].label =
            wrap_label(sheet, scene->axes[axis].label, point_get(room, axis != AXIS_X));
}

static double span_of(Numbers cells, double em) {
    double span = USUAL_GAP * em * (double)(cells.count - 1);
    for (size_t i = 0; i < cells.count; i++)
        span += cells.items[i];
    return span;
}

/* There is no room inside a grid, so a side such as top-left means above it, at the left. */
void panels_gather_legend(const Sheet *sheets, const Sketches *sketches, Figure *figure) {
    const PanelsSpec *whole = &sketches->spec->whole;
    int asked = whole->legend;
    Legend *legend = &figure->legend;
    for (size_t i = 0; i < figure->panels.count; i++)
        for (size_t k = 0; k < sheets[i].sketch->entries.count && sheets[i].spec->joins_legend; k++)
            legend_add_once(sheets->pool, &legend->entries, sheets[i].sketch->entries.items + k);
    if (!legend->entries.count)
        return;
    *legend =
        legend_make(sheets->pool, legend->entries, &whole->legend_style, sketches->legend_columns);
    Point way = side_direction(asked == LEGEND_ABOVE                           ? SIDE_TOP
                               : asked == LEGEND_OUTSIDE                       ? SIDE_RIGHT
                               : asked == LEGEND_AUTO || asked == LEGEND_BELOW ? SIDE_BOTTOM
                                                                               : (Side)asked);
    double em = sheets->scene->font_size, along = way.y != 0                ? (1 + way.x) / 2
                                                  : asked == LEGEND_OUTSIDE ? 1
                                                                            : 0.5;
    legend_put_beyond(sheets, legend,
                      (Point){span_of(figure->widths, em), span_of(figure->heights, em)},
                      way.y != 0 ? (Point){0, way.y} : way, along);
}
