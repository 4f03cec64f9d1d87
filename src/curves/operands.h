/* Formulas over the columns of a table. A column goes by its name, or as column("CH1 (V)") or
 * column(3), and `row` counts the rows from 1. A column's name hides any other meaning. */
#ifndef ODFMP_CURVES_OPERANDS_H
#define ODFMP_CURVES_OPERANDS_H

#include "base/vocabulary.h"
#include "plot/plot.h"
#include "table/names.h"
#include "table/rows.h"

typedef ARRAY(size_t) Slots;

/* One formula, or just a column. */
typedef struct {
    Place place;
    Slots slots; /* its variables, as indices into the columns; NO_COLUMN is the row's number */
    Formula *formula; /* NULL if it is just its one variable */
    Places *places;   /* for a column of names */
    double shift;     /* from the times that it reads, while that is constant; otherwise infinite */
    Vocabulary names; /* that it has met, */
    Numbers standing; /* and where each stands */
    bool absent;      /* it gave nil for the current row */
} Operand;

/* A table as one series reads it. */
typedef struct {
    Plot *plot;
    const Series *series;
    Table *table;
    bool named; /* the spec uses names of its header */
    ARRAY(ColumnRequest) requests;
    Columns columns; /* one for each request, once the reading has begun */
    Operand where;
    size_t taken; /* rows that have met it */
    Rows rows;
} Reading;

/* Functions that return bool return false after an error. */
bool reading_open(Plot *plot, const Series *series, Reading *reading);

/* With the values of the family's variables. */
Snippet reading_substitute(const Reading *reading, Snippet text);

bool operand_parse(Reading *reading, Snippet formula, Operand *operand);

/* With NO_COLUMN, the row's number. */
Operand operand_of_column(Reading *reading, size_t column, Place place);

/* Says that it gives the series's x (0) or y (1), and whether its clock times follow each other. */
void operand_set_axis(Reading *reading, const Operand *operand, int axis, bool time_base);

/* Has a bare column read as text, whatever it holds. */
void operand_as_text(Reading *reading, const Operand *operand);

/* Once there are all the operands. */
bool reading_begin(Reading *reading);

/* Has a column of text give named places on the series's x (0) or y (1) axis. Without that, text
 * is an error. Comes after reading_begin. */
void operand_allow_names(const Reading *reading, Operand *operand, int axis);

/* Moves to the next row that meets the curve's `where`. False at the end, too. */
bool reading_next(Reading *reading);

/* NaN if a value that it needs is missing. */
bool operand_value(Reading *reading, Operand *operand, double *value);

/* A text, a number or a truth value; NaN if a value that it needs is missing. */
bool operand_reply(Reading *reading, const Operand *operand, Wanted wanted, Reply *reply);

/* The column that the operand is, or NULL. */
const Column *operand_column(const Reading *reading, const Operand *operand);

/* Once all rows are read. */
Units operand_units(const Reading *reading, const Operand *operand);
TimesKind operand_times(const Reading *reading, const Operand *operand);
double operand_zone(const Reading *reading, const Operand *operand);

/* A title that cannot be decoded fails the reading, unless that axis has a label of its own. */
Label operand_title(Reading *reading, const Operand *operand, int axis);

/* False if the reading has failed. */
bool reading_close(Reading *reading);

#endif
