/* A formula of named variables, for every kind of caller. It is recorded at its first use and then
 * replayed without Lua, which runs only what cannot be recorded. Where floats fail it is mended.
 * Errors are as in script/script.h: the first is reported, and after it every evaluation gives NaN.
 */
#ifndef ODFMP_SCRIPT_FORMULA_H
#define ODFMP_SCRIPT_FORMULA_H

#include "math/tape.h"
#include "script/script.h"

typedef struct Formula Formula;

/* The variables are identifiers, which hide globals of their names. They and the bindings must
 * outlive it. NULL after an error. */
Formula *formula_open(Script *script, Snippet expression, Strings variables,
                      const Bindings *bindings);

/* Of one variable, also called `alias` unless the user has defined that name. The expression may be
 * just the name of a function. */
Formula *script_formula(Script *script, Snippet expression, const char *variable, const char *alias,
                        const Bindings *bindings);

/* Likewise the real and the imaginary part of an expression. False after an error. */
bool script_complex_formula(Script *script, Snippet expression, const char *variable,
                            const char *alias, const Bindings *bindings, Formula *parts[2]);

/* One argument for each variable. NaN where the formula gives nil or false. */
double formula_value(Formula *formula, const double *arguments);
double formula_at(Formula *formula, double argument);

/* For a row of a table: where `words` has one with a text, that is the argument. What is neither
 * wanted nor nil or false is an error. */
Reply formula_reply(Formula *formula, const double *arguments, const Word *words, Wanted wanted);

/* Whether a condition holds. Anything but true, false and nil is an error. */
bool formula_holds(Formula *formula, const double *arguments);

/* The value, and its exact slopes by `count` variables from `first` on, which must be the same in
 * every call. False if they cannot be had here; differences may do. */
bool formula_gradient(Formula *formula, const double *arguments, size_t first, size_t count,
                      double *value, double *slopes);

/* The jets share one parameter. One that has a width must have a slope too, or it counts as a
 * single number. Adds the number of operations to `work`. */
Enclosure formula_enclose_all(Formula *formula, const Jet *arguments, Jet *result, size_t *work);
Enclosure formula_enclose(Formula *formula, Jet argument, Jet *result, size_t *work);

/* For the steps of a solution. From now on its enclosures take what underflows for zero, as floats
 * do; otherwise they only bound such a value, and say nothing of its derivatives. And their noise
 * leaves out the cancelling that wide numbers mend. */
void formula_serve_as_slope(Formula *formula);

/* Whether floats overflowed or underflowed in the latest evaluation or enclosure. */
bool formula_strained(const Formula *formula);

/* Whether an evaluation has taken an integral. */
bool formula_integrates(const Formula *formula);

/* Its operations so far, roughly. */
size_t formula_work(const Formula *formula);

/* Puts all of a formula of two variables on a tape, and gives its node; a condition is 1 where it
 * holds and 0 elsewhere. NO_NODE if the code needs real numbers, or is too long; that is no error.
 */
int formula_record(Formula *formula, Tape *tape, bool condition);

/* Its recording (math/program.h), or NULL. A run of that is not mended. */
Replay *formula_replay(Formula *formula);

/* 0 while it takes floats at their word, where they stay in range. It rises whenever values that
 * it has given may turn out otherwise. */
int formula_precision(const Formula *formula);

/* The rest is for a formula of one variable. */

/* The value at the place that `argument` stands for, a number with its noise: see math/ties.h. */
Enclosure formula_at_tie(Formula *formula, Jet argument, Jet *result, size_t *work);

/* These four are what a Function of trace/probe.h asks for. */
void formula_prepare(Formula *formula, Interval domain);
bool formula_sharpen(Formula *formula);
double formula_cost(const Formula *formula);
double formula_noise(Formula *formula, double argument);

/* As formula_prepare, but at whole numbers only, and not if one call may change the next. */
void formula_prepare_whole(Formula *formula, Interval domain);

/* Warns of the stretches of `shown` on which values could not be had, such as those of an integral
 * that diverges. `name` is the curve's. */
void formula_warn(Formula *formula, const char *name, Interval shown);

#endif
