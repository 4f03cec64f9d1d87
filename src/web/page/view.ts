/** The elements of index.html. Users' text enters them only as text, and the figure as an image. */
import type { Message } from "../module/types.ts";
import { textOf } from "./editor.ts";

export function element<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
    const found = document.getElementById(id);
    if (!(found instanceof kind)) throw new Error(`the page has no ${id}`);
    return found;
}

const figure = element("figure", HTMLImageElement);

export function say(text: string): void {
    const status = element("status", HTMLElement);
    if (status.textContent !== text) status.textContent = text;
}

/** Without a new one, the old figure stays, faded. */
export function showFigure(svg: string | undefined): void {
    figure.classList.toggle("stale", svg === undefined);
    if (svg === undefined) return;
    URL.revokeObjectURL(figure.src);
    figure.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
    figure.hidden = false;
}

function buttonItem(text: string, pressed: () => void, properties: Partial<HTMLButtonElement>): HTMLElement {
    const item = document.createElement("li");
    const button = Object.assign(document.createElement("button"), properties);
    button.textContent = text;
    button.onclick = pressed;
    item.append(button);
    return item;
}

const MOST_MESSAGES = 100;

export function showMessages(messages: Message[], specName: string, chosen: (message: Message) => void): void {
    const items = messages.slice(0, MOST_MESSAGES).map((message) => {
        const where = [message.file !== specName && message.file, message.line && `line ${message.line}`];
        const text = `${[message.severity, ...where].filter(Boolean).join(", ")}: ${textOf(message)}`;
        return buttonItem(text, () => chosen(message), { className: message.severity });
    });
    element("messages", HTMLElement).replaceChildren(...items);
}

export function showFiles(names: string[], remove: (name: string) => void): void {
    const items = names.map((name) => buttonItem(`${name} ×`, () => remove(name), { ariaLabel: `Remove ${name}` }));
    element("files", HTMLElement).replaceChildren(...items);
}

export function save(name: string, contents: BlobPart): void {
    const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
