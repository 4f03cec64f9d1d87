/* The formulas of a plot in space: all that this room asks of the script. */
#ifndef ODFMP_SURFACES_EXPRESSION_H
#define ODFMP_SURFACES_EXPRESSION_H

#include "plot/plot.h"

enum { MOST_LETTERS = 5 };

/* Without a `left` there is none. */
typedef struct {
    Formula *left, *right; /* the right side of an equation, or NULL */
    Formula *indicator;    /* of a condition: 1 or 0 */
    size_t count;          /* of its variables */
} Expression;

/* Each letter names a variable. The bare name of a function stands for its call with the first
 * `arity` of them. Without text nothing is read. False after an error. */
bool expression_read(const Plot *plot, Snippet text, const char *letters, int arity,
                     const Bindings *bindings, Expression *expression);

bool expression_read_condition(const Plot *plot, Snippet text, const char *letters, int arity,
                               const Bindings *bindings, Expression *expression);

/* In x, y and z: two sides, or one that is zero. */
bool expression_read_equation(const Plot *plot, Snippet text, const Bindings *bindings,
                              Expression *expression);

/* Of an equation, its left side less its right. NaN where it is undefined. */
double expression_at(const Expression *expression, const double *arguments);

/* Of a condition. One that is not given holds everywhere. */
bool expression_holds(const Expression *expression, const double *arguments);

/* Its value is empty if it is undefined throughout, and unbounded if nothing is known. Of a
 * condition, it holds 1 if that may be true. `outcome` is raised to UNDECIDED if it may begin, end
 * or jump there. */
Jet expression_enclose(const Expression *expression, const Jet *arguments, Enclosure *outcome);

#endif
