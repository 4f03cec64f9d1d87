/* Two columns of numbers from a CSV, TSV or whitespace table. */
#ifndef ODFMP_SPEC_TABLE_H
#define ODFMP_SPEC_TABLE_H

#include "spec/spec.h"

enum { MOST_ROWS = 5000000 };

typedef struct {
    Numbers values;  /* x, y, x, y, ...; a missing value is NaN */
    Label titles[2]; /* from the header, if there is one */
} Table;

/* Reads the columns that the curve names. For `draw: smooth`, x must keep one direction. */
bool table_read(Diag *diag, const Source *source, const CurveSpec *curve, Table *table);

#endif
