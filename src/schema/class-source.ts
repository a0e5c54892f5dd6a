// Some facts about a class show nowhere but in its source, short of running its constructor. Only code
// counts: comments, strings and regular expressions are skipped.

import { hasCompiledPrivates } from "./compiled-private.js";
import { constructorSource, ENDS_VALUE, tokensOf } from "./source-tokens.js";

/** What compilers put in the place of #private members for older runtimes. */
const PRIVATE_HELPER =
  /^_+(?:privateAdd|classPrivate(?:Field(?:Get|Set|Init)|MethodInit)|class_private_\w+_init)/;

/** Whether the source of this one class has a token that passes the test. */
function someToken(
  prototype: object,
  clue: string | RegExp,
  test: (near: (offset: number) => string, isMember: boolean) => boolean,
): boolean {
  const source = constructorSource(prototype);
  const tokens = (typeof clue === "string" ? source.includes(clue) : clue.test(source))
    ? tokensOf(source)
    : [];
  const isClass = tokens[0]?.[0] === "class";
  let isStatic = false;
  return tokens.some(([text, depth], index) => {
    const near = (offset: number): string => tokens[index + offset]?.[0] ?? "";
    const follows = /^(?:[;{}]|get|set|async|accessor|\*)$/.test(near(-1)) || ENDS_VALUE.test(near(-1));
    const isMember = isClass && depth === 1 && follows && !isStatic;
    isStatic = text === "static" || (isStatic && /^(?:get|set|async|accessor|\*)$/.test(text));
    return test(near, isMember);
  });
}

function someInChain(prototype: object | null, test: (prototype: object) => boolean): boolean {
  return !!prototype && (test(prototype) || someInChain(Object.getPrototypeOf(prototype), test));
}

const privacy = new WeakMap<object, boolean>();

/** Whether instances have #private fields or methods, which only their constructor can give them. */
export function hasPrivateMembers(prototype: object): boolean {
  return someInChain(prototype, hasOwnPrivateMembers);
}

/** The same of one class, without those above it. */
export function hasOwnPrivateMembers(prototype: object): boolean {
  const known = privacy.get(prototype);
  if (known !== undefined) return known;
  const found =
    someToken(prototype, /#|rivate|accessor/, (near, isMember) => {
      if (isMember) return near(0)[0] === "#" || (near(0) === "accessor" && /^[\w$]/.test(near(1)));
      return PRIVATE_HELPER.test(near(0)) && near(1) === "(" && /^_?this/.test(near(2));
    }) || hasCompiledPrivates(prototype);
  privacy.set(prototype, found);
  return found;
}

/** Whether the class declares this property, or assigns it to `this`. */
export function declaresProperty(prototype: object, name: string): boolean {
  return someInChain(prototype, (each) =>
    someToken(each, name, (near, isMember) => {
      if (near(0) !== name && near(0).slice(1, -1) !== name) return false;
      if (near(0) !== name && !/^["']/.test(near(0))) return false;
      if (isMember) return near(1) !== "(";
      // The last is how compilers define a field for older runtimes: `define(this, "type", …)`.
      const around = near(-2) + near(-1);
      if (around === "this,") return near(0) !== name && near(-3) === "(";
      return (around === "this." && near(1) === "=") || (around === "this[" && near(2) === "=");
    }),
  );
}

export function usesThis(method: unknown): boolean {
  return tokensOf(String(method)).some(([text]) => text === "this");
}
