/* The user's Lua, in a sandbox with limits on time and memory. The first error is reported at its
 * line of the spec; after it every evaluation gives NaN. */
#ifndef ODFMP_SCRIPT_SCRIPT_H
#define ODFMP_SCRIPT_SCRIPT_H

#include "base/diag.h"
#include "base/value.h"
#include "math/jet.h"

typedef struct Script Script;
typedef struct Formula Formula;

/* A family's variable: a global for as long as that member is evaluated. */
typedef struct {
    const char *name;
    double value;
    const char *written; /* its expression, for labels; or NULL */
} Binding;

/* A binding without a value stands for the text that is written. Otherwise this is NULL. */
static inline const char *binding_word(Binding binding) {
    return isnan(binding.value) ? binding.written : NULL;
}

typedef ARRAY(Binding) Bindings;

/* With the math prelude. The diagnostics' pool owns it. */
Script *script_open(Diag *diag);

bool script_failed(const Script *script);

/* Tells of a chunk that will run later, so that the names it defines win over those of the
 * library in what runs before it. */
void script_announce(Script *script, const char *chunk);

/* Runs a chunk whose first line is at the snippet's place. */
bool script_run(Script *script, Snippet chunk);

/* Defines the constant `k` or the function `f(a, b)`. */
bool script_define(Script *script, Snippet name, Snippet body);

/* Whether script_define would stumble over an undefined name. Reports nothing. */
bool script_lacks_name(Script *script, Snippet name, Snippet body);

/* A finite constant. `bindings` may be NULL. */
bool script_number(Script *script, Snippet expression, const Bindings *bindings, double *value);

/* A function of `variable`, also called `alias` unless the user has defined that name.
 * The bindings must outlive it. NULL after an error. */
Formula *script_formula(Script *script, Snippet expression, const char *variable, const char *alias,
                        const Bindings *bindings);

/* NaN where the formula gives nil or false. */
double formula_at(Formula *formula, double argument);

Enclosure formula_enclose(Formula *formula, Jet argument, Jet *result, size_t *work);

/* The value at the place that `argument` stands for, a number with its noise: see script/ties.h. */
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

/* A sandbox of its own for templates, in which the members of `variables` are globals. */
Script *script_open_templates(Diag *diag, const Value *variables);

bool script_expand(Script *script, const Source *template_source, Buffer *out);

#endif
