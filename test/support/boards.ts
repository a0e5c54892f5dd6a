import { randomFrom } from "./games.js";

class Board {}
class Cell {}
class Lava extends Cell {}
class Coin {}
class Link {}

/** Schemas for one kind of board, made with the given copy of the library. */
export function boardSchemas({ auto, registry, t }) {
  const coin = t.class(Coin, { fields: { worth: t.number, note: t.string.optional(), cache: t.ignore } });
  const fields = { x: t.int, ground: t.enum(["soil", "ice"]).nullable(), coin: coin.nullable() };
  const cell = registry(Cell, { tag: "kind", fields }).register("cell", Cell).register("lava", Lava);
  const link = t.class(Link, { fields: { cell, next: t.lazy(() => link).nullable() } });
  const game = auto({ Board, Cell, Lava, Coin, Link });
  const board = (first, last) =>
    t.class(Board, { fields: { first, cells: t.array(cell), chain: link.nullable(), last, data: t.json } });
  const cells = t.array(cell);
  return {
    auto: game,
    schema: board(cells, cells),
    "auto before a schema": board(game, cells),
    "auto after a schema": board(cells, game),
    "a shared list": board(cells, t.shared(cells)),
    "a union": board(cells, t.array(t.union([t.int, cell]))),
    "two schemas for one class": board(
      cells,
      t.array(t.class(Lava, { partial: true, fields: { x: t.int } })),
    ),
  };
}

/** Hundreds of cells, most of which hold scalars alone. Some are shared, and with `flaws` a few lose data. */
export function boardValue(seed, flaws = false) {
  const { below, pick } = randomFrom(seed);
  const [cells, coins] = [[], []];
  const newOrOld = (made, make) =>
    made.length > 0 && below(10) === 0 ? pick(made) : made[made.push(make()) - 1];
  const coin = () =>
    Object.assign(new Coin(), { worth: pick([1, 2.5, 3, 4, -0]), cache: 1 }, below(9) ? { note: "é" } : {});
  const cell = (Class = pick([Cell, Lava])) => {
    const own = {
      x: below(99),
      ground: pick(["soil", "ice", null]),
      coin: below(4) ? null : newOrOld(coins, coin),
    };
    const flaw =
      flaws && below(300) === 0 && pick([{ extra: 1 }, { x: "1" }, { kind: "odd" }, { ground: "mud" }]);
    return Object.assign(
      new Class(),
      below(30) ? {} : { ground: null },
      { kind: Class.name.toLowerCase() },
      own,
      flaw,
    );
  };
  const some = (count) => Array.from({ length: count }, () => newOrOld(cells, cell));
  const board = Object.assign(new Board(), { first: some(below(3)), cells: some(below(1500)), chain: null });
  for (let count = pick([0, 3, 110]); count > 0; count--)
    board.chain = Object.assign(new Link(), { cell: some(1)[0], next: board.chain });
  const last = below(2) ? some(below(20)).filter((each) => each instanceof Lava) : [cell(Lava)];
  return Object.assign(board, { last, data: pick([0, { $id: "2" }]) });
}
