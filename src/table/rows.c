#include "table/rows.h"

#include <stdio.h>

#include "base/deadline.h"
#include "base/text.h"
#include "table/totals.h"

/* Odd rows are the exception if they are at most so many, or one in so many. */
enum { FEW_ROWS = 2, RARE_ROWS = 20, LONGEST_FOOTER = 20 };

typedef enum { LINE_DATA, LINE_REMARK, LINE_DOUBTFUL } LineKind;

static void doubt(Doubts *doubts, const TableLine *line) {
    doubts->first = doubts->count++ ? doubts->first : line;
}

typedef enum { SPLIT_NOT, SPLIT_PERHAPS, SPLIT_LIKELY, SPLIT_SURELY } Splitting;

/* Whether a cell and the next are one number with the delimiter in it: 1,5 or 7 000 or 7.0 e-3. */
static Splitting splitting_at(const Rows *rows, size_t column) {
    Cell left = row_cell(&rows->row, column), right = row_cell(&rows->row, column + 1);
    if (!left.length || !right.length || right.start != left.start + left.length + 1)
        return SPLIT_NOT;
    size_t sign = char_in(*left.start, "+-") ? 1 : 0, after = strspn(right.start, "0123456789");
    bool whole = strspn(left.start + sign, "0123456789") == left.length - sign;
    if (right.start[-1] == ',' && whole && !rows->table->options.decimal)
        return after == 3 || (after && !cell_has(right, '.')) ? SPLIT_LIKELY : SPLIT_NOT;
    char joined[64];
    int length = snprintf(joined, sizeof joined, "%.*s%.*s", (int)left.length, left.start,
                          (int)right.length, right.start);
    if (right.start[-1] != ' ' || length >= (int)sizeof joined ||
        cell_kind((Cell){joined, (size_t)length}) != CELL_NUMBER)
        return SPLIT_NOT;
    if (cell_kind(left) != CELL_NUMBER || cell_kind(right) != CELL_NUMBER ||
        left.start[left.length - 1] == '.' || *right.start == '.')
        return SPLIT_SURELY;
    return whole && after == 3 && left.length - sign <= 3 ? SPLIT_LIKELY : SPLIT_PERHAPS;
}

/* Whether the cells up to that column begin or end where those of the first row do. */
static bool is_aligned(const Rows *rows, size_t last) {
    for (size_t i = 0; i <= last; i++) {
        Cell own = row_cell(&rows->row, i), model = row_cell(&rows->model, i);
        size_t from = (size_t)(own.start - rows->row.start),
               to = (size_t)(model.start - rows->model.start);
        if (!own.length || (from != to && from + own.length != to + model.length))
            return false;
    }
    return true;
}

static bool is_padded(const Row *row) {
    const char *gap = row->start + strspn(row->start, " ");
    while (*gap && *gap != '\n' && !text_starts(gap, "  "))
        gap++;
    return *gap == ' ';
}

/* Cells to spare do no harm, unless they may have moved or cut those that are read. */
static bool surplus_is_harmless(Rows *rows) {
    const Table *table = rows->table;
    const Row *row = &rows->row;
    bool pushed = cell_kind(row_cell(row, table->widest)) == CELL_NUMBER &&
                  !(dialect_has_values(&table->dialect, table->widest - 1) &&
                    cell_kind(row_cell(row, table->widest - 1)) == CELL_TEXT);
    bool wide = row->cells.count > table->dialect.width, doubtful = false;
    for (size_t i = 0; i <= rows->last; i++) {
        Splitting splitting = splitting_at(rows, i);
        bool doubled = !row_cell(row, i).length && row_cell(&rows->model, i).length;
        bool cut_text = i < rows->last && dialect_kind(&table->dialect, i) == COLUMN_TEXT;
        if (splitting == SPLIT_SURELY ||
            (pushed && (splitting == SPLIT_LIKELY || (wide && (doubled || cut_text)))))
            return false;
        doubtful |= pushed && splitting && !(is_padded(&rows->model) && is_aligned(rows, i + 1));
    }
    if (doubtful)
        doubt(&rows->misshapen, rows->line);
    return true;
}

