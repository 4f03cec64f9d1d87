#include "table/dialect.h"

#include "base/calendar.h"
#include "base/deadline.h"
#include "base/text.h"

enum { LONGEST_SPAN = 7 }; /* Fri, 5 Jan 2024 1:30 PM UTC */

/* In the order in which they are tried. Blanks also stand beside other delimiters and inside text,
 * so they must win clearly; and so must whole lines. */
static const char DELIMITERS[] = "\t;,| \n";
static const double NARROW_WIN = 1.02, CLEAR_WIN = 1.5;

/* What a cell of text counts against a value. Tabs and semicolons are rarely there by accident. */
static const double TEXT_BETWEEN_RARE_DELIMITERS = 0.01, TEXT_WITH_A_DELIMITER = 4;

bool dialect_row(Pool *pool, const Dialect *dialect, const char **at, Row *row) {
    deadline_tick(pool);
    if (!row_read(pool, at, dialect->delimiter, row))
        return false;
    if (dialect->runs)
        row_squeeze(row);
    return true;
}

bool dialect_filled_row(Pool *pool, const Dialect *dialect, const char **at, Row *row) {
    while (dialect_row(pool, dialect, at, row))
        if (row->filled && !row->comment)
            return true;
    return false;
}

static size_t width_of(const Dialect *dialect, const Row *row) {
    return dialect->delimiter == ' ' ? row->filled : row->cells.count;
}

/* As in EST,15 or 1;2: a cut at the wrong places has left a number behind its own delimiter. */
static bool hides_a_delimiter(Cell cell, char delimiter) {
    const char *own = strchr(DELIMITERS, delimiter);
    for (size_t i = 1; own && i + 1 < cell.length; i++)
        if (memchr(DELIMITERS, cell.start[i], (size_t)(own - DELIMITERS)) &&
            (char_is_digit(cell.start[i + 1]) || cell.start[i + 1] == '-'))
            return cell.start[cell.length] != '"';
    return false;
}

/* The share of the row that is values. */
static double score_row(const Row *row, char delimiter) {
    double values = 0, texts = 0;
    for (size_t i = 0; i < row->filled; i++) {
        Cell cell = row->cells.items[i];
        bool cut_off = cell.length && cell.start[cell.length - 1] == ','; /* as "5," in 5, 7 */
        CellKind kind = cut_off ? CELL_TEXT : cell_kind(cell);
        values += kind == CELL_NUMBER || kind == CELL_TIME;
        if (kind == CELL_TEXT)
            texts += hides_a_delimiter(cell, delimiter) ? TEXT_WITH_A_DELIMITER : 1;
    }
    if (char_in(delimiter, "\t;") && values > 1)
        texts *= TEXT_BETWEEN_RARE_DELIMITERS;
    return values > 0 ? values / (values + texts) : 0;
}

/* The first rows that hold a value, as one dialect cuts them. */
typedef struct {
    Dialect dialect;
    struct {
        const char *start;
        size_t width;
        double score;
    } rows[SAMPLE_ROWS];
    size_t count;
    double score, even_score; /* of all the rows, and of those of the usual width */
} Trial;

static void try_dialect(Pool *pool, const char *at, Dialect dialect, Row *row, Trial *trial) {
    *trial = (Trial){.dialect = dialect};
    for (size_t patience = LONGEST_PREAMBLE;
         patience && trial->count < SAMPLE_ROWS && dialect_filled_row(pool, &dialect, &at, row);) {
        size_t width = width_of(&dialect, row);
        double score =
            width > 1 || dialect.delimiter == '\n' ? score_row(row, dialect.delimiter) : 0;
        if (score == 0) {
            patience = trial->count && patience > SAMPLE_ROWS ? SAMPLE_ROWS : patience - 1;
            continue;
        }
        trial->rows[trial->count].start = row->start;
        trial->rows[trial->count].width = width;
        trial->rows[trial->count++].score = score;
        trial->score += score;
    }
    for (size_t i = 0; i < trial->count; i++) {
        size_t width = trial->rows[i].width;
        double score = 0;
        for (size_t k = 0; k < trial->count && width != trial->dialect.width; k++)
            score += trial->rows[k].width == width ? trial->rows[k].score : 0;
        if (score >= trial->even_score) {
            trial->even_score = score;
            trial->dialect.width = width;
        }
    }
}

/* Rows with equally many cells between different numbers of tabs are only aligned by them, unless
 * the line above has more names than that. */
static void try_runs(Pool *pool, const char *text, Row *row, Trial *best, Trial *aligned) {
    try_dialect(pool, text, (Dialect){.delimiter = '\t', .runs = true}, row, aligned);
    size_t names = 0;
    if (aligned->even_score < best->even_score * NARROW_WIN)
        return;
    for (size_t i = 0; i < aligned->count; i++)
        if (aligned->rows[i].width != aligned->dialect.width && aligned->rows[i].score == 1)
            return;
    while (dialect_filled_row(pool, &aligned->dialect, &text, row) &&
           row->start < aligned->rows[0].start)
        names = row->filled;
    if (names <= aligned->dialect.width)
        *best = *aligned;
}

