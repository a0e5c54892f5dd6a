import type { Primitive } from "../../schema/def.js";

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;
/** Compilers lag behind Unicode in these, and some of them cannot be seen. */
const DOUBTFUL = /[\u{10000}-\u{10ffff}\p{Cf}\p{Po}]/u;
const INVISIBLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

export function isIdentifier(text: string): boolean {
  return IDENTIFIER.test(text) && !DOUBTFUL.test(text);
}

/** The one way in which users' text enters generated code. */
export function literal(value: Primitive): string {
  const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(INVISIBLE, (found) => found.split("").map(escapeUnit).join(""));
}

/** A key in an object literal, a class or a type. */
export function propertyKey(name: string): string {
  if (name === "__proto__") return `[${literal(name)}]`;
  return isIdentifier(name) ? name : literal(name);
}

/** What follows an object to read one of its properties. */
export function access(name: string): string {
  return isIdentifier(name) ? `.${name}` : `[${literal(name)}]`;
}
