/* One plot on its way to a sketch: what a kind draws on. All ink keeps within the plot area, which
 * need not be a rectangle, so it is cut by the functions here. */
#ifndef ODFMP_DRAW_CANVAS_H
#define ODFMP_DRAW_CANVAS_H

#include "fit/stroke.h"
#include "plane/problem.h"
#include "plot/plot.h"
#include "scene/symbols.h"

/* A series on the page. */
struct Curve {
    const Series *series;
    const CurveSpec *spec;
    FitOptions fit;
    /* Confined to the window. A list of points has one only if there are marks to solve on it. */
    Function function;
    Probe probe;
    Trace trace; /* not yet cut to the window */
    PageCurve page;
    int along;      /* the axis on which the trace is monotone, or NO_AXIS */
    bool shows;     /* some of it is in the window */
    bool from_pole; /* it is swept from the origin, where a fill of it closes */
    bool onward;    /* its x must run one way in the fit, as it does in its points */
    bool endless;   /* its function holds beyond the domain */
    Paths ends;     /* for arrowheads, if it retraces itself and so its paths end elsewhere */
    /* An equation in x and y has these in place of a function and a trace: */
    Surface surface;
    Strands strands;
    CurveReport report;
};

struct Canvas {
    Pool *pool;
    Diag *diag;
    const Plot *plot;
    View view;          /* of the axes that the curve or item at hand is on */
    Interval ranges[2]; /* likewise */
    Slides hidden_on;   /* by its overlay */
    Curve *curves;      /* one for each series */
    Sketch *sketch;
};

/* NULL for NULL. */
Curve *canvas_curve(const Canvas *canvas, const Series *series);

/* To the sketch, unless they draw nothing. */
void canvas_add(Canvas *canvas, Shape shape);
void canvas_add_markers(Canvas *canvas, Marker marker, Paint paint, Points at, size_t owner);

/* A flat area of the curve's. */
void canvas_add_area(Canvas *canvas, const Curve *curve, Paths paths, Color color);

/* How far a point lies outside the plot area: 0 inside, and infinite if it is undefined. */
double canvas_outside(const Canvas *canvas, Point page);

/* For strokes: drops every excursion that goes farther out than the tolerance. */
Samples canvas_cut(const Canvas *canvas, double tolerance, PageCurve curve, Samples samples);

/* For fills: moves what is outside onto the edge, which changes no area inside. It is ready to fit.
 */
Outline canvas_clamp(const Canvas *canvas, PageCurve curve, Samples samples);

#endif
