import assert from "node:assert/strict";
import { test } from "node:test";
import { auto, parse, stringify, t } from "tagwire";
import { PRIVATE, PUBLIC } from "./classes.js";
import { COMPILERS } from "./compilers.js";

const samples = Object.entries({ ...PRIVATE, ...PUBLIC }).map(([name, code], index) => ({
  name,
  exported: `Subject${index}`,
  code: code.replaceAll("NAME", index).replaceAll("Subject", `Subject${index}`),
}));

function outcomeOf(run) {
  try {
    return run();
  } catch (error) {
    return /#private members/.test(error.message) ? "refused" : error.message;
  }
}

function outcomesOf(Subject) {
  const viaAuto = () => {
    const schema = auto({ Subject }).of(Subject);
    const options = { onLoss: "ignore" };
    return parse(schema, stringify(schema, new Subject(), options), options).check?.() ? "saved" : "broken";
  };
  const viaSchema = () =>
    stringify(t.class(Subject, { construct: false, fields: {} }), new Subject(), { onLoss: "ignore" });
  return [outcomeOf(viaAuto), outcomeOf(() => viaSchema() && "saved")];
}

for (const [toolchain, compile] of Object.entries(COMPILERS)) {
  test(toolchain, async () => {
    const load = async (code) => import(`data:text/javascript,${encodeURIComponent(await compile(code))}`);
    const together = await load(samples.map(({ code }) => code).join("\n"));
    const [found, expected] = [{}, {}];
    for (const { name, exported, code } of samples) {
      // Alone in its bundle, a class has the helpers written into it.
      found[name] = [together, await load(code)].flatMap((module) => outcomesOf(module[exported]));
      expected[name] = Array(4).fill(name in PRIVATE ? "refused" : "saved");
    }
    assert.deepEqual(found, expected);
  });
}
