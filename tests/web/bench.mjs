/** Prints the page's first load, and for each sample the time from a keystroke to the new figure. */
import { launch, SAMPLES, serve } from "./support.mjs";

const KEYSTROKES = 7;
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
for (const name of SAMPLES) {
    await timed(() => page.selectOption("#examples", name));
    await page.locator(".cm-content").focus();
    await page.keyboard.press("Control+End");
    const times = [];
    for (let i = 0; i < KEYSTROKES; i++) times.push(await timed(() => page.keyboard.press("#")));
    rows.push({ name, time: Math.round(median(times)) });
}
await browser.close();

for (const { name, time } of rows.toSorted((a, b) => a.time - b.time)) console.log(`${time} ms\t${name}`);
const quick = rows.filter((row) => row.time <= 100).length;
console.log(`median ${median(rows.map((row) => row.time))} ms; ${quick} of ${rows.length} within 100 ms`);
