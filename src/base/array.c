#include "base/array.h"

#include <stdlib.h>
#include <string.h>

static int compare_numbers(const void *a, const void *b) {
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

void numbers_sort(Numbers numbers) {
    if (numbers.count)
        qsort(numbers.items, numbers.count, sizeof(double), compare_numbers);
}

void strings_add_new(Pool *pool, Strings *set, const char *text) {
    for (size_t i = 0; i < set->count; i++)
        if (strcmp(set->items[i], text) == 0)
            return;
    ARRAY_PUSH(pool, *set, text);
}
