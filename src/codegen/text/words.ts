import { isIdentifier } from "./quote.js";

const BOUNDARY = / +|(?<=[\p{Ll}\d])(?=\p{Lu}\p{Ll})|(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u;

/** The runs of any text that can stand in an identifier. */
export function wordsOf(text: string): string[] {
  const kept = [...text.replace(/['’]/g, "")].map((char) =>
    char !== "_" && char !== "$" && isIdentifier(`a${char}`) ? char : " ",
  );
  return kept.join("").split(BOUNDARY).filter(Boolean);
}

function capitalised(word: string): string {
  return word[0].toUpperCase() + word.slice(1).toLowerCase();
}

export function pascalCase(text: string): string {
  return wordsOf(text).map(capitalised).join("");
}

export function camelCase(text: string): string {
  const [first = "", ...rest] = wordsOf(text);
  return first.toLowerCase() + rest.map(capitalised).join("");
}

const SINGULARS: readonly (readonly [RegExp, string])[] = [
  [/(child)ren$/i, "$1"],
  [/(p)eople$/i, "$1erson"],
  [/(vert|ind)ices$/i, "$1ex"],
  [/(matr)ices$/i, "$1ix"],
  [/(lea|shel|wol|hal)ves$/i, "$1f"],
  [/(series|species|news|[^ao]us|ss|[sx]is|alias|atlas|canvas)$/i, "$1"],
  [/(movie|cookie|zombie|cache)s$/i, "$1"],
  [/(..)ies$/i, "$1y"],
  [/(ss|sh|ch|x|hero|status|bonus|alias|atlas)es$/i, "$1"],
  [/(..)s$/i, "$1"],
];

/** English only; any other word comes back as it is. */
export function singular(word: string): string {
  const rule = SINGULARS.find(([ending]) => ending.test(word));
  return rule ? word.replace(...rule) : word;
}
