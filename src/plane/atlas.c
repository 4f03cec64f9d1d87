#include "plane/atlas.h"

/* These bound the memory, at about 20 MB. Large boxes come first, and are worth most. */
enum { MOST_ENTRIES = 1 << 17, PLACES = 2 * MOST_ENTRIES };

struct Atlas {
    Pool *pool;
    ARRAY(AtlasEntry) entries;
    uint32_t *places; /* a hash table of the entries, which it counts from 1 */
    AtlasEntry spare; /* for a box that finds no room */
};

Atlas *atlas_open(Pool *pool) {
    Atlas *atlas = POOL_NEW(pool, Atlas, 1);
    atlas->pool = pool;
    atlas->places = POOL_NEW(pool, uint32_t, PLACES);
    return atlas;
}

void atlas_close(Pool *pool, Atlas *atlas) {
    ARRAY_RELEASE(pool, atlas->entries);
    pool_release(pool, atlas->places);
    pool_release(pool, atlas);
}

AtlasEntry *atlas_entry(Atlas *atlas, Box box) {
    size_t at = box_hash(box) % PLACES;
    for (; atlas->places[at]; at = (at + 1) % PLACES)
        if (box_equals(atlas->entries.items[atlas->places[at] - 1].box, box))
            return atlas->entries.items + atlas->places[at] - 1;
    atlas->spare = (AtlasEntry){.box = box};
    if (atlas->entries.count == MOST_ENTRIES)
        return &atlas->spare;
    ARRAY_PUSH(atlas->pool, atlas->entries, atlas->spare);
    atlas->places[at] = (uint32_t)atlas->entries.count;
    return &ARRAY_LAST(atlas->entries);
}
