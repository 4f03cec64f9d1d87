/* Columns by name. */
#ifndef ODFMP_TABLE_NAMES_H
#define ODFMP_TABLE_NAMES_H

#include "table/table.h"

/* The column of that name or number; where both would do, `prefer_name` decides. False after an
 * error. */
bool table_find(const Table *table, Snippet name, bool prefer_name, size_t *column);

/* The first (0) or second (1) column that holds anything; NO_COLUMN if there is none. */
size_t table_default(const Table *table, int which);

/* How many cells from that column on make up one value: a date may have its time beside it. */
size_t table_span(const Table *table, size_t column);

/* The column's name, if that can label an axis; otherwise empty. `named` says that the spec has
 * used names of this header. */
Cell table_title(const Table *table, size_t column, bool named);

/* Adds the names of the columns to the latest message. Returns false. */
bool table_hint_names(const Table *table);

#endif
