#include "base/gsl.h"

#include <gsl/gsl_errno.h>
#include <stdatomic.h>
#include <stdbool.h>

void gsl_errors_as_status(void) {
    static atomic_bool begun, done;
    if (!atomic_exchange(&begun, true)) {
        gsl_set_error_handler_off();
        done = true;
    }
    while (!done)
        continue;
}
