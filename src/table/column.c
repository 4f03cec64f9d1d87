#include "table/column.h"

#include "base/calendar.h"
#include "base/deadline.h"
#include "base/text.h"
#include "table/names.h"
#include "table/times.h"

/* With more fractions than this to a whole number, a column is not one of whole numbers. */
enum { FRACTIONS_PER_WHOLE = 4 };

/* The first cell that can be read only one way tells the decimal sign. If all can be read both
 * ways, as 1.250 can, the other columns tell; or else a point is a decimal point, but for one
 * between semicolons, which countries of the decimal comma write. */
static bool choose_decimal(const Table *table, Column *column) {
    const Dialect *dialect = &table->dialect;
    Cell with_point = {0}, with_comma = {0};
    column->decimal = table->options.decimal;
    for (size_t i = 0; i < table->lines.count && !column->decimal; i++) {
        Cell cell = column_cell(table, column, table->lines.items + i);
        if (!cell_has(cell, '.') && !cell_has(cell, ','))
            continue;
        bool as_point = cell_read(cell, '.', &(double){0}) == CELL_NUMBER,
             as_comma = cell_read(cell, ',', &(double){0}) == CELL_NUMBER;
        Cell *either = cell_has(cell, '.') ? &with_point : &with_comma;
        if (as_point != as_comma)
            column->decimal = as_point ? '.' : ',';
        else if (as_point && !either->start)
            *either = cell;
    }
    if (column->decimal)
        return true;
    bool points = dialect->with_points && !dialect->with_commas,
         commas = dialect->with_commas && !dialect->with_points;
    bool continental = commas && dialect->delimiter != ',' &&
                       (dialect->delimiter == ';' || 2 * dialect->with_commas >= dialect->rows);
    column->decimal = commas && (continental || !with_point.start) ? ',' : '.';
    Cell doubtful =
        !with_comma.start && (commas || dialect->delimiter == ';') ? with_point : with_comma;
    if (points || column->decimal == ',' || !doubtful.start)
        return true;
    diag_error(table->diag, place_at(table->source, doubtful.start),
               "%s is ambiguous: it may have a decimal sign or a thousands separator",
               cell_text(table->diag->pool, doubtful));
    return diag_hint(table->diag, "add decimal_comma: true or decimal_comma: false to the curve");
}

/* Whether the column's other numbers let one believe that 1.234 among 0,5 is a thousand. */
static bool may_be_grouped(const Table *table, const Column *column, char separator) {
    size_t fractions = 0, bare = 0, alike = 0, both = 0;
    for (size_t i = 0; i < table->lines.count && i < SAMPLE_ROWS; i++) {
        Cell cell = column_cell(table, column, table->lines.items + i);
        bool grouped = cell_has(cell, separator);
        if (cell_kind(cell) != CELL_NUMBER)
            continue;
        if (cell_has(cell, column->decimal))
            ++*(grouped ? &both : &fractions);
        else
            ++*(grouped ? &alike : &bare);
    }
    return both || alike >= fractions || FRACTIONS_PER_WHOLE * bare >= fractions;
}

static bool read_numbers(const Table *table, Column *column) {
    if (!choose_decimal(table, column))
        return false;
    char separator = column->decimal == '.' ? ',' : '.';
    bool grouped = table->options.decimal || may_be_grouped(table, column, separator), seen = false;
    for (size_t i = 0; i < table->lines.count; i++) {
        Cell cell = column_cell(table, column, table->lines.items + i);
        CellKind kind = cell_read(cell, column->decimal, column->values + i);
        deadline_tick(table->diag->pool);
        if (kind == CELL_TEXT || (kind == CELL_NUMBER && !grouped && cell.length > 4 &&
                                  cell.start[cell.length - 4] == separator))
            column->values[i] = REFUSED;
        else if (kind == CELL_NUMBER && !seen)
            column->percent = cell.start[cell.length - 1] == '%';
        seen |= kind == CELL_NUMBER;
    }
    column->empty = !seen && !dialect_kind(&table->dialect, column->request.index);
    return true;
}

/* Numbers that count time. A spreadsheet's days begin on 30 December 1899. */
static bool read_counted_times(const Table *table, Column *column, const char *unit) {
    static const double EXCEL_1970 = 25569;
    bool excel = text_alike(unit, "excel");
    double divisor = text_alike(unit, "milliseconds") ? 1000 : 1;
    if (!read_numbers(table, column))
        return false;
    for (double *value = column->values; value < column->values + table->lines.count; value++) {
        *value = excel ? round((*value - EXCEL_1970) * DAY * 1000) / 1000 : *value / divisor;
        *value = *value < CALENDAR_FIRST || *value > CALENDAR_LAST ? REFUSED : *value;
    }
    column->dated = true;
    return true;
}

