import { LinkedList, registry, t } from "tagwire";

export abstract class Tile {
  constructor(readonly x: number) {}
}
export class Town extends Tile {
  name = "";
}
export class World {
  tiles: Tile[] = [];
  road = new LinkedList<Tile>();
}

const tiles = registry(Tile, { args: ["x"], fields: { x: t.int } }).register("town", Town, {
  fields: { name: t.string },
});
export const world = t.class(World, { fields: { tiles: t.array(tiles), road: t.linkedList(tiles) } });

export function worldWith(name: string, count = 1): World {
  const made = new World();
  for (let x = 0; x < count; x++) made.tiles.push(Object.assign(new Town(x), { name }));
  made.road.push(made.tiles[0]);
  return made;
}
