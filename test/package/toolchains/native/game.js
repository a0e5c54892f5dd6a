// Prints one line for each check. `print` is Hermes's console. Tile has no method, and so looks least like a class.
import {
  auto,
  clone,
  format,
  LinkedList,
  parse,
  registry,
  stringify,
  TagwireError,
  t,
  toBytes,
} from "tagwire";
import { createStore, exportSave, importSave, memoryBackend } from "tagwire/store";

class Tile {
  constructor(x) {
    this.x = x;
  }
}
class River extends Tile {
  next = null;
  flows() {
    return this.next !== null;
  }
}
class World {
  tiles = [];
  seen = new Set(["é🌄"]);
  stock = new Map([[1, 2]]);
  heights = new Uint16Array([1, 2, 65535]);
  started = new Date(86_400_000);
  path = new LinkedList([1, 2]);
  count() {
    return this.tiles.length;
  }
}
class Chest {
  #gold = 5;
  open() {
    return this.#gold;
  }
}

const tiles = registry(Tile, { args: ["x"], fields: { x: t.int } })
  .register("tile", Tile)
  .register("river", River, { fields: { next: t.lazy(() => tiles).nullable() } });
const listed = t.class(World, {
  fields: {
    tiles: t.array(tiles),
    seen: t.set(t.string),
    stock: t.map(t.int, t.int),
    heights: t.typedArray(Uint16Array),
    started: t.date,
    path: t.linkedList(t.int),
  },
});
const reflected = auto({ Tile, River, World }).of(World);

const world = new World();
world.tiles.push(new Tile(0), new River(1), new River(2));
world.tiles[1].next = world.tiles[2];
world.tiles[2].next = world.tiles[1];

function describe(copy) {
  const [tile, first, second] = copy.tiles;
  const isLinked = first.flows() && first.next === second && second.next === first;
  const { seen, stock, heights, started, path } = copy;
  const parts = [[...seen], [...stock], [...heights], started.getTime(), [...path]];
  return `${copy.count()} ${tile.constructor === Tile} ${isLinked} ${encodeURI(parts.join(";"))}`;
}

function codeOf(run) {
  try {
    run();
    return "no error";
  } catch (error) {
    return error instanceof TagwireError ? error.code : error.stack;
  }
}

const strict = { onLoss: "error" };
const checks = {};
for (const [route, schema] of Object.entries({ schema: listed, auto: reflected })) {
  checks[`${route}: text`] = () => describe(parse(schema, stringify(schema, world, strict), strict));
  checks[`${route}: bytes`] = () => describe(parse(schema, toBytes(schema, world)));
  checks[`${route}: generated code`] = () =>
    describe(parse(schema, toBytes(schema, world, { compile: true }), { compile: true }));
  checks[`${route}: clone`] = () => describe(clone(schema, world));
  checks[`${route}: formatted`] = () =>
    describe(parse(schema, format(stringify(schema, world), { indent: 2 })));
  checks[`${route}: into`] = () => describe(parse(schema, stringify(schema, world), { into: new World() }));
  checks[`${route}: export`] = async () =>
    describe(await importSave(schema, await exportSave(schema, world)));
  checks[`${route}: slot`] = async () => {
    const store = createStore(schema, memoryBackend(), { backups: 1 });
    await store.set("Slot 1", new World());
    await store.set("Slot 1", world);
    return describe(await store.get("Slot 1"));
  };
}
Object.assign(checks, {
  create: () => {
    const schema = t.class(Tile, { fields: { x: t.int }, create: ({ x }) => new Tile(x) });
    return parse(schema, '{"x":4}', strict).x;
  },
  "cut off": () => codeOf(() => parse(listed, '{"tiles":[')),
  "a built-in": () =>
    codeOf(() => stringify(reflected, Object.assign(new World(), { cache: new WeakMap() }))),
  "#private under auto": () => codeOf(() => stringify(auto({ Chest }).of(Chest), new Chest(), strict)),
  "#private without the constructor": () =>
    codeOf(() => stringify(t.class(Chest, { construct: false, fields: {} }), new Chest(), strict)),
});

(async () => {
  for (const [name, check] of Object.entries(checks)) {
    try {
      print(JSON.stringify([name, await check()]));
    } catch (error) {
      print(JSON.stringify([name, `${error.stack} ${error.cause?.stack ?? ""}`]));
    }
  }
})();
