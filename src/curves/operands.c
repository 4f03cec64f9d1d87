#include "curves/operands.h"

#include <string.h>

#include "base/calendar.h"
#include "base/text.h"
#include "plot/family.h"
#include "script/tokens.h"

/* A date that a formula moves by no more than this is still a date. */
static const double MOST_SHIFT = 3660.0 * DAY;

Snippet reading_substitute(const Reading *reading, Snippet text) {
    text.text = family_substitute(reading->plot->pool, text.text, &reading->series->bindings);
    return text;
}

/* The first of the formula's tokens. Two of the kind TOKEN_END stand before them, and one after. */
static const Token *tokens_of(Pool *pool, const char *formula) {
    ARRAY(Token) tokens = {0};
    for (int i = 0; i < 2; i++)
        ARRAY_PUSH(pool, tokens, (Token){TOKEN_END, formula, 0});
    do
        ARRAY_PUSH(pool, tokens, token_next(ARRAY_LAST(tokens).text + ARRAY_LAST(tokens).length));
    while (ARRAY_LAST(tokens).kind != TOKEN_END);
    return tokens.items + 2;
}

/* NULL unless it is a name, other than that of a field. */
static const char *name_of(Pool *pool, const Token *token) {
    bool named = token->kind == TOKEN_NAME && !token_is(token[-1], ". :");
    return named ? pool_text(pool, token->text, token->length) : NULL;
}

/* What stands between its quotes; without a start if it is no string. */
static Cell string_of(Token token) {
    bool quoted = token.kind == TOKEN_STRING && token.length > 1;
    return quoted ? (Cell){token.text + 1, token.length - 2} : (Cell){0};
}

static bool is_defined(const Reading *reading, const char *name) {
    return strcmp(name, "row") == 0 ||
           script_name_use(reading->plot->script, name, &reading->series->bindings) != NAME_FREE;
}

static bool is_keyword(const char *text) {
    return text_is_identifier(text) && token_next(text).kind == TOKEN_SIGN;
}

static void add_names(Reading *reading, Snippet formula, WantedNames *names) {
    Pool *pool = reading->plot->pool;
    const char *text = reading_substitute(reading, formula).text;
    if (!text)
        return;
    if ((strpbrk(text, " (") && !strpbrk(text, "\"'+*^=<>")) ||
        is_keyword(text)) /* such as Time (s) */
        ARRAY_PUSH(pool, *names, (WantedName){text, true});
    for (const Token *token = tokens_of(pool, text); token->kind != TOKEN_END; token++) {
        const char *name = name_of(pool, token);
        Cell argument = token_is(token[1], "(") ? string_of(token[2]) : (Cell){0};
        if (text_same(name, "column") && argument.start)
            ARRAY_PUSH(pool, *names,
                       (WantedName){pool_text(pool, argument.start, argument.length), false});
        else if (name && !token_is(token[1], "(") && strcmp(name, "row") != 0)
            ARRAY_PUSH(pool, *names, (WantedName){name, is_defined(reading, name)});
    }
}

static WantedNames wanted_names(Reading *reading) {
    const CurveSpec *spec = reading->series->spec;
    const Snippet formulas[] = {spec->x,          spec->y,     spec->histogram,
                                spec->ecdf,       spec->where, spec->by[BY_COLOR],
                                spec->by[BY_SIZE]};
    WantedNames names = {0};
    for (int i = 0; i < 2 && spec->columns[i].text; i++) {
        const char *name = reading_substitute(reading, spec->columns[i]).text;
        bool counts =
            !spec->quoted[i] && strspn(name, "0123456789") == strlen(name) && strlen(name) < 3;
        if (!counts)
            ARRAY_PUSH(reading->plot->pool, names, (WantedName){name, false});
    }
    for (size_t i = 0; i < COUNT_OF(formulas); i++)
        add_names(reading, formulas[i], &names);
    for (size_t i = 0; i < spec->group.count; i++)
        add_names(reading, spec->group.items[i], &names);
    return names;
}

