/* A table of cells, its first row on top. docs/colour.md says when its first row and its first
 * column are taken to name the places. */
#include "curves/grid.h"
#include "curves/kinds.h"
#include "curves/operands.h"

/* More uneven numbers than these stand at their values, since as names they could not be read. */
enum { MOST_NUMBERS_AS_NAMES = 40 };

typedef ARRAY(Cell) Names;

typedef struct {
    Plot *plot;
    Series *series;
    Table *table;
    Names header;                  /* one for each column, or none */
    ARRAY(const TableLine *) rows; /* below it */
    size_t width;
    bool headed;   /* the first column names the rows */
    bool numbered; /* the header is 0, 1, 2, and the rows are counted likewise */
} MatrixReader;

static Cell cell_at(const MatrixReader *reader, size_t row, size_t column) {
    return table_cell(reader->table, reader->rows.items[row], column);
}

/* NaN if it is none. */
static double number_in(const MatrixReader *reader, Cell cell) {
    const Table *table = reader->table;
    bool comma = table->options.decimal ? table->options.decimal == ','
                                        : table->dialect.with_commas > table->dialect.with_points;
    double value = NAN;
    return cell_read(cell, comma ? ',' : '.', &value) == CELL_NUMBER ? value : NAN;
}

static bool is_word(Cell cell) {
    return cell_kind(cell) == CELL_TEXT || cell_kind(cell) == CELL_TIME;
}

/* Whether the numbers of a row (0) or a column (1) rise in steps of one. */
static bool counts_up(const MatrixReader *reader, int axis, size_t index) {
    size_t count = axis ? reader->rows.count : reader->rows.items[index]->filled;
    double previous = NAN;
    for (size_t i = 0; i < count; i++) {
        double value = number_in(reader, cell_at(reader, axis ? i : index, axis ? index : i));
        if (i && value != previous + 1)
            return false;
        previous = value;
    }
    return count > 1;
}

/* pandas heads a bare array with 0, 1, 2. Such a row is data if its neighbours count too, and a
 * header above a square or above fractions. False if nothing tells. */
static bool judge_numbering(MatrixReader *reader) {
    const Table *table = reader->table;
    const TableLine *first = reader->rows.items[0];
    if (!cell_equals(cell_at(reader, 0, 0), (Cell){"0", 1}) || !counts_up(reader, 0, 0) ||
        counts_up(reader, 0, 1) || counts_up(reader, 1, 0))
        return true;
    reader->numbered = reader->rows.count == first->filled + 1U || table->dialect.with_points ||
                       table->dialect.with_commas;
    if (reader->numbered)
        return true;
    Place place = table_place(table, first);
    diag_error(table->diag, place, "this row may number the columns, or be a row of the matrix");
    return diag_hint(table->diag, "add header: %d or header: false", place.line);
}

static void drop_row(MatrixReader *reader) {
    reader->rows.items++;
    reader->rows.count--;
}

/* The table takes a first row of numbers for data; here one with a bare corner is a header. */
static bool find_rows(MatrixReader *reader) {
    Pool *pool = reader->plot->pool;
    const Table *table = reader->table;
    const Header *header = &table->heading.header;
    for (const TableLine *line = table->lines.items; line < ARRAY_END(table->lines); line++)
        if (!line->comment)
            ARRAY_PUSH(pool, reader->rows, line);
    ARRAY_EXTEND(pool, reader->header, header->names);
    if (header->start || table->options.header || reader->rows.count < 2)
        return true;
    if (!judge_numbering(reader))
        return false;
    Cell corner = cell_at(reader, 0, 0), below = cell_at(reader, 1, 0);
    bool titled = reader->rows.items[1]->filled == 1; /* by the name of the rows */
    if (!reader->numbered &&
        (corner.length ? !is_word(corner) || (is_word(below) && !titled) : !below.length))
        return true;
    for (size_t i = 0; i < reader->rows.items[0]->filled; i++)
        ARRAY_PUSH(pool, reader->header, cell_at(reader, 0, i));
    drop_row(reader);
    return true;
}

static void set_title(const MatrixReader *reader, int axis, Cell title) {
    if (title.length && !cell_has(title, '/') && !cell_has(title, '\\'))
        reader->series->titles[axis] =
            (Label){.text = cell_text(reader->plot->pool, title),
                    .place = place_at(reader->table->source, title.start),
                    .verbatim = true,
                    .flush = FLUSH_CENTER};
}

