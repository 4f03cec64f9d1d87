/* `overlay`: the slides of a beamer frame on which something shows. */
#ifndef ODFMP_PLOT_SLIDES_H
#define ODFMP_PLOT_SLIDES_H

#include "plot/plot.h"

/* Gives the slides on which it is hidden; none without the key. False after an error. */
bool slides_read(const Plot *plot, const StyleSpec *style, const Bindings *bindings,
                 Slides *hidden);

/* Sorts the slides into sets on which the same surfaces are absent, and returns how many there are.
 * Slides that show all surfaces are in none. The plots have been drawn without an error. */
size_t slides_group(Plots plots, Slides sets[LAST_SLIDE]);

/* Before they are drawn, takes out of the plots the surfaces that are absent from these slides. */
void slides_leave_out(Plots plots, Slides slides);

#endif
