#include "base/source.h"

#include <errno.h>
#include <md5.h>
#include <string.h>

#include "base/path.h"
#include "base/text.h"

/* Code units of `width` bytes; a width of 1 is UTF-8 or a code page. */
typedef struct {
    size_t width, mark;
    bool big_endian;
} Encoding;

/* By the byte-order mark, or else by where the zero bytes of mostly ASCII text fall. */
static Encoding detect(const unsigned char *bytes, size_t length) {
    static const struct {
        const char *bytes;
        Encoding encoding;
    } marks[] = {{"\xFF\xFE\0\0", {4, 4, false}},
                 {"\0\0\xFE\xFF", {4, 4, true}},
                 {"\xFF\xFE", {2, 2, false}},
                 {"\xFE\xFF", {2, 2, true}},
                 {"\xEF\xBB\xBF", {1, 3, false}}};
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (length >= marks[i].encoding.mark &&
            memcmp(bytes, marks[i].bytes, marks[i].encoding.mark) == 0)
            return marks[i].encoding;
    size_t zeros[4] = {0}, groups = (length < 1024 ? length : 1024) / 4;
    for (size_t i = 0; i < 4 * groups; i++)
        zeros[i % 4] += !bytes[i];
    bool mostly[4];
    for (size_t i = 0; i < 4; i++)
        mostly[i] = 2 * zeros[i] > groups;
    if (mostly[0] == mostly[3])
        return (Encoding){1, 0, false};
    return (Encoding){mostly[1] && mostly[2] ? 4 : 2, 0, mostly[0]};
}

static uint32_t unit_at(const unsigned char *bytes, Encoding encoding) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.width; i++)
        unit = unit << 8 | bytes[encoding.big_endian ? i : encoding.width - 1 - i];
    return unit;
}

static bool decode_wide(const Buffer *in, Encoding encoding, Buffer *out) {
    const unsigned char *at = (const unsigned char *)in->bytes + encoding.mark;
    size_t left = in->length - encoding.mark;
    for (; left >= encoding.width; at += encoding.width, left -= encoding.width) {
        uint32_t code = unit_at(at, encoding);
        if (encoding.width == 2 && code >> 10 == 0x36 && left >= 4 &&
            unit_at(at + 2, encoding) >> 10 == 0x37) {
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(at + 2, encoding) & 0x3FF));
            at += 2;
            left -= 2;
        }
        if (code > 0x10FFFF || code >> 11 == 0x1B)
            return false;
        utf8_put(out, code);
    }
    return left == 0;
}

static void decode_windows(const Buffer *in, Buffer *out) {
    static const uint16_t from_0x80[] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    for (size_t i = 0; i < in->length; i++) {
        uint32_t byte = (unsigned char)in->bytes[i];
        utf8_put(out, byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte);
    }
}

/* The first byte that is no UTF-8, or NULL; `valid` says whether other non-ASCII text is. */
static const char *first_invalid(const Buffer *text, bool *valid) {
    const char *first = NULL;
    for (const char *at = text->bytes; at < text->bytes + text->length;) {
        const char *start = at;
        if ((unsigned char)*at < 0x80)
            at++;
        else if (utf8_next(&at) != UTF8_INVALID)
            *valid = true;
        else if (!first)
            first = start;
    }
    return first;
}

static bool is_odd_space(uint32_t code) {
    return code == 0xA0 || (code >= 0x2000 && code <= 0x200A) || code == 0x202F || code == 0x3000;
}

static bool is_invisible(uint32_t code) {
    return code == 0xFEFF || code == 0x200B || code == 0x200E || code == 0x200F || code == 0x2060 ||
           code == 0xAD;
}

/* Unifies line ends and spaces, and drops what cannot be seen. Never lengthens the text. */
static void normalise(Buffer *text) {
    char *out = text->bytes;
    const char *end = text->bytes + text->length;
    if (text->length && end[-1] == '\x1A') /* DOS end of file */
        end--;
    for (const char *at = text->bytes; at < end;) {
        if ((unsigned char)*at < 0x80 && *at != '\r') {
            *out++ = *at++;
            continue;
        }
        const char *start = at;
        uint32_t code = utf8_next(&at);
        if (code == '\r') {
            at += strspn(at, "\r") == 1 && at[1] == '\n'; /* converted twice */
            at += *at == '\n';
            *out++ = '\n';
        } else if (code == 0x85 || code == 0x2028 || code == 0x2029) {
            *out++ = '\n';
        } else if (is_odd_space(code)) {
            *out++ = ' ';
        } else if (!is_invisible(code)) {
            while (start < at)
                *out++ = *start++;
        }
    }
    buffer_cut(text, (size_t)(out - text->bytes));
}

