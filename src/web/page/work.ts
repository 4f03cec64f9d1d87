/** What the page and its worker say to each other. */
import type { Format, Message } from "../module/types.ts";

export type Bytes = Uint8Array<ArrayBuffer>;

/** All that the user has given. */
export interface Work {
    name: string;
    spec: string;
    files: Map<string, Bytes>;
}

export interface Order extends Work {
    format: Format;
    draft: boolean;
}

export interface Reply {
    /** Missing after an error. */
    output?: string | Bytes;
    messages: Message[];
    /** The names of the user's files that the spec has read. */
    used: string[];
}
