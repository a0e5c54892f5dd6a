import type { Rules } from "../../leaves/leaf.js";
import { Reader } from "../../reference/reader.js";
import { Input } from "../bytes/input.js";
import type { Unit } from "../unit.js";

/*
 * Loading has two passes. The first checks the whole document and runs none of the user's code, so it
 * may be declined at any byte. It gives a draft of each value:
 *
 * - the value itself, where no user code or identity is involved;
 * - for an object with fields, the position of its record on the tape;
 * - for one that has an `$id`, a negative number: the complement of its index in `identified`;
 * - for a reference, the id;
 * - for a container, a container of drafts;
 * - for what is left to the reference engine, its JSON.
 *
 * The second pass builds the values from the drafts, in the order that the reference engine would.
 */

/**
 * Reads the value at the input's position. `depth` counts the containers around it. A member's scanner
 * that is called on a guess gives nothing, unless the object opens exactly as that member is written.
 */
export type Scan = (input: Scanner, depth: number, hasIdentity?: boolean, isGuess?: boolean) => unknown;

/** Builds the object whose record starts at `tape[at]`. */
export type Build = (reader: Builder, tape: unknown[], at: number) => unknown;

/** A record is the `Unit<Build>`, the drafts of the fields and, if allowed, the foreign members. */
export const FIRST_FIELD_SLOT = 1;

/** The tape comes in pieces, so that growing copies nothing. */
export const PIECE_BITS = 13;
export const PIECE_MASK: number = 2 ** PIECE_BITS - 1;

/** Cleared pieces of earlier loads. New ones would be copied by every collection that falls into a load. */
let spare: WeakRef<unknown[][]> | undefined;
const SPARE_PIECES = 64;

export class Scanner extends Input {
  readonly pieces: unknown[][] = [];
  /** Pairs of an id and a position. */
  readonly identified: (string | number)[] = [];
  /** The last piece. */
  tape: unknown[] = [];
  /** Bytes that may still be skipped in search of tags. Nested searches would otherwise multiply the time. */
  lookahead: number;
  #used = 0;
  #room = 0;

  constructor(
    bytes: Uint8Array,
    view: DataView,
    end: number,
    readonly rules: Rules,
  ) {
    super(bytes, view, end, rules.limits.depth);
    this.lookahead = 8 * end;
  }

  identify(position: number, id: string): number {
    return ~(this.identified.push(id, position) - 2);
  }

  /** The position of a new record, which lies wholly in `tape`. */
  reserve(slots: number): number {
    if (this.#used + slots > this.#room) {
      this.#room = Math.min(PIECE_MASK, this.end >> 2);
      const length = Math.max(slots, this.#room);
      this.tape = (length === PIECE_MASK && spare?.deref()?.pop()) || new Array(length);
      this.pieces.push(this.tape);
      this.#used = 0;
    }
    const position = ((this.pieces.length - 1) << PIECE_BITS) + this.#used;
    this.#used += slots;
    return position;
  }

  /** To be called once nothing reads the tape any more. */
  release(): void {
    if (this.#room < PIECE_MASK) return;
    spare = new WeakRef(this.pieces.slice(0, SPARE_PIECES).map((piece) => piece.fill(0)));
  }
}

/** The reference engine's reader, walking drafts instead of JSON. */
export class Builder extends Reader {
  readonly pieces: unknown[][];
  readonly identified: (string | number)[];

  constructor({ rules, pieces, identified }: Scanner) {
    super(rules);
    this.pieces = pieces;
    this.identified = identified;
  }

  record(position: number): unknown {
    const tape = this.pieces[position >> PIECE_BITS];
    const at = position & PIECE_MASK;
    return (tape[at] as Unit<Build>).run(this, tape, at);
  }
}
