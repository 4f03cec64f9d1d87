-- Complex numbers. One is a pair of real numbers of any kind, and each function of it is spelt in real
-- ones. So a recorded formula stays real, and has all the enclosures of one. Branch cuts are the usual
-- ones; on a cut along the real axis the value is that from above.
local native, inner = ...
local abs, exp, ln, sqrt, hypot = native.abs, native.exp, native.ln, native.sqrt, native.hypot
local sin, cos, sinh, cosh = native.sin, native.cos, native.sinh, native.cosh
local is_lifted, is_fixed = inner.is_lifted, inner.is_fixed

-- A whole power up to this is multiplied out, and so has no cut.
local MOST_MULTIPLIED = 1024

---@class Complex
---@field [1] number
---@field [2] number
---@field size number? its abs, where that is known without the parts. Those of exp(i*x) swing, and
--- intervals cannot see that their squares make 1.
local Complex = { __name = "complex number" }

---@param a number
---@param b number
---@param size number?
---@return Complex
local function new(a, b, size) return setmetatable({ a, b, size = size }, Complex) end

---@param z any
---@return boolean
local function is(z) return getmetatable(z) == Complex end

---@param z number|Complex
---@return number real, number imaginary, number? size
local function parts(z)
  if is(z) then return z[1], z[2], z.size end
  return z * 1.0, 0.0
end

---@param a number
---@return boolean
local function is_zero(a) return not is_lifted(a) and a == 0 end

--- A part that is absent stays so, even beside infinity.
---@param a number
---@param b number
---@return number
local function times(a, b) return (is_zero(a) or is_zero(b)) and 0.0 or a * b end

---@param z number|Complex
---@return number
local function arg(z)
  local a, b = parts(z)
  return native.atan2(b + 0.0, a)
end

---@param size number
---@param angle number
---@return Complex
local function polar(size, angle) return new(size * cos(angle), times(size, sin(angle)), size) end

local I = new(0.0, 1.0)

--- Each takes the parts and the size of two numbers, and gives those of the result.
---@type table<string, fun(...: number?): number, number, number?>
local arithmetic = {
  __add = function(a, b, _, c, d) return a + c, b + d end,
  __sub = function(a, b, _, c, d) return a - c, b - d end,
  __mul = function(a, b, r, c, d, s)
    local size = (r or s) and (r or hypot(a, b)) * (s or hypot(c, d))
    return times(a, c) - times(b, d), times(a, d) + times(b, c), size
  end,
  __div = function(a, b, r, c, d, s)
    local size = (r or s) and (r or hypot(a, b)) / (s or hypot(c, d))
    if is_zero(d) then return a / c, b / c, size end
    if is_zero(c) then return b / d, (0.0 - a) / d, size end
    local square = s and s ^ 2 or c ^ 2 + d ^ 2
    return (times(a, c) + times(b, d)) / square, (times(b, c) - times(a, d)) / square, size
  end,
}
for name, rule in next, arithmetic do
  Complex[name] = function(z, w)
    local a, b, size = parts(z)
    return new(rule(a, b, size, parts(w)))
  end
end

---@param z Complex
---@return Complex
function Complex.__unm(z) return new(0.0 - z[1], 0.0 - z[2], z.size) end

