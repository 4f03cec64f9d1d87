/* `method: odf`: the search for the fewest segments. */
#ifndef ODFMP_FIT_SEARCH_H
#define ODFMP_FIT_SEARCH_H

#include "fit/output.h"
#include "fit/track.h"

/* Covers the whole track, unless the output runs out of room. */
void search_fit(const Track *track, bool smooth, FitOutput *output);

#endif
