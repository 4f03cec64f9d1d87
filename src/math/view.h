/* From the plot's own units to the page, whose unit is the bp. */
#ifndef ODFMP_MATH_VIEW_H
#define ODFMP_MATH_VIEW_H

#include "math/jet.h"

/* page = (level - origin) * factor, where the level is the value or its logarithm. */
typedef struct {
    double origin, factor;
    bool log;
    bool squash; /* the result passes through asinh, so that every finite value has a place */
} Scale;

/* The plot area runs from (0, 0) to `size`. */
typedef struct {
    Scale scales[2];
    Point size;
} View;

Scale scale_make(double from, double to, bool log, double length);
double scale_level(const Scale *scale, double value);
double scale_to_page(const Scale *scale, double value);
double scale_from_page(const Scale *scale, double page);
Jet scale_jet(const Scale *scale, Jet value);

Point view_to_page(const View *view, Point value);
Point view_from_page(const View *view, Point page);

static inline Box view_box(const View *view) {
    return (Box){{0, 0}, view->size};
}

static inline double view_outside(const View *view, Point page) {
    return box_outside(view_box(view), page);
}

#endif
