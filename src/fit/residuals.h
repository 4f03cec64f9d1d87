/* The signed distances between a chain and its track, at a few stations. Each station measures
 * from a vertex to the chain. Halfway between the feet of two stations another distance is
 * measured back to the track; that is where a loop or an overshoot would hide. */
#ifndef ODFMP_FIT_RESIDUALS_H
#define ODFMP_FIT_RESIDUALS_H

#include "fit/knots.h"
#include "fit/lanes.h"
#include "fit/track.h"

enum {
    MAX_STATIONS = 2 * CHAIN_MAX_SEGMENTS * CHAIN_MAX_DENSITY, /* with room for tips */
    MAX_GROUPS = MAX_STATIONS / LANES + 1,
    MAX_BLOCKS = 2 * MAX_GROUPS,
};

/* Four stations. Beyond the last they are idle: at the chain's end, and with a scale of 0. */
typedef struct {
    LanePoint at, heading;
    Lanes near2; /* the squared offset along the chain at which a foot is found */
    Lanes scale; /* from a distance to a share of the track's limit */
} StationGroup;

/* The edges of the track on which four gaps last landed. */
typedef struct {
    LanePoint at, edge;
    Lanes from, to; /* how far along it a point may lie, and still be measured to its line */
    Lanes scale;
} GapGroup;

typedef struct {
    size_t vertices[MAX_STATIONS + 2]; /* stations 1 to count; before and after them, the ends */
    size_t edges[MAX_STATIONS + 1];    /* where each backward distance last landed */
    int count;
    Point origin; /* of all floats: the chain's start, so that they keep their digits */
    StationGroup groups[MAX_GROUPS];
    GapGroup gaps[MAX_GROUPS];
} Stations;

typedef struct {
    Lanes u;         /* on the chain: the segment's index plus s; it never falls */
    Lanes value;     /* as a share of the track's limit; 0 in an idle lane */
    LanePoint slope; /* of the value, as the chain's point moves; likewise */
} ResidualBlock;

/* Block 2g belongs to the stations of group g, and block 2g + 1 to the gap before each. */
typedef struct {
    ResidualBlock blocks[MAX_BLOCKS];
    int count;
    double worst;
} Residuals;

/* Chooses stations, and gives `first` a guess at their feet. */
void stations_place(Stations *stations, const Chain *chain, const Track *track, int density,
                    Residuals *first);

/* Measures the chain, starting from the feet in `before`, which may be `after` itself. */
void residuals_measure(Stations *stations, const Chain *chain, const Track *track,
                       const Residuals *before, Residuals *after);

/* Updates the position of each inner knot. */
void stations_locate_knots(const Stations *stations, const Residuals *residuals, const Track *track,
                           Chain *chain);

#endif
