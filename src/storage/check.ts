import type { ErrorCode } from "../errors/error.js";
import { setupOf } from "../mapper/mapper.js";
import type { Mapper, ReadOptions } from "../mapper/options.js";
import { checkInput } from "../mapper/read.js";
import type { Schema } from "../schema/schema.js";
import { type Content, textOf } from "./content.js";
import { ofAnySize } from "./document.js";
import { codeOf } from "./failure.js";
import { partsOf } from "./parts.js";
import { PAUSE, PIECE, type Task } from "./task.js";

/**
 * Why a save that is about to be replaced would not load. It runs none of the user's constructors or hooks, and
 * is lenient because the load may have been.
 */
export function* refusalOf<T>(
  open: Task<Content>,
  schema: Schema<T>,
  { mapper, limits, context }: ReadOptions & { readonly mapper?: Mapper },
  atOnce: boolean,
): Task<ErrorCode | undefined> {
  let document: Content;
  try {
    document = yield* open;
  } catch (error) {
    return codeOf(error) as ErrorCode;
  }
  const rules = ofAnySize({ limits, context, lenient: true, onLoss: "ignore" } as const);
  const check = (input: Content): ErrorCode | undefined =>
    checkInput(setupOf(mapper), schema, input, rules)?.code;
  const text = !atOnce && document.length > PIECE ? yield* textOf(document) : undefined;
  const parts = text && (yield* partsOf(text));
  let isSound = !!parts;
  while (isSound && parts && parts.length > 0) {
    yield PAUSE;
    const code = check(parts.pop() as string);
    if (code === "newer_version") return code;
    // A reference may lead to another part. Any other fault may come from the cutting, so the whole decides.
    isSound = !code || code === "dangling_ref";
  }
  const code = isSound ? undefined : check(document);
  // A migration that throws says nothing about the document.
  return code === "callback_failed" ? undefined : code;
}
