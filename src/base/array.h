/* Growable arrays in a pool. An array starts as {0}; pushing may move its items. */
#ifndef ODFMP_BASE_ARRAY_H
#define ODFMP_BASE_ARRAY_H

#include <stdlib.h>

#include "base/pool.h"

#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

typedef ARRAY(double) Numbers;
typedef ARRAY(const char *) Strings;

/* Into rising order; none may be NaN. */
void numbers_sort(Numbers numbers);

/* Likewise, and only one of equal ones stays. */
void numbers_sort_distinct(Numbers *numbers);

bool numbers_equal(Numbers a, Numbers b);

/* -1, 0 or 1, as a comparison for sorting wants it. */
static inline int number_order(double a, double b) {
    return (a > b) - (a < b);
}

bool strings_have(Strings set, const char *text);

/* Pushes the text unless an equal one is there. */
void strings_add_new(Pool *pool, Strings *set, const char *text);

#define COUNT_OF(table) (sizeof(table) / sizeof((table)[0]))

static inline void *array_grow(Pool *pool, void *items, size_t *capacity, size_t wanted,
                               size_t size) {
    if (items && wanted <= *capacity)
        return items;
    *capacity = wanted > 2 * *capacity ? wanted + 3 : 2 * *capacity;
    return pool_resize(pool, items, *capacity, size);
}

#define ARRAY_RESERVE(pool, array, wanted)                                                         \
    ((array).items =                                                                               \
         array_grow(pool, (array).items, &(array).capacity, wanted, sizeof *(array).items))

/* The value may read the array, but must not grow it. */
#define ARRAY_PUSH(pool, array, ...)                                                               \
    (ARRAY_RESERVE(pool, array, (array).count + 1), (array).items[(array).count] = (__VA_ARGS__),  \
     (void)(array).count++)

/* Pushes all items of another array. */
#define ARRAY_EXTEND(pool, array, more)                                                            \
    for (size_t pushed = 0; pushed < (more).count; pushed++)                                       \
    ARRAY_PUSH(pool, array, (more).items[pushed])

/* qsort may not be given the NULL of an empty array. */
#define ARRAY_SORT(array, compare)                                                                 \
    ((array).count ? qsort((array).items, (array).count, sizeof *(array).items, compare) : (void)0)

#define ARRAY_LAST(array) ((array).items[(array).count - 1])

#define ARRAY_RELEASE(pool, array)                                                                 \
    (pool_release(pool, (array).items), (array).items = NULL, (array).count = (array).capacity = 0)

/* Just past the last item. An empty array may have no memory, and C adds nothing to NULL. */
#define ARRAY_END(array) ((array).count ? (array).items + (array).count : (array).items)

/* `keys` is a member of the first of `count` items, which are `size` bytes apart. */
static inline size_t array_rank(const char *keys, size_t count, size_t size, double value) {
    size_t low = 0, high = count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (*(const double *)(const void *)(keys + middle * size) < value)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* How many items have that member below the value. The member rises with them. */
#define ARRAY_RANK(array, member, value)                                                           \
    ((array).count ? array_rank((const char *)&(array).items->member, (array).count,               \
                                sizeof *(array).items, value)                                      \
                   : 0)

#endif
