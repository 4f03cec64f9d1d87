/** Labels as MathJax sets them, against TeX's. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { importPackage, odfmp, scratch } from "./support.mjs";

const { render } = await importPackage();

/** The label is all of its ink, and large, since a picture's size is in whole points. */
function specOf(title, more = {}) {
    const nothing = { points: [[0, 0]], color: "white" };
    return JSON.stringify({ title, font_size: 30, axes: "none", size: ["1cm", "1cm"], curves: [nothing], ...more });
}

/** Without the title's source, and the ids that follow from it. */
async function draw(title, more, files) {
    const { svg } = await render(specOf(title, more), files, { formats: ["svg"] });
    return svg.replace(/<title>.*<\/title>|(?<=id="|href="#)[a-zA-Z]{5}/g, "");
}

/** The width and height of what is dark, and its area, in pixels. */
function inkOf(svg) {
    const pdf = execFileSync("rsvg-convert", ["-f", "pdf"], { input: svg });
    const image = execFileSync("pdftoppm", ["-gray", "-r", "144"], { input: pdf, maxBuffer: 1e8 });
    const [header, width] = /^P5\s(\d+) \d+\s255\s/.exec(image.toString("latin1", 0, 30));
    const pixels = image.subarray(header.length);
    const dark = [...pixels.keys()].filter((i) => pixels[i] < 128);
    const extent = (values) => Math.max(...new Set(values)) - Math.min(...new Set(values));
    return [extent(dark.map((i) => i % width)), extent(dark.map((i) => Math.floor(i / width))), dark.length];
}

const LABELS = [
    "Damped oscillation",
    String.raw`$e^{-t}\cos 2\pi t$`,
    String.raw`$\frac{a+b}{\sqrt{1-x^2}} \le \sum_{k=1}^n k$`,
    "Größe in µm, 20 °C, façade, Łódź, Ångström",
    String.raw`\textbf{bold \textit{both}} 5% & \$3 -- \texttt{code} {\large big}`,
    String.raw`first line\\a second, longer line\\[6pt]third`,
    String.raw`$\mathbb{R}^n \to \mathcal{L}(\boldsymbol{\theta})$`,
    String.raw`$\left[\rule[-2em]{2pt}{4.5em}\;\overline{x+y}\right]$`,
    { text: "a_b ^ {c} \\ $5 <d> #1" },
];

test("they take the room and the ink that TeX's take", async (t) => {
    const cwd = scratch();
    const names = LABELS.map((label, i) => {
        writeFileSync(join(cwd, `${i}.yaml`), specOf(label));
        return `${i}.yaml`;
    });
    odfmp(["--no-cache", "--time-limit", "300", "-f", "svg", ...names], { cwd });
    for (const [i, label] of LABELS.entries())
        await t.test(JSON.stringify(label), async () => {
            const byTex = inkOf(readFileSync(join(cwd, `${i}.svg`)));
            const ratios = inkOf(await draw(label)).map((value, k) => value / byTex[k]);
            assert.ok(
                ratios.every((ratio, k) => Math.abs(ratio - 1) < (k < 2 ? 0.1 : 0.2)),
                `${ratios}`,
            );
        });
});

test("every character that the core spells for TeX can be set", async () => {
    const spelt = [];
    for (const block of [0xa0, 0x110, 0x390, 0x2000, 0x2100, 0x2200, 0x2700]) {
        const tried = Array.from({ length: block < 0x200 ? 0x70 : 0x100 }, (_, i) => String.fromCodePoint(block + i));
        const { tex } = await render(specOf(tried.join("")), {}, { formats: ["tex"] });
        spelt.push(...tried.filter((character) => !tex.includes(character)));
    }
    assert.ok(spelt.length > 300);
    for (let i = 0; i < spelt.length; i += 20) {
        const text = spelt.slice(i, i + 20).join("");
        assert.match(await draw(`${text} $${text}$`), /<path/);
    }
});

test("a preamble's macros and colours hold for its figure alone", async () => {
    const preamble = String.raw`\usepackage{siunitx}\sisetup{detect-all} % \newcommand{\R}{wrong}
        \newcommand*{\R}{\mathbb{R}} \definecolor{own}{HTML}{D55E00} \input{macros}`;
    const files = { "macros.tex": String.raw`\DeclareMathOperator{\tr}{tr} \def\name#1{Dr #1}` };
    assert.equal(
        await draw(String.raw`$\R \tr A$ \textcolor{own}{\name{X}}`, { preamble }, files),
        await draw(String.raw`$\mathbb{R} \operatorname{tr} A$ \textcolor[RGB]{213,94,0}{Dr X}`),
    );
    await assert.rejects(draw(String.raw`$\R$`), /Undefined control sequence \\R/);
    await draw(String.raw`$\def\own{x}\own$`);
    await assert.rejects(draw(String.raw`$\own$`), /Undefined control sequence/);
});

test("colours are xcolor's", async () => {
    assert.match(await draw(String.raw`\textcolor{green}{a} {\color{red!40!blue} b}`), /"#0f0".*"#609"/s);
});

test("one that MathJax cannot set is an error at its line, or in a draft a warning", async () => {
    const spec = "curves: [x]\ntitle: \\SI{3}{m}\n";
    await assert.rejects(render(spec), /plot.yaml:2:8: error: MathJax cannot set this label.*\\SI/);
    const { svg, messages } = await render(spec, {}, { draft: true });
    assert.deepEqual([messages[0].severity, messages[0].line, svg.startsWith("<svg")], ["warning", 2, true]);
    assert.match((await render(spec, {}, { formats: ["tex"] })).tex, /\\SI\{3\}\{m\}/);
    for (const label of ["漢字", String.raw`$\def\a{\a}\a$`, String.raw`a\hspace{99999em}b`])
        await assert.rejects(draw(label), /MathJax cannot set/);
});

test("no markup, link or style of a label's reaches the SVG", async () => {
    const labels = [
        "<script>alert(1)</script><img src=/probe>",
        String.raw`$\href{/probe}{x} \style{background:url(/probe)}{x}$`,
        String.raw`$\require{html}$`,
        String.raw`$\mmlToken{mi}[href="/probe"]{x}$`,
        String.raw`$\mmlToken{mi}[style="fill:url(/probe)"]{x}$`,
        String.raw`$\mmlToken{mglyph}[src="/probe"]{}$`,
        String.raw`$\color{url(/probe)}x$`,
        String.raw`$\unicode[probe]{x41}$`,
    ];
    for (const label of labels) {
        const { svg } = await render(specOf(label), {}, { formats: ["svg"], draft: true });
        const markup = svg.replace(/<title>[^<>]*<\/title>/, "");
        assert.doesNotMatch(markup, /<(?!\/?(svg|g|path|use)\b|!--odfmp-->)|probe|href="[^#]/);
    }
});
