#include "spec/node.h"

#include <string.h>

#include "base/text.h"

const Node *node_get(const Node *map, const char *key) {
    for (const Node *node = map && map->kind == NODE_MAP ? map->first : NULL; node;
         node = node->next)
        if (strcmp(node->key.text, key) == 0)
            return node;
    return NULL;
}

bool node_is_among(const Node *node, const char *keys) {
    return node->key.text && text_among(node->key.text, strlen(node->key.text), keys);
}

Node *node_emptied(Pool *pool, const Node *node) {
    Node *copy = POOL_NEW(pool, Node, 1);
    *copy = *node;
    node_take_children(copy);
    return copy;
}

Node *node_select(Pool *pool, const Node *map, const char *keys, bool wanted) {
    Node *copy = node_emptied(pool, map);
    for (const Node *node = map->first; node; node = node->next)
        if (node_is_among(node, keys) == wanted)
            node_append_copy(pool, copy, node);
    return copy;
}

Node *node_take_children(Node *parent) {
    Node *first = parent->first;
    parent->first = parent->last = NULL;
    parent->count = 0;
    return first;
}

void node_append(Node *parent, Node *child) {
    child->next = NULL;
    *(parent->last ? &parent->last->next : &parent->first) = child;
    parent->last = child;
    parent->count++;
}

Node *node_append_copy(Pool *pool, Node *parent, const Node *child) {
    Node *copy = POOL_NEW(pool, Node, 1);
    *copy = *child;
    node_append(parent, copy);
    return copy;
}

bool node_equal(const Node *a, const Node *b) {
    if (a->kind == NODE_SCALAR || a->count != b->count)
        return a->kind == b->kind && a->count == b->count && strcmp(a->text, b->text) == 0;
    for (a = a->first, b = b->first; a; a = a->next, b = b->next)
        if (!node_equal(a, b))
            return false;
    return true;
}
