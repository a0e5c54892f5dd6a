import type { ErrorCode } from "../errors/error.js";
import { setupOf } from "../mapper/mapper.js";
import type { Mapper, ReadOptions } from "../mapper/options.js";
import { checkInput } from "../mapper/read.js";
import type { Schema } from "../schema/schema.js";
import type { Content } from "./content.js";
import { ofAnySize } from "./document.js";
import { codeOf } from "./failure.js";
import type { Task } from "./task.js";

/**
 * Why a save that is about to be replaced would not load. It runs none of the user's constructors or hooks, and
 * is lenient because the load may have been.
 */
export function* refusalOf<T>(
  open: Task<Content>,
  schema: Schema<T>,
  { mapper, limits, context }: ReadOptions & { readonly mapper?: Mapper },
): Task<ErrorCode | undefined> {
  let document: Content;
  try {
    document = yield* open;
  } catch (error) {
    return codeOf(error) as ErrorCode;
  }
  const rules = ofAnySize({ limits, context, lenient: true, onLoss: "ignore" } as const);
  const code = checkInput(setupOf(mapper), schema, document, rules)?.code;
  // A migration that throws says nothing about the document.
  return code === "callback_failed" ? undefined : code;
}
