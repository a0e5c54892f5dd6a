import fc from "fast-check";
import * as tagwire from "tagwire";
import { beforeEach, expect, it } from "vitest";
import { FlatObjects } from "../../../src/engine/reference/flat.js";
import { setupOf } from "../../../src/mapper/mapper.js";
import { captureDocument } from "../../../src/mapper/write.js";
import { boardSchemas, boardValue } from "../../support/boards.js";
import { allowFallback } from "../../support/engine.js";
import { anySeed } from "../../support/games.js";
import { refuses } from "../../support/helpers.js";

const { auto, parse, stringify, t } = tagwire;

beforeEach(allowFallback);

const inPieces = (schema, value, options?) =>
  [...captureDocument(setupOf(), schema, value, options, false)].join("");

function outcome(save, schema, value) {
  const losses = [];
  try {
    return {
      text: save(schema, value, { compile: false, onLoss: (loss) => losses.push(loss.message) }),
      losses,
    };
  } catch (error) {
    return { error: error.message };
  }
}

it.each(Object.entries(boardSchemas(tagwire)))(
  "changes no result by copying flat objects, under %s",
  (_, schema) => {
    const { copy } = FlatObjects.prototype;
    let [mayCopy, copies] = [true, 0];
    FlatObjects.prototype.copy = function (...args) {
      const isCopied = mayCopy && copy.apply(this, args);
      copies += Number(isCopied);
      return isCopied;
    };
    const property = fc.property(anySeed, fc.boolean(), (seed, flaws) => {
      const value = boardValue(seed, flaws);
      mayCopy = false;
      const expected = outcome(stringify, schema, value);
      mayCopy = true;
      expect(outcome(stringify, schema, value)).toEqual(expected);
      expect(outcome(inPieces, schema, value)).toEqual(expected);
    });
    try {
      fc.assert(property, { numRuns: Math.max(10, fc.readConfigureGlobal().numRuns / 10) });
    } finally {
      FlatObjects.prototype.copy = copy;
    }
    expect(copies).toBeGreaterThan(0);
  },
);

class Tile {
  x = 0;
}
const many = () => Array.from({ length: 300 }, () => new Tile());

it("finds the shared ones of the moment of the call", () => {
  const [game, tiles] = [auto({ Tile }), many()];
  const value = { tiles, chosen: tiles[200] };
  const pieces = captureDocument(setupOf(), game, value, undefined, false);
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
  refuses(() => stringify(game, tiles, { onLoss: "error" }), "data_loss", [200]);
});

it("gives the path of one whose afterLoad throws", () => {
  const game = auto({}).register("Tile", Tile, { afterLoad: (tile) => tile.x && tile.missing.x });
  const tiles = many();
  tiles[200].x = 1;
  refuses(() => parse(game, stringify(game, tiles)), "callback_failed", [200]);
});
