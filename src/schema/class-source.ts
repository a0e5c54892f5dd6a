// Some facts about a class show nowhere but in its source, short of running its constructor. Only code
// counts: comments, strings and regular expressions are skipped.

const TOKEN =
  /\s+|\/\/.*|\/\*[\s\S]*?\*\/|("(?:\\[\s\S]|[^"\\])*"|'(?:\\[\s\S]|[^'\\])*'|#?(?:[\w$\\]|[^\s -~])+|\+\+|--|[=!]=+|=>|[\s\S])/uy;
const TEMPLATE_TEXT = /(?:\\[\s\S]|\$(?!\{)|[^`\\$])*(`|\$\{)/y;
const REGEXP_REST = /(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n])+\//y;
/** After any other token, a slash starts a regular expression. */
const ENDS_VALUE =
  /^(?!(?:return|typeof|case|in|of|void|yield|await|else|do)$)(?:["'`)\]#$\w]|\+\+|--|[^ -~])/u;
/** What compilers put in the place of #private members for older runtimes. */
const PRIVATE_HELPER = /^_+(?:privateAdd|classPrivate(?:Field(?:Get|Set|Init)|MethodInit))/;

/** A word, sign or string, with the number of brackets around it. */
type Token = readonly [text: string, depth: number];

function tokensOf(source: string): Token[] {
  const tokens: Token[] = [];
  const open: string[] = [];
  let at = 0;
  let endsValue = false;
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const match = pattern.exec(source);
    if (match) at = pattern.lastIndex;
    return match?.[1];
  };
  while (at < source.length) {
    let text = take(TOKEN);
    if (text === undefined) continue;
    const closed = ")]}".includes(text) ? open.pop() : undefined;
    if (text === "`" || closed === "${") text = take(TEMPLATE_TEXT) ?? "`";
    else if (text === "/" && !endsValue) text = take(REGEXP_REST) ?? '""';
    const before = tokens.at(-1)?.[0];
    // A keyword after a dot is a property, and the bracket after a condition starts a statement.
    endsValue = closed !== "if" && (before === "." || ENDS_VALUE.test(text));
    tokens.push([text, open.length]);
    if (["(", "[", "{", "${"].includes(text))
      open.push(text === "(" && /^(?:if|for|while)$/.test(before ?? "") ? "if" : text);
  }
  return tokens;
}

/** Whether the source of the class, or of a class above it, has a token that passes the test. */
function someToken(
  prototype: object | null,
  clue: string | RegExp,
  test: (near: (offset: number) => string, isMember: boolean) => boolean,
): boolean {
  if (!prototype) return false;
  const ctor: unknown = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
  const source = typeof ctor === "function" ? Function.prototype.toString.call(ctor) : "";
  const tokens = (typeof clue === "string" ? source.includes(clue) : clue.test(source))
    ? tokensOf(source)
    : [];
  const isClass = tokens[0]?.[0] === "class";
  let isStatic = false;
  const found = tokens.some(([text, depth], index) => {
    const near = (offset: number): string => tokens[index + offset]?.[0] ?? "";
    const follows = /^(?:[;{}]|get|set|async|accessor|\*)$/.test(near(-1)) || ENDS_VALUE.test(near(-1));
    const isMember = isClass && depth === 1 && follows && !isStatic;
    isStatic = text === "static" || (isStatic && /^(?:get|set|async|accessor|\*)$/.test(text));
    return test(near, isMember);
  });
  return found || someToken(Object.getPrototypeOf(prototype), clue, test);
}

const privacy = new WeakMap<object, boolean>();

/** Whether instances have #private fields or methods, which only their constructor can give them. */
export function hasPrivateMembers(prototype: object): boolean {
  const found =
    privacy.get(prototype) ??
    someToken(prototype, /#|rivate|accessor/, (near, isMember) => {
      if (isMember) return near(0)[0] === "#" || (near(0) === "accessor" && /^[\w$]/.test(near(1)));
      return PRIVATE_HELPER.test(near(0)) && near(1) === "(" && near(2) === "this";
    });
  privacy.set(prototype, found);
  return found;
}

/** Whether the class declares this property, or assigns it to `this`. */
export function declaresProperty(prototype: object, name: string): boolean {
  return someToken(prototype, name, (near, isMember) => {
    if (near(0) !== name && near(0).slice(1, -1) !== name) return false;
    if (near(0) !== name && !/^["']/.test(near(0))) return false;
    if (isMember) return near(1) !== "(";
    // The last is how compilers define a field for older runtimes: `define(this, "type", …)`.
    const around = near(-2) + near(-1);
    if (around === "this,") return near(0) !== name && near(-3) === "(";
    return (around === "this." && near(1) === "=") || (around === "this[" && near(2) === "=");
  });
}

export function usesThis(method: unknown): boolean {
  return tokensOf(String(method)).some(([text]) => text === "this");
}
