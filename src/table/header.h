/* Where a table's data begins, and the line that names its columns. The data has begun by the first
 * two clean rows in a run. Above those, the nearest line of words with a name for each column is
 * the header. It need not be cut as the data is: it may be aligned by tabs or blanks, or lack a
 * name for a column of row names. */
#ifndef ODFMP_TABLE_HEADER_H
#define ODFMP_TABLE_HEADER_H

#include "table/dialect.h"

typedef struct {
    ARRAY(Cell) names; /* one for each column, perhaps empty; there may be more or fewer */
    const char *start; /* NULL if the table has no header */
    bool comment;
    bool shifted; /* the first column holds the names of the rows */
    bool guessed; /* which it might not, since they are just 1, 2, 3 */
    bool partial; /* it has values where the data has, as in t,2023,2024 */
} Header;

static inline Cell header_name(const Header *header, size_t column) {
    return column < header->names.count ? header->names.items[column] : (Cell){"", 0};
}

typedef struct {
    Header header;
    const char *body;      /* every line from here on is data or a remark */
    const char *first;     /* row that is surely data; NULL if there is none */
    const char *lone;      /* a row above the header that might be data, or NULL */
    const char *undecided; /* a first row that may be a header or faulty data, or NULL */
} Heading;

Heading heading_find(Pool *pool, const Dialect *dialect, const char *text);

/* With the header at `start`, or with none if that is NULL. It stays without a start if its names
 * do not fit the columns. */
Heading heading_at(Pool *pool, const Dialect *dialect, const char *start, const char *body);

/* How many columns bear the name; `columns` receives the first two, unless it is NULL. `loosely`
 * also ignores case and spacing, if nothing matches exactly. */
size_t header_match(const Header *header, const char *name, bool loosely, size_t columns[2]);

#endif