static bool read_values(const Table *table, Column *column) {
    ColumnRequest request = column->request;
    ColumnKind kind = dialect_kind(&table->dialect, request.index);
    const char *format = table->options.date_format;
    const TableLine *line = table->lines.items;
    while (table->source->text + line->start < table->heading.first)
        line++;
    Cell first = column_cell(table, column, line);
    if (format && !request.formatted &&
        (kind == COLUMN_NUMBERS || !moment_parse(first.start, first.length, format, &(Moment){0})))
        format = NULL;
    if (!format && kind == COLUMN_NUMBERS && column_holds_months(table, column))
        format = "%m.%Y";
    bool times = format || request.span > 1 || kind == COLUMN_TIMES;
    bool spoilt = request.reads == READS_VALUES && cell_is_garbled(first);
    column->kind = request.reads == READS_TEXT      ? COLUMN_TEXT
                   : times                          ? COLUMN_TIMES
                   : kind == COLUMN_TEXT && !spoilt ? COLUMN_TEXT
                                                    : COLUMN_NUMBERS;
    if (column->kind == COLUMN_NUMBERS)
        return read_numbers(table, column);
    if (column->kind == COLUMN_TIMES)
        return format && !strchr(format, '%') ? read_counted_times(table, column, format)
                                              : column_read_times(table, column, format);
    /* In a column that is text only by request, NA and the like are still missing. */
    column->decimal = table->options.decimal ? table->options.decimal : '.';
    for (size_t i = 0; i < table->lines.count; i++) {
        Cell cell = column_cell(table, column, table->lines.items + i);
        bool missing = !cell.length || (kind != COLUMN_TEXT && cell_kind(cell) == CELL_MISSING);
        column->values[i] = missing ? NAN : 0;
    }
    return true;
}

const Column *column_read(Table *table, ColumnRequest request) {
    Pool *pool = table->diag->pool;
    Column *column = NULL;
    ColumnKind kind = dialect_kind(&table->dialect, request.index);
    /* What makes no difference to this column must not have it read twice. */
    request.formatted &= table->options.date_format != NULL;
    request.runs_on &= kind != COLUMN_NUMBERS || request.formatted;
    request.years &= kind == COLUMN_TIMES;
    if (request.reads == READS_EITHER && kind != COLUMN_TEXT)
        request.reads = READS_VALUES;
    for (size_t i = 0; i < table->columns.count && !column; i++) {
        ColumnRequest known = table->columns.items[i]->request;
        if (known.index == request.index && known.span == request.span &&
            known.reads == request.reads && known.formatted == request.formatted &&
            known.runs_on == request.runs_on && known.years == request.years)
            column = table->columns.items[i];
    }
    if (!column) {
        column = POOL_NEW(pool, Column, 1);
        *column =
            (Column){request, .values = POOL_NEW(pool, double, table->lines.count), .zone = NAN};
        if (!read_values(table, column))
            return NULL;
        ARRAY_PUSH(pool, table->columns, column);
    }
    if (column->dated && !table->options.date_order && !table->options.date_format)
        column_doubt_dates(table, column);
    return column;
}

const char *column_name(const Table *table, const Column *column) {
    Pool *pool = table->diag->pool;
    Cell title = table_title(table, column->request.index, false);
    return text_format(pool, "column %zu%s", column->request.index + 1,
                       title.length ? text_format(pool, " (%s)", cell_text(pool, title)) : "");
}

/* The formula that it suggests fails rather than take a part of a number. */
static const char *fix_for(const Table *table, const Column *column, Cell cell) {
    Pool *pool = table->diag->pool;
    if (column->request.formatted)
        return text_format(pool, "date_format is %s", table->options.date_format);
    if (column->dated && cell_kind(cell) == CELL_TIME && !cell_has(cell, ':'))
        return column->day_first ? "in this column the day comes first"
                                 : "in this column the month comes first";
    if (column->kind == COLUMN_TIMES || (cell_has(cell, ':') && char_is_digit(*cell.start)))
        return "correct the cell, pick rows with where: as in '#column(1) == 4', or give "
               "date_format: or the axis scale: names; write a zone as UTC or as -05:00";
    if (cell_kind(cell) == CELL_NUMBER)
        return text_format(pool, "the decimal sign of this column is \"%c\"", column->decimal);
    if (char_is_digit(cell.start[*cell.start == '-']) && strcspn(cell.start, " *") < cell.length)
        return text_format(pool,
                           "correct the cell, give the axis scale: names, or drop flags and units "
                           "with the formula column(%zu):gsub(\"[ *]+%%d?[%%a)]*$\", \"\") + 0",
                           column->request.index + 1);
    return "write a plain number, or nothing if it is missing; pass over notes with #, skip: or "
           "header:; or give where:, date_format: or the axis scale: names";
}

bool column_refuse(const Table *table, const Column *column, const TableLine *line) {
    Diag *diag = table->diag;
    Cell cell = column_cell(table, column, line);
    Place place = place_at(table->source, cell.start);
    const char *name = column_name(table, column), *text = cell_text(diag->pool, cell);
    if (column->kind == COLUMN_NUMBERS &&
        cell_read(cell, column->decimal, &(double){0}) != CELL_TEXT) {
        diag_error(diag, place,
                   "row %d, %s: %s is ambiguous: the other numbers have the decimal sign \"%c\"",
                   place.line, name, text, column->decimal);
        return diag_hint(diag, "correct it; or, for thousands, add decimal_comma: %s",
                         column->decimal == ',' ? "true" : "false");
    }
    diag_error(diag, place, "row %d, %s: \"%s\" is not a %s", place.line, name, text,
               column->dated || column->request.formatted ? "date"
               : column->kind == COLUMN_TIMES             ? "clock time"
                                                          : "number");
    return cell_has(cell, UNDECODED) ? source_hint_encoding(diag)
                                     : diag_hint(diag, "%s", fix_for(table, column, cell));
}
