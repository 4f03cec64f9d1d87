#include "os/process.h"

#include <errno.h>
#include <string.h>
#include <wchar.h>

#include "base/text.h"
#include "os/clock.h"
#include "os/file.h"
#include "os/windows/system.h"

#include <psapi.h>

/* As the C library of the child will split it: backslashes count double only before a quote. */
static void put_word(Buffer *line, const char *word) {
    bool quoted = !*word || strpbrk(word, " \t\n\"*?");
    buffer_put(line, quoted ? "\"" : "");
    for (; *word; word++) {
        char next = word[strspn(word, "\\")];
        if (*word == '"' || (quoted && *word == '\\' && (next == '"' || !next)))
            buffer_char(line, '\\');
        buffer_char(line, *word);
    }
    buffer_put(line, quoted ? "\"" : "");
}

static wchar_t *command_line(Pool *pool, Strings arguments) {
    Buffer line = {.pool = pool};
    put_word(&line, text_replace(pool, *arguments.items, "/", "\\"));
    for (size_t i = 1; i < arguments.count; i++) {
        buffer_char(&line, ' ');
        put_word(&line, arguments.items[i]);
    }
    return wide_text(pool, line.bytes, line.length);
}

static wchar_t *environment_block(Pool *pool, Strings entries) {
    Buffer block = {.pool = pool};
    for (size_t i = 0; i < entries.count; i++)
        buffer_add(&block, entries.items[i], strlen(entries.items[i]) + 1);
    buffer_char(&block, '\0');
    return wide_text(pool, block.bytes, block.length);
}

/* It starts asleep and without a console. Of odfmp's handles it gets only its own two, though other
 * threads may be starting children too. Returns 0 or an errno value. */
static int start(Pool *pool, const Process *process, PROCESS_INFORMATION *child) {
    wchar_t *line = command_line(pool, process->arguments);
    wchar_t *environment = environment_block(pool, process->environment);
    SIZE_T size = 0;
    InitializeProcThreadAttributeList(NULL, 1, 0, &size);
    LPPROC_THREAD_ATTRIBUTE_LIST attributes = pool_alloc(pool, size, 1);
    if (!InitializeProcThreadAttributeList(attributes, 1, 0, &size))
        return last_errno();
    SECURITY_ATTRIBUTES inherited = {sizeof inherited, NULL, TRUE};
    HANDLE streams[] = {
        CreateFileW(L"NUL", GENERIC_READ, SHARE_ALL, &inherited, OPEN_EXISTING, 0, NULL),
        CreateFileW(wide_path(process->console).units, GENERIC_WRITE, SHARE_ALL, &inherited,
                    CREATE_ALWAYS, 0, NULL)};
    STARTUPINFOEXW startup = {{.cb = sizeof startup,
                               .dwFlags = STARTF_USESTDHANDLES,
                               .hStdInput = streams[0],
                               .hStdOutput = streams[1],
                               .hStdError = streams[1]},
                              attributes};
    bool started =
        streams[1] != INVALID_HANDLE_VALUE &&
        UpdateProcThreadAttribute(attributes, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST, streams,
                                  sizeof streams, NULL, NULL) &&
        CreateProcessW(wide_path(*process->arguments.items).units, line, NULL, NULL, TRUE,
                       CREATE_SUSPENDED | CREATE_NO_WINDOW | CREATE_UNICODE_ENVIRONMENT |
                           EXTENDED_STARTUPINFO_PRESENT,
                       environment, wide_path(process->folder).units, &startup.StartupInfo, child);
    int error = started ? 0 : last_errno();
    CloseHandle(streams[0]);
    CloseHandle(streams[1]);
    DeleteProcThreadAttributeList(attributes);
    return error;
}

/* The child, and all that it starts, ends when the handle closes: at the latest with odfmp. */
static HANDLE job_around(HANDLE child) {
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags =
                                                       JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE |
                                                       JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION};
    HANDLE job = CreateJobObjectW(NULL, NULL);
    SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
    AssignProcessToJobObject(job, child);
    return job;
}

ProcessEnd process_run(Pool *pool, const Process *process) {
    double end = clock_steady() + process->seconds;
    PROCESS_INFORMATION child = {0};
    int error = start(pool, process, &child);
    if (error) {
        errno = error;
        return PROCESS_UNSTARTED;
    }
    HANDLE job = job_around(child.hProcess);
    ResumeThread(child.hThread);
    bool ended = false;
    do
        ended = WaitForSingleObject(child.hProcess, 10) != WAIT_TIMEOUT;
    while (!ended && clock_steady() <= end && !atomic_load(process->cancelled));
    DWORD status = 1;
    GetExitCodeProcess(child.hProcess, &status);
    TerminateProcess(child.hProcess, 1); /* should it have refused the job */
    CloseHandle(job);
    WaitForSingleObject(child.hProcess, INFINITE);
    CloseHandle(child.hThread);
    CloseHandle(child.hProcess);
    if (!ended)
        return PROCESS_STOPPED;
    return status ? PROCESS_FAILED : PROCESS_SUCCEEDED;
}

/* Unlike cmd, it looks neither in the current folder nor for scripts. */
const char *process_find(Pool *pool, const char *name) {
    const char *at = process_variable(pool, "PATH");
    name = text_format(pool, "%s.exe", name);
    for (size_t length = 0; at && *(at += strspn(at, LIST_SEPARATOR)); at += length) {
        length = strcspn(at, LIST_SEPARATOR);
        const char *folder = text_replace(pool, pool_text(pool, at, length), "\"", "");
        FileStatus status = file_status(path_join(pool, folder, name));
        if (status.exists && !status.folder && (folder = file_real_path(pool, folder)))
            return path_join(pool, folder, name);
    }
    return NULL;
}

static void free_environment(void *block) {
    FreeEnvironmentStringsW(block);
}

/* Names are alike in either case. Those that start with = are cmd's notes of each drive's folder.
 */
Strings process_environment(Pool *pool) {
    Strings entries = {0};
    wchar_t *block = GetEnvironmentStringsW();
    if (!block)
        pool_fail(pool);
    pool_defer(pool, free_environment, block);
    for (const wchar_t *wide = block; *wide; wide += wcslen(wide) + 1) {
        char *entry = narrow_text(pool, wide);
        if (_strnicmp(entry, "PATH=", sizeof "PATH") == 0)
            memcpy(entry, "PATH=", sizeof "PATH");
        if (*entry != '=')
            ARRAY_PUSH(pool, entries, entry);
    }
    return entries;
}

const char *process_variable(Pool *pool, const char *name) {
    const wchar_t *wide = wide_text(pool, name, strlen(name));
    DWORD size = GetEnvironmentVariableW(wide, NULL, 0);
    wchar_t *value = POOL_NEW(pool, wchar_t, size + 1);
    return GetEnvironmentVariableW(wide, value, size) ? narrow_text(pool, value) : NULL;
}

double process_peak_bytes(void) {
    PROCESS_MEMORY_COUNTERS counters = {0};
    K32GetProcessMemoryInfo(GetCurrentProcess(), &counters, sizeof counters);
    return (double)counters.PeakWorkingSetSize;
}

/* One that heeds escape sequences, once it is told to. */
bool process_has_terminal(void) {
    HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
    DWORD mode = 0;
    return GetConsoleMode(console, &mode) &&
           SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}
