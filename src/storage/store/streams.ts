import { utf8 } from "../../json/encoding.js";
import { DEFLATE_BEST_RATIO, type Gzip } from "../document.js";
import { gzipError } from "../failure.js";

/** gzip from the web platform, where the runtime has it. */
export function streamCodec(): Gzip | undefined {
  if (typeof CompressionStream !== "function" || typeof DecompressionStream !== "function") return undefined;
  return {
    gzip(content) {
      const bytes = typeof content === "string" ? utf8.encode(content) : content;
      return join(pass(new CompressionStream("gzip"), bytes, bytes.length));
    },
    async gunzip(bytes, maxBytes) {
      // Small pieces, since a browser unpacks each one whole.
      const unpacked = (): AsyncIterable<Uint8Array> => pass(new DecompressionStream("gzip"), bytes, 1 << 14);
      try {
        // Measuring first keeps none of the output, so a refusal takes little memory.
        if (bytes.length * DEFLATE_BEST_RATIO > maxBytes) {
          let size = 0;
          for await (const chunk of unpacked()) {
            size += chunk.length;
            if (size > maxBytes) return undefined;
          }
        }
        return await join(unpacked());
      } catch (error) {
        // Memory that runs out is no fault of the data.
        throw (error as Error)?.name === "RangeError" ? error : gzipError(error);
      }
    },
  };
}

async function* pass(
  stream: GenericTransformStream,
  bytes: Uint8Array,
  piece: number,
): AsyncIterable<Uint8Array> {
  const [writer, reader] = [stream.writable.getWriter(), stream.readable.getReader()];
  const feed = async (): Promise<void> => {
    for (let at = 0; at < bytes.length; at += piece) await writer.write(bytes.subarray(at, at + piece));
    await writer.close();
  };
  // The reader gets the same error.
  const ignore = (): void => {};
  feed().catch(ignore);
  try {
    for (let step = await reader.read(); !step.done; step = await reader.read()) yield step.value;
  } finally {
    reader.cancel().catch(ignore);
  }
}

async function join(stream: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of stream) chunks.push(chunk);
  const whole = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}
