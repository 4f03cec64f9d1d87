#include "os/signals.h"

#include <stdlib.h>

#include "os/windows/system.h"

static atomic_bool deferred, pending;
static UINT console_page; /* as it was; it outlasts the program */

static void restore_console(void) {
    if (console_page)
        SetConsoleOutputCP(console_page);
}

_Noreturn static void end(void) {
    restore_console();
    TerminateProcess(GetCurrentProcess(), STATUS_CONTROL_C_EXIT);
    abort();
}

/* Ctrl-C, Ctrl-Break or a closing window. It has a thread of its own, and must not return before
 * the others have tidied up. */
static BOOL WINAPI interrupt(DWORD event) {
    (void)event;
    atomic_store(&pending, true);
    while (atomic_load(&deferred))
        Sleep(1);
    end();
}

void signals_set_up(void) {
    SetErrorMode(SEM_FAILCRITICALERRORS); /* no dialogue for an empty drive */
    console_page = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    (void)atexit(restore_console);
    SetConsoleCtrlHandler(interrupt, TRUE);
}

void signals_defer(void) {
    atomic_store(&deferred, true);
    if (signals_pending())
        end();
}

bool signals_pending(void) {
    return atomic_load(&pending);
}

void signals_allow(void) {
    atomic_store(&deferred, false);
    if (signals_pending())
        end();
}
