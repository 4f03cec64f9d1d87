/* Wide numbers: a midpoint of any precision and almost any size, from MPFR, with an estimate of
 * how far rounding has carried it from the truth. */
#ifndef ODFMP_MATH_BALL_H
#define ODFMP_MATH_BALL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <mpfr.h>

/* Its digits follow it in memory, so it must not be moved, and needs no freeing. */
typedef struct {
    mpfr_t middle;
    double blur; /* the binary logarithm of the radius: -INFINITY if exact, INFINITY if unknown */
} Ball;

enum { BALL_MOST_ARGUMENTS = 3 };

/* Sets `result` and gives the binary logarithm of its own error, relative to the result. */
typedef struct {
    double (*at)(const void *context, mpfr_ptr result, const mpfr_srcptr *arguments);
    const void *context;
    int arity;
} BallFunction;

/* Before a thread uses balls; again does no harm. */
void ball_begin(void);

/* Before it ends: frees what MPFR keeps for it. */
void ball_end(void);

size_t ball_bytes(int bits);

/* An exact zero in that many bytes. */
Ball *ball_place(void *memory, int bits);

/* Records that MPFR rounded the middle, if its ternary value `inexact` says so. */
void ball_round(Ball *ball, int inexact);

/* What a BallFunction gives for such a value. */
double ball_rounding(mpfr_srcptr result, int inexact);

/* Whether the ball is one float exactly. */
bool ball_is_float(const Ball *ball);

/* Whether it is inexact, and may be zero. */
bool ball_is_drowned(const Ball *ball);

/* The binary logarithm of the middle's size. */
double ball_size(const Ball *ball);

/* The result may be no operand. */
void ball_add(Ball *result, const Ball *a, const Ball *b);
void ball_sub(Ball *result, const Ball *a, const Ball *b);
void ball_mul(Ball *result, const Ball *a, const Ball *b);
void ball_div(Ball *result, const Ball *a, const Ball *b);

/* Finds how the arguments' errors carry over by moving each in turn. Gives the number of calls. */
int ball_apply(Ball *result, BallFunction f, const Ball *const *arguments);

#endif
