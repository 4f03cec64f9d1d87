/** The page in headless Chromium. */
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { deflateSync } from "node:zlib";
import { launch, odfmp, PAGE, SAMPLES, sample, scratch, serve } from "./support.mjs";

const server = await serve();
const browser = await launch();
after(() => browser.close());

const RUNAWAY = "curves: [f(x)]\nlua: function f(x) while true do end end";
const OFFERS = ".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)";
const linkTo = (spec) => `${server.address}#spec=${deflateSync(spec).toString("base64url")}`;
const status = (page, text) => page.locator("#status", { hasText: text }).waitFor();
const specOf = async (page) => (await page.locator(".cm-line").allTextContents()).join("\n");

/** A page for one test, which fails if a script does. */
async function visit(t, address = server.address, options = {}) {
    const context = await browser.newContext(options);
    context.setDefaultTimeout(60_000);
    const page = await context.newPage();
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("dialog", (dialog) => faults.push(dialog.message()));
    t.after(async () => {
        await context.close();
        assert.deepEqual(faults, []);
    });
    await page.goto(address);
    return page;
}

async function write(page, spec) {
    await page.locator(".cm-content").focus();
    await page.keyboard.press("Control+a");
    await page.keyboard.insertText(spec);
}

/** Waits until the figure has this shape, whose height is that of `size:` and a little more. */
function shown(page, isTall) {
    return page.waitForFunction((tall) => {
        const { naturalWidth, naturalHeight, className } = document.getElementById("figure");
        return naturalWidth > 0 && !className && naturalHeight > naturalWidth === tall;
    }, isTall);
}

async function download(page, ending) {
    const [file] = await Promise.all([page.waitForEvent("download"), page.click(`button[value=${ending}]`)]);
    return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
}

async function drop(page, name, text) {
    const dataTransfer = await page.evaluateHandle(
        ([name, text]) => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([text], name));
            return transfer;
        },
        [name, text],
    );
    await page.dispatchEvent(".cm-content", "drop", { dataTransfer });
}

test("it opens on an example within 3 MB, and follows the spec without the network", async (t) => {
    const page = await visit(t);
    await shown(page, false);
    assert.ok(server.requests.reduce((sum, request) => sum + request.bytes, 0) <= 3e6);
    await page.context().setOffline(true);
    assert.equal(await page.locator("#examples option:enabled").count(), SAMPLES.length);
    await write(page, "curves: [x]\nsize: [2cm, 9cm]");
    await shown(page, true);
    await page.selectOption("#examples", "river.yaml");
    await shown(page, false);
    assert.equal(await specOf(page), sample("river.yaml").toString());
});

test("it works from a folder, and downloads what the command writes", async (t) => {
    const page = await visit(t, pathToFileURL(join(PAGE, "index.html")).href);
    await shown(page, false);
    const cwd = scratch();
    writeFileSync(join(cwd, "damped.yaml"), sample("damped.yaml"));
    for (const format of ["tex", "mp"]) {
        const text = odfmp(["-f", format, "-o", "-", "damped.yaml"], { cwd });
        assert.deepEqual(await download(page, format), { name: `damped.${format}`, text });
    }
    assert.match((await download(page, "svg")).text, /^<svg .*<title>Damped/s);
    assert.match((await download(page, "pdf")).text, /^%PDF/);
});

test("an error shows at its line, and goes when it is mended", async (t) => {
    const page = await visit(t, linkTo("title: Ünï\ncurves:\n  - {label: é😀, y: sine(x)}\n"));
    await status(page, "error");
    assert.match(await page.textContent("#messages"), /^error, line 3: .*sine/);
    assert.equal(await page.textContent(".cm-lintRange-error"), "sine");
    await page.click("button[value=tex]");
    await status(page, "There is no plot.tex");
    await write(page, "curves: [sin(x)]");
    await status(page, "Drawn");
    assert.equal(await page.locator("#messages li, .cm-lintRange-error").count(), 0);
});

test("completion offers the keys and values of the place", async (t) => {
    const page = await visit(t);
    const offers = async (spec) => {
        await write(page, spec);
        await page.keyboard.press("Control+Space");
        await page.waitForSelector(OFFERS);
        const labels = await page.locator(".cm-completionLabel").allTextContents();
        await page.keyboard.press("Escape");
        return labels;
    };
    for (const [spec, wanted, unwanted] of [
        ["title: $x^{2}$ # {\nxaxis:\n  label: a\n", "curves", "scale"],
        ["curves:\n- y: x\n  ", "dash", "xaxis"],
        ["lua: |\n  t = {\nxaxis: {range: [0, 1], ", "scale", "curves"],
        ["xaxis: {label: '}', scale: ", "log", "range"],
        ["panels:\n  - curves:\n      - y: x\n        dash: ", "dotted", "log"],
    ]) {
        const labels = await offers(spec);
        assert.ok(labels.includes(wanted) && !labels.includes(unwanted), `${spec}: ${labels}`);
    }
    await write(page, "curves: [x]\n");
    await page.keyboard.type("titl");
    await page.click(`${OFFERS} li:has(.cm-completionMatchedText:text-is("titl"))`);
    assert.equal(await specOf(page), "curves: [x]\ntitle: ");
});

