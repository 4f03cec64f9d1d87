/* A closing row of totals would be drawn as one more measurement. Its arithmetic gives it away. */
#ifndef ODFMP_TABLE_TOTALS_H
#define ODFMP_TABLE_TOTALS_H

#include "table/table.h"

/* The line near the end that begins with a word of its own, and sums up the lines above it in these
 * columns; or NULL. */
const TableLine *totals_find(const Table *table, const Column *const *columns, size_t count);

#endif
