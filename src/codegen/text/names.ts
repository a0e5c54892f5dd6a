import { isIdentifier } from "./quote.js";
import { camelCase, pascalCase } from "./words.js";

const KEYWORDS =
  `await break case catch class const continue debugger default delete do else enum export extends
  false finally for function if implements import in instanceof interface let new null package private
  protected public return static super switch this throw true try typeof var void while with yield`.split(
    /\s+/,
  );

/** Names that a module should not declare: the language's own, and those that generated code uses. */
const TAKEN_IN_MODULES =
  `any bigint boolean never number object string symbol undefined unknown arguments eval
  Array BigInt Boolean Date Error Function Infinity JSON Map Math NaN Number Object Omit Parameters Partial Pick
  Promise Record RegExp Set String Symbol Int8Array Int16Array Int32Array Uint8Array Uint8ClampedArray Uint16Array
  Uint32Array Float32Array Float64Array BigInt64Array BigUint64Array Json LinkedList Schema UnknownVariant
  SerializableClass t registry decode encode crypto fields context schema schemas schemaOf renameKeys
  jsonWithoutRefs taggedRecord withOriginalKeys withReservedKeys
  labelled fromContext omitted onlyUndefined openTuple subclassesFrom instance ReturnType`.split(/\s+/);

/** Hands out identifiers, each only once. */
export class Names {
  readonly #taken: Set<string>;

  constructor(taken: Iterable<string> = TAKEN_IN_MODULES) {
    this.#taken = new Set([...KEYWORDS, ...taken]);
  }

  isFree(name: string): boolean {
    return isIdentifier(name) && !this.#taken.has(name);
  }

  /** The first choice that is free, or else the first with a number. The first must be an identifier. */
  claim(...choices: string[]): string {
    let name = choices.find((choice) => this.isFree(choice));
    for (let count = 2; name === undefined; count++) {
      if (this.isFree(choices[0] + count)) name = choices[0] + count;
    }
    this.#taken.add(name);
    return name;
  }
}

function identifierFrom(cased: string, otherwise: string): string {
  return [cased, `_${cased}`].find((name) => cased && isIdentifier(name)) ?? otherwise;
}

export function typeName(text: string, otherwise = "Item"): string {
  return identifierFrom(pascalCase(text), otherwise);
}

export function schemaName(type: string): string {
  return identifierFrom(camelCase(`${type} schema`), "itemSchema");
}

/** A property for each wire key. A key that is already a good name keeps it, whatever comes before it. */
export function propertyNames(keys: readonly string[], taken: readonly string[] = []): string[] {
  const inherited = [...Object.getOwnPropertyNames(Object.prototype), "toJSON"];
  const names = new Names([...inherited, ...taken]);
  const isGood = (key: string): boolean => /^[^\p{Lu}_$][^_$]*$/u.test(key) && names.isFree(key);
  const kept = keys.map((key) => (isGood(key) ? names.claim(key) : undefined));
  return keys.map((key, index) => {
    const name = identifierFrom(camelCase(key), "field");
    const isReserved = KEYWORDS.includes(name) || inherited.includes(name);
    return kept[index] ?? names.claim(isReserved ? `${name}_` : name, key);
  });
}
