#include "table/header.h"

#include <strings.h>

#include "base/text.h"

/* More rows than this of a word and a value, right above the data, are a list of settings. */
enum { MOST_ODD_ROWS = 3, LONGEST_UNIT = 8 };

typedef ARRAY(size_t) Indices;

typedef struct {
    Pool *pool;
    const Dialect *dialect;
    Strings above; /* the lines before the first row of data, without empty ones */
    Row first;     /* that row */
    Indices all;   /* the columns up to the last that is not empty */
    Indices live;  /* without the empty ones, and with one for all the cells of a date */
    Row row, pieces;
} Finder;

static Agreement read_line(Finder *finder, const char *at) {
    dialect_row(finder->pool, finder->dialect, &at, &finder->row);
    return dialect_agreement(finder->dialect, &finder->row);
}

/* The first of two clean rows in a run; failing that, the first that comes nearest to one. */
static const char *find_first_row(Finder *finder, const char *at) {
    const Dialect *dialect = finder->dialect;
    const char *best = NULL, *previous = NULL;
    int best_rank = 0;
    for (int i = 0; i < LONGEST_PREAMBLE + SAMPLE_ROWS &&
                    dialect_filled_row(finder->pool, dialect, &at, &finder->row);
         i++) {
        Agreement agreement = dialect_agreement(dialect, &finder->row);
        if (agreement.clean && previous)
            return previous;
        previous = agreement.clean ? finder->row.start : NULL;
        int rank = 1 + agreement.shaped + (agreement.values > 0) + agreement.clean;
        best = rank > best_rank ? finder->row.start : best;
        best_rank = rank > best_rank ? rank : best_rank;
    }
    return best;
}

static bool finder_start(Finder *finder, const char *text) {
    const Dialect *dialect = finder->dialect;
    const char *first = find_first_row(finder, text), *at = first;
    if (!first)
        return false;
    dialect_row(finder->pool, dialect, &at, &finder->first);
    while (text < first && dialect_row(finder->pool, dialect, &text, &finder->row))
        if (finder->row.filled)
            ARRAY_PUSH(finder->pool, finder->above, finder->row.start);
    size_t filled = dialect->width;
    while (filled && dialect->kinds[filled - 1] == COLUMN_EMPTY)
        filled--;
    for (size_t i = 0, next = 0; i < filled; i++) {
        ARRAY_PUSH(finder->pool, finder->all, i);
        if (i < next || dialect->kinds[i] == COLUMN_EMPTY)
            continue;
        ARRAY_PUSH(finder->pool, finder->live, i);
        next = i + (dialect->delimiter == ' ' ? dialect_span(dialect, &finder->first, i) : 1);
    }
    return true;
}

/* The ways in which people align names, other than by the table's delimiter. */
typedef enum { BY_TABS, BY_GAPS, BY_BLANKS, BY_UNITS, BY_COMMAS, SPLIT_COUNT } Split;

/* Whether the blanks between two words lie within one name. */
static bool is_one_name(Split split, Cell before, Cell word) {
    const char *end = before.start + before.length;
    return split == BY_GAPS ? word.start == end + 1 && *end == ' '
                            : split == BY_UNITS && (char_in(*word.start, "([/") || end[-1] == '/');
}

static void split_names(Pool *pool, const char *at, Split split, Row *row) {
    row_read(pool, &at, split == BY_TABS ? '\t' : split == BY_COMMAS ? ',' : ' ', row);
    row_squeeze(row);
    size_t kept = 0;
    for (size_t i = 0; i < row->filled; i++) {
        Cell word = row->cells.items[i], *cells = row->cells.items;
        if (kept && is_one_name(split, cells[kept - 1], word))
            cells[kept - 1] = cells_joined(cells[kept - 1], word);
        else
            cells[kept++] = word;
    }
    row->cells.count = row->filled = kept;
}

