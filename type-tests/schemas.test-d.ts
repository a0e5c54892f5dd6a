import { type Infer, type Json, type LinkedList, type Schema, t } from "tagwire";
import { expectAssignable, expectError, expectType } from "tsd";
import { load, type MapTile, tiles, type WorldMap, type world } from "./model.js";

// Leaves
expectType<Schema<string>>(t.string);
expectType<Schema<boolean>>(t.boolean);
expectType<Schema<number>>(t.int);
expectType<Schema<number>>(t.number);
expectType<Schema<bigint>>(t.bigint);
expectType<Schema<Date>>(t.date);
expectType<Schema<Json>>(t.json);
expectType<Schema<"a">>(t.literal("a"));
expectType<Schema<null>>(t.literal(null));
expectType<Schema<"a" | 1 | true>>(t.enum(["a", 1, true]));
expectType<Schema<Float32Array<ArrayBuffer>>>(t.typedArray(Float32Array));
expectType<Schema<BigInt64Array<ArrayBuffer>>>(t.typedArray(BigInt64Array));
expectAssignable<Schema<Uint8Array>>(t.typedArray(Uint8Array));
expectError(t.typedArray(Array));
expectError(t.literal({}));

// Containers
expectType<Schema<number[]>>(t.array(t.int));
expectType<Schema<MapTile[][]>>(t.grid(tiles));
expectType<Schema<LinkedList<MapTile>>>(t.linkedList(tiles));
expectType<Schema<Set<string | null>>>(t.set(t.string.nullable()));
expectType<Schema<Map<MapTile, Date[]>>>(t.map(tiles, t.array(t.date)));
expectType<Schema<Record<string, boolean>>>(t.record(t.boolean));
expectType<Schema<[number, string | undefined]>>(t.tuple([t.int, t.string.optional()]));
expectType<Schema<(number | undefined)[]>>(t.array(t.int.optional()));
expectType<Schema<number[]>>(t.shared(t.array(t.int)));
expectType<Schema<number>>(t.lazy(() => t.int));
expectError(t.array("string"));
expectError(t.array(t.ignore));
expectError(t.object({ a: t.ignore }));

// Objects and unions
expectType<{ a: number; b?: string; c: Date | null }>(
  load(t.object({ a: t.int, b: t.string.optional(), c: t.date.nullable() })),
);
expectType<number | string[]>(load(t.union([t.int, t.array(t.string)])));
expectType<{ kind: "circle"; r: number } | { kind: "dot" } | { kind: "7"; note?: string }>(
  load(
    t.tagged("kind", {
      circle: t.object({ r: t.number }),
      dot: t.object({}),
      7: t.object({ note: t.string.optional() }),
    }),
  ),
);
expectError(t.tagged("kind", { circle: t.int }));

// Modifiers
expectType<Schema<number | null>>(t.int.nullable());
expectType<Schema.Optional<number>>(t.int.optional());
expectType<number | undefined>(load(t.int.optional()));
expectType<Schema<number>>(t.int.refine((value) => value > 0, "positive"));
expectType<Schema<`#${string}`>>(t.string.refine((text): text is `#${string}` => text[0] === "#", "colour"));
expectError(t.int.refine((text: string) => text !== "", "filled"));

// Of optional and default the last one wins, and other modifiers change neither.
expectType<{ b: number; a?: number | null; c?: number; d?: number }>(
  load(
    t.object({
      a: t.int.optional().nullable().key("A").aliases("old"),
      b: t.int.optional().default(1),
      c: t.int.default(1).optional(),
      d: t.int.optional().refine((value) => value !== 0, "not zero"),
    }),
  ),
);

// Recursion
interface Tree {
  children: Tree[];
  next?: Tree;
}
const tree: Schema<Tree> = t.object({
  children: t.array(t.lazy(() => tree)),
  next: t.lazy(() => tree).optional(),
});
expectError<Schema<Tree>>(t.object({ children: t.array(t.int) }));

declare const inferred: [Infer<typeof world>, Infer<typeof tiles>, Infer<typeof tree>];
expectType<[WorldMap, MapTile, Tree]>(inferred);
