#include "math/program.h"

#include <stdlib.h>

/* A node that two branches need is in both, so a program may be longer than its tape. */
enum { SPARE_INSTRUCTIONS = 20000, MOST_NESTING = 1000 };

typedef enum { UNSEEN, LISTED, READY } Readiness;

typedef struct {
    const Tape *tape;
    Program *program;
    Readiness *readiness;
    ARRAY(int) listed; /* a stretch for each block that is being written */
} Scheduler;

Replay *replay_open(Tape *tape) {
    Replay *replay = POOL_NEW(tape->pool, Replay, 1);
    replay->tape = tape;
    return replay;
}

static void *grown(Pool *pool, void *array, size_t room, size_t size) {
    char *block = pool_resize(pool, array ? (char *)array - size : NULL, room + 1, size);
    return block + size;
}

void replay_reserve(Replay *replay) {
    const Tape *tape = replay->tape;
    if (tape->nodes.count > replay->room) {
        size_t room = replay->room += tape->nodes.count;
        replay->values = grown(tape->pool, replay->values, room, sizeof(double));
        replay->losses = grown(tape->pool, replay->losses, room, sizeof(double));
        replay->carries = grown(tape->pool, replay->carries, room, sizeof(double));
        replay->slots = grown(tape->pool, replay->slots, room, sizeof(Slot));
        replay->values[NO_NODE] = replay->losses[NO_NODE] = 0;
        replay->slots[NO_NODE] = (Slot){.fixed = true};
    }
    for (size_t i = replay->count; i < tape->nodes.count; i++) {
        double value = replay->values[i] = tape->nodes.items[i].value;
        replay->carries[i] = 0;
        replay->slots[i] =
            (Slot){.jet = jet_constant(value), .start = value, .same = (int)i, .fixed = true};
    }
    replay->count = tape->nodes.count;
}

