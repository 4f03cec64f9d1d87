/* The parts of the table of higher functions. Each ends with a row that has no name. */
#ifndef ODFMP_SPECIAL_FAMILIES_H
#define ODFMP_SPECIAL_FAMILIES_H

#include "special/bounds.h"

extern const Routine AIRY_ROWS[], BESSEL_ROWS[], DISTRIBUTION_ROWS[], ELLIPTIC_ROWS[],
    EXPONENTIAL_ROWS[], ORTHOGONAL_ROWS[], ZETA_ROWS[];

/* What every row of theirs has. */
#define HIGHER .op = OP_CALL, .domain = {-INFINITY, INFINITY}

/* Some helpers give the n-th derivative of a function, with n as their first argument. */
enum { MOST_DERIVATIVES = 12 };
bool is_derivative(double n);
const char *derivative_refusal(const double *arguments);

#endif
