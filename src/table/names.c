#include "table/names.h"

#include "base/text.h"

bool table_hint_names(const Table *table) {
    Diag *diag = table->diag;
    const Header *header = &table->heading.header;
    Buffer names = {.pool = diag->pool};
    if (!header->start)
        return diag_hint(diag, "no header was found; give header:, or columns by number, from 1");
    for (size_t i = 0; i < header->names.count; i++)
        if (header_name(header, i).length)
            buffer_printf(&names, "%s%s", names.length ? ", " : "",
                          cell_text(diag->pool, header_name(header, i)));
    diag_hint(diag, "its columns are %s", buffer_text(&names));
    return strchr(buffer_text(&names), UNDECODED) && source_hint_encoding(diag);
}

/* A column that is printed twice, as the year is at both ends of a wide table, is one. */
static bool are_twins(const Table *table, size_t one, size_t other) {
    for (const TableLine *line = table->lines.items; line < ARRAY_END(table->lines); line++)
        if (line->filled > other &&
            !cell_equals(table_cell(table, line, one), table_cell(table, line, other)))
            return false;
    return true;
}

bool table_find(const Table *table, Snippet name, bool prefer_name, size_t *column) {
    const char *file = table->source->name;
    bool digits = *name.text && !name.text[strspn(name.text, "0123456789")];
    size_t number = table_number(table, name.text), found[2];
    size_t matches = number && !prefer_name
                         ? 0
                         : header_match(&table->heading.header, name.text, !number, found);
    if (matches > 2 || (matches == 2 && !are_twins(table, found[0], found[1])))
        return diag_error(table->diag, name.place,
                          "%s has several columns \"%s\"; give the one you mean by number", file,
                          name.text);
    if (matches || number) {
        *column = matches ? found[0] : number - 1;
        return true;
    }
    if (digits)
        return diag_error(table->diag, name.place, "%s has the columns 1 to %zu", file,
                          table->dialect.width);
    diag_error(table->diag, name.place, "%s has no column \"%s\"", file, name.text);
    return table_hint_names(table);
}

Cell table_title(const Table *table, size_t column, bool named) {
    const Header *header = &table->heading.header;
    Cell name = header_name(header, column);
    bool doubtful = header->guessed || (header->partial && header->names.count < 3);
    return header->comment || (doubtful && !named) || cell_kind(name) != CELL_TEXT ? (Cell){"", 0}
                                                                                   : name;
}

static bool has_repeats(const Table *table, size_t column) {
    const TableLine *lines = table->lines.items;
    for (size_t i = 1; i < table->lines.count && i < SAMPLE_ROWS; i++)
        if (lines[i].filled > column && cell_equals(table_cell(table, lines + i - 1, column),
                                                    table_cell(table, lines + i, column)))
            return true;
    return false;
}

size_t table_span(const Table *table, size_t column) {
    Pool *pool = table->diag->pool;
    Row row = {0};
    const char *at = table->heading.first;
    dialect_row(pool, &table->dialect, &at, &row);
    size_t span = dialect_span(&table->dialect, &row, column);
    ARRAY_RELEASE(pool, row.cells);
    Cell next = header_name(&table->heading.header, column + 1);
    if (span == 1 || !next.length ||
        (table->options.date_format && strchr(table->options.date_format, ' ')))
        return span;
    const char *word = cell_text(pool, next);
    bool belongs = text_alike(pool_text(pool, word, strcspn(word, " _([")), "time") ||
                   has_repeats(table, column);
    /* Of just a date and a time, the time is what is plotted. */
    return belongs && span < table->dialect.width ? span : 1;
}

size_t table_default(const Table *table, int which) {
    const Header *header = &table->heading.header;
    bool numbers_rows = header->shifted && !header->guessed && header->names.count > 2 &&
                        table->dialect.kinds[0] != COLUMN_TEXT;
    for (size_t column = numbers_rows ? 1 : 0; column < table->dialect.width; column++) {
        if (table->dialect.kinds[column] == COLUMN_EMPTY && !header_name(header, column).length)
            continue;
        if (!which--)
            return column;
        column += table_span(table, column) - 1;
    }
    return NO_COLUMN;
}
