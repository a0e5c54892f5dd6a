import type { Actor, Player } from "./entities.js";
import type { ItemKind } from "./items.js";

export class Fighter {
  private wounds = 0;

  constructor(
    readonly owner: Actor,
    public maxHp: number,
    private power: number,
  ) {}

  get hp(): number {
    return this.maxHp - this.wounds;
  }

  get isHurt(): boolean {
    return this.wounds > 0;
  }

  heal(amount: number): void {
    this.wounds = Math.max(0, this.wounds - amount);
  }

  sharpen(): void {
    this.power++;
  }

  attack(target: Actor): void {
    const { game } = this.owner.floor;
    const damage = game.random.between(1, this.power);
    target.fighter.wounds += damage;
    game.say(`The ${this.owner.name} hits the ${target.name} for ${damage}.`);
    if (target.fighter.hp <= 0) target.die();
  }
}

export class Inventory {
  readonly items: ItemKind[] = [];
  readonly used = new Map<ItemKind, number>();

  constructor(private readonly owner: Player) {}

  useFirst(): void {
    const kind = this.items.shift();
    if (!kind) return;
    this.used.set(kind, (this.used.get(kind) ?? 0) + 1);
    this.owner.floor.game.say(`You use the ${kind.name}.`);
    kind.use(this.owner);
  }
}
