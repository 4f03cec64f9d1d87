#include "table/table.h"

#include <stdlib.h>
#include <strings.h>

#include "base/text.h"

/* Lines that are tried as the header, for one name that the usual header lacks. */
enum { MOST_TRIED_HEADERS = 8 };

/* A file, and each way in which it has been laid out. */
struct TableFile {
    const char *name;
    const Source *named_in;
    Snippet encoding;
    const Source *source;
    ARRAY(Table *) tables;
    TableFile *next;
};

static TableFile *open_file(Inputs *inputs, Snippet name, Snippet encoding) {
    for (TableFile *file = inputs->tables; file; file = file->next)
        if (strcmp(file->name, name.text) == 0 && file->named_in == name.place.source &&
            text_same(file->encoding.text, encoding.text))
            return file;
    const Source *source = inputs_read_table(inputs, name, encoding, LARGEST_TABLE);
    if (!source)
        return NULL;
    TableFile *file = POOL_NEW(inputs->diag->pool, TableFile, 1);
    *file = (TableFile){name.text, name.place.source, encoding, source, .next = inputs->tables};
    return inputs->tables = file;
}

static const char *line_after(const char *at) {
    at += strcspn(at, "\n");
    return at + (*at != '\0');
}

/* Without a value anywhere, the first row shows the delimiter and the columns. */
static Dialect dialect_of_words(Pool *pool, const char *at, char delimiter) {
    const char *sign = at + strcspn(at, "\t;,|\n");
    Dialect dialect = {.delimiter = delimiter ? delimiter : *sign ? *sign : '\n'};
    Row row = {0};
    dialect.width = dialect_filled_row(pool, &dialect, &at, &row) ? row.filled : 0;
    dialect.kinds = POOL_NEW(pool, ColumnKind, dialect.width);
    for (size_t i = 0; i < dialect.width; i++)
        dialect.kinds[i] = COLUMN_TEXT;
    return dialect;
}

/* Whether rows such as 5,25 might each be one number. `likely` is set if a header of one name, or
 * their spelling, speaks for that. */
static bool may_be_one_column(const Table *table, bool *likely) {
    Pool *pool = table->diag->pool;
    const char *at = table->heading.body, *above = at;
    bool may = table->dialect.delimiter == ',' && table->dialect.width == 2 && at &&
               table->heading.header.names.count < 2 && !table->options.delimiter;
    Dialect single = {.delimiter = '\n'};
    Row row = {0};
    while (may && above > table->source->text && (above == at || above[-1] != '\n'))
        above--;
    *likely = may && above < at && char_is_letter(*above) && above[strcspn(above, ",\n")] == '\n';
    for (int i = 0; may && i < SAMPLE_ROWS && dialect_filled_row(pool, &single, &at, &row); i++) {
        Cell cell = row_cell(&row, 0);
        const char *comma = memchr(cell.start, ',', cell.length);
        may = !cell_has(cell, '.') && cell_read(cell, ',', &(double){0}) != CELL_TEXT;
        *likely |= !comma || (comma[1] == '0' && char_is_digit(comma[2]));
    }
    return may;
}

static void lay_out(Table *table, char delimiter) {
    Pool *pool = table->diag->pool;
    TableOptions options = table->options;
    const char *text = source_line(table->source, (int)(options.skip + 1)), *header = NULL;
    if (text_starts(text, "sep=") && text[4] && text[4] != '\n' && text[5] == '\n') {
        delimiter = delimiter ? delimiter : text[4]; /* a spreadsheet's first line */
        text = line_after(text);
    }
    if (options.header && options.header != NO_HEADER) {
        header = source_line(table->source, (int)options.header);
        text = text > header ? text : line_after(header);
    }
    table->dialect = dialect_detect(pool, text, delimiter);
    if (!table->dialect.width && options.header)
        table->dialect = dialect_of_words(pool, header ? header : text, delimiter);
    table->dialect.date_format = options.date_format;
    table->heading = options.header ? heading_at(pool, &table->dialect, header, text)
                                    : heading_find(pool, &table->dialect, text);
    const Header *names = &table->heading.header;
    bool counts = names->start && !names->comment && !char_in(table->dialect.delimiter, " \t");
    bool short_of_names = names->names.count < table->dialect.needed &&
                          !text_starts(line_after(names->start ? names->start : ""), "\n");
    table->widest = counts && (short_of_names || names->names.count > table->dialect.width)
                        ? names->names.count
                        : table->dialect.width;
}

