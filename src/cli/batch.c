#include "cli/batch.h"

#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/clock.h"

enum { STACK_BYTES = 8 << 20, POLL_MS = 20, MOST_WORKERS = 512 };

/* Once the process has grown by this much, no more jobs are started while others wait for labels.
 */
static const double CROWDED_BYTES = 512e6;

static const int ENDING_SIGNALS[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

typedef struct Batch Batch;

typedef struct {
    Batch *batch;
    pthread_t thread;
    JobControl control;
    size_t task;         /* the spec it is on */
    bool starting;       /* that one is on its first turn */
    bool lost;           /* stuck in Lua and given up; it is never joined */
    unsigned long pulse; /* as last seen ... */
    double pulse_time;   /* ... and since when */
} Worker;

typedef struct Task {
    Job *job;
    struct Task *next; /* in its queue */
    JobResult result;
    bool done, stuck;
} Task;

/* The mutex guards the tasks, the queues, `next`, and each worker's `task`, `starting` and `lost`.
 * A job that lacks labels waits until no other can start, so that one run of TeX serves them all.
 */
struct Batch {
    const Options *options;
    Strings specs;
    pthread_mutex_t mutex;
    pthread_cond_t finished, changed; /* for the supervisor; for idle workers */
    size_t next, done, worker_count;
    double first_peak;
    Task *waiting, *ready; /* for labels; for a worker */
    Worker *workers;       /* room for the most; each is set when it starts */
    Task tasks[];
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
    pthread_mutex_unlock(&batch->mutex);
    job = job ? job : job_open(batch->options, batch->specs.items[worker->task]);
    JobResult result = {0};
    bool done = !job || job_advance(job, &worker->control, &result);
    pthread_mutex_lock(&batch->mutex);
    worker->starting = false;
    if (worker->lost)
        return;
    *task = (Task){.job = done ? NULL : job, .result = result, .done = done};
    batch->done += done;
    if (done)
        pthread_cond_signal(&batch->finished);
    else
        push(&batch->waiting, task);
}

/* Has the labels set for one waiting job, and for all that agree with it. */
static void serve_waiting(Worker *worker) {
    Batch *batch = worker->batch;
    Task *group = NULL;
    const Lettering *first = job_lettering(batch->waiting->job);
    size_t count = 0;
    for (Task **link = &batch->waiting; *link;)
        if (letterings_agree(first, job_lettering((*link)->job)))
            push(&group, pop(link));
        else
            link = &(*link)->next;
    for (const Task *task = group; task; task = task->next)
        count++;
    pthread_mutex_unlock(&batch->mutex);
    Lettering **letterings = calloc(count + 1, sizeof(Lettering *));
    count = 0;
    for (const Task *task = group; task && letterings; task = task->next)
        letterings[count++] = job_lettering(task->job);
    atomic_store(&worker->control.holding, true);
    if (letterings && !atomic_load(&worker->control.cancelled))
        letterings_share(letterings, count, &worker->control.cancelled);
    atomic_store(&worker->control.holding, false);
    pthread_mutex_lock(&batch->mutex);
    while (group) {
        bool again = letterings && lettering_state(job_lettering(group->job)) == LETTERING_WANTING;
        push(again ? &batch->waiting : &batch->ready, pop(&group));
    }
    free(letterings);
}

/* It starts from the peak of the parent process. */
static double peak_bytes(void) {
    struct rusage usage = {0};
    (void)getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
    return (double)usage.ru_maxrss;
#else
    return 1024 * (double)usage.ru_maxrss;
#endif
}

static bool is_crowded(const Batch *batch) {
    return batch->waiting && peak_bytes() > batch->first_peak + CROWDED_BYTES;
}

static bool any_is_starting(const Batch *batch) {
    for (size_t i = 0; i < batch->worker_count; i++)
        if (batch->workers[i].starting && !batch->workers[i].lost)
            return true;
    return false;
}

static void *work(void *context) {
    Worker *worker = context;
    Batch *batch = worker->batch;
    pthread_mutex_lock(&batch->mutex);
    while (batch->done < batch->specs.count && !atomic_load(&worker->control.cancelled)) {
        if (batch->ready) {
            take_turn(worker, pop(&batch->ready));
        } else if (batch->next < batch->specs.count && !is_crowded(batch)) {
            take_turn(worker, batch->tasks + batch->next++);
        } else if (batch->waiting && !any_is_starting(batch)) {
            serve_waiting(worker);
        } else {
            pthread_cond_wait(&batch->changed, &batch->mutex);
            continue;
        }
        pthread_cond_broadcast(&batch->changed);
    }
    pthread_mutex_unlock(&batch->mutex);
    return NULL;
}

static bool start_worker(Batch *batch) {
    if (batch->worker_count == MOST_WORKERS)
        return false;
    Worker *worker = batch->workers + batch->worker_count;
    pthread_attr_t attributes;
    *worker = (Worker){.batch = batch, .pulse_time = clock_seconds(CLOCK_MONOTONIC)};
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    bool started = pthread_create(&worker->thread, &attributes, work, worker) == 0;
    pthread_attr_destroy(&attributes);
    batch->worker_count += started;
    return started;
}

static void abandon_queued(Batch *batch) {
    for (; batch->next < batch->specs.count; batch->done++)
        batch->tasks[batch->next++].done = true;
    for (; batch->waiting || batch->ready; batch->done++)
        pop(batch->ready ? &batch->ready : &batch->waiting)->done = true;
}

/* Lua cannot be interrupted inside one library call, such as a pattern that backtracks for years.
 * That job is failed, and a new thread takes over. */
static void replace_stuck_workers(Batch *batch, double now) {
    for (size_t i = 0; i < batch->worker_count; i++) {
        Worker *worker = batch->workers + i;
        unsigned long pulse = atomic_load(&worker->control.pulse);
        if (pulse != worker->pulse || !atomic_load(&worker->control.computing) ||
            atomic_load(&worker->control.holding)) {
            worker->pulse = pulse;
            worker->pulse_time = now;
        } else if (!worker->lost && now - worker->pulse_time > batch->options->time_limit + 1) {
            worker->lost = true;
            atomic_store(&worker->control.cancelled, true);
            batch->tasks[worker->task] = (Task){.done = true, .stuck = true};
            batch->done++;
            if (!start_worker(batch))
                abandon_queued(batch);
            pthread_cond_broadcast(&batch->changed);
        }
    }
}

/* Blocked signals stay pending until the workers have removed their temporary files. */
static void heed_signals(Batch *batch, const sigset_t *blocked) {
    sigset_t pending;
    bool ending = false;
    sigpending(&pending);
    for (size_t i = 0; i < COUNT_OF(ENDING_SIGNALS); i++)
        ending = ending || (sigismember(&pending, ENDING_SIGNALS[i]) &&
                            sigismember(blocked, ENDING_SIGNALS[i]));
    if (!ending)
        return;
    for (size_t i = 0; i < batch->worker_count; i++)
        atomic_store(&batch->workers[i].control.cancelled, true);
    for (size_t i = 0; i < batch->worker_count; i++)
        while (atomic_load(&batch->workers[i].control.holding))
            clock_sleep_ms(1);
    pthread_sigmask(SIG_UNBLOCK, blocked, NULL);
}

static sigset_t block_signals(sigset_t *before) {
    sigset_t blocked;
    sigemptyset(&blocked);
    for (size_t i = 0; i < COUNT_OF(ENDING_SIGNALS); i++) {
        struct sigaction action;
        if (sigaction(ENDING_SIGNALS[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&blocked, ENDING_SIGNALS[i]);
    }
    pthread_sigmask(SIG_BLOCK, &blocked, before);
    return blocked;
}

static void wait_a_moment(Batch *batch) {
    double until = clock_seconds(CLOCK_REALTIME) + POLL_MS / 1e3;
    struct timespec deadline = {(time_t)until, (long)((until - floor(until)) * 1e9)};
    pthread_cond_timedwait(&batch->finished, &batch->mutex, &deadline);
}

static bool print_task(const Options *options, const char *spec, Task *task) {
    JobResult *result = &task->result;
    if (task->stuck)
        (void)fprintf(stderr,
                      "%s: error: Lua ran longer than the limit of %g s, inside one library call\n",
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

static size_t supervise(Batch *batch, const sigset_t *blocked) {
    size_t count = batch->specs.count, printed = 0, failed = 0;
    double start = clock_seconds(CLOCK_MONOTONIC), shown = 0;
    bool terminal = !batch->options->quiet && isatty(STDERR_FILENO);
    pthread_mutex_lock(&batch->mutex);
    while (printed < count) {
        if (!batch->tasks[printed].done)
            wait_a_moment(batch);
        double now = clock_seconds(CLOCK_MONOTONIC);
        heed_signals(batch, blocked);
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
    pthread_mutex_unlock(&batch->mutex);
    return failed;
}

size_t batch_run(const Options *options, Strings specs, JobResult *results) {
    Batch *batch = calloc(1, sizeof *batch + specs.count * sizeof(Task));
    Worker *workers = malloc(MOST_WORKERS * sizeof *workers);
    if (!batch || !workers) {
        free(batch);
        free(workers);
        (void)fputs("odfmp: error: out of memory\n", stderr);
        return specs.count;
    }
    batch->workers = workers;
    batch->options = options;
    batch->specs = specs;
    batch->first_peak = peak_bytes();
    pthread_mutex_init(&batch->mutex, NULL);
    pthread_cond_init(&batch->finished, NULL);
    pthread_cond_init(&batch->changed, NULL);
    sigset_t before, blocked = block_signals(&before);
    pthread_mutex_lock(&batch->mutex);
    while (batch->worker_count < options->jobs && batch->worker_count < specs.count &&
           start_worker(batch)) {
    }
    pthread_mutex_unlock(&batch->mutex);
    if (!batch->worker_count) { /* no thread is to be had */
        *workers = (Worker){.batch = batch};
        work(workers);
    }
    size_t failed = supervise(batch, &blocked);
    bool lost = false;
    for (size_t i = 0; i < batch->worker_count; i++) {
        lost = lost || batch->workers[i].lost;
        if (!batch->workers[i].lost)
            pthread_join(batch->workers[i].thread, NULL);
    }
    for (size_t i = 0; i < specs.count && results; i++)
        results[i] = (JobResult){.succeeded = batch->tasks[i].result.succeeded,
                                 .inputs = batch->tasks[i].result.inputs};
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (!lost) { /* otherwise a thread still points into them */
        free(workers);
        free(batch);
    }
    return failed; /* NOLINT(clang-analyzer-unix.Malloc) */
}
