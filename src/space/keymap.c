#include "space/keymap.h"

static KeySlot *slot_of(const KeyMap *map, uint64_t key) {
    const uint64_t golden = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t mixed = key * golden;
    for (size_t i = (size_t)((mixed ^ mixed >> 32) * golden >> 32);; i++) {
        KeySlot *slot = map->slots + (i & (map->capacity - 1));
        if (!slot->successor || (slot->low == (uint32_t)key && slot->high == key >> 32))
            return slot;
    }
}

static void grow(KeyMap *map) {
    KeyMap old = *map;
    map->capacity = old.capacity ? 2 * old.capacity : 64;
    map->slots = POOL_NEW(map->pool, KeySlot, map->capacity);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].successor)
            *slot_of(map, (uint64_t)old.slots[i].high << 32 | old.slots[i].low) = old.slots[i];
    pool_release(map->pool, old.slots);
}

uint32_t keymap_find(const KeyMap *map, uint64_t key) {
    const KeySlot *slot = map->count ? slot_of(map, key) : NULL;
    return slot && slot->successor ? slot->successor - 1 : NO_INDEX;
}

uint32_t keymap_intern(KeyMap *map, uint64_t key, size_t fresh) {
    if (3 * map->count >= 2 * map->capacity)
        grow(map);
    KeySlot *slot = slot_of(map, key);
    if (!slot->successor) {
        *slot = (KeySlot){(uint32_t)key, (uint32_t)(key >> 32), (uint32_t)fresh + 1};
        map->count++;
    }
    return slot->successor - 1;
}

void keymap_release(KeyMap *map) {
    pool_release(map->pool, map->slots);
    *map = (KeyMap){.pool = map->pool};
}
