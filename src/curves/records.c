#include "curves/records.h"

#include "base/text.h"
#include "curves/operands.h"
#include "curves/spread.h"

enum { MOST_GROUPS = 200, MOST_SWEEPS = 10000, MOST_GROUP_KEYS = 8 };

/* A stretch of points without an empty row. */
typedef struct {
    size_t count;
    double latest;  /* x */
    Interval steps; /* of x */
    size_t parts;   /* of the table, up to the latest point */
} Block;

typedef struct {
    size_t group, index; /* of the sweep, within its group */
    Block block;
} Sweep;

typedef struct {
    Reading reading;
    Series *series;
    Operand xy[2], spreads[SPREAD_COUNT][2], by[BY_COUNT], keys[MOST_GROUP_KEYS];
    bool has_y;
    size_t parts; /* empty rows and remarks so far */
    RowGroups groups;
    ARRAY(Sweep) sweeps;
    Vocabulary sweep_keys;
    Buffer key;
} Gatherer;

static bool find_named(Gatherer *gatherer, int axis) {
    Reading *reading = &gatherer->reading;
    const CurveSpec *spec = gatherer->series->spec;
    Snippet name = reading_substitute(reading, spec->columns[axis]);
    size_t column = 0;
    if (!table_find(reading->table, name, spec->quoted[axis], &column))
        return false;
    gatherer->xy[axis] = operand_of_column(reading, column, name.place);
    return true;
}

static bool find_formula(Gatherer *gatherer, const char *key, Snippet formula, Operand *operand) {
    Diag *diag = gatherer->reading.plot->diag;
    if (*formula.text != '0' && !formula.text[strspn(formula.text, "0123456789")]) {
        diag_warning(diag, formula.place, "%s is the constant %s here, not a column", key,
                     formula.text);
        diag_hint(diag, "write column(%s) for the column, or %s.0 for the constant", formula.text,
                  formula.text);
    }
    return operand_parse(&gatherer->reading, formula, operand);
}

/* Whether the first column has no name and counts the rows, as pandas and R write it. R puts
 * the count in quotes, as the mere names that they are; pandas' may be a step or an epoch. */
static bool has_index(const Table *table, bool *quoted) {
    const Header *header = &table->heading.header;
    double start = NAN, count = 0, index = 0;
    bool counts = true;
    if (header->shifted || header->names.count < 3 || header_name(header, 0).length)
        return false;
    for (const TableLine *line = table->lines.items;
         line < ARRAY_END(table->lines) && count < SAMPLE_ROWS; line++) {
        Cell cell = table_cell(table, line, 0), beside = table_cell(table, line, 1);
        if (cell_read(cell, '.', &index) != CELL_NUMBER)
            continue;
        start = isnan(start) ? index : start;
        counts &= index == start + count++;
        *quoted |= cell.start[cell.length] == '"' && beside.start[beside.length] != '"' &&
                   cell_kind(beside) == CELL_NUMBER;
    }
    /* R keeps the numbers of the rows that it has picked. Those from 1000 on may be years. */
    return counts && start <= 1 ? start >= 0 : *quoted && start < 1000;
}

/* The first two columns that hold data. */
static void find_defaults(const Gatherer *gatherer, size_t columns[2]) {
    const Table *table = gatherer->reading.table;
    const CurveSpec *spec = gatherer->series->spec;
    bool quoted = false;
    bool indexed = !spec->x.text && !spec->columns[0].text && has_index(table, &quoted);
    for (int i = 0; i < 2; i++)
        columns[i] = table_default(table, i + (indexed && quoted));
    if (!indexed || quoted || spec->y.text)
        return;
    diag_warning(table->diag, spec->data.place,
                 "x is the first column of %s, which only numbers the rows", table->source->name);
    diag_hint(table->diag, "add columns: [1, 2] if that is meant, or columns: [2, 3]");
}

/* Without a word, x is the first column and y the second; a single column stands over `row`. Rows
 * that are only counted need no y, and boxes without names for places stand at one place. */
