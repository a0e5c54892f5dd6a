// A process runs just one of these, so that nothing is warm.
import { readFileSync, writeFileSync } from "node:fs";
import { loadSubject } from "../measure/subject.js";
import { verify } from "../measure/verify.js";

function timed(run) {
  const start = performance.now();
  const result = run();
  return [performance.now() - start, result];
}

/** Leaves the output at `path`, for `read`. */
export async function write(contender, rowName, path) {
  const subject = await loadSubject(contender, rowName);
  const value = subject.model.createValue();
  const [ms, bytes] = timed(() => subject.write(value));
  writeFileSync(path, bytes);
  return ms;
}

export async function read(contender, rowName, path) {
  const subject = await loadSubject(contender, rowName);
  const bytes = readFileSync(path);
  const [ms, restored] = timed(() => subject.read(bytes));
  verify(restored, subject.model.createValue());
  return ms;
}
