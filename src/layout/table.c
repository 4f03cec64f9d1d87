#include "layout/table.h"

#include "label/measure.h"
#include "layout/page.h"

/* In em: within the frame; from a sample to its label; and between columns. */
static const Point PADDING = {0.4, 0.2};
static const double TEXT_GAP = 0.5, COLUMN_GAP = 1.2;

/* In em: rows are at least as far apart as lines of text. Between the labels of taller rows there
 * is this much, and more where they have several lines, so that it is clear where each ends. */
static const double LEAST_ROW = 1.25, ROW_GAP = 0.2, TALL_ROW_GAP = 0.7;

static Position after_sample(size_t column) {
    return (Position){column, AT_ORIGIN, LEGEND_SAMPLE, TEXT_GAP};
}

/* A piece that is as tall as a row of these labels; they are the pieces from `first` on. */
static size_t add_row(Scribe *scribe, size_t first, size_t count, bool tall) {
    size_t row = rule_blank(scribe);
    double gap = tall ? TALL_ROW_GAP : ROW_GAP;
    rule_grow(scribe, row, (Point){0, (LEAST_ROW - gap) / 2});
    for (size_t i = 0; i < count; i++)
        rule_cover(scribe, first + i, row);
    rule_grow(scribe, row, (Point){0, gap / 2});
    return row;
}

static bool is_tall(Ruler ruler, Label label) {
    LabelSize size = measure_label(ruler, label);
    return size.height + size.depth > ONE_LINE;
}

/* Stacks the rows downward in the frame, and returns the first; the others follow it. */
static size_t add_rows(Scribe *scribe, const Legend *legend, size_t labels, size_t frame) {
    size_t count = legend->entries.count, rows = scribe->rules.last_piece + 1;
    for (size_t first = 0; first < count; first += legend->columns) {
        size_t cells = count - first < legend->columns ? count - first : legend->columns;
        bool tall = false;
        for (size_t i = 0; i < cells; i++)
            tall |= is_tall(scribe->ruler, legend_entry(legend, first + i)->label);
        size_t row = add_row(scribe, labels + first, cells, tall);
        if (first)
            rule_move(scribe, row, (Point){AT_ORIGIN, 1}, at_bp(0), at_share(frame, 0, 0));
        rule_cover(scribe, row, frame);
    }
    return rows;
}

/* The same for the columns, from left to right. */
static size_t add_columns(Scribe *scribe, const Legend *legend, size_t labels, size_t frame) {
    size_t columns = scribe->rules.last_piece + 1;
    for (size_t first = 0; first < legend->columns; first++) {
        size_t column = rule_blank(scribe);
        for (size_t i = first; i < legend->entries.count; i += legend->columns)
            rule_cover(scribe, labels + i, column);
        rule_move(scribe, column, (Point){0, 0.5},
                  first ? at_share(column - 1, 1, COLUMN_GAP) : at_bp(0), at_share(frame, 0.5, 0));
        rule_cover(scribe, column, frame);
    }
    return columns;
}

static void add_title(Scribe *scribe, Label title, LegendPieces pieces) {
    rule_move(scribe, rule_text(scribe, LOOSE_PIECE, title), (Point){0.5, 0.5}, at_bp(0), at_bp(0));
    size_t row = add_row(scribe, LOOSE_PIECE, 1, is_tall(scribe->ruler, title));
    rule_move(scribe, row, (Point){0.5, 0}, at_share(pieces.frame, 0.5, 0),
              at_share(pieces.frame, 1, 0));
    rule_cover(scribe, row, pieces.frame);
    rule_move(scribe, LOOSE_PIECE, (Point){0.5, AT_DIGITS}, at_share(row, 0.5, 0),
              at_share(row, 0.5, 0));
    rule_put(scribe, LOOSE_PIECE, pieces.contents);
}

LegendPieces table_arrange(Scribe *scribe, const Legend *legend) {
    size_t frame = rule_blank(scribe), contents = rule_blank(scribe), labels = contents + 1;
    for (size_t i = 0; i < legend->entries.count; i++)
        rule_move(scribe,
                  rule_text(scribe, scribe_new_piece(scribe), legend_entry(legend, i)->label),
                  (Point){0, 0.5}, after_sample(NO_PIECE), at_bp(0));
    size_t rows = add_rows(scribe, legend, labels, frame),
           columns = add_columns(scribe, legend, labels, frame);
    if (legend->title.text)
        add_title(scribe, legend->title, (LegendPieces){frame, contents});
    rule_grow(scribe, frame, PADDING);
    for (size_t i = 0; i < legend->entries.count; i++) {
        size_t column = columns + i % legend->columns;
        Position middle = at_share(rows + i / legend->columns, 0.5, 0);
        rule_draw(scribe, LOOSE_PIECE, legend_entry(legend, i)->sample, (Box){{0, 0}, {0, 0}});
        rule_move(scribe, LOOSE_PIECE, BY_ORIGIN, at_share(column, AT_ORIGIN, 0), middle);
        rule_put(scribe, LOOSE_PIECE, contents);
        rule_move(scribe, labels + i, (Point){0, AT_DIGITS}, after_sample(column), middle);
        rule_put(scribe, labels + i, contents);
    }
    return (LegendPieces){frame, contents};
}

Point table_size(Pool *pool, const Legend *legend, Ruler ruler, double em) {
    Scribe scribe = scribe_open(pool, ruler);
    size_t frame = table_arrange(&scribe, legend).frame;
    Box box = page_measure(pool, &scribe.rules, frame, ruler, em);
    ARRAY_RELEASE(pool, scribe.rules.list);
    return point_sub(box.high, box.low);
}

double table_title_room(double width, double em) {
    return width - 2 * PADDING.x * em;
}

double table_entry_room(const Legend *legend, double width, double em) {
    return (table_title_room(width, em) + COLUMN_GAP * em) / (double)legend->columns -
           LEGEND_SAMPLE - (COLUMN_GAP + TEXT_GAP) * em;
}
