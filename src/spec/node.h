/* A YAML document as a tree in which every node knows its place. */
#ifndef ODFMP_SPEC_NODE_H
#define ODFMP_SPEC_NODE_H

#include "base/diag.h"

typedef enum { NODE_SCALAR, NODE_LIST, NODE_MAP } NodeKind;

/* Ways in which YAML may have read a scalar otherwise than its author meant. */
typedef enum {
    HAZARD_NONE,
    HAZARD_COMMENT, /* a '#' that looks like text cut it short */
    HAZARD_ESCAPE,  /* double quotes turned a TeX command into a control character */
} Hazard;

enum { NO_WORD = -1 };

typedef struct Node {
    Place place;
    const char *text; /* of a scalar */
    Snippet key;      /* within a map */
    struct Node *first, *last, *next;
    const struct Node *colors; /* the user's names for them, or NULL */
    size_t count;
    NodeKind kind;
    Hazard hazard;
    int word;             /* which of its key's keywords the scalar is, once checked */
    bool plain;           /* written without quotes */
    bool merged;          /* it came by `<<`, and yields to the map's own key */
    bool inherited;       /* it is a default, from another file or from above a panel */
    bool taken, outdated; /* of a y2axis: curves are on it elsewhere; yaxis has changed its range */
} Node;

/* NULL if `map` is NULL, is no map or lacks the key. */
const Node *node_get(const Node *map, const char *key);

/* Whether its key is one of these, which are parted by spaces. */
bool node_is_among(const Node *node, const char *keys);

/* A copy without children. */
Node *node_emptied(Pool *pool, const Node *node);

/* A copy of a map with only these keys, or if they are not `wanted`, with all others. */
Node *node_select(Pool *pool, const Node *map, const char *keys, bool wanted);

/* Leaves the parent without children, and returns the first. */
Node *node_take_children(Node *parent);

void node_append(Node *parent, Node *child);

/* The copy, which is returned, shares the child's own children. */
Node *node_append_copy(Pool *pool, Node *parent, const Node *child);

/* In their values. A tree is at most 32 deep. */
bool node_equal(const Node *a, const Node *b);

#endif
