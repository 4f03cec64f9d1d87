#include "base/source.h"

#include <errno.h>
#include <iconv.h>
#include <md5.h>
#include <string.h>

#include "base/path.h"
#include "base/text.h"

/* The encoding that a byte-order mark names, or NULL. */
static const char *marked_encoding(const Buffer *bytes) {
    static const struct {
        const char *mark, *name;
        size_t length;
    } marks[] = {{"\xFF\xFE\0\0", "UTF-32LE", 4},
                 {"\0\0\xFE\xFF", "UTF-32BE", 4},
                 {"\xFF\xFE", "UTF-16LE", 2},
                 {"\xFE\xFF", "UTF-16BE", 2},
                 {"\xEF\xBB\xBF", "UTF-8", 3}};
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (bytes->length >= marks[i].length &&
            memcmp(bytes->bytes, marks[i].mark, marks[i].length) == 0)
            return marks[i].name;
    return NULL;
}

static void close_converter(void *converter) {
    iconv_close(converter);
}

/* To UTF-8, with UNDECODED for each byte that the encoding has no use for. False if iconv does not
 * know it. */
static bool convert(Buffer *bytes, const char *encoding) {
    Buffer text = {.pool = bytes->pool};
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    pool_defer(bytes->pool, close_converter, converter);
    buffer_add(&text, "", 0);
    char *in = bytes->bytes, chunk[4096];
    for (size_t left = bytes->length; left;) {
        char *out = chunk;
        size_t room = sizeof chunk;
        bool stuck = iconv(converter, &in, &left, &out, &room) == (size_t)-1 && errno != E2BIG;
        buffer_add(&text, chunk, (size_t)(out - chunk));
        if (stuck) {
            buffer_char(&text, UNDECODED);
            in++;
            left--;
        }
    }
    pool_release(bytes->pool, bytes->bytes);
    *bytes = text;
    return true;
}

static bool is_odd_space(uint32_t code) {
    return code == 0xA0 || (code >= 0x2000 && code <= 0x200A) || code == 0x202F || code == 0x3000;
}

static bool is_invisible(uint32_t code) {
    return code == 0xFEFF || code == 0x200B || code == 0x200E || code == 0x200F || code == 0x2060 ||
           code == 0xAD;
}

/* Unifies line ends and spaces, and drops what cannot be seen. Marks what is not UTF-8. Never
 * lengthens the text. */
