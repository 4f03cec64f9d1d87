#include "base/vocabulary.h"

#include <string.h>

#include "base/text.h"

static size_t start_of(const Vocabulary *vocabulary, size_t index) {
    return index ? vocabulary->ends.items[index - 1] : 0;
}

/* The bucket that holds the string, or the empty one that would. */
static uint32_t *find_bucket(const Vocabulary *vocabulary, const char *bytes, size_t length) {
    uint64_t hash = bytes_hash(bytes, length);
    for (size_t at = (size_t)(hash ^ hash >> 32);; at++) {
        uint32_t *bucket = vocabulary->buckets + (at & (vocabulary->bucket_count - 1));
        if (!*bucket)
            return bucket;
        size_t start = start_of(vocabulary, *bucket - 1);
        if (vocabulary->ends.items[*bucket - 1] - start == length &&
            memcmp(vocabulary->bytes.items + start, bytes, length) == 0)
            return bucket;
    }
}

static void grow(Pool *pool, Vocabulary *vocabulary) {
    pool_release(pool, vocabulary->buckets);
    vocabulary->bucket_count = vocabulary->bucket_count ? 4 * vocabulary->bucket_count : 64;
    vocabulary->buckets = POOL_NEW(pool, uint32_t, vocabulary->bucket_count);
    for (size_t i = 0; i < vocabulary->ends.count; i++) {
        size_t start = start_of(vocabulary, i);
        *find_bucket(vocabulary, vocabulary->bytes.items + start,
                     vocabulary->ends.items[i] - start) = (uint32_t)i + 1;
    }
}

size_t vocabulary_index(Pool *pool, Vocabulary *vocabulary, const void *bytes, size_t length) {
    if (2 * vocabulary->ends.count >= vocabulary->bucket_count)
        grow(pool, vocabulary);
    uint32_t *bucket = find_bucket(vocabulary, bytes, length);
    if (!*bucket) {
        ARRAY_RESERVE(pool, vocabulary->bytes, vocabulary->bytes.count + length);
        memcpy(vocabulary->bytes.items + vocabulary->bytes.count, bytes, length);
        vocabulary->bytes.count += length;
        ARRAY_PUSH(pool, vocabulary->ends, vocabulary->bytes.count);
        *bucket = (uint32_t)vocabulary->ends.count;
    }
    return *bucket - 1;
}

void vocabulary_release(Pool *pool, Vocabulary *vocabulary) {
    ARRAY_RELEASE(pool, vocabulary->bytes);
    ARRAY_RELEASE(pool, vocabulary->ends);
    pool_release(pool, vocabulary->buckets);
    *vocabulary = (Vocabulary){0};
}
