/* Typed values from a checked tree. A map or a node may be NULL, and a key may be missing. */
#ifndef ODFMP_SPEC_FIELDS_H
#define ODFMP_SPEC_FIELDS_H

#include "spec/node.h"
#include "spec/spec.h"

/* Without text unless the value is a scalar. */
Snippet field_snippet(const Node *node);
Snippet field_text(const Node *map, const char *key);

/* Which of its keywords the value is. */
int field_word(const Node *map, const char *key, int otherwise);

/* The first member of a list or a map. */
const Node *field_first(const Node *map, const char *key);

/* One scalar, or the two of a list. A keyword stands for no value. */
void field_pair(const Node *node, Snippet pair[2]);

/* The scalars of a list, or of a list of lists. */
void field_gather(Pool *pool, const Node *list, Snippets *snippets);

Label field_label_of(const Node *node);
Label field_label(const Node *map, const char *key);
StyleSpec field_style(Diag *diag, const Node *map);

/* Of a curve, a surface or `coloraxis`. */
ColoringSpec field_coloring(Diag *diag, const Node *map);

/* The variables of `for`. */
Family field_family(Diag *diag, const Node *map);

/* Which one of `keys` the map has. `node` receives its value. */
int field_kind(Diag *diag, const Node *map, const char *const *keys, int count, const char *owner,
               const Node **node);

/* Each reports an error for every key that breaks its rule; `keys` are parted by spaces. A default
 * is never forbidden. */
void field_require(Diag *diag, const Node *map, const char *keys, const char *owner);
void field_forbid_unless(Diag *diag, bool allowed, const Node *map, const char *keys,
                         const char *where);

/* In pt, unless it has a unit. */
Length field_length(Pool *pool, const Node *map, const char *key);

/* Splits a unit off the text; a bare number has `unit`. */
Length length_parse(Pool *pool, Snippet text, double unit);

#endif
