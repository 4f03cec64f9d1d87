/* The command line. */
#ifndef ODFMP_CLI_OPTIONS_H
#define ODFMP_CLI_OPTIONS_H

#include "base/workers.h"
#include "emit/formats.h"
#include "spec/spec.h"

enum { STATUS_DONE, STATUS_FAILED, STATUS_USAGE };

typedef enum { TARGET_BESIDE, TARGET_FOLDER, TARGET_FILE, TARGET_STDOUT } Target;

typedef struct {
    Strings specs;
    bool formats[OUTPUT_COUNT];
    bool by_name; /* the formats were asked for, not the default */
    Target target;
    const char *output, *templates, *base, *depfile_path;
    ARRAY(Definition) overrides;
    double time_limit, width, font_size;
    size_t jobs;
    Workers workers; /* for each spec */
    bool stats, check, strict, force, watch, depfile, no_cache, quiet;
} Options;

/* True if there are specs to build. Otherwise all is said, and `status` is the exit status. */
bool options_parse(Pool *pool, int count, char **arguments, Options *options, int *status);

/* A spec's output path, without its ending. */
const char *options_stem(Pool *pool, const Options *options, const char *spec);

#endif