/* It may have found no data. */
static Table *layout_of(Diag *diag, TableFile *file, TableOptions options) {
    for (size_t i = 0; i < file->tables.count; i++) {
        TableOptions own = file->tables.items[i]->options;
        if (own.skip == options.skip && own.header == options.header &&
            own.delimiter == options.delimiter && own.decimal == options.decimal &&
            own.date_order == options.date_order && text_same(own.date_format, options.date_format))
            return file->tables.items[i];
    }
    Table *table = POOL_NEW(diag->pool, Table, 1);
    *table = (Table){.diag = diag, .source = file->source, .options = options};
    lay_out(table, options.delimiter);
    if (options.decimal == ',' && may_be_one_column(table, &(bool){false}))
        lay_out(table, '\n');
    else if (options.decimal == ',' && table->dialect.tied)
        lay_out(table, ' ');
    ARRAY_PUSH(diag->pool, file->tables, table);
    return table;
}

size_t table_number(const Table *table, const char *text) {
    size_t number = text[strspn(text, "0123456789")] ? 0 : strtoul(text, NULL, 10);
    return number <= table->dialect.width ? number : 0;
}

static size_t count_lacking(const Table *table, WantedNames names) {
    size_t count = 0;
    for (size_t i = 0; i < names.count; i++)
        count += !header_match(&table->heading.header, names.items[i].text, true, NULL);
    return count;
}

static bool line_mentions(const char *line, const char *name) {
    static const char borders[] = " \t,;|\"'#%!/\n";
    size_t length = strlen(name);
    for (const char *at = line; *at && *at != '\n'; at++)
        if ((at == line || char_in(at[-1], borders)) && strncasecmp(at, name, length) == 0 &&
            (!at[length] || char_in(at[length], borders)))
            return true;
    return false;
}

/* Among the data a header is a line of words, or the first row if nothing else heads it. */
static bool may_be_header(const Table *usual, const char *line, Row *row) {
    const char *first = usual->heading.first;
    bool headed = usual->heading.header.start && !usual->heading.header.comment;
    return !first || line < first || (line == first && !headed) ||
           (dialect_row(usual->diag->pool, &usual->dialect, &line, row) &&
            !dialect_agreement(&usual->dialect, row).values);
}

/* The names that a spec uses have the last word on which line is the header. */
static Table *follow_names(TableFile *file, Table *usual, WantedNames names) {
    Table *best = usual;
    Row row = {0};
    for (size_t i = 0; i < names.count; i++) {
        WantedName name = names.items[i];
        TableOptions options = usual->options;
        const char *line = source_line(file->source, (int)(options.skip + 1));
        name.optional |= table_number(usual, name.text) > 0;
        options.header = options.skip + 1;
        for (int tries = 0;
             *line && tries < MOST_TRIED_HEADERS &&
             count_lacking(best, (WantedNames){&name, 1, 1}) &&
             !(name.optional && usual->heading.first && line >= usual->heading.first);
             line = line_after(line), options.header++) {
            if (!line_mentions(line, name.text) || !may_be_header(usual, line, &row))
                continue;
            Table *other = layout_of(usual->diag, file, options);
            best = count_lacking(other, names) < count_lacking(best, names) ? other : best;
            tries++;
        }
    }
    return best;
}