/* Blanks the fences of a Markdown code block that was copied whole. Line numbers stay. */
static void shed_fences(Buffer *text) {
    char *open = text->bytes + strspn(text->bytes, " \n"), *close = strstr(open, "\n```");
    if (!text_starts(open, "```") || !close || close[4 + strspn(close + 4, " \n")])
        return;
    memset(open, ' ', strcspn(open, "\n"));
    memset(close + 1, ' ', 3);
}

static const char *binary_kind(const Buffer *bytes) {
    if (text_starts(bytes->bytes, "PK\x03\x04") || text_starts(bytes->bytes, "\xD0\xCF\x11\xE0"))
        return "a spreadsheet or archive; save it as CSV or plain text";
    if (text_starts(bytes->bytes, "\x1F\x8B"))
        return "compressed; unpack it first";
    return text_starts(bytes->bytes, "{\\rtf") ? "rich text; save it as plain text" : NULL;
}

typedef struct {
    Source source;
    char *bytes;  /* its text, to be freed */
    bool guessed; /* some of it was not UTF-8, and nothing has said so */
} Decoded;

static Source *source_of(Pool *pool, const char *name, Buffer *text) {
    normalise(text);
    shed_fences(text);
    Decoded *decoded = POOL_NEW(pool, Decoded, 1);
    *decoded = (Decoded){{name, text->bytes, text->length}, text->bytes, false};
    return &decoded->source;
}

void source_release(Pool *pool, const Source *source) {
    pool_release(pool, ((const Decoded *)source)->bytes);
}

static void warn_of_guess(Diag *diag, Place place) {
    diag_warning(diag, place, "the file is not UTF-8; it is read as Windows-1252");
    diag_hint(diag, "if this character is not the one you typed, save the file as UTF-8");
}

void source_warn_of_guess(Diag *diag, const Source *source, const char *text, size_t length) {
    for (size_t i = 0; i < length && ((const Decoded *)source)->guessed; i++)
        if ((unsigned char)text[i] >= 0x80) {
            warn_of_guess(diag, place_at(source, text + i));
            return;
        }
}

/* Each line is UTF-8 or not by itself: an instrument may put its own words above the user's. */
static const Source *decode_by_lines(Pool *pool, const char *name, Buffer *bytes) {
    Buffer text = {.pool = pool};
    for (char *at = bytes->bytes; *at;) {
        Buffer line = {.bytes = at, .length = strcspn(at, "\r\n")};
        line.length += at[line.length] != '\0';
        if (first_invalid(&line, &(bool){false}))
            decode_windows(&line, &text);
        else
            buffer_add(&text, at, line.length);
        at += line.length;
    }
    pool_release(pool, bytes->bytes);
    Source *source = source_of(pool, name, &text);
    ((Decoded *)source)->guessed = true;
    return source;
}

/* Padding aside, a file with NUL bytes is binary, and then it has other control characters too. */
static void blank_padding(Buffer *bytes) {
    size_t controls = 0;
    for (size_t i = 0; i < bytes->length; i++)
        controls += bytes->bytes[i] > 0 && bytes->bytes[i] < '\t';
    for (size_t i = 0; i < bytes->length && 100 * controls < bytes->length; i++)
        bytes->bytes[i] = bytes->bytes[i] ? bytes->bytes[i] : ' ';
}

/* Western text has its accents one or two at a time, and few signs from 0x81 to 0x9F before another
 * or before a backslash; East Asian code pages and those of other alphabets are full of both. */
static bool is_foreign(const Buffer *bytes) {
    enum { LONG_RUN = 4 };
    int run = 0;
    for (const unsigned char *at = (const unsigned char *)bytes->bytes; *at; at++) {
        run = *at >= 0x80 ? run + 1 : 0;
        if (run >= LONG_RUN || (*at > 0x80 && *at < 0xA0 && (at[1] >= 0x80 || at[1] == '\\')))
            return true;
    }
    return false;
}

/* Reads bytes that are not UTF-8 as Windows-1252. That is a guess, so it is said aloud. */
static const Source *decode_legacy(Diag *diag, const char *name, const Buffer *bytes, bool mixed,
                                   size_t invalid) {
    Buffer text = {.pool = diag->pool}, before = {.pool = diag->pool};
    decode_windows(bytes, &text);
    decode_windows(&(Buffer){.bytes = bytes->bytes, .length = invalid}, &before);
    buffer_add(&before, "", 0);
    normalise(&before);
    Source *source = source_of(diag->pool, name, &text);
    Place place = place_at(source, source->text + before.length);
    if (mixed) {
        diag_error(diag, place, "the file mixes UTF-8 with another encoding");
        diag_hint(diag, "retype this character and save the file as UTF-8; if all of it is in "
                        "Shift JIS or the like, convert it");
        return NULL;
    }
    warn_of_guess(diag, place);
    diag->garbled = is_foreign(bytes) ? source : diag->garbled;
    return source;
}

