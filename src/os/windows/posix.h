/* What odfmp uses of POSIX and MinGW does not declare. The build puts this before every file. */
#ifndef ODFMP_OS_WINDOWS_POSIX_H
#define ODFMP_OS_WINDOWS_POSIX_H

#define _POSIX_THREAD_SAFE_FUNCTIONS 1
#define EDQUOT 200 /* never given: a full quota is ENOSPC */

#include <math.h>

/* odfmp counts with these, and MinGW's own may give -1 for true. */
#undef isnan
#undef isinf
#undef isfinite
#undef signbit
#define isnan __builtin_isnan
#define isinf __builtin_isinf
#define isfinite __builtin_isfinite
#define signbit __builtin_signbit

double jn(int order, double x);
double yn(int order, double x);

/* Without musl's mathematics, as under MSYS2, there is no lgamma_r. odfmp asks for no sign. */
#ifdef MUSL_MATHEMATICS
double lgamma_r(double x, int *sign);
#else
#define lgamma_r(x, sign) ((void)(sign), lgamma(x))
#endif

#endif
