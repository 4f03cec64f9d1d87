/* The user's Lua, in a sandbox with limits on time and memory. The first error is reported at its
 * line of the spec; after it every evaluation gives NaN. */
#ifndef ODFMP_SCRIPT_SCRIPT_H
#define ODFMP_SCRIPT_SCRIPT_H

#include "base/diag.h"
#include "base/value.h"
#include "math/point.h"

typedef struct Script Script;

enum { MOST_VARIABLES = 100 }; /* Lua allows a function 200 locals */

typedef enum { WANT_NUMBER, WANT_CONDITION, WANT_ANYTHING } Wanted;

/* A string, which need not be terminated. */
typedef struct {
    const char *text;
    size_t length;
} Word;

typedef enum { REPLY_NIL, REPLY_FALSE, REPLY_TRUE, REPLY_NUMBER, REPLY_TEXT } ReplyKind;

typedef struct {
    ReplyKind kind; /* REPLY_NIL also after an error */
    double number;  /* NaN unless it is one */
    Word text;      /* lasts until the script runs again */
} Reply;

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

typedef enum { NAME_FREE, NAME_FUNCTION, NAME_VALUE, NAME_YIELDING } NameUse;

/* What an identifier means in a formula so far. The library's names for complex numbers, such as i,
 * yield to any other use. */
NameUse script_name_use(Script *script, const char *name, const Bindings *bindings);

/* Must come before a change to the values of bindings that are in use. */
void script_unbind(Script *script);

/* A sandbox of its own for templates, in which the members of `variables` are globals. */
Script *script_open_templates(Diag *diag, const Value *variables);

bool script_expand(Script *script, const Source *template_source, Buffer *out);

#endif
