import type { Settings } from "../../leaves/leaf.js";
import { keepAlive } from "../../plan/keep-alive.js";
import { Input } from "../bytes/input.js";

/*
 * Loading has two passes. The scan checks the whole document and runs none of the user's code, so it may
 * be declined at any byte. For each value it gives a note, which is:
 *
 * - the value itself, where no user code or identity is involved;
 * - for an object with fields, the position of its record on the tape;
 * - for one that has an `$id`, a negative number: the complement of its index in `identified`;
 * - for a reference, the id;
 * - for a container, a container of notes;
 * - for what is left to the reference engine, its JSON.
 *
 * The second pass builds the values from the notes, in the order that the reference engine would.
 * A record is the number of its struct, the notes of the fields and, if allowed, the foreign keys.
 */

/** The tape comes in pieces, so that growing copies nothing. */
export const PIECE_BITS = 13;
export const PIECE_MASK: number = 2 ** PIECE_BITS - 1;

/** Cleared pieces of earlier loads. New ones would be copied by every collection that falls into a load. */
let spare: WeakRef<unknown[][]> | undefined;
const SPARE_PIECES = 64;

const idleScanner = (settings: Settings): Scanner =>
  new Scanner(new Uint8Array(), new DataView(new ArrayBuffer(0)), 0, settings);

export class Scanner extends Input {
  readonly pieces: unknown[][] = [];
  /** Pairs of an id and a position. */
  readonly identified: (string | number)[] = [];
  /** The last piece. */
  tape: unknown[] = [];
  /** Bytes that may still be skipped in search of tags. Nested searches would otherwise multiply the time. */
  lookahead: number;
  /** Some JSON was taken as it stands, for the reference engine to read or keep. */
  leftJson = false;
  #used = 0;
  #room = 0;

  constructor(
    bytes: Uint8Array,
    view: DataView,
    end: number,
    readonly settings: Settings,
  ) {
    super(bytes, view, end, settings.limits.depth);
    this.lookahead = 8 * end;
    keepAlive(idleScanner);
  }

  identify(position: number, id: string): number {
    return ~(this.identified.push(id, position) - 2);
  }

  /** The position of a new record, which lies wholly in `tape`. */
  reserve(size: number): number {
    if (this.#used + size > this.#room) {
      this.#room = Math.min(PIECE_MASK, this.end >> 2);
      const length = Math.max(size, this.#room);
      this.tape = (length === PIECE_MASK && spare?.deref()?.pop()) || new Array(length);
      this.pieces.push(this.tape);
      this.#used = 0;
    }
    const position = ((this.pieces.length - 1) << PIECE_BITS) + this.#used;
    this.#used += size;
    return position;
  }

  /** To be called once nothing reads the tape any more. */
  release(): void {
    if (this.#room < PIECE_MASK || typeof WeakRef === "undefined") return;
    spare = new WeakRef(this.pieces.slice(0, SPARE_PIECES).map((piece) => piece.fill(0)));
  }
}
