"""Specs as people write them, their Lua, and their limits."""
import json
import math
import resource

import jsonschema
import pytest
import scipy.special as sp
import yaml

from support import ROOT, SANITIZED, figure, graph, odfmp, refusal, write

CLEAN = """title: Über 5 µm
define:
  k: 2*pi
xaxis: {range: [0, 3]}
curves:
  - y: sin(k*x) - x*x
    color: "#ff0000"
    dash: dashed
"""
FORMS = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-32": CLEAN.encode("utf-32"),
    "other bytes in a comment": "# Größe\n".encode("cp1252") + CLEAN.encode(),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr, no last line end": CLEAN.replace("\n", "\r").strip(),
    "hard spaces": CLEAN.replace(" ", "\u00a0"),
    "curly quotes": CLEAN.replace('"#ff0000"', "“red”").replace("dashed", "‘dashed’"),
    "typographic signs": CLEAN.replace("2*pi", "2π").replace("k*x) - x*x", "k·x) − x×x"),
    "letter case": CLEAN.replace("title", "Title").replace("dash: dashed", "DASH: Dashed"),
    "colour": CLEAN.replace("color", "colour"),
    "bare hex colour": CLEAN.replace('"', ""),
    "commas in calls": CLEAN.replace("[0, 3]", "[min(0, 1), max(1, min(3, 4))]"),
    "flow": "{title: Über 5 µm, define: {k: 2*pi, m(a, b): a*b}, xaxis: {range: [0, 3]},\n"
            " curves: [{y: sin(k*x) - m(x, x), color: red, dash: dashed}]}",
    "merge": CLEAN.replace('color: "#ff0000"', "<<: [&a {color: red, dash: dotted}, *a]"),
    "document marks": f"---\n{CLEAN}...\n",
    "empty values": CLEAN + "yaxis:\nfills:\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_figure(form):
    done = odfmp("-o", "-", write(FORMS[form]))
    assert done.stdout == odfmp("-o", "-", write(CLEAN)).stdout
    assert not done.stderr


@pytest.mark.parametrize("text, place, fix", [
    ("titel: a", "2:1: error: unknown key", "did you mean title?"),
    ("xlabel: a", "2:1: error: unknown key", "xaxis: {label: ...}"),
    ("domain: [0, 1]", "2:1: error: unknown key", "belongs in curves"),
    ("title: a\nTitle: b", "3:1: error: duplicate key", "also on line 2"),
    ("axes: bocks", "2:7: error", "corner, box, origin, none or polar"),
    ("xaxis: {range:[0, 1]}", "2:", "space after the colon"),
    ("fit:\n\ttolerance: 1", "3:1: error", "tabs"),
    ("marks:\n  - {point: [0, 0], color: #ff0000}\n", "3: error", 'as "#ff0000"'),
    ('title: "$\\theta$"', "2:9: error", "single quotes"),
    ('title: "$\\sin$"', "2:10: error", "single quotes"),
    ("title: run #3", "2:8: error", "single quotes"),
    ("title: Fig: one", "2:11: error", "single quotes"),
    ("title: [m] length", "2:12: error", "single quotes"),
    ("title: !important", "2:8: error", "tag"),
    ("xaxis: {label: $\\frac{a}{b}}", "2:", "single quotes"),
    ("xaxis: {label: 5$ [net], ticks: 6$}", "2:", "single quotes"),
    ("xaxis: {range: [0, 1}\ngrid: true", "2:", "error"),
    ("---\ncurves: [x]", "2:1: error", "second YAML document"),
    ("size: [10, 300cm]", "2:12: error", "between 1mm and 140cm"),
    ("xaxis: {scale: log, range: [0, 1]}", "2:29: error", "above zero"),
    ("fills: [{under: g}]", "2:17: error", "no curve is named"),
    ("marks: [{point: [0, 0], color: rde}]", "2:32: error", "did you mean red?"),
    ("include: [nowhere.lua]", "2:11: error", "cannot read nowhere.lua"),
    ("lua: |\n  a = 1\n  b = a.c.d", "4: error", "attempt to index"),
    ("title: 5$", "2:8: error", "never closed"),
    ("title: a}{b", "2:9: error", "closes nothing"),
    ("title: a \\stopmpxshipout", "2:10: error", "end the label early"),
    ("preamble: \\usepackage{etex}", "2:11: error", "end the preamble"),
])
def test_mistakes_are_located_and_explained(text, place, fix):
    message = refusal("curves: [x]\n" + text)
    assert message.startswith("plot.yaml:" + place) and fix in message


