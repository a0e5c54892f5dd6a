import { Confused } from "./ai.js";
import type { Player } from "./entities.js";

export class ItemKind {
  static readonly POTION = new ItemKind("potion", "!", (user) => user.fighter.heal(12));
  static readonly WHETSTONE = new ItemKind("whetstone", "*", (user) => user.fighter.sharpen());
  static readonly SCROLL = new ItemKind("scroll of confusion", "?", (user) => {
    for (const monster of user.floor.monsters) monster.ai = new Confused(monster.ai, 12);
  });
  static readonly ALL = [ItemKind.POTION, ItemKind.WHETSTONE, ItemKind.SCROLL];

  private constructor(
    readonly name: string,
    readonly glyph: string,
    readonly use: (user: Player) => void,
  ) {}
}
