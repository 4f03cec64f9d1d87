#include "fields/field.h"

static const Color FIELD_GREY = {.red = 0.56, .green = 0.56, .blue = 0.56};

static bool read_formulas(Field *field) {
    const Plot *plot = field->canvas->plot;
    const FieldSpec *spec = field->item->field;
    bool slope = spec->kind == FIELD_SLOPE;
    static const char *variables[] = {"x", "y", "t"};
    Strings names = {variables,
                     slope && script_name_use(plot->script, "t", NULL) == NAME_FREE ? 3 : 2, 3};
    for (int axis = slope; axis < 2; axis++) {
        field->formulas[axis] =
            formula_open(plot->script, spec->formulas[axis - slope], names, NULL);
        if (!field->formulas[axis])
            return false;
    }
    return true;
}

bool field_begin(Canvas *canvas, const Item *item, double spacing, Field *field) {
    const Plot *plot = canvas->plot;
    const FieldSpec *spec = item->field;
    Point size = canvas->view.size;
    Paint paint = paint_stroke(FIELD_GREY, HAIRLINE, DASH_SOLID);
    /* A small plot still gets enough of them to show the flow, and a poster no more than the limit.
     */
    spacing = greater(lesser(spacing * plot->font_size, sqrt(size.x * size.y) / 12),
                      greater(1.2 * sqrt(size.x * size.y / MOST_FIELD_CELLS), 2));
    *field = (Field){.canvas = canvas, .item = item, .spacing = spacing};
    if (!plot_style(plot, &spec->style, NULL, &paint) ||
        !plot_length(plot, spec->spacing, NULL, (Interval){0.99, 4000},
                     "spacing must lie between 1pt and 140cm (a bare number is pt)",
                     &field->spacing) ||
        !read_formulas(field))
        return false;
    for (int axis = 0; axis < 2; axis++)
        field->cells[axis] = (size_t)greater(round(point_get(size, axis) / field->spacing), 1);
    if (field->cells[0] * field->cells[1] > MOST_FIELD_CELLS)
        return diag_error(canvas->diag, spec->spacing.amount.place,
                          "this spacing makes a grid of %zu points, more than the limit of %d",
                          field->cells[0] * field->cells[1], MOST_FIELD_CELLS);
    field->lines = (Shape){.role = ROLE_GRID, .about = "field", .paint = paint};
    field->heads = (Shape){.role = ROLE_GRID,
                           .about = "arrowheads",
                           .heads = true,
                           .paint = paint_fill(paint.color, paint.opacity)};
    return true;
}

Point field_at(const Field *field, Point page) {
    const View *view = &field->canvas->view;
    Point value = view_from_page(view, page), vector = {0, 0};
    double arguments[] = {value.x, value.y, value.x};
    for (int axis = 0; axis < 2; axis++) {
        const Scale *scale = view->scales + axis;
        double part = field->formulas[axis] ? formula_value(field->formulas[axis], arguments) : 1;
        vector =
            point_with(vector, axis, part / (scale->log ? arguments[axis] : 1) * scale->factor);
    }
    return vector;
}

Point field_heading(const Field *field, Point page) {
    Point vector = field_at(field, page);
    double most = greater(fabs(vector.x), fabs(vector.y));
    return point_is_finite(vector) && most > 0
               ? point_unit((Point){vector.x / most, vector.y / most})
               : (Point){NAN, NAN};
}

Point field_cell_centre(const Field *field, size_t index) {
    Point size = field->canvas->view.size;
    size_t column = index % field->cells[0], row = index / field->cells[0];
    return (Point){size.x * ((double)column + 0.5) / (double)field->cells[0],
                   size.y * ((double)row + 0.5) / (double)field->cells[1]};
}

double field_head_length(const Field *field) {
    return lesser(0.8 * arrowhead_length(field->lines.paint.width), 0.4 * field->spacing);
}

void field_add_head(Field *field, Point tip, Point heading, double length) {
    Pool *pool = field->canvas->pool;
    double usual = arrowhead_length(0);
    Path head = arrowhead(pool, (Point){0, 0}, heading, 0);
    for (size_t i = 0; i < head.points.count; i++)
        head.points.items[i] = point_step(tip, head.points.items[i], length / usual);
    ARRAY_PUSH(pool, field->heads.paths, head);
}

bool field_end(Field *field) {
    Canvas *canvas = field->canvas;
    const Item *item = field->item;
    if (script_failed(canvas->plot->script))
        return false;
    if (!field->lines.paths.count)
        diag_warning(canvas->diag, item->field->place,
                     "this field has nothing to draw: in the window it is undefined or zero");
    canvas_add(canvas, field->lines);
    canvas_add(canvas, field->heads);
    ARRAY_PUSH(canvas->pool, canvas->sketch->fields,
               (FieldReport){item->methods->name, field->lines.paths, field->heads.paths});
    return true;
}
