/** Where a half-typed spec ends. A parser of YAML would give up on it. */

export interface Place {
    /** From the top down. */
    keys: string[];
    wants: "key" | "value";
}

const QUOTED = /"(?:[^"\\]|\\.)*("|$)|'(?:[^']|'')*('|$)/sy;
const PLAIN_IN_BLOCK = /(?:(?!:(?:\s|$)| #)[^\n])+/y;
const PLAIN_IN_FLOW = /(?:(?!:(?:\s|$)| #)[^\n,[\]{}])+/y;

/** Undefined within a comment or a text, where neither a key nor a value can start. */
export function placeAtEnd(text: string): Place | undefined {
    let blocks: { key: string; column: number; line: number }[] = [];
    const flows: { map: boolean; key?: string }[] = [];
    let at = 0;
    const take = (pattern: RegExp) => {
        pattern.lastIndex = at;
        const taken = pattern.exec(text)?.[0] ?? "";
        at += taken.length;
        return taken;
    };
    const lineStart = () => (at ? text.lastIndexOf("\n", at - 1) + 1 : 0);

    for (take(/\s*/y); at < text.length; take(/\s*/y)) {
        const line = lineStart();
        const column = at - line;
        const flow = flows.at(-1);
        if (take(/\{/y)) flows.push({ map: true });
        else if (take(/\[/y)) flows.push({ map: false });
        else if (flow && take(/[\]}]/y)) flows.pop();
        else if (flow && take(/,/y)) delete flow.key;
        else if (!flow && take(/-(?=\s)/y)) blocks = blocks.filter((block) => block.column <= column);
        else {
            const deeper = (blocks.at(-1)?.column ?? 0) + 1;
            const passage = take(/#.*/y) || (!flow && take(new RegExp(`[|>].*(\\n+ {${deeper}}.*)*`, "y")));
            const scalar = passage || take(QUOTED) || take(flow ? PLAIN_IN_FLOW : PLAIN_IN_BLOCK);
            if (at === text.length) return undefined;
            if (passage || !take(/ *:/y)) continue;
            const key = scalar.trim().replace(/^["']|["']$/g, "");
            if (flow) flow.key = key;
            else blocks = [...blocks.filter((block) => block.column < column), { key, column, line }];
        }
    }
    const flow = flows.at(-1);
    const isValue = flow ? !flow.map || flow.key !== undefined : blocks.at(-1)?.line === lineStart();
    if (!flow && !isValue) blocks = blocks.filter((block) => block.column < at - lineStart());
    const keys = [...blocks, ...flows].flatMap((level) => level.key ?? []);
    return { keys, wants: isValue ? "value" : "key" };
}
