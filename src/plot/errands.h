/* Work on curves and fills that is done ahead of its turn, on all cores. An errand keeps its
 * messages, and its caller takes them and its results in when the turn comes. What was not done
 * ahead, the caller then does itself. So nothing depends on the number of cores. */
#ifndef ODFMP_PLOT_ERRANDS_H
#define ODFMP_PLOT_ERRANDS_H

#include "plot/plot.h"

typedef struct {
    const Plot *plot; /* NULL if it cannot be done ahead */
    /* Whose formulas and memory it uses. No other errand of the same run may use them. */
    const Series *series[2];
    const Item *item;
    void *subject;

    bool done, sound;
    Diag messages;
} Errand;

/* Lets a series be worked on in errands, by giving it a pool of its own. */
void errands_admit(const Plot *plot, Series *series);

/* `plot` is the errand's, but with a pool, messages and a script that no other core uses. After
 * the call it has the plot's own again. False after an error. */
typedef bool ErrandWork(const Plot *plot, void *subject);

/* Does none unless that saves time, and none of a plot whose Lua has side effects. */
void errands_run(Pool *pool, Errand *errands, size_t count, ErrandWork *work);

/* Passes on the messages of an errand that is done. False if it has failed, or its plot's script.
 */
bool errand_report(const Errand *errand);

#endif
