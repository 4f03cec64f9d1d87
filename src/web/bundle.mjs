/**
 * Usage: node bundle.mjs TOP OUT VERSION. Writes OUT/page and OUT/package.
 * It runs in the copy of this folder that has node_modules, odfmp.wasm, schema.json and notices.txt.
 */
import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { build } from "esbuild";

const [top, out, version] = process.argv.slice(2);

/** @param {Uint8Array} bytes */
const packed = (bytes) => JSON.stringify(deflateSync(bytes, { level: 9 }).toString("base64url"));
/** @param {string} path */
const text = (path) => readFileSync(path, "utf8");

const samples = readdirSync(`${top}/samples`).filter((name) => !name.startsWith("paper."));
/** The JSON behind each import of built.d.ts. */
const built = new Map([
    ["odfmp.wasm", packed(readFileSync("odfmp.wasm"))],
    ["schema.json", text("schema.json")],
    ["samples.json", JSON.stringify(Object.fromEntries(samples.map((name) => [name, text(`${top}/samples/${name}`)])))],
]);

/** @type {import("esbuild").Plugin} */
const builtImports = {
    name: "built",
    setup(bundler) {
        bundler.onResolve({ filter: /^built:/ }, ({ path }) => ({ path: path.slice(6), namespace: "built" }));
        bundler.onLoad({ filter: /./, namespace: "built" }, ({ path }) => ({
            contents: built.get(path) ?? "",
            loader: "json",
        }));
    },
};

/** The npm packages that have gone into a script. @type {Set<string>} */
const packages = new Set();

/** @param {import("esbuild").BuildOptions} options */
async function bundle(options) {
    const result = await build({
        bundle: true,
        minify: true,
        metafile: true,
        target: "es2022",
        plugins: [builtImports],
        /* Or MathJax would bring its own default font along. */
        alias: { "#default-font/svg/default.js": "@mathjax/mathjax-modern-font/mjs/svg/default.js" },
        ...options,
    });
    for (const input of Object.keys(result.metafile?.inputs ?? {}))
        for (const [folder] of input.matchAll(/^node_modules\/(@[^/]+\/)?[^/]+/g)) packages.add(folder);
    return result;
}

/** @param {string} folder */
function writeNotices(folder) {
    const notices = [...packages].sort().map((from) => {
        const { name, license } = JSON.parse(text(`${from}/package.json`));
        return `\n==== ${name}: ${license} ====\n\n${existsSync(`${from}/LICENSE`) ? text(`${from}/LICENSE`) : ""}`;
    });
    writeFileSync(`${folder}/NOTICES.txt`, text("notices.txt") + notices.join(""));
}

for (const folder of ["page", "package"]) rmSync(`${out}/${folder}`, { recursive: true, force: true });

await bundle({ entryPoints: ["module/index.ts"], outdir: `${out}/package`, format: "esm", splitting: true });
writeNotices(`${out}/package`);
const manual = /^## The npm package\n(.*?)^## pandoc/ms.exec(text(`${top}/docs/web.md`))?.[1];
if (!manual) throw new Error("docs/web.md has no section on the npm package");
writeFileSync(`${out}/package/README.md`, `# odfmp\n${manual.trimEnd()}\n`);
const manifest = {
    name: "odfmp",
    version,
    description: "Function plots for TeX and the web, from a YAML spec, in the fewest Béziers",
    license: "GPL-3.0-or-later",
    type: "module",
    exports: { ".": { types: "./index.d.ts", default: "./index.js" } },
    engines: { node: ">=18" },
};
writeFileSync(`${out}/package/package.json`, `${JSON.stringify(manifest, null, 2)}\n`);

const worker = await bundle({ entryPoints: ["page/worker.ts"], write: false });
built.set("worker.js", packed(worker.outputFiles?.[0]?.contents ?? new Uint8Array()));
await bundle({ entryPoints: ["page/page.ts", "page/page.css"], outdir: `${out}/page` });
writeNotices(`${out}/page`);
copyFileSync("page/index.html", `${out}/page/index.html`);
