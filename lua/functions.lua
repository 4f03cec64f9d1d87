-- The higher functions that are written in Lua. `native` holds the rows of src/special, which take
-- every kind of number.
local native = ...
local exp, floor, log = math.exp, math.floor, math.log
local lgamma, log1p, expm1 = math.lgamma, math.log1p, math.expm1
local normpdf, normcdf, huge, pi = math.normpdf, math.normcdf, math.huge, math.pi
local gamma_density, beta_density = native._gammapdf, native._betapdf
local NAN = 0.0 / 0.0

local names = {}

--- f(a) * f(a + 1) * ... up to b.
---@param f fun(k: number): number
---@param a number
---@param b number
---@return number
function names.product(f, a, b)
  local total = 1.0
  for k = 0, floor(b - a) do
    total = total * f(a + k + 0.0)
  end
  return total
end

---@param x number
---@param branch number? 0 or -1
---@return number
function names.lambertw(x, branch) return native._lambertw(branch or 0, x) end

---@param p number
---@param mean number?
---@param deviation number?
---@return number
function names.norminv(p, mean, deviation)
  if deviation and deviation <= 0 then return NAN end
  return (mean or 0) + (deviation or 1) * native._norminv(p)
end

-- Distributions. Comparisons are so written that an undefined argument gives an undefined result.

---@param x number
---@return boolean
local function is_whole(x) return x <= floor(x) end

---@param x number
---@param nu number
---@return number
function names.tpdf(x, nu)
  if nu <= 0 then return NAN end
  if nu >= huge then return normpdf(x) end
  local level -- the logarithm of the peak; for a large nu the two lgamma would cancel
  if nu < 200 then
    level = lgamma((nu + 1) / 2) - lgamma(nu / 2) - log(nu * pi) / 2
  else
    level = -1 / (4 * nu) + 1 / (24 * nu ^ 3) - 1 / (20 * nu ^ 5) - log(2 * pi) / 2
  end
  return exp(level - (nu + 1) / 2 * log1p(x ^ 2 / nu))
end

---@param x number
---@param nu number
---@return number
function names.tcdf(x, nu) return nu >= huge and normcdf(x) or native._tcdf(nu, x) end

---@param x number
---@param shape number
---@param scale number?
---@return number
function names.gammapdf(x, shape, scale)
  scale = scale or 1
  if not (shape > 0 and scale > 0) then return NAN end
  return x < 0 and 0.0 or gamma_density(shape, x / scale) / scale
end

---@param x number
---@param shape number
---@param scale number?
---@return number
function names.gammacdf(x, shape, scale)
  scale = scale or 1
  if not (shape > 0 and scale > 0) then return NAN end
  return x < 0 and 0.0 or native.gammainc(shape, x / scale)
end

---@param x number
---@param k number
---@return number
function names.chi2pdf(x, k) return names.gammapdf(x, k / 2, 2) end

---@param x number
---@param k number
---@return number
function names.chi2cdf(x, k) return names.gammacdf(x, k / 2, 2) end

---@param x number
---@param mean number?
---@return number
function names.exppdf(x, mean)
  mean = mean or 1
  return mean > 0 and (x < 0 and 0.0 or exp(-x / mean) / mean) or NAN
end

---@param x number
---@param mean number?
---@return number
function names.expcdf(x, mean)
  mean = mean or 1
  return mean > 0 and (x < 0 and 0.0 or -expm1(-x / mean)) or NAN
end

---@param x number
---@param a number
---@param b number
---@return number
function names.betapdf(x, a, b)
  if not (a > 0 and b > 0) then return NAN end
  return (x < 0 or x > 1) and 0.0 or beta_density(a, b, x)
end

---@param x number
---@param a number
---@param b number
---@return number
function names.betacdf(x, a, b)
  if not (a > 0 and b > 0) then return NAN end
  return x < 0 and 0.0 or x > 1 and 1.0 or native.betainc(a, b, x)
end

-- With odds = x d1 / d2, the F distribution is the beta distribution of odds / (1 + odds). Beyond
-- these odds that loses digits, and the beta distribution is taken from its other end.
local LONG_ODDS = 1000

---@param x number
---@param d1 number
---@param d2 number
---@return number
function names.fpdf(x, d1, d2)
  if not (d1 > 0 and d2 > 0) then return NAN end
  if x < 0 then return 0.0 end
  local odds = x * (d1 / d2)
  local rest = 1 / (1 + odds)
  local density = odds > LONG_ODDS and beta_density(d2 / 2, d1 / 2, rest)
    or beta_density(d1 / 2, d2 / 2, odds * rest)
  return density * rest ^ 2 * (d1 / d2)
end

---@param x number
---@param d1 number
---@param d2 number
---@return number
function names.fcdf(x, d1, d2)
  if not (d1 > 0 and d2 > 0) then return NAN end
  if x < 0 then return 0.0 end
  local odds = x * (d1 / d2)
  if odds > LONG_ODDS and x > 1 then return 1 - native.betainc(d2 / 2, d1 / 2, 1 / (1 + odds)) end
  return native.betainc(d1 / 2, d2 / 2, odds / (1 + odds))
end

---@param k number
---@param mean number
---@return number
function names.poissonpdf(k, mean)
  if mean < 0 then return NAN end
  return (k < 0 or k > floor(k)) and 0.0 * mean or gamma_density(floor(k) + 1, mean)
end

---@param k number
---@param mean number
---@return number
function names.poissoncdf(k, mean)
  if mean < 0 then return NAN end
  return k < 0 and 0.0 * mean or native._gammaincc(floor(k) + 1, mean)
end

---@param n number
---@param p number
---@return boolean
local function are_trials(n, p) return n >= 0 and is_whole(n) and p >= 0 and p <= 1 end

---@param k number
---@param n number
---@param p number
---@return number
function names.binomialpdf(k, n, p)
  if not are_trials(n, p) then return NAN end
  if k < 0 or k > n or k > floor(k) then return 0.0 end
  return beta_density(floor(k) + 1, n - floor(k) + 1, p) / (n + 1)
end

---@param k number
---@param n number
---@param p number
---@return number
function names.binomialcdf(k, n, p)
  if not are_trials(n, p) then return NAN end
  return k < 0 and 0.0 or k >= n and 1.0 or native.betainc(n - floor(k), floor(k) + 1, 1 - p)
end

return names
