import { createMapper, registry, type Schema, t } from "tagwire";
import { expectError, expectType } from "tsd";

class Mixer {
  constructor(readonly volume: number) {}
}
const fields = { volume: t.number };

createMapper({ putBack: false });
expectType<Schema<Mixer>>(t.class(Mixer, { args: ["volume"], fields, putBack: true }));
registry(Mixer, { args: ["volume"], fields, putBack: false })
  .branch(Mixer, { putBack: true })
  .register("mixer", Mixer, { putBack: false });
expectError(createMapper({ putBack: "no" }));
expectError(t.object(fields, { putBack: true }));

// Converters with second parameters of their own
expectType<Schema<number>>(t.convert<string, number>(t.string, { encode: String, decode: parseInt }));
expectType<Schema<number>>(
  t.convert(t.string, {
    encode: (count: number, radix?: number) => count.toString(radix),
    decode: (text: string, isExact?: boolean) => (isExact ? Number(text) : parseFloat(text)),
  }),
);
expectError(t.convert(t.string, { encode: (count: number) => count, decode: Number }));