/* False, after an error, if a lost or stray delimiter may have moved the columns that are read. */
static bool check_shape(Rows *rows, bool refused) {
    const Table *table = rows->table;
    const Row *row = &rows->row;
    Diag *diag = table->diag;
    bool blanks = table->dialect.delimiter == ' ';
    bool few = (blanks ? row->filled : row->cells.count) < table->dialect.needed;
    /* A first row may lack what takes two rows to work out. */
    if (few && !blanks && (rows->count > 1 || row->filled <= rows->last))
        doubt(&rows->misshapen, rows->line);
    for (size_t i = 0; row->unclosed && i <= rows->last && i < row->filled; i++)
        if (*row->cells.items[i].start == '"')
            return diag_error(diag, rows_place(rows), "a quote in this row is never closed");
    /* Between blanks nothing says which cells a short row lacks, but where the others stand. */
    bool outer = rows->count == 1 || rows->next == rows->end;
    if (few ? !blanks || (!refused && is_aligned(rows, rows->last) && (outer || is_padded(row)))
            : row->filled <= table->widest || surplus_is_harmless(rows))
        return true;
    Place place = rows_place(rows);
    diag_error(diag, place, "row %d has %zu cells, but the table has %zu columns", place.line,
               row->filled, table->widest);
    if (few)
        return diag_hint(diag, "write NaN for a missing value, and start a remark with #");
    return diag_hint(diag, "put a number or a text that holds the delimiter in quotes%s",
                     blanks ? "" : ", or add decimal_comma: false if commas only part cells");
}

/* The next line that is surely data, if one follows soon. */
static const TableLine *data_below(const Rows *rows) {
    Row row = {0};
    const TableLine *found = NULL;
    for (const TableLine *line = rows->next;
         line < rows->end && line - rows->next < LONGEST_FOOTER && !found; line++) {
        table_row(rows->table, line, &row);
        Agreement agreement = dialect_agreement(&rows->table->dialect, &row);
        found = !line->comment && agreement.values && !agreement.words ? line : NULL;
    }
    ARRAY_RELEASE(rows->table->diag->pool, row.cells);
    return found;
}

/* Whether a line above the data begins with so much of this one, as Sweep 1 does for Sweep 2. */
static bool is_seen_above(const Rows *rows, size_t length) {
    const Table *table = rows->table;
    const char *at =
        rows->row.start < table->heading.first ? rows->row.start : table->heading.first;
    for (int i = 0; i < SAMPLE_ROWS && at > table->source->text; i++) {
        for (at--; at > table->source->text && at[-1] != '\n';)
            at--;
        if (strncmp(at, rows->row.start, length) == 0)
            return true;
    }
    return false;
}

/* As in `ca. 5`. */
static bool has_number_in_words(const Rows *rows) {
    for (size_t i = 0; i < rows->row.filled; i++) {
        Cell cell = rows->row.cells.items[i];
        if (dialect_has_values(&rows->table->dialect, i) && cell_kind(cell) == CELL_TEXT &&
            strcspn(cell.start, "0123456789") < cell.length)
            return true;
    }
    return false;
}

/* For a line in which a column has found no value. If it is data, a refusal is an error. */
static LineKind kind_of_line(const Rows *rows) {
    const Row *row = &rows->row;
    const Table *table = rows->table;
    Agreement agreement = dialect_agreement(&table->dialect, row);
    bool shaped = agreement.shaped;
    if (!agreement.words)
        return agreement.values || agreement.garbled || shaped ? LINE_DATA : LINE_REMARK;
    bool valued = agreement.values ||
                  (agreement.words == 1 && table->dialect.kinds[0] == COLUMN_TEXT && !rows->parted);
    if (shaped && (agreement.garbled || (valued && has_number_in_words(rows))))
        return LINE_DATA;
    Cell lead = row_cell(row, 0);
    if (!agreement.values && (agreement.words > 1 || !shaped || row->filled != rows->model.filled))
        return LINE_REMARK;
    if (cell_kind(lead) == CELL_TEXT && rows->count && table->dialect.width > 1 &&
        dialect_has_values(&table->dialect, 0) &&
        is_seen_above(rows, (size_t)(lead.start - row->start) + lead.length + 1))
        return LINE_REMARK;
    const TableLine *below = data_below(rows);
    if (!agreement.values) { /* a word in the only column of values */
        bool apart = table->dialect.width == 1 || rows->parted || !char_is_word(*lead.start);
        return below && rows->count ? LINE_DATA : apart ? LINE_REMARK : LINE_DOUBTFUL;
    }
    if (agreement.led)
        return below || row->filled <= table->dialect.width ? LINE_DATA : LINE_DOUBTFUL;
    if (!shaped)
        return agreement.values > agreement.words ? LINE_DOUBTFUL : LINE_REMARK;
    /* A word in place of the first value is a heading, if the values then start again. */
    const double *values = rows->columns.items[0]->values;
    bool restarts = below && values[below - table->lines.items] < rows->previous;
    return below && rows->count && !restarts ? LINE_DATA : LINE_DOUBTFUL;
}

