#include "plane/web.h"

#include <stdlib.h>

void web_link(Web *web, Box box, bool outside, const int ends[2], size_t first,
              const Verdict *verdict) {
    for (int i = 0; i < 2; i++) {
        EdgeCrossing *crossing = web->crossings.items + ends[i];
        crossing->links[crossing_side(crossing, box) != outside] = (int)web->links.count;
    }
    ARRAY_PUSH(web->chart->pool, web->links,
               (WebLink){{ends[0], ends[1]},
                         (int)first,
                         (int)(web->beads.count - first),
                         verdict->kind == BOX_GUARDED ? verdict->guard.node : NO_NODE,
                         verdict->strict,
                         verdict->guard.level});
}

double crossing_round(const EdgeCrossing *crossing, Box box) {
    int axis = crossing->axis;
    double low = point_get(box.low, axis);
    double share = (point_get(crossing->at, axis) - low) / (point_get(box.high, axis) - low);
    if (crossing_side(crossing, box))
        return axis ? 4 - share : share;
    return axis ? 1 + share : 3 - share;
}

typedef struct {
    double key;
    int index;
} Keyed;

static int by_key(const void *first, const void *second) {
    const Keyed *a = first, *b = second;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key) : a->index - b->index;
}

void web_sort(const Web *web, Tile tile, int axis) {
    Keyed *keyed = POOL_NEW(web->chart->pool, Keyed, tile.count);
    for (size_t i = 0; i < tile.count; i++) {
        const EdgeCrossing *crossing = web->crossings.items + tile.crossings[i];
        keyed[i] = (Keyed){axis == AXIS_ROUND ? crossing_round(crossing, tile.box)
                                              : point_get(crossing->at, axis),
                           tile.crossings[i]};
    }
    qsort(keyed, tile.count, sizeof *keyed, by_key);
    for (size_t i = 0; i < tile.count; i++)
        tile.crossings[i] = keyed[i].index;
    pool_release(web->chart->pool, keyed);
}
