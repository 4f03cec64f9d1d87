/** Bytes as deflated base64, for the address and for what is built into the scripts. */

type Bytes = Uint8Array<ArrayBuffer>;

async function pipe(bytes: Bytes, through: CompressionStream, limit: number): Promise<Bytes> {
    const reader = new Blob([bytes]).stream().pipeThrough(through).getReader();
    const chunks: Bytes[] = [];
    let length = 0;
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
        chunks.push(next.value);
        length += next.value.length;
        if (length > limit) {
            await reader.cancel();
            throw new RangeError(`it holds more than ${limit} bytes`);
        }
    }
    return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

export async function pack(bytes: Bytes): Promise<string> {
    const packed = await pipe(bytes, new CompressionStream("deflate"), Infinity);
    const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
    return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function unpack(text: string, limit = Infinity): Promise<Bytes> {
    const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = new Uint8Array(binary.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
    return pipe(bytes, new DecompressionStream("deflate"), limit);
}
