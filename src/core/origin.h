/* What a fragment for TeX says about where it comes from, so that odfmp.sty can tell a stale one.
 */
#ifndef ODFMP_CORE_ORIGIN_H
#define ODFMP_CORE_ORIGIN_H

#include "base/source.h"

/* A figure travels, as to arXiv, so it names the spec's files by their way from the spec's folder,
 * and never by an absolute path. */
void origin_make_names_relative(Inputs *inputs);

/* Extends the first line by " | FONT SIZE | SUM OF THE SPEC", and " | SUM NAME" for each file that
 * the spec names. A line "% warning: ..." follows for each warning, which TeX repeats on every run.
 */
void origin_add(const Inputs *inputs, double font_size, Buffer *fragment);

#endif
