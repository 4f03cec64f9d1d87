/** Draws one order after another, off the page's thread. */
import { render, SpecError } from "../module/index.ts";
import type { Order, Reply } from "./work.ts";

async function fill({ name, spec, files, format, draft }: Order): Promise<Reply> {
    /* A browser does not tell a dropped file's folder, so each stands for the first path with its name. */
    const paths = new Map<string, string>();
    const hints: string[] = [];
    const find = (path: string) => {
        const file = path.replace(/^.*[/\\]/, "");
        if (!files.has(file)) return undefined;
        const first = paths.get(file) ?? path;
        paths.set(file, first);
        if (first === path) return files.get(file);
        hints.push(`the page knows files by their names alone; rename one of ${first} and ${path}`);
        return undefined;
    };
    try {
        const figure = await render(spec, find, { name, formats: [format], draft });
        return { output: figure[format], messages: figure.messages, used: [...paths.keys()] };
    } catch (error) {
        if (!(error instanceof SpecError)) throw error;
        error.messages.find((message) => message.severity === "error")?.hints.push(...hints);
        return { messages: error.messages, used: [...paths.keys()] };
    }
}

self.onmessage = (event: MessageEvent<Order>) => fill(event.data).then(self.postMessage.bind(self), reportError);