static bool cut_into_cells(Table *table) {
    Pool *pool = table->diag->pool;
    const char *text = table->source->text, *header = table->heading.header.start;
    size_t header_length = header ? strcspn(header, "\n") + 1 : 0;
    Row row = {0};
    bool parted = false;
    for (const char *at = table->heading.body; dialect_row(pool, &table->dialect, &at, &row);) {
        if (!row.filled) {
            parted = true;
            continue;
        }
        if (table->lines.count == MOST_ROWS + LONGEST_PREAMBLE)
            return diag_error(table->diag, place_at(table->source, row.start),
                              "the table has more than the limit of %d rows", MOST_ROWS);
        size_t first = table->cell_starts.count, filled = row.comment ? 0 : row.filled;
        const char *start = row.start + (*row.start == '\f');
        bool heading = header && *header == *start && strncmp(header, start, header_length) == 0 &&
                       !(table->dialect.width == 1 && !table->dialect.needed);
        ARRAY_PUSH(pool, table->lines,
                   (TableLine){(uint32_t)(row.start - text), (uint32_t)first,
                               (uint16_t)row.cells.count, (uint16_t)filled, row.comment,
                               row.unclosed, parted, heading});
        parted = false;
        ARRAY_RESERVE(pool, table->cell_starts, first + filled);
        ARRAY_RESERVE(pool, table->cell_lengths, first + filled);
        for (size_t i = 0; i < filled; i++) {
            Cell cell = row.cells.items[i];
            table->cell_starts.items[first + i] = (uint32_t)(cell.start - text);
            table->cell_lengths.items[first + i] =
                (uint16_t)(cell.length < UINT16_MAX ? cell.length : UINT16_MAX);
        }
        table->cell_starts.count = table->cell_lengths.count = first + filled;
    }
    return true;
}

void table_row(const Table *table, const TableLine *line, Row *row) {
    const char *at = table->source->text + line->start;
    dialect_row(table->diag->pool, &table->dialect, &at, row);
}

/* Whether the first values of the data run one way, and the lone row does not lead up to them. */
static bool lone_row_stands_apart(const Table *table) {
    const Dialect *dialect = &table->dialect;
    const char *at = table->heading.lone;
    double values[3] = {NAN, NAN, NAN};
    Row row = {0};
    for (int i = 0; i < 3 && dialect_filled_row(table->diag->pool, dialect, &at, &row); i++) {
        cell_read(row_cell(&row, 0), dialect->with_commas ? ',' : '.', values + i);
        at = i ? at : table->heading.first;
    }
    return (values[1] - values[0]) * (values[2] - values[1]) < 0;
}

/* Reports what the layout leaves in doubt. */
static bool check_layout(const Table *table, bool named) {
    Diag *diag = table->diag;
    const Source *source = table->source;
    const Heading *heading = &table->heading;
    TableOptions options = table->options;
    bool given = options.header && options.header != NO_HEADER, likely = false;
    if (!heading->first) {
        diag_error(diag, (Place){source, 1, 0}, "found no rows with a number or a date%s",
                   options.skip ? " below the lines that are skipped"
                   : given      ? " below the header"
                                : "");
        return diag_hint(diag, "give delimiter:, or for a table of nothing but text header:");
    }
    if (table->dialect.width > MOST_COLUMNS)
        return diag_error(diag, (Place){source, 1, 0},
                          "the table has more than the limit of %d columns", MOST_COLUMNS);
    if (given && !heading->header.start) {
        diag_error(diag, (Place){source, (int)options.header, 0},
                   "this line has no name for each of the %zu columns", table->dialect.width);
        return diag_hint(diag, "correct header: or delimiter:, or put names with blanks in quotes");
    }
    if (heading->undecided) {
        diag_error(diag, place_at(source, heading->undecided),
                   "this row is partly numbers: is it the header or data?");
        return diag_hint(diag, "give its line with header:, or add header: false");
    }
    if (table->dialect.tied && !options.decimal && !heading->header.start &&
        table->dialect.kinds[0] == COLUMN_NUMBERS) {
        diag_error(diag, place_at(source, heading->first),
                   "these rows may be cut at their commas or at their blanks");
        return diag_hint(diag, "add delimiter: ',' or delimiter: spaces");
    }
    if (!options.decimal && may_be_one_column(table, &likely) && likely) {
        diag_warning(diag, place_at(source, heading->first),
                     "these rows are read as two columns, but may be one with decimal commas");
        diag_hint(diag, "add decimal_comma: true for one column, or decimal_comma: false for two");
    }
    if (heading->lone && !(named && heading->lone > source->text) &&
        !lone_row_stands_apart(table)) {
        int line = place_at(source, heading->header.start).line;
        diag_warning(diag, place_at(source, heading->lone),
                     "this row is left out, since row %d below it looks like the header", line);
        diag_hint(diag, "add header: %d if that is so; otherwise start row %d with #", line, line);
    }
    if (heading->header.guessed && named) {
        diag_warning(diag, place_at(source, heading->header.start),
                     "the header is one name short, so the first column is taken for row numbers");
        diag_hint(diag, "add the missing name, or give the columns by number");
    }
    return true;
}

