/** Runs the WebAssembly module. ../host.h is the other side. */
import { parseMessages } from "./messages.ts";
import type { Format, Message } from "./types.ts";

export interface Job {
    name: string;
    formats: readonly Format[];
    timeLimit: number;
    draft: boolean;
    read(path: string): Uint8Array | undefined;
    /** The numbers that ../labels.c reads, or why there are none. */
    setLabel(preamble: string, tex: string): Float64Array | string;
}

export interface Outcome {
    succeeded: boolean;
    outputs: Map<string, Uint8Array<ArrayBuffer>>;
    messages: Message[];
}

interface Exports {
    memory: WebAssembly.Memory;
    _initialize(): void;
    web_render(timeLimit: number, draft: boolean): number;
}

const NONE = -1;
const BAD_DESCRIPTOR = 8;

class Host {
    exports!: Exports;
    readonly outputs = new Map<string, Uint8Array<ArrayBuffer>>();
    private answer: Uint8Array = new Uint8Array();
    private fault = "";

    /** Made anew each time, since memory moves as it grows. */
    private bytes(address: number): Uint8Array<ArrayBuffer> {
        return new Uint8Array(this.exports.memory.buffer, address);
    }

    private text(address: number): string {
        const bytes = this.bytes(address);
        return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
    }

    private reply(answer: string | Uint8Array | undefined): number {
        if (answer === undefined) return NONE;
        this.answer = typeof answer === "string" ? new TextEncoder().encode(answer) : answer;
        return this.answer.length;
    }

    functions(job: Job): WebAssembly.ModuleImports {
        return {
            host_spec_name: () => this.reply(job.name),
            host_file: (path: number) => this.reply(job.read(this.text(path))),
            host_label: (preamble: number, tex: number) => {
                const set = job.setLabel(this.text(preamble), this.text(tex));
                if (typeof set !== "string") return this.reply(new Uint8Array(set.buffer));
                this.fault = set;
                return NONE;
            },
            host_label_fault: () => this.reply(this.fault),
            host_take: (address: number) => this.bytes(address).set(this.answer),
            host_wants: (format: number) => job.formats.includes(this.text(format) as Format),
            host_seconds: () => performance.now() / 1000,
            host_give: (name: number, address: number, length: number) =>
                this.outputs.set(this.text(name), this.bytes(address).slice(0, length)),
        };
    }
}

/** The C library gets no file, no stream and no clock. */
function noSystem(module: WebAssembly.Module): WebAssembly.ModuleImports {
    return Object.fromEntries(WebAssembly.Module.imports(module).map(({ name }) => [name, () => BAD_DESCRIPTOR]));
}

/** Each job gets an instance of its own, so none leaves memory or state behind. */
export async function run(module: WebAssembly.Module, job: Job): Promise<Outcome> {
    const host = new Host();
    const imports = { host: host.functions(job), wasi_snapshot_preview1: noSystem(module) };
    host.exports = (await WebAssembly.instantiate(module, imports)).exports as unknown as Exports;
    let succeeded = false;
    let cause = "there is not enough memory";
    try {
        host.exports._initialize();
        succeeded = Boolean(host.exports.web_render(job.timeLimit, job.draft));
    } catch (error) {
        if (!(error instanceof WebAssembly.RuntimeError || error instanceof RangeError)) throw error;
        cause = `WebAssembly gave up: ${error.message}`;
    }
    const printed = new TextDecoder().decode(host.outputs.get("messages"));
    const messages = parseMessages(printed.replaceAll(", or allow more with --time-limit", ""));
    host.outputs.delete("messages");
    if (!succeeded && !messages.some((message) => message.severity === "error"))
        messages.push(...parseMessages(`${job.name}: error: ${cause}`));
    return { succeeded, outputs: host.outputs, messages };
}