static bool find_axes(Gatherer *gatherer) {
    Reading *reading = &gatherer->reading;
    const Table *table = reading->table;
    const CurveSpec *spec = gatherer->series->spec;
    size_t columns[2], own[2] = {NO_COLUMN};
    find_defaults(gatherer, columns);
    if (spec->y.text)
        header_match(&table->heading.header, reading_substitute(reading, spec->y).text, true, own);
    if (spec->summary == SUMMARY_COUNT && spec->kind != CURVE_CELLS) {
        columns[1] = NO_COLUMN;
    } else if (columns[1] == NO_COLUMN || own[0] == columns[0]) {
        columns[1] = columns[0];
        columns[0] = NO_COLUMN;
    } else if (spec->draw >= DRAW_BOXES && spec->y.text &&
               dialect_kind(&table->dialect, columns[0]) != COLUMN_TEXT) {
        columns[0] = NO_COLUMN;
    }
    for (int axis = 0; axis < 2; axis++) {
        Snippet formula = axis ? spec->y : spec->x;
        if (!formula.text && !spec->columns[axis].text)
            gatherer->xy[axis] = operand_of_column(reading, columns[axis], spec->data.place);
        else if (!(formula.text
                       ? find_formula(gatherer, axis ? "y" : "x", formula, gatherer->xy + axis)
                       : find_named(gatherer, axis)))
            return false;
    }
    return true;
}

static bool find_others(Gatherer *gatherer) {
    Reading *reading = &gatherer->reading;
    const CurveSpec *spec = gatherer->series->spec;
    for (Spread spread = 0; spread < SPREAD_COUNT; spread++)
        for (int side = 0; side < 2 && !spec->dispersions[spread]; side++) {
            Snippet text = spec->spreads[spread][side];
            if (!text.text || operand_parse(reading, text, gatherer->spreads[spread] + side))
                continue;
            if (!spec->summary &&
                text_among(text.text, strlen(text.text), "sd sem ci95 quartiles range"))
                diag_hint(reading->plot->diag, "for the statistic, add summary: mean");
            return false;
        }
    for (By by = 0; by < BY_COUNT; by++)
        if (spec->by[by].text && !operand_parse(reading, spec->by[by], gatherer->by + by))
            return false;
    if (spec->group.count > MOST_GROUP_KEYS)
        return diag_error(reading->plot->diag, spec->group.items[0].place,
                          "group has more than the limit of %d keys", MOST_GROUP_KEYS);
    for (size_t i = 0; i < spec->group.count; i++) {
        if (!find_formula(gatherer, "group", spec->group.items[i], gatherer->keys + i))
            return false;
        operand_as_text(reading, gatherer->keys + i);
    }
    return true;
}

static bool is_in_use(const Operand *operand) {
    return operand->formula || operand->slots.count;
}

static bool find_operands(Gatherer *gatherer) {
    Reading *reading = &gatherer->reading;
    const CurveSpec *spec = gatherer->series->spec;
    Snippet counted = spec->histogram.text ? spec->histogram : spec->ecdf;
    gatherer->has_y = !counted.text;
    if (!(counted.text ? operand_parse(reading, counted, gatherer->xy) : find_axes(gatherer)) ||
        !find_others(gatherer))
        return false;
    operand_set_axis(reading, gatherer->xy, spec->horizontal, gatherer->has_y);
    if (gatherer->has_y)
        operand_set_axis(reading, gatherer->xy + 1, 1, false);
    if (!reading_begin(reading))
        return false;
    if (!spec->ecdf.text)
        operand_allow_names(reading, gatherer->xy, spec->horizontal);
    if (gatherer->has_y &&
        (reading->plot->spec->axis[series_axis(gatherer->series, 1)].names ||
         spec->kind == CURVE_CELLS ||
         (!gatherer->xy[0].places && spec->draw >= DRAW_MARKERS && spec->draw != DRAW_STEPS)))
        operand_allow_names(reading, gatherer->xy + 1, 1);
    return true;
}

/* Appends what a key of `group` gives for the current row, and a NUL. `given` is false if nothing.
 */
