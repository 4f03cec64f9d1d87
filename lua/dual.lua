-- Exact derivatives. A function runs on a dual number, which is a value and its slope; both may be
-- floats, handles or dual numbers again. Each call of `derivative` has a tag of its
-- own, so that nested calls keep their slopes apart. Code that cannot run so is differenced.
local native, inner, load_higher = ...
local is_dual, is_lifted, abs, log = inner.is_dual, inner.is_lifted, native.abs, native.ln
local pack, unpack = table.pack, table.unpack
local NAN = 0.0 / 0.0

local MOST_ORDER = 8

-- A search, such as bisection, compares its way to a result whose slope the dual number never
-- sees. After this many comparisons, differences are asked as well.
local SEARCHING = 8

---@class Dual
---@field value number|Dual
---@field slope number|Dual
---@field tag integer
local Dual = { __metatable = false, __name = "number" }
local latest, comparisons = 0, 0
local sealed = 0 -- an integrand may not use dual numbers up to this tag

---@param value number|Dual
---@param slope number|Dual|nil nil for none
---@param tag integer
---@return number|Dual
local function dual(value, slope, tag)
  return slope and setmetatable({ value = value, slope = slope, tag = tag }, Dual) or value
end

--- The innermost tag of two operands, and their parts for it. A slope is nil where there is none.
---@param a number|Dual
---@param b number|Dual|nil
---@return integer tag, number|Dual u, number|Dual|nil du, number|Dual v, number|Dual|nil dv
local function parts(a, b)
  local first, second = is_dual(a) and a.tag or 0, is_dual(b) and b.tag or 0
  if (first > 0 and first <= sealed) or (second > 0 and second <= sealed) then
    error("no dual numbers in an integrand")
  end
  if first > second then return first, a.value, a.slope, b, nil end
  if second > first then return second, a, nil, b.value, b.slope end
  return first, a.value, a.slope, b.value, b.slope
end

---@param a number|Dual|nil
---@param b number|Dual|nil
---@return number|Dual|nil
local function plus(a, b) return a and b and a + b or a or b end

---@alias Rule fun(u: number, du: number?, v: number, dv: number?): number, number?

