#include "plane/nodes.h"

#include <string.h>

bool node_is_named(const TapeNode *node, const char *name) {
    return node->routine && strcmp(node->routine->name, name) == 0;
}

int nodes_call(Tape *tape, const char *name, int operand) {
    return tape_call(tape, routine_named(name), &operand, POLES_PASS);
}

bool *nodes_used(const Tape *tape, int whole) {
    bool *used = POOL_NEW(tape->pool, bool, (size_t)whole + 1);
    used[whole] = true;
    for (int i = whole; i >= 0; i--) {
        const int *operands = tape->nodes.items[i].operands;
        for (int k = 0; used[i] && k < MOST_OPERANDS && operands[k] != NO_NODE; k++)
            used[operands[k]] = true;
    }
    return used;
}

int nodes_substitute(Tape *tape, int whole, int part, int other) {
    bool *used = nodes_used(tape, whole);
    int *copies = POOL_NEW(tape->pool, int, (size_t)whole + 1);
    for (int i = 0; i <= whole; i++) {
        TapeNode node = tape->nodes.items[i];
        bool changed = false;
        for (int k = 0; used[i] && k < MOST_OPERANDS && node.operands[k] != NO_NODE; k++) {
            changed = changed || copies[node.operands[k]] != node.operands[k];
            node.operands[k] = copies[node.operands[k]];
        }
        copies[i] = i == part ? other : changed ? tape_add(tape, node) : i;
    }
    int result = copies[whole];
    pool_release(tape->pool, copies);
    pool_release(tape->pool, used);
    return result;
}
