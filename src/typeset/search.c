#include "typeset/search.h"

#include <string.h>

#include "base/text.h"
#include "os/file.h"
#include "os/process.h"

/* Those that are set here, and those that would send TeX's output elsewhere. */
static const char REPLACED[] =
    "TEXINPUTS MPINPUTS TEX TEXMF_OUTPUT_DIRECTORY TEXMFOUTPUT MISSFONT_LOG max_print_line";

bool search_can_name(const char *folder) {
    return !strpbrk(folder, LIST_SEPARATOR ";,{}$\"\\\n");
}

/* An empty entry stands for TeX's defaults, and one that starts with $ ~ ! or { is kpathsea's to
 * expand. */
static const char *tied(Pool *pool, const char *list, const char *here) {
    Buffer out = {.pool = pool};
    int braces = 0;
    for (const char *at = list; at && *at; at++) {
        if ((at == list || char_in(at[-1], LIST_SEPARATOR ";")) && !braces &&
            !path_is_absolute(at) && !char_in(*at, LIST_SEPARATOR ";$~!{"))
            buffer_printf(&out, "%s/", here);
        braces += (*at == '{') - (*at == '}');
        buffer_char(&out, *at);
    }
    return buffer_text(&out);
}

static bool names_folders(const char *name) {
    return text_ends(name, "INPUTS") || text_ends(name, "FONTS") ||
           text_among(name, strlen(name),
                      "TEXFONTMAPS TEXFORMATS TEXMFHOME TEXMFLOCAL TEXMFVAR TEXMFCONFIG TEXMFCNF");
}

static const char *starting_at(Pool *pool, const char *name, const char *home, const char *here) {
    return text_format(pool, "%s=." LIST_SEPARATOR "%s" LIST_SEPARATOR "%s", name, home,
                       tied(pool, process_variable(pool, name), here));
}

Strings search_environment(Pool *pool, const char *home, const char *here) {
    Strings own = process_environment(pool), entries = {0};
    ARRAY_PUSH(pool, entries, starting_at(pool, "TEXINPUTS", home, here));
    ARRAY_PUSH(pool, entries, starting_at(pool, "MPINPUTS", home, here));
    ARRAY_PUSH(pool, entries, "max_print_line=1000");
    ARRAY_PUSH(pool, entries, "MISSFONT_LOG=0");
    for (size_t i = 0; i < own.count; i++) {
        const char *entry = own.items[i];
        size_t length = strcspn(entry, "=");
        const char *name = pool_text(pool, entry, length);
        if (!entry[length] || text_among(name, length, REPLACED))
            continue;
        if (names_folders(name) || strcmp(name, "PATH") == 0)
            entry = text_format(pool, "%s=%s", name, tied(pool, entry + length + 1, here));
        ARRAY_PUSH(pool, entries, entry);
    }
    return entries;
}

uint64_t search_fingerprint(Pool *pool) {
    const char *here = file_real_path(pool, "");
    Strings entries = search_environment(pool, ".", here ? here : ".");
    uint64_t sum = 0; /* whatever their order */
    for (size_t i = 0; i < entries.count; i++) {
        const char *name = pool_text(pool, entries.items[i], strcspn(entries.items[i], "="));
        if (names_folders(name) || text_starts(name, "TEX") || text_starts(name, "KPSE") ||
            text_among(name, strlen(name), "HOME openin_any shell_escape"))
            sum += text_hash(entries.items[i]);
    }
    return sum;
}
