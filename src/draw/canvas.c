#include "draw/canvas.h"

Curve *canvas_curve(const Canvas *canvas, const Series *series) {
    return series ? canvas->curves + series->number - 1 : NULL;
}

void canvas_add(Canvas *canvas, Shape shape) {
    shapes_add(canvas->pool, &canvas->sketch->shapes, shape);
}

void canvas_add_markers(Canvas *canvas, Marker marker, Paint paint, Points at, size_t owner) {
    shapes_add_markers(canvas->pool, &canvas->sketch->shapes, marker, paint, at, owner);
}

void canvas_add_area(Canvas *canvas, const Curve *curve, Paths paths, Color color) {
    canvas_add(canvas, (Shape){curve->report.name, paths, paint_fill(color, 1), .role = ROLE_FILL});
}

double canvas_outside(const Canvas *canvas, Point page) {
    return canvas->plot->frame.kind->outside(&canvas->view, page);
}

Samples canvas_cut(const Canvas *canvas, double tolerance, PageCurve curve, Samples samples) {
    return canvas->plot->frame.kind->cut(canvas, tolerance, curve, samples);
}

Outline canvas_clamp(const Canvas *canvas, PageCurve curve, Samples samples) {
    Outline outline = {.curve = curve};
    outline.samples = canvas->plot->frame.kind->clamp(canvas, &outline.curve, samples);
    return outline;
}
