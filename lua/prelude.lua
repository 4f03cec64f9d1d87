-- The names that formulas can use. `native` holds libm's functions, which take floats, handles,
-- dual numbers and complex numbers alike; whatever is built from them and from arithmetic does so too.
-- `inner` holds what src/script/library.c adds for this file alone. The result is a function that
-- gives the names which are loaded only when a formula asks for them.
local native, inner = ...
local lua_type, lua_tonumber, error, select = type, tonumber, error, select
local math_type, tointeger, pi = math.type, math.tointeger, math.pi
local floor, trunc, sqrt = native.floor, native.trunc, native.sqrt
local exp, ln, sin, cos, tan = native.exp, native.ln, native.sin, native.cos, native.tan
local sinh, cosh, tanh = native.sinh, native.cosh, native.tanh
local gamma, lgamma = native.gamma, native.lgamma
local is_lifted, key, eq, next = inner.is_lifted, inner.key, inner.eq, inner.next
local rawget, rawset = rawget, rawset
local huge, lua_rawequal, merged = math.huge, rawequal, inner.merged

local M = math
for name, value in next, native do
  if name:byte() ~= 95 then M[name] = value end
end
M.e, M.tau = exp(1), 2 * pi

-- The other files of the library must not see what the user has redefined.
local pristine = { math = M, error = error, ipairs = ipairs, next = next, select = select, type = type,
  pcall = inner.pcall, setmetatable = setmetatable, getmetatable = getmetatable, table = table }

--- Ends a run on anything but floats, which are then used instead.
---@param ... any
local function numbers_only(...)
  for i = 1, select("#", ...) do
    if is_lifted((select(i, ...))) then error("needs numbers") end
  end
end

-- The other kinds of number pass for floats, or are refused where they would mislead.

---@param value any
---@return string
function _G.type(value)
  return is_lifted(value) and "number" or lua_type(value)
end

---@param value any
---@param base integer?
---@return number?
function _G.tonumber(value, base)
  if is_lifted(value) then return value end
  if base then return lua_tonumber(value, base) end
  return lua_tonumber(value)
end

---@param value any
---@return string?
function M.type(value)
  if is_lifted(value) and inner.mode() == "exploring" and not inner.is_fixed(value) then
    error("needs numbers")
  end
  return is_lifted(value) and "float" or math_type(value)
end

---@param value any
---@return integer?
function M.tointeger(value)
  return tointeger(key(value))
end

---@param a any
---@param b any
---@return boolean
function _G.rawequal(a, b)
  if is_lifted(a) or is_lifted(b) then return eq(a, b) end
  return lua_rawequal(a, b)
end

---@param object table
---@param index any
---@return any
function _G.rawget(object, index) return rawget(object, key(index)) end

---@param object table
---@param index any
---@param value any
---@return table
function _G.rawset(object, index, value) return rawset(object, key(index), value) end

for _, home in ipairs({ { _G, "tostring" }, { string, "format" } }) do
  local original = home[1][home[2]]
  ---@param ... any
  ---@return string
  home[1][home[2]] = function(...)
    numbers_only(...)
    return original(...)
  end
end

for _, name in ipairs({ "max", "min" }) do
  local of_two = native[name]
  ---@param a number
  ---@param b number?
  ---@param ... number
  ---@return number
  local function of_many(a, b, ...)
    if (...) then return of_many(of_two(a, b), ...) end
    return of_two(a, b or a)
  end
  M[name] = of_many
end

---@param x number
---@param base number?
---@return number
function M.log(x, base)
  if not base then return ln(x) end
  return base == 10 and native.log10(x) or base == 2 and native.log2(x) or ln(x) / ln(base)
end

---@param y number
---@param x number?
---@return number
function M.atan(y, x)
  return x and native.atan2(y, x) or native.atan(y)
end

---@param x number
---@param y number
---@return number
function M.pow(x, y) return x ^ y end

---@param x number
---@return number
function M.deg(x) return x * (180 / pi) end

---@param x number
---@return number
function M.rad(x) return x * (pi / 180) end

---@param x number
---@return number whole, number rest
function M.modf(x)
  local whole = trunc(x)
  return whole, (x >= huge or x <= -huge) and 0.0 or x - whole + 0.0
end

--- The real n-th root; negative for a negative x and an odd n.
---@param x number
---@param n number
---@return number
function M.root(x, n)
  if n % 2 == 1 and x < 0 then return -(-x) ^ (1 / n) end
  return x ^ (1 / n)
