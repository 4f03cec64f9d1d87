#include "cli/batch.h"

#include <stdio.h>
#include <stdlib.h>

#include "os/clock.h"
#include "os/thread.h"

enum { MOST_WORKERS = 512 };

static const double POLL_SECONDS = 0.02;

/* Once the process has grown by this much, no more jobs are started while others wait for labels.
 */
static const double CROWDED_BYTES = 512e6;

typedef struct Batch Batch;

typedef struct {
    Batch *batch;
    Thread thread;
    JobControl control;
    size_t task;              /* the spec it is on */
    bool starting;            /* that one is on its first turn */
    bool lost;                /* stuck and given up; it is never joined */
    unsigned long pulse;      /* as last seen ... */
    double since, since_work; /* ... and since when, on the wall and on the processor */
} Worker;

typedef struct Task {
    Job *job;
    struct Task *next; /* in its queue */
    JobResult result;
    bool done, stuck;
} Task;

/* The monitor guards the tasks, the queues, `next`, and each worker's `task`, `starting` and
 * `lost`. A job that lacks labels waits until no other can start, so that one run of TeX serves
 * them all.
 */
struct Batch {
    const Options *options;
    Strings specs;
    Cache *cache;
    Monitor monitor;
    size_t next, done, worker_count;
    double first_peak;
    Task *waiting, *ready; /* for labels; for a worker */
    Worker *workers[MOST_WORKERS];
    Task *tasks;
    Pool pool; /* for the supervisor */
};

static void push(Task **queue, Task *task) {
    task->next = *queue;
    *queue = task;
}

static Task *pop(Task **queue) {
    Task *task = *queue;
    *queue = task->next;
    return task;
}

static void take_turn(Worker *worker, Task *task) {
    Batch *batch = worker->batch;
    Job *job = task->job;
    worker->task = (size_t)(task - batch->tasks);
    worker->starting = !job;
    monitor_unlock(&batch->monitor);
    job = job ? job : job_open(batch->options, batch->cache, batch->specs.items[worker->task]);
    JobResult result = {0};
    bool done = !job || job_advance(job, &worker->control, &result);
    monitor_lock(&batch->monitor);
    worker->starting = false;
    if (worker->lost)
        return;
    *task = (Task){.job = done ? NULL : job, .result = result, .done = done};
    batch->done += done;
    if (!done)
        push(&batch->waiting, task);
}

typedef struct {
    Pool pool;
    Guard *guard;
    const Task *tasks;
} SharedRun;

static void share_labels(void *context) {
    SharedRun *run = context;
    ARRAY(Setter *) setters = {0};
    for (const Task *task = run->tasks; task; task = task->next)
        ARRAY_PUSH(&run->pool, setters, job_setter(task->job));
    setters_share(&run->pool, run->guard, setters.items, setters.count);
}

static void serve_waiting(Worker *worker) {
    Batch *batch = worker->batch;
    Task *served = batch->waiting;
    batch->waiting = NULL;
    monitor_unlock(&batch->monitor);
    SharedRun run = {
        {.deadline.seconds = batch->options->time_limit}, &worker->control.guard, served};
    pool_run(&run.pool, share_labels, &run);
    pool_free(&run.pool);
    guard_release(run.guard);
    monitor_lock(&batch->monitor);
    while (served)
        push(&batch->ready, pop(&served));
}

static bool is_crowded(const Batch *batch) {
    return batch->waiting && process_peak_bytes() > batch->first_peak + CROWDED_BYTES;
}

static bool any_is_starting(const Batch *batch) {
    for (size_t i = 0; i < batch->worker_count; i++)
        if (batch->workers[i]->starting && !batch->workers[i]->lost)
            return true;
    return false;
}

static void *work(void *context) {
    Worker *worker = context;
    Batch *batch = worker->batch;
    monitor_lock(&batch->monitor);
    while (batch->done < batch->specs.count && !atomic_load(&worker->control.guard.cancelled)) {
        if (batch->ready) {
            take_turn(worker, pop(&batch->ready));
        } else if (batch->next < batch->specs.count && !is_crowded(batch)) {
            take_turn(worker, batch->tasks + batch->next++);
        } else if (batch->waiting && !any_is_starting(batch)) {
            serve_waiting(worker);
        } else {
            monitor_wait(&batch->monitor, 1);
            continue;
        }
        monitor_notify(&batch->monitor);
    }
    monitor_unlock(&batch->monitor);
    return NULL;
}

static bool start_worker(Batch *batch) {
    Worker *worker = batch->worker_count < MOST_WORKERS ? malloc(sizeof *worker) : NULL;
    if (worker)
        *worker = (Worker){.batch = batch, .since = clock_steady(), .since_work = clock_process()};
    bool started = worker && thread_start(&worker->thread, work, worker);
    if (started)
        batch->workers[batch->worker_count++] = worker;
    else
        free(worker);
    return started;
}

static void abandon_queued(Batch *batch) {
    for (; batch->next < batch->specs.count; batch->done++)
        batch->tasks[batch->next++].done = true;
    for (; batch->waiting || batch->ready; batch->done++)
        pop(batch->ready ? &batch->ready : &batch->waiting)->done = true;
}

