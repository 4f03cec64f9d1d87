/* The higher functions that formulas can call: Bessel's, Airy's, elliptic integrals, orthogonal
 * polynomials and their kin. Conventions are SciPy's. Each is a row of one table. */
#ifndef ODFMP_SPECIAL_HIGHER_H
#define ODFMP_SPECIAL_HIGHER_H

#include "math/routine.h"

/* NULL after the last. */
const Routine *higher_row(size_t index);

#endif