/* Where rows begin with a name, it may begin with a comment's sign: #1, or % fat. */
static bool is_data_in_comment(const Rows *rows) {
    const Row *row = &rows->row;
    const char *sign = row->start + strspn(row->start, " \t");
    return rows->table->dialect.kinds[0] == COLUMN_TEXT && row->filled == rows->model.filled &&
           *sign != '/' && !text_starts(sign, "# ") &&
           dialect_agreement(&rows->table->dialect, row).clean;
}

/* A remark may head another table. If it renames the columns that are read, that is said; and if
 * they were asked for by name, its rows are left out until those names come again. */
static void follow_sections(Rows *rows) {
    const Table *table = rows->table;
    const Header *header = &table->heading.header;
    const Row *row = &rows->row;
    Pool *pool = table->diag->pool;
    if (!rows->count || row->filled < 2 || (row->comment && !(rows->named && header->comment)))
        return;
    bool related = false, same = header->start != NULL;
    for (size_t i = 0; i < row->filled; i++) {
        if (cell_is_value(row_cell(row, i)))
            return;
        related |=
            i < SAMPLE_ROWS && header_match(header, cell_text(pool, row_cell(row, i)), true, NULL);
    }
    for (size_t i = 0; i < rows->columns.count && same; i++) {
        size_t column = rows->columns.items[i]->request.index;
        same = text_alike(cell_text(pool, row_cell(row, column)),
                          cell_text(pool, header_name(header, column)));
    }
    rows->foreign &= !same;
    bool opens = rows->parted && header->start && !header->comment && !row->comment;
    bool plausible = !row->comment && table->dialect.delimiter != ' ';
    const TableLine *below = same || rows->foreign ? NULL : data_below(rows);
    if (!below || !(related || opens || plausible) ||
        (below->filled != row->filled && row->filled != header->names.count) ||
        is_seen_above(rows, strcspn(row->start, "\n") + 1))
        return;
    rows->foreign = rows->named && (related || (opens && plausible));
    if (rows->renamed)
        return;
    rows->renamed = true;
    Place place = rows_place(rows);
    diag_warning(table->diag, place, "this row looks like the header of another table, %s",
                 rows->foreign ? "whose rows are left out"
                               : "but its rows are drawn with the others");
    diag_hint(table->diag, "for that table, add skip: %d; start a remark with %s", place.line - 1,
              row->comment ? "other words" : "#");
}

static void warn(const Rows *rows, Doubts doubts, const char *what, const char *hint) {
    Diag *diag = rows->table->diag;
    if (!doubts.count)
        return;
    diag_warning(diag, table_place(rows->table, doubts.first), "this row %s%s", what,
                 doubts.count > 1 ? text_format(diag->pool, " (as with %zu more)", doubts.count - 1)
                                  : "");
    diag_hint(diag, "%s", hint);
}

static void report_doubts(const Rows *rows) {
    const Table *table = rows->table;
    bool blanks = table->dialect.delimiter == ' ';
    warn(rows, rows->skipped, "mixes words and numbers, and is left out",
         "correct it, or start it with \"# \"; for named places, give the axis scale: names");
    warn(rows, rows->commented, "looks like data, but is left out as a comment",
         "put its first cell in quotes if it is data; otherwise start it with \"# \"");
    if (rows->misshapen.count <= FEW_ROWS || rows->misshapen.count * RARE_ROWS <= rows->count)
        warn(rows, rows->misshapen,
             blanks ? "has more cells than the others, so a blank may have split a number"
                    : "has fewer cells than the others, so a delimiter may be lost",
             blanks ? "correct the number, or put # before what is to spare"
                    : "correct the row, or keep the delimiters of its empty cells");
    if (rows->end < ARRAY_END(table->lines))
        warn(rows, (Doubts){rows->end, 1}, "looks like a total, so the data ends above it",
             "start it with # to say so, or move it up to have it drawn");
    for (size_t i = 0; i < rows->columns.count; i++)
        if (rows->columns.items[i]->empty)
            diag_warning(table->diag, place_at(table->source, table->heading.first),
                         "%s is empty in every row of data",
                         column_name(table, rows->columns.items[i]));
}

