/* A CSV, TSV or whitespace table: its lines, its cells and the names of its columns. A job reads
 * and cuts each table once, however many curves use it. table/column.h gives the values, and
 * table/rows.h tells data from remarks. Columns count from 0 here, and from 1 for the user. */
#ifndef ODFMP_TABLE_TABLE_H
#define ODFMP_TABLE_TABLE_H

#include <math.h>
#include <stdint.h>

#include "base/source.h"
#include "table/header.h"

#define NO_COLUMN SIZE_MAX
#define NO_HEADER SIZE_MAX
#define LARGEST_TABLE (256 * MEGABYTE)

enum { MOST_ROWS = 5000000 };

/* What the user has said. Zero leaves each to the table. */
typedef struct {
    Snippet encoding;
    const char *date_format;
    size_t skip;   /* lines at the top */
    size_t header; /* its line, from 1; or NO_HEADER */
    char delimiter;
    char decimal;    /* '.' or ',' */
    char date_order; /* 'd' or 'm', whichever comes first */
    bool transposed;
} TableOptions;

/* A name that a spec uses, which may show where the header is. */
typedef struct {
    const char *text;
    bool optional; /* it also means something without a header: a constant, or a column's number */
} WantedName;

typedef ARRAY(WantedName) WantedNames;

/* A line of the body that is not empty. */
typedef struct {
    uint32_t start;         /* in the source */
    uint32_t first;         /* of its cells, among the table's */
    uint16_t cells, filled; /* as in a Row */
    bool comment, unclosed;
    bool parted;  /* an empty line stands before it */
    bool heading; /* it repeats the header */
} TableLine;

/* The value of a cell that is not what its column holds. No cell can spell it. */
#define REFUSED INFINITY

typedef enum {
    READS_VALUES, /* or text, if that is what the column holds, and it is unlike spoilt numbers */
    READS_EITHER, /* whichever it holds */
    READS_TEXT    /* whatever it holds */
} Reads;

typedef struct {
    size_t index, span; /* of cells */
    Reads reads;
    bool formatted; /* the table's date format is meant for it */
    bool runs_on;   /* its clock times may run on through midnight */
    bool years;     /* rows are picked, so bare years may stand among its dates */
} ColumnRequest;

typedef struct {
    ColumnRequest request;
    ColumnKind kind;
    double *values; /* one for each line: NaN if it is missing, 0 for text, or REFUSED */

    char decimal;
    bool percent; /* its numbers are written so */
    bool empty;   /* none of its cells holds anything */

    bool dated;     /* its times have dates */
    bool wraps;     /* or they run on through midnight */
    bool elapsed;   /* or they go beyond 24 hours */
    bool day_first; /* in 1/2/2024 */
    double zone;    /* seconds ahead of UTC; NaN if no time says, infinite if they differ */
} Column;

typedef struct {
    Diag *diag;
    const Source *source;
    TableOptions options;
    Dialect dialect;
    Heading heading;
    size_t widest; /* a row with more cells has some to spare */

    ARRAY(TableLine) lines;
    ARRAY(uint32_t) cell_starts;
    ARRAY(uint16_t) cell_lengths; /* a longer cell is neither a value nor a label, and is cut */
    ARRAY(Column *) columns;      /* those that have been read */
    TableFile *transposed;        /* or NULL */
} Table;

/* NULL after an error. */
Table *table_open(Inputs *inputs, Snippet name, TableOptions options, WantedNames names);

/* Frees the lines, cells and columns of all tables, which take several times the room of their
 * text. A table that is opened afterwards is cut again. */
void tables_release_cells(Inputs *inputs);

/* The column that a text such as 3 counts to, from 1; otherwise 0. */
size_t table_number(const Table *table, const char *text);

/* Cuts a line again. */
void table_row(const Table *table, const TableLine *line, Row *row);

/* Empty beyond the end of the line. */
static inline Cell table_cell(const Table *table, const TableLine *line, size_t column) {
    if (column >= line->filled)
        return (Cell){table->source->text + line->start, 0};
    return (Cell){table->source->text + table->cell_starts.items[line->first + column],
                  table->cell_lengths.items[line->first + column]};
}

static inline Place table_place(const Table *table, const TableLine *line) {
    return place_at(table->source, table->source->text + line->start);
}

/* With all the cells of its span. */
static inline Cell column_cell(const Table *table, const Column *column, const TableLine *line) {
    ColumnRequest request = column->request;
    Cell first = table_cell(table, line, request.index);
    return request.span == 1
               ? first
               : cells_joined(first, table_cell(table, line, request.index + request.span - 1));
}

#endif
