/* The one reading layer: every spec, table, drawing, include and template comes through here,
 * and leaves as UTF-8 with '\n' line ends. */
#ifndef ODFMP_BASE_SOURCE_H
#define ODFMP_BASE_SOURCE_H

#include "base/diag.h"
#include "base/files.h"

#define MEGABYTE ((size_t)1 << 20)

#define LARGEST_SPEC (4 * MEGABYTE)

/* ASCII's own sign for a character that could not be read. */
#define UNDECODED '\x1A'

typedef struct TableFile TableFile; /* table/table.c */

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
    TableFile *tables;    /* those that have been read */
    bool summed;          /* whether to keep ... */
    ARRAY(Checksum) sums; /* ... these, of the very bytes that were read; the spec's is first */
} Inputs;

/* Decodes UTF-8, or what a byte-order mark names. May reuse the bytes. NULL after an error. */
const Source *source_decode(Diag *diag, const char *name, Buffer bytes);

/* Frees the text of a decoded source early; no place in it may be reported afterwards. */
void source_release(Pool *pool, const Source *source);

/* Reads `path`, or standard input if it is NULL. Errors point at `wanted_at`. */
const Source *inputs_read(Inputs *inputs, const char *path, size_t limit, Place wanted_at);

/* Reads a file that a spec names, relative to the file in which the name stands. */
const Source *inputs_read_named(Inputs *inputs, Snippet name, size_t limit);

/* Likewise for a table, of which little may be used: NUL bytes that pad it become blanks, and bytes
 * that are not of its encoding become UNDECODED. */
const Source *inputs_read_table(Inputs *inputs, Snippet name, Snippet encoding, size_t limit);

/* False, after an error, if this text of a table holds such a byte. */
bool source_check_decoded(Diag *diag, const Source *source, const char *text, size_t length);

/* Adds the fix for that to the latest message. Returns false. */
bool source_hint_encoding(Diag *diag);

#endif
