/** Draws one order after another, off the page's thread. */
import samples from "built:samples.json";
import { render, SpecError } from "../module/index.ts";
import type { Order, Reply } from "./work.ts";

async function fill({ name, spec, files, format, draft }: Order): Promise<Reply> {
    const used: string[] = [];
    /* A browser does not tell a dropped file's folder. */
    const find = (path: string) => {
        const file = path.replace(/^.*[/\\]/, "");
        if (files.has(file)) used.push(file);
        return files.get(file) ?? (Object.hasOwn(samples, path) ? samples[path] : undefined);
    };
    try {
        const figure = await render(spec, find, { name, formats: [format], draft });
        return { output: figure[format], messages: figure.messages, used };
    } catch (error) {
        if (error instanceof SpecError) return { messages: error.messages, used };
        throw error;
    }
}

self.onmessage = (event: MessageEvent<Order>) => fill(event.data).then(self.postMessage.bind(self), reportError);
