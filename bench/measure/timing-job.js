// Runs in a contender's own process, so that it pays for its own garbage and for nobody else's.
import { loadSubject } from "./subject.js";
import { verify } from "./verify.js";

const WARM_UP_MS = 250;
/** One long call does not get every function optimised, so slow operations warm up for longer. */
const WARM_UP_SAMPLES = 5;
const LONGEST_WARM_UP_MS = 2000;
/** Long enough for a sample to include its share of collections. */
const SAMPLE_MS = 60;

let operations;

export async function prepare(contender, rowName, size) {
  const { row, model, write, read, inputFrom } = await loadSubject(contender, rowName);
  const value = model.createValue(size);
  const written = Buffer.from(write(value));
  // In the other rows, every timed read proves the written bytes.
  if (row.input && row.floors.write) verify(read(written), value);
  const input = inputFrom(written);
  operations = {
    write: {
      run: () => write(value),
      check(bytes) {
        if (!written.equals(bytes)) throw new Error("two writes of one value differ");
      },
    },
    read: { run: () => read(input), check: (result) => verify(result, value) },
  };
  return { outputBytes: written.length };
}

function timeCalls({ run, check }, calls) {
  let result;
  const start = performance.now();
  for (let call = 0; call < calls; call++) result = run();
  const elapsed = performance.now() - start;
  check(result);
  return elapsed;
}

/** Also settles how many calls make a sample. Returns a sample's expected length in milliseconds. */
export function warmUp(name) {
  const operation = operations[name];
  let calls = 1;
  let msPerCall;
  for (
    let spent = 0, samples = 0;
    spent < (samples < WARM_UP_SAMPLES ? LONGEST_WARM_UP_MS : WARM_UP_MS);
    samples++
  ) {
    const elapsed = timeCalls(operation, calls);
    spent += elapsed;
    msPerCall = elapsed / calls;
    calls = Math.min(calls * 4, Math.ceil(SAMPLE_MS / msPerCall));
  }
  operation.calls = Math.ceil(SAMPLE_MS / msPerCall);
  return operation.calls * msPerCall;
}

/** Milliseconds per call. */
export function sample(name) {
  const operation = operations[name];
  return timeCalls(operation, operation.calls) / operation.calls;
}
