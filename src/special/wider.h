/* The wide forms of higher functions that MPFR lacks, as in math/routine.h. Where one has nothing
 * to add, it takes the value from floats. */
#ifndef ODFMP_SPECIAL_WIDER_H
#define ODFMP_SPECIAL_WIDER_H

#include "math/routine.h"

/* Of a polynomial. The work for a curve grows with its square. */
#define MOST_DEGREE 2000.0

typedef double WideForm(const void *routine, mpfr_ptr result, const mpfr_srcptr *arguments);

WideForm wider_polynomial, wider_elliptic, wider_lambert, wider_share;

#endif