static bool put_key(Gatherer *gatherer, const Operand *operand, bool *given) {
    Reply reply;
    if (!operand_reply(&gatherer->reading, operand, WANT_ANYTHING, &reply))
        return false;
    *given = reply.kind == REPLY_NUMBER ? !isnan(reply.number) : reply.kind != REPLY_NIL;
    if (reply.kind == REPLY_TEXT)
        buffer_add(&gatherer->key, reply.text.text, strnlen(reply.text.text, reply.text.length));
    else if (reply.kind == REPLY_NUMBER)
        buffer_printf(&gatherer->key, "%.15g", reply.number + 0.0);
    else
        buffer_put(&gatherer->key, reply.kind == REPLY_TRUE ? "true" : "false");
    buffer_char(&gatherer->key, '\0');
    return true;
}

/* A number that a label can show whole is bound as one, and anything else as a word. So are 007 and
 * 3.10, whose zeros may tell them from 7 and 3.1. */
static Binding binding_of(const Gatherer *gatherer, Cell key) {
    Pool *pool = gatherer->reading.plot->pool;
    const char *name = gatherer->series->spec->group.items[0].text;
    Binding binding = {text_is_identifier(name) ? name : "group", NAN, cell_text(pool, key)};
    double number = 0, shown = 0;
    bool padded = key.length > 1 && *key.start == '0' && char_is_digit(key.start[1]);
    if (padded || !char_is_digit(key.start[key.length ? key.length - 1 : 0]) ||
        cell_has(key, ',') || cell_read(key, '.', &number) != CELL_NUMBER)
        return binding;
    const char *digits = text_format(pool, "%g", number);
    cell_read((Cell){digits, strlen(digits)}, '.', &shown);
    bool trailing = number > 0 && number != floor(number) && key.start[key.length - 1] == '0' &&
                    !strpbrk(binding.written, "eE");
    return shown == number && !trailing ? (Binding){binding.name, number, NULL} : binding;
}

static bool refuse_crowd(const Gatherer *gatherer, size_t key, int limit) {
    const Reading *reading = &gatherer->reading;
    Diag *diag = reading->plot->diag;
    diag_error(diag, gatherer->series->spec->group.items[key].place,
               "group has more than the limit of %d %s, by %s:%d", limit,
               key ? "strokes" : "values", reading->table->source->name,
               rows_place(&reading->rows).line);
    return diag_hint(diag, "group by a column with few values, or by bins as in floor(v/10); "
                           "color_by colours by a number");
}

static bool add_sweep(Gatherer *gatherer) {
    const Reading *reading = &gatherer->reading;
    Pool *pool = reading->plot->pool;
    RowGroups *groups = &gatherer->groups;
    Binding value = {0};
    size_t group = 0;
    if (gatherer->series->spec->group.count) {
        const Column *column = operand_column(reading, gatherer->keys);
        Cell key = {gatherer->key.bytes, strlen(gatherer->key.bytes)};
        Cell cell =
            column ? column_cell(reading->table, column, reading->rows.line) : (Cell){"", 0};
        if (!source_check_decoded(reading->plot->diag, reading->table->source, cell.start,
                                  cell.length))
            return false;
        value = binding_of(gatherer, key);
    }
    for (; group < groups->count; group++) {
        Binding known = groups->items[group].value;
        if (known.written && value.written ? strcmp(known.written, value.written) == 0
                                           : known.value == value.value)
            break;
    }
    if (group == MOST_GROUPS || gatherer->sweeps.count == MOST_SWEEPS)
        return group == MOST_GROUPS
                   ? refuse_crowd(gatherer, 0, MOST_GROUPS)
                   : refuse_crowd(gatherer, gatherer->series->spec->group.count - 1, MOST_SWEEPS);
    if (group == groups->count)
        ARRAY_PUSH(pool, *groups, (RowGroup){.value = value});
    Sweeps *sweeps = &groups->items[group].sweeps;
    if (!sweeps->count || gatherer->series->spec->group.count > 1) /* 1 and 1.0 are one group */
        ARRAY_PUSH(pool, *sweeps, (Records){0});
    ARRAY_PUSH(pool, gatherer->sweeps, (Sweep){.group = group, .index = sweeps->count - 1});
    return true;
}