/* The row's cells from `from` on name these columns, from `to` on. */
static Header header_of(const Finder *finder, const Row *row, size_t from, Indices columns,
                        size_t to) {
    Header header = {.start = row->start, .comment = row->comment, .shifted = to > 0};
    for (; from < row->filled; from++, to++) {
        Cell name = row->cells.items[from];
        while (to < columns.count && header.names.count < columns.items[to])
            ARRAY_PUSH(finder->pool, header.names, (Cell){row->start, 0});
        if (finder->dialect->delimiter == ' ' && name.length > 1 &&
            name.start[name.length - 1] == ',')
            name.length--;
        if (name.length > 1 && *name.start == '"' && name.start[name.length - 1] == '"')
            name = (Cell){name.start + 1, name.length - 2};
        ARRAY_PUSH(finder->pool, header.names, name);
    }
    return header;
}

static bool is_quoted(const Row *row, size_t column) {
    Cell cell = row_cell(row, column);
    return cell.start > row->start && cell.start[-1] == '"';
}

static bool counts_its_rows(Finder *finder) {
    const char *at = finder->first.start;
    double value = 0;
    for (int i = 1;
         i < SAMPLE_ROWS && dialect_filled_row(finder->pool, finder->dialect, &at, &finder->pieces);
         i++)
        if (cell_read(row_cell(&finder->pieces, 0), '.', &value) != CELL_NUMBER || value != i)
            return false;
    return true;
}

/* As R writes it, and as pandas prints it: the first column has no name, and differs from the last
 * in being text or in quotes; or the names stand to the right of it; or it counts the rows. */
static Header header_beside_row_names(Finder *finder) {
    const Dialect *dialect = finder->dialect;
    const Row *row = &finder->row, *first = &finder->first;
    size_t last = finder->all.count - 1;
    Cell label = row_cell(first, 0);
    bool ends_in_text = dialect->kinds[last] == COLUMN_TEXT;
    bool marked = dialect->kinds[0] == COLUMN_TEXT ? !ends_in_text
                                                   : is_quoted(row, 0) && is_quoted(first, 0) &&
                                                         (ends_in_text || !is_quoted(first, last));
    bool indented = dialect->delimiter == ' ' &&
                    row_cell(row, 0).start - row->start > label.start + label.length - first->start;
    bool guessed = !marked && !indented;
    if ((row->filled < 2 && !marked) ||
        (guessed && (dialect->delimiter == ',' || ends_in_text || !counts_its_rows(finder))))
        return (Header){0};
    Header header = header_of(finder, row, 0, finder->all, 1);
    header.guessed = guessed;
    return header;
}

static Header header_aligned(Finder *finder) {
    Row *pieces = &finder->pieces;
    for (Split split = finder->dialect->width > 1 ? BY_TABS : BY_GAPS; split < SPLIT_COUNT;
         split++) {
        split_names(finder->pool, finder->row.start, split, pieces);
        Cell lead = row_cell(pieces, 0); /* as in Data: y x */
        size_t from = lead.length && lead.start[lead.length - 1] == ':' ? 1 : 0,
               count = pieces->filled - from;
        if (count == finder->all.count || count == finder->live.count)
            return header_of(finder, pieces, from,
                             count == finder->all.count ? finder->all : finder->live, 0);
    }
    return (Header){0};
}

/* Of the line that was read last; it has no start if its names do not fit the columns. */
static Header read_header(Finder *finder) {
    const Dialect *dialect = finder->dialect;
    const Row *row = &finder->row;
    size_t named = 0, misplaced = 0, columns = finder->all.count;
    for (size_t i = 0; i < row->filled; i++) {
        named += row->cells.items[i].length > 0;
        misplaced += row->cells.items[i].length && i < columns && !dialect->kinds[i];
    }
    bool blanks = dialect->delimiter == ' ', several = named > 1 || columns == 1;
    bool labelled =
        char_in(dialect->delimiter, " \n") && row->start[strcspn(row->start, ": \n")] == ':';
    bool exact =
        (row->filled >= columns && row->filled <= dialect->width && (several || columns == 2)) ||
        (!blanks && several && row->cells.count == dialect->width);
    Header header = {0};
    if (labelled || (char_in(dialect->delimiter, " \t") &&
                     (!exact || (misplaced && named == finder->live.count))))
        header = header_aligned(finder);
    if (!header.start && !exact && !row->comment && row->filled + 1 == columns)
        header = header_beside_row_names(finder);
    /* Between blanks, only words in the last columns may go without a name. */
    bool loose = several && !row->comment &&
                 (!blanks || (row->filled < columns && row->filled >= dialect->needed));
    return header.start || !(exact || loose) || (labelled && blanks)
               ? header
               : header_of(finder, row, 0, finder->all, 0);
}

