/* The values of one column. All its cells together tell what their spellings mean. */
#ifndef ODFMP_TABLE_COLUMN_H
#define ODFMP_TABLE_COLUMN_H

#include "table/table.h"

/* The table keeps it. NULL after an error. */
const Column *column_read(Table *table, ColumnRequest request);

/* As in: column 2 (volts). */
const char *column_name(const Table *table, const Column *column);

/* Says why that line's cell is no value. Returns false. */
bool column_refuse(const Table *table, const Column *column, const TableLine *line);

#endif
