import { knownToAllCopies } from "../errors/copies.js";
import type { Json } from "../json/value.js";

/**
 * Stands in for an object whose tag is not registered, under `unknownTags: "keep"`. Saving writes it
 * back whole.
 *
 * @example
 * for (const tile of tiles) if (!(tile instanceof UnknownVariant)) tile.draw();
 */
export class UnknownVariant {
  // Keeps look-alike objects from passing for a placeholder in the type system.
  declare private readonly brand: never;

  constructor(
    /** The tag in the save. */
    readonly tag: string | number,
    /** The object as it was saved, without its tag. */
    readonly data: Json,
  ) {}
}
knownToAllCopies(UnknownVariant, "UnknownVariant");
