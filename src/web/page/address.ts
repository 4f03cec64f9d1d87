/** The work as the part of an address after #, which a browser sends to no server. */
import { pack, unpack } from "../module/packing.ts";
import type { Work } from "./work.ts";

/** Bytes of the spec and its files together, and characters of the address. */
const LARGEST = 2_000_000;
const LONGEST = 100_000;
const FILE = "file:";

/** Files that do not fit are left out. Undefined if even the spec does not. */
export async function toAddress(work: Work): Promise<{ hash: string; missing: string[] } | undefined> {
    const fields = new URLSearchParams({ name: work.name });
    let room = LARGEST;
    const add = async (key: string, bytes: Uint8Array<ArrayBuffer>) => {
        const packed = bytes.length <= room && (await pack(bytes));
        if (!packed || fields.toString().length + packed.length > LONGEST) return false;
        fields.set(key, packed);
        room -= bytes.length;
        return true;
    };
    if (!(await add("spec", new TextEncoder().encode(work.spec)))) return undefined;
    const missing: string[] = [];
    for (const [name, bytes] of work.files) if (!(await add(FILE + name, bytes))) missing.push(name);
    return { hash: `#${fields}`, missing };
}

/** It becomes the name of a download, so it is kept plain. */
export function plainName(name: string): string {
    const stem = name.replace(/\.[^.]*$/, "").replace(/[^\p{L}\p{N}_-]+/gu, "-");
    return (stem.slice(0, 80) || "plot") + (/\.bezier$/i.test(name) ? ".bezier" : ".yaml");
}

/** Undefined if it holds no spec. Rejects if it is damaged or too large. */
export async function fromAddress(hash: string): Promise<Work | undefined> {
    const fields = new URLSearchParams(hash.slice(1));
    const packedSpec = fields.get("spec");
    if (packedSpec === null) return undefined;
    const spec = await unpack(packedSpec, LARGEST);
    const files: Work["files"] = new Map();
    let room = LARGEST - spec.length;
    for (const [key, packed] of fields) {
        if (!key.startsWith(FILE)) continue;
        const bytes = await unpack(packed, room);
        files.set(key.slice(FILE.length), bytes);
        room -= bytes.length;
    }
    return { name: plainName(fields.get("name") ?? ""), spec: new TextDecoder().decode(spec), files };
}
