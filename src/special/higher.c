#include "special/higher.h"

#include "base/gsl.h"
#include "special/families.h"

const Routine *higher_row(size_t index) {
    static const Routine *const families[] = {AIRY_ROWS,     BESSEL_ROWS,      DISTRIBUTION_ROWS,
                                              ELLIPTIC_ROWS, EXPONENTIAL_ROWS, ORTHOGONAL_ROWS,
                                              ZETA_ROWS};
    if (index == 0)
        gsl_errors_as_status();
    for (size_t i = 0; i < COUNT_OF(families); i++)
        for (const Routine *row = families[i]; row->name; row++)
            if (index-- == 0)
                return row;
    return NULL;
}

bool is_derivative(double n) {
    return n >= 0 && n <= MOST_DERIVATIVES && is_whole(n);
}

const char *derivative_refusal(const double *arguments) {
    return is_derivative(arguments[0]) ? NULL : "at most 12 derivatives can be taken";
}
