/* Adaptive quadrature of a stretch that is free of jumps and poles, as far as is known. */
#ifndef ODFMP_QUADRATURE_CELLS_H
#define ODFMP_QUADRATURE_CELLS_H

#include "quadrature/integrand.h"

enum { MOST_CELLS = 20000 };

/* The work on one integral. */
typedef struct {
    Integrand f;
    double size; /* of what is summed so far; it sets the tolerance */
    size_t cells, enclosures;
    IntegralStatus status;
} Quadrature;

/* A weight that falls smoothly from 1 at `full` to 0 at `none`. If they are equal there is none. */
typedef struct {
    double full, none;
} Fade;

typedef struct {
    double value, error, size;
    double faded;     /* the integral with the weight */
    double peak;      /* the largest sample's size */
    size_t crossings; /* changes of sign among the samples */
} Sum;

typedef Sum (*Summation)(Quadrature *q, double a, double b, Fade fade);

double fade_at(Fade fade, double t);

void sum_add(Sum *total, Sum part);

/* UNSUPPORTED also once the budget is spent. */
Enclosure quadrature_enclose(Quadrature *q, double a, double b, Jet *jet);

/* Whether the enclosure fails even on a sliver inside [a, b], so that halving would not help. */
bool quadrature_is_opaque(Quadrature *q, double a, double b);

/* The rounding error of the integrand; 0 if it is not known. */
double quadrature_noise(Quadrature *q, double t);

/* Where to halve: at zero, or in the exponent if the ends are orders of magnitude apart. */
double quadrature_split(double a, double b);

/* For a < b. The ends are not evaluated. */
Sum quadrature_cells(Quadrature *q, double a, double b, Fade fade);

#endif
