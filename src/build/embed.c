/* A step of the build. Prints the C source that implements base/embedded.h for the Lua files and
 * templates named as arguments. */
#include <lauxlib.h>
#include <stdio.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "script/translate.h"

typedef struct {
    Pool pool;
    int count, status;
    char **paths;
} Embedding;

static int put_bytes(lua_State *lua, const void *bytes, size_t count, void *out) {
    (void)lua;
    for (size_t i = 0; i < count; i++)
        buffer_printf(out, "%u,%s", ((const unsigned char *)bytes)[i], i % 24 ? "" : "\n");
    return 0;
}

static bool put_file(lua_State *lua, const char *path, Buffer *out) {
    Buffer text = {.pool = out->pool}, code = text;
    int error = file_read(path, SIZE_MAX / 2, &text);
    if (text_ends(path, ".lua"))
        code = text;
    else
        template_translate(buffer_text(&text), &code);
    if (error ||
        luaL_loadbufferx(lua, code.bytes, code.length, text_format(out->pool, "@%s", path), "t")) {
        (void)fprintf(stderr, "%s: %s\n", path, error ? strerror(error) : lua_tostring(lua, -1));
        return false;
    }
    lua_dump(lua, put_bytes, out, true);
    lua_pop(lua, 1);
    return true;
}

static void embed(void *context) {
    Embedding *embedding = context;
    Buffer out = {.pool = &embedding->pool}, table = out;
    lua_State *lua = luaL_newstate();
    bool compiled = lua != NULL;
    buffer_put(&out, "#include <string.h>\n#include \"base/embedded.h\"\n");
    for (int i = 0; i < embedding->count && compiled; i++) {
        buffer_printf(&out, "static const unsigned char file%d[] = {\n", i);
        compiled = put_file(lua, embedding->paths[i], &out);
        buffer_put(&out, "};\n");
        buffer_printf(&table, "{\"%s\", (const char *)file%d, sizeof file%d},\n",
                      embedding->paths[i], i, i);
    }
    buffer_printf(&out,
                  "static const Source files[] = {\n%s};\n"
                  "const Source *embedded_find(const char *path) {\n"
                  "    for (size_t i = 0; i < COUNT_OF(files); i++)\n"
                  "        if (strcmp(files[i].name, path) == 0)\n"
                  "            return &files[i];\n"
                  "    return NULL;\n"
                  "}\n",
                  buffer_text(&table));
    if (lua)
        lua_close(lua);
    embedding->status = !compiled || fputs(out.bytes, stdout) < 0 || fflush(stdout);
}

int main(int count, char **arguments) {
    Embedding embedding = {.count = count - 1, .status = 1, .paths = arguments + 1};
    pool_run(&embedding.pool, embed, &embedding);
    pool_free(&embedding.pool);
    return embedding.status;
}