static int by_index(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

static void list(Scheduler *scheduler, int node) {
    if (node == NO_NODE || scheduler->readiness[node] != UNSEEN)
        return;
    Op op = scheduler->tape->nodes.items[node].op;
    if (op == OP_NUMBER || op == OP_BOUND)
        return;
    scheduler->readiness[node] = LISTED;
    ARRAY_PUSH(scheduler->tape->pool, scheduler->listed, node);
}

/* Lists the node, and all that it needs whichever way comparisons go. */
static size_t list_needs(Scheduler *scheduler, int whole) {
    size_t first = scheduler->listed.count;
    list(scheduler, whole);
    for (size_t i = first; i < scheduler->listed.count; i++) {
        const TapeNode *node = scheduler->tape->nodes.items + scheduler->listed.items[i];
        int needed = op_is_if(node->op) ? 1 : node->op == OP_INTEGRAL ? 2 : MOST_OPERANDS;
        for (int k = 0; k < needed; k++)
            list(scheduler, node->operands[k]);
    }
    if (scheduler->listed.count > first)
        qsort(scheduler->listed.items + first, scheduler->listed.count - first, sizeof(int),
              by_index);
    return first;
}

static bool write_node(Scheduler *scheduler, int index, int nesting);

/* Writes the listed nodes from `first` on that are not yet ready, unless they vary as `left_out`.
 */
static bool write_listed(Scheduler *scheduler, size_t first, unsigned left_out, int nesting) {
    for (size_t i = first, end = scheduler->listed.count; i < end; i++) {
        int index = scheduler->listed.items[i];
        if (scheduler->readiness[index] == LISTED &&
            !(scheduler->tape->nodes.items[index].varies & left_out) &&
            !write_node(scheduler, index, nesting + 1))
            return false;
    }
    return true;
}

static bool write_node(Scheduler *scheduler, int index, int nesting) {
    const TapeNode *node = scheduler->tape->nodes.items + index;
    Program *program = scheduler->program;
    bool integral = node->op == OP_INTEGRAL;
    if (nesting > MOST_NESTING ||
        program->instructions.count > 4 * scheduler->tape->nodes.count + SPARE_INSTRUCTIONS)
        return false;
    size_t first = list_needs(scheduler, integral ? node->operands[2] : NO_NODE);
    if (integral && !write_listed(scheduler, first, 1U << (int)node->number, nesting))
        return false;
    size_t place = program->instructions.count;
    ARRAY_PUSH(scheduler->tape->pool, program->instructions, (Instruction){*node, .index = index});
    for (int i = 0; i < (op_is_if(node->op) ? 2 : integral); i++) {
        size_t before = program->instructions.count;
        if (!integral)
            list_needs(scheduler, node->operands[1 + i]);
        if (!write_listed(scheduler, first, 0, nesting))
            return false;
        while (scheduler->listed.count > first)
            scheduler->readiness[scheduler->listed.items[--scheduler->listed.count]] = UNSEEN;
        program->instructions.items[place].lengths[i] = (int)(program->instructions.count - before);
    }
    scheduler->readiness[index] = READY;
    return true;
}

typedef struct {
    const Instruction *last_use;
    int steps; /* in the longest chain that leads to it */
} Lineage;

static bool is_elementary(const TapeNode *node) {
    return node->op >= OP_ADD && node->op <= OP_CALL && node->op != OP_REMAINDER &&
           !node_routine(node)->general && !node_routine(node)->divides;
}

/* How many instructions after `first` its several uses have all met again; 0 if they do not. */
static int step_from(const Lineage *nodes, Instruction *first, const Instruction *end) {
    const Instruction *reach = nodes[first->index].last_use;
    bool follows[LONGEST_STEP + 1] = {true};
    int uses = 0;
    for (int i = 1; i <= LONGEST_STEP && first + i < end && is_elementary(&first[i].node); i++) {
        Instruction *at = first + i;
        for (int k = 0; k < 2; k++) {
            int source = i - 1;
            while (source > OUTSIDE && first[source].index != at->node.operands[k])
                source--;
            at->sources[k] = (short)source;
            follows[i] |= source != OUTSIDE && follows[source];
        }
        uses += at->sources[0] == 0 || at->sources[1] == 0;
        if (at == reach)
            return uses > 1 ? i : 0;
        if (follows[i] && nodes[at->index].last_use > reach)
            reach = nodes[at->index].last_use;
    }
    return 0;
}

static void find_steps(Lineage *nodes, Instruction *at, const Instruction *end) {
    for (const Instruction *free = at; at < end; at += 1 + at->lengths[0] + at->lengths[1]) {
        Instruction *otherwise = at + 1 + at->lengths[0];
        find_steps(nodes, at + 1, otherwise);
        find_steps(nodes, otherwise, otherwise + at->lengths[1]);
        int *steps = &nodes[at->index].steps;
        for (int k = 0; k < MOST_OPERANDS && at->node.operands[k] != NO_NODE; k++)
            *steps = (int)greater(*steps, nodes[at->node.operands[k]].steps);
        bool may_start = at >= free && is_elementary(&at->node) && nodes[at->index].last_use;
        int length = may_start ? step_from(nodes, at, end) : 0;
        if (!length)
            continue;
        free = at + length;
        nodes[free->index].steps = *steps + 1;
        at[length].step = *steps ? length : 0; /* one step alone is no iteration */
    }
}

/* Sets each instruction's `step` and `sources`. */
static void mark_steps(const Tape *tape, Program *program) {
    Lineage *nodes = POOL_NEW(tape->pool, Lineage, tape->nodes.count);
    Instruction *first = program->instructions.items, *end = ARRAY_END(program->instructions);
    for (const Instruction *at = first; at < end; at++)
        for (int k = 0; k < MOST_OPERANDS && at->node.operands[k] != NO_NODE; k++)
            nodes[at->node.operands[k]].last_use = at;
    find_steps(nodes, first, end);
    pool_release(tape->pool, nodes);
}

static Program *program_of(const Tape *tape, int node) {
    Scheduler scheduler = {tape, POOL_NEW(tape->pool, Program, 1),
                           .readiness = POOL_NEW(tape->pool, Readiness, tape->nodes.count)};
    bool written = write_listed(&scheduler, list_needs(&scheduler, node), 0, 0);
    pool_release(tape->pool, scheduler.readiness);
    ARRAY_RELEASE(tape->pool, scheduler.listed);
    if (written && scheduler.program->instructions.count)
        mark_steps(tape, scheduler.program);
    return written ? scheduler.program : NULL;
}

Replay *replay_of(Tape *tape, int node) {
    Replay *replay = tape->replay = tape->replay ? tape->replay : replay_open(tape);
    while (tape->programs.count <= (size_t)node)
        ARRAY_PUSH(tape->pool, tape->programs, (Program *)NULL);
    if (!tape->programs.items[node]) {
        tape->programs.items[node] = program_of(tape, node);
        replay_reserve(replay);
    }
    replay->program = tape->programs.items[node];
    replay->node = node;
    return replay->program ? replay : NULL;
}