static const Source *decode(Diag *diag, const char *name, Buffer bytes, bool table) {
    Source *unread = POOL_NEW(diag->pool, Source, 1);
    *unread = (Source){name, "", 0};
    buffer_add(&bytes, "", 0);
    if (binary_kind(&bytes)) {
        diag_error(diag, (Place){.source = unread}, "the file is %s", binary_kind(&bytes));
        return NULL;
    }
    Encoding encoding = detect((const unsigned char *)bytes.bytes, bytes.length);
    if (encoding.width > 1) {
        Buffer narrow = {.pool = diag->pool};
        buffer_add(&narrow, "", 0);
        if (!decode_wide(&bytes, encoding, &narrow)) {
            diag_error(diag, (Place){.source = unread}, "the file is damaged UTF-%zu",
                       8 * encoding.width);
            return NULL;
        }
        pool_release(diag->pool, bytes.bytes);
        bytes = narrow;
    }
    if (table && strlen(bytes.bytes) < bytes.length)
        blank_padding(&bytes);
    if (strlen(bytes.bytes) < bytes.length) {
        Place place = place_at(&(Source){name, bytes.bytes, 0}, strchr(bytes.bytes, '\0'));
        diag_error(diag, (Place){unread, place.line, place.column},
                   "the file holds a NUL byte, so it is not text");
        return NULL;
    }
    bool valid = false;
    const char *invalid = first_invalid(&bytes, &valid);
    if (invalid && table)
        return decode_by_lines(diag->pool, name, &bytes);
    if (invalid)
        return decode_legacy(diag, name, &bytes, valid, (size_t)(invalid - bytes.bytes));
    return source_of(diag->pool, name, &bytes);
}

const Source *source_decode(Diag *diag, const char *name, Buffer bytes) {
    return decode(diag, name, bytes, false);
}

static const Source *read_path(Inputs *inputs, const char *path, size_t limit, Place wanted_at,
                               bool table) {
    Diag *diag = inputs->diag;
    bool known = !path;
    for (size_t i = 0; i < inputs->paths.count && !known; i++)
        known = strcmp(inputs->paths.items[i], path) == 0;
    if (!known)
        ARRAY_PUSH(diag->pool, inputs->paths, path);
    const char *name = path ? path : "<stdin>";
    Buffer bytes = {.pool = diag->pool};
    int error = inputs->files->read(path, limit, &bytes);
    if (error == EFBIG)
        diag_error(diag, wanted_at, "%s is larger than the limit of %zu MB", name,
                   limit / MEGABYTE);
    else if (error)
        diag_error(diag, wanted_at, "cannot read %s: %s", name, strerror(error));
    if (!error && inputs->summed && !(path && known)) {
        ARRAY_PUSH(diag->pool, inputs->sums, (Checksum){0});
        MD5Data((const uint8_t *)bytes.bytes, bytes.length, ARRAY_LAST(inputs->sums).digits);
    }
    return error ? NULL : decode(diag, name, bytes, table);
}

const Source *inputs_read(Inputs *inputs, const char *path, size_t limit, Place wanted_at) {
    return read_path(inputs, path, limit, wanted_at, false);
}

static const Source *read_named(Inputs *inputs, Snippet name, size_t limit, bool table) {
    Pool *pool = inputs->diag->pool;
    for (size_t i = 0; i < inputs->homes.count; i++)
        if (inputs->homes.items[i].source == name.place.source)
            name.text = path_join(pool, inputs->homes.items[i].folder, name.text);
    const char *path = path_join(pool, inputs->folder, name.text);
    if (!inputs->files->exists(path) && strchr(path, '\\')) {
        const char *slashed = text_replace(pool, path, "\\", "/"); /* written on Windows */
        path = inputs->files->exists(slashed) ? slashed : path;
    }
    size_t known = inputs->paths.count, summed = inputs->sums.count;
    const Source *source = read_path(inputs, path, limit, name.place, table);
    if (inputs->paths.count > known)
        ARRAY_PUSH(pool, inputs->names, name.text);
    if (inputs->sums.count > summed) /* the name as it was found, with either kind of slash */
        ARRAY_LAST(inputs->sums).name = path + strlen(path) - strlen(name.text);
    const char *folder = path_folder(pool, text_replace(pool, name.text, "\\", "/"));
    if (source && *folder)
        ARRAY_PUSH(pool, inputs->homes, (Home){source, folder});
    return source;
}

const Source *inputs_read_named(Inputs *inputs, Snippet name, size_t limit) {
    return read_named(inputs, name, limit, false);
}

const Source *inputs_read_table(Inputs *inputs, Snippet name, size_t limit) {
    return read_named(inputs, name, limit, true);
}
