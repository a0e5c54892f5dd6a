import type { Display } from "./display.js";
import { Player } from "./entities.js";
import { Floor, STAIRS } from "./floor.js";
import { Random } from "./random.js";

export const MOVES: Record<string, [number, number]> = { h: [-1, 0], j: [0, 1], k: [0, -1], l: [1, 0] };

/** @serializable */
export class Game {
  readonly random: Random;
  readonly player: Player;
  turn = 0;
  private messages = ["Find the stairs."];

  constructor(
    seed: number,
    private readonly display: Display,
  ) {
    this.random = new Random(seed);
    this.player = new Player(new Floor(this, 1));
  }

  say(message: string): void {
    this.messages = [...this.messages.slice(-2), message];
  }

  enter(depth: number): void {
    const { player } = this;
    player.floor.remove(player);
    player.floor = new Floor(this, depth);
    [player.x, player.y] = player.floor.freeSpot();
    player.floor.entities.push(player);
  }

  /** One turn: a key of `MOVES` moves or attacks, "u" uses an item, and any other waits. */
  play(key: string): void {
    const { player } = this;
    if (Object.hasOwn(MOVES, key)) player.step(...MOVES[key]);
    else if (key === "u") player.inventory.useFirst();
    if (player.floor.tiles[player.y][player.x] === STAIRS) this.enter(player.floor.depth + 1);
    for (const monster of player.floor.monsters) if (monster.floor === player.floor) monster.ai.act(monster);
    if (++this.turn % 10 === 0) player.fighter.heal(1);
    this.draw();
  }

  draw(): void {
    const { floor, fighter, level, inventory } = this.player;
    const rows = floor.tiles.map((row) => row.map((tile) => tile.glyph));
    for (const { x, y, glyph } of [...floor.entities, this.player]) rows[y][x] = glyph;
    this.display.show([
      ...rows.map((row) => row.join("")),
      `Turn ${this.turn}  Depth ${floor.depth}  Level ${level}  HP ${fighter.hp}/${fighter.maxHp}`,
      `Pack: ${inventory.items.map((kind) => kind.name).join(", ")}`,
      ...this.messages,
    ]);
  }
}