static bool read_line_count(const Reading *reading, Snippet text, double least, const char *rule,
                            size_t *count) {
    double number = 0;
    if (text.text && !plot_whole(reading->plot, reading_substitute(reading, text),
                                 (Interval){least, (double)LARGEST_TABLE}, rule, &number))
        return false;
    *count = (size_t)number;
    return true;
}

static bool read_delimiter(Diag *diag, Snippet text, char *delimiter) {
    if (!text.text)
        return true;
    bool tab = text_alike(text.text, "tab") || strcmp(text.text, "\\t") == 0;
    *delimiter = tab ? '\t' : text_alike(text.text, "spaces") ? ' ' : text.text[0];
    return tab || text_alike(text.text, "spaces") ||
           (strlen(text.text) == 1 && !char_is_digit(*delimiter) && !char_in(*delimiter, "\"\n")) ||
           diag_error(
               diag, text.place,
               "delimiter must be tab, spaces, or one ASCII character that is no digit or quote");
}

static bool check_date_format(Diag *diag, Snippet format) {
    const char *text = format.text;
    if (!text || text_alike(text, "seconds") || text_alike(text, "milliseconds") ||
        text_alike(text, "excel") || (strchr(text, '%') && !moment_format_fault(text)))
        return true;
    diag_error(diag, format.place, "date_format knows no \"%.*s\"", strchr(text, '%') ? 2 : 40,
               strchr(text, '%') ? moment_format_fault(text) : text);
    return diag_hint(diag,
                     "write seconds, milliseconds, excel, or a format with %%Y %%y %%m %%b %%d "
                     "%%j %%a %%H %%I %%p %%M %%S %%f %%z %%F %%T");
}

bool reading_open(Plot *plot, const Series *series, Reading *reading) {
    const CurveSpec *spec = series->spec;
    *reading = (Reading){.plot = plot, .series = series};
    TableOptions options = {.encoding = spec->table.encoding,
                            .date_format = spec->table.date_format.text,
                            .transposed = spec->table.transposed};
    if (!read_line_count(reading, spec->skip, 0, "skip must be a whole number of lines, from 0",
                         &options.skip) ||
        !read_line_count(reading, spec->table.headless ? (Snippet){0} : spec->table.header, 1,
                         "header must be false, or a line's number from 1", &options.header) ||
        !read_delimiter(plot->diag, spec->table.delimiter, &options.delimiter) ||
        !check_date_format(plot->diag, spec->table.date_format))
        return false;
    if (spec->table.headless)
        options.header = NO_HEADER;
    if (spec->decimal_comma != UNSET)
        options.decimal = spec->decimal_comma ? ',' : '.';
    if (spec->day_first != UNSET)
        options.date_order = spec->day_first ? 'd' : 'm';
    WantedNames names = wanted_names(reading);
    reading->table =
        table_open(plot->inputs, reading_substitute(reading, spec->data), options, names);
    for (size_t i = 0; i < names.count && reading->table; i++)
        reading->named |=
            header_match(&reading->table->heading.header, names.items[i].text, true, NULL) > 0;
    return reading->table != NULL;
}

/* Each use of a column has a slot of its own, since one may want its text and another its value. */
static size_t slot_of(Reading *reading, size_t column) {
    if (column == NO_COLUMN)
        return NO_COLUMN;
    Draw draw = reading->series->spec->draw;
    bool names = (draw == DRAW_BARS || draw >= DRAW_STEMS) && !reading->requests.count;
    ARRAY_PUSH(
        reading->plot->pool, reading->requests,
        (ColumnRequest){.index = column, .span = 1, .reads = names ? READS_EITHER : READS_VALUES});
    return reading->requests.count - 1;
}

static size_t count_named(const Reading *reading, const char *name, bool loosely) {
    return header_match(&reading->table->heading.header, name, loosely, NULL);
}

