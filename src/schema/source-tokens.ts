// A function's source as tokens. Comments and the text of templates and regular expressions are skipped.

const TOKEN =
  /\s+|\/\/.*|\/\*[\s\S]*?\*\/|("(?:\\[\s\S]|[^"\\])*"|'(?:\\[\s\S]|[^'\\])*'|#?(?:[\w$\\]|[^\s -~])+|\+\+|--|[=!]=+|=>|[\s\S])/uy;
const TEMPLATE_TEXT = /(?:\\[\s\S]|\$(?!\{)|[^`\\$])*(`|\$\{)/y;
const REGEXP_REST = /(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n])+\//y;
/** After any other token, a slash starts a regular expression. */
export const ENDS_VALUE =
  /^(?!(?:return|typeof|case|in|of|void|yield|await|else|do)$)(?:["'`)\]#$\w]|\+\+|--|[^ -~])/u;

/** A word, sign or string, with the number of brackets around it. */
export type Token = readonly [text: string, depth: number];

export function tokensOf(source: string): Token[] {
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
    const before = tokens[tokens.length - 1]?.[0];
    // A keyword after a dot is a property, and the bracket after a condition starts a statement.
    endsValue = closed !== "if" && (before === "." || ENDS_VALUE.test(text));
    tokens.push([text, open.length]);
    if (["(", "[", "{", "${"].includes(text))
      open.push(text === "(" && /^(?:if|for|while)$/.test(before ?? "") ? "if" : text);
  }
  return tokens;
}

/** The constructor that a prototype names as its own. */
export function constructorSource(prototype: object): string {
  return sourceOf(Object.getOwnPropertyDescriptor(prototype, "constructor")?.value);
}

export function sourceOf(value: unknown): string {
  return typeof value === "function" ? Function.prototype.toString.call(value) : "";
}
