/** The page: it redraws the figure whenever the spec or a file changes. */
import samples from "built:samples.json";
import type { Format, Message } from "../module/types.ts";
import { fromAddress, plainName, toAddress } from "./address.ts";
import { Drawer } from "./drawer.ts";
import { Editor } from "./editor.ts";
import { element, save, say, showFigure, showFiles, showMessages } from "./view.ts";
import type { Reply, Work } from "./work.ts";

const FIRST_EXAMPLE = "damped.yaml";
const SPEC_ENDING = /\.(ya?ml|bezier)$/i;
const LARGEST_FILE = 100_000_000;
/** In ms. Work that takes longer can be stopped, and gives way to a newer spec. */
const PATIENCE = 1000;
/** In ms. Browsers limit how often an address may change. */
const ADDRESS_DELAY = 400;

const examples = element("examples", HTMLSelectElement);
const stopButton = element("stop", HTMLButtonElement);
const chooser = element("chooser", HTMLInputElement);
const stem = element("name", HTMLInputElement);
const editor = new Editor(element("editor", HTMLElement), changed);
const drawer = new Drawer();

let name = FIRST_EXAMPLE;
let files: Work["files"] = new Map();
/** Those of them that came with an example. */
const lent = new Set<string>();
/** The files that the spec reads. Only these go into the address. */
let used: string[] = [];
/** What is to be drawn next. */
const waiting = new Set<Format | "preview">();
let drawing: Format | "preview" | undefined;
/** Said in place of the next "Drawn". */
let notice = "";
let addressTimer = 0;

function report(messages: Message[]): void {
    const isHere = (message: Message) => message.file === name && message.line > 0;
    editor.mark(messages.filter(isHere));
    showMessages(messages, name, (message) => isHere(message) && editor.goTo(message));
}

function preview(reply: Reply): void {
    used = reply.used;
    showFigure(reply.output as string | undefined);
    /* Messages about an older spec would point at the wrong places. */
    if (waiting.has("preview")) return;
    report(reply.messages);
    say(notice || (reply.output ? "Drawn." : "The spec has an error."));
    notice = "";
    keepAddress();
}

function download(format: Format, reply: Reply): void {
    const file = name.replace(SPEC_ENDING, `.${format}`);
    if (!reply.output) {
        report(reply.messages);
        say(`There is no ${file}, because of an error.`);
        return;
    }
    save(file, reply.output);
    const own = /\bpreamble\b/.test(editor.text) ? ", what the spec's preamble has," : "";
    const recipe = `Your document needs \\usepackage{pgf,amsmath,amssymb}${own} and \\input{${file}}`;
    say(format === "tex" ? `Saved. ${recipe}` : `Saved ${file}.`);
}

function isOutrun(): boolean {
    return drawing === "preview" && waiting.has("preview");
}

function offerStop(): void {
    say("Drawing…");
    stopButton.hidden = false;
    if (isOutrun()) drawer.stop();
}

async function drawAll(): Promise<void> {
    for (const wanted of waiting) {
        waiting.delete(wanted);
        drawing = wanted;
        const draft = wanted === "preview";
        const timer = setTimeout(offerStop, PATIENCE);
        try {
            const reply = await drawer.draw({ name, spec: editor.text, files, format: draft ? "svg" : wanted, draft });
            if (reply && draft) preview(reply);
            else if (reply && !draft) download(wanted, reply);
        } catch (error) {
            showFigure(undefined);
            say(`This browser could not draw it: ${(error as Error).message}`);
        }
        clearTimeout(timer);
        stopButton.hidden = true;
    }
    drawing = undefined;
}

function ask(wanted: Format | "preview"): void {
    waiting.add(wanted);
    /* One event may change several things, which are then drawn once. */
    if (!drawing) queueMicrotask(() => drawing || drawAll());
    else if (isOutrun() && !stopButton.hidden) drawer.stop();
}

function stop(): void {
    if (stopButton.hidden) return;
    if (drawing === "preview") showFigure(undefined);
    waiting.clear();
    drawer.stop();
    say("Stopped. Change the spec to go on.");
}

/** Says what is left out, if anything. */
async function writeAddress(): Promise<string> {
    const spec = editor.text;
    const address = await toAddress({ name, spec, files: new Map([...files].filter(([file]) => used.includes(file))) });
    if (spec === editor.text) history.replaceState(null, "", address?.hash ?? "#");
    if (!address) return "The spec is too large for a link.";
    return address.missing.length ? `The link lacks ${address.missing.join(", ")}: too large.` : "";
}

