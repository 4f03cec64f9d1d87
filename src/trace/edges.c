#include "trace/edges.h"

enum { LEAF = 8 }; /* edges */

/* A node of the tree, which holds the edges from `low` to below `high`. */
typedef struct {
    size_t index, low, high;
} EdgeNode;

static EdgeNode root_of(const EdgeTree *tree) {
    return (EdgeNode){1, 1, tree->samples.count};
}

static EdgeNode half_of(EdgeNode node, bool later) {
    size_t middle = (node.low + node.high) / 2;
    return later ? (EdgeNode){2 * node.index + 1, middle, node.high}
                 : (EdgeNode){2 * node.index, node.low, middle};
}

EdgeTree edges_open(Pool *pool, Samples samples, double reach) {
    size_t count = 4 * (samples.count / LEAF + 1);
    EdgeTree tree = {samples, reach, POOL_NEW(pool, Box, count), 0};
    for (size_t i = 0; i < count; i++)
        tree.boxes[i] = BOX_NONE;
    return tree;
}

static Box add_within(EdgeTree *tree, EdgeNode node, size_t first, size_t last) {
    Box *box = tree->boxes + node.index;
    if (node.high <= first || node.low > last)
        return *box;
    if (node.high - node.low > LEAF) {
        *box = box_hull(add_within(tree, half_of(node, false), first, last),
                        add_within(tree, half_of(node, true), first, last));
        return *box;
    }
    for (size_t edge = node.low; edge < node.high; edge++)
        for (size_t i = edge - 1; i <= edge && edge >= first && edge <= last; i++) {
            Point at = tree->samples.items[i].at;
            *box = box_hull(*box, box_grown((Box){at, at}, tree->reach));
        }
    return *box;
}

void edges_add(EdgeTree *tree, size_t first, size_t last) {
    add_within(tree, root_of(tree), first, last);
}

bool edges_pass(const EdgeTree *tree, size_t edge, Point at) {
    const Sample *end = tree->samples.items + edge;
    return sample_is_joined(end) && segment_distance(at, end[-1].at, end->at) <= tree->reach;
}

static size_t find(EdgeTree *tree, EdgeNode node, Point at, bool latest, size_t limit) {
    tree->work++;
    if (node.low > limit || !box_overlaps(tree->boxes[node.index], (Box){at, at}))
        return 0;
    if (node.high - node.low > LEAF) {
        size_t found = find(tree, half_of(node, latest), at, latest, limit);
        return found ? found : find(tree, half_of(node, !latest), at, latest, limit);
    }
    for (size_t i = 0; i < node.high - node.low; i++) {
        size_t edge = latest ? node.high - 1 - i : node.low + i;
        if (edge <= limit && edges_pass(tree, edge, at))
            return edge;
    }
    return 0;
}

size_t edges_earliest(EdgeTree *tree, Point at) {
    return find(tree, root_of(tree), at, false, tree->samples.count);
}

size_t edges_latest(EdgeTree *tree, Point at, size_t limit) {
    return find(tree, root_of(tree), at, true, limit);
}
