// Runs in a contender's own process, so that it pays for its own garbage and for nobody else's.
import { loadSubject } from "./subject.js";
import { verify } from "./verify.js";

const WARM_UP_MS = 300;
/** Long enough for a sample to include its share of collections. */
const SAMPLE_MS = 80;

let operations;
let input;

export async function prepare(contender, rowName, size) {
  const { row, model, write, read } = await loadSubject(contender, rowName);
  const value = model.createValue(size ?? undefined);
  const written = Buffer.from(write(value));
  const restored = read(written);
  verify(restored, value);
  operations = {
    write: {
      run: () => write(value),
      check(bytes) {
        if (!written.equals(bytes)) throw new Error("two writes of one value differ");
      },
    },
    read: { run: () => read(input), check: (result) => verify(result, value) },
  };
  input = written;
  operations.read.setUp = () => {
    if (row.input) input = row.input(written);
  };
  return { outputBytes: written.length, keepsIdentity: model.keepsIdentity?.(restored) };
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
  operation.setUp?.();
  let calls = 1;
  let msPerCall;
  for (let spent = 0; spent < WARM_UP_MS; ) {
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
