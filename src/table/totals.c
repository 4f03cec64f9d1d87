#include "table/totals.h"

#include "math/interval.h"

/* Lines at the end that are looked at. Below few rows, a sum in one column may well be chance. */
enum { CLOSING_LINES = 4, FEWEST_ROWS = 3, MANY_ROWS = 5 };

/* What rounding may add: to a sum, and as a share of the values' range to a mean. */
static const double SUM_SLIP = 1e-3, MEAN_SLIP = 5e-3;

static bool has_own_word(const Table *table, const TableLine *line) {
    Cell word = table_cell(table, line, 0);
    for (size_t i = 1; i <= SAMPLE_ROWS && i <= (size_t)(line - table->lines.items); i++)
        if (cell_equals(word, table_cell(table, line - i, 0)))
            return false;
    return cell_kind(word) == CELL_TEXT && !cell_is_garbled(word);
}

static bool sums_up(const Column *const *columns, size_t count, size_t line) {
    size_t sums = 0, means = 0, others = 0, rows = 0;
    for (size_t i = 0; i < count; i++) {
        const double *values = columns[i]->values;
        Interval range = INTERVAL_NONE;
        double sum = 0;
        if (columns[i]->kind != COLUMN_NUMBERS || !isfinite(values[line]))
            continue;
        rows = 0;
        for (size_t k = 0; k < line; k++)
            if (isfinite(values[k])) {
                sum += values[k];
                range = interval_with(range, values[k]);
                rows++;
            }
        if (rows < FEWEST_ROWS)
            return false;
        bool within = interval_has(range, values[line]);
        bool mean = fabs(values[line] - sum / (double)rows) < MEAN_SLIP * interval_width(range);
        if (!within && !(fabs(values[line] - sum) < SUM_SLIP * fabs(sum)))
            return false;
        ++*(!within ? &sums : mean ? &means : &others);
    }
    return others ? sums && rows >= MANY_ROWS : sums || means > 1;
}

const TableLine *totals_find(const Table *table, const Column *const *columns, size_t count) {
    size_t lines = table->lines.count;
    for (size_t i = 0; i < count; i++) /* among named places, a total is seen for what it is */
        if (columns[i]->request.index == 0 && columns[i]->kind == COLUMN_TEXT)
            return NULL;
    for (size_t i = lines > CLOSING_LINES ? lines - CLOSING_LINES : 0; i < lines; i++)
        if (has_own_word(table, table->lines.items + i) && sums_up(columns, count, i))
            return table->lines.items + i;
    return NULL;
}
