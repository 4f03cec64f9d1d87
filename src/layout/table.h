/* A legend as a table of samples and labels, whose columns and rows take their size from the
 * labels. */
#ifndef ODFMP_LAYOUT_TABLE_H
#define ODFMP_LAYOUT_TABLE_H

#include "layout/rules.h"

/* Two pieces with one origin: the frame, which has only a box, and what stands in it. */
typedef struct {
    size_t frame, contents;
} LegendPieces;

LegendPieces table_arrange(Scribe *scribe, const Legend *legend);

/* Of the frame, in bp. */
Point table_size(Pool *pool, const Legend *legend, Ruler ruler, double em);

/* In bp: the longest labels with which the frame is no wider than `width`. */
double table_entry_room(const Legend *legend, double width, double em);
double table_title_room(double width, double em);

#endif
