import type { Bag } from "../../json/value.js";
import { NOBODY } from "../graph/cycles.js";
import { isAsIs } from "../plan/as-is.js";
import type { SharedPlan } from "../plan/plan.js";
import { type Layout, REFERENCE } from "./output.js";
import { HEADER, Tape } from "./tape.js";
import type { Writer } from "./writer.js";

/** One own property of a flat object. */
export interface FlatPart {
  readonly name: string;
  /** Its place among the layout's keys, or -1 if it is not written. */
  readonly index: number;
  /** The values that are their own JSON; see `isAsIs`. */
  readonly asIs: number;
  /** The JSON of any other values that it may have. */
  readonly others: ReadonlyMap<unknown, unknown> | undefined;
}

/** Describes the instances of a class that hold scalars alone, and of which there is nothing to refuse or report. */
export interface FlatForm {
  readonly layout: Layout;
  /** In the order of their own keys. */
  readonly parts: readonly FlatPart[];
  accepts(value: Bag): boolean;
}

/** What one save knows of the objects with one prototype. */
interface Kind {
  /** Undefined once they have been met under two plans. */
  plan: SharedPlan | undefined;
  count: number;
  form: FlatForm | undefined;
}

/** A class with fewer instances would not repay its form. */
const MANY = 64;
/** Bounds the room that the copies of a shared object take. */
const MOST_KEYS = 32;
/** The slots of the list of copies that one step goes through. */
const STEP = 4096;

const { hasOwnProperty: isOwn } = Object.prototype;

/**
 * Asking whether an object was met before is the dearest part of a large save's pause. An instance with
 * scalars alone, such as a tile, closes no cycle, so it is copied wherever it is met and the question is put
 * off. A form never changes, and so an object that was copied once is copied at each later meeting.
 */
export class FlatObjects {
  /** For each copy: the object and its place. */
  readonly #copies = new Tape();
  /** The plan of the copies that have each layout. */
  readonly #plans = new Map<unknown, SharedPlan>();
  readonly #kinds = new Map<object | null, Kind>();
  readonly #values: unknown[] = [null];

  constructor(
    private readonly writer: Writer,
    private readonly tape: Tape,
  ) {}

  /** Gives false if the object has to be met in the ordinary way. */
  copy(plan: SharedPlan, value: Bag): boolean {
    if (Array.isArray(value)) return false;
    const prototype: object | null = Object.getPrototypeOf(value);
    const kind = this.#kinds.get(prototype);
    if (!kind) this.#kinds.set(prototype, { plan, count: 1, form: undefined });
    else if (kind.plan !== plan) {
      // Whether one plan may refer to what another saved has to be known during the call.
      kind.plan = undefined;
      if (kind.form) this.writer.settle();
    } else if (!kind.form) {
      // An odd instance costs a class only some of its copies.
      if (++kind.count >= MANY && (kind.count & (kind.count - 1)) === 0) this.#learn(kind, plan, value);
    } else if (this.#read(kind.form, value)) {
      this.writer.cursor.reach(1);
      this.#copies.add(value);
      this.#copies.add(this.tape.addObject(kind.form.layout, this.#values));
      return true;
    }
    return false;
  }

  /** Meets the copied objects, some at each step, and turns each repeat into a reference. No more are copied. */
  *meet(): Generator<void> {
    this.writer.flat = undefined;
    const { length } = this.#copies;
    for (let from = 0; from < length; from += STEP) {
      this.#meetSome(from, Math.min(from + STEP, length));
      if (length > STEP) yield;
    }
    this.#copies.release();
    this.writer.identities.reorder();
  }

  #meetSome(from: number, to: number): void {
    const { tape } = this;
    const { identities } = this.writer;
    for (let index = from; index < to; index += 2) {
      const subject = this.#copies.get(index);
      const at = this.#copies.get(index + 1) as number;
      const plan = this.#plans.get(tape.get(at));
      if (identities.meet(subject, plan, NOBODY, at) >= 0) continue;
      identities.referFrom(at, subject, plan);
      tape.set(at, REFERENCE);
      for (let slot = at + HEADER; slot < tape.endOf(at); slot++) tape.set(slot, undefined);
    }
  }

  #learn(kind: Kind, plan: SharedPlan, value: Bag): void {
    const form = this.writer.flatForm(plan, value);
    const count = form?.layout.keys.length ?? 0;
    if (!form || count === 0 || count > MOST_KEYS || !this.#read(form, value)) return;
    kind.form = form;
    this.#plans.set(form.layout, plan);
  }

  #read({ parts, accepts }: FlatForm, value: Bag): boolean {
    const values = this.#values;
    let at = 0;
    try {
      for (const name in value) {
        if (!isOwn.call(value, name)) break;
        if (at === parts.length) return false;
        const part = parts[at++];
        if (name !== part.name) return false;
        if (part.index < 0) continue;
        let json = value[name];
        if (!isAsIs(part.asIs, json)) {
          json = part.others?.get(json);
          if (json === undefined) return false;
        }
        values[part.index] = json;
      }
      return at === parts.length && accepts(value);
    } catch {
      // The ordinary way says what is wrong.
      return false;
    }
  }
}
