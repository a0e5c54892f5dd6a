import { fileOf, isConstant, type Name, type NameKind } from "./record.js";

/** A class's own name beats that of something that may be a class, which beats another name for a class. */
const TAG_RANKS: Partial<Record<NameKind, number>> = { class: 0, either: 1, result: 1 };
const ALIAS_RANK = 2;

/** Who has each name. Where several have an equal claim, nobody does: a save could not tell them apart. */
export class Claims {
  readonly #best = new Map<string, { rank: number; holders: Map<string, string> }>();

  add(name: string, rank: number, [, own, , place]: Name): void {
    let best = this.#best.get(name);
    if (!best || rank < best.rank) {
      best = { rank, holders: new Map() };
      this.#best.set(name, best);
    }
    if (rank === best.rank) best.holders.set(`${place} ${own}`, fileOf(place));
  }

  belongsTo(name: string, [, own, , place]: Name): boolean {
    const holders = this.#best.get(name)?.holders;
    return holders?.size === 1 && holders.has(`${place} ${own}`);
  }

  filesOf(name: string): string[] {
    return [...(this.#best.get(name)?.holders.values() ?? [])];
  }
}

export function claimsOf(names: readonly Name[]): { tags: Claims; functions: Claims } {
  const tags = new Claims();
  const functions = new Claims();
  for (const each of names) {
    const [kind, name, aliases] = each;
    const rank = TAG_RANKS[kind];
    if (rank !== undefined) {
      tags.add(name, rank, each);
      for (const alias of aliases) tags.add(alias, ALIAS_RANK, each);
    }
    if (!isConstant(kind)) continue;
    functions.add(name, 0, each);
    for (const alias of aliases) functions.add(alias, ALIAS_RANK, each);
  }
  return { tags, functions };
}
