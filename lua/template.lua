-- What a template can call, and the function that runs a compiled template and gives its text.
local decimal, coordinates, segment, variables = ...
local concat, type, error = table.concat, type, error
local places = variables.decimals

for name, value in next, variables do
  _G[name] = value
end
for _, rule in ipairs(variables.rules) do
  if rule.panel then -- it shares the first shapes of a plot, which may be very large
    local plot = variables.panels and variables.panels[rule.panel] or variables
    rule.shapes = table.move(plot.shapes, 1, rule.count, 1, {})
  end
end

--- Without exponent or trailing zeros, to the figure's precision unless `digits` says otherwise.
---@param value number
---@param digits integer?
---@return string
local function num(value, digits)
  return decimal(value, digits or places)
end
_G.num = num

--- A share from 0 to 1, such as an opacity, to three significant digits.
---@param value number
---@return string
function _G.fraction(value)
  return decimal(value, 2 - math.floor(math.log(math.max(value, 1e-9), 10)))
end

--- A point as "x,y", or with another separator; `scale` multiplies it.
---@param point number[]
---@param separator string?
---@param scale number?
---@return string
function _G.xy(point, separator, scale)
  return coordinates(point, separator or ",", scale or 1, scale and places + 2 or places)
end

--- For `for to, a, b, last in segments(path)`: each segment's end, its control points (nil for a
--- straight line), and whether it is the path's last.
---@param path {points: number[][]}
---@return fun(): number[]?, number[]?, number[]?, boolean?
function _G.segments(path)
  local points, index, count = path.points, 1, #path.points
  return function()
    if index >= count then return nil end
    local to, a, b = segment(points, index)
    index = index + 3
    return to, a, b, index >= count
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

--- The tick labels that the y labels of one column of panels must all lie left of, each with its axis's edge.
---@param column integer
---@return {label: string, edge: number}[]
function _G.column_ticks(column)
  local found, seen = {}, {}
  for _, panel in ipairs(variables.panels) do
    for _, tick in ipairs(panel.column == column and panel.yaxis.label and panel.yaxis.ticks or {}) do
      local key = tick.label and tick.label .. panel.yaxis.edge
      if key and not seen[key] then
        seen[key], found[#found + 1] = true, { label = tick.label, edge = panel.yaxis.edge }
      end
    end
  end
  return found
end

--- The code calls its argument with each piece of text and the value that follows it.
---@param compiled fun(put: fun(text: string, value: string|number))
---@return string
local function run(compiled)
  local parts, count = {}, 0
  compiled(function(text, value)
    local kind = type(value)
    if kind ~= "string" and kind ~= "number" then
      error(("the @{...} after %q is %s, not text or a number"):format(text:sub(-20), kind))
    end
    count = count + 2
    parts[count - 1], parts[count] = text, kind == "number" and num(value) or value
  end)
  return concat(parts)
end

return run
