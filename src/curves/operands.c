#include "curves/operands.h"

#include <string.h>

#include "base/calendar.h"
#include "base/text.h"
#include "plot/family.h"

static const size_t LARGEST_TABLE = 256 * MEGABYTE;

/* A date that a formula moves by no more than this is still a date. */
static const double MOST_SHIFT = 3660.0 * DAY;

Snippet reading_substitute(const Reading *reading, Snippet text) {
    text.text = family_substitute(reading->plot->pool, text.text, &reading->series->bindings);
    return text;
}

static const char *past_string(const char *at) {
    char quote = *at++;
    while (*at && *at != quote)
        at += 1 + (*at == '\\' && at[1]);
    return at + (*at != '\0');
}

/* The next name that a formula uses, other than a field; NULL if there is none. */
static const char *next_word(const char *text, const char **at) {
    while (**at) {
        const char *start = *at;
        if (char_in(*start, "\"'")) {
            *at = past_string(start);
            continue;
        }
        for (++*at; char_is_word(*start) && char_is_word(**at);)
            ++*at;
        if (char_is_word(*start) && !char_is_digit(*start) &&
            (start == text || !char_in(start[-1], ".:")))
            return start;
    }
    return NULL;
}

static bool is_defined(const Reading *reading, const char *name) {
    return strcmp(name, "row") == 0 ||
           script_name_use(reading->plot->script, name, &reading->series->bindings) != NAME_FREE;
}

static bool is_keyword(const char *name) {
    return text_among(name, strlen(name),
                      "and or not nil true false function return end if then else");
}

static void add_names(Reading *reading, Snippet formula, Strings *names) {
    Pool *pool = reading->plot->pool;
    const char *text = reading_substitute(reading, formula).text, *at = text;
    for (const char *word; text && (word = next_word(text, &at));) {
        const char *name = pool_text(pool, word, (size_t)(at - word));
        if (strcmp(name, "column") == 0 && *at == '(' && char_in(at[1], "\"'"))
            ARRAY_PUSH(pool, *names, pool_text(pool, at + 2, strcspn(at + 2, "\"'")));
        else if (!is_keyword(name) && !is_defined(reading, name))
            ARRAY_PUSH(pool, *names, name);
    }
}

bool reading_open(Plot *plot, const Series *series, Reading *reading) {
    const CurveSpec *spec = series->spec;
    *reading = (Reading){.plot = plot, .series = series};
    TableOptions options = {.day_first = spec->day_first};
    double skip = 0;
    if (spec->skip.text && !plot_whole(plot, reading_substitute(reading, spec->skip),
                                       (Interval){0, (double)LARGEST_TABLE},
                                       "skip must be a whole number of lines, from 0", &skip))
        return false;
    options.skip = (size_t)skip;
    if (spec->decimal_comma != UNSET)
        options.decimal = spec->decimal_comma ? ',' : '.';
    for (int i = 0; i < 2 && spec->columns[i].text; i++)
        ARRAY_PUSH(plot->pool, options.names, reading_substitute(reading, spec->columns[i]).text);
    add_names(reading, spec->x, &options.names);
    add_names(reading, spec->y, &options.names);
    add_names(reading, spec->histogram, &options.names);
    const Source *source =
        inputs_read_table(plot->inputs, reading_substitute(reading, spec->data), LARGEST_TABLE);
    return source && table_open(plot->diag, source, options, &reading->table);
}

static size_t slot_of(Reading *reading, size_t column) {
    Columns *columns = &reading->columns;
    for (size_t i = 0; i < columns->count; i++)
        if (columns->items[i].index == column)
            return i;
    if (column == NO_COLUMN)
        return NO_COLUMN;
    Draw draw = reading->series->spec->draw;
    bool names = (draw == DRAW_BARS || draw == DRAW_STEMS) && !columns->count;
    ARRAY_PUSH(reading->plot->pool, *columns,
               (Column){.index = column, .reads = names ? READS_EITHER : READS_VALUES});
    return columns->count - 1;
}

Operand operand_of_column(Reading *reading, size_t column, Place place) {
    Operand operand = {.place = place, .shift = NAN};
    ARRAY_PUSH(reading->plot->pool, operand.slots, slot_of(reading, column));
    return operand;
}

