/* The one reading layer: every spec, table, drawing, include and template comes through here,
 * and leaves as UTF-8 with '\n' line ends. */
#ifndef ODFMP_BASE_SOURCE_H
#define ODFMP_BASE_SOURCE_H

#include "base/diag.h"
#include "base/files.h"

#define MEGABYTE ((size_t)1 << 20)

#define LARGEST_SPEC (4 * MEGABYTE)

/* A file that a spec names, and the way to its folder from the job's own spec. */
typedef struct {
    const Source *source;
    const char *folder;
} Home;

/* A file's MD5 sum, which is the one kind that TeX can compute. */
typedef struct {
    const char *name; /* as seen from the job's spec; NULL unless a spec names the file */
    char digits[33];
} Checksum;

/* The files that one job reads. */
typedef struct {
    Diag *diag;
    const Files *files;
    const char *folder; /* the spec's, which its file names are relative to */
    Strings paths;      /* as opened, also those that failed to open */
    Strings names;      /* of those that the spec names, as it would */
    ARRAY(Home) homes;
    bool summed;          /* whether to keep ... */
    ARRAY(Checksum) sums; /* ... these, of the very bytes that were read; the spec's is first */
} Inputs;

/* Decodes UTF-8, UTF-16, UTF-32 or Windows-1252. May reuse the bytes. NULL after an error. */
const Source *source_decode(Diag *diag, const char *name, Buffer bytes);

/* Frees the text of a decoded source early; no place in it may be reported afterwards. */
void source_release(Pool *pool, const Source *source);

/* Reads `path`, or standard input if it is NULL. Errors point at `wanted_at`. */
const Source *inputs_read(Inputs *inputs, const char *path, size_t limit, Place wanted_at);

/* Reads a file that a spec names, relative to the file in which the name stands. */
const Source *inputs_read_named(Inputs *inputs, Snippet name, size_t limit);

/* Likewise for a table, of which little may be used. NUL bytes become blanks, and bytes that are
 * not UTF-8 are read as Windows-1252 in silence. */
const Source *inputs_read_table(Inputs *inputs, Snippet name, size_t limit);

/* Warns if this text of a table, which is to be printed, may have been misread so. */
void source_warn_of_guess(Diag *diag, const Source *source, const char *text, size_t length);

#endif