Operand operand_of_column(Reading *reading, size_t column, Place place) {
    Operand operand = {.place = place, .shift = NAN};
    ARRAY_PUSH(reading->plot->pool, operand.slots, slot_of(reading, column));
    return operand;
}

/* Moves from the name of column(...) to its closing parenthesis. */
static bool read_call(Reading *reading, Place place, const Token **at, size_t *column) {
    Pool *pool = reading->plot->pool;
    const Token *open = ++*at;
    for (int depth = 1; depth; depth += token_is(**at, "(") - token_is(**at, ")"))
        if ((++*at)->kind == TOKEN_END)
            return diag_error(reading->plot->diag, place, "column( is never closed");
    Cell name = *at == open + 2 ? string_of(open[1]) : (Cell){0};
    if (name.start)
        return table_find(reading->table,
                          (Snippet){pool_text(pool, name.start, name.length), place}, true, column);
    Snippet argument = {text_trim(pool, open[1].text, (size_t)((*at)->text - open[1].text)), place};
    double number = 0;
    if (!plot_number(reading->plot, argument, &reading->series->bindings, &number))
        return diag_hint(reading->plot->diag,
                         "column takes a name in quotes, or a constant number");
    return table_find(reading->table, (Snippet){text_format(pool, "%.17g", number), place}, false,
                      column);
}

/* A formula on its way to Lua. */
typedef struct {
    Buffer code;
    Strings variables;
    Operand *operand;
    bool unknown; /* it uses a name that nothing defines */
} Draft;

/* What stands in quotes on the other side of == or ~= from these tokens. */
static Cell compared_text(const Token *first, const Token *last) {
    Cell right = token_is(last[1], "== ~=") ? string_of(last[2]) : (Cell){0};
    return right.start || !token_is(first[-1], "== ~=") ? right : string_of(first[-2]);
}

/* Whether one has its accents as characters of their own (U+0300 to U+033F), as macOS may write
 * them, and the other is the same text with other bytes in the place of each accented letter. */
static bool differ_in_accents(Cell apart, Cell whole) {
    const char *at = apart.start, *end = at + apart.length, *other = whole.start;
    if (!cell_has(apart, '\xCC') || cell_has(whole, '\xCC'))
        return false;
    while (at < end && other < whole.start + whole.length) {
        uint32_t own = utf8_next(&at), code = utf8_next(&other);
        bool accented = at < end && *at == '\xCC';
        while (at < end && *at == '\xCC')
            at += 2;
        if (accented ? code < 0x80 : own != code)
            return false;
    }
    return at >= end && other == whole.start + whole.length;
}

/* A number or an accent may be written in many ways, of which a text matches only one. */
static void doubt_spelling(const Reading *reading, Place place, size_t column, Cell wanted) {
    const Table *table = reading->table;
    double number = NAN, value = NAN;
    bool numeric = cell_read(wanted, '.', &number) == CELL_NUMBER, ascii = true;
    for (size_t i = 0; i < wanted.length; i++)
        ascii &= (unsigned char)wanted.start[i] < 0x80;
    if (!numeric && ascii)
        return;
    Cell other = {0};
    for (const TableLine *line = table->lines.items; line < ARRAY_END(table->lines); line++) {
        Cell cell = table_cell(table, line, column);
        if (cell_equals(cell, wanted))
            return;
        cell_read(cell, table->dialect.with_commas ? ',' : '.', &value);
        if (value == number || differ_in_accents(cell, wanted) || differ_in_accents(wanted, cell))
            other = cell;
    }
    if (!other.start)
        return;
    diag_warning(table->diag, place, "\"%s\" matches no row, since %s writes it as %s",
                 cell_text(table->diag->pool, wanted), table->source->name,
                 cell_text(table->diag->pool, other));
    diag_hint(
        table->diag,
        numeric ? "leave out the quotes to compare numbers"
                : "their accents differ, or are encoded differently; copy the text from the table");
}