static Dialect vote_on_columns(Pool *pool, const Trial *trial, Row *row) {
    Dialect dialect = trial->dialect;
    double(*votes)[CELL_TIME + 1] = pool_alloc(pool, dialect.width, sizeof *votes);
    for (size_t k = 0; k < trial->count; k++) {
        const char *at = trial->rows[k].start;
        bool point = false, comma = false;
        if (trial->rows[k].width != dialect.width || !dialect_row(pool, &dialect, &at, row))
            continue;
        for (size_t i = 0; i < row->filled; i++) {
            Cell cell = row->cells.items[i];
            CellKind kind = cell_kind(cell);
            votes[i][kind] += cell.length ? trial->rows[k].score : 0;
            point = point || (kind == CELL_NUMBER && cell_read(cell, ',', &(double){0}) != kind);
            comma = comma || (kind == CELL_NUMBER && cell_read(cell, '.', &(double){0}) != kind);
        }
        dialect.rows++;
        dialect.with_points += point;
        dialect.with_commas += comma;
    }
    dialect.kinds = POOL_NEW(pool, ColumnKind, dialect.width);
    for (size_t i = 0; i < dialect.width; i++) {
        double numbers = votes[i][CELL_NUMBER], times = votes[i][CELL_TIME];
        dialect.kinds[i] = votes[i][CELL_TEXT] > numbers + times  ? COLUMN_TEXT
                           : times > numbers                      ? COLUMN_TIMES
                           : numbers + votes[i][CELL_MISSING] > 0 ? COLUMN_NUMBERS
                                                                  : COLUMN_EMPTY;
        dialect.needed = dialect_has_values(&dialect, i) ? i + 1 : dialect.needed;
    }
    pool_release(pool, votes);
    return dialect;
}

Dialect dialect_detect(Pool *pool, const char *text, char delimiter) {
    Trial *best = POOL_NEW(pool, Trial, 2), *trial = best + 1;
    Row row = {0};
    const char given[] = {delimiter, '\n', '\0'};
    best->dialect.delimiter = delimiter ? delimiter : '\n';
    for (const char *sign = delimiter ? given : DELIMITERS; *sign && !(delimiter && best->count);
         sign++) {
        try_dialect(pool, text, (Dialect){.delimiter = *sign}, &row, trial);
        bool rival = *sign == '\n' || (*sign == ' ' && char_in(best->dialect.delimiter, "\t;"));
        if (trial->score > best->score * (rival ? CLEAR_WIN : NARROW_WIN))
            *best = *trial;
        else if (*sign == ' ' && best->dialect.delimiter == ',')
            best->dialect.tied = trial->score == (double)best->count;
    }
    if (!delimiter && best->dialect.delimiter == '\t')
        try_runs(pool, text, &row, best, trial);
    Dialect dialect = vote_on_columns(pool, best, &row);
    ARRAY_RELEASE(pool, row.cells);
    pool_release(pool, best);
    return dialect;
}

Agreement dialect_agreement(const Dialect *dialect, const Row *row) {
    Agreement agreement = {.shaped = width_of(dialect, row) >= dialect->needed &&
                                     row->filled <= dialect->width};
    bool first = true;
    for (size_t i = 0; i < dialect->needed; i++) {
        if (!dialect_has_values(dialect, i))
            continue;
        Cell cell = row_cell(row, i);
        CellKind kind = cell_kind(cell);
        agreement.values += kind == CELL_NUMBER || kind == CELL_TIME;
        agreement.led |= first && agreement.values;
        first = false;
        if (kind != CELL_TEXT)
            continue;
        ++*(cell_is_garbled(cell) ? &agreement.garbled : &agreement.words);
        agreement.mistyped |= char_is_digit(cell.start[char_in(*cell.start, "+-")]) &&
                              strspn(cell.start, "0123456789.,eE+-Ool; \t") >= cell.length &&
                              strcspn(cell.start, ".Oo; \t") < cell.length;
    }
    agreement.clean =
        agreement.shaped && agreement.values && !agreement.words && !agreement.garbled;
    return agreement;
}

size_t dialect_span(const Dialect *dialect, const Row *row, size_t column) {
    bool blanks = dialect->delimiter == ' ';
    Cell first = row_cell(row, column);
    for (size_t span = blanks ? LONGEST_SPAN : 2; span > 1; span--) {
        if (column + span > row->filled)
            continue;
        Cell last = row_cell(row, column + span - 1), all = cells_joined(first, last);
        if (dialect->date_format &&
            moment_parse(all.start, all.length, dialect->date_format, &(Moment){0}))
            return span;
        /* A number at its end is a value, unless it is the year of a date that needs one. */
        bool complete =
            cell_kind(cells_joined(first, row_cell(row, column + span - 2))) == CELL_TIME;
        if ((blanks || (complete && cell_kind(last) == CELL_TIME)) &&
            !(complete && cell_kind(last) == CELL_NUMBER) &&
            moment_read(all.start, all.length, &(Moment){0}))
            return span;
    }
    return 1;
}