/* A lone word below the header that names no column is the name of the rows, as pandas writes it.
 * The table may have passed over it as a remark. Empty if there is none. */
static Cell take_title_of_rows(MatrixReader *reader) {
    const Table *table = reader->table;
    const Cell none = {"", 0};
    if (!reader->header.count || reader->rows.count < 2)
        return none;
    const char *at = ARRAY_LAST(reader->header).start;
    Row row = {0};
    at += strcspn(at, "\n");
    if (!dialect_filled_row(reader->plot->pool, &table->dialect, &at, &row) || row.filled != 1 ||
        row.cells.count < reader->header.count || !is_word(row_cell(&row, 0)))
        return none;
    for (size_t i = 1; i < reader->header.count; i++)
        if (cell_equals(reader->header.items[i], row_cell(&row, 0)))
            return none;
    if (row.start == table->source->text + reader->rows.items[0]->start)
        drop_row(reader);
    return row_cell(&row, 0);
}

/* A delimiter at the end of every row adds no column. */
static bool find_width(MatrixReader *reader) {
    Diag *diag = reader->plot->diag;
    if (!reader->rows.count)
        return diag_error(diag, reader->series->spec->data.place, "this matrix has no rows");
    const TableLine *first = reader->rows.items[0];
    for (size_t i = 0; i < reader->rows.count; i++) {
        const TableLine *line = reader->rows.items[i];
        if (line->cells != first->cells) {
            diag_error(diag, table_place(reader->table, line),
                       "this row of the matrix has %d cell%s, but that of line %d has %d",
                       line->cells, line->cells == 1 ? "" : "s",
                       table_place(reader->table, first).line, first->cells);
            return diag_hint(diag, "write NaN for a missing cell");
        }
        reader->width = line->filled > reader->width ? line->filled : reader->width;
    }
    while (reader->header.count && !ARRAY_LAST(reader->header).length)
        reader->header.count--;
    if (reader->header.count > reader->width && reader->header.count <= first->cells)
        reader->width = reader->header.count;
    if (reader->header.count && reader->header.count != reader->width)
        return diag_error(diag, place_at(reader->table->source, ARRAY_LAST(reader->header).start),
                          "this header has %zu cells, but the rows of the matrix have %zu",
                          reader->header.count, reader->width);
    return (double)reader->width * (double)reader->rows.count <= MOST_GRID_CELLS + MOST_COLUMNS ||
           diag_error(diag, reader->series->spec->data.place,
                      "this matrix has %zu by %zu cells, more than the limit of %d",
                      reader->rows.count, reader->width, MOST_GRID_CELLS);
}

/* Empty unless all are numbers, and they only rise or only fall. */
static Numbers monotone_numbers(const MatrixReader *reader, Names names) {
    Numbers numbers = {0};
    for (size_t i = 0; i < names.count; i++) {
        double value = number_in(reader, names.items[i]);
        if (isnan(value) ||
            (i && !((value - ARRAY_LAST(numbers)) *
                        (i > 1 ? numbers.items[1] - numbers.items[0] : value - numbers.items[0]) >
                    0)))
            return (Numbers){0};
        ARRAY_PUSH(reader->plot->pool, numbers, value);
    }
    return numbers;
}

static bool names_rows(const MatrixReader *reader, Names first) {
    Names header = reader->header;
    size_t words = 0, titles = 0;
    for (size_t i = 0; i < first.count; i++)
        words += is_word(first.items[i]);
    for (size_t i = 1; i < header.count; i++)
        titles += is_word(header.items[i]);
    if (reader->width < 2 || 2 * words > first.count || !header.count)
        return reader->width > 1 && 2 * words > first.count;
    if (!header.items[0].length || (is_word(header.items[0]) && !titles))
        return true;
    Numbers numbers = monotone_numbers(reader, first);
    return numbers.count > 2 && numbers.count != reader->width && grid_is_even(numbers);
}

