import { analyze, formatFile, generate, infer, type TypeMetadata } from "tagwire/codegen";
import { expectError, expectType } from "tsd";

expectType<string>(infer("a.json").code);
expectType<readonly string[]>(infer(["a.json", { name: "b.json", text: new Uint8Array() }]).warnings);
infer("a.json", { name: "Level", tag: false, constructors: true, out: "level.ts" });
expectError(infer("a.json", { tag: true }));
expectError(infer({ text: "{}" }));

expectType<boolean>(generate("src", { out: "gen.ts", check: true }).changed);
expectError(generate("src"));
expectError(generate("src", {}));

expectType<Record<string, TypeMetadata>>(analyze({ name: "a.ts", text: "" }));

expectType<string>(formatFile("a.json", { layout: "diff", indent: "\t", out: "b.json" }));
expectError(formatFile("a.json", { layout: "wide" }));
expectError(formatFile(["a.json"]));

generate("src", {
  out: "gen.ts",
  tags: "class-name",
  constructors: false,
  context: ["Display"],
  ignore: ["A.b"],
});
analyze("src", { tags: "class-name", onWarning: (message) => expectType<string>(message) });
expectError(generate("src", { out: "gen.ts", tags: "names" }));