/* Work cannot be interrupted inside one library call, such as a pattern of Lua's that backtracks
 * for years. That job is failed, and a new thread takes over. One that waits for a pipe does no
 * work. */
static void replace_stuck_workers(Batch *batch, double now) {
    double work_now = clock_process(), patience = batch->options->time_limit + 1;
    for (size_t i = 0; i < batch->worker_count; i++) {
        Worker *worker = batch->workers[i];
        JobControl *control = &worker->control;
        unsigned long pulse = atomic_load(&control->pulse);
        if (pulse != worker->pulse || !atomic_load(&control->computing) ||
            atomic_load(&control->guard.holding)) {
            worker->pulse = pulse;
            worker->since = now;
            worker->since_work = work_now;
        } else if (!worker->lost && now - worker->since > patience &&
                   work_now - worker->since_work > patience) {
            worker->lost = true;
            atomic_store(&control->guard.cancelled, true);
            batch->tasks[worker->task] = (Task){.done = true, .stuck = true};
            batch->done++;
            if (!start_worker(batch))
                abandon_queued(batch);
            monitor_notify(&batch->monitor);
        }
    }
}

static void heed_signals(Batch *batch) {
    if (!signals_pending())
        return;
    for (size_t i = 0; i < batch->worker_count; i++)
        atomic_store(&batch->workers[i]->control.guard.cancelled, true);
    for (size_t i = 0; i < batch->worker_count; i++)
        while (atomic_load(&batch->workers[i]->control.guard.holding))
            clock_sleep_ms(1);
    signals_allow();
}

static bool print_task(const Options *options, const char *spec, Task *task) {
    JobResult *result = &task->result;
    if (task->stuck)
        (void)fprintf(
            stderr, "%s: error: this ran longer than the limit of %g s, inside one library call\n",
            spec, options->time_limit);
    else if (result->messages)
        (void)fputs(result->messages, stderr);
    else if (!result->succeeded)
        (void)fprintf(stderr, "%s: error: out of memory\n", spec);
    FILE *stream = options->target == TARGET_STDOUT && !options->check ? stderr : stdout;
    bool printed = !result->stats || (fputs(result->stats, stream) >= 0 && fflush(stream) == 0);
    free(result->messages);
    free(result->stats);
    return result->succeeded && printed;
}

static size_t supervise(Batch *batch) {
    size_t count = batch->specs.count, printed = 0, failed = 0;
    double start = clock_steady(), shown = 0;
    bool terminal = !batch->options->quiet && process_has_terminal();
    monitor_lock(&batch->monitor);
    while (printed < count) {
        if (!batch->tasks[printed].done)
            monitor_wait(&batch->monitor, POLL_SECONDS);
        double now = clock_steady();
        heed_signals(batch);
        replace_stuck_workers(batch, now);
        for (; printed < count && batch->tasks[printed].done; printed++) {
            const Task *task = batch->tasks + printed;
            if (shown > 0 && (!task->result.succeeded || task->result.messages ||
                              task->result.stats || printed + 1 == count))
                (void)fputs("\r\033[K", stderr);
            failed +=
                !print_task(batch->options, batch->specs.items[printed], batch->tasks + printed);
        }
        if (terminal && printed < count && now > start + 1 && now > shown + 0.1) {
            (void)fprintf(stderr, "\r\033[Kodfmp: %zu of %zu built, %.0f s", batch->done, count,
                          now - start);
            shown = now;
        }
    }
    monitor_unlock(&batch->monitor);
    return failed;
}

static void run_workers(Batch *batch) {
    monitor_lock(&batch->monitor);
    while (batch->worker_count < batch->options->jobs && batch->worker_count < batch->specs.count &&
           start_worker(batch)) {
    }
    monitor_unlock(&batch->monitor);
    if (!batch->worker_count) /* no thread is to be had */
        work(&(Worker){.batch = batch});
}

/* False if a lost one still points into the batch. */
static bool end_workers(Batch *batch) {
    bool all = true;
    for (size_t i = 0; i < batch->worker_count; i++) {
        all = all && !batch->workers[i]->lost;
        if (!batch->workers[i]->lost) {
            thread_join(batch->workers[i]->thread);
            free(batch->workers[i]);
        }
    }
    return all;
}

size_t batch_run(Pool *pool, const Options *options, Strings specs, JobResult *results) {
    Batch *batch = malloc(sizeof *batch);
    if (!batch)
        pool_fail(pool);
    *batch = (Batch){.options = options,
                     .specs = specs,
                     .monitor = MONITOR_UNLOCKED,
                     .first_peak = process_peak_bytes(),
                     .pool = {.parent = pool}};
    batch->tasks = POOL_NEW(&batch->pool, Task, specs.count);
    batch->cache = cache_open(&batch->pool, !options->no_cache);
    signals_defer();
    run_workers(batch);
    size_t failed = supervise(batch);
    bool ended = end_workers(batch);
    signals_allow();
    for (size_t i = 0; i < specs.count && results; i++)
        results[i] = (JobResult){.succeeded = batch->tasks[i].result.succeeded,
                                 .inputs = batch->tasks[i].result.inputs};
    cache_trim(&batch->pool, batch->cache);
    if (ended) {
        pool_free(&batch->pool);
        free(batch);
    }
    return failed; /* NOLINT(clang-analyzer-unix.Malloc) */
}
