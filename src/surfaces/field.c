/* Arrows on a grid that fills the box. */
#include "scene/symbols.h"
#include "surfaces/kinds.h"
#include "surfaces/surface.h"

/* In em: the usual distance between arrows. */
static const double SPACING = 3.2;

/* As shares of that: the longest arrow, and the shortest that is drawn. */
static const double LONGEST = 0.8, SHORTEST = 0.04;

/* This share of the arrows is drawn to scale, so that a pole does not dwarf the rest. */
static const double TO_SCALE = 0.95;

enum { MOST_ARROWS = 8000 };

/* Each arrow's middle and its vector, in the box. */
static void sample_field(Pool *pool, const Camera *camera, const Expression formulas[3],
                         const int counts[3], Vectors *places, Vectors *ways) {
    for (int index = 0; index < counts[0] * counts[1] * counts[2]; index++) {
        Vector at, way;
        for (int axis = 0, rest = index; axis < 3; rest /= counts[axis++])
            at.on[axis] = (rest % counts[axis] + 0.5) / counts[axis] * camera->sides.on[axis];
        Vector value = camera_from_box(camera, at);
        for (int axis = 0; axis < 3; axis++) {
            const Scale *scale = camera->scales + axis;
            way.on[axis] = expression_at(formulas + axis, value.on) * scale->factor /
                           (scale->log ? value.on[axis] : 1);
        }
        if (vector_length(way) > 0 && isfinite(vector_length(way))) {
            ARRAY_PUSH(pool, *places, at);
            ARRAY_PUSH(pool, *ways, way);
        }
    }
}

static double usual_length(Pool *pool, Vectors ways) {
    Numbers lengths = {0};
    for (size_t i = 0; i < ways.count; i++)
        ARRAY_PUSH(pool, lengths, vector_length(ways.items[i]));
    numbers_sort(lengths);
    double usual = lengths.items[(size_t)(TO_SCALE * (double)(lengths.count - 1))];
    return ARRAY_LAST(lengths) < 2 * usual ? ARRAY_LAST(lengths) : usual;
}

static bool draw_field(Canvas *canvas, const Item *item) {
    const Plot *plot = canvas->plot;
    const FieldSpec *spec = item->field;
    const Camera *camera = &plot->frame.space->camera;
    Stroking stroking = {.shape = {.role = ROLE_GUIDE, .about = "field"},
                         .behind = (Behind)spec->behind,
                         .fit = space_fit(canvas, plot->fit)};
    stroking.shape.paint = paint_stroke(GREY(0.3), 0.5 * BP_PER_PT, DASH_SOLID);
    Expression formulas[3];
    double spacing = SPACING * plot->font_size, total = 1, cell = INFINITY;
    int counts[3];
    if (!surfaces_show(canvas) || !plot_style(plot, &spec->style, NULL, &stroking.shape.paint) ||
        !plot_length(plot, spec->spacing, NULL, (Interval){1, 2000},
                     "the spacing must lie between 1pt and 2000pt", &spacing))
        return false;
    for (int axis = 0; axis < 3; axis++) {
        if (!expression_read(plot, spec->components.items[axis], "xyz", 3, &item->bindings,
                             formulas + axis))
            return false;
        counts[axis] = (int)greater(round(camera->sides.on[axis] / spacing), 1);
        cell = lesser(cell, camera->sides.on[axis] / counts[axis]);
        total *= counts[axis];
    }
    if (total > MOST_ARROWS)
        return diag_error(plot->diag, spec->place,
                          "this spacing gives more than the limit of %d arrows", MOST_ARROWS);
    Vectors places = {0}, ways = {0};
    sample_field(canvas->pool, camera, formulas, counts, &places, &ways);
    if (!ways.count && !script_failed(plot->script))
        diag_warning(plot->diag, spec->place, "this field is zero or undefined throughout the box");
    double usual = ways.count ? usual_length(canvas->pool, ways) : 1;
    for (size_t i = 0; i < ways.count; i++) {
        double share = spec->normalize ? 1 : lesser(vector_length(ways.items[i]) / usual, 1);
        Vector half = vector_scale(vector_unit(ways.items[i]), share * LONGEST * cell / 2);
        Vector ends[] = {vector_sub(places.items[i], half), vector_step(places.items[i], half, 1)};
        double length = 2 * point_length(vector_xy(camera_turn(camera, half)));
        bool headed = length > arrowhead_length(stroking.shape.paint.width);
        if (share > SHORTEST)
            space_stroke(canvas, (Vectors){ends, 2, 2}, headed ? ARROW_END : 0, true, &stroking);
    }
    ARRAY_PUSH(canvas->pool, canvas->sketch->fields,
               (FieldReport){.kind = "vector", .lines = stroking.paths});
    return true;
}

const ItemMethods SPATIAL_FIELD = {"vector", NULL, draw_field};
