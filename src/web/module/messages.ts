import type { Message } from "./types.ts";

const OPENING = /^(.*?)(?::(\d+))?(?::(\d+))?: (error|warning|note): (.*)$/s;
const CONTINUATION = /^[ \d]{6,}([|=]) ?(.*)$/s;

/** Takes apart what the core has printed. */
export function parseMessages(printed: string): Message[] {
    const messages: Message[] = [];
    for (const line of printed.split("\n").filter(Boolean)) {
        const latest = messages.at(-1);
        const more = CONTINUATION.exec(line);
        if (latest && more) {
            latest.printed += `${line}\n`;
            if (more[1] === "=") latest.hints.push(more[2] ?? "");
            continue;
        }
        const [, file = "", row = 0, column = 0, severity = "note", text = line] = OPENING.exec(line) ?? [];
        messages.push({
            severity: severity as Message["severity"],
            file,
            line: Number(row),
            column: Number(column),
            text,
            hints: [],
            printed: `${line}\n`,
        });
    }
    return messages;
}

/** A spec that gives no figure. */
export class SpecError extends Error {
    override readonly name = "SpecError";
    readonly messages: Message[];

    constructor(messages: Message[]) {
        super(messages.map((message) => message.printed).join(""));
        this.messages = messages;
    }
}