--- Each gives the value and the slope.
---@type table<string, Rule>
local binary = {
  __add = function(u, du, v, dv) return u + v, plus(du, dv) end,
  __sub = function(u, du, v, dv) return u - v, plus(du, dv and -dv) end,
  __mul = function(u, du, v, dv) return u * v, plus(du and du * v, dv and u * dv) end,
  __div = function(u, du, v, dv)
    local quotient = u / v
    return quotient, plus(du, dv and -(quotient * dv)) / v
  end,
  __pow = function(u, du, v, dv)
    local power = u ^ v
    if not dv and inner.is_fixed(v) and v == 0 then return power end
    if not du and inner.is_fixed(u) and u == 0 then return power end
    return power, plus(du and v * u ^ (v - 1) * du, dv and power * log(u) * dv)
  end,
  __mod = function(u, du, v, dv) return u % v, plus(du, dv and -(u // v * dv)) end,
  __idiv = function(u, _, v) return u // v end,
  max = function(u, du, v, dv)
    if u >= v then return u, du elseif u < v then return v, dv end
    return NAN
  end,
  min = function(u, du, v, dv)
    if u <= v then return u, du elseif u > v then return v, dv end
    return NAN
  end,
}

--- What the slopes of src/math/routine.h may name.
local scope = setmetatable({}, {
  __index = function(_, name)
    if native[name] or name == "pi" then return native[name] or math.pi end
    local names, rows = load_higher()
    return rows[name] or names[name] or math[name]
  end,
})

---@type table<string, function>
local compiled = {}

--- What the functions of `native` do when an argument is a dual number.
---@param name string
---@param slopes string? by its last arguments, as Lua
---@param ... number|Dual
---@return number|Dual|boolean
local function apply(name, slopes, ...)
  if not slopes then
    local tag, u, du, v, dv = parts(...)
    if name == "eq" then return (du or 0) == (dv or 0) and u == v end -- and not merely at a point
    local value, slope = binary[name](u, du, v, dv)
    return dual(value, slope, tag)
  end
  local arguments, changes, tag = pack(...), {}, 0
  for i = 1, arguments.n do
    if is_dual(arguments[i]) and parts(arguments[i]) > tag then tag = arguments[i].tag end
  end
  for i = 1, arguments.n do
    local argument = arguments[i]
    if is_dual(argument) and argument.tag == tag then
      arguments[i], changes[i] = argument.value, argument.slope
    end
  end
  compiled[name] = compiled[name] or inner.compile("local a, b, c, y = ... return " .. slopes, scope)
  local value, slope = scope[name](unpack(arguments, 1, arguments.n)), nil
  local partials = pack(inner.merged(compiled[name])(arguments[1], arguments[2], arguments[3], value))
  for i = 1, arguments.n do
    local place = i - arguments.n + partials.n
    if changes[i] and place < 1 then error("no slope in an order or a parameter") end
    if changes[i] and partials[place] then slope = plus(slope, partials[place] * changes[i]) end
  end
  return dual(value, slope, tag)
end
Dual.__apply = apply

---@param value any
---@return boolean
local function is_complex(value) return inner.complex and inner.complex.is(value) end

for name, rule in next, binary do
  if name:byte() == 95 then
    Dual[name] = function(a, b)
      if is_complex(b) then return inner.complex.operators[name](a, b) end
      local tag, u, du, v, dv = parts(a, b)
      local value, slope = rule(u, du, v, dv)
      return dual(value, slope, tag)
    end
  end
end

---@param a Dual
---@return Dual
function Dual.__unm(a)
  local tag, u, du = parts(a)
  return dual(-u, -du, tag)
end

---@param a number|Dual
---@param b number|Dual
---@return boolean
function Dual.__lt(a, b)
  local _, u, _, v = parts(a, b)
  comparisons = comparisons + 1
  return u < v
end

---@param a number|Dual
---@param b number|Dual
---@return boolean
function Dual.__le(a, b)
  local _, u, _, v = parts(a, b)
  comparisons = comparisons + 1
  return u <= v
end

inner.adopt_duals(Dual)

--- Leibniz's rule for the limits. An integrand that itself depends on the variable may jump where
--- the variable says, which its slope would not show; so that is refused, and differenced.
---@param f fun(x: number): number
---@param a number|Dual
---@param b number|Dual
---@return number|Dual
local function integral(f, a, b)
  if is_dual(a) or is_dual(b) then
    local tag, u, du, v, dv = parts(a, b)
    return dual(integral(f, u, v), plus(dv and (f(v) or NAN) * dv, du and -((f(u) or NAN) * du)), tag)
  end
  local outer = sealed
  sealed = latest
  local ok, result = pcall(inner.integral, f, a, b)
  sealed = outer
  if not ok then error(result, 0) end
  return result
end

---@param y number|Dual
---@param tag integer
---@return number|Dual
local function slope_of(y, tag)
  if is_complex(y) then return inner.complex.new(slope_of(y[1], tag), slope_of(y[2], tag)) end
  local value, slope = y, 0.0
  if is_dual(y) and y.tag == tag then value, slope = y.value, y.slope end
  if is_dual(value) and value.tag > tag then error("a dual number was kept from another call") end
  while is_dual(value) do
    value = value.value
  end
  value = value + 0
  return value == value and slope or NAN
end

---@param f fun(x: number): number
---@param x number|Dual
---@return number|Dual
local function exact_slope(f, x)
  latest = latest + 1
  local tag, before = latest, comparisons
  local y = f(is_complex(x) and inner.complex.new(dual(x[1], 1.0, tag), x[2]) or dual(x, 1.0, tag))
  if comparisons - before >= SEARCHING and inner.mode() == "exploring" then
    error("a search is not recorded")
  end
  return slope_of(y or NAN, tag)
end

---@param f fun(x: number): number
---@param x number|Dual
---@param order integer?
---@return number|Dual
local function derivative(f, x, order)
  if order and order ~= 1 then
    if not (order >= 0 and order <= MOST_ORDER and order % 1 == 0) then
      error("the order of a derivative must be a whole number from 0 to " .. MOST_ORDER, 0)
    end
    if order == 0 then return f(x) end
    return derivative(function(t) return derivative(f, t, order - 1) end, x)
  end
  if is_lifted(x) or is_complex(x) or inner.mode() ~= "floats" then return exact_slope(f, x) end
  local before = comparisons
  local ok, slope = pcall(exact_slope, f, x)
  if not ok then return inner.difference(f, x) end
  if comparisons - before < SEARCHING or is_lifted(slope) or is_complex(slope) then return slope end
  local differenced = inner.difference(f, x)
  return abs(differenced - slope) > 1e-3 * abs(differenced) and differenced or slope
end

return { derivative = derivative, integral = integral }
