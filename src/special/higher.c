#include "special/higher.h"

#include <assert.h>
#include <gsl/gsl_errno.h>
#include <pthread.h>

#include "special/families.h"

enum { MOST_ROWS = 48 };

static Routine rows[MOST_ROWS];
static size_t row_count;

static void gather(void) {
    const Routine *const families[] = {AIRY_ROWS,     BESSEL_ROWS,      DISTRIBUTION_ROWS,
                                       ELLIPTIC_ROWS, EXPONENTIAL_ROWS, ORTHOGONAL_ROWS,
                                       ZETA_ROWS};
    gsl_set_error_handler_off(); /* it would abort */
    for (size_t i = 0; i < sizeof families / sizeof *families; i++)
        for (const Routine *row = families[i]; row->name; row++) {
            assert(row_count < MOST_ROWS);
            rows[row_count] = *row;
            rows[row_count].op = OP_CALL;
            rows[row_count++].domain = INTERVAL_ALL;
        }
}

const Routine *higher_functions(size_t *count) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, gather);
    *count = row_count;
    return rows;
}

bool is_derivative(double n) {
    return n >= 0 && n <= MOST_DERIVATIVES && is_whole(n);
}

const char *derivative_refusal(const double *arguments) {
    return is_derivative(arguments[0]) ? NULL : "at most 12 derivatives can be taken";
}
