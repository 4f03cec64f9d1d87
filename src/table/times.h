/* A column of dates or clock times. */
#ifndef ODFMP_TABLE_TIMES_H
#define ODFMP_TABLE_TIMES_H

#include "table/table.h"

/* Whether numbers such as 10.2023 are months: they step evenly, or some have a leading zero. */
bool column_holds_months(const Table *table, const Column *column);

/* Gives the column its values. False after an error. */
bool column_read_times(const Table *table, Column *column, const char *format);

/* Warns of dates that may be seasons or versions. */
void column_doubt_dates(const Table *table, const Column *column);

#endif
