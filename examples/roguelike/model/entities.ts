import type { Ai } from "./ai.js";
import { Fighter, Inventory } from "./components.js";
import type { Floor } from "./floor.js";
import type { ItemKind } from "./items.js";

export abstract class Entity {
  x: number;
  y: number;

  constructor(
    public floor: Floor,
    readonly name: string,
    readonly glyph: string,
  ) {
    [this.x, this.y] = floor.freeSpot();
    floor.entities.push(this);
  }

  distanceTo(other: Entity): number {
    return Math.max(Math.abs(other.x - this.x), Math.abs(other.y - this.y));
  }
}

export class Loot extends Entity {
  constructor(
    floor: Floor,
    readonly kind: ItemKind,
  ) {
    super(floor, kind.name, kind.glyph);
  }
}

export abstract class Actor extends Entity {
  readonly fighter: Fighter;

  constructor(floor: Floor, name: string, glyph: string, hp: number, power: number) {
    super(floor, name, glyph);
    this.fighter = new Fighter(this, hp, power);
  }

  abstract die(): void;

  step(dx: number, dy: number): void {
    const [x, y] = [this.x + dx, this.y + dy];
    const other = this.floor.entitiesAt(x, y).find((entity) => entity instanceof Actor);
    if (other instanceof Actor) {
      if (other instanceof Player !== this instanceof Player) this.fighter.attack(other);
    } else if (this.floor.tiles[y][x].isOpen) [this.x, this.y] = [x, y];
  }
}

export class Monster extends Actor {
  constructor(
    floor: Floor,
    name: string,
    public ai: Ai,
  ) {
    super(floor, name, name[0], 4 + 2 * floor.depth, 1 + floor.depth);
  }

  die(): void {
    this.floor.remove(this);
    this.floor.game.say(`The ${this.name} dies.`);
    this.floor.game.player.earn(this.floor.depth);
  }
}

export class Player extends Actor {
  readonly inventory = new Inventory(this);
  level = 1;
  private xp = 0;

  constructor(floor: Floor) {
    super(floor, "hero", "@", 30, 4);
  }

  override step(dx: number, dy: number): void {
    super.step(dx, dy);
    for (const entity of this.floor.entitiesAt(this.x, this.y)) {
      if (!(entity instanceof Loot)) continue;
      this.floor.remove(entity);
      this.inventory.items.push(entity.kind);
    }
  }

  earn(xp: number): void {
    this.xp += xp;
    if (this.xp < 3 * this.level) return;
    this.xp -= 3 * this.level++;
    this.fighter.maxHp += 5;
  }

  die(): void {
    this.fighter.heal(Infinity);
    this.floor.game.say("You black out, and wake near the surface.");
    this.floor.game.enter(1);
  }
}
