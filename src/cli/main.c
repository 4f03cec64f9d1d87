/* The program never calls setlocale, so numbers are read and written alike everywhere. */
#include <stdio.h>

#include "cli/batch.h"
#include "cli/watch.h"

typedef struct {
    int count, status;
    char **arguments;
    Pool pool;
    Options options;
} Invocation;

static void run(void *context) {
    Invocation *call = context;
    if (!options_parse(&call->pool, call->count, call->arguments, &call->options, &call->status))
        return;
    if (call->options.watch)
        watch_run(&call->pool, &call->options);
    call->status = batch_run(&call->pool, &call->options, call->options.specs, NULL) ? STATUS_FAILED
                                                                                     : STATUS_DONE;
}

int main(int count, char **arguments) {
    signals_set_up();
    Invocation call = {.count = count, .arguments = arguments};
    if (!pool_run(&call.pool, run, &call)) {
        (void)fputs("odfmp: error: out of memory\n", stderr);
        call.status = STATUS_FAILED;
    }
    pool_free(&call.pool);
    return call.status;
}