static void add_variable(Reading *reading, Draft *draft, const char *name, size_t column,
                         bool as_text) {
    Slots *slots = &draft->operand->slots;
    size_t index = 0;
    while (index < draft->variables.count && strcmp(draft->variables.items[index], name) != 0)
        index++;
    if (index == draft->variables.count) {
        ARRAY_PUSH(reading->plot->pool, draft->variables, name);
        ARRAY_PUSH(reading->plot->pool, *slots, slot_of(reading, column));
    }
    if (as_text)
        reading->requests.items[slots->items[index]].reads = READS_TEXT;
}

/* `column` receives the one of that name, if there is one. */
static bool take_name(Reading *reading, Draft *draft, Snippet formula, const Token *token,
                      const char *name, size_t *column) {
    Diag *diag = reading->plot->diag;
    bool known = is_defined(reading, name);
    if (count_named(reading, name, !known))
        return table_find(reading->table, (Snippet){name, formula.place}, true, column);
    if (strcmp(name, "row") == 0)
        add_variable(reading, draft, name, NO_COLUMN, false);
    draft->unknown |= !known;
    if (known || !token_is(token[-1], "== ~=") || strstr(formula.text, "function"))
        return true;
    diag_error(diag, formula.place, "%s has no column \"%s\"", reading->table->source->name, name);
    diag_hint(diag, "a text needs quotes, as in == \"%s\"", name);
    return table_hint_names(reading->table);
}

/* A column is a string where it is compared with one, and where a method is called on it, as in
 * v:match(...). Its text is then a variable of its own. */
static bool draft_formula(Reading *reading, Snippet formula, Draft *draft) {
    Pool *pool = reading->plot->pool;
    const char *copied = formula.text;
    for (const Token *last = tokens_of(pool, formula.text); last->kind != TOKEN_END; last++) {
        const Token *first = last;
        const char *name = name_of(pool, first);
        size_t column = NO_COLUMN;
        if (name && !token_is(first[1], "(")) {
            if (!take_name(reading, draft, formula, first, name, &column))
                return false;
        } else if (text_same(name, "column")) {
            if (!read_call(reading, formula.place, &last, &column))
                return false;
            name = text_format(pool, "_%zu", column + 1);
        }
        if (column == NO_COLUMN)
            continue;
        Cell compared = compared_text(first, last);
        bool as_text = compared.start || token_is(last[1], ":") || token_is(first[-1], "#");
        if (as_text && dialect_kind(&reading->table->dialect, column) != COLUMN_TEXT)
            name = text_format(pool, "__%zu", column + 1);
        if (compared.start)
            doubt_spelling(reading, formula.place, column, compared);
        add_variable(reading, draft, name, column, as_text);
        buffer_add(&draft->code, copied, (size_t)(first->text - copied));
        copied = last->text + last->length;
        /* Padded, so that errors keep their place. */
        buffer_printf(&draft->code, "%-*s", (int)(copied - first->text), name);
    }
    buffer_put(&draft->code, copied);
    return true;
}

bool operand_parse(Reading *reading, Snippet formula, Operand *operand) {
    Plot *plot = reading->plot;
    formula = reading_substitute(reading, formula);
    size_t column = 0;
    /* A name need not be one in Lua: v(out), or Time (s). */
    if ((!text_is_identifier(formula.text) || is_keyword(formula.text)) &&
        cell_kind((Cell){formula.text, strlen(formula.text)}) != CELL_NUMBER &&
        count_named(reading, formula.text, !strpbrk(formula.text, "-"))) {
        if (!table_find(reading->table, formula, true, &column))
            return false;
        *operand = operand_of_column(reading, column, formula.place);
        return true;
    }
    *operand = (Operand){.place = formula.place, .shift = NAN};
    Draft draft = {.code = {.pool = plot->pool}, .operand = operand};
    if (!draft_formula(reading, formula, &draft))
        return false;
    const char *code = text_trim(plot->pool, draft.code.bytes, draft.code.length);
    if (draft.variables.count == 1 && strcmp(code, draft.variables.items[0]) == 0)
        return true;
    if (draft.unknown && text_is_identifier(code))
        return table_find(reading->table, formula, true, &column);
    if (draft.variables.count > MOST_VARIABLES)
        return diag_error(plot->diag, formula.place,
                          "the formula has more than the limit of %d columns", MOST_VARIABLES);
    operand->formula = formula_open(plot->script, (Snippet){draft.code.bytes, formula.place},
                                    draft.variables, &reading->series->bindings);
    return operand->formula || table_hint_names(reading->table);
}

