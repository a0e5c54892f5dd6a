import { TagwireError } from "../../errors/error.js";

export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

export function problem(reason: string, place: Place | undefined): TagwireError {
  return new TagwireError("invalid_definition", reason, place);
}

/** Collects what is wrong with a model, so that one run reports all of it. */
export class Problems {
  // By message, since an inherited property is met once for each subclass.
  readonly #found = new Map<string, TagwireError>();

  readonly warnings = new Set<string>();

  /** How many have been met, repeats included. */
  count = 0;

  add(reason: string, place: Place | undefined): void {
    this.#keep(problem(reason, place));
  }

  /** For what can be generated, but may not be what the user expects. */
  warn(reason: string, place: Place | undefined): void {
    this.warnings.add(problem(reason, place).message);
  }

  /** Gives nothing when the step finds a problem. */
  attempt<T>(step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof TagwireError)) throw error;
      this.#keep(error);
      return undefined;
    }
  }

  /** Throws the first problem. If there are more, its cause is an `AggregateError` of them all. */
  throwIfAny(): void {
    const all = [...this.#found.values()];
    if (all.length === 0) return;
    const [first] = all;
    if (all.length === 1) throw first;
    const { file, line, column } = first;
    throw new TagwireError(first.code, first.reason, { file, line, column, cause: new AggregateError(all) });
  }

  #keep(error: TagwireError): void {
    this.count++;
    this.#found.set(error.message, error);
  }
}
