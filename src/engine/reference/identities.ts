import type { PathKey } from "../../errors/error.js";
import { fail } from "../../errors/fault.js";
import { isPlain, type Json, type JsonObject } from "../../json/value.js";
import { HOIST_DEPTH } from "../../schema/wire.js";
import { Needs, NO_OWNER, UNBUILDABLE } from "../graph/cycles.js";
import type { SharedPlan } from "../plan/plan.js";
import { type Conversion, type Cursor, type Frame, type Place, put } from "./cursor.js";

/** An object with identity, or a piece of kept JSON with an `$id`. */
export interface Entry extends Place {
  readonly number: number;
  readonly subject: unknown;
  /** Absent for kept JSON. */
  readonly plan: SharedPlan | undefined;
  /** "wanted": referred to by kept JSON, and written to the table unless a field takes it first. */
  state: "wanted" | "queued" | "placed";
  /** Where it is written; until then, where it was first met. */
  frame: Frame;
  key: PathKey;
  id: string | undefined;
  /** Its rank among the entries whose JSON is complete, inner ones first. */
  rank: number;
}

/** The objects met in one save. Ids are given out at the end, when it is known who needs one. */
export class Identities {
  readonly entries = new Map<unknown, Entry>();
  /** Strings that plain data has under `$id` or `$ref`. A program without that data's schema must not take them for links. */
  readonly reserved = new Set<unknown>();
  readonly table: Json[] = [];
  readonly queue: Entry[] = [];
  lastWritten: Entry | undefined;
  /** For each entry of the queue, the converters that it was met under. */
  readonly #converting: (Conversion | undefined)[] = [];
  readonly #wanted: Entry[] = [];
  readonly #refs: [JsonObject, Entry][] = [];
  readonly #kept: Entry[] = [];
  readonly #needs = new Needs();
  readonly #needPlaces: Place[] = [];

  constructor(readonly cursor: Cursor) {}

  entry(subject: unknown, plan: SharedPlan | undefined): Entry {
    let entry = this.entries.get(subject);
    if (!entry) {
      const { frame } = this.cursor;
      const key = frame.key as PathKey;
      entry = {
        number: this.entries.size,
        subject,
        plan,
        state: "wanted",
        frame,
        key,
        id: undefined,
        rank: 0,
      };
      this.entries.set(subject, entry);
    }
    return entry;
  }

  /** Whether the object is to be written right here, rather than referred to. */
  claim(entry: Entry, owner: number, mayMove: boolean): boolean {
    const { cursor } = this;
    if (owner !== NO_OWNER) {
      this.#needs.add(owner, entry.number);
      this.#needPlaces.push(cursor.place);
    }
    if (entry.state !== "wanted") return false;
    entry.frame = cursor.frame;
    entry.key = cursor.frame.key as PathKey;
    if (mayMove && cursor.frame.depth >= HOIST_DEPTH) this.#enqueue(entry);
    else entry.state = "placed";
    return entry.state === "placed";
  }

  wrote(entry: Entry): void {
    entry.rank = (this.lastWritten?.rank ?? 0) + 1;
    this.lastWritten = entry;
    if (!entry.plan) this.#kept.push(entry);
  }

  refer(entry: Entry): JsonObject {
    this.cursor.reach(1);
    if (entry.state === "wanted") this.#wanted.push(entry);
    const ref = { $ref: "" };
    this.#refs.push([ref, entry]);
    return ref;
  }

  /** Writes every object that is referred to and has no place yet. */
  fillTable(write: (entry: Entry) => Json): void {
    const { table, queue, cursor } = this;
    for (let next = 0; table.length < queue.length || next < this.#wanted.length; ) {
      if (table.length === queue.length) {
        const wanted = this.#wanted[next++];
        if (wanted.state === "wanted") this.#enqueue(wanted);
        continue;
      }
      const entry = queue[table.length];
      cursor.moveToTable(table, table.length, entry);
      Object.assign(entry, cursor.place);
      cursor.converting = this.#converting[table.length];
      table.push(write(entry));
    }
  }

  /** Refuses what could not be rebuilt, then fills in every `$id` and `$ref`. */
  finish(): void {
    if (this.#refs.length === 0 && this.#kept.length === 0) return;
    this.#giveIds();
    const entries = this.#needPlaces.length > 0 ? [...this.entries.values()] : [];
    const isFree = (number: number): boolean =>
      Boolean(entries[number].plan?.mayStartEmpty && entries[number].id);
    const edge = this.#needs.findCycle(entries.length, isFree);
    if (edge >= 0) {
      this.cursor.returnTo(this.#needPlaces[edge]);
      fail("cycle", UNBUILDABLE);
    }
    const named = new Set([...this.#refs.map(([, entry]) => entry), ...this.#kept]);
    // Adding `$id` replaces an object with a copy, so what lies inside it has to be final by then.
    for (const entry of [...named].sort((a, b) => a.rank - b.rank)) {
      const { id } = entry;
      const json = entry.frame.out[entry.key];
      put(entry, isPlain(json) ? { $id: id, ...json } : { $id: id, $value: json });
    }
  }

  #enqueue(entry: Entry): void {
    entry.state = "queued";
    const count = this.queue.push(entry);
    this.#converting.push(this.cursor.converting);
    // At each power of two only, to stay linear.
    if ((count & (count - 1)) === 0) this.cursor.checkConversions();
  }

  /** Kept JSON holds on to its ids where it can, in case they are in truth plain data. */
  #giveIds(): void {
    const kept = this.#kept;
    const taken = new Set<string>();
    for (const entry of kept) {
      const { id } = entry.subject as { id: string };
      if (!taken.has(id)) entry.id = id;
      taken.add(id);
    }
    let last = 0;
    const idOf = (entry: Entry): string => {
      while (entry.id === undefined) {
        const id = String(++last);
        if (!taken.has(id) && !this.reserved.has(id)) entry.id = id;
      }
      return entry.id;
    };
    for (const [ref, entry] of this.#refs) ref.$ref = idOf(entry);
    for (const entry of kept) idOf(entry);
  }
}
