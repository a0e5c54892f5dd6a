import { breathe } from "../breathe.js";
import { bytesOf, joinBytes } from "../content.js";
import { DEFLATE_BEST_RATIO, type Gzip } from "../document.js";
import { gzipError } from "../failure.js";
import { PIECE, run } from "../task.js";

/** gzip from the web platform, where the runtime has it. */
export function streamCodec(): Gzip | undefined {
  if (typeof CompressionStream !== "function" || typeof DecompressionStream !== "function") return undefined;
  return {
    gzip: async (content) => join(pass(new CompressionStream("gzip"), await run(bytesOf(content)), PIECE)),
    async gunzip(bytes, maxBytes) {
      // Small pieces, since a browser unpacks each one whole.
      const unpacked = (): AsyncIterable<Uint8Array> => pass(new DecompressionStream("gzip"), bytes, 1 << 13);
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
    for (let at = 0; at < bytes.length; at += piece) {
      // Browsers do the work on this thread, as each piece is written.
      if (at) await breathe();
      await writer.write(bytes.subarray(at, at + piece));
    }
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
  return run(joinBytes(chunks));
}
