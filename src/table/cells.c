#include "table/cells.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "base/calendar.h"
#include "base/text.h"

enum { LONGEST_NUMBER = 96, EXACT_DIGITS = 15 /* which a float holds as a whole number */ };

static bool is_blank(char c, char delimiter) {
    return c == ' ' || c == '\f' || (c == '\t' && delimiter != '\t');
}

static const char *skip_blanks(const char *at, char delimiter) {
    while (is_blank(*at, delimiter))
        at++;
    return at;
}

static bool ends_cell(char c, char delimiter) {
    return !c || c == '\n' || c == delimiter || (delimiter == ' ' && c == '\t');
}

static Cell trimmed(const char *start, const char *end) {
    while (start < end && is_blank(*start, ' '))
        start++;
    while (end > start && is_blank(end[-1], ' '))
        end--;
    return (Cell){start, (size_t)(end - start)};
}

/* The closing quote, if the cell at `at` is wholly in quotes. Double ones may span lines. */
static const char *closing_quote(const char *at, char delimiter, bool *unclosed) {
    char quote = *at;
    if (quote != '"' && quote != '\'')
        return NULL;
    for (at++; *at && (quote == '"' || *at != '\n'); at++) {
        if (*at != quote)
            continue;
        if (at[1] != quote)
            return ends_cell(at[1], delimiter) ||
                           ends_cell(*skip_blanks(at + 1, delimiter), delimiter)
                       ? at
                       : NULL;
        at++;
    }
    *unclosed = *unclosed || quote == '"';
    return NULL;
}

static const char *read_cell(const char *at, char delimiter, Row *row, Cell *cell) {
    const char *start = at, *close = row->comment || row->unclosed
                                         ? NULL
                                         : closing_quote(at, delimiter, &row->unclosed);
    for (at = close ? close : at; !ends_cell(*at, delimiter);)
        at++;
    *cell = close ? trimmed(start + 1, close) : trimmed(start, at);
    return at;
}

/* The length of a spreadsheet's #DIV/0!, #NV or #¿NOMBRE? that begins here; or 0. */
static size_t failed_formula(const char *at) {
    static const char ends[] = "abcdefghijklmnopqrstuvwxyz123456789#!?,;|\"\t \n";
    size_t name = *at == '#' ? strcspn(at + 1, ends) : 0;
    return name >= 2 ? 1 + name + char_in(at[name + 1], "!?") : 0;
}

static size_t comment_sign(const char *at, char delimiter) {
    if (*at == '#')
        return !text_starts(at, "#N/") && !text_starts(at, "#NV;") &&
               !(failed_formula(at) > 4 && char_in(at[failed_formula(at) - 1], "!?"));
    return text_starts(at, "//") ? 2 : *at == '%' || *at == '!' || (*at == ';' && delimiter != ';');
}

bool row_read(Pool *pool, const char **cursor, char delimiter, Row *row) {
    const char *at = skip_blanks(*cursor, delimiter);
    if (!**cursor)
        return false;
    size_t sign = comment_sign(at, delimiter);
    bool rule = true;
    row->start = *cursor;
    row->cells.count = row->filled = 0;
    row->comment = sign > 0;
    row->unclosed = false;
    at += sign;
    at += delimiter == '|' && *at == '|';
    for (bool more = true; more;) {
        Cell cell;
        at = skip_blanks(at, delimiter);
        if (delimiter == ' ' && row->cells.count && (*at == '!' || (*at == '#' && at[1] == ' ')))
            at += strcspn(at, "\n");
        at = read_cell(at, delimiter, row, &cell);
        if (row->cells.count <= MOST_COLUMNS)
            ARRAY_PUSH(pool, row->cells, cell);
        row->filled = cell.length ? row->cells.count : row->filled;
        rule = rule && (!cell.length || (cell.length > 2 && !char_is_digit(cell.start[1]) &&
                                         strspn(cell.start, "-=:+") >= cell.length));
        more = *at && *at != '\n';
        at += *at != '\0';
    }
    row->filled = rule ? 0 : row->filled;
    *cursor = at;
    return true;
}

void row_squeeze(Row *row) {
    size_t kept = 0;
    for (size_t i = 0; i < row->filled; i++)
        if (row->cells.items[i].length)
            row->cells.items[kept++] = row->cells.items[i];
    row->cells.count = row->filled = kept;
}

static bool is_missing(Cell cell) {
    if (strspn(cell.start, "*") >= cell.length || failed_formula(cell.start) == cell.length)
        return true;
    static const char *const words[] = {
        "na",   "nan", "-nan", "n/a", "#n/a", "null", "none", "-",        "--",
        "–",    "—",   "?",    ".",   "inf",  "+inf", "-inf", "infinity", "-infinity",
        ".nan", "nat", "n.a.", "..",  "...",  "---",  ":"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strlen(words[i]) == cell.length && strncasecmp(words[i], cell.start, cell.length) == 0)
            return true;
    return false;
}

typedef struct {
    const char *at, *end;
    char text[LONGEST_NUMBER + 1]; /* as C writes it */
    size_t length;
} Spelling;

static bool take(Spelling *spelling, const char *token, char written) {
    size_t length = strlen(token);
    if ((size_t)(spelling->end - spelling->at) < length || memcmp(spelling->at, token, length) != 0)
        return false;
    spelling->at += length;
    if (written)
        spelling->text[spelling->length++] = written;
    return true;
}

