-- The names that formulas can use. `native` holds libm's functions, which take numbers and
-- intervals alike; whatever is built from them and from arithmetic does so too.
local native = ...
local lua_type, lua_tonumber, error, select = type, tonumber, error, select
local math_type, tointeger, pi, huge = math.type, math.tointeger, math.pi, math.huge
local abs, floor, trunc, sqrt = native.abs, native.floor, native.trunc, native.sqrt
local exp, ln, sin, cos, tan = native.exp, native.ln, native.sin, native.cos, native.tan
local sinh, cosh, tanh = native.sinh, native.cosh, native.tanh
local gamma, lgamma = native.gamma, native.lgamma
local NAN = 0.0 / 0.0

local M = math
for name, value in next, native do
  M[name] = value
end
M.e, M.tau = exp(1), 2 * pi

---@param value any
---@return boolean
local function is_interval(value)
  return lua_type(value) == "userdata"
end

--- Ends the run on intervals; the curve is then sampled.
---@param ... any
local function numbers_only(...)
  for i = 1, select("#", ...) do
    if is_interval((select(i, ...))) then error("needs numbers") end
  end
end

-- An interval passes for a float, or is refused where it would give a wrong answer in silence.

---@param value any
---@return string
function _G.type(value)
  return is_interval(value) and "number" or lua_type(value)
end

---@param value any
---@param base integer?
---@return number?
function _G.tonumber(value, base)
  if is_interval(value) then return value end
  if base then return lua_tonumber(value, base) end
  return lua_tonumber(value)
end

---@param value any
---@return string?
function M.type(value)
  return is_interval(value) and "float" or math_type(value)
end

---@param value any
---@return integer?
function M.tointeger(value)
  numbers_only(value)
  return tointeger(value)
end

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
function M.modf(x) return trunc(x), x - trunc(x) end

--- The real n-th root; negative for a negative x and an odd n.
---@param x number
---@param n number
---@return number
function M.root(x, n)
  if n % 2 == 1 and x < 0 then return -(-x) ^ (1 / n) end
  return x ^ (1 / n)
end

---@param x number
---@return number
function M.sign(x) return x > 0 and 1.0 or x < 0 and -1.0 or x end

---@param x number
---@return number
function M.step(x) return x >= 0 and 1.0 or x < 0 and 0.0 or x end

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
function M.cot(x) return is_interval(x) and cos(x) / sin(x) or 1 / tan(x) end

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
  if not is_interval(k) and k == floor(k) then
    if not is_interval(n) and n == floor(n) and n >= 0 and k > n / 2 then k = n - k end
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
  local total = 0.0
  for k = 0, floor(b - a) do
    total = total + f(a + k + 0.0)
  end
  return total
end

local GAUSS_POINTS = 10
local gauss_nodes, gauss_weights = {}, {}

--- The roots of the Legendre polynomial by Newton's method, with their weights.
local function prepare_gauss()
  for i = 1, GAUSS_POINTS do
    local x, slope = cos(pi * (i - 0.25) / (GAUSS_POINTS + 0.5)), 0
    for _ = 1, 6 do
      local value, below = 1, 0
      for k = 1, GAUSS_POINTS do
        value, below = ((2 * k - 1) * x * value - (k - 1) * below) / k, value
      end
      slope = GAUSS_POINTS * (x * value - below) / (x * x - 1)
      x = x - value / slope
    end
    gauss_nodes[i], gauss_weights[i] = x, 2 / ((1 - x * x) * slope * slope)
  end
end

---@param f fun(x: number): number
---@param a number
---@param b number
---@return number integral, number of_absolute_value
local function gauss(f, a, b)
  local middle, half, total, size = (a + b) / 2, (b - a) / 2, 0.0, 0.0
  for i = 1, GAUSS_POINTS do
    local term = gauss_weights[i] * f(middle + half * gauss_nodes[i])
    total, size = total + term, size + (term < 0 and -term or term)
  end
  return total * half, abs(size * half)
end

