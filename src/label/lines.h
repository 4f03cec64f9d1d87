/* The lines of a label. TeX sets a label in a box, where \\ does nothing, so its lines become the
 * rows of an alignment. Each row is a group, and must take up the styles of the one before. */
#ifndef ODFMP_LABEL_LINES_H
#define ODFMP_LABEL_LINES_H

#include "label/commands.h"
#include "spec/spec.h"

/* The whole label, or a group in it that is open while it is written. */
typedef struct {
    Mode mode;
    char closer; /* '}', '$' or ']' */
    Scope scope;
    const char *opening; /* what opened it, if it is a style; then its declarations so far */
    size_t start;        /* of its contents in the output */
    bool stacked;        /* it holds several lines */
    bool doubled;        /* it is math that $$ opened */
    bool unsure;         /* later braces may belong to some command in it */
    struct {
        const char *awaited; /* the modes of the arguments that it has yet to get */
        Scope scope;
        size_t start; /* in the output */
    } command;        /* the latest in it */
} Nest;

/* Whether a line can end in nests[depth]. If not, \\ is the matter of some command. */
bool lines_can_break(const Nest *nests, int depth);

/* Ends the line there; `between` is TeX for the gap. */
void lines_break(Nest *nests, int depth, const char *between, Buffer *out);

/* Call it once the contents of the nest are written. */
void lines_close(const Nest *nest, Label label, Buffer *out);

#endif