void operand_as_text(Reading *reading, const Operand *operand) {
    if (!operand->formula && operand->slots.items[0] != NO_COLUMN)
        reading->requests.items[operand->slots.items[0]].reads = READS_TEXT;
}

void operand_set_axis(Reading *reading, const Operand *operand, int axis, bool time_base) {
    const Dialect *dialect = &reading->table->dialect;
    size_t times = 0; /* with two, one gives the days */
    if (reading->plot->spec->axis[series_axis(reading->series, axis)].names)
        operand_as_text(reading, operand);
    for (const size_t *slot = operand->slots.items; slot < ARRAY_END(operand->slots); slot++)
        times += *slot != NO_COLUMN &&
                 dialect_kind(dialect, reading->requests.items[*slot].index) == COLUMN_TIMES;
    for (const size_t *slot = operand->slots.items; slot < ARRAY_END(operand->slots); slot++)
        if (*slot != NO_COLUMN) {
            reading->requests.items[*slot].runs_on = time_base && times < 2;
            reading->requests.items[*slot].formatted =
                axis == reading->series->spec->horizontal && slot == operand->slots.items;
        }
}

/* A date takes in the time beside it, unless that is asked for by itself. */
static size_t span_of(const Reading *reading, ColumnRequest request, size_t rivals) {
    size_t span = table_span(reading->table, request.index);
    for (size_t i = 0; i < rivals; i++)
        if (reading->requests.items[i].index > request.index &&
            reading->requests.items[i].index < request.index + span)
            return 1;
    return span;
}

bool reading_begin(Reading *reading) {
    Snippet where = reading->series->spec->where;
    size_t first = table_default(reading->table, 0), plotted = reading->requests.count;
    if (where.text && !operand_parse(reading, where, &reading->where))
        return false;
    if (where.text && !reading->where.formula) {
        diag_error(reading->plot->diag, where.place, "where needs a condition, not just a column");
        return diag_hint(reading->plot->diag, "write one such as %s == 1 or %s == \"A\"",
                         where.text, where.text);
    }
    if (!reading->requests.count) /* something must tell rows from remarks */
        slot_of(reading, first == NO_COLUMN ? 0 : first);
    for (size_t i = 0; i < reading->requests.count; i++) {
        ColumnRequest request = reading->requests.items[i];
        request.span = span_of(reading, request, plotted);
        request.years = where.text != NULL;
        const Column *column = column_read(reading->table, request);
        if (!column)
            return false;
        ARRAY_PUSH(reading->plot->pool, reading->columns, column);
    }
    reading->rows = rows_begin(reading->table, reading->columns, reading->named);
    return true;
}

static const Column *slot_column(const Reading *reading, size_t slot) {
    return slot == NO_COLUMN ? NULL : reading->columns.items[slot];
}

const Column *operand_column(const Reading *reading, const Operand *operand) {
    return operand->formula ? NULL : slot_column(reading, operand->slots.items[0]);
}

void operand_allow_names(const Reading *reading, Operand *operand, int axis) {
    const Column *column = operand_column(reading, operand);
    if (column && column->kind == COLUMN_TEXT)
        operand->places = reading->plot->places[series_axis(reading->series, axis)];
}