static bool is_words(Agreement agreement) {
    return !agreement.values && (agreement.words || (agreement.garbled && !agreement.mistyped));
}

/* Of two lines of words, the lower one gives units if its cells are in brackets, or short and in
 * all no longer than the names. */
static bool stands_above_units(Header upper, Header lower) {
    size_t lengths[2] = {0, 0}, bracketed = 0, units = 0;
    bool short_units = upper.names.count >= lower.names.count;
    for (size_t i = 0; i < lower.names.count && i < upper.names.count; i++) {
        Cell name = upper.names.items[i], unit = lower.names.items[i];
        short_units &= unit.length <= LONGEST_UNIT && (name.length || !unit.length) &&
                       !cell_has(name, ':') && !cell_has(name, '=');
        units += unit.length > 0;
        bracketed += unit.length && char_in(*unit.start, "([");
        lengths[0] += name.length;
        lengths[1] += unit.length;
    }
    return upper.start &&
           (2 * bracketed > units || (short_units && lengths[1] <= lengths[0] + units));
}

/* The header at above[index], or the one whose units or faulty first row that is. `index`
 * receives the last line that is not data. */
static Header topmost_header(Finder *finder, size_t *index, Header header, Agreement own) {
    if (!*index)
        return header;
    const char *start = finder->above.items[*index - 1];
    bool adjacent = start + strcspn(start, "\n") + 1 == header.start;
    if (!adjacent || !is_words(read_line(finder, start)) || finder->row.comment)
        return header;
    Header upper = read_header(finder);
    /* Beside names, a cell such as "about 330" is no name for the only column of values. */
    Cell last = header.names.count ? ARRAY_LAST(header.names) : (Cell){"", 0};
    bool faulty =
        !own.words || (own.words == 1 && *index == 1 && finder->dialect->kinds[0] == COLUMN_TEXT &&
                       cell_has(last, ' ') && char_is_digit(last.start[last.length - 1]));
    if (!upper.start || !(faulty || stands_above_units(upper, header)))
        return header;
    *index -= faulty ? 1 : 0;
    return upper;
}

/* The nearest clean row above above[index], or NULL. `repeated` says whether a line above that
 * begins like it, as a header does on each page, or Sweep B below Sweep A. */
static const char *clean_row_above(Finder *finder, size_t index, bool *repeated) {
    const char *own = finder->above.items[index], *clean = NULL;
    while (index--) {
        const char *start = finder->above.items[index];
        *repeated |= clean && strncmp(own, start, strcspn(own, ",;|\t \n") + 1) == 0;
        if (!clean && read_line(finder, start).clean && !finder->row.comment)
            clean = start;
    }
    return clean;
}

/* Whether a row with words and several values, other than a copy of this line, stands between rows
 * that begin with values: as in a column of labels such as 12, A7, 15. */
static bool has_labels(Finder *finder, const char *line) {
    const char *at = finder->above.items[0];
    const Row *row = &finder->pieces;
    bool led = false, labelled = false;
    for (size_t i = 0; i < finder->above.count + SAMPLE_ROWS &&
                       dialect_filled_row(finder->pool, finder->dialect, &at, &finder->pieces);
         i++) {
        Agreement agreement = dialect_agreement(finder->dialect, row);
        bool plain = agreement.led || agreement.clean;
        if (labelled && plain)
            return true;
        labelled |= led && agreement.shaped && agreement.values > 1 && agreement.words &&
                    (line == row->start || strncmp(line, row->start, strcspn(line, "\n")) != 0);
        led |= plain;
    }
    return false;
}

/* Whether the line that was read last, which is not all words, belongs to the rows below it. */
static bool continues_data(Finder *finder, Agreement agreement, bool after_remark) {
    const Row *row = &finder->row;
    if (agreement.words && agreement.shaped && agreement.values > 1)
        return agreement.led || has_labels(finder, row->start);
    if (after_remark || agreement.words)
        return agreement.shaped && agreement.values && (!agreement.words || agreement.led);
    Cell first = row_cell(row, 0); /* a whole number alone counts the rows */
    return agreement.shaped ||
           (dialect_has_values(finder->dialect, 0)
                ? row->filled > 1 || strspn(first.start, "0123456789") < first.length
                : agreement.values > 1);
}

