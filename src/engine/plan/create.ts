import type { Bag } from "../../json/value.js";
import type { StructDef } from "../../schema/def.js";
import type { LoadState } from "../graph/pending.js";
import { heldBy, holds, type Saved } from "./alike.js";
import { makeInstance } from "./instance.js";
import { difference } from "./put-back.js";

/**
 * Runs `create`, and tells the names of the fields that it read. Until it returns, each field is
 * a getter; afterwards the object that it got is plain data, which the instance may keep.
 */
export function createNoting(def: StructDef, values: Bag, load: LoadState): [Bag, ReadonlySet<string>] {
  const { named, reads } = sourceOf(def);
  if (reads) return [makeInstance(def, values, load), reads];
  const read = new Set<string>();
  const given: Bag = {};
  const isPresent = (name: string): boolean => Object.hasOwn(values, name);
  for (const name of def.args) {
    // Where the code names a missing field, it may ask `"title" in fields`, which a getter would mislead.
    if (!isPresent(name) && named.has(name)) read.add(name);
    else
      Object.defineProperty(given, name, {
        enumerable: isPresent(name),
        configurable: true,
        get() {
          read.add(name);
          return values[name];
        },
        set(value) {
          values[name] = value;
          Reflect.defineProperty(given, name, { enumerable: true });
        },
      });
  }
  const instance = makeInstance(def, given, load);
  for (const name of def.args) {
    if (!Object.getOwnPropertyDescriptor(given, name)?.get) continue;
    if (isPresent(name)) Reflect.defineProperty(given, name, { value: values[name], writable: true });
    else Reflect.deleteProperty(given, name);
  }
  return [instance, read];
}

/** To read all fields, as `{ ...fields }` does, does not show whether one was changed on purpose or dropped. */
export function noticeDropped(def: StructDef, instance: Bag, saved: Saved[], load: LoadState): void {
  for (const each of saved) {
    const [field, value] = each;
    if (value === undefined || sourceOf(def).named.has(field.name) || holds(instance, each, load)) continue;
    const change = difference(def, "loads as", heldBy(instance, field), each);
    const fix = "leave it out of args to have it assigned, or set putBack: false if the change is meant";
    load.notice(def.create as object, `${def.label} ${field.name}`, `${change}; ${fix}`, instance, field.key);
  }
}

/** The first parameter, if it is a simple pattern, one name or absent; and all that follows it. */
const FIRST_PARAMETER = /^(?:[\w$\s]*\()?\s*(?:\{([\w$\s,:]*)\}|([\w$]*))\s*(?:[,)]|=>)([\s\S]*)/;
/** An expression such as `new Hero(f.name, { hp: f.hp })`, which reads all that it names. */
const NO_BRANCH = /^(?!.*return)(?:[^=]*=>)?[\w$\s.,:(){}[\]]*$/s;

interface Source {
  /** The words in `create`, and the quoted ones in its class. */
  readonly named: ReadonlySet<string>;
  /** What it reads, where its source leaves no doubt. That saves the slow getters. */
  readonly reads: ReadonlySet<string> | undefined;
}

const sources = new WeakMap<StructDef, Source>();

function sourceOf(def: StructDef): Source {
  if (sources.has(def)) return sources.get(def) as Source;
  const [create, ctor] = [def.create, def.ctor].map((each) => Function.prototype.toString.call(each));
  const named = new Set(`${create} ${ctor.match(/["'`][\p{L}\w$]+/gu)}`.match(/[\p{L}\w$]+/gu));
  const [, pattern = "", name, rest] = FIRST_PARAMETER.exec(create) ?? [];
  const chains = rest?.match(/(?:[\w$]+\.)*[\w$]+/g)?.map((chain) => chain.split(".")) ?? [];
  const uses = chains.filter(([first]) => first === name).map(([, field]) => field);
  const isCertain = uses.length === 0 || (uses.every(Boolean) && NO_BRANCH.test(rest));
  const isClear = rest && isCertain && !/arguments|eval|native code|bytecode/.test(rest);
  const taken = pattern.split(",").map((each) => each.split(":")[0].trim());
  const source = { named, reads: isClear ? new Set([...taken, ...uses].filter(Boolean)) : undefined };
  sources.set(def, source);
  return source;
}
