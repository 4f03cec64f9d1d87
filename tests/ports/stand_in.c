/* There is no TeX for Windows to test with. Under wine, this program is copied to mpost.exe,
 * latex.exe and so on, and has hand_on.py run the real one. As shell.exe it runs $LINE with cmd, as
 * TeX would. */
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>
#include <windows.h>

typedef LONG WINAPI Spawn(const char *const *words, int wait);

static const char *narrow(const wchar_t *text) {
    int size = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
    char *bytes = malloc((size_t)size);
    WideCharToMultiByte(CP_UTF8, 0, text, -1, bytes, size, NULL, NULL);
    return bytes;
}

int wmain(int count, wchar_t **arguments, wchar_t **environment) {
    if (wcsstr(*arguments, L"shell.exe"))
        return _wsystem(_wgetenv(L"LINE"));
    static const char *words[4096] = {"/usr/bin/setpriv", "--pdeathsig=KILL", "/usr/bin/python3",
                                      "-BS", HAND_ON};
    size_t used = 0;
    while (words[used])
        used++;
    /* Without a console, wine gives Linux's program no streams. */
    char printed[32];
    snprintf(printed, sizeof printed, "C:/printed-%lu", GetCurrentProcessId());
    words[used++] = printed;
    words[used++] = narrow(_wgetcwd(NULL, 0));
    while (*environment)
        words[used++] = narrow(*environment++);
    words[used++] = "--";
    for (int i = 0; i < count; i++)
        words[used++] = narrow(arguments[i]);
    Spawn *spawn = (Spawn *)GetProcAddress(GetModuleHandleW(L"ntdll"), "__wine_unix_spawnvp");
    int status = spawn(words, TRUE);
    FILE *file = fopen(printed, "rb");
    for (int c = 0; file && (c = getc(file)) != EOF;)
        putchar(c);
    return status;
}
