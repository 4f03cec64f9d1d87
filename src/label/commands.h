/* How LaTeX's commands read their arguments, which decides what may be escaped in them. */
#ifndef ODFMP_LABEL_COMMANDS_H
#define ODFMP_LABEL_COMMANDS_H

#include <stddef.h>

typedef enum {
    MODE_TEXT = 't',
    MODE_MATH = 'm',
    MODE_UNIT = 'u',      /* siunitx's numbers and units: math, in which µ is a prefix */
    MODE_CHEMISTRY = 'c', /* text in which every ASCII sign is notation */
    MODE_KEY = 'k',       /* a name or options, not printed as they stand */
    MODE_UNKNOWN = '?',   /* up to a macro that is not known here */
    MODE_AROUND = '='     /* whichever the command stands in */
} Mode;

/* What a command does to its last argument, or to the rest of its group. */
typedef enum {
    SCOPE_OTHER,
    SCOPE_STYLE,       /* it may as well be applied to each line, as \textbf */
    SCOPE_BOX,         /* it must be applied to all lines at once, as \fbox */
    SCOPE_DECLARATION, /* it styles what follows, as \small */
} Scope;

typedef struct {
    const char *arguments; /* one Mode for each of those in braces; NULL if it is not known */
    Scope scope;
} Command;

Command command_find(const char *name, size_t length);

#endif