function keepAddress(): void {
    clearTimeout(addressTimer);
    addressTimer = window.setTimeout(async () => {
        const lack = await writeAddress();
        if (lack) say(lack);
    }, ADDRESS_DELAY);
}

async function share(): Promise<void> {
    const lack = await writeAddress();
    try {
        await navigator.clipboard.writeText(location.href);
        say(lack || "The link is copied.");
    } catch {
        say(lack || "The link is in the address bar; copy it from there.");
    }
}

function changed(): void {
    stem.value = name.replace(SPEC_ENDING, "");
    examples.value = samples[name] === editor.text ? name : "";
    keepAddress();
    ask("preview");
}

function filesChanged(): void {
    showFiles([...files.keys()], (file) => {
        files.delete(file);
        filesChanged();
    });
    ask("preview");
}

/** An example's tables go with it, so that none is ever taken for one of the user's. */
function open(newName: string, spec: string): void {
    for (const file of lent) files.delete(file);
    lent.clear();
    name = newName;
    editor.text = spec;
    changed();
}

function openExample(example: string): void {
    open(example, samples[example] ?? "");
    for (const [file, text] of Object.entries(samples))
        if (editor.text.includes(file) && file !== example && !files.has(file)) {
            files.set(file, new TextEncoder().encode(text));
            lent.add(file);
        }
    filesChanged();
}

function rename(): void {
    name = plainName(name.replace(/^[^.]*/, () => stem.value));
    changed();
}

/** As an editor has saved it: UTF-8, UTF-16 with its mark, or else Windows-1252. */
function decode(bytes: Uint8Array): string {
    const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()] ?? "utf-8";
    try {
        return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    } catch {
        return new TextDecoder("windows-1252").decode(bytes);
    }
}

async function takeFile(file: File): Promise<void> {
    if (file.size > LARGEST_FILE) throw new Error(`it is larger than ${LARGEST_FILE / 1e6} MB`);
    const bytes = new Uint8Array(await file.arrayBuffer());
    const isNamed = editor.text.includes(file.name);
    if (SPEC_ENDING.test(file.name) && !isNamed) return open(plainName(file.name), decode(bytes));
    if (files.has(file.name)) notice = `Replaced ${file.name}.`;
    files.set(file.name, bytes);
    lent.delete(file.name);
    if (isNamed) return;
    const curve = `data: ${/^[\w.-]+$/.test(file.name) ? file.name : JSON.stringify(file.name)}`;
    /* An example makes way for the table; the user's own spec does not. */
    if (examples.value && /\.(csv|tsv|dat|txt)$/i.test(file.name))
        open(plainName(file.name), `curves:\n  - ${curve}\n`);
    else notice = `Added ${file.name}. A curve reads a table with ${curve}`;
}

async function take(given: FileList): Promise<void> {
    const specsFirst = [...given].sort((a, b) => Number(SPEC_ENDING.test(b.name)) - Number(SPEC_ENDING.test(a.name)));
    for (const file of specsFirst)
        await takeFile(file).catch((error: Error) => {
            notice = `Cannot read ${file.name}: ${error.message}`;
        });
    chooser.value = "";
    filesChanged();
}

async function followAddress(address: string): Promise<void> {
    const work = await fromAddress(new URL(address).hash).catch(() => {
        notice = "The link is cut short, damaged or too large, so its spec is not shown.";
    });
    if (work) {
        open(work.name, work.spec);
        files = work.files;
        used = [...files.keys()];
    } else if (!editor.text) openExample(FIRST_EXAMPLE);
    filesChanged();
}

for (const sample of Object.keys(samples).filter((file) => SPEC_ENDING.test(file)))
    examples.add(new Option(sample.replace(SPEC_ENDING, ""), sample));
examples.onchange = () => openExample(examples.value);
stem.onchange = rename;
for (const button of element("downloads", HTMLElement).querySelectorAll("button"))
    button.onclick = () => (button.value === "spec" ? save(name, editor.text) : ask(button.value as Format));
element("open", HTMLElement).onclick = () => chooser.click();
element("share", HTMLElement).onclick = share;
chooser.onchange = () => chooser.files && take(chooser.files);
stopButton.onclick = stop;
addEventListener("keydown", (event) => event.key === "Escape" && stop());
addEventListener("hashchange", (event) => followAddress(event.newURL));
for (const kind of ["dragover", "dragleave", "drop"] as const)
    addEventListener(kind, (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        document.body.classList.toggle("dropping", kind === "dragover");
        if (kind === "drop") void take(event.dataTransfer.files);
    });
void followAddress(location.href);
