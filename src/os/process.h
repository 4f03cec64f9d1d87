/* Running a program, without a shell. It does not outlive its time, nor odfmp. */
#ifndef ODFMP_OS_PROCESS_H
#define ODFMP_OS_PROCESS_H

#include "base/array.h"

/* Between the folders of PATH and the like. */
#ifdef _WIN32
#define LIST_SEPARATOR ";"
#else
#define LIST_SEPARATOR ":"
#endif

typedef struct {
    Strings arguments; /* the first is the program's path */
    const char *folder;
    Strings environment; /* NAME=VALUE */
    const char *console; /* the file that gets all it prints */
    double seconds;
    const atomic_bool *cancelled;
} Process;

typedef enum {
    PROCESS_SUCCEEDED,
    PROCESS_FAILED,
    PROCESS_STOPPED,    /* its time ran out, or it was cancelled */
    PROCESS_OVERFLOWED, /* it wrote beyond the limit on a file's size */
    PROCESS_UNSTARTED,  /* errno says why */
} ProcessEnd;

ProcessEnd process_run(Pool *pool, const Process *process);

/* The absolute path of a program on the PATH, or NULL. */
const char *process_find(Pool *pool, const char *name);

/* odfmp's own. */
Strings process_environment(Pool *pool);

/* The value of one variable there, or NULL. */
const char *process_variable(Pool *pool, const char *name);

/* The most memory that odfmp has had. It starts from the peak of its parent. */
double process_peak_bytes(void);

bool process_has_terminal(void);

#endif