@pytest.mark.parametrize("label", [
    r"$\frac{x}{2}$", "time [s]", "$[0, 1)$", r"$f: A \to B$", r"$\{x: x > 0\}$", r"5\,m",
    r"\textbf{a, b} [µm]", "$f'(x_{1})$", "$n = ${n}$", "${n}", "${x}$", r"${\times}10$",
    r"\(a[1]\)"])
def test_a_label_in_braces_needs_no_quotes(label):
    spec = ("lua: |\n  a = {2, 'it}'}\ntitle: LABEL # a [ comment\nxaxis: {label: LABEL}\ncurves:\n"
            "  - {y: 'n*x', label: LABEL, for: {n: [2]}}\n  - {label: LABEL,\n     y: FORMULA}\n")
    spec = spec.replace("LABEL", "a", 2).replace("{label: LABEL,", "{") if "${n}" in label else spec
    quoted = spec.replace("LABEL", "'" + label.replace("'", "''") + "'").replace("FORMULA", "'a[1]/x'")
    bare = spec.replace("LABEL", label).replace("FORMULA", "a[1]/x")
    assert odfmp("-o", "-", write(bare)).stdout == odfmp("-o", "-", write(quoted)).stdout


def lines_in_error(spec):
    return sorted(int(line.split(":")[1]) for line in refusal(spec).splitlines() if ": error: " in line)


def test_independent_errors_are_reported_together():
    assert lines_in_error("""title: 5$
xaxis: {range: [0, tpo]}
axes: bocks
curves:
  - {y: sni(x), colr: red}
  - y: 2x
    label: a}
  - {y: cos(x), name: c, color: rde}
  - sni(2*x)
  - {data: nowhere.csv}
marks:
  - {roots: d}
  - {color: red}
  - {point: [1, 1], label: '$x'}
""") == [1, 2, 3, 5, 5, 6, 7, 8, 9, 10, 12, 13, 14]


@pytest.mark.parametrize("spec", [
    "define: {k: 2 +, f(x): k*x}\ncurves: [f]\nmarks: [{roots: f}]",
    "lua: function f(x) retrun x end\ncurves: [f]",
    "include: nowhere.lua\ncurves: [f]",
    "curves: [{y: n*x, fro: {n: [1, 2]}, name: 'f${n}'}]\nfills: [{under: f1}, {under: curve1}]",
    "curves: [{y: 2x, name: f}, x]\nfills: [{between: [f, curve2]}]",
    "axes: polr\nraxis: {range: [0, 1]}\ncurves: [{r: 1}]",
    "y2axsi: {}\ncurves: [x, {y: x, axis: y2}]",
    "xaxis: {range: [10, tpo]}\ncurves: [sqrt(x - 10)]",
    "curves: [{data: nowhere.csv, x: when, y: level, error: sd}]",
    "curves: [{dta: a.csv, columns: [1, 2]}]"])
def test_what_follows_from_an_error_is_not_reported(spec):
    assert lines_in_error(spec) == [1]


@pytest.mark.parametrize("formula, fix", [
    ("2x", "2*x"), ("x**2", "x^2"), ("x != 1 and 1 or 0", "~="), ("x > 0 ? 1 : 0", "a and b or c"),
    ("'x > 0 ? 1 : 0'", "a and b or c"), ("np.sin(x)", "no prefix: write sin"),
    ("\\sin(x)", "write sin without the backslash"), ("Sin[x]", "sin(x)"), ("|x|", "abs(x)"),
    ("y = x^2", 'leave out "y ="'), ("sni(x)", "did you mean sin?"), ("x--1", "comment"),
    ("(x + 1)(x - 1)", "product"), ("0 < x < 1", "a < x and x < b"), ("sin x", "sin(x)"),
    ("x) + (1", "never opened"), ("x > 0 and typo or 0", "undefined name 'typo'"),
    ("os.time()", "no access"), ("e^{-x}", "parentheses")])
