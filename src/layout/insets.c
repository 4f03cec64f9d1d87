#include "layout/insets.h"

#include "layout/gaps.h"
#include "layout/page.h"
#include "scene/symbols.h"

/* In bp: the mark around a narrower window could not be told from a line. */
static const double NARROWEST = 3;

/* Where the inset's window lies in the plot. */
static Box window_of(const View *view, const Frame *inset) {
    Point ends[2];
    for (int end = 0; end < 2; end++) {
        Point page = view_to_page(
            view, (Point){inset->axes[AXIS_X].range[end], inset->axes[AXIS_Y].range[end]});
        for (int axis = 0; axis < 2; axis++) /* below a logarithmic axis */
            if (isnan(point_get(page, axis)))
                page = point_with(page, axis, copysign(INFINITY, -view->scales[axis].factor));
        if (inset->axes[AXIS_Y2].spec) /* its two y axes may show different heights of the plot */
            page.y = end * view->size.y;
        ends[end] = box_clamp(view_box(view), page);
    }
    Point middle = point_mix(ends[0], ends[1], 0.5);
    Box box = box_including(box_including(box_grown((Box){middle, middle}, NARROWEST / 2), ends[0]),
                            ends[1]);
    return (Box){box_clamp(view_box(view), box.low), box_clamp(view_box(view), box.high)};
}

/* The window, and the two lines from its corners to those of the inset that cross neither. */
static void mark_window(Placer *placer, Box window, Box area, Quads taken) {
    Sheet *sheet = placer->sheet;
    Shape mark = {.role = ROLE_GUIDE,
                  .about = "enlarged part",
                  .paint = paint_stroke(GREY(0.45), 0.75 * HAIRLINE, DASH_SOLID)};
    for (int i = 0; i < 4 && !box_overlaps(window, area); i++) {
        Point from = quad_corner(quad_of(window), i), to = quad_corner(quad_of(area), i),
              way = point_sub(to, from);
        if ((i % 2 ? -1 : 1) * way.x * way.y < 0)
            shape_add_line(sheet->pool, &mark, from, to);
    }
    mark.paths = gaps_cut_paths(sheet, mark.paths, taken);
    ARRAY_PUSH(sheet->pool, mark.paths, path_of_box(sheet->pool, window));
    shapes_add(sheet->pool, &sheet->scene->shapes, mark);
    ink_add_shape(placer_ink(placer), &mark);
}

/* The room that the inset's labels take. */
static Quads label_quads(const Sheet *sheet, const Figure *figure, Point origin) {
    Page page = page_compose(sheet->pool, figure, sheet->ruler);
    double em = sheet->scene->font_size;
    Quads quads = {0};
    for (const PageItem *item = page.items.items; item < ARRAY_END(page.items); item++) {
        LabelSize size = measure_label(sheet->ruler, item->label);
        if (!item->shape)
            ARRAY_PUSH(sheet->pool, quads,
                       (Quad){point_add(origin, item->origin),
                              item->heading,
                              {{0, -size.depth * em}, {size.width * em, size.height * em}}});
    }
    return quads;
}

void inset_place(Placer *placer, const Sketch *sketch, Figure figure) {
    Sheet *sheet = placer->sheet;
    Scene inset = figure.panels.items[0];
    Box area = {sketch->origin, point_add(sketch->origin, inset.view.size)};
    if (ink_meets(placer_ink(placer), INK_LINE, quad_of(area)) ||
        ink_meets(placer_ink(placer), INK_SOLID,
                  quad_of(box_grown(area, -sheet->scene->font_size / 2))))
        diag_note(sheet->diag, sketch->spec->corners.items->place,
                  "the inset hides part of the plot");
    Quads labels = label_quads(sheet, &figure, sketch->origin);
    bool crossed = false;
    for (size_t i = 0; i < labels.count; i++)
        crossed |= ink_meets(placer_ink(placer), INK_LINE, labels.items[i]) ||
                   ink_meets(placer_ink(placer), INK_TEXT, labels.items[i]);
    if (crossed)
        diag_note(sheet->diag, sketch->spec->corners.items->place,
                  "the inset's labels touch a curve or other text; move it, or make it smaller");
    if (sketch->spec->enlarges)
        mark_window(placer, window_of(&sheet->scene->view, &sketch->frame), area, labels);
    placer_claim(placer, (Claim){.quad = quad_of(area)});
    for (size_t i = 0; i < labels.count; i++)
        placer_claim(placer, (Claim){.quad = labels.items[i]});

    Shape ground = {
        .role = ROLE_FILL, .about = "inset", .paint = paint_fill(WHITE, 1), .ground = true};
    ARRAY_PUSH(sheet->pool, ground.paths, path_of_box(sheet->pool, view_box(&inset.view)));
    Shapes shapes = {0};
    ARRAY_PUSH(sheet->pool, shapes, ground);
    ARRAY_EXTEND(sheet->pool, shapes, inset.shapes);
    inset.shapes = shapes;
    inset.origin = sketch->origin;
    sheet->scene->decimals =
        inset.decimals > sheet->scene->decimals ? inset.decimals : sheet->scene->decimals;
    ARRAY_PUSH(sheet->pool, sheet->scene->insets, inset);
}
