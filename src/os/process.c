#include "os/process.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "os/clock.h"
#include "os/file.h"

extern char **environ; /* NOLINT(readability-redundant-declaration): not every libc declares it */

enum { NOT_STARTED = 127 };

static char **ended_by_null(Pool *pool, Strings texts) {
    char **copies = POOL_NEW(pool, char *, texts.count + 1);
    for (size_t i = 0; i < texts.count; i++)
        copies[i] = pool_text(pool, texts.items[i], strlen(texts.items[i]));
    return copies;
}

/* Should odfmp be killed, Linux ends the child at once. Elsewhere, and for the child's own
 * children, the limit on the processor's time does. */
static void tie_to(pid_t parent, double seconds) {
    rlim_t most = (rlim_t)seconds + 2;
    (void)setrlimit(RLIMIT_CPU, &(struct rlimit){most, most}); /* it can only be lowered */
    (void)setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
#ifdef __linux__
    (void)prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    if (getppid() != parent)
        _exit(NOT_STARTED);
}

/* Other threads may hold locks, so this calls only what a signal's handler may. The child gets a
 * group of its own, so that what it starts can be stopped with it. */
_Noreturn static void become(const Process *process, pid_t parent, char **arguments,
                             char **environment) {
    sigset_t none;
    (void)setpgid(0, 0);
    tie_to(parent, process->seconds);
    (void)signal(SIGPIPE, SIG_DFL);
    (void)signal(SIGXFSZ, SIG_DFL);
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    int input = open("/dev/null", O_RDONLY);
    int output = open(process->console, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    if (dup2(input, STDIN_FILENO) >= 0 && dup2(output, STDOUT_FILENO) >= 0 &&
        dup2(output, STDERR_FILENO) >= 0 && chdir(process->folder) == 0)
        execve(*arguments, arguments, environment);
    _exit(NOT_STARTED);
}

/* It is left to be collected, so that its number still names its group. */
static bool has_ended(pid_t child) {
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)child, &info, WEXITED | WNOHANG | WNOWAIT) || info.si_pid;
}

ProcessEnd process_run(Pool *pool, const Process *process) {
    char **arguments = ended_by_null(pool, process->arguments);
    char **environment = ended_by_null(pool, process->environment);
    double end = clock_steady() + process->seconds;
    pid_t parent = getpid(), child = fork();
    if (child < 0)
        return PROCESS_UNSTARTED;
    if (!child)
        become(process, parent, arguments, environment);
    (void)setpgid(child, child); /* whichever of the two comes first */
    bool ended = false;
    while (!(ended = has_ended(child)) && clock_steady() <= end && !atomic_load(process->cancelled))
        clock_sleep_ms(1);
    int status = 0;
    kill(-child, SIGKILL);
    waitpid(child, &status, 0);
    if (!ended)
        return PROCESS_STOPPED;
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGXFSZ)
        return PROCESS_OVERFLOWED;
    return status ? PROCESS_FAILED : PROCESS_SUCCEEDED;
}

const char *process_find(Pool *pool, const char *name) {
    const char *at = getenv("PATH");
    for (at = at ? at : "/usr/bin:/bin";; at++) {
        const char *folder = pool_text(pool, at, strcspn(at, LIST_SEPARATOR));
        const char *path = path_join(pool, folder, name);
        if (access(path, X_OK) == 0 && !file_is_folder(path)) {
            folder = *folder == '/' ? folder : file_real_path(pool, folder);
            return folder ? path_join(pool, folder, name) : NULL;
        }
        at = strchr(at, *LIST_SEPARATOR);
        if (!at)
            return NULL;
    }
}

Strings process_environment(Pool *pool) {
    Strings entries = {0};
    for (char **entry = environ; *entry; entry++)
        ARRAY_PUSH(pool, entries, *entry);
    return entries;
}

const char *process_variable(Pool *pool, const char *name) {
    (void)pool;
    return getenv(name);
}

double process_peak_bytes(void) {
    struct rusage usage = {0};
    (void)getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
    return (double)usage.ru_maxrss;
#else
    return 1024 * (double)usage.ru_maxrss;
#endif
}

bool process_has_terminal(void) {
    return isatty(STDERR_FILENO);
}
