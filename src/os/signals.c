#include "os/signals.h"

#include <signal.h>

#include "base/array.h"

static const int ENDING[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

void signals_set_up(void) {
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    (void)signal(SIGCHLD, SIG_DFL); /* if inherited as ignored, a child's status would be lost */
}

/* Under nohup, some are ignored. */
static sigset_t heeded(void) {
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < COUNT_OF(ENDING); i++) {
        struct sigaction action;
        if (sigaction(ENDING[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&set, ENDING[i]);
    }
    return set;
}

void signals_defer(void) {
    sigset_t set = heeded();
    pthread_sigmask(SIG_BLOCK, &set, NULL);
}

bool signals_pending(void) {
    sigset_t pending, set = heeded();
    sigpending(&pending);
    for (size_t i = 0; i < COUNT_OF(ENDING); i++)
        if (sigismember(&pending, ENDING[i]) && sigismember(&set, ENDING[i]))
            return true;
    return false;
}

void signals_allow(void) {
    sigset_t set = heeded();
    pthread_sigmask(SIG_UNBLOCK, &set, NULL);
}