/* `sweep` receives NULL if the row has no group. */
static bool find_sweep(Gatherer *gatherer, Sweep **sweep) {
    size_t keys = gatherer->series->spec->group.count, index = 0;
    bool given = true;
    *sweep = NULL;
    gatherer->key.length = 0;
    for (size_t i = 0; i < keys && given; i++)
        if (!put_key(gatherer, gatherer->keys + i, &given))
            return false;
    if (!given)
        return true;
    if (keys)
        index = vocabulary_index(gatherer->reading.plot->pool, &gatherer->sweep_keys,
                                 gatherer->key.bytes, gatherer->key.length);
    if (index == gatherer->sweeps.count && !add_sweep(gatherer))
        return false;
    *sweep = gatherer->sweeps.items + index;
    return true;
}

/* Single rows between empty ones are just spaced out. */
static bool ends_block(Blocks blocks, const Block *block, double x) {
    Interval steps = block->steps;
    bool monotone = (steps.low < 0) != (steps.high > 0);
    return blocks == BLOCKS_AUTO
               ? block->count > 1 &&
                     !(monotone && (x - block->latest) * (steps.low + steps.high) > 0)
               : blocks == BLOCKS_BREAK;
}

static void follow_block(Gatherer *gatherer, Block *block, Point point, Records *records) {
    if (block->parts != gatherer->parts &&
        ends_block(gatherer->series->spec->blocks, block, point.x)) {
        records_part(gatherer->reading.plot->pool, records);
        *block = (Block){0};
    }
    block->parts = gatherer->parts;
    if (!point_is_finite(point))
        return;
    if (block->count++)
        block->steps = interval_with(block->steps, point.x - block->latest);
    block->latest = point.x;
}

static bool add_others(Gatherer *gatherer, bool defined, Records *records) {
    Reading *reading = &gatherer->reading;
    for (Spread spread = 0; spread < SPREAD_COUNT; spread++) {
        Operand *sides = gatherer->spreads[spread];
        Interval own = {0, 0};
        if (!is_in_use(sides))
            continue;
        if (defined && !operand_value(reading, sides, &own.low))
            return false;
        own.high = own.low;
        if (defined && is_in_use(sides + 1) && !operand_value(reading, sides + 1, &own.high))
            return false;
        if (own.low < 0 || own.high < 0)
            return spread_refuse(reading->plot->diag, rows_place(&reading->rows), spread, own);
        ARRAY_PUSH(reading->plot->pool, records->spreads[spread], own);
    }
    for (By by = 0; by < BY_COUNT; by++) {
        double value = NAN;
        if (!is_in_use(gatherer->by + by))
            continue;
        if (defined && !operand_value(reading, gatherer->by + by, &value))
            return false;
        ARRAY_PUSH(reading->plot->pool, records->by[by], value);
    }
    return true;
}

/* A formula comes first, so that a row which it leaves out names no place. */
static bool add_row(Gatherer *gatherer) {
    Reading *reading = &gatherer->reading;
    double values[2] = {0, 0};
    Sweep *sweep = NULL;
    gatherer->parts += reading->rows.parted;
    for (int i = 0; i <= gatherer->has_y; i++) {
        int axis = gatherer->xy[1].formula ? 1 - i : i;
        if (!operand_value(reading, gatherer->xy + axis, values + axis))
            return false;
        if (gatherer->xy[axis].absent)
            return true;
    }
    if (!find_sweep(gatherer, &sweep))
        return false;
    if (!sweep)
        return true;
    Point point = {values[0], values[1]};
    Records *records = gatherer->groups.items[sweep->group].sweeps.items + sweep->index;
    follow_block(gatherer, &sweep->block, point, records);
    ARRAY_PUSH(reading->plot->pool, records->points, point);
    if (gatherer->series->spec->kind == CURVE_CELLS) {
        records->source = reading->table->source;
        ARRAY_PUSH(reading->plot->pool, records->starts,
                   records->source->text + reading->rows.line->start);
    }
    return add_others(gatherer, point_is_finite(point), records);
}

/* Values without a place of their own stand at one, which their column names. */
static bool name_lone_place(Gatherer *gatherer) {
    Plot *plot = gatherer->reading.plot;
    Series *series = gatherer->series;
    const CurveSpec *spec = series->spec;
    const char *name = series->titles[1].text ? series->titles[1].text
                       : spec->y.text         ? reading_substitute(&gatherer->reading, spec->y).text
                                              : series->name;
    double place = places_add(plot->diag, plot->places[AXIS_X], name, spec->data.place);
    for (const Sweep *sweep = gatherer->sweeps.items; sweep < ARRAY_END(gatherer->sweeps);
         sweep++) {
        Points points = gatherer->groups.items[sweep->group].sweeps.items[sweep->index].points;
        for (size_t i = 0; i < points.count; i++)
            points.items[i].x = place;
    }
    series->units[0] = UNITS_NAMES;
    series->titles[1] = (Label){0};
    return place > 0;
}

