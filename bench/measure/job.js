// Runs in a contender's own process or page, so that it pays for its own garbage and for nobody else's.
import { CONTENDERS } from "../contenders/index.js";
import { decode, encode } from "../contenders/text.js";
import { ROWS } from "../rows.js";
import { setUpSlot, writeEarlierSlot } from "./pause.js";

const WARM_UP_MS = 600;
/** One long call does not get every function optimised, so slow operations warm up for longer. */
const WARM_UP_SAMPLES = 5;
const LONGEST_WARM_UP_MS = 1200;
const WARM_UP_SAVES = 2;
/** Long enough for a sample to include its share of collections. */
const SAMPLE_MS = 60;

async function loadSubject(rowName, contender) {
  const row = ROWS[rowName];
  const settings = CONTENDERS[contender];
  const model = await import(`../models/${row.model}.js`);
  const { createCodec } = await import(`../contenders/${settings.module}.js`);
  const { verify } = model.verify ? model : await import("./verify.js");
  return {
    model,
    createValue: () => model.createValue(row.size),
    define: () => createCodec(model.root, { ...settings, hasSharing: "keepsIdentity" in model }),
    verify: settings.restoresNothing ? () => {} : verify,
  };
}

/** The document that this contender writes, which is proven to load. */
export async function writeDocument(rowName, contender) {
  const { model, createValue, define, verify } = await loadSubject(rowName, contender);
  const [value, codec, { indent, operations }] = [createValue(), define(), ROWS[rowName]];
  if (operations.includes("pause")) return { bytes: await writeEarlierSlot(codec, value) };
  const { write, read } = codec;
  const written = write(value);
  const bytes = indent ? encode(JSON.stringify(JSON.parse(decode(written)), null, indent)) : written;
  const restored = read(bytes);
  verify(restored, value);
  return { bytes, keepsIdentity: model.keepsIdentity?.(restored) };
}

/** Does all that is not timed. `check` throws unless the result of `run` is right. */
export async function setUp(rowName, contender, operation) {
  const { createValue, define, verify } = await loadSubject(rowName, contender);
  const loadDocument = () => host.load(`${rowName}-${contender}`);
  const input = operation === "write" ? createValue() : await loadDocument();
  // Only now needed, so that a first call's peak memory does not count it.
  let expected;
  async function check(result) {
    expected ??= operation === "write" ? await loadDocument() : createValue();
    if (operation === "read") return verify(result, expected);
    let at = 0;
    while (at < expected.length && result[at] === expected[at]) at++;
    if (at < Math.max(expected.length, result.length)) throw new Error("two writes of one value differ");
  }
  return { define, run: (codec) => codec[operation](input), check };
}

async function setUpPause(rowName, contender) {
  return setUpSlot(await loadSubject(rowName, contender), await host.load(`${rowName}-${contender}`));
}

/** The first call of this process, with the schema's definition. */
export async function timeFirst(rowName, contender, operation) {
  if (operation === "import") {
    const start = performance.now();
    await import(host.build);
    return { ms: performance.now() - start };
  }
  if (operation === "pause") {
    const { timeSave, check } = await setUpPause(rowName, contender);
    const ms = await timeSave();
    await check();
    return { ms };
  }
  const { define, run, check } = await setUp(rowName, contender, operation);
  const start = performance.now();
  const result = run(define());
  const ms = performance.now() - start;
  const peak = host.peakMemory?.();
  await check(result);
  return { ms, peak };
}

let timeCalls;
let calls = 1;

/** Also settles how many calls make a sample. */
export async function warmUp(rowName, contender, operation) {
  if (operation === "pause") {
    const { timeSave, check } = await setUpPause(rowName, contender);
    await timeSave();
    await check();
    const end = performance.now() + WARM_UP_MS;
    for (let done = 0; done < WARM_UP_SAVES || performance.now() < end; done++) await timeSave();
    timeCalls = timeSave;
    return;
  }
  const { define, run, check } = await setUp(rowName, contender, operation);
  const codec = define();
  timeCalls = async () => {
    let result;
    const start = performance.now();
    for (let call = 0; call < calls; call++) result = run(codec);
    const elapsed = performance.now() - start;
    await check(result);
    return elapsed;
  };
  for (let spent = 0, done = 0; spent < (done < WARM_UP_SAMPLES ? LONGEST_WARM_UP_MS : WARM_UP_MS); done++) {
    const elapsed = await timeCalls();
    spent += elapsed;
    calls = Math.min(calls * 4, Math.ceil((SAMPLE_MS * calls) / elapsed));
  }
}

export async function timeRepeated() {
  return { ms: (await timeCalls()) / calls };
}
