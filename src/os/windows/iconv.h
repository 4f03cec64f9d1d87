/* As much of iconv as odfmp needs, on the code pages of Windows: from an encoding to UTF-8. */
#ifndef ODFMP_OS_WINDOWS_ICONV_H
#define ODFMP_OS_WINDOWS_ICONV_H

#include <stddef.h>

typedef void *iconv_t;

iconv_t iconv_open(const char *to, const char *from);
size_t iconv(iconv_t converter, char **in, size_t *left, char **out, size_t *room);
int iconv_close(iconv_t converter);

#endif
