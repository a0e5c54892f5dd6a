// For older runtimes, a compiler turns #hp into a variable outside the class, and a minifier then renames
// it and the helpers. What remains is a pair: the constructor enters the instance under that key, and some
// code reads it back through a helper. Either half alone is ordinary code, as is `cache.get(this)`.
//
//   tsc                  k.set(this, 3)                  get(this, k, "f")
//   esbuild, swc         add(this, k, 3)                 get(this, k)
//   Babel, Vite          add(this, k, 3)                 get(k, this)
//   Babel's loose mode   defineProperty(this, k, {…})    base(this, k)[k]

import { constructorSource, sourceOf, type Token, tokensOf } from "./source-tokens.js";

/** A minifier's name or a compiler's. A name that a person chose is no evidence. */
const NAME = "(?:[a-zA-Z$][\\w$]{0,2}|_[\\w$]*)";
/** A helper by such a name, from a module of helpers, or written in place. */
const HELPER = `(?:(?<![\\w$.])${NAME}(?:\\._)?|[)}])`;
/** Where a class became a function, `this` is a variable, which may take the parent's result on the spot. */
const SELF = `(?:this|${NAME}(?:=(?:[^(),;]|\\((?:[^()]|\\((?:[^()]|\\([^()]*\\))*\\))*\\))+)?)`;
/** A statement that enters the instance: the key is a map, or the second argument. */
const ENTRY = `(?<=[{;,!]| return )(?:([\\w$]+)\\.(?:set|add)\\(${SELF}[,)]|(?:${HELPER}|function\\([^)]*\\)\\{\\}|\\(0,[\\w$.]+\\)|Object\\.defineProperty)\\(${SELF},(?:${NAME}=)?(${NAME})(?:,|\\)(?!\\))))`;
/** A helper that is used once is written in place, with its message, or as Babel's `k.get(check(k, this))`. */
const READ_IN_PLACE =
  /private (?:\w+ on non-instance|member from an|element is not pr|method")|\b(\w+)(?:=[\w$]+\))?\.get\([\w$]+\(\1,/i;
const ENTRY_IN_PLACE = /\(.Cannot \w+ the same private (?:member more|elements twice)/;

/** A function's code without spaces, and with a semicolon for each comma that parts statements. */
function codeOf(tokens: Token[], isOutline = false): string {
  const within: string[] = [];
  let code = "";
  for (const [text, depth] of tokens) {
    within.length = depth;
    const isNested = isOutline && within.filter((each) => each === "{" || each === "return").length > 1;
    const inner = within[depth - 1];
    if (inner === "{" ? text === "return" : inner === "return" && text === ";")
      within[depth - 1] = text === ";" ? "{" : text;
    within[depth] = text;
    if (isNested) continue;
    code +=
      text === "," && inner === "{"
        ? ";"
        : /^(?:return|var|let|const|new|void|of)$/.test(text)
          ? ` ${text} `
          : text;
  }
  return code;
}

function constructorOf(source: string): Token[] {
  const tokens = tokensOf(source);
  if (tokens[0]?.[0] !== "class") return tokens;
  const start = tokens.findIndex(([text, depth]) => text === "constructor" && depth === 1);
  const end = tokens.findIndex(([text, depth], at) => at > start && text === "}" && depth === 1);
  return start < 0 ? [] : tokens.slice(start, end + 1).map(([text, depth]) => [text, depth - 1]);
}

/** Whether the code has a parameter or variable of this name. */
function declares(code: string, key: string): boolean {
  return new RegExp(`^[^)]*(?:function|[(,:{;])${key}[(,)=};]|(?<![\\w$.])${key}(?:=(?!=)| of )`).test(code);
}

/**
 * `add(this, Position)` with `get(this, Position)` has the same shape once it is minified. Where a method
 * only returns what it reads, it can be asked: a compiler's helper says that a stranger has no such member.
 */
function isPrivateRead(method: () => unknown): boolean {
  try {
    method.call(Object.freeze({}));
    return false;
  } catch (error) {
    return /private/i.test(String(error));
  }
}

export function hasCompiledPrivates(prototype: object): boolean {
  const source = constructorSource(prototype);
  // Spares most classes the work below.
  if (!/\.(?:set|add)\(|[\w$)]\s*,\s*(?:[\w$]{1,3}|_[\w$]*)[,)=]/.test(source)) return false;
  const ctor = constructorOf(source);
  const outline = codeOf(ctor, true);
  if (ENTRY_IN_PLACE.test(codeOf(ctor))) return true;
  const entries = [...outline.matchAll(new RegExp(ENTRY, "g"))];
  if (entries.length === 0) return false;
  const methods = Object.values(Object.getOwnPropertyDescriptors(prototype))
    .flatMap(({ value, get, set }) => [value, get, set])
    .filter((method) => sourceOf(method) !== source)
    .map((method) => [codeOf(tokensOf(sourceOf(method))), method] as const);
  const codes = [codeOf(ctor), ...methods.map(([code]) => code)];

  return entries.some(([entry, map, argument]) => {
    const key = (map ?? argument ?? "").replace(/\$/g, "\\$&");
    const isUnpacked = new RegExp(` (?:let|const|var) \\{(?:[^}]*[:;])?${key}[;}=]`).test(codes[0]);
    if (isUnpacked || declares(outline, key)) return false;
    const has = (shape: string): boolean => codes.some((code) => new RegExp(shape).test(code));
    if (codes.some((code) => READ_IN_PLACE.test(code)) && !entry.startsWith("Object")) return true;
    if (map) return has(`,${key},"(?:f"\\)|[ma]",)`);
    if (entry.startsWith("Object")) return has(`,${key}\\)\\[${key}\\]`);
    const call = `\\((?:${SELF},${key}|${key},${SELF})(?:,${NAME}|,"(?:get|update)")?\\)`;
    const asked = methods.find(([code]) =>
      new RegExp(`^(?!async)[\\w$]+\\(\\)\\{ return ${HELPER}${call}[\\w$.;]*\\}$`).test(code),
    );
    if (asked) return isPrivateRead(asked[1]);
    // A read is a call whose result is used, and it does not go through the helper that made the entry.
    const read = new RegExp(`(?<![{;]|&&)${HELPER}${call}|${HELPER}${call}(?![;}])`, "g");
    return codes.some(
      (code, at) =>
        (at === 0 || !declares(code, key)) && code.match(read)?.some((each) => at > 0 || each !== entry),
    );
  });
}
