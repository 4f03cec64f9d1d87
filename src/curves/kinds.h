/* The kinds of curve: each is a file of this folder. */
#ifndef ODFMP_CURVES_KINDS_H
#define ODFMP_CURVES_KINDS_H

#include "plot/kinds.h"

extern const CurveMethods FORMULA_CURVE, POINTS_CURVE, DATA_CURVE, BEZIER_CURVE, ODE_CURVE,
    SEQUENCE_CURVE;
extern const CurveMethods HISTOGRAM_CURVE, RESIDUALS_CURVE, BANDED_MODEL_CURVE;
extern const CurveMethods IMPLICIT_CURVE, CONTOURS_CURVE, HEATMAP_CURVE;
extern const CurveMethods CELLS_CURVE, MATRIX_CURVE;

/* By CurveKind. */
extern const CurveMethods *const CURVE_KINDS[];

#endif
