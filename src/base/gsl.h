/* What all users of the GNU Scientific Library share. */
#ifndef ODFMP_BASE_GSL_H
#define ODFMP_BASE_GSL_H

/* By default an error in GSL aborts the program. After this it is a status. Any thread may call. */
void gsl_errors_as_status(void);

#endif