static size_t take_digits(Spelling *spelling) {
    size_t before = spelling->length;
    while (spelling->at < spelling->end) {
        const char *at = spelling->at;
        bool wide =
            *at == '\xEF' && at[1] == '\xBC' && (unsigned char)at[2] - 0x90U < 10; /* ０ to ９ */
        if (!wide && !char_is_digit(*at))
            break;
        spelling->text[spelling->length++] = wide ? (char)('0' + (at[2] & 0xF)) : *at;
        spelling->at += wide ? 3 : 1;
    }
    return spelling->length - before;
}

static void take_sign(Spelling *spelling) {
    if (!take(spelling, "-", '-') && !take(spelling, "−", '-') && !take(spelling, "–", '-'))
        take(spelling, "+", '+');
}

/* The whole part, which may be in groups of three. */
static bool take_whole(Spelling *spelling, char decimal, size_t *digits) {
    const char *const separators[] = {decimal == '.' ? "," : ".", " ", "'", "’", "_"};
    bool zero = spelling->at < spelling->end && *spelling->at == '0';
    *digits = take_digits(spelling);
    for (size_t i = 0; i < COUNT_OF(separators) && *digits && *digits <= 3 && !zero; i++)
        while (spelling->at + 3 < spelling->end &&
               !(*spelling->at == ' ' && !char_is_digit(spelling->at[1])) &&
               take(spelling, separators[i], 0)) {
            if (take_digits(spelling) != 3)
                return false;
            *digits += 3;
        }
    return true;
}

/* Most cells are short decimals. Their digits and their power of ten are exact floats, so one
 * division rounds rightly (Clinger 1990). */
static bool read_short(Cell cell, char decimal, double *value) {
    if (!cell.length || cell.length > EXACT_DIGITS)
        return false;
    bool negative = *cell.start == '-', parted = false, some = false;
    int64_t digits = 0, unit = 1;
    for (const char *at = cell.start + negative; at < cell.start + cell.length; at++) {
        if (char_is_digit(*at)) {
            digits = 10 * digits + (*at - '0');
            unit *= parted ? 10 : 1;
            some = true;
        } else if (*at != decimal || parted) {
            return false;
        } else {
            parted = true;
        }
    }
    *value = (negative ? -1.0 : 1.0) * (double)digits / (double)unit;
    return some;
}

CellKind cell_read(Cell cell, char decimal, double *value) {
    if (read_short(cell, decimal, value))
        return CELL_NUMBER;
    Spelling spelling;
    spelling.at = cell.start;
    spelling.end = cell.start + cell.length;
    spelling.length = 0;
    size_t digits = 0;
    *value = NAN;
    if (cell.length > LONGEST_NUMBER)
        return CELL_TEXT;
    take_sign(&spelling);
    const char *whole = spelling.at;
    bool valid = take_whole(&spelling, decimal, &digits);
    bool grouped = memchr(whole, decimal == '.' ? ',' : '.', (size_t)(spelling.at - whole));
    if (take(&spelling, decimal == '.' ? "." : ",", '.') ||
        (decimal == '.' && take(&spelling, "．", '.')))
        digits += take_digits(&spelling);
    if (spelling.at < spelling.end && char_in(*spelling.at, "eEdD")) {
        spelling.at++;
        spelling.text[spelling.length++] = 'e';
        take_sign(&spelling);
        valid = valid && take_digits(&spelling) && !grouped; /* 1,905e+01 has no thousands */
    }
    bool percent = take(&spelling, "%", 0) || take(&spelling, " %", 0);
    if (!percent)
        take(&spelling, "°", 0);
    bool remark = is_blank(*spelling.at, ' ') && char_in(*skip_blanks(spelling.at, ' '), "#!");
    if (!valid || !digits || (spelling.at < spelling.end && !remark))
        return is_missing(cell) ? CELL_MISSING : CELL_TEXT;
    spelling.text[spelling.length] = '\0';
    *value = strtod(spelling.text, NULL) / (percent ? 100 : 1);
    return isfinite(*value) ? CELL_NUMBER : CELL_TEXT;
}

CellKind cell_kind(Cell cell) {
    double value = 0;
    CellKind kind = cell_read(cell, '.', &value);
    kind = kind == CELL_TEXT ? cell_read(cell, ',', &value) : kind;
    return kind == CELL_TEXT && moment_read(cell.start, cell.length, &(Moment){0}) ? CELL_TIME
                                                                                   : kind;
}

bool cell_is_garbled(Cell cell) {
    size_t digits = 0, letters = 0, lookalikes = 0;
    if (cell_kind(cell) != CELL_TEXT)
        return false;
    for (size_t i = 0; i < cell.length; i++) {
        digits += char_is_digit(cell.start[i]);
        letters += char_is_letter(cell.start[i]);
        lookalikes += char_in(cell.start[i], "Ool");
    }
    if (char_in(*cell.start, "<>"))
        return char_is_word(cell.start[cell.length - 1]);
    if (*cell.start == '#')
        return char_in(cell.start[cell.length - 1], "!?#");
    if (text_starts(cell.start, "1/") && letters) /* a unit */
        return false;
    if (char_is_letter(*cell.start))
        return letters == lookalikes && (digits || (cell.length == 1 && *cell.start != 'o'));
    return digits && digits + 2 >= letters && !char_in(*cell.start, "([");
}

const char *cell_text(Pool *pool, Cell cell) {
    const char *text = text_replace(pool, pool_text(pool, cell.start, cell.length), "\"\"", "\"");
    return text_replace(pool, text, "\n", " ");
}
