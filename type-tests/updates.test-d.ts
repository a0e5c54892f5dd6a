import { registry, type Schema, t } from "tagwire";
import { expectError, expectType } from "tsd";
import { load } from "./model.js";

class Coin {
  n = 1;
}
const fields = { n: t.int };

expectType<Coin>(
  load(registry(Coin, { fields, defaultTag: "coin", retired: ["axe", 7] }).register("coin", Coin)),
);
expectError(registry(Coin, { fields, retired: "axe" }));
expectError(registry(Coin, { fields, defaultTag: Coin }));
expectError(t.class(Coin, { fields, retired: ["axe"] }));

expectType<Schema<Map<number, string>>>(t.map(t.int, t.string, { layout: "object" }));
expectError(t.map(t.int, t.string, { layout: "pairs" }));

enum Op {
  Move,
  Wait,
}
expectType<{ op: Op.Move; x: number } | { op: 7 } | { op: "stop" }>(
  load(
    t.tagged("op", [
      [Op.Move, t.object({ x: t.int })],
      [7, t.object({})],
      ["stop", t.object({})],
    ]),
  ),
);
expectError(t.tagged("op", [[true, t.object({})]]));
expectError(t.tagged("op", [[1, t.int]]));
