/** odfmp as a JavaScript module: a spec and its files in, the figure out. */
import packedModule from "built:odfmp.wasm";
import { type Job, run } from "./core.ts";
import { SpecError } from "./messages.ts";
import { unpack } from "./packing.ts";
import type { Contents, Figure, Files, Format, Message, Options } from "./types.ts";

export type * from "./types.ts";
export { SpecError };

const TEXTS: readonly Format[] = ["mp", "tex", "tikz", "json", "poly"];
const PICTURES: readonly Format[] = ["svg", "pdf"];

let compiled: Promise<WebAssembly.Module> | undefined;

function bytesOf(name: string, contents: Contents): Uint8Array {
    if (typeof contents === "string") return new TextEncoder().encode(contents);
    if (contents instanceof Uint8Array) return contents;
    throw new TypeError(`${name} must be a string or a Uint8Array, in render(spec, files, options)`);
}

/** Without ./ and folder/../, so that one file has one name. */
function plainPath(path: string): string {
    const parts: string[] = [];
    for (const part of path.split("/")) {
        if (part === ".." && parts.length && parts.at(-1) !== "..") parts.pop();
        else if (part !== ".") parts.push(part);
    }
    return parts.join("/");
}

/** Asks for each file once. */
function reader(name: string, spec: Contents, files: Files): Job["read"] {
    const known = new Map<string, Uint8Array | undefined>();
    if (typeof files !== "function")
        for (const [path, contents] of Object.entries(files)) known.set(plainPath(path), bytesOf(path, contents));
    known.set(plainPath(name), bytesOf("the spec", spec));
    return (given) => {
        const path = plainPath(given);
        if (!known.has(path) && typeof files === "function") {
            const contents = files(path);
            known.set(path, contents === undefined ? undefined : bytesOf(path, contents));
        }
        return known.get(path);
    };
}

/**
 * Draws a spec, or rejects with a SpecError. It works on the calling thread.
 *
 * Only the pictures depend on MathJax's sizes of labels. The other formats come from a run of their
 * own, and are those that the command writes.
 */
export async function render<Wanted extends Format = "mp" | "tex" | "svg">(
    spec: Contents,
    files: Files = {},
    options: Options<Wanted> = {},
): Promise<Figure<Wanted>> {
    const { name = "plot.yaml", timeLimit = 20, draft = false, formats: chosen, ...others } = options;
    const wanted: readonly Format[] = chosen ?? ["mp", "tex", "svg"];
    for (const option of Object.keys(others))
        throw new TypeError(`there is no option ${option}, only formats, name, timeLimit and draft`);
    if (!wanted.length || wanted.some((format) => !TEXTS.includes(format) && !PICTURES.includes(format)))
        throw new TypeError(`formats must list some of ${[...TEXTS, ...PICTURES].join(", ")}`);
    if (!(timeLimit > 0)) throw new TypeError("timeLimit must be a positive number of seconds");
    const read = reader(name, spec, files);
    compiled ??= unpack(packedModule).then((bytes) => WebAssembly.compile(bytes));

    const figure: Record<string, unknown> = {};
    const messages: Message[] = [];
    for (const kind of [TEXTS, PICTURES]) {
        const formats = wanted.filter((format) => kind.includes(format));
        if (!formats.length) continue;
        const folder = name.slice(0, name.lastIndexOf("/") + 1);
        const setLabel: Job["setLabel"] =
            kind === PICTURES
                ? (await import("../mathjax/labels.ts")).typesetter((path) => read(folder + path))
                : () => "no picture was asked for";
        const outcome = await run(await compiled, { name, formats, timeLimit, draft, read, setLabel });
        const said = new Set(messages.map((message) => message.printed));
        messages.push(...outcome.messages.filter((message) => !said.has(message.printed)));
        if (!outcome.succeeded) throw new SpecError(messages);
        for (const [format, bytes] of outcome.outputs)
            figure[format] = format === "pdf" ? bytes : new TextDecoder().decode(bytes);
    }
    return { ...figure, messages } as Figure<Wanted>;
}