/* Moves from the opening parenthesis of column(...) past the closing one. */
static bool read_call(Reading *reading, Place place, const char **at, size_t *column) {
    Pool *pool = reading->plot->pool;
    const char *start = *at + 1;
    for (int depth = 0; **at && (depth += (**at == '(') - (**at == ')')) > 0;)
        *at = char_in(**at, "\"'") ? past_string(*at) : *at + 1;
    if (!**at)
        return diag_error(reading->plot->diag, place, "column( is never closed");
    Snippet argument = {text_trim(pool, start, (size_t)((*at)++ - start)), place};
    size_t length = strlen(argument.text);
    bool quoted = length > 1 && char_in(*argument.text, "\"'") && !*past_string(argument.text);
    double number = 0;
    if (!quoted && !plot_number(reading->plot, argument, &reading->series->bindings, &number))
        return diag_hint(reading->plot->diag,
                         "column takes a name in quotes, or a constant number");
    argument.text = quoted ? pool_text(pool, argument.text + 1, length - 2)
                           : text_format(pool, "%.17g", number);
    return table_find(&reading->table, argument, quoted, column);
}

/* A formula on its way to Lua. */
typedef struct {
    Buffer code;
    Strings variables;
    Operand *operand;
    bool unknown; /* it uses a name that nothing defines */
} Draft;

static void add_variable(Reading *reading, Draft *draft, const char *name, size_t column) {
    for (size_t i = 0; i < draft->variables.count; i++)
        if (strcmp(draft->variables.items[i], name) == 0)
            return;
    ARRAY_PUSH(reading->plot->pool, draft->variables, name);
    ARRAY_PUSH(reading->plot->pool, draft->operand->slots, slot_of(reading, column));
}

/* A column on which a method is called, as in v:match(...), is a string. `after` follows it. */
static void note_method(Reading *reading, size_t column, const char *after) {
    size_t slot = slot_of(reading, column);
    if (*after == ':' && slot != NO_COLUMN)
        reading->columns.items[slot].reads = READS_TEXT;
}

static bool take_name(Reading *reading, Draft *draft, Snippet name, const char *after) {
    size_t column = NO_COLUMN;
    bool counts = strcmp(name.text, "row") == 0;
    bool known = is_defined(reading, name.text);
    if (is_keyword(name.text))
        return true;
    size_t matches = table_match(&reading->table, name.text, !known, &column);
    if (matches > 1)
        return table_find(&reading->table, name, true, &column);
    if (matches || counts)
        add_variable(reading, draft, name.text, column);
    if (matches)
        note_method(reading, column, after);
    draft->unknown |= !matches && !known;
    return true;
}

