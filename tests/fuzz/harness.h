/* What the fuzz targets share. Besides the sanitizers' checks, a reader that fails must say why. */
#ifndef ODFMP_FUZZ_HARNESS_H
#define ODFMP_FUZZ_HARNESS_H

#include <stdint.h>

#include "spec/spec.h"

/* Each target defines this. Returns whether the input was accepted. */
bool fuzz_source(Diag *diag, const Source *source);

/* What every file holds that a spec names; NULL for a small table of the harness's own. */
extern const Source *fuzz_table;

/* Builds the figure and writes each format that needs no mpost; the MetaPost with `mp_template`,
 * unless that is NULL. A spec that names code or templates is accepted unbuilt. */
bool fuzz_figure(Diag *diag, const Spec *spec, const Source *mp_template);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
