import { Asleep, Wander } from "./ai.js";
import { type Entity, Loot, Monster } from "./entities.js";
import type { Game } from "./game.js";
import { ItemKind } from "./items.js";

export interface Tile {
  glyph: string;
  isOpen: boolean;
}

export const WALL: Tile = { glyph: "#", isOpen: false };
export const GROUND: Tile = { glyph: ".", isOpen: true };
export const STAIRS: Tile = { glyph: ">", isOpen: true };

const WIDTH = 40;
const HEIGHT = 14;

export class Floor {
  readonly tiles: Tile[][] = Array.from({ length: HEIGHT }, () => new Array(WIDTH).fill(WALL));
  entities: Entity[] = [];

  constructor(
    readonly game: Game,
    readonly depth: number,
  ) {
    const { random } = game;
    let [x, y] = [WIDTH / 2, HEIGHT / 2];
    for (let dug = 0; dug < 1200; dug++) {
      this.tiles[y][x] = GROUND;
      if (random.between(0, 2)) x = Math.min(WIDTH - 2, Math.max(1, x + random.pick([-1, 1])));
      else y = Math.min(HEIGHT - 2, Math.max(1, y + random.pick([-1, 1])));
    }
    this.tiles[y][x] = STAIRS;
    for (let count = 0; count < 6; count++) {
      const ai = count % 2 ? new Asleep(new Wander(), random.between(20, 200)) : new Wander();
      new Monster(this, random.pick(["rat", "kobold", "orc"]), ai);
      new Loot(this, random.pick(ItemKind.ALL));
    }
  }

  get monsters(): Monster[] {
    return this.entities.filter((entity) => entity instanceof Monster);
  }

  entitiesAt(x: number, y: number): Entity[] {
    return this.entities.filter((entity) => entity.x === x && entity.y === y);
  }

  remove(entity: Entity): void {
    this.entities = this.entities.filter((other) => other !== entity);
  }

  freeSpot(): [number, number] {
    for (;;) {
      const [x, y] = [this.game.random.between(0, WIDTH - 1), this.game.random.between(0, HEIGHT - 1)];
      if (this.tiles[y][x] === GROUND && this.entitiesAt(x, y).length === 0) return [x, y];
    }
  }
}
