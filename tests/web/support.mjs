import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";

export const TOP = fileURLToPath(new URL("../..", import.meta.url));
export const BUILD = process.env.BUILD ?? join(TOP, "build");
export const TOOLS = join(BUILD, "wasm/scripts/node_modules");
export const PAGE = join(BUILD, "web/page");
export const SAMPLES = readdirSync(join(TOP, "samples")).filter((name) => /\.(yaml|bezier)$/.test(name));

export const sample = (name) => readFileSync(join(TOP, "samples", name));

export function scratch() {
    const folder = mkdtempSync(join(tmpdir(), "odfmp-web-"));
    process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
    return folder;
}

/** The standard output of the native program. */
export function odfmp(words, options = {}) {
    return execFileSync(join(BUILD, "odfmp"), words, { encoding: "utf8", stdio: "pipe", ...options });
}

export const importPackage = () => import(pathToFileURL(join(BUILD, "web/package/index.js")));

/** Serves the page on localhost, with gzip, and notes each request and the bytes sent. */
export async function serve() {
    const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
    const files = new Map(readdirSync(PAGE).map((name) => [name, gzipSync(readFileSync(join(PAGE, name)))]));
    const requests = [];
    const server = createServer((request, response) => {
        const name = request.url.slice(1) || "index.html";
        const body = files.get(name);
        requests.push({ name, bytes: body?.length ?? 0 });
        if (!body) return response.writeHead(404).end();
        response.writeHead(200, { "Content-Type": types[extname(name)] ?? "text/plain", "Content-Encoding": "gzip" });
        response.end(body);
    });
    await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
    server.unref();
    return { address: `http://127.0.0.1:${server.address().port}/`, requests };
}

export async function launch() {
    const { chromium } = await import(pathToFileURL(join(TOOLS, "playwright-core/index.mjs")));
    const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
    return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}
