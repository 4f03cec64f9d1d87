/** Prints the page's first load, and the time from a keystroke to the figure for the named samples, or all. */
import { launch, SAMPLES, serve } from "./support.mjs";

const KEYSTROKES = 5;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const server = await serve();
const browser = await launch();
const page = await browser.newPage();
await page.goto(server.address);
await page.waitForFunction(() => document.getElementById("figure").naturalWidth);
const opened = await page.evaluate(() => performance.now());
const bytes = server.requests.reduce((sum, request) => sum + request.bytes, 0);
console.log(`first load: ${(bytes / 1e6).toFixed(2)} MB with gzip; first figure after ${Math.round(opened)} ms`);

/** From the latest keydown until the image that `act` causes has loaded. */
async function timed(act) {
    await page.evaluate(() => {
        window.onkeydown = (event) => Object.assign(window, { pressed: event.timeStamp });
        window.drawn = new Promise((loaded) => {
            document.getElementById("figure").onload = () => loaded(performance.now() - window.pressed);
        });
    });
    await act();
    return page.evaluate(() => window.drawn);
}

const rows = [];
for (const name of process.argv.length > 2 ? process.argv.slice(2) : SAMPLES) {
    await timed(() => page.selectOption("#examples", name));
    await page.locator(".cm-content").focus();
    await page.keyboard.press("Control+End");
    const times = [];
    for (let i = 0; i < KEYSTROKES; i++) times.push(await timed(() => page.keyboard.press("#")));
    rows.push({ name, time: Math.round(median(times)) });
    console.log(`${rows.at(-1).time} ms\t${name}`);
}
await browser.close();

const quick = rows.filter((row) => row.time <= 100).length;
console.log(`median ${median(rows.map((row) => row.time))} ms; ${quick} of ${rows.length} within 100 ms`);
