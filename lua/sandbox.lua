-- Closes what Lua's basic libraries leave open: files, binary chunks, code that runs where the time
-- limit cannot reach, and results that differ from run to run. The result is the start of the hooks of
-- src/script/rewrite.h, with Lua's own functions for the library.
local print_line, is_enclosing, missing_global, load_text, tick = ...
local pcall, setmetatable, next, type, rawget = pcall, setmetatable, next, type, rawget
local error, select, tostring, pairs, getmetatable = error, select, tostring, pairs, getmetatable
local concat, sort, random, randomseed = table.concat, table.sort, math.random, math.randomseed

_G.dofile, _G.loadfile, _G.collectgarbage, _G.warn, string.dump = nil, nil, nil, nil, nil
setmetatable(_G, { __index = missing_global })

---@param ... any
function _G.print(...)
  local words = {}
  for i = 1, select("#", ...) do
    words[i] = tostring((select(i, ...)))
  end
  print_line(concat(words, "\t"))
end

---@param chunk string|function
---@param _name string?
---@param _mode string?
---@param environment table?
---@return function?, string?
function _G.load(chunk, _name, _mode, environment)
  if is_enclosing() then error("loaded code cannot be recorded") end
  if type(chunk) ~= "function" then return load_text(chunk, environment or _G) end
  local pieces = {}
  for piece in chunk do
    if piece == "" then break end
    pieces[#pieces + 1] = piece
  end
  return load_text(concat(pieces), environment or _G)
end

--- On handles an error asks for a split or for sampling, so it must not be caught.
---@param handler function?
---@param ok boolean
---@param ... any
---@return boolean, any
local function finish(handler, ok, ...)
  if ok then return true, ... end
  if is_enclosing() then error((...), 0) end
  if handler then return false, (select(2, pcall(handler, ...))) end
  return false, ...
end

---@param ... any
---@return boolean, any
function _G.pcall(...)
  return finish(nil, pcall(...))
end

--- The handler runs after the call: inside it, the time limit would be switched off.
---@param work function
---@param handler function
---@param ... any
---@return boolean, any
function _G.xpcall(work, handler, ...)
  return finish(handler, pcall(work, ...))
end

---@param object table
---@param metatable table?
---@return table
function _G.setmetatable(object, metatable)
  if type(metatable) == "table" and rawget(metatable, "__gc") ~= nil then
    error("finalizers (__gc) are not allowed", 2)
  end
  return setmetatable(object, metatable)
end

---@param a any
---@param b any
---@return boolean
local function before(a, b)
  local kind = type(a)
  if kind ~= type(b) then return kind < type(b) end
  if kind == "boolean" then return b and not a end
  return (kind == "number" or kind == "string") and a < b
end

---@param object table
---@return any[]
local function sorted_keys(object)
  local keys = {}
  for key in next, object do
    keys[#keys + 1] = key
  end
  sort(keys, before)
  return keys
end

--- For each table that `next` is going through, the key that follows each key.
---@type table<table, table>
local successors = setmetatable({}, { __mode = "k" })

--- In the order of `pairs`.
---@param object table
---@param key any
---@return any key, any value
function _G.next(object, key)
  if key == nil then
    for other in next, object do
      if key == nil or before(other, key) then key = other end
    end
    successors[object] = nil
  else
    local after = successors[object]
    if not (after and after[key]) then
      local keys = sorted_keys(object)
      if rawget(object, key) == nil then -- it was cleared on the way
        keys[#keys + 1] = key
        sort(keys, before)
      end
      after = {}
      for i = 1, #keys do
        after[keys[i]] = { keys[i + 1] }
      end
      successors[object] = after
    end
    repeat
      key = after[key][1]
    until key == nil or rawget(object, key) ~= nil
  end
  if key == nil then return nil end
  return key, rawget(object, key)
end

--- In the order of the keys; Lua's own order changes from run to run.
---@param object table
---@return function, any, any
function _G.pairs(object)
  local metatable = getmetatable(object)
  if type(object) ~= "table" or (type(metatable) == "table" and metatable.__pairs) then
    return pairs(object)
  end
  local keys, index = sorted_keys(object), 0
  return function()
    repeat
      index = index + 1
    until keys[index] == nil or rawget(object, keys[index]) ~= nil
    return keys[index], keys[index] ~= nil and rawget(object, keys[index])
  end
end

---@param seed integer?
---@param more integer?
function math.randomseed(seed, more)
  randomseed(seed or 1, more or 0)
end
math.randomseed()

---@param ... integer
---@return number
function math.random(...)
  if is_enclosing() then error("random numbers cannot be recorded") end
  return random(...)
end

return { left = 0, tick = tick, pcall = pcall, next = next }