---@param f fun(x: number): number
---@param a number
---@param b number
---@param whole number the rule's result for [a, b]
---@param state {size: number, splits: integer}
---@param depth integer
---@return number
local function refine(f, a, b, whole, state, depth)
  local middle = (a + b) / 2
  local left, left_size = gauss(f, a, middle)
  local right, right_size = gauss(f, middle, b)
  local change = abs(left + right - whole)
  if change == huge then return whole end -- a node has landed on a singular end
  state.size, state.splits = native.max(state.size, left_size + right_size), state.splits + 1
  if change ~= change or change <= 1e-10 * state.size then return left + right end
  if depth == 150 or state.splits > 20000 then return NAN end
  return refine(f, a, middle, left, state, depth + 1) + refine(f, middle, b, right, state, depth + 1)
end

--- Adaptive Gauss-Legendre quadrature; a limit may be infinite. NaN if it does not converge.
---@param f fun(x: number): number
---@param a number
---@param b number
---@return number
local function integral(f, a, b)
  numbers_only(a, b)
  if a == b then return 0.0 end
  if a > b then return -integral(f, b, a) end
  if a == -huge then
    local split = b == huge and 0 or b
    return integral(function(x) return f(-x) end, -split, huge) + integral(f, split, b)
  end
  if b == huge then
    return integral(function(u) return f(a + (1 - u) / u) / (u * u) end, 0, 1)
  end
  if not gauss_nodes[1] then prepare_gauss() end
  local whole, size = gauss(f, a, b)
  numbers_only(whole)
  return refine(f, a, b, whole, { size = size, splits = 0 }, 0)
end
M.integral = integral

--- Central differences, extrapolated to a step of zero (Ridders). Steps shrink until the
--- estimates settle, so fast functions and the edges of a domain are handled.
---@param f fun(x: number): number
---@param x number
---@return number
function M.derivative(f, x)
  numbers_only(x)
  local best, least, above = NAN, huge, {}
  local h = 0.0137 * (abs(x) < 1e-3 and x ~= 0 and native.max(abs(x) * 1e3, 1e-2) or 1)
  h = native.max(h, abs(x) * 1e-6)
  for _ = 1, 60 do
    local right, left = f(x + h) or NAN, f(x - h) or NAN
    numbers_only(right, left)
    local row, factor = { (right - left) / ((x + h) - (x - h)) }, 1
    local noise = 2e-16 * (abs(right) + abs(left)) / h
    if noise > least then break end
    for k = 1, native.min(#above, 4) do
      factor = factor * 2.3 * 2.3
      row[k + 1] = row[k] + (row[k] - above[k]) / (factor - 1)
      local change = abs(row[k + 1] - row[k]) + abs(row[k + 1] - above[k]) + noise
      if change < least and change <= 1e-3 * abs(row[k + 1]) + 100 * noise then
        best, least = row[k + 1], change
      end
    end
    if least <= 1e-11 * abs(best) or (least == 0 and best == 0) then break end
    above, h = row[1] == row[1] and row or {}, h / 2.3
  end
  return best
end

--- libm has whole orders; others come from Schläfli's integrals, for x > 0.
---@param order number
---@param x number
---@param first_kind boolean
---@return number
local function bessel(order, x, first_kind)
  numbers_only(order)
  if order == floor(order) then return native[first_kind and "besselj" or "bessely"](order, x) end
  numbers_only(x)
  if x <= 0 then return x == 0 and first_kind and order > 0 and 0.0 or NAN end
  local wave = first_kind and cos or sin
  local up, down = first_kind and 0 or 1, (first_kind and sin or cos)(order * pi)
  local reach = native.asinh((40 + 40 * abs(order)) / x) + 1
  return (integral(function(t) return wave(x * sin(t) - order * t) end, 0, pi)
    - integral(function(t)
      return up * exp(order * t - x * sinh(t)) + down * exp(-order * t - x * sinh(t))
    end, 0, reach)) / pi
end

---@param order number
---@param x number
---@return number
function M.besselj(order, x) return bessel(order, x, true) end

---@param order number
---@param x number
---@return number
function M.bessely(order, x) return bessel(order, x, false) end

for name, value in next, M do
  if name ~= "type" then _G[name] = value end
end