static bool draft_formula(Reading *reading, Snippet formula, Draft *draft) {
    Pool *pool = reading->plot->pool;
    const char *at = formula.text, *copied = at;
    for (const char *word; (word = next_word(formula.text, &at));) {
        Snippet name = {pool_text(pool, word, (size_t)(at - word)), formula.place};
        size_t column = 0;
        if (at[strspn(at, " ")] != '(') {
            if (!take_name(reading, draft, name, at))
                return false;
        } else if (strcmp(name.text, "column") == 0) {
            at += strspn(at, " ");
            if (!read_call(reading, formula.place, &at, &column))
                return false;
            name.text = text_format(pool, "_%zu", column + 1);
            add_variable(reading, draft, name.text, column);
            note_method(reading, column, at);
            buffer_add(&draft->code, copied, (size_t)(word - copied));
            buffer_printf(&draft->code, "%-*s", (int)(at - word),
                          name.text); /* errors keep their place */
            copied = at;
        }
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
        table_match(&reading->table, formula.text, !strpbrk(formula.text, "-"), &column) == 1) {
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
        return table_find(&reading->table, formula, true, &column);
    if (draft.variables.count > MOST_VARIABLES)
        return diag_error(plot->diag, formula.place,
                          "the formula has more than the limit of %d columns", MOST_VARIABLES);
    operand->formula = script_multivariate(plot->script, (Snippet){draft.code.bytes, formula.place},
                                           draft.variables, &reading->series->bindings);
    return operand->formula || table_hint_names(&reading->table);
}

void operand_set_axis(Reading *reading, const Operand *operand, int axis, bool time_base) {
    bool names = reading->plot->spec->axis[series_axis(reading->series, axis)].names;
    for (size_t i = 0; i < operand->slots.count; i++) {
        if (operand->slots.items[i] == NO_COLUMN)
            continue;
        Column *column = reading->columns.items + operand->slots.items[i];
        column->time_base = column->time_base || time_base;
        column->reads = names && !operand->formula ? READS_TEXT : column->reads;
    }
}

bool reading_begin(Reading *reading) {
    size_t first = table_default(&reading->table, 0);
    if (!reading->columns.count) /* something must tell rows from remarks */
        slot_of(reading, first == NO_COLUMN ? 0 : first);
    return rows_begin(&reading->table, reading->columns, &reading->rows);
}

/* The column that the operand is, or NULL. */
static const Column *bare_column(const Reading *reading, const Operand *operand) {
    return operand->formula || operand->slots.items[0] == NO_COLUMN
               ? NULL
               : reading->columns.items + operand->slots.items[0];
}

void operand_allow_names(const Reading *reading, Operand *operand, int axis) {
    const Column *column = bare_column(reading, operand);
    if (column && column->kind == COLUMN_TEXT)
        operand->places = reading->plot->places[series_axis(reading->series, axis)];
}

bool reading_next(Reading *reading) {
    if (!rows_next(&reading->rows))
        return false;
    reading->rows.failed = ++reading->plot->tally->rows > MOST_ROWS;
    return !reading->rows.failed ||
           diag_error(reading->plot->diag, reading->series->spec->data.place,
                      "together the tables have more than the limit of %d rows", MOST_ROWS);
}

static bool read_name(const Reading *reading, const Operand *operand, const Column *column,
                      double *value) {
    Diag *diag = reading->plot->diag;
    Cell cell = column->cell;
    if (!operand->places)
        return cell_read(cell, column->decimal, value) != CELL_TEXT ||
               column_refuse(&reading->table, column);
    if (memchr(cell.start, '"', cell.length) || memchr(cell.start, '\n', cell.length)) {
        cell.start = cell_text(diag->pool, cell);
        cell.length = strlen(cell.start);
    }
    size_t known = operand->places->count;
    *value = places_add(diag, operand->places, cell.start, cell.length, operand->place);
    if (operand->places->count > known)
        source_warn_of_guess(diag, reading->table.source, column->cell.start, column->cell.length);
    return *value > 0;
}

bool operand_value(Reading *reading, Operand *operand, double *value) {
    const Column *bare = bare_column(reading, operand);
    if (!operand->formula) {
        *value = bare ? bare->value : (double)reading->rows.count;
        return !bare || bare->kind != COLUMN_TEXT || isnan(*value) ||
               read_name(reading, operand, bare, value);
    }
    double arguments[MOST_VARIABLES];
    Word words[MOST_VARIABLES];
    double clock = NAN, date = NAN;
    arguments[0] = 0; /* a constant has none */
    words[0] = (Word){0};
    *value = NAN;
    for (size_t i = 0; i < operand->slots.count; i++) {
        size_t slot = operand->slots.items[i];
        const Column *column = slot == NO_COLUMN ? NULL : reading->columns.items + slot;
        arguments[i] = column ? column->value : (double)reading->rows.count;
        words[i] = column && column->kind == COLUMN_TEXT
                       ? (Word){column->cell.start, column->cell.length}
                       : (Word){0};
        if (isnan(arguments[i]))
            return true;
        if (column && column->kind == COLUMN_TIMES && column->dated)
            date = isnan(date) ? column->value : INFINITY;
        else if (column && column->kind == COLUMN_TIMES)
            clock = isnan(clock) ? column->value : INFINITY;
    }
    *value = multivariate_reply(operand->formula, arguments, words, WANT_NUMBER).number;
    double shift = *value - (isnan(date) ? clock : isnan(clock) ? date : date + clock);
    if (!isnan(shift))
        operand->shift =
            isnan(operand->shift) || fabs(shift - operand->shift) < 1e-3 ? shift : INFINITY;
    if (!script_failed(reading->plot->script))
        return true;
    diag_hint(reading->plot->diag, "that is in %s:%d", reading->table.source->name,
              rows_place(&reading->rows).line);
    return table_hint_names(&reading->table);
}

Units operand_units(const Reading *reading, const Operand *operand) {
    const Column *column = bare_column(reading, operand);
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
        size_t slot = operand->slots.items[i];
        const Column *column = slot == NO_COLUMN ? NULL : reading->columns.items + slot;
        if (!column || column->kind != COLUMN_TIMES)
            continue;
        TimesKind kind = column->dated || column->months ? TIMES_DATED
                         : column->wraps                 ? TIMES_OVERNIGHT
                         : column->elapsed               ? TIMES_ELAPSED
                                                         : TIMES_CLOCK;
        most = kind > most ? kind : most;
    }
    return most;
}

Label operand_title(const Reading *reading, const Operand *operand, int axis) {
    const Column *column = bare_column(reading, operand);
    const Table *table = &reading->table;
    const char *title = column ? table_title(table, column->index) : NULL;
    if (title && !reading->plot->spec->axis[series_axis(reading->series, axis)].label.text) {
        Cell cell = table->header->names.items[column->index];
        source_warn_of_guess(table->diag, table->source, cell.start, cell.length);
    }
    return (Label){.text = title, .place = reading->series->spec->data.place, .verbatim = true};
}

bool reading_close(Reading *reading) {
    source_release(reading->plot->pool, reading->table.source);
    return !reading->rows.failed;
}
