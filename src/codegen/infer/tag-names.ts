import { isOpenEnded } from "./known-formats.js";

/** A path, a class, its type arguments, and an assembly (.NET) or a namespace (data contracts). */
const QUALIFIED = /^((?:[\p{L}\d_]*[.+$])*)(\p{Lu}[\p{L}\d_]*)(`\d.*?)?(\[,*\])*(, [^[\]]+|:#.*)?$/u;
const LONGEST_NAME = 2000;

/** The parts of a class's full name as .NET and Java write it, such as "Game.Units.Orc, Game". */
export function qualifiedName(tag: unknown): { owner: string; name: string } | undefined {
  const isCandidate = typeof tag === "string" && tag.length < LONGEST_NAME && !isOpenEnded([tag]);
  const [, path, name, generics = "", array, assembly] = (isCandidate && QUALIFIED.exec(tag)) || [];
  if (!path && !assembly) return undefined;
  const typeArguments = [...generics.matchAll(/\[(?:\w+[.+])*(\w+)/g)].map(([, each]) => each);
  return {
    owner: path.split(/[.+$]/).at(-2) || "Own",
    name: [...typeArguments.slice(0, 3), name, array ? "Array" : ""].join(" "),
  };
}

/** Whether it is spelled as classes are: `Cat` or `Game_Actor`, but not `CAT`. */
export function isCapitalised(tag: unknown): boolean {
  return typeof tag === "string" && /^\p{Lu}[\p{L}\d_]*$/u.test(tag) && /\p{Ll}/u.test(tag);
}