end

for name, f in next, {
  sign = function(x) return x > 0 and 1.0 or x < 0 and -1.0 or x end,
  step = function(x) return x >= 0 and 1.0 or x < 0 and 0.0 or x end,
} do
  ---@param x number
  ---@return number
  M[name] = function(x) return merged(f)(x) end
end

---@param x number
---@return number
function M.frac(x) return x % 1.0 end

---@param x number
---@param low number
---@param high number
---@return number
function M.clamp(x, low, high) return native.min(native.max(x, low), high) end

for name, f in next, { sec = cos, csc = sin, sech = cosh, csch = sinh, coth = tanh } do
  ---@param x number
  ---@return number
  M[name] = function(x) return 1 / f(x) end
end

for name, f in next, { asech = native.acosh, acsch = native.asinh, acoth = native.atanh,
  asec = native.acos, acsc = native.asin, acot = native.atan } do
  ---@param x number
  ---@return number
  M[name] = function(x) return f(1 / x) end
end

---@param x number
---@return number
function M.cot(x) return is_lifted(x) and cos(x) / sin(x) or 1 / tan(x) end

---@param n number
---@return number
function M.factorial(n) return gamma(n + 1) end

---@param a number
---@param b number
---@return number
function M.beta(a, b)
  if a > 0 and b > 0 then return exp(lgamma(a) + lgamma(b) - lgamma(a + b)) end
  return gamma(a) * gamma(b) / gamma(a + b)
end

---@param n number
---@param k number
---@return number
function M.binomial(n, k)
  if inner.is_fixed(k) and k == floor(k) then
    if inner.is_fixed(n) and n == floor(n) and n >= 0 and k > n / 2 then k = n - k end
    local product = k < 0 and 0.0 or 1.0
    for i = 1, k do
      product = product * (n - k + i) / i
    end
    return product
  end
  return 1 / ((n + 1) * M.beta(k + 1, n - k + 1))
end

---@param x number
---@param mean number?
---@param deviation number?
---@return number
function M.normpdf(x, mean, deviation)
  deviation = deviation or 1
  return exp(-0.5 * ((x - (mean or 0)) / deviation) ^ 2) / (deviation * sqrt(2 * pi))
end

---@param x number
---@param mean number?
---@param deviation number?
---@return number
function M.normcdf(x, mean, deviation)
  return native.erfc(((mean or 0) - x) / ((deviation or 1) * sqrt(2))) / 2
end

--- f(a) + f(a + 1) + ... up to b.
---@param f fun(k: number): number
---@param a number
---@param b number
---@return number
function M.sum(f, a, b)
  local total, add = 0.0, merged(function(before, k) return before + f(k) end)
  for k = 0, floor(b - a) do
    total = add(total, a + k + 0.0)
  end
  return total
end

---@type table?, table?, table?
local rows, names, duals

--- The names that are loaded when a formula first asks for one: the higher functions of src/special,
--- what lua/functions.lua builds from them, and complex numbers.
---@return table<string, any> for_formulas
---@return table<string, function> rows
local function load_higher()
  if not names then
    rows = rows or inner.higher()
    local found = inner.load("lua/functions.lua", pristine, rows)
    for name, f in next, rows do
      if name:byte() ~= 95 then found[name] = found[name] or f end
    end
    inner.complex = inner.load("lua/complex.lua", pristine, native, inner)
    for name, value in next, inner.complex.names do
      found[name] = value
    end
    names = found
  end
  return names, rows
end

---@return table
local function load_duals()
  duals = duals or inner.load("lua/dual.lua", pristine, native, inner, load_higher)
  return duals
end

--- A limit may be infinite. NaN if it does not converge.
---@param f fun(x: number): number
---@param a number
---@param b number
---@return number
function M.integral(f, a, b)
  return (duals and duals.integral or inner.integral)(f, a, b)
end

---@param f fun(x: number): number
---@param x number
---@param order integer?
---@return number
function M.derivative(f, x, order)
  return merged(load_duals().derivative)(f, x, order)
end

for _, name in ipairs({ "besselj", "bessely" }) do
  ---@param order number
  ---@param x number
  ---@return number
  M[name] = function(order, x)
    rows = rows or inner.higher()
    return rows[name](order, x)
  end
end

for name, value in next, M do
  if name ~= "type" then _G[name] = value end
end
setmetatable(M, { __index = function(_, name) return load_higher()[name] end })

return load_higher
