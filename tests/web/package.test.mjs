/** The npm package, against the native program. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { BUILD, importPackage, odfmp, SAMPLES, sample, scratch, TOOLS, TOP } from "./support.mjs";

const { render, SpecError } = await importPackage();
const TABLE = "curves: [{data: t.csv}]";

test("every sample gives the command's .mp and .tex, and an SVG", async (t) => {
    const folder = scratch();
    odfmp(["-q", "-o", `${folder}/`, ...SAMPLES], { cwd: join(TOP, "samples") });
    assert.ok(SAMPLES.length > 30);
    for (const name of SAMPLES)
        await t.test(name, async () => {
            const figure = await render(sample(name), sample, { name, timeLimit: 300 });
            for (const format of ["mp", "tex"])
                assert.equal(figure[format], readFileSync(join(folder, name.replace(/\w+$/, format)), "utf8"));
            assert.match(figure.svg, /^<svg .*<path .*<\/svg>\n$/s);
        });
});

test("it installs from its tarball elsewhere, with types, and draws there", () => {
    const cwd = scratch();
    const tarball = readdirSync(join(BUILD, "web")).find((name) => name.endsWith(".tgz"));
    const run = (program, ...words) => execFileSync(program, words, { cwd, encoding: "utf8" });
    writeFileSync(join(cwd, "package.json"), "{}");
    run("npm", "install", "--offline", "--no-audit", "--no-fund", join(BUILD, "web", tarball));
    writeFileSync(
        join(cwd, "use.mts"),
        `import { render } from "odfmp";
        const figure = await render("title: Mine\\n${TABLE}", { "t.csv": "0,100\\n1,700\\n" });
        // @ts-expect-error: it was not asked for
        figure.pdf;
        console.log(figure.tex, figure.svg);`,
    );
    run(join(TOOLS, ".bin/tsc"), "--strict", "--module", "nodenext", "use.mts");
    assert.match(run("node", "use.mjs"), /^% Written by odfmp.*600.*<title>Mine<\/title>/s);
});

test("an error has its place and its hint", async () => {
    const error = await render("curves:\n  - y: 2x\n").catch((thrown) => thrown);
    assert.ok(error instanceof SpecError);
    const [{ severity, file, line, column, hints }] = error.messages;
    assert.deepEqual([severity, file, line, column], ["error", "plot.yaml", 2, 8]);
    assert.match(hints[0], /2\*x/);
});

test("files come as text or in a spreadsheet's encodings, and no others are found", async () => {
    const text = "t,Höhe\n0,1\n1,3\n";
    const draw = async (contents) => (await render(TABLE, { "./t.csv": contents }, { formats: ["mp"] })).mp;
    const plain = await draw(text);
    assert.match(plain, /H\\"\{o\}he/);
    assert.equal(await draw(Buffer.from(`\ufeff${text}`, "utf16le")), plain);
    const latin = { "t.csv": Buffer.from(text, "latin1") };
    assert.equal((await render("curves: [{data: t.csv, encoding: windows-1252}]", latin)).mp, plain);
    for (const name of ["constructor", join(TOP, "samples/river.csv")])
        await assert.rejects(render(`curves: [{data: ${JSON.stringify(name)}}]`), /no such file/i);
});

test("a runaway formula ends at the time limit, and the next figure is drawn", async () => {
    const spec = "curves: [f(x)]\nlua: function f(x) while true do end end";
    await assert.rejects(render(spec, {}, { timeLimit: 0.3 }), /limit of 0.3 s/);
    await assert.rejects(render("curves: [f(x)]\nlua: function f(x) return 1 + f(x) end"), SpecError);
    assert.match((await render("curves: [x]")).svg, /<path/);
});

test("it writes a PDF, and refuses what it cannot write", async () => {
    const { pdf } = await render("curves: [x]", {}, { formats: ["pdf"] });
    assert.match(execFileSync("pdfinfo", ["-"], { input: pdf, encoding: "utf8" }), /Pages: +1/);
    await assert.rejects(render("curves: [x]", {}, { formats: ["png"] }), TypeError);
    await assert.rejects(render("curves: [x]", {}, { format: "pdf" }), /no option format/);
    await assert.rejects(render("curves: [x]", { formats: ["pdf"] }), /formats must be.*spec, files, options/);
    await assert.rejects(render("curves: [x]\ntemplate: own.mp", { "own.mp": "end" }), /only mpost/);
});
