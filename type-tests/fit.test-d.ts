import { createMapper, type Mapper, registry, type Schema, stringify, t } from "tagwire";
import { expectAssignable, expectError, expectType } from "tsd";
import { type GrassTile, load, MapTile, place, tiles } from "./model.js";

// Fields
expectType<Schema<number>>(t.int.key("n").aliases("count", "total").default(0));
expectType<Schema<string[]>>(t.array(t.string).default(() => []));
expectType<Schema<"a" | "b" | null>>(t.enum(["a", "b"]).nullable().default(null));
expectError(t.int.default("0"));
expectError(t.enum(["a", "b"]).default("c"));
expectType<{ userName: string }>(
  load(
    t.object(
      { userName: t.string },
      { naming: "snake_case", omitNull: true, omitDefaults: true, unknownFields: "keep" },
    ),
  ),
);
registry(MapTile, { fields: place, naming: "SCREAMING_SNAKE_CASE" });
createMapper({
  naming(property) {
    expectType<string>(property);
    return property;
  },
});
expectError(createMapper({ naming: "camel" }));
expectError(t.object({}, { unknownFields: "drop" }));

// Enums
enum Account {
  Savings,
  Checking,
}
enum Colour {
  Red = "red",
  Blue = "blue",
}
declare const account: Account;
const SIZES = ["S", "M"] as const;
// tsd tells an enum from the union of its members, though the compiler does not.
type AnyAccount = Account.Savings | Account.Checking;
expectType<Schema<AnyAccount>>(t.enum(Account));
expectType<Schema<Colour.Red | Colour.Blue>>(t.enum(Colour, { wire: "name" }));
expectAssignable<Account>(load(t.enum(Account)));
stringify(t.enum(Account), account);
expectType<Schema<"S" | "M">>(t.enum(SIZES, { wire: "index" }));
expectType<Schema<"S" | "M">>(t.enum(SIZES, { wire: { S: 1, M: 2 } }));
expectType<Schema<1 | 2>>(t.enum({ low: 1, high: 2 }));
expectType<Schema<AnyAccount>>(t.enum(Account, { wire: { Savings: 25, Checking: 10 } }));
expectError(t.enum(Account, { wire: { Savings: 25 } }));
expectError(t.enum(SIZES, { wire: { S: 1, M: 2, L: 3 } }));
expectError(t.enum(SIZES, { wire: "ordinal" }));

// Converters
expectType<Schema<URL>>(t.convert(t.string, { decode: (text) => new URL(text), encode: (url) => url.href }));
expectType<Schema<{ at: MapTile }>>(
  t.convert(tiles, { encode: (cursor: { at: MapTile }) => cursor.at, decode: (at) => ({ at }) }),
);
expectError(t.convert(t.int, { decode: (wire) => new Date(wire), encode: (date) => date.toISOString() }));
expectType<Mapper>(
  createMapper({
    converters: {
      boolean: t.convert(t.enum([0, 1]), { encode: (flag) => (flag ? 1 : 0), decode: (bit) => bit === 1 }),
      date: t.convert(t.int, { encode: (date) => date.getTime(), decode: (time) => new Date(time) }),
    },
  }),
);
expectError(createMapper({ converters: { date: t.int } }));

// Hand-written JSON methods
declare class Money {
  private constructor();
  readonly cents: number;
  toJSON(): string;
  static fromJSON(json: string): Money;
}
declare class Cave extends MapTile {
  constructor(depth: string);
  readonly type: "CAVE";
  depth: string;
  toJson(): { depth: string };
  static fromJson(json: { depth: string }): Cave;
}
declare class WriteOnly {
  size: number;
  toJSON(): number;
}
expectType<Schema<Money>>(t.class(Money));
expectType<Schema<Money>>(t.class(Money, { afterLoad: (money) => expectType<Money>(money) }));
expectType<Schema<Cave>>(tiles.register("CAVE", Cave, { aliases: ["HOLE"] }).of(Cave));
expectError(t.class(WriteOnly));
expectError(tiles.register("HOLE", Cave));
// A field list takes over from the methods, and is then checked in full.
expectError(tiles.register("CAVE", Cave, { fields: {} }));

// Generic wrappers
interface Response<T> {
  success: boolean;
  message: string;
  code: number;
  data: T | null;
}
const status = { success: t.boolean, message: t.string, code: t.int };
const user = t.object({ name: t.string });
const inferred = <T>(data: Schema<T>) => t.object({ ...status, data: data.nullable() });
const declared = <T>(data: Schema<T>): Schema<Response<T>> => t.object({ ...status, data: data.nullable() });
expectType<{ success: boolean; message: string; code: number; data: { name: string } | null }>(
  load(inferred(user)),
);
expectType<{ name: string }[] | null>(load(inferred(t.array(user))).data);
expectType<MapTile | null>(load(inferred(tiles)).data);
expectType<Schema<Response<MapTile>>>(declared(tiles));

const page = <T>(item: Schema<T>): Schema<{ items: T[]; first?: T }> =>
  t.object({ items: t.array(item), first: item.optional() });
expectType<{ items: Date[]; first?: Date }>(load(page(t.date)));

declare class Reply<T> {
  constructor(success: boolean, data: T | null);
  success: boolean;
  data: T | null;
  history: readonly T[];
  cached?: T;
  unwrap(): T;
}
function reply<T>(item: Schema<T>) {
  const data = item.nullable().default(null);
  const history: Schema<readonly T[]> = t.array(item);
  const fields = { success: t.boolean, data, history, cached: item.optional() };
  expectError(t.class(Reply<T>, { args: ["success", "data"], fields: { ...fields, data: t.string } }));
  expectError(t.class(Reply<T>, { args: ["success", "data"], fields: { success: t.boolean, data } }));
  t.class(Reply<T>, { fields, create: (given) => new Reply(given.success, given.data) });
  return t.class(Reply<T>, { args: ["success", "data"], fields: { ...fields, history: t.array(item) } });
}
expectType<Schema<Reply<{ name: string }[]>>>(reply(t.array(user)));
expectType<Schema<Reply<MapTile>>>(reply(tiles));
declare const grass: Schema<GrassTile>;
expectType<GrassTile>(load(reply(grass)).unwrap());