/* Without a line of words: a line of words and values right above the data, or a comment. */
static void find_other_header(Finder *finder, size_t top, Heading *heading) {
    Agreement agreement = read_line(finder, heading->body);
    if (agreement.words && agreement.led && agreement.values < 2)
        heading->undecided = heading->body;
    for (size_t i = top; i-- && !heading->header.start;) {
        agreement = read_line(finder, finder->above.items[i]);
        bool partial = !finder->row.comment;
        if (partial && !(agreement.shaped && agreement.values > (i + 1 == top ? 0 : 1)))
            continue;
        heading->header = read_header(finder);
        heading->header.partial = partial;
    }
}

Heading heading_find(Pool *pool, const Dialect *dialect, const char *text) {
    Finder finder = {.pool = pool, .dialect = dialect};
    if (!dialect->width || !finder_start(&finder, text))
        return (Heading){0};
    Heading heading = {.body = finder.first.start, .first = finder.first.start};
    size_t top = finder.above.count, odd = 0, value_columns = 0;
    bool after_remark = false;
    for (size_t i = 0; i < dialect->needed; i++)
        value_columns += dialect_has_values(dialect, i);
    for (size_t i = top; i-- && i + SAMPLE_ROWS > top;) {
        Agreement agreement = read_line(&finder, finder.above.items[i]);
        if (finder.row.comment)
            continue;
        if (!is_words(agreement) && (agreement.values || agreement.garbled || agreement.shaped)) {
            bool data = continues_data(&finder, agreement, after_remark || odd);
            odd = data ? 0 : odd + 1;
            heading.body = data ? finder.above.items[top = i] : heading.body;
            continue;
        }
        if (odd > MOST_ODD_ROWS)
            break;
        /* Any words fall apart at blanks, so those count only right above the data. */
        Header header =
            after_remark && dialect->delimiter == ' ' ? (Header){0} : read_header(&finder);
        if ((after_remark || odd) && header.names.count != finder.all.count)
            header = (Header){0};
        bool repeated = false;
        const char *lone = header.start ? clean_row_above(&finder, i, &repeated) : NULL;
        /* A word in the only column of values may as well be a faulty value. */
        if (!header.start || repeated || (lone && value_columns < 2)) {
            after_remark |= !header.start;
            continue;
        }
        heading.header = topmost_header(&finder, &i, header, agreement);
        heading.body = i + 1 < finder.above.count ? finder.above.items[i + 1] : heading.first;
        heading.lone = lone;
        return heading;
    }
    find_other_header(&finder, top, &heading);
    return heading;
}

Heading heading_at(Pool *pool, const Dialect *dialect, const char *start, const char *body) {
    Finder finder = {.pool = pool, .dialect = dialect};
    if (!finder_start(&finder, body))
        return (Heading){0};
    Heading heading = {.body = body, .first = finder.first.start};
    if (start) {
        read_line(&finder, start);
        heading.header = read_header(&finder);
    }
    return heading;
}

static bool is_named(Cell cell, const char *name, bool loosely) {
    const char *ignored = loosely ? " _-\n" : "", *end = cell.start + cell.length;
    for (const char *at = cell.start;; at++, name++) {
        while (at < end && char_in(*at, ignored))
            at++;
        name += strspn(name, ignored);
        if (at == end || !*name)
            return at == end && !*name && cell.length;
        if (*at != *name && !(*at == '\n' && *name == ' ') &&
            !(loosely && strncasecmp(at, name, 1) == 0))
            return false;
        if (*at == '"' && at + 1 < end && at[1] == '"')
            at++;
    }
}

size_t header_match(const Header *header, const char *name, bool loosely, size_t columns[2]) {
    size_t matches = 0;
    for (int loose = 0; loose <= loosely && !matches; loose++)
        for (size_t i = 0; i < header->names.count; i++)
            if (is_named(header->names.items[i], name, loose) && matches++ < 2 && columns)
                columns[matches - 1] = i;
    return matches;
}
