/* Numbers byte strings from 0, in the order in which they first come. */
#ifndef ODFMP_BASE_VOCABULARY_H
#define ODFMP_BASE_VOCABULARY_H

#include <stdint.h>

#include "base/array.h"

/* Starts as {0}. */
typedef struct {
    ARRAY(char) bytes;
    ARRAY(size_t) ends; /* of each string in the bytes */
    uint32_t *buckets;  /* each a string's number from 1, or 0 */
    size_t bucket_count;
} Vocabulary;

/* A new string is copied, and gets the next number. */
size_t vocabulary_index(Pool *pool, Vocabulary *vocabulary, const void *bytes, size_t length);

void vocabulary_release(Pool *pool, Vocabulary *vocabulary);

#endif
