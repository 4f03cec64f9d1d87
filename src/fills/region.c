#include "fills/region.h"

#include "draw/cut.h"
#include "fills/hatch.h"
#include "plot/family.h"

static const double DEFAULT_OPACITY = 0.25, EDGE_WIDTH = 0.5 * BP_PER_PT;

/* Without a curve to lend its colour: a shape has the palette's first, and a band is grey. */
static const uint32_t SHAPE_COLOR = 0x0072B2, BAND_COLOR = 0x737373;

typedef bool Skipped(const Canvas *canvas, const Cubic *segment);

static void add_edge(Canvas *canvas, Region *region, Path path, Skipped *skipped) {
    Path run = {0};
    for (size_t i = 0; i <= path_segments(&path) && region->spec->outline; i++) {
        bool ends = i == path_segments(&path);
        Cubic segment = ends ? (Cubic){0} : path_segment(&path, i);
        if (!ends && !skipped(canvas, &segment) && !cut_on_axis(canvas, &segment)) {
            path_add(canvas->pool, &run, segment);
        } else if (run.points.count) {
            run.closed = path.closed && run.points.count == path.points.count;
            ARRAY_PUSH(canvas->pool, region->edges, run);
            run = (Path){0};
        }
    }
}

void region_add_edge(Canvas *canvas, Region *region, Path path) {
    add_edge(canvas, region, path, cut_on_edge);
}

static void add_sides(Canvas *canvas, Region *region, Path path) {
    Paths parts = {0};
    if (region->spec->outline)
        cut_stroke(canvas, path, &parts);
    for (size_t i = 0; i < parts.count; i++)
        add_edge(canvas, region, parts.items[i], cut_on_axis);
}

void region_add_side(Canvas *canvas, Region *region, Point from, Point to) {
    add_sides(canvas, region, path_polygon(canvas->pool, (Point[]){from, to}, 2, false));
}

void region_close(Canvas *canvas, Region *region, Path outline, bool edged) {
    if (outline.points.count < 4)
        return;
    path_close(canvas->pool, &outline);
    ARRAY_PUSH(canvas->pool, region->paths, outline);
    if (edged)
        region_add_edge(canvas, region, outline);
}

void region_add_polygon(Canvas *canvas, Region *region, const Point *corners, size_t count) {
    Path path = path_polygon(canvas->pool, corners, count, true);
    region_close(canvas, region, cut_region(canvas, path), false);
    add_sides(canvas, region, path);
}

/* That of the first of its curves that is drawn, or has been given one. */
static Color usual_color(const Item *item) {
    for (int i = 0; i < 2 && item->series[i]; i++)
        if (!item->series[i]->spec->hidden || item->series[i]->spec->style.has_color)
            return item->series[i]->paint.color;
    bool band = item->fill->kind == FILL_XSPAN || item->fill->kind == FILL_YSPAN;
    return item->fill->style.no_color ? BLACK : color_from_hex(band ? BAND_COLOR : SHAPE_COLOR);
}

bool region_begin(Canvas *canvas, const Item *item, Region *region) {
    const FillSpec *fill = item->fill;
    *region = (Region){
        .item = item,
        .spec = fill,
        .curves = {canvas_curve(canvas, item->series[0]), canvas_curve(canvas, item->series[1])},
        .domain = INTERVAL_ALL,
        .label = family_label(canvas->pool, fill->label, &item->bindings),
        .paint = paint_stroke(usual_color(item), EDGE_WIDTH, DASH_SOLID)};
    region->paint.opacity = fill->pattern ? 1 : DEFAULT_OPACITY;
    StyleSpec style = fill->style;
    style.no_color = style.no_color && !fill->pattern;
    if (!plot_interval(canvas->plot, fill->domain, &item->bindings, &region->domain, NULL))
        return false;
    if (region->curves[0] && fill->domain[0].text)
        region->domain = warp_in_interval(region->curves[0]->function.warp, region->domain);
    return plot_style(canvas->plot, &style, &item->bindings, &region->paint);
}

static void add_ink(Canvas *canvas, const Region *region, Paths paths, Paths edges,
                    Shapes *shapes) {
    Paint paint = region->paint;
    Pattern pattern = region->spec->pattern;
    shapes_add(canvas->pool, shapes,
               pattern ? hatch_shape(canvas->pool, paths, pattern, region->item->hatching, paint)
                       : (Shape){.role = ROLE_FILL,
                                 .about = "fill",
                                 .paths = paths,
                                 .paint = paint_fill(paint.color, paint.opacity)});
    paint.opacity = 1;
    if (region->spec->outline)
        shapes_add(canvas->pool, shapes,
                   (Shape){.role = ROLE_GUIDE, .about = "outline", .paths = edges, .paint = paint});
}

void region_end(Canvas *canvas, const Region *region) {
    if (!region->paths.count && !canvas->plot->spec->enlarges)
        diag_warning(canvas->diag, region->spec->place, "the fill is empty: %s",
                     region->curves[0] && region->curves[0]->surface.at
                         ? "its curve encloses nothing in the window"
                     : region->curves[0] ? "its curves are undefined or outside the window there"
                     : region->spec->kind == FILL_WHERE
                         ? "its condition holds on no area of the window"
                         : "it lies outside the window");
    add_ink(canvas, region, region->paths, region->edges, &canvas->sketch->shapes);
    Shape open = {.role = ROLE_GUIDE,
                  .about = "outline",
                  .paths = region->open_edges,
                  .paint = region->paint};
    open.paint.opacity = 1;
    open.paint.dash = region->spec->style.dash == UNSET ? DASH_DASHED : open.paint.dash;
    canvas_add(canvas, open);
    ARRAY_PUSH(canvas->pool, canvas->sketch->fills, region->paths);
    if (!region->label.text)
        return;
    LegendEntry entry = {.label = region->label};
    Paths sample = paths_of(canvas->pool, legend_patch(canvas->pool, canvas->plot->font_size));
    add_ink(canvas, region, sample, sample, &entry.sample);
    ARRAY_PUSH(canvas->pool, canvas->sketch->entries, entry);
}
