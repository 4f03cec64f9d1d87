/* A formula of several named variables, on floats and on intervals. Errors are as in
 * script/script.h: the first is reported, and after it every evaluation gives NaN. */
#ifndef ODFMP_SCRIPT_MULTIVARIATE_H
#define ODFMP_SCRIPT_MULTIVARIATE_H

#include "math/tape.h"
#include "script/script.h"

enum { MOST_VARIABLES = 100 }; /* Lua allows a function 200 locals */

typedef struct Multivariate Multivariate;

typedef enum { NAME_FREE, NAME_FUNCTION, NAME_VALUE } NameUse;

/* What an identifier means in a formula so far. */
NameUse script_name_use(Script *script, const char *name, const Bindings *bindings);

/* The variables are identifiers, which hide globals of their names. They and the bindings must
 * outlive it. NULL after an error. */
Multivariate *script_multivariate(Script *script, Snippet expression, Strings variables,
                                  const Bindings *bindings);

/* From now on its enclosures take what underflows for zero, as floats do. Otherwise they only bound
 * such a value, and say nothing of its derivatives. */
void multivariate_let_underflow(Multivariate *formula);

/* One argument for each variable. NaN where the formula gives nil or false. */
double multivariate_at(Multivariate *formula, const double *arguments);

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

typedef enum { WANT_NUMBER, WANT_CONDITION, WANT_ANYTHING } Wanted;

/* For a row of a table: where `words` has one with a text, that is the argument. What is neither
 * wanted nor nil or false is an error. */
Reply multivariate_reply(Multivariate *formula, const double *arguments, const Word *words,
                         Wanted wanted);

/* Must come before a change to the values of bindings that are in use. */
void script_unbind(Script *script);

/* The jets share one parameter. One that has a width must have a slope too, or it counts as a
 * single number. Adds the number of operations to `work`. */
Enclosure multivariate_enclose(Multivariate *formula, const Jet *arguments, Jet *result,
                               size_t *work);

/* The operations that its script has done so far, roughly. */
size_t multivariate_work(const Multivariate *formula);

/* Whether a condition holds. Anything but true, false and nil is an error. */
bool multivariate_holds(Multivariate *formula, const double *arguments);

/* Puts a formula of two variables on a tape, as script/record.h describes, and gives its node or
 * NO_NODE. */
int multivariate_record(Multivariate *formula, Tape *tape, bool condition);

#endif
