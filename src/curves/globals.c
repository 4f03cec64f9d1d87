#include "curves/globals.h"

#include "base/text.h"
#include "script/spelling.h"

bool globals_may_read(const Plot *plot, const char *name) {
    const Spec *spec = plot->spec;
    const char *lua = spec->lua.text ? spec->lua.text : "";
    bool read = spec->includes.count || text_mentions(lua, name) || text_mentions(lua, "_G") ||
                text_mentions(lua, "_ENV");
    for (size_t i = 0; i < spec->definitions.count && !read; i++) {
        Definition definition = spec->definitions.items[i];
        const char *head = spelling_to_ascii(plot->pool, definition.name.text);
        read = text_mentions(spelling_to_ascii(plot->pool, definition.body.text), name) &&
               !text_mentions(head, name);
    }
    return read;
}
