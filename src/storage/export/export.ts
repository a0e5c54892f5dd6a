import { TagwireError } from "../../errors/error.js";
import { admit, type Input, isGzip, toText } from "../../json/encoding.js";
import type { ResolvedLimits } from "../../json/limits.js";
import { setupOf } from "../../mapper/mapper.js";
import type { IntoOptions, Mapper, ReadOptions, WriteOptions } from "../../mapper/options.js";
import { captureDocument } from "../../mapper/write.js";
import type { Schema } from "../../schema/schema.js";
import { bytesOf, type Content, gather } from "../content.js";
import { ofAnySize, parseForPromise, tooLarge, unpack } from "../document.js";
import { storageError } from "../failure.js";
import { readOptions } from "../options.js";
import { streamCodec } from "../store/streams.js";
import { attempt, run, type Task, wait } from "../task.js";
import { fromLine, MARK, toLine } from "./line.js";

interface WithMapper {
  /** A mapper from `createMapper`, whose settings apply. */
  readonly mapper?: Mapper;
}

/** A save may hold an export in one of its strings, so JSON is not searched. `[code]` and `[12:03]` are no JSON. */
const JSON_START = /^\s*(\{|\/[/*]|\[\s*([[{"]|-?\d+(\.\d+)?(e[+-]?\d+)?\s*,|true|false|null))/;
/** No JSON starts with a long word. The parser knows JSON in Base64 by its first letters, and says so. */
const PART_OF_A_LINE = /^[\s>`]*(?!eyJ|W3)[\dA-Za-z]{0,40}[g-zG-Z][\dA-Za-z]{8}/;

/**
 * The value, as it is during the call, as one line of letters and digits that a player can copy.
 *
 * @example
 * await navigator.clipboard.writeText(await exportSave(schema, game));
 */
export async function exportSave<T>(
  schema: Schema<T>,
  value: NoInfer<T>,
  options: WriteOptions & WithMapper = {},
): Promise<string> {
  const limits = readOptions(options);
  const pieces = captureDocument(setupOf(options.mapper), schema, value, ofAnySize(options), true);
  return run(pack(pieces, limits));
}

function* pack(pieces: Iterable<Content>, limits: ResolvedLimits): Task<string> {
  const document = yield* bytesOf(yield* gather(pieces));
  const codec = streamCodec();
  if (codec && document.length > limits.decompressedBytes) throw tooLarge(limits, true);
  const line = yield* toLine(codec ? yield* wait(codec.gzip(document)) : document);
  if (line.length > limits.bytes) throw tooLarge(limits, false);
  return line;
}

/**
 * Restores a value from what `exportSave` gave, from plain JSON, or from the bytes of a save file.
 *
 * @example
 * game = await importSave(schema, textArea.value);
 */
export async function importSave<T>(
  schema: Schema<T>,
  text: Input,
  options: ReadOptions & IntoOptions<NoInfer<T>> & WithMapper = {},
): Promise<T> {
  const { file } = options;
  const limits = readOptions(options);
  const document = await run(documentIn(text, limits)).catch((thrown) => {
    throw storageError(thrown, file, "not imported");
  });
  return parseForPromise(document, file, schema, options);
}

function* documentIn(input: Input, limits: ResolvedLimits): Task<Content> {
  const given = admit(input, limits.bytes);
  // Bytes that do not decode are left for gzip, or for the parser to explain.
  const text = attempt(() => toText(given));
  const content = text === undefined || JSON_START.test(text) ? given : yield* contentIn(text);
  if (typeof content === "string" || !isGzip(content)) return content;
  const codec = streamCodec();
  if (codec) return yield* unpack(codec, content, limits);
  const reason = "the save is compressed, and this runtime has no DecompressionStream; add a polyfill of it";
  throw new TagwireError("storage_failed", reason);
}

function* contentIn(text: string): Task<Content> {
  const content = yield* fromLine(text);
  if (content) return content;
  if (!PART_OF_A_LINE.test(text)) return text;
  const reason = `the text is not JSON, and lacks the ${MARK} that an exported save starts with; copy it from its start`;
  throw new TagwireError("not_json", reason);
}
