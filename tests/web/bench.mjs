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

const session = await browser.newBrowserCDPSession();

/** Of all the browser's processes, in ms. It tells more than the clock on a busy machine. */
async function processorTime() {
    const { processInfo } = await session.send("SystemInfo.getProcessInfo");
    return processInfo.reduce((sum, { cpuTime }) => sum + 1000 * cpuTime, 0);
}

const rows = [];
for (const name of process.argv.length > 2 ? process.argv.slice(2) : SAMPLES) {
    await timed(() => page.selectOption("#examples", name));
    await page.locator(".cm-content").focus();
    await page.keyboard.press("Control+End");
    const times = [];
    const before = await processorTime();
    for (let i = 0; i < KEYSTROKES; i++) times.push(await timed(() => page.keyboard.press("#")));
    const work = Math.round(((await processorTime()) - before) / KEYSTROKES);
    rows.push({ time: Math.round(median(times)), work });
    console.log(`${rows.at(-1).time} ms\t${work} ms of CPU\t${name}`);
}
await browser.close();

console.log(`${median(rows.map((row) => row.time))} ms\t${median(rows.map((row) => row.work))} ms of CPU\tthe median`);