static bool fail(Reading *reading) {
    reading->rows.failed = true;
    return false;
}

/* Of a row that `where` leaves out, only the columns of that condition must be readable. */
bool reading_next(Reading *reading) {
    Rows *rows = &reading->rows;
    for (bool parted = false; rows_next(rows); parted = rows->parted) {
        rows->parted |= parted;
        Reply met = {.kind = REPLY_TRUE};
        if (reading->where.formula &&
            !operand_reply(reading, &reading->where, WANT_CONDITION, &met))
            return fail(reading);
        if (met.kind != REPLY_TRUE)
            continue;
        if (rows->refused)
            return column_refuse(reading->table, rows->refused, rows->line) || fail(reading);
        reading->taken++;
        return ++reading->plot->tally->rows <= MOST_ROWS ||
               diag_error(reading->plot->diag, reading->series->spec->data.place,
                          "together the curves have more than the limit of %d rows", MOST_ROWS) ||
               fail(reading);
    }
    return false;
}

static bool read_name(const Reading *reading, Operand *operand, const Column *column,
                      double *value) {
    Diag *diag = reading->plot->diag;
    Cell cell = column_cell(reading->table, column, reading->rows.line);
    if (!operand->places)
        return cell_read(cell, column->decimal, value) != CELL_TEXT ||
               column_refuse(reading->table, column, reading->rows.line);
    size_t index = vocabulary_index(diag->pool, &operand->names, cell.start, cell.length);
    if (index == operand->standing.count) {
        const char *name = cell_text(diag->pool, cell);
        if (!source_check_decoded(diag, reading->table->source, cell.start, cell.length))
            return false;
        ARRAY_PUSH(diag->pool, operand->standing,
                   places_add(diag, operand->places, name, operand->place));
    }
    *value = operand->standing.items[index];
    return *value > 0;
}

bool operand_reply(Reading *reading, const Operand *operand, Wanted wanted, Reply *reply) {
    const Rows *rows = &reading->rows;
    double arguments[MOST_VARIABLES];
    Word words[MOST_VARIABLES];
    arguments[0] = 0; /* a constant has none */
    words[0] = (Word){0};
    *reply = (Reply){.kind = REPLY_NUMBER, .number = NAN};
    for (size_t i = 0; i < operand->slots.count; i++) {
        const Column *column = slot_column(reading, operand->slots.items[i]);
        arguments[i] = column ? rows_value(rows, column) : (double)rows->count;
        words[i] = (Word){0};
        if (arguments[i] == REFUSED)
            return column_refuse(reading->table, column, rows->line);
        if (isnan(arguments[i]) &&
            (wanted != WANT_CONDITION || !column || column->kind != COLUMN_TEXT))
            return true;
        if (column && column->kind == COLUMN_TEXT) {
            Cell cell = column_cell(reading->table, column, rows->line);
            words[i] = (Word){cell.start, cell.length};
        }
    }
    if (!operand->formula) {
        *reply = (Reply){words[0].text ? REPLY_TEXT : REPLY_NUMBER, arguments[0], words[0]};
        return true;
    }
    *reply = formula_reply(operand->formula, arguments, words, wanted);
    if (!script_failed(reading->plot->script))
        return true;
    diag_hint(reading->plot->diag, "that is in %s:%d", reading->table->source->name,
              rows_place(rows).line);
    return table_hint_names(reading->table);
}

/* Follows how far a formula moves the times that it reads. */
static void note_shift(const Reading *reading, Operand *operand, double value) {
    double clock = NAN, date = NAN;
    for (size_t i = 0; i < operand->slots.count; i++) {
        const Column *column = slot_column(reading, operand->slots.items[i]);
        double *time = column && column->dated ? &date : &clock;
        if (column && column->kind == COLUMN_TIMES)
            *time = isnan(*time) ? rows_value(&reading->rows, column) : INFINITY;
    }
    double shift = value - (isnan(date) ? clock : isnan(clock) ? date : date + clock);
    if (!isnan(shift))
        operand->shift =
            isnan(operand->shift) || fabs(shift - operand->shift) < 1e-3 ? shift : INFINITY;
}

