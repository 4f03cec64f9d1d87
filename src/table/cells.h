/* The rows of a table's text, and the numbers in their cells. */
#ifndef ODFMP_TABLE_CELLS_H
#define ODFMP_TABLE_CELLS_H

#include <string.h>

#include "base/diag.h"

enum { MOST_COLUMNS = 20000 };

/* Trimmed and without its quotes; it points into the source. */
typedef struct {
    const char *start;
    size_t length;
} Cell;

typedef struct {
    ARRAY(Cell) cells; /* at most MOST_COLUMNS + 1 */
    const char *start;
    size_t filled; /* cells up to the last that is not empty */
    bool comment;  /* the cells are those after the comment sign */
    bool unclosed; /* a quote never ends */
} Row;

/* Reads the row at `*at` and moves past it. A delimiter of ' ' is any run of blanks. False at the
 * end of the text. Rows that are empty or only a rule have no filled cells. */
bool row_read(Pool *pool, const char **at, char delimiter, Row *row);

/* Takes the empty cells out. */
void row_squeeze(Row *row);

typedef enum { CELL_NUMBER, CELL_MISSING, CELL_TEXT, CELL_TIME } CellKind;

/* `decimal` is '.' or ','; the other may separate thousands. A missing value is NaN, 5% is 0.05,
 * and a date is text. */
CellKind cell_read(Cell cell, char decimal, double *value);

/* By either convention, and with dates. */
CellKind cell_kind(Cell cell);

static inline bool cell_is_value(Cell cell) {
    CellKind kind = cell_kind(cell);
    return kind == CELL_NUMBER || kind == CELL_TIME;
}

/* Whether a text was probably meant for a value: 7O, 5 V, <0.1 or ####. */
bool cell_is_garbled(Cell cell);

static inline bool cell_equals(Cell a, Cell b) {
    return a.length == b.length && memcmp(a.start, b.start, a.length) == 0;
}

static inline bool cell_has(Cell cell, char c) {
    return memchr(cell.start, c, cell.length) != NULL;
}

/* With doubled quotes and line ends undone. */
const char *cell_text(Pool *pool, Cell cell);

/* Empty beyond the end of the row. */
static inline Cell row_cell(const Row *row, size_t column) {
    return column < row->cells.count ? row->cells.items[column] : (Cell){row->start, 0};
}

/* From the first cell to the last, as one. */
static inline Cell cells_joined(Cell first, Cell last) {
    return first.length && last.length
               ? (Cell){first.start, (size_t)(last.start - first.start) + last.length}
               : first;
}

#endif
