import {
  clone,
  createMapper,
  decode,
  type ErrorCode,
  encode,
  format,
  type Json,
  type JsonNode,
  openDocument,
  parse,
  safeParse,
  stringify,
  type TagwireError,
  t,
  toBytes,
} from "tagwire";
import { expectError, expectType } from "tsd";
import { GrassTile, type MapTile, tiles, WorldMap, world } from "./model.js";

const map = new WorldMap(1, 1);

expectType<string>(stringify(world, map));
expectType<Uint8Array<ArrayBuffer>>(toBytes(world, map));
expectType<WorldMap>(parse(world, "{}"));
expectType<WorldMap>(parse(world, new Uint8Array()));
expectType<Json>(encode(world, map));
expectType<WorldMap>(decode(world, {}));
expectType<MapTile>(clone(tiles, new GrassTile(0, 0)));
expectType<WorldMap>(createMapper().parse(world, "{}"));

const result = safeParse(world, "{}");
if (result.ok) expectType<WorldMap>(result.value);
else {
  expectType<TagwireError>(result.error);
  expectType<ErrorCode>(result.error.code);
  expectType<readonly (string | number)[]>(result.error.path);
}

// The value never widens the schema's type.
declare const maybe: number | null;
expectError(stringify(t.int, maybe));
expectError(toBytes(world, new GrassTile(0, 0)));
expectError(encode(t.enum(["a"]), "b"));
expectError(clone(t.object({ a: t.int }), {}));
expectError(parse(world, {}));

// Typed access without classes
const node = openDocument("{}").get("rows", 0);
expectType<JsonNode>(node);
expectType<string[][]>(node.read(t.grid(t.string)));
expectType<Record<string, number>[]>(node.read(t.array(t.record(t.number))));
expectType<string | number | undefined>(node.key);
expectType<"object" | "array" | "string" | "number" | "boolean" | "null">(node.kind);
expectType<JsonNode[]>(node.children);
expectError(node.get(true));

// Formatting
expectType<string>(stringify(world, map, { indent: 2, colonPadding: "both", sortKeys: true }));
expectType<string>(format("{}", { indent: "\t", layout: "diff" }));
expectError(format("{}", { layout: "tidy" }));
expectError(stringify(world, map, { indent: true }));
