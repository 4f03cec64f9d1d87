/* A signal as a row of stops, between which it does nothing of interest: it is monotone, or
 * level within its noise, or clear of zero if only zeros are wanted, or continuous if only pieces
 * are. */
#ifndef ODFMP_SOLVE_PROFILE_H
#define ODFMP_SOLVE_PROFILE_H

#include "solve/signal.h"

typedef struct {
    SignalValue reading; /* never undefined */
    bool joined;         /* no jump or gap lies between the stop before and this one */
    int trend;           /* +1 or -1 if enclosures prove that it rises or falls on the way here */
} ProfileStop;

typedef ARRAY(ProfileStop) Profile;

typedef enum { WANT_ZEROS, WANT_TURNS, WANT_PIECES } ProfileAim;

/* What cannot be followed is left out, and noted as doubted in the search. */
Profile profile_take(const Signal *signal, ProfileAim wanted);

/* The number of stops from `first` on that are joined into one piece. */
size_t profile_piece(Profile stops, size_t first);

#endif
