/** CodeMirror, with completion from the schema and messages at their lines. */
import schema from "built:schema.json";
import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { bracketMatching, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { Message } from "../module/types.ts";
import { placeAtEnd } from "./place.ts";
import { keysAt, valuesAt } from "./schema.ts";

function complete(context: CompletionContext): CompletionResult | null {
    const from = context.matchBefore(/\w+/)?.from ?? context.pos;
    const place = placeAtEnd(context.state.sliceDoc(0, from));
    if (!place || (from === context.pos && !context.explicit)) return null;
    const hasColon = context.state.sliceDoc(context.pos, context.pos + 1) === ":";
    const options =
        place.wants === "key"
            ? Array.from(keysAt(schema, place.keys), ([label, info]) => ({
                  label,
                  info,
                  apply: hasColon ? label : `${label}: `,
              }))
            : Array.from(valuesAt(schema, place.keys), (label) => ({ label }));
    return { from, options, validFor: /^\w*$/ };
}

const LOOKS = [
    EditorView.theme({
        "&": { height: "100%" },
        "&.cm-focused": { outline: "none" },
        "&.cm-focused .cm-gutters": { borderColor: "var(--accent)" },
        ".cm-scroller": { fontFamily: "ui-monospace, Menlo, Consolas, monospace", lineHeight: "1.5" },
        ".cm-content": { caretColor: "var(--ink)", padding: "0.5rem 0" },
        ".cm-gutters": { background: "var(--ground)", color: "var(--faint)", borderColor: "var(--line)" },
        ".cm-tooltip, .cm-panels": { background: "var(--panel)", color: "var(--ink)", borderColor: "var(--line)" },
        ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--chosen)", color: "var(--ink)" },
    }),
    syntaxHighlighting(
        HighlightStyle.define([
            { tag: tags.propertyName, color: "var(--accent)" },
            { tag: tags.string, color: "var(--quoted)" },
            { tag: [tags.comment, tags.punctuation], color: "var(--faint)" },
        ]),
    ),
];

export function textOf(message: Message): string {
    return [message.text, ...message.hints].join("\n");
}

export class Editor {
    private readonly view: EditorView;

    constructor(parent: HTMLElement, changed: () => void) {
        const extensions = [
            lineNumbers(),
            lintGutter(),
            history(),
            yaml(),
            bracketMatching(),
            /* A formula may start like a key, so Enter takes an offer only once one is chosen. */
            autocompletion({ override: [complete], selectOnOpen: false, icons: false }),
            /* Tab is left to the browser, so that it leads out of the editor. */
            keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
            /* On a phone, wrapped lines would hide YAML's indentation. */
            matchMedia("(max-width: 720px)").matches ? [] : EditorView.lineWrapping,
            EditorView.contentAttributes.of({ "aria-label": "The spec, in YAML" }),
            /* The page takes dropped files; the editor would paste them. */
            EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
            EditorView.updateListener.of((update) => update.docChanged && changed()),
            LOOKS,
        ];
        this.view = new EditorView({ parent, extensions });
    }

    get text(): string {
        return this.view.state.doc.toString();
    }

    /** It can be undone. */
    set text(insert: string) {
        const changes = { from: 0, to: this.view.state.doc.length, insert };
        this.view.dispatch({ changes, annotations: isolateHistory.of("full") });
    }

    /** The word that a message points at, or else its line. */
    private rangeOf({ line, column }: Message): { from: number; to: number } {
        const { doc } = this.view.state;
        const { from, to, text } = doc.line(Math.min(line, doc.lines));
        if (!column) return { from, to };
        const before = Array.from(text)
            .slice(0, column - 1)
            .join("").length;
        const word = /^(\w+|.)/u.exec(text.slice(before))?.[0] ?? "";
        return { from: from + before, to: from + before + word.length };
    }

    mark(messages: Message[]): void {
        const diagnostics = messages.map(
            (message): Diagnostic => ({
                ...this.rangeOf(message),
                severity: message.severity === "note" ? "info" : message.severity,
                message: textOf(message),
            }),
        );
        this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
    }

    goTo(message: Message): void {
        this.view.dispatch({ selection: { anchor: this.rangeOf(message).from }, scrollIntoView: true });
        this.view.focus();
    }
}
