#include "draw/canvas.h"

Curve *canvas_curve(const Canvas *canvas, const Series *series) {
    return series ? canvas->curves + series->number - 1 : NULL;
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