bool operand_value(Reading *reading, Operand *operand, double *value) {
    const Column *bare = operand_column(reading, operand);
    if (!operand->formula) {
        *value = bare ? rows_value(&reading->rows, bare) : (double)reading->rows.count;
        return !bare || bare->kind != COLUMN_TEXT || isnan(*value) ||
               read_name(reading, operand, bare, value);
    }
    Reply reply;
    if (!operand_reply(reading, operand, WANT_NUMBER, &reply))
        return false;
    *value = reply.number;
    operand->absent = reply.kind != REPLY_NUMBER;
    note_shift(reading, operand, *value);
    return true;
}

Units operand_units(const Reading *reading, const Operand *operand) {
    const Column *column = operand_column(reading, operand);
    if (!column)
        return fabs(operand->shift) <= MOST_SHIFT ? UNITS_TIME : UNITS_PLAIN;
    return operand->places                ? UNITS_NAMES
           : column->kind == COLUMN_TIMES ? UNITS_TIME
           : column->percent              ? UNITS_PERCENT
                                          : UNITS_PLAIN;
}

TimesKind operand_times(const Reading *reading, const Operand *operand) {
    TimesKind most = TIMES_NONE;
    for (size_t i = 0; i < operand->slots.count && operand_units(reading, operand) == UNITS_TIME;
         i++) {
        const Column *column = slot_column(reading, operand->slots.items[i]);
        if (!column || column->kind != COLUMN_TIMES)
            continue;
        TimesKind kind = column->dated     ? TIMES_DATED
                         : column->wraps   ? TIMES_OVERNIGHT
                         : column->elapsed ? TIMES_ELAPSED
                                           : TIMES_CLOCK;
        most = kind > most ? kind : most;
    }
    return most;
}

double operand_zone(const Reading *reading, const Operand *operand) {
    for (size_t i = 0; i < operand->slots.count; i++) {
        const Column *column = slot_column(reading, operand->slots.items[i]);
        if (column && !isnan(column->zone))
            return column->zone;
    }
    return NAN;
}

Label operand_title(Reading *reading, const Operand *operand, int axis) {
    const Column *column = operand_column(reading, operand);
    const Table *table = reading->table;
    Cell title = column ? table_title(table, column->request.index, reading->named) : (Cell){"", 0};
    if (cell_has(title, UNDECODED)) {
        if (!reading->rows.failed &&
            !reading->plot->spec->axis[series_axis(reading->series, axis)].label.text)
            reading->rows.failed =
                !source_check_decoded(table->diag, table->source, title.start, title.length);
        title.length = 0;
    }
    return (Label){.text = title.length ? cell_text(reading->plot->pool, title) : NULL,
                   .place = reading->series->spec->data.place,
                   .verbatim = true};
}

bool reading_close(Reading *reading) {
    Diag *diag = reading->plot->diag;
    Snippet where = reading->series->spec->where;
    if (reading->rows.failed || reading->taken || !where.text)
        return !reading->rows.failed;
    diag_warning(diag, where.place, "no row of %s meets this condition",
                 reading->table->source->name);
    for (size_t i = 0; i < reading->where.slots.count && reading->rows.line; i++) {
        const Column *column = slot_column(reading, reading->where.slots.items[i]);
        if (!column)
            continue;
        Cell cell = column_cell(reading->table, column, reading->rows.line);
        diag_hint(diag, "%s holds %s such as %s", column_name(reading->table, column),
                  column->kind == COLUMN_TEXT ? "texts, which need quotes," : "numbers",
                  cell_text(diag->pool, cell));
        if (cell_has(cell, UNDECODED))
            source_hint_encoding(diag);
    }
    return true;
}
