/* Windows starts the program here, so that main gets UTF-8 and streams that change no byte. */
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>

#include "os/windows/system.h"

int main(int count, char **arguments);
int wmain(int count, wchar_t **wide);

int wmain(int count, wchar_t **wide) {
    char **arguments = calloc((size_t)count + 1, sizeof *arguments);
    if (!arguments)
        return EXIT_FAILURE;
    for (int i = 0; i < count; i++) {
        int size = WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, NULL, 0, NULL, NULL);
        arguments[i] = calloc((size_t)size + 1, 1);
        if (!arguments[i])
            return EXIT_FAILURE;
        WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, arguments[i], size, NULL, NULL);
    }
    for (int descriptor = 0; descriptor < 3; descriptor++)
        (void)_setmode(descriptor, _O_BINARY);
    return main(count, arguments);
}