/* A header with numbers may be a faulty row, unless they are much longer than the values below
 * them, as in t,2023,2024. Between blanks it is mostly a title, such as Sweep 1. */
static void doubt_header(const Rows *rows) {
    const Table *table = rows->table;
    const Header *header = &table->heading.header;
    bool readable = true, alike = false, blanks = table->dialect.delimiter == ' ';
    for (size_t i = 0; i < rows->columns.count; i++) {
        size_t column = rows->columns.items[i]->request.index;
        Cell name = header_name(header, column), below = row_cell(&rows->model, column);
        bool near = strspn(name.start, "-0123456789") <= strspn(below.start, "-0123456789") + 1;
        readable &= cell_is_value(name);
        alike |= cell_is_value(name) && (blanks ? name.length == below.length && name.length > 1
                                                : near || header->names.count < 3);
    }
    if (!header->partial || rows->named || !(readable || alike))
        return;
    Place place = place_at(table->source, header->start);
    diag_warning(table->diag, place,
                 "this row mixes words and numbers, and is taken for the header");
    diag_hint(table->diag, "add header: %d if that is so, and otherwise header: false", place.line);
}

Rows rows_begin(const Table *table, Columns columns, bool named) {
    const TableLine *total = totals_find(table, columns.items, columns.count);
    const char *first = table->heading.first;
    Rows rows = {.table = table,
                 .columns = columns,
                 .next = table->lines.items,
                 .end = total ? total : ARRAY_END(table->lines),
                 .named = named};
    dialect_row(table->diag->pool, &table->dialect, &first, &rows.model);
    for (size_t i = 0; i < columns.count; i++)
        if (columns.items[i]->request.index > rows.last)
            rows.last = columns.items[i]->request.index;
    doubt_header(&rows);
    return rows;
}

/* Looks into a line that is not plainly data. False if it is none. */
static bool is_data(Rows *rows, bool complete) {
    const TableLine *line = rows->line;
    table_row(rows->table, line, &rows->row);
    rows->foreign &= !line->heading;
    LineKind kind = line->comment || line->heading || rows->foreign ? LINE_REMARK
                    : complete                                      ? LINE_DATA
                                                                    : kind_of_line(rows);
    if (line->comment && !rows->foreign && is_data_in_comment(rows))
        doubt(&rows->commented, line);
    if (kind == LINE_DOUBTFUL)
        doubt(&rows->skipped, line);
    if (kind == LINE_REMARK && !line->heading)
        follow_sections(rows);
    rows->parted |= kind != LINE_DATA && !line->comment;
    return kind == LINE_DATA;
}

bool rows_next(Rows *rows) {
    const Table *table = rows->table;
    for (rows->parted = false; rows->next < rows->end;) {
        const TableLine *line = rows->line = rows->next++;
        const Column *refused = NULL;
        bool complete = true;
        deadline_tick(table->diag->pool);
        for (size_t i = rows->columns.count; i--;) {
            double value = rows_value(rows, rows->columns.items[i]);
            refused = value == REFUSED ? rows->columns.items[i] : refused;
            complete &= isfinite(value);
        }
        rows->parted |= line->parted;
        size_t reach = table->dialect.delimiter == ' ' ? line->filled : line->cells;
        bool plain = complete && !line->heading && !line->unclosed && !rows->foreign &&
                     reach >= table->dialect.needed && line->filled <= table->widest;
        if (!plain && !is_data(rows, complete))
            continue;
        rows->parted &= rows->count++ > 0;
        rows->previous = rows_value(rows, rows->columns.items[0]);
        rows->refused = refused;
        rows->failed = !plain && !check_shape(rows, refused);
        return !rows->failed;
    }
    report_doubts(rows);
    return false;
}
