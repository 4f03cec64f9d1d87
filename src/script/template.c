/* Runs templates over a tree of values. */
#include "base/embedded.h"
#include "script/report.h"
#include "script/translate.h"

/* How far the control points of a line may lie from its thirds. */
static const double STRAIGHT = 4e-9;

static void push_number(lua_State *lua, double number) {
    if (number == floor(number) && fabs(number) < 1e15)
        lua_pushinteger(lua, (lua_Integer)number);
    else
        lua_pushnumber(lua, number);
}

static int pair_count(lua_State *lua) {
    const Value *const *value = lua_touserdata(lua, 1);
    lua_pushinteger(lua, (lua_Integer)(*value)->pair_count);
    return 1;
}

static void push_point(lua_State *lua, Point point) {
    lua_createtable(lua, 2, 0);
    for (int axis = 0; axis < 2; axis++) {
        lua_pushnumber(lua, point_get(point, axis));
        lua_rawseti(lua, -2, axis + 1);
    }
}

static Point point_at(lua_State *lua, int place) {
    lua_geti(lua, place, 1);
    lua_geti(lua, place, 2);
    if (!lua_isnumber(lua, -2) || !lua_isnumber(lua, -1))
        luaL_error(lua, "a point must be two numbers");
    Point point = {lua_tonumber(lua, -2), lua_tonumber(lua, -1)};
    lua_pop(lua, 2);
    return point;
}

static int pair_at(lua_State *lua) {
    const Value *const *value = lua_touserdata(lua, 1);
    size_t index = (size_t)lua_tointeger(lua, 2) - 1;
    if (index >= (*value)->pair_count)
        return 0;
    push_point(lua, (Point){(*value)->pairs[2 * index], (*value)->pairs[2 * index + 1]});
    return 1;
}

/* segment(points, index): the end of the segment that starts there, and its control points unless
 * it is straight. A template may also make a list of points itself. */
static int segment(lua_State *lua) {
    const Value *const *value = luaL_testudata(lua, 1, "points");
    size_t first = (size_t)luaL_checkinteger(lua, 2) - 1;
    Point p[4];
    for (size_t i = 0, index = first; i < 4; i++, index++) {
        if (value && index < (*value)->pair_count) {
            p[i] = (Point){(*value)->pairs[2 * index], (*value)->pairs[2 * index + 1]};
        } else {
            lua_geti(lua, 1, (lua_Integer)index + 1);
            p[i] = point_at(lua, lua_gettop(lua));
        }
    }
    push_point(lua, p[3]);
    Point leaving = point_sub(p[1], point_mix(p[0], p[3], 1.0 / 3));
    Point arriving = point_sub(p[2], point_mix(p[0], p[3], 2.0 / 3));
    if (point_dot(leaving, leaving) + point_dot(arriving, arriving) <= STRAIGHT * STRAIGHT)
        return 1;
    push_point(lua, p[1]);
    push_point(lua, p[2]);
    return 3;
}

/* Long paths stay in C, and each point becomes a table only while it is looked at. */
static void push_pairs(lua_State *lua, const Value *value) {
    static const luaL_Reg methods[] = {{"__len", pair_count}, {"__index", pair_at}, {NULL, NULL}};
    *(const Value **)lua_newuserdatauv(lua, sizeof(const Value *), 0) = value;
    if (luaL_newmetatable(lua, "points")) {
        luaL_setfuncs(lua, methods, 0);
        lua_pushboolean(lua, false);
        lua_setfield(lua, -2, "__metatable");
    }
    lua_setmetatable(lua, -2);
}

static void push_value(lua_State *lua, const Value *value) {
    luaL_checkstack(lua, 4, NULL);
    if (value->kind == VALUE_FLAG) {
        lua_pushboolean(lua, value->number != 0);
    } else if (value->kind == VALUE_NUMBER) {
        push_number(lua, value->number);
    } else if (value->kind == VALUE_TEXT) {
        lua_pushstring(lua, value->text);
    } else if (value->kind == VALUE_PAIRS) {
        push_pairs(lua, value);
    } else {
        int members = 0;
        for (const Value *member = value->first; member; member = member->next)
            members++;
        bool map = value->kind == VALUE_MAP;
        lua_createtable(lua, map ? 0 : members, map ? members : 0);
        lua_Integer count = 0;
        for (const Value *member = value->first; member; member = member->next) {
            push_value(lua, member);
            if (map)
                lua_setfield(lua, -2, member->key);
            else
                lua_rawseti(lua, -2, ++count);
        }
    }
}

/* decimal(number, places) */
static int decimal(lua_State *lua) {
    Buffer *scratch = lua_touserdata(lua, lua_upvalueindex(1));
    double number = luaL_checknumber(lua, 1);
    buffer_cut(scratch, 0);
    buffer_decimal(scratch, number, (int)clamp(luaL_checknumber(lua, 2), 0, 9));
    lua_pushlstring(lua, scratch->bytes, scratch->length);
    return 1;
}

/* coordinates(point, separator, scale, places) */
static int coordinates(lua_State *lua) {
    Buffer *scratch = lua_touserdata(lua, lua_upvalueindex(1));
    const char *separator = luaL_checkstring(lua, 2);
    double scale = luaL_checknumber(lua, 3);
    int places = (int)clamp(luaL_checknumber(lua, 4), 0, 9);
    Point point = point_at(lua, 1);
    buffer_cut(scratch, 0);
    buffer_decimal(scratch, point.x * scale, places);
    buffer_put(scratch, separator);
    buffer_decimal(scratch, point.y * scale, places);
    lua_pushlstring(lua, scratch->bytes, scratch->length);
    return 1;
}

Script *script_open_templates(Diag *diag, const Value *variables) {
    Script *script = state_open(diag, diag->pool);
    Buffer *scratch = POOL_NEW(diag->pool, Buffer, 1);
    scratch->pool = diag->pool;
    lua_pushlightuserdata(script->lua, scratch);
    lua_pushcclosure(script->lua, decimal, 1);
    lua_pushlightuserdata(script->lua, scratch);
    lua_pushcclosure(script->lua, coordinates, 1);
    lua_pushcfunction(script->lua, segment);
    push_value(script->lua, variables);
    script->templates = true;
    int status =
        state_run_embedded(script, "lua/template.lua", 4); /* its result stays on the stack */
    if (status != LUA_OK)
        report_error(script, status, (Place){0}, "");
    return script;
}

bool script_expand(Script *script, const Source *template_source, Buffer *out) {
    Buffer code = {.pool = out->pool};
    Place start = {template_source, 1, 0};
    if (script->failed)
        return false;
    lua_pushvalue(script->lua, -1);
    int status = LUA_OK;
    if (embedded_find(template_source->name) == template_source) {
        status = state_load_embedded(script, template_source->name, 0);
    } else {
        template_translate(template_source->text, &code);
        status = state_load(script, code.bytes, code.length,
                            (Origin){{template_source->text, start}, false});
    }
    if (status == LUA_OK)
        status = state_call(script, 1, 1, true);
    if (status != LUA_OK)
        return report_error(script, status, start, "");
    size_t length = 0;
    const char *text = lua_tolstring(script->lua, -1, &length);
    buffer_add(out, text, length);
    lua_pop(script->lua, 1);
    return true;
}