static Table *open_table(Diag *diag, TableFile *file, TableOptions options, WantedNames names) {
    Table *table = layout_of(diag, file, options);
    if (!options.header)
        table = follow_names(file, table, names);
    return check_layout(table, count_lacking(table, names) < names.count) &&
                   (table->lines.count || cut_into_cells(table))
               ? table
               : NULL;
}

static void put_cell(Buffer *text, Cell cell) {
    bool plain = char_is_word(*cell.start) && !cell_has(cell, '\t') && !cell_has(cell, '\n');
    buffer_printf(text, plain ? "%.*s\t" : "\"%.*s\"\t", (int)cell.length, cell.start);
}

/* A file whose lines are the table's columns, so that messages can quote them. */
static TableFile *transpose(const Table *table) {
    Pool *pool = table->diag->pool;
    const Header *header = &table->heading.header;
    Buffer text = {.pool = pool};
    size_t width = table->widest;
    for (const TableLine *line = table->lines.items; line < ARRAY_END(table->lines); line++)
        width = line->filled > width ? line->filled : width;
    if (table->lines.count > MOST_COLUMNS || table->lines.count * width > LARGEST_TABLE / 4) {
        diag_error(table->diag, (Place){table->source, 1, 0},
                   "transposed, the table would pass the limit of %d columns or of %zu MB",
                   MOST_COLUMNS, LARGEST_TABLE / MEGABYTE);
        return NULL;
    }
    for (size_t column = 0; column < width; column++) {
        if (header->start && !header->comment)
            put_cell(&text, header_name(header, column));
        for (const TableLine *line = table->lines.items; line < ARRAY_END(table->lines); line++)
            if (line->filled > 1 && !line->heading)
                put_cell(&text, table_cell(table, line, column));
        buffer_cut(&text, text.length ? text.length - 1 : 0);
        buffer_char(&text, '\n');
    }
    Source *source = POOL_NEW(pool, Source, 1);
    TableFile *file = POOL_NEW(pool, TableFile, 1);
    const char *name = text_format(pool, "%s (transposed)", table->source->name);
    *source = (Source){name, buffer_text(&text), text.length};
    file->source = source;
    return file;
}

Table *table_open(Inputs *inputs, Snippet name, TableOptions options, WantedNames names) {
    TableFile *file = open_file(inputs, name, options.encoding);
    if (!file || !options.transposed)
        return file ? open_table(inputs->diag, file, options, names) : NULL;
    Table *upright = open_table(inputs->diag, file, options, (WantedNames){0});
    if (upright && !upright->transposed)
        upright->transposed = transpose(upright);
    if (!upright || !upright->transposed)
        return NULL;
    options.skip = 0;
    options.delimiter = '\t';
    options.header = dialect_kind(&upright->dialect, 0) == COLUMN_TEXT ? 1 : 0;
    return open_table(inputs->diag, upright->transposed, options, names);
}

void tables_release_cells(Inputs *inputs) {
    Pool *pool = inputs->diag->pool;
    for (const TableFile *file = inputs->tables; file; file = file->next)
        for (size_t i = 0; i < file->tables.count; i++) {
            Table *table = file->tables.items[i];
            for (size_t k = 0; k < table->columns.count; k++)
                pool_release(pool, table->columns.items[k]->values);
            ARRAY_RELEASE(pool, table->columns);
            ARRAY_RELEASE(pool, table->lines);
            ARRAY_RELEASE(pool, table->cell_starts);
            ARRAY_RELEASE(pool, table->cell_lengths);
        }
}
