/* A smooth piece in, a path within tolerance out. */
#ifndef ODFMP_FIT_FIT_H
#define ODFMP_FIT_FIT_H

#include "fit/output.h"
#include "math/piece.h"

typedef enum {
    FIT_ODF,
    FIT_BISECT,
    FIT_HERMITE,
    FIT_POLYLINE,
    FIT_SAMPLES, /* lines between the piece's own samples */
} FitMethod;

typedef struct {
    double tolerance;
    FitMethod method;
    bool smooth;
    int decimals; /* with which the path will be written; its points are rounded to them */
} FitOptions;

/* The decimals that make rounding a small part of the tolerance. */
int fit_decimals(double tolerance);

/* Appends the piece to the output's path, and returns the bound on its distance from the curve.
 * That exceeds the tolerance only if the piece's own slack does. A piece with anything that is not
 * finite is refused: nothing is appended, and the distance is infinite. */
double fit_piece(const Piece *piece, const FitOptions *options, FitOutput *output);

/* Appends a cubic that is the curve itself, and returns the distance likewise. */
double fit_exact(Cubic cubic, const FitOptions *options, FitOutput *output);

#endif
