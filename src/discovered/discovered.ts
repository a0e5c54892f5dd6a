import { type Auto, type AutoOptions, autoWith } from "../auto/auto.js";
import { sharedTable } from "../errors/copies.js";
import { invalidDefinition } from "../errors/error.js";
import { type Discovery, sourceReaders } from "../schema/source-facts.js";
import { factsReader } from "./facts.js";
import { Names } from "./names.js";
import { RECORD_KEY, type SourceRecord } from "./record.js";

const SET_UP =
  'discovered needs the plugin, which has not run on this program. In vite.config.ts: import tagwire from "tagwire/plugin"; ' +
  'export default { plugins: [tagwire.vite({ include: "src/**" })] }. There are also tagwire.esbuild, .rollup, .webpack and .rspack, ' +
  "and tagwire.node for no bundler: see docs/plugin.md";

/** Reading a record empties it, so all copies of the library share one reader. */
const discoveries = sharedTable<Discovery>("discoveries");

/**
 * Like `auto`, with the classes and functions of the files that the plugin includes. It also saves their
 * #private fields, and makes their arrow functions again.
 *
 * @example
 * const schema = discovered({ constants: { ...ITEMS } }).of(Game);
 */
export function discovered(options: AutoOptions = {}): Auto {
  const record: SourceRecord = Reflect.get(globalThis, Symbol.for(RECORD_KEY)) ?? invalidDefinition(SET_UP);
  if (!discoveries.has(record)) {
    discoveries.set(record, new Names(record));
    sourceReaders.set(Object, factsReader(record));
  }
  return autoWith(options, discoveries.get(record) as Discovery);
}
