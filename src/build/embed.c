/* A step of the build. Prints the C source that implements base/embedded.h for the Lua files and
 * templates named as arguments. */
#include <lauxlib.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "os/file.h"
#include "script/rewrite.h"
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

typedef struct {
    lua_State *lua;
    Buffer out, table;
    int count;
} Output;

static bool put_code(Output *output, const char *name, const char *code) {
    lua_State *lua = output->lua;
    int number = output->count++;
    if (luaL_loadbufferx(lua, code, strlen(code), text_format(output->out.pool, "@%s", name),
                         "t")) {
        (void)fprintf(stderr, "%s\n", lua_tostring(lua, -1));
        return false;
    }
    buffer_printf(&output->out, "static const unsigned char file%d[] = {\n", number);
    lua_dump(lua, put_bytes, &output->out, true);
    lua_pop(lua, 1);
    buffer_put(&output->out, "};\n");
    buffer_printf(&output->table, "{\"%s\", (const char *)file%d, sizeof file%d},\n", name, number,
                  number);
    return true;
}

/* A Lua file also gets the forms of script/rewrite.h, where they differ from it. */
static bool put_file(Output *output, const char *path) {
    Pool *pool = output->out.pool;
    Buffer text = {.pool = pool}, code = text;
    int error = file_read(path, SIZE_MAX / 2, &text);
    if (error) {
        (void)fprintf(stderr, "%s: %s\n", path, strerror(error));
        return false;
    }
    if (!text_ends(path, ".lua")) {
        template_translate(buffer_text(&text), &code);
        return put_code(output, path, buffer_text(&code));
    }
    bool compiled = put_code(output, path, buffer_text(&text));
    for (int exact = 0; compiled && exact < 2; exact++) {
        RewriteDepth depth = exact ? REWRITE_ARITHMETIC : REWRITE_BRANCHES;
        const char *form = rewrite_code(pool, buffer_text(&text), depth).code;
        const char *prefix = depth == REWRITE_BRANCHES ? "branches" : "wide";
        compiled = !form || put_code(output, text_format(pool, "%s:%s", prefix, path), form);
    }
    return compiled;
}

static void embed(void *context) {
    Embedding *embedding = context;
    Output output = {luaL_newstate(), {.pool = &embedding->pool}, {.pool = &embedding->pool}, 0};
    bool compiled = output.lua != NULL;
    buffer_put(&output.out, "#include <string.h>\n#include \"base/embedded.h\"\n");
    for (int i = 0; i < embedding->count && compiled; i++)
        compiled = put_file(&output, embedding->paths[i]);
    buffer_printf(&output.out,
                  "static const Source files[] = {\n%s};\n"
                  "const Source *embedded_find(const char *path) {\n"
                  "    for (size_t i = 0; i < COUNT_OF(files); i++)\n"
                  "        if (strcmp(files[i].name, path) == 0)\n"
                  "            return &files[i];\n"
                  "    return NULL;\n"
                  "}\n",
                  buffer_text(&output.table));
    if (output.lua)
        lua_close(output.lua);
    embedding->status = !compiled || fputs(output.out.bytes, stdout) < 0 || fflush(stdout);
}

int main(int count, char **arguments) {
    Embedding embedding = {.count = count - 1, .status = 1, .paths = arguments + 1};
    pool_run(&embedding.pool, embed, &embedding);
    pool_free(&embedding.pool);
    return embedding.status;
}
