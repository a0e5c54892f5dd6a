import type { Primitive } from "../../schema/def.js";

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;
/** The blocks of the major scripts. Elsewhere Unicode still grows, and compilers lag behind runtimes. */
const SETTLED =
  /^[\w$\xc0-\u06ff\u0900-\u0c4d\u0c80-\u0ccd\u0d00-\u0e7f\u10d0-\u137f\u1e00-\u1fff\u3041-\u30fa\u30fc\u4e00-\u9fa5\uac00-\ud7a3]+$/;
const INVISIBLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

export function isIdentifier(text: string): boolean {
  return IDENTIFIER.test(text) && SETTLED.test(text);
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