/* Where each column (0) or row (1) stands. */
static bool find_places(const MatrixReader *reader, int axis, Names names, size_t count,
                        Numbers *places) {
    Plot *plot = reader->plot;
    int index = series_axis(reader->series, axis);
    *places = monotone_numbers(reader, names);
    if (places->count && !plot->spec->axis[index].names &&
        (grid_is_even(*places) || count > MOST_NUMBERS_AS_NAMES || plot->spec->axis[index].log))
        return true;
    *places = (Numbers){0};
    bool taken[MOST_PLACES + 1] = {false};
    for (size_t i = 0; i < count; i++) {
        double place = (double)i + !reader->numbered;
        if (names.count) {
            const char *name = cell_text(plot->pool, names.items[i]);
            Place source = place_at(reader->table->source, names.items[i].start);
            if (!source_check_decoded(plot->diag, reader->table->source, names.items[i].start,
                                      names.items[i].length))
                return false;
            place = places_add(plot->diag, plot->places[index], name, source);
            if (place == 0)
                return false;
            if (taken[(size_t)place])
                return diag_error(plot->diag, source, "the matrix has the %s %s twice",
                                  axis ? "row" : "column", name);
            taken[(size_t)place] = true;
            reader->series->units[axis] = UNITS_NAMES;
        }
        ARRAY_PUSH(plot->pool, *places, place);
    }
    return true;
}

/* Names may stand in another order, and among others, if an earlier curve has named them. */
static Numbers rising_places(const MatrixReader *reader, int axis, Numbers places) {
    Numbers rising = {0};
    bool named = reader->series->units[axis] == UNITS_NAMES;
    size_t count =
        named ? reader->plot->places[series_axis(reader->series, axis)]->count : places.count;
    for (size_t i = 0; i < count; i++)
        ARRAY_PUSH(reader->plot->pool, rising, named ? (double)i + 1 : places.items[i]);
    numbers_sort(rising);
    return rising;
}

static bool read_values(const MatrixReader *reader, const Numbers places[2]) {
    Pool *pool = reader->plot->pool;
    Lattice *lattice = reader->series->lattice;
    size_t across = lattice->places[0].count;
    size_t *rows = POOL_NEW(pool, size_t, reader->rows.count);
    for (size_t i = 0; i < reader->rows.count; i++)
        rows[i] = lattice_index(lattice->places[1], places[1].items[i]);
    for (size_t k = 0; k < places[0].count; k++) {
        const Column *column =
            column_read(reader->table, (ColumnRequest){.index = k + reader->headed, .span = 1});
        if (!column)
            return false;
        size_t place = lattice_index(lattice->places[0], places[0].items[k]);
        for (size_t i = 0; i < reader->rows.count; i++) {
            const TableLine *line = reader->rows.items[i];
            double value = column->values[line - reader->table->lines.items];
            Cell cell = cell_at(reader, i, k + reader->headed);
            if (value == REFUSED || (column->kind != COLUMN_NUMBERS && is_word(cell)))
                return diag_error(reader->plot->diag, place_at(reader->table->source, cell.start),
                                  "a cell of a matrix must be a number, but this is %.40s",
                                  cell_text(pool, cell));
            lattice->values[rows[i] * across + place] =
                column->kind == COLUMN_NUMBERS ? value : number_in(reader, cell);
        }
    }
    return true;
}

static bool read_matrix(Plot *plot, Series *series) {
    Reading reading;
    if (!reading_open(plot, series, &reading))
        return false;
    MatrixReader reader = {.plot = plot, .series = series, .table = reading.table};
    if (!find_rows(&reader))
        return false;
    Cell title = take_title_of_rows(&reader);
    if (!find_width(&reader))
        return false;
    Names first = {0}, header = reader.header;
    for (size_t i = 0; i < reader.rows.count; i++)
        ARRAY_PUSH(plot->pool, first, cell_at(&reader, i, 0));
    reader.headed = title.length || (!reader.numbered && names_rows(&reader, first));
    if (reader.width <= (size_t)reader.headed)
        return diag_error(plot->diag, series->spec->data.place, "this matrix has no values");
    if (reader.headed && header.count) {
        set_title(&reader, title.length ? 0 : 1, *header.items++);
        set_title(&reader, 1, title);
        header.count--;
    }
    Numbers places[2];
    if (!find_places(&reader, 0, header, reader.width - reader.headed, places) ||
        !find_places(&reader, 1, reader.headed ? first : (Names){0}, first.count, places + 1))
        return false;
    series->lattice = POOL_NEW(plot->pool, Lattice, 1);
    for (int axis = 0; axis < 2; axis++)
        series->lattice->places[axis] = rising_places(&reader, axis, places[axis]);
    series->downward = !places[1].count || places[1].items[0] <= ARRAY_LAST(places[1]);
    series->shade = grid_shade;
    return grid_add_cells(plot, series) && read_values(&reader, places);
}

const CurveMethods MATRIX_CURVE = {read_matrix, grid_reach, grid_draw, grid_absence, cells_sample};