bool records_divide(Plot *plot, Series *whole) {
    Gatherer gatherer = {.series = whole, .key = {.pool = plot->pool}};
    Reading *reading = &gatherer.reading;
    const CurveSpec *spec = whole->spec;
    if (!reading_open(plot, whole, reading) || !find_operands(&gatherer))
        return false;
    while (reading_next(reading))
        if (!add_row(&gatherer))
            return false;
    for (int i = 0; i <= gatherer.has_y; i++) {
        int axis = spec->horizontal ? 1 : i;
        whole->titles[axis] = operand_title(reading, gatherer.xy + i, axis);
        whole->units[axis] = operand_units(reading, gatherer.xy + i);
        whole->times[axis] = operand_times(reading, gatherer.xy + i);
        whole->zones[axis] = operand_zone(reading, gatherer.xy + i);
    }
    for (By by = 0; by < BY_COUNT; by++)
        if (is_in_use(gatherer.by + by))
            whole->by_titles[by] = operand_title(reading, gatherer.by + by, 1);
    if (is_in_use(gatherer.by + BY_COLOR)) {
        whole->color_units = operand_units(reading, gatherer.by + BY_COLOR);
        whole->color_times = operand_times(reading, gatherer.by + BY_COLOR);
    }
    bool placeless =
        spec->draw >= DRAW_BOXES && !spec->x.text && !operand_column(reading, gatherer.xy);
    if (!reading_close(reading) || (placeless && !name_lone_place(&gatherer)))
        return false;
    whole->groups = gatherer.groups;
    return whole->groups.count || !spec->group.count ||
           diag_error(plot->diag, spec->group.items[0].place, "no row of %s has a group",
                      reading->table->source->name);
}

bool records_read(Plot *plot, Series *series, Sweeps *sweeps) {
    if (!series->rows && !records_divide(plot, series))
        return false;
    const RowGroup *group = series->rows ? series->rows : series->groups.items;
    *sweeps = group ? group->sweeps : (Sweeps){0};
    return true;
}

Numbers records_values(Pool *pool, Interval domain, Sweeps sweeps) {
    Numbers values = {0};
    for (Records *records = sweeps.items; records < ARRAY_END(sweeps); records++) {
        for (const Point *at = records->points.items; at < ARRAY_END(records->points); at++)
            if (isfinite(at->x) && interval_has(domain, at->x))
                ARRAY_PUSH(pool, values, at->x);
        records_release(pool, records);
    }
    return values;
}

void records_append(Pool *pool, Records *to, const Records *from, size_t index) {
    ARRAY_PUSH(pool, to->points, from->points.items[index]);
    for (Spread spread = 0; spread < SPREAD_COUNT; spread++)
        if (from->spreads[spread].count)
            ARRAY_PUSH(pool, to->spreads[spread], from->spreads[spread].items[index]);
    for (By by = 0; by < BY_COUNT; by++)
        if (from->by[by].count)
            ARRAY_PUSH(pool, to->by[by], from->by[by].items[index]);
}

void records_part(Pool *pool, Records *records) {
    if (!records->points.count)
        return;
    records_append(pool, records, records, 0);
    ARRAY_LAST(records->points) = (Point){NAN, NAN};
    for (By by = 0; by < BY_COUNT; by++)
        if (records->by[by].count)
            ARRAY_LAST(records->by[by]) = NAN;
}

void records_release(Pool *pool, Records *records) {
    ARRAY_RELEASE(pool, records->points);
    ARRAY_RELEASE(pool, records->starts);
    for (Spread spread = 0; spread < SPREAD_COUNT; spread++)
        ARRAY_RELEASE(pool, records->spreads[spread]);
    for (By by = 0; by < BY_COUNT; by++)
        ARRAY_RELEASE(pool, records->by[by]);
}
