#include "base/array.h"

#include <stdlib.h>

static int compare_numbers(const void *a, const void *b) {
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

void numbers_sort(Numbers numbers) {
    if (numbers.count)
        qsort(numbers.items, numbers.count, sizeof(double), compare_numbers);
}
