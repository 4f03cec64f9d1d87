/* How a table's lines fall into cells, and what its columns hold. Each delimiter is tried on the
 * first rows, and each row scores the share of its cells that are values. */
#ifndef ODFMP_TABLE_DIALECT_H
#define ODFMP_TABLE_DIALECT_H

#include "table/cells.h"

enum { SAMPLE_ROWS = 400, LONGEST_PREAMBLE = 5000 };

typedef enum { COLUMN_EMPTY, COLUMN_NUMBERS, COLUMN_TIMES, COLUMN_TEXT } ColumnKind;

typedef struct {
    char delimiter;    /* ' ' for any blanks, '\n' for a table of one column */
    bool runs;         /* several tabs are one: they only align the cells */
    bool tied;         /* commas won, but blanks would do as well */
    size_t width;      /* cells in a usual row; 0 if no row has a value */
    size_t needed;     /* columns up to the last that holds values */
    ColumnKind *kinds; /* of each column: what most of its cells are */
    size_t rows;       /* of the sample; and those with a number that needs that decimal sign: */
    size_t with_points, with_commas;
    const char *date_format; /* that the user has given, or NULL */
} Dialect;

/* `delimiter` is what the user has said, or 0. */
Dialect dialect_detect(Pool *pool, const char *text, char delimiter);

/* Like row_read. */
bool dialect_row(Pool *pool, const Dialect *dialect, const char **at, Row *row);

/* Likewise, but passes over comments and empty rows. */
bool dialect_filled_row(Pool *pool, const Dialect *dialect, const char **at, Row *row);

static inline ColumnKind dialect_kind(const Dialect *dialect, size_t column) {
    return column < dialect->width ? dialect->kinds[column] : COLUMN_EMPTY;
}

static inline bool dialect_has_values(const Dialect *dialect, size_t column) {
    ColumnKind kind = dialect_kind(dialect, column);
    return kind == COLUMN_NUMBERS || kind == COLUMN_TIMES;
}

/* What a row has in the columns that hold values. */
typedef struct {
    size_t values, words, garbled;
    bool mistyped; /* a cell such as 1O.5, 3.1.4 or 3;5 can hardly be a name */
    bool led;      /* the first of them holds a value */
    bool shaped;   /* the row reaches the last of them, and has no cells to spare */
    bool clean;    /* it is shaped, and has values and no text there */
} Agreement;

Agreement dialect_agreement(const Dialect *dialect, const Row *row);

/* How many cells of this row, from that column on, are together one date and time; at least 1. */
size_t dialect_span(const Dialect *dialect, const Row *row, size_t column);

#endif
