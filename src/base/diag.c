#include "base/diag.h"

#include <string.h>

#include "base/text.h"

enum {
    QUOTE_WIDTH = 120,     /* characters of a source line that a message shows */
    LONGEST_MESSAGE = 600, /* bytes; messages quote user text of any length */
};

Diag diag_make(Pool *pool, const char *subject) {
    return (Diag){.pool = pool, .subject = subject, .printed = {.pool = pool}};
}

DiagMark diag_mark(const Diag *diag) {
    return (DiagMark){diag->printed.length, diag->warnings.count, diag->errors};
}

void diag_rewind(Diag *diag, DiagMark mark) {
    buffer_cut(&diag->printed, mark.printed);
    diag->warnings.count = mark.warnings;
    diag->errors = mark.errors;
    while (diag->faults.count && ARRAY_LAST(diag->faults).printed >= mark.printed)
        diag->faults.count--;
}

void diag_lacks(Diag *diag, const char *name) {
    if (diag->faults.count)
        ARRAY_LAST(diag->faults).lacks = name;
}

const char *source_line(const Source *source, int line) {
    const char *at = source->text;
    for (; line > 1; line--) {
        at = strchr(at, '\n');
        if (!at)
            return source->text + source->length;
        at++;
    }
    return at;
}

Place place_at(const Source *source, const char *position) {
    Place place = {source, 1, 1};
    for (const char *at = source->text; at < position; at++) {
        if (*at == '\n')
            place = (Place){source, place.line + 1, 1};
        else if (!char_is_trail(*at))
            place.column++;
    }
    return place;
}

static void put_visible(Buffer *out, uint32_t code) {
    utf8_put(out, code == UTF8_INVALID ? '?' : code_is_control(code) ? ' ' : code);
}

PRINTF_LIKE(2, 0)
static void put_message(Buffer *out, const char *format, va_list arguments) {
    Buffer raw = {.pool = out->pool};
    buffer_vprintf(&raw, format, arguments);
    const char *at = buffer_text(&raw);
    while (*at && at < raw.bytes + LONGEST_MESSAGE)
        put_visible(out, utf8_next(&at));
    buffer_put(out, *at ? "..." : "");
    pool_release(out->pool, raw.bytes);
}

static void quote_line(Buffer *out, Place place) {
    const char *at = source_line(place.source, place.line);
    if (!*at || *at == '\n')
        return;
    int skipped = place.column > QUOTE_WIDTH ? place.column - QUOTE_WIDTH / 2 : 0;
    buffer_printf(out, "%5d | ", place.line);
    for (int i = 0; *at && *at != '\n' && i < skipped + QUOTE_WIDTH; i++) {
        uint32_t code = utf8_next(&at);
        if (i >= skipped)
            put_visible(out, code);
    }
    buffer_char(out, '\n');
    if (place.column)
        buffer_printf(out, "      | %*s\n", place.column - skipped, "^");
}

PRINTF_LIKE(4, 0)
static void report(Diag *diag, Place place, bool warning, const char *format, va_list arguments) {
    Buffer line = {.pool = diag->pool};
    buffer_put(&line, place.source ? place.source->name : diag->subject);
    if (place.line)
        buffer_printf(&line, ":%d", place.line);
    if (place.line && place.column)
        buffer_printf(&line, ":%d", place.column);
    bool fails = !warning || diag->strict;
    buffer_put(&line, fails ? ": error: " : ": warning: ");
    put_message(&line, format, arguments);
    diag->errors += fails;
    if (warning) {
        /* A family or a table that is read twice would say the same again. */
        if (strings_have(diag->warnings, line.bytes)) {
            diag->muted = true;
            return;
        }
        ARRAY_PUSH(diag->pool, diag->warnings, line.bytes);
    } else {
        ARRAY_PUSH(diag->pool, diag->faults, (Fault){place, diag->printed.length, NULL});
    }
    diag->muted = !fails && diag->quiet;
    if (diag->muted)
        return;
    buffer_printf(&diag->printed, "%s%s\n", line.bytes, warning && fails ? " [--strict]" : "");
    if (place.source && place.line)
        quote_line(&diag->printed, place);
}

bool diag_error(Diag *diag, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(diag, place, false, format, arguments);
    va_end(arguments);
    return false;
}

bool diag_warning(Diag *diag, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(diag, place, true, format, arguments);
    va_end(arguments);
    return false;
}

void diag_note(Diag *diag, Place place, const char *text) {
    if (diag->quiet)
        return;
    const char *line = place.source
                           ? text_format(diag->pool, "%s:%d:%d: note: %s\n", place.source->name,
                                         place.line, place.column, text)
                           : text_format(diag->pool, "%s: note: %s\n", diag->subject, text);
    if (!strstr(buffer_text(&diag->printed), line))
        buffer_put(&diag->printed, line);
}

Diag diag_branch(const Diag *diag, Pool *pool) {
    Diag branch = diag_make(pool, diag->subject);
    branch.working_on = diag->working_on;
    branch.quiet = diag->quiet;
    branch.strict = diag->strict;
    return branch;
}

/* Whether a printed line quotes the source or gives a hint, and so belongs to the one before. */
static bool continues_message(const char *line) {
    size_t indent = strspn(line, " 0123456789");
    return indent >= strlen("12345 ") && char_in(line[indent], "|=");
}

void diag_absorb(Diag *diag, const Diag *branch) {
    const Fault *fault = branch->faults.items;
    bool repeated = false;
    for (size_t at = 0, length = 0; at < branch->printed.length; at += length + 1) {
        length = strcspn(branch->printed.bytes + at, "\n");
        const char *line = pool_text(diag->pool, branch->printed.bytes + at, length);
        if (fault < ARRAY_END(branch->faults) && fault->printed == at) {
            ARRAY_PUSH(diag->pool, diag->faults,
                       (Fault){fault->place, diag->printed.length, fault->lacks});
            fault++;
            repeated = false;
        } else if (!continues_message(line)) {
            repeated = strstr(buffer_text(&diag->printed), text_format(diag->pool, "%s\n", line));
        }
        if (!repeated)
            buffer_printf(&diag->printed, "%s\n", line);
    }
    for (size_t i = 0; i < branch->warnings.count; i++)
        strings_add_new(diag->pool, &diag->warnings, branch->warnings.items[i]);
    diag->errors += branch->errors;
    if (branch->errors || branch->warnings.count)
        diag->muted = repeated || branch->muted;
}

static bool lies_after(Place a, Place b) {
    return a.source == b.source && a.line > b.line;
}

void diag_insert(Diag *diag, Place place, const char *message) {
    size_t length = strlen(message), end = diag->printed.length, at = end;
    buffer_put(&diag->printed, message);
    ARRAY_PUSH(diag->pool, diag->faults, (Fault){0});
    Fault *fault = &ARRAY_LAST(diag->faults);
    for (; fault > diag->faults.items && lies_after(fault[-1].place, place); fault--) {
        *fault = fault[-1];
        at = fault->printed;
        fault->printed += length;
    }
    *fault = (Fault){place, at, NULL};
    memmove(diag->printed.bytes + at + length, diag->printed.bytes + at, end - at);
    memcpy(diag->printed.bytes + at, message,
           length); // NOLINT(bugprone-not-null-terminated-result)
    diag->errors++;
}

bool diag_hint(Diag *diag, const char *format, ...) {
    if (diag->muted)
        return false;
    va_list arguments;
    va_start(arguments, format);
    buffer_put(&diag->printed, "      = ");
    put_message(&diag->printed, format, arguments);
    buffer_char(&diag->printed, '\n');
    va_end(arguments);
    return false;
}
