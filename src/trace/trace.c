#include "trace/trace.h"

#include "trace/breaks.h"
#include "trace/corners.h"
#include "trace/sampler.h"

Trace trace_function(Pool *pool, Probe *probe, TraceOptions options) {
    Trace trace = {0};
    sampler_run(pool, probe, options, &trace);
    if (!breaks_classify(pool, probe, options, &trace)) {
        ARRAY_RELEASE(pool, trace.samples);
        trace = (Trace){0};
        sampler_run(pool, probe, options, &trace);
        breaks_classify(pool, probe, options, &trace);
    }
    if (!options.everywhere) {
        corners_find(pool, probe, options, &trace);
        corners_close(probe, options, &trace);
    }
    return trace;
}
