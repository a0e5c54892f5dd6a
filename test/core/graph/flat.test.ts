import fc from "fast-check";
import * as tagwire from "tagwire";
import { beforeEach, expect, it, vi } from "vitest";
import { Tape } from "../../../src/engine/reference/tape.js";
import { boardSchemas, boardValue } from "../../support/boards.js";
import { capture, expectSameOutcome, inPieces } from "../../support/capture.js";
import { allowFallback } from "../../support/engine.js";
import { anySeed } from "../../support/games.js";
import { refuses } from "../../support/helpers.js";

const { auto, parse, t } = tagwire;

beforeEach(allowFallback);

it.each(Object.entries(boardSchemas(tagwire)))(
  "changes no result by copying flat objects, under %s",
  (_, schema) => {
    const copying = vi.spyOn(Tape.prototype, "addObject");
    fc.assert(
      fc.property(anySeed, fc.boolean(), (seed, flaws) => expectSameOutcome(schema, boardValue(seed, flaws))),
      { numRuns: Math.max(10, fc.readConfigureGlobal().numRuns / 10) },
    );
    expect(copying.mock.calls.length).toBeGreaterThan(0);
    copying.mockRestore();
  },
);

class Tile {
  x = 0;
}
const many = () => Array.from({ length: 300 }, () => new Tile());

it("finds the shared ones of the moment of the call", () => {
  const [game, tiles] = [auto({ Tile }), many()];
  const value = { tiles, chosen: tiles[200] };
  const pieces = capture(game, value);
  value.chosen.x = 9;
  value.chosen = tiles.pop();
  const back = parse(game, [...pieces].join(""));
  expect(back.chosen).toBe(back.tiles[200]);
  expect(back.chosen.x).toBe(0);
});

it("keeps an object shared that a getter changes during the save", () => {
  const tile = t.class(Tile, { fields: { x: t.number } });
  const schema = t.object({ tiles: t.array(tile), chosen: tile });
  const tiles = many();
  const value = {
    tiles,
    get chosen() {
      return Object.assign(tiles[200], { x: Number.NaN });
    },
  };
  const back = parse(schema, inPieces(schema, value));
  expect(back.chosen).toBe(back.tiles[200]);
});

it("still reports one that the program reaches by a name", () => {
  const tiles = many();
  const game = auto({ Tile }, { constants: { TILES: { home: tiles[200] } } });
  refuses(() => inPieces(game, tiles, { onLoss: "error" }), "data_loss", [200]);
});

it("keeps a waiting save whole while others reuse the memory of finished ones", () => {
  const game = auto({ Tile });
  const boards = [9000, 20_000, 300, 0].map((length) =>
    Array.from({ length }, (_, x) => Object.assign(new Tile(), { x: x + length })),
  );
  const texts = boards.map((board) => tagwire.stringify(game, board));
  const waiting = capture(game, boards[0]);
  const first = waiting.next().value;
  expect(boards.map((board, at) => inPieces(game, board) === texts[at])).not.toContain(false);
  expect(first + [...waiting].join("") === texts[0]).toBe(true);
});
