/* The rows of data among a table's lines. A line is data if the columns that are asked for can read
 * it, and a remark if it has only words where the others have values. What lies between is an error
 * amid the data, and is left out with a warning above or below it. */
#ifndef ODFMP_TABLE_ROWS_H
#define ODFMP_TABLE_ROWS_H

#include "table/column.h"

typedef ARRAY(const Column *) Columns;

/* Lines of one sort that deserve a warning. */
typedef struct {
    const TableLine *first;
    size_t count;
} Doubts;

typedef struct {
    const Table *table;
    Columns columns;
    const TableLine *line; /* the current row */
    size_t count;          /* of rows so far */
    bool parted;           /* empty lines or remarks stand before the current one */
    const Column *refused; /* one that cannot read the current row, or NULL */
    bool failed;

    const TableLine *next, *end;
    Row row, model;  /* a line that is looked into, and the first row of data */
    size_t last;     /* of the columns */
    double previous; /* value of the first of them */
    bool named;      /* the spec uses names of the header */
    bool foreign;    /* the lines now belong to another table */
    bool renamed;    /* such a one has been reported */
    Doubts skipped, commented, misshapen;
} Rows;

/* There must be a column. */
Rows rows_begin(const Table *table, Columns columns, bool named);

/* False at the end, and after an error. Whoever uses a row that is refused must report that. */
bool rows_next(Rows *rows);

/* Of the current row: NaN if it is missing, and 0 for text. */
static inline double rows_value(const Rows *rows, const Column *column) {
    return column->values[rows->line - rows->table->lines.items];
}

static inline Place rows_place(const Rows *rows) {
    return table_place(rows->table, rows->line);
}

#endif