static void normalise(Buffer *text) {
    char *out = text->bytes;
    const char *end = text->bytes + text->length;
    for (const char *at = text->bytes; at < end;) {
        if ((unsigned char)*at < 0x80 && *at != '\r') {
            *out++ = *at++;
            continue;
        }
        const char *start = at;
        uint32_t code = utf8_next(&at);
        if (code == UTF8_INVALID) {
            *out++ = UNDECODED;
        } else if (code == '\r') {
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
    char *bytes; /* its text, to be freed */
} Decoded;

void source_release(Pool *pool, const Source *source) {
    pool_release(pool, ((const Decoded *)source)->bytes);
}

bool source_hint_encoding(Diag *diag) {
    return diag_hint(diag, "save the file as UTF-8, or name its encoding in the curve, as in "
                           "encoding: windows-1252");
}

bool source_check_decoded(Diag *diag, const Source *source, const char *text, size_t length) {
    const char *undecoded = memchr(text, UNDECODED, length);
    return !undecoded ||
           diag_error(diag, place_at(source, undecoded),
                      "this character is not UTF-8, or not in the encoding that is given") ||
           source_hint_encoding(diag);
}

/* Instruments pad their text with NUL bytes. A binary file has other control characters too, and
 * wide text has a NUL on both sides of a character. */
static void blank_padding(Buffer *bytes) {
    size_t controls = 0;
    for (size_t i = 0; i < bytes->length; i++) {
        const char *at = bytes->bytes + i;
        controls += (*at > 0 && *at < '\t') || (i && *at && !at[-1] && !at[1]);
    }
    for (size_t i = 0; i < bytes->length && 100 * controls < bytes->length; i++)
        bytes->bytes[i] = bytes->bytes[i] ? bytes->bytes[i] : ' ';
}

/* Other bytes than UTF-8 may stand in a line that is a comment in YAML, Lua or TeX. */
static bool check_outside_comments(Diag *diag, const Source *source, char *text) {
    for (char *at = text; (at = strchr(at, UNDECODED));) {
        const char *line = at;
        while (line > text && line[-1] != '\n')
            line--;
        line += strspn(line, " \t");
        if (!text_starts(line, "# ") && !text_starts(line, "-- ") && *line != '%') {
            diag_error(diag, place_at(source, at), "the file's encoding is not UTF-8");
            return diag_hint(diag,
                             "it may be Windows-1252, Shift JIS or the like; save it as UTF-8");
        }
        for (; *at && *at != '\n'; at++)
            *at = *at == UNDECODED ? '?' : *at;
    }
    return true;
}

/* `table` is NULL for any other file; otherwise it has the encoding, if the user has named one. */
static const Source *decode(Diag *diag, const char *name, Buffer bytes, const Snippet *table) {
    Decoded *decoded = POOL_NEW(diag->pool, Decoded, 1);
    Source *source = &decoded->source;
    *source = (Source){name, "", 0};
    buffer_add(&bytes, "", 0);
    if (binary_kind(&bytes)) {
        diag_error(diag, (Place){.source = source}, "the file is %s", binary_kind(&bytes));
        return NULL;
    }
    const char *marked = marked_encoding(&bytes),
               *encoding = marked || !table ? marked : table->text;
    if (bytes.length && bytes.bytes[bytes.length - 1] == '\x1A' && !marked) /* DOS ends a file so */
        buffer_cut(&bytes, bytes.length - 1);
    if (encoding && !text_alike(encoding, "UTF-8") && !convert(&bytes, encoding)) {
        diag_error(diag, table && !marked ? table->place : (Place){.source = source},
                   "iconv knows no encoding \"%s\"", encoding);
        diag_hint(diag, "name one such as windows-1252, latin2 or gbk, or save the file as UTF-8");
        return NULL;
    }
    if (table && strlen(bytes.bytes) < bytes.length)
        blank_padding(&bytes);
    if (strlen(bytes.bytes) < bytes.length) {
        Place place = place_at(&(Source){name, bytes.bytes, 0}, strchr(bytes.bytes, '\0'));
        diag_error(diag, (Place){source, place.line, place.column},
                   "the file holds a NUL byte, so it is not text");
        diag_hint(diag, "if it is UTF-16 without a byte-order mark, save it as UTF-8%s",
                  table ? ", or add encoding: UTF-16LE or UTF-16BE" : "");
        return NULL;
    }
    normalise(&bytes);
    shed_fences(&bytes);
    *decoded = (Decoded){{name, bytes.bytes, bytes.length}, bytes.bytes};
    return table || check_outside_comments(diag, source, bytes.bytes) ? source : NULL;
}

const Source *source_decode(Diag *diag, const char *name, Buffer bytes) {
    return decode(diag, name, bytes, NULL);
}

static const Source *read_path(Inputs *inputs, const char *path, size_t limit, Place wanted_at,
                               const Snippet *table) {
    Diag *diag = inputs->diag;
    bool known = !path || strings_have(inputs->paths, path);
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
    if (error && strpbrk(name, "\a\b\f\n\r\t\v\x1B"))
        diag_hint(diag, "in double quotes a backslash is YAML's own; put a path in single quotes");
    if (!error && inputs->summed && !(path && known)) {
        ARRAY_PUSH(diag->pool, inputs->sums, (Checksum){0});
        MD5Data((const uint8_t *)bytes.bytes, bytes.length, ARRAY_LAST(inputs->sums).digits);
    }
    return error ? NULL : decode(diag, name, bytes, table);
}

const Source *inputs_read(Inputs *inputs, const char *path, size_t limit, Place wanted_at) {
    return read_path(inputs, path, limit, wanted_at, NULL);
}

static const Source *read_named(Inputs *inputs, Snippet name, size_t limit, const Snippet *table) {
    Pool *pool = inputs->diag->pool;
    name.text = path_slashed(pool, name.text);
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
    return read_named(inputs, name, limit, NULL);
}

const Source *inputs_read_table(Inputs *inputs, Snippet name, Snippet encoding, size_t limit) {
    return read_named(inputs, name, limit, &encoding);
}
