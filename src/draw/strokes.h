/* A curve is traced, banded, cut to the window and fitted; what falls short is reported. */
#ifndef ODFMP_DRAW_STROKES_H
#define ODFMP_DRAW_STROKES_H

#include "draw/canvas.h"
#include "fit/stroke.h"

/* Fills in the trace of a curve that is a function, and says what vouches for it. */
void curve_trace(Canvas *canvas, Curve *curve);

/* Fits the trace, and leaves paths, bands and their error in the report. */
void curve_fit(Canvas *canvas, Curve *curve);

/* One edge of an area: it is pressed into the window, fitted, and added to the outline, forward or
 * backward. Warns if it takes too many segments. */
Strokes curve_fit_edge(Canvas *canvas, const Curve *curve, PageCurve edge, Samples samples,
                       bool backward, Path *outline);

TraceOptions curve_trace_options(const Curve *curve);

/* Warns if the strokes do not keep the tolerance. */
void curve_report_loose(Canvas *canvas, const Curve *curve, const Strokes *strokes);

/* The stretch without a gap that begins at `*at`, which moves past it. */
Samples samples_next_stretch(Samples samples, size_t *at);

/* Turns the links in `kinds` (a bit for each) into straight lines between corners. */
void samples_connect(Samples samples, unsigned kinds);

/* The `absence` of a curve that is a function. */
const char *curve_absence(Canvas *canvas, const Curve *curve);

/* Why a curve does not show that is defined within these values of x and y. */
const char *absence_within(const Canvas *canvas, const Interval extent[2]);

#endif
