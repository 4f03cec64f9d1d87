#include "iconv.h"

#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/text.h"
#include "os/windows/system.h"

/* A converter is the number of a code page. Windows numbers these too, but does not convert them.
 */
enum { UTF16_LITTLE = 1200, UTF16_BIG = 1201, UTF32_LITTLE = 12000, UTF32_BIG = 12001 };
enum { ISO_8859 = 28590, LONGEST_CHARACTER = 4 };

static const struct {
    const char *names;
    UINT page;
} PAGES[] = {{"utf8", CP_UTF8},
             {"utf16 utf16le ucs2 ucs2le", UTF16_LITTLE},
             {"utf16be ucs2be", UTF16_BIG},
             {"utf32 utf32le", UTF32_LITTLE},
             {"utf32be", UTF32_BIG},
             {"ascii usascii", 20127},
             {"latin1", ISO_8859 + 1},
             {"latin2", ISO_8859 + 2},
             {"latin3", ISO_8859 + 3},
             {"latin4", ISO_8859 + 4},
             {"latin5", ISO_8859 + 9},
             {"latin7", ISO_8859 + 13},
             {"latin9", ISO_8859 + 15},
             {"koi8r", 20866},
             {"koi8u", 21866},
             {"macintosh mac macroman", 10000},
             {"tis620", 874},
             {"shiftjis sjis", 932},
             {"eucjp", 20932},
             {"gbk gb2312 euccn", 936},
             {"gb18030", 54936},
             {"euckr uhc", 949},
             {"big5", 950}};

/* The name is in small letters and digits alone. 0 if it is unknown. */
static UINT page_named(const char *name) {
    static const char *const numbered[] = {"windows", "cp", "ibm", "iso8859"};
    for (size_t i = 0; i < COUNT_OF(PAGES); i++)
        if (text_among(name, strlen(name), PAGES[i].names))
            return PAGES[i].page;
    for (size_t i = 0; i < COUNT_OF(numbered); i++) {
        if (!text_starts(name, numbered[i]))
            continue;
        char *end = NULL;
        UINT page = strtoul(name + strlen(numbered[i]), &end, 10);
        page += text_starts(name, "iso") ? ISO_8859 : 0;
        return !*end && IsValidCodePage(page) ? page : 0;
    }
    return 0;
}

iconv_t iconv_open(const char *to, const char *from) {
    char name[32] = "";
    for (size_t length = 0; *from && length + 1 < sizeof name; from++)
        if (char_is_letter(*from) || char_is_digit(*from))
            name[length++] = *from | ('a' - 'A');
    UINT page = strcmp(to, "UTF-8") == 0 ? page_named(name) : 0;
    return (iconv_t)(page ? (intptr_t)page : -1);
}

/* Returns how many units of UTF-16 these bytes are, or 0 if they are not one whole character. */
static int to_units(UINT page, const char *bytes, int length, wchar_t units[2]) {
    bool big = page == UTF16_BIG || page == UTF32_BIG;
    int width = page == UTF16_LITTLE || page == UTF16_BIG ? 2 : 4;
    if (!big && page != UTF16_LITTLE && page != UTF32_LITTLE)
        return MultiByteToWideChar(page, MB_ERR_INVALID_CHARS, bytes, length, units, 2);
    if (length % width)
        return 0;
    uint32_t codes[2] = {0};
    for (int i = 0; i < length; i++)
        codes[i / width] |= (uint32_t)(unsigned char)bytes[i]
                            << 8 * (big ? width - 1 - i % width : i % width);
    bool beyond = codes[0] > 0xFFFF;
    units[0] = (wchar_t)(beyond ? 0xD7C0 + (codes[0] >> 10) : codes[0]);
    units[1] = (wchar_t)(beyond ? 0xDC00 + (codes[0] & 0x3FF) : codes[1]);
    if (codes[0] > 0x10FFFF)
        return 0;
    if (length > width || beyond)
        return IS_SURROGATE_PAIR(units[0], units[1]) ? 2 : 0;
    return 1;
}

size_t iconv(iconv_t converter, char **in, size_t *left, char **out, size_t *room) {
    UINT page = (UINT)(uintptr_t)converter;
    while (*left) {
        int length = 0, written = 0;
        while (!written && length < LONGEST_CHARACTER && (size_t)length < *left &&
               *room >= 2 * LONGEST_CHARACTER) {
            wchar_t units[2];
            int count = to_units(page, *in, ++length, units);
            written = count ? WideCharToMultiByte(CP_UTF8, WC_ERR_INVALID_CHARS, units, count, *out,
                                                  2 * LONGEST_CHARACTER, NULL, NULL)
                            : 0;
        }
        if (!written) {
            errno = length ? EILSEQ : E2BIG;
            return (size_t)-1;
        }
        *in += length;
        *left -= (size_t)length;
        *out += written;
        *room -= (size_t)written;
    }
    return 0;
}

int iconv_close(iconv_t converter) {
    (void)converter;
    return 0;
}