test("a dropped table is drawn, and goes with the spec into the link", async (t) => {
    const page = await visit(t, server.address, { permissions: ["clipboard-read", "clipboard-write"] });
    await shown(page, false);
    await drop(page, "secret.txt", "1,2\n3,4\n");
    await page.getByLabel("Remove secret.txt").waitFor();
    assert.equal(await specOf(page), "curves:\n  - data: secret.txt\n");
    const spec = "size: [2cm, 9cm]\ncurves: [{data: tables/my runs.csv}]";
    await write(page, spec);
    await status(page, "error");
    await drop(page, "my runs.csv", "t,Höhe\n0,100\n1,700\n");
    await shown(page, true);
    await page.click("#share");
    await status(page, "copied");
    const link = await page.evaluate(() => navigator.clipboard.readText());
    assert.doesNotMatch(link, /secret\.txt/);
    const other = await visit(t, link);
    await shown(other, true);
    assert.equal(await specOf(other), spec);
    assert.equal((await download(other, "tex")).text, (await download(page, "tex")).text);
});

test("no other table is ever taken for the one that a spec names", async (t) => {
    const page = await visit(t);
    await page.selectOption("#examples", "river.yaml");
    await page.getByLabel("Remove river.csv").waitFor();
    await page.selectOption("#examples", "damped.yaml");
    await write(page, "curves: [{data: river.csv}]");
    await page.locator("#messages", { hasText: "cannot read river.csv" }).waitFor();
    await write(page, "curves: [{data: before/t.csv}, {data: after/t.csv}]");
    await drop(page, "t.csv", "0,1\n1,2\n");
    await page.locator("#messages", { hasText: "rename one of before/t.csv and after/t.csv" }).waitFor();
});

test("downloads take the name that is typed, and say what the document needs", async (t) => {
    const spec = String.raw`{curves: [x], preamble: '\def\vel{v}', title: $\vel$}`;
    const page = await visit(t, linkTo(spec));
    await shown(page, false);
    await page.fill("#name", "my fig 1.5");
    assert.equal((await download(page, "tex")).name, "my-fig-1-5.tex");
    await status(page, /amssymb.*preamble.*input\{my-fig-1-5.tex/);
    assert.deepEqual(await download(page, "spec"), { name: "my-fig-1-5.yaml", text: spec });
});

test("a runaway formula can be stopped, and gives way to the next spec", async (t) => {
    const page = await visit(t, linkTo(RUNAWAY));
    await page.click("#stop");
    await status(page, "Stopped");
    const [worker] = await Promise.all([page.waitForEvent("worker"), write(page, `${RUNAWAY} `)]);
    await Promise.all([worker.waitForEvent("close"), write(page, "curves: [x]\nsize: [2cm, 9cm]")]);
    await shown(page, true);
});

test("a shared spec runs no script and loads nothing", async (t) => {
    const markup = "<img src=/probe onerror=alert(1)><script>alert(1)</script>";
    const before = server.requests.length;
    const page = await visit(t, linkTo(JSON.stringify({ title: markup, curves: ["x"] })));
    await shown(page, false);
    for (const [spec, said] of [
        [{ curves: ["x"], [markup]: 1 }, "<img src=/probe"],
        [{ curves: [{ data: `${server.address}probe` }] }, "probe"],
        [{ curves: ["x"], lua: "dofile('probe')" }, "dofile"],
        [{ curves: ["x"], title: String.raw`$\href{/probe}{x}$` }, "href"],
    ]) {
        await page.evaluate((link) => location.assign(link), linkTo(JSON.stringify(spec)));
        await page.locator("#messages", { hasText: said }).waitFor();
    }
    assert.equal(await page.locator("body script, img:not(#figure):not(.cm-widgetBuffer)").count(), 0);
    const asked = server.requests.slice(before).map((request) => request.name);
    assert.deepEqual(asked.sort(), ["index.html", "page.css", "page.js"]);
});

test("a link that is cut short or too large says so", async (t) => {
    for (const link of [linkTo(sample("bode.yaml")).slice(0, -40), linkTo(" ".repeat(3e6))])
        await status(await visit(t, link), "cut short, damaged or too large");
});

test("the keyboard reaches every control, and leaves the editor", async (t) => {
    const page = await visit(t, linkTo("curves: [x]\nxaxis: {scael: log}"));
    await status(page, "error");
    const reached = [];
    for (let i = 0; i < 11; i++) {
        await page.keyboard.press("Tab");
        reached.push(await page.evaluate(() => ((at) => at.id || at.value || at.className)(document.activeElement)));
    }
    assert.match(reached.join(), /^examples,open,share,name,tex,mp,svg,pdf,spec,cm-content.*,error$/);
    await page.keyboard.press("Enter");
    await page.keyboard.type("|");
    assert.match(await specOf(page), /\{\|scael/);
});

test("on a phone, in the dark, all fits and can be read", async (t) => {
    const page = await visit(t, server.address, { viewport: { width: 360, height: 700 }, colorScheme: "dark" });
    await shown(page, false);
    for (const part of await page.locator("header button, select, #name, #figure, #editor").all()) {
        const { x, y, width, height } = await part.boundingBox();
        assert.ok(x >= 0 && x + width <= 360 && y + height <= 700.5 && height >= 30);
    }
    const grey = (selector, property) =>
        page.$eval(selector, (at, name) => Number(getComputedStyle(at)[name].match(/\d+/g)[1]), property);
    assert.ok((await grey("body", "backgroundColor")) < 50 && (await grey(".cm-line", "color")) > 200);
    assert.equal(await grey("#paper", "backgroundColor"), 255);
});
