-- The template engine. A line that starts with %@ is Lua, and @{expression} anywhere else is
-- replaced by its value. Returns the template as Lua code with the same line numbers, and a
-- function that runs the compiled code and gives the text.
local decimal, source, variables = ...
local concat, type, error = table.concat, type, error
local places = variables.decimals

for name, value in next, variables do
  _G[name] = value
end

--- Without exponent or trailing zeros, to the figure's precision unless `digits` says otherwise.
---@param value number
---@param digits integer?
---@return string
local function num(value, digits)
  return decimal(value, digits or places)
end
_G.num = num

--- A point as "x,y", or with another separator; `scale` multiplies it.
---@param point number[]
---@param separator string?
---@param scale number?
---@return string
function _G.xy(point, separator, scale)
  local digits = scale and places + 2 or places
  scale = scale or 1
  return decimal(point[1] * scale, digits) .. (separator or ",") .. decimal(point[2] * scale, digits)
end

--- For `for to, a, b, last in segments(path)`: each segment's end, its control points (nil for a
--- straight line), and whether it is the path's last.
---@param path {points: number[][]}
---@return fun(): number[]?, number[]?, number[]?, boolean?
function _G.segments(path)
  local points, index, count = path.points, 1, #path.points
  return function()
    if index >= count then return nil end
    local from, a, b, to = points[index], points[index + 1], points[index + 2], points[index + 3]
    index = index + 3
    for axis = 1, 2 do
      local first, second = 3 * a[axis] - 2 * from[axis] - to[axis], 3 * b[axis] - from[axis] - 2 * to[axis]
      if first * first + second * second > 1e-16 then return to, a, b, index >= count end
    end
    return to, nil, nil, index >= count
  end
end

--- A path in the notation that MetaPost and TikZ share, a segment a line.
---@param path {points: number[][], closed: boolean}
---@param indent string
---@param scale number?
---@return string
function _G.path_text(path, indent, scale)
  local xy, lines = _G.xy, {}
  lines[1] = "(" .. xy(path.points[1], ",", scale) .. ")"
  for to, a, b, last in _G.segments(path) do
    local target = last and path.closed and "cycle" or "(" .. xy(to, ",", scale) .. ")"
    lines[#lines + 1] = a
        and ".. controls (" .. xy(a, ",", scale) .. ") and (" .. xy(b, ",", scale) .. ") .. " .. target
      or "-- " .. target
  end
  return concat(lines, #lines == 2 and not lines[2]:find("controls") and " " or "\n" .. indent)
end

--- The text from the brace at `open` to its partner; braces in Lua strings do not count.
---@param line string
---@param open integer
---@return string?
local function braced_at(line, open)
  local depth, quote, position = 0, nil, open
  while true do
    position = line:find("[{}'\"\\]", position)
    if not position then return nil end
    local char = line:sub(position, position)
    if char == "\\" then
      position = position + 1
    elseif quote or char == "'" or char == '"' then
      quote = quote ~= char and (quote or char) or nil
    else
      depth = depth + (char == "{" and 1 or -1)
      if depth == 0 then return line:sub(open, position) end
    end
    position = position + 1
  end
end

---@param line string
---@return string
local function translate(line)
  local statement = line:match("^%s*%%@(.*)")
  if statement then return statement end
  local calls, position = {}, 1
  while true do
    local open = line:find("@{", position, true)
    calls[#calls + 1] = ("put(%q) "):format(line:sub(position, (open or 0) - 1))
    if not open then return concat(calls) .. 'put("\\n");' end
    local braced = braced_at(line, open + 1)
    if not braced then return 'error("@{ is never closed on this line");' end
    calls[#calls + 1] = ("put((%s), %q) "):format(braced:sub(2, -2), braced)
    position = open + 1 + #braced
  end
end

local code = {}
for line in source:gsub("\n$", ""):gsub("$", "\n"):gmatch("(.-)\n") do
  code[#code + 1] = translate(line)
end

---@param compiled function
---@return string
local function run(compiled)
  local parts, count = {}, 0
  compiled(function(value, written)
    local kind = type(value)
    if kind ~= "string" and kind ~= "number" then
      error(("@%s is %s, not text or a number"):format(written, kind))
    end
    count = count + 1
    parts[count] = kind == "number" and num(value) or value
  end)
  return concat(parts)
end

return "local put = ... " .. concat(code, "\n"), run