---@param z Complex
---@param n number whole, and above 0
---@return Complex
local function multiplied(z, n)
  if n == 1 then return z end
  if n % 2 == 1 then return multiplied(z, n - 1) * z end
  local a, b, size = parts(multiplied(z, n // 2))
  return new(a ^ 2 - b ^ 2, times(2 * a, b), size and size ^ 2)
end

---@param z number|Complex
---@param w number|Complex
---@return Complex
function Complex.__pow(z, w)
  if is(w) then return exp(w * ln(new(parts(z)))) end
  if not (is_fixed(w) and abs(w) <= MOST_MULTIPLIED and w == native.floor(w)) then
    return polar(abs(z) ^ w, w * arg(z))
  end
  local n = native.floor(w)
  return n == 0 and new(1.0, 0.0) or n > 0 and multiplied(z, n) or 1.0 / multiplied(z, -n)
end

for _, name in ipairs({ "__lt", "__le", "__mod", "__idiv" }) do
  Complex[name] = function() error("complex numbers have no order; take their abs, arg, re or im", 2) end
end

---@param a number
---@param b number
---@return number, number
local function root(a, b)
  local size = sqrt((hypot(a, b) + abs(a)) / 2)
  if a > 0 then return size, b / (2 * size) end
  if size == 0 then return 0.0, 0.0 end
  if b < 0 then return -b / (2 * size), -size end
  return b / (2 * size), size
end

--- Each takes the number and its parts.
---@type table<string, fun(z: Complex, a: number, b: number): number|Complex>
local functions = {
  abs = function(z, a, b) return z.size or hypot(a, b) end,
  sqrt = function(_, a, b) return new(inner.merged(root)(a, b)) end,
  exp = function(_, a, b) return polar(exp(a), b) end,
  expm1 = function(_, a, b) return new(native.expm1(a) * cos(b) - 2 * sin(b / 2) ^ 2, exp(a) * sin(b)) end,
  ln = function(z) return new(ln(abs(z)), arg(z)) end,
  log1p = function(z) return ln(1.0 + z) end,
  log2 = function(z) return ln(z) / ln(2) end,
  log10 = function(z) return ln(z) / ln(10) end,
  sin = function(_, a, b)
    return new(times(sin(a), cosh(b)), times(cos(a), sinh(b)), hypot(sin(a), sinh(b)))
  end,
  cos = function(_, a, b)
    return new(times(cos(a), cosh(b)), 0.0 - times(sin(a), sinh(b)), hypot(cos(a), sinh(b)))
  end,
  tan = function(_, a, b) -- with all that grows divided out
    local sech, tanh = 1 / cosh(b), native.tanh(b)
    return new(sin(2 * a) / 2 * sech ^ 2, tanh) / ((cos(a) * sech) ^ 2 + tanh ^ 2)
  end,
  sinh = function(z) return sin(I * z) / I end,
  cosh = function(z) return cos(I * z) end,
  tanh = function(z) return native.tan(I * z) / I end,
  sinc = function(z) return sin(z) / z end,
  -- These are Kahan's forms, which do not cancel.
  asin = function(z, a)
    local u, v = sqrt(-(z - 1.0)), sqrt(1.0 + z)
    local below = z[2] == 0 and -u[2] or u[2] -- 1 - z lies below the axis when z counts as above it
    return new(native.atan2(a, u[1] * v[1] - below * v[2]), native.asinh(u[1] * v[2] - below * v[1]))
  end,
  acos = function(z) return math.pi / 2 - native.asin(z) end,
  asinh = function(z) return native.asin(I * z) / I end,
  acosh = function(z) return 2 * ln(sqrt((z + 1.0) / 2) + sqrt((z - 1.0) / 2)) end,
  atanh = function(_, a, b)
    return new(native.log1p(4 * a / ((1 - a) ^ 2 + b ^ 2)) / 4,
      native.atan2(2 * b, (1 - a) * (1 + a) - b ^ 2) / 2)
  end,
  atan = function(z) return native.atanh(I * z) / I end,
}

--- What the functions of `native` do when an argument is complex.
---@param name string
---@param _slopes string?
---@param z number|Complex
---@param w number|Complex|nil
---@return number|Complex|boolean
function Complex.__apply(name, _slopes, z, w)
  if name == "eq" then
    local a, b = parts(z - w)
    return a == 0 and b == 0
  end
  if not functions[name] then
    error(name:gsub("^_", "") .. " takes no complex number; take its abs, arg, re or im", 0)
  end
  return functions[name](z, z[1], z[2])
end

local names = { i = I, arg = arg }

---@param z number|Complex
---@return number
function names.re(z) return is(z) and z[1] or z end

---@param z number|Complex
---@return number
function names.im(z) return is(z) and z[2] or (is_lifted(z) or type(z) == "number") and 0.0 * z + 0.0 or z end

---@param z number|Complex
---@return number|Complex
function names.conj(z) return is(z) and new(z[1], 0.0 - z[2], z.size) or z end

return { names = names, new = new, is = is, operators = Complex }