def test_habits_from_other_tools(formula, fix):
    message = refusal(f"curves:\n  - y: {formula}\n")
    assert message.startswith("plot.yaml:2:") and fix in message


def test_a_lua_error_names_the_line_and_the_argument():
    write("local limit = 2\nfunction f(x)\n  if x > limit then error('too far') end\n  return x\nend\n",
          "lib/f.lua")
    message = refusal({"include": "lib/f.lua", "curves": ["f"]})
    start, argument = message.splitlines()[0].split(" = ")
    assert start == "lib/f.lua:3: error: too far, at x" and 2 < float(argument) <= 5


PRELUDE = {
    "e + tau": math.e + math.tau, "ln(3) + log(8, 2)": math.log(3) + 3, "log10(1e3) + log2(8)": 6,
    "log1p(1e-20)*1e20 + expm1(1e-20)*1e20": 2, "cbrt(-8) + root(-32, 5)": -4, "hypot(3, 4)": 5,
    "sign(-3) + round(-2.5) + frac(-0.25)": -3.25, "clamp(5, 0, 2) + step(0) + step(-1)": 3,
    "sinc(0) + sinc(2)": 1 + math.sin(2) / 2,
    "sec(1) + csc(1) + cot(1)": 1 / math.cos(1) + 1 / math.sin(1) + 1 / math.tan(1),
    "sinh(1) + cosh(1) + tanh(1)": math.e + math.tanh(1),
    "asinh(1) + acosh(2) + atanh(0.5)": math.asinh(1) + math.acosh(2) + math.atanh(0.5),
    "gamma(-1.5) + lgamma(100)": math.gamma(-1.5) + math.lgamma(100), "beta(2, 3.5)": sp.beta(2, 3.5),
    "factorial(25)": math.factorial(25), "binomial(52, 5) + binomial(3, 5)": math.comb(52, 5),
    "binomial(4.5, 1.5)": sp.binom(4.5, 1.5), "erf(1) + 2*erfc(1)": 1 + math.erfc(1),
    "besselj(2, 3) + bessely(1, 3)": sp.jv(2, 3) + sp.yv(1, 3),
    "besselj(0.5, 3) + bessely(1.5, 3)": sp.jv(0.5, 3) + sp.yv(1.5, 3),
    "normpdf(1, 3, 2)": math.exp(-0.5) / math.sqrt(8 * math.pi), "normcdf(-8)": sp.ndtr(-8),
    "sum(function(k) return k^2 end, 1, 10)": 385, "integral(sin, pi, 0)": -2,
    "integral(normpdf, -huge, huge)": 1, "integral(function(u) return u^-0.5 end, 0, 1)": 2,
    "derivative(exp, 1)": math.e, "derivative(log, 1e-4)": 1e4,
    "derivative(function(u) return sin(300*u) end, 0)": 300, "math.atan(1, -1)": 0.75 * math.pi,
    "max(1, 7, 3) + min(2, -1)": 6, "big*big": 1e20, "late(2)": 6,
    "withheld + (load(string.char(27) .. 'Lua') and 1 or 0)": 0,
}


@pytest.mark.parametrize("expression", PRELUDE)
def test_the_prelude(expression):
    result = figure({"define": {"big": 10 ** 10, "three": "triple(1)", "late(u)": "three*u"},
                     "lua": "function triple(u) return 3*u end\n"
                            "withheld = (io or os or package or debug or dofile or loadfile) and 1 or 0",
                     "curves": ["0"], "yaxis": {"range": [-1, 1]},
                     "xaxis": {"range": [-1e30, expression], "ticks": "none"}})
    assert result["xaxis"]["range"][1] == pytest.approx(PRELUDE[expression], rel=1e-8, abs=1e-30)


def test_random_and_pairs_give_the_same_on_every_run():
    write({"lua": "k = random() for name, v in pairs({a = 1, b = 2, c = 3, d = 4}) do k = k/2 + v end",
           "curves": ["k*x"], "yaxis": {"range": [-9, 9]}})
    assert len({odfmp("-o", "-", "plot.yaml").stdout for _ in range(5)}) == 1


