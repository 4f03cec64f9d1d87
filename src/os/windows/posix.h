/* What odfmp uses of POSIX and MinGW does not declare. The build puts this before every file. */
#ifndef ODFMP_OS_WINDOWS_POSIX_H
#define ODFMP_OS_WINDOWS_POSIX_H

#define EDQUOT 200 /* never given: a full quota is ENOSPC */

double lgamma_r(double x, int *sign);

#endif
