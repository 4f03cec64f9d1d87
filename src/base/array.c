#include "base/array.h"

#include <string.h>

static int compare_numbers(const void *a, const void *b) {
    return number_order(*(const double *)a, *(const double *)b);
}

void numbers_sort(Numbers numbers) {
    ARRAY_SORT(numbers, compare_numbers);
}

void numbers_sort_distinct(Numbers *numbers) {
    size_t kept = 0;
    numbers_sort(*numbers);
    for (size_t i = 0; i < numbers->count; i++)
        if (!kept || numbers->items[i] > numbers->items[kept - 1])
            numbers->items[kept++] = numbers->items[i];
    numbers->count = kept;
}

bool numbers_equal(Numbers a, Numbers b) {
    bool equal = a.count == b.count;
    for (size_t i = 0; i < a.count && equal; i++)
        equal = a.items[i] == b.items[i];
    return equal;
}

bool strings_have(Strings set, const char *text) {
    for (size_t i = 0; i < set.count; i++)
        if (strcmp(set.items[i], text) == 0)
            return true;
    return false;
}

void strings_add_new(Pool *pool, Strings *set, const char *text) {
    if (!strings_have(*set, text))
        ARRAY_PUSH(pool, *set, text);
}
