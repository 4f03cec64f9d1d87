#include "plot/places.h"

#include <string.h>

double places_find(const Places *places, const char *name) {
    for (size_t i = 0; i < places->count; i++)
        if (strcmp(places->items[i].text, name) == 0)
            return (double)i + 1;
    return 0;
}

double places_add(Diag *diag, Places *places, const char *name, Place place) {
    double known = places_find(places, name);
    if (known > 0)
        return known;
    if (places->count == MOST_PLACES) {
        diag_error(diag, place, "the column holds text, with more than the limit of %d names",
                   MOST_PLACES);
        diag_hint(diag, "choose another column, or plot against x: row");
        return 0;
    }
    ARRAY_PUSH(diag->pool, *places, (Label){.text = name, .place = place, .verbatim = true});
    return (double)places->count;
}
