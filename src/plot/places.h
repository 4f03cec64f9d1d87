/* Named places along an axis. They stand at 1, 2, 3, in the order in which they first appear. */
#ifndef ODFMP_PLOT_PLACES_H
#define ODFMP_PLOT_PLACES_H

#include "spec/spec.h"

enum { MOST_PLACES = 1000 }; /* each is a tick */

typedef ARRAY(Label) Places;

/* Where the name stands, or 0. */
double places_find(const Places *places, const char *name);

/* Likewise, but adds a name that is new, and must then last. 0 after an error at `place`. */
double places_add(Diag *diag, Places *places, const char *name, Place place);

#endif
