// What the source of a class shows of its #private fields.
import { isObject } from "../../json/value.js";
import { declaresProperty, hasOwnPrivateMembers } from "../../schema/class-source.js";
import { sourceFactsOf } from "../../schema/source-facts.js";
import { constructorSource } from "../../schema/source-tokens.js";
import { findProperty } from "../../schema/struct.js";
import { type Name, read } from "./reflect.js";

/** A prototype without those above it. */
function alone(prototype: object): object {
  return Object.create(null, Object.getOwnPropertyDescriptors(prototype));
}

/** The #private fields that one class declares. What looks like one may be a method, or a colour in a string. */
function fieldsOf(prototype: object): string[] {
  const names = new Set(constructorSource(prototype).match(/#[\p{ID_Continue}$]+/gu));
  return [...names].filter((name) => declaresProperty(alone(prototype), name));
}

function prototypesOf(object: object): object[] {
  const prototype: object | null = Object.getPrototypeOf(object);
  return prototype ? [prototype, ...prototypesOf(prototype)] : [];
}

/** A compiler for older runtimes moved them to `WeakMap`s, where they have no names. */
function hasNamelessMembers(prototypes: readonly object[]): boolean {
  const hasNamed = (each: object): boolean =>
    constructorSource(each).includes(".#") || fieldsOf(each).length > 0;
  return prototypes.some((each) => hasOwnPrivateMembers(each) && !hasNamed(each));
}

/** `return this.#gold`, or a copy such as `return [...this.#gems]`. */
const SHOWN_WHOLE = /^[^{]*\{\s*return\s*(?:[[{]\s*\.\.\.|new \w+\()?this\.(#[\w$]+)\s*[\]})]?[;\s]*\}$/;

/** The #private fields of an object that the plugin did not open, and that no compared getter shows whole. */
export function unseenFields(object: object, ignored: ReadonlySet<unknown> | undefined): string[] {
  // Those of a platform's class, such as Node's URL, are its own business.
  const isOfPlatform = (ctor: unknown): boolean => read(globalThis, String(read(ctor, "name"))) === ctor;
  const source = sourceFactsOf(Object.getPrototypeOf(object));
  const prototypes = prototypesOf(object).filter(
    (each) => !source?.covers(each) && !isOfPlatform(read(each, "constructor")),
  );
  if (hasNamelessMembers(prototypes)) return ["#private members"];
  return prototypes.flatMap((prototype) => {
    const shown = Object.entries(Object.getOwnPropertyDescriptors(prototype)).map(([name, { get }]) =>
      ignored?.has(name) ? undefined : SHOWN_WHOLE.exec(String(get))?.[1],
    );
    return fieldsOf(prototype).filter((name) => !shown.includes(name));
  });
}

/** Whether a getter reads #private state: itself, or through the getters and methods that it reaches from `this`. */
export function readsPrivateState(object: unknown, name: Name, seen = new Set<unknown>()): boolean {
  const property = isObject(object) ? findProperty(object, name as string) : undefined;
  const code: unknown = property?.get ?? property?.value;
  if (typeof code !== "function" || seen.has(code)) return false;
  seen.add(code);
  const source = Function.prototype.toString.call(code);
  if (/\bthis\??\.#/.test(source)) return true;
  if (/\(this[,)]/.test(source) && hasNamelessMembers(prototypesOf(object as object))) return true;
  return [...source.matchAll(/\bthis((?:\??\.[\w$]+)+)/g)].some(([, chain]) => {
    let holder = object;
    for (const step of chain.split(/\??\./).slice(1)) {
      if (readsPrivateState(holder, step, seen)) return true;
      holder = read(holder, step);
    }
    return false;
  });
}