def test_a_defined_t_is_not_hidden_by_the_variables_other_name():
    assert figure({**graph("t*x", [0, 1], "tight"), "define": {"t": 3}})["yaxis"]["range"] == [0, 3]
    assert figure(graph("t*x", [0, 2], "tight"))["yaxis"]["range"] == [0, 4]


def capped():
    resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
    if not SANITIZED:  # ASan reserves terabytes of addresses
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


LAUGHS = "a0: &a0 [x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{i}: &a{i} [{', '.join([f'*a{i - 1}'] * 8)}]\n" for i in range(1, 12))
LIMITS = {
    "size": ("#" * (5 << 20), "limit of 4 MB"),
    "nesting": ("curves: " + "[" * 1000000, "limit of 32 levels"),
    "aliases": (LAUGHS, "limit of 500000 values"),
    "curves": ({"curves": ["x"] * 5001}, "limit of 5000 curves"),
    "family": (graph("x", **{"for": {"n": {"from": 1, "to": 1e9}}}), "limit of 1000 members"),
    "degree": ({"curves": [{"bezier": [[0, 0]] * 300}]}, "limit of 200"),
    "ticks": ({**graph("x"), "xaxis": {"ticks": {"step": 1e-9}}}, "limit of 1000 ticks"),
    "endless input": ({"curves": [{"data": "/dev/zero"}]}, "limit of 256 MB"),
    "memory": ({**graph("x"), "lua": "local s = 'x' while true do s = s .. s end"}, "limit of 256 MB"),
    "recursion": ({"define": {"f(x)": "1 + f(x)"}, "curves": ["f"]}, "stack overflow"),
    "finalizer": ({**graph("x"), "lua": "setmetatable({}, {__gc = function() end})"}, "__gc"),
}
CHURNING = """t = {} for i = 1, 2e6 do t[i] = {} end for i = 1, 2e6 do t[i] = false end
for i = 1, 180 do t[i] = ('a'):rep(1e6) .. i end"""
ENDLESS = ["while true do end", "while true do pcall(function() while true do end end) end",
           "xpcall(error, function() while true do end end) while true do end",
           "local function f() return f() end f()", "string.rep('a', 5000):find('.-.-.-.-.-.-b')"]


@pytest.mark.parametrize("limit", LIMITS)
def test_limits_are_refused_under_a_cap_on_memory_and_time(limit):
    spec, message = LIMITS[limit]
    assert message in refusal(spec, preexec_fn=capped)


def test_the_limit_on_rows():
    write("1,2\n" * 5000001, "table.csv")
    assert "limit of 5000000 rows" in refusal({"curves": [{"data": "table.csv"}]}, preexec_fn=capped)


@pytest.mark.parametrize("code", ENDLESS)
def test_endless_lua_ends_and_other_specs_are_still_built(code):
    done = odfmp("--time-limit", 0.3, "-j", 1, write({**graph("x"), "lua": code}),
                 write(graph("x"), "next.yaml"), status=1, preexec_fn=capped)
    assert "longer than the limit of 0.3 s" in done.stderr
    assert "curve1" in open("next.mp").read()


def test_recursion_among_definitions_meets_the_time_limit():
    spec = {"define": {"f(n)": "n < 2 and n or f(n - 1) + f(n - 2)"}, "curves": ["f(90 + x)"]}
    assert "plot.yaml:1:" in refusal(spec, "--time-limit", 0.3)


def test_the_schema_accepts_every_sample_and_rejects_mistakes():
    schema = json.loads(odfmp("--schema").stdout)
    jsonschema.Draft7Validator.check_schema(schema)
    validator = jsonschema.Draft7Validator(schema)
    for sample in ROOT.glob("samples/*.yaml"):
        validator.validate(yaml.safe_load(sample.read_text()))
    for wrong in ({"titel": "a"}, {"axes": "round"}, {"curves": [{"domain": [1]}]}):
        assert not validator.is_valid(wrong)


@pytest.mark.skipif(SANITIZED, reason="it needs gigabytes there")
def test_garbage_does_not_count_against_the_limit_of_memory():
    assert figure({**graph("x"), "lua": CHURNING})["curves"]
