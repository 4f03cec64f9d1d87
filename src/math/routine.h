/* A function that formulas can call is one row of a table, which holds its form for each kind of
 * number. The elementary rows are in math/routine.c, and the higher ones in special/. */
#ifndef ODFMP_MATH_ROUTINE_H
#define ODFMP_MATH_ROUTINE_H

#include "math/ball.h"
#include "math/jet.h"

/* What a node of math/tape.h does. */
typedef enum {
    OP_X,
    OP_Y,
    OP_VARIABLE, /* any later argument */
    OP_NUMBER,
    OP_ADD,
    OP_SUB,
    OP_MUL,
    OP_DIV,
    OP_POWER, /* to the node's number */
    OP_ABS,
    OP_MAX,
    OP_MIN,
    OP_REMAINDER, /* the first operand, which is a remainder after division by the second */
    /* These call the node's routine: */
    OP_CALL,
    OP_TAN,
    OP_ATAN2,
    OP_STAIRS,
    /* The number of these two is the depth of the integral, from 1: */
    OP_BOUND,    /* the variable of integration */
    OP_INTEGRAL, /* of the third operand, between the first two */
    OP_ESCAPE,   /* a branch that is not recorded, and must be run by Lua */
    /* These compare the first operand with the node's number, and give the second or the third: */
    OP_IF_BELOW,
    OP_IF_AT_MOST,
    OP_IF_ABOVE,
    OP_IF_AT_LEAST,
    OP_IF_EQUAL,
} Op;

/* How a function goes on beyond the range of floats, for math/vast.c. */
typedef enum {
    GROWTH_UNKNOWN,
    GROWTH_LINEAR,  /* f(c a, c b) = c f(a, b), which holds for sums */
    GROWTH_RATIO,   /* f(c a, c b) = f(a, b) */
    GROWTH_PRODUCT, /* or quotient */
    GROWTH_ROOT,
    GROWTH_POWER,
    GROWTH_LOG,
    GROWTH_LOG1P,
    /* These need an argument within that range: */
    GROWTH_EXP,
    GROWTH_HYPERBOLIC,
    GROWTH_GAMMA,
    GROWTH_ERFC,
} Growth;

enum { MOST_OPERANDS = BALL_MOST_ARGUMENTS };

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): rows give the first members in order */
typedef struct {
    const char *name; /* a metamethod's, for an operator */
    int arity;

    /* On floats and on jets. A row has one of these three pairs. No jet is undefined throughout.
     * The general form gets no NaN; it gives no jet for an order that varies, and the noise of its
     * jet includes its own error. */
    double (*general)(const double *arguments);
    bool (*general_jet)(const Jet *arguments, Jet *result);
    /* May be NULL. The stated limit that the arguments break, in words; or NULL. */
    const char *(*refusal)(const double *arguments);
    /* May be NULL. The value is the result times e^*exponent, and neither overflows. */
    double (*scaled)(const double *arguments, double *exponent);
    double (*unary)(double);
    Jet (*unary_jet)(Jet); /* NULL for OP_STAIRS */
    double (*binary)(double, double);
    Jet (*binary_jet)(Jet, Jet);

    /* Its derivatives by its last arguments, as Lua in the arguments a, b, c and the value y. */
    const char *slope;

    /* On wide numbers; with none of them it gains no digits. The last is a BallFunction's `at`. */
    int (*wide_unary)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
    int (*wide_binary)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);
    double (*wide)(const void *routine, mpfr_ptr result, const mpfr_srcptr *arguments);
    int cost; /* of that, in multiplications */

    Interval domain; /* outside which the first argument makes it undefined */
    Op op;
    Growth growth;
    bool ranging; /* it can overflow or underflow, unless its first argument is 0 */
    bool divides; /* it steps where its first argument is a multiple of its second */
} Routine;

/* An elementary one; NULL after the last. */
const Routine *routine_row(size_t index);

/* An elementary one, or NULL. */
const Routine *routine_named(const char *name);

/* The row of an operation from OP_ADD to OP_MIN. That of OP_POWER takes the exponent too. */
const Routine *routine_of(Op op);

static inline bool routine_is_circular(const Routine *routine) {
    return routine->unary == sin || routine->unary == cos || routine->unary == tan;
}

/* Lua's %. */
double routine_modulo(double a, double b);

double routine_at(const Routine *routine, const double *arguments);

/* False if it has no enclosure. */
bool routine_enclose(const Routine *routine, const Jet *arguments, Jet *result);

enum { STRAIN_OVERFLOW = 1, STRAIN_UNDERFLOW = 2, STRAINS = 3 };

/* Whether the value at these arguments has overflowed or underflowed. A pole is neither. */
unsigned routine_strain(const Routine *routine, const double *arguments, double value);

/* A BallFunction's `at` for a general routine that is only had in floats. */
double routine_in_floats(const void *routine, mpfr_ptr result, const mpfr_srcptr *arguments);

#endif
