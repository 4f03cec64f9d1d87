/* The input is the table of one of a few specs. */
#include <stdlib.h>

#include "harness.h"
#include "spec/read.h"

static const char *const SPECS[] = {
    "curves: [{data: t}]",
    "curves: [{data: t, columns: [t, 2], decimal_comma: true}]",
    "curves: [{data: t, day_first: true, draw: bars, values: true}]",
    "curves: [{data: t, y: column(3), group: column(1), summary: mean, band: ci95}]",
    "curves: [{data: t, draw: violins}]",
    "curves: [{data: t, histogram: column(2), where: column(1) > 0}]",
    "curves: [{data: t, heatmap: column(3)}]",
    "curves: [{matrix: t}]",
    "curves: [{data: t, transpose: true}]",
};

bool fuzz_source(Diag *diag, const Source *source) {
    Buffer yaml = {.pool = diag->pool};
    Spec spec;
    buffer_put(&yaml, SPECS[source->length % COUNT_OF(SPECS)]);
    fuzz_table = source;
    if (!spec_read(&(Inputs){.diag = diag}, source_decode(diag, "spec", yaml), &spec))
        abort();
    return fuzz_figure(diag, &spec, NULL);
}
