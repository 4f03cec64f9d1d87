/* Messages for the user. They collect in a buffer; only the command line prints them. */
#ifndef ODFMP_BASE_DIAG_H
#define ODFMP_BASE_DIAG_H

#include "base/array.h"
#include "base/buffer.h"

/* A decoded input: valid UTF-8 without NUL, lines ending in '\n'. */
typedef struct {
    const char *name, *text;
    size_t length;
} Source;

/* Line and column count from 1, the column in characters; 0 means unknown. */
typedef struct {
    const Source *source;
    int line, column;
} Place;

/* A piece of the user's text and where it stands; `text` is NULL if it was not given. */
typedef struct {
    const char *text;
    Place place;
} Snippet;

/* An error that is no mere warning under --strict. */
typedef struct {
    Place place;
    size_t printed;    /* where its message starts */
    const char *lacks; /* see diag_lacks; or NULL */
} Fault;

typedef struct {
    Pool *pool;
    const char *subject; /* names the input when a message has no place */
    Buffer printed;
    Strings warnings; /* the first line of each */
    ARRAY(Fault) faults;
    Place working_on; /* to blame if time runs out */
    size_t errors;
    bool quiet, strict, muted;
} Diag;

Diag diag_make(Pool *pool, const char *subject);

/* Both return false, so that a failing function can return its result. */
bool diag_error(Diag *diag, Place place, const char *format, ...) PRINTF_LIKE(3, 4);
bool diag_warning(Diag *diag, Place place, const char *format, ...) PRINTF_LIKE(3, 4);

/* A result that the user asked for, or a blemish that is plain to see; it never fails a run. */
void diag_note(Diag *diag, Place place, const char *text);

/* Adds a whole error that another Diag has printed, before those on later lines of its file. */
void diag_insert(Diag *diag, Place place, const char *message);

/* Adds the fix to the latest message. Returns false like diag_error. */
bool diag_hint(Diag *diag, const char *format, ...) PRINTF_LIKE(2, 3);

/* Notes that the latest error is for want of a name that another part of the spec might have
 * defined; or, with "", of anything else that another part might have given. */
void diag_lacks(Diag *diag, const char *name);

/* How far the messages have come; rewinding drops those of a trial that came since. */
typedef struct {
    size_t printed, warnings, errors;
} DiagMark;

DiagMark diag_mark(const Diag *diag);
void diag_rewind(Diag *diag, DiagMark mark);

/* For work on another thread: it has the same settings and no messages. */
Diag diag_branch(const Diag *diag, Pool *pool);

/* Adds the messages of a branch as if they had been given here, so that none is said twice. */
void diag_absorb(Diag *diag, const Diag *branch);

Place place_at(const Source *source, const char *position);

/* The start of a line, or the end of the text if there are fewer lines. */
const char *source_line(const Source *source, int line);

#endif
