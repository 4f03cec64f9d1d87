/* glibc's qsort keeps equal items in their order, and the output follows that order. Elsewhere this
 * takes the place of the C library's. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef __GLIBC__

typedef int Comparison(const void *, const void *);

static void merge_sort(char *items, size_t count, size_t size, Comparison *compare, char *spare) {
    if (count < 2)
        return;
    size_t half = count / 2;
    char *right = items + half * size, *end = items + count * size;
    merge_sort(items, half, size, compare, spare);
    merge_sort(right, count - half, size, compare, spare);
    const char *left = memcpy(spare, items, half * size);
    for (; items < right; items += size) {
        if (right == end || compare(left, right) <= 0) {
            memcpy(items, left, size);
            left += size;
        } else {
            memcpy(items, right, size);
            right += size;
        }
    }
}

void qsort(void *items, size_t count, size_t size, Comparison *compare) {
    char *spare = malloc(count / 2 * size + 1);
    if (!spare) {
        (void)fputs("odfmp: error: there is not enough memory\n", stderr);
        _Exit(EXIT_FAILURE);
    }
    merge_sort(items, count, size, compare, spare);
    free(spare);
}

#endif
