#include <math.h>
#include <stdlib.h>

#include "harness.h"
#include "spec/table.h"

bool fuzz_source(Diag *diag, const Source *source) {
    Place place = {source, 1, 1};
    CurveSpec curve = {.data = {"table", place}, .decimal_comma = (int)(source->length % 3) - 1};
    curve.draw = source->length % 5 ? DRAW_LINE : DRAW_SMOOTH;
    if (source->length % 2) {
        curve.columns[0] = (Snippet){"t", place};
        curve.columns[1] = (Snippet){"2", place};
    }
    Table table;
    if (!table_read(diag, source, &curve, &table))
        return false;
    for (size_t i = 0; i < table.values.count; i++)
        if (isinf(table.values.items[i]))
            abort();
    return true;
}
