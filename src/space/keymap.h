/* A hash table from 64-bit keys to indices. */
#ifndef ODFMP_SPACE_KEYMAP_H
#define ODFMP_SPACE_KEYMAP_H

#include <stdint.h>

#include "base/pool.h"

#define NO_INDEX UINT32_MAX

typedef struct {
    uint32_t low, high; /* of the key */
    uint32_t successor; /* of the index; 0 in an empty slot */
} KeySlot;

/* Starts as {.pool = pool}. */
typedef struct {
    Pool *pool;
    KeySlot *slots;
    size_t count, capacity;
} KeyMap;

/* NO_INDEX if the key has none. */
uint32_t keymap_find(const KeyMap *map, uint64_t key);

/* The key's index. If it has none yet, it gets `fresh`. */
uint32_t keymap_intern(KeyMap *map, uint64_t key, size_t fresh);

void keymap_release(KeyMap *map);

/* The same for both orders. */
static inline uint64_t key_of_pair(uint32_t a, uint32_t b) {
    return a < b ? (uint64_t)a << 32 | b : (uint64_t)b << 32 | a;
}

#endif
