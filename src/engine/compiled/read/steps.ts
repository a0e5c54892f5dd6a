import { type JsonObject, setOwn } from "../../../json/value.js";
import { ID, isVersionKey, RESERVED_KEYS, TYPE } from "../../../schema/wire.js";
import type { StructPlan } from "../../plan/plan.js";
import { CLOSE_OBJECT, OPEN_OBJECT } from "../bytes/codes.js";
import { Pattern } from "../bytes/pattern.js";
import { readJson } from "../bytes/read-json.js";
import { readKey } from "../bytes/read-string.js";
import { decline } from "../decline.js";
import type { Scanner } from "./tape.js";

// The steps of a generated scanner. One for each field follows, and then one for each version marker.
export const START = 0;
export const END = 1;
export const AT_ID = 2;
export const FOREIGN = 3;
export const FIRST_FIELD = 4;

/**
 * Finds the next step in an object that is not laid out as tagwire writes it. Other writers are regular
 * too, so it first tries the very bytes that followed this step last time.
 */
export class StepFinder {
  readonly #plan: StructPlan;
  readonly #lastTime: { readonly text: Pattern; step: number }[] = [];
  #steps: Map<string, number> | undefined;
  #foreignKey = "";

  constructor(plan: StructPlan) {
    this.#plan = plan;
  }

  next(input: Scanner, depth: number, done: number): number {
    const guess = this.#lastTime[done];
    return guess?.text.take(input) ? guess.step : this.#learn(input, depth, done);
  }

  addForeign(input: Scanner, depth: number, foreign: JsonObject = {}): JsonObject {
    input.leftJson = true;
    setOwn(foreign, this.#foreignKey, readJson(input, depth + 1));
    return foreign;
  }

  #learn(input: Scanner, depth: number, done: number): number {
    const start = input.pos;
    const step = this.#lookUp(input, depth, done);
    if (step === FOREIGN) return step;
    if (step !== END) input.peek();
    this.#lastTime[done] ??= { text: new Pattern(), step };
    this.#lastTime[done].text.learn(input.bytes, start, input.pos);
    this.#lastTime[done].step = step;
    return step;
  }

  #lookUp(input: Scanner, depth: number, done: number): number {
    const { fields, markers, inlineTagKey, def } = this.#plan;
    this.#steps ??= new Map(
      [...fields.map(({ key }) => key), ...markers.map(([key]) => key)].map((key, index) => [
        key,
        FIRST_FIELD + index,
      ]),
    );
    let more = done === START ? input.open(OPEN_OBJECT, depth) : input.more(CLOSE_OBJECT);
    for (; more; more = input.more(CLOSE_OBJECT)) {
      const key = readKey(input);
      if (key !== inlineTagKey)
        return this.#steps.get(key) ?? (key === ID ? AT_ID : this.#foreign(input, key));
      // Of two tags the last would count.
      if (readJson(input, depth + 1) !== def.tag) decline();
    }
    return END;
  }

  #foreign(input: Scanner, key: string): number {
    const { unknownFields, indexByKey } = this.#plan;
    if (
      unknownFields === "error" ||
      input.settings.lenient ||
      indexByKey.has(key) ||
      RESERVED_KEYS.includes(key) ||
      isVersionKey(key) ||
      key === TYPE
    )
      decline();
    this.#foreignKey = key;
    return FOREIGN;
  }
}
