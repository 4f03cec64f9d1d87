/* The higher functions that formulas can call: Bessel's, Airy's, elliptic integrals, orthogonal
 * polynomials and their kin. Conventions are SciPy's. Each is a row of one table. */
#ifndef ODFMP_SPECIAL_HIGHER_H
#define ODFMP_SPECIAL_HIGHER_H

#include "math/routine.h"

/* Safe to call from any thread. */
const Routine *higher_functions(size_t *count);

#endif
