import { fileURLToPath } from "node:url";
import { checkRelease } from "./check.js";
import { RELEASES } from "./releases.js";

const [tarball, ...words] = process.argv.slice(2);
const repository = fileURLToPath(new URL("../..", import.meta.url));

let passed = 0;
for (const release of RELEASES) {
  const result = await checkRelease({ ...release, repository, tarball, words });
  passed += result.passed;
  console.log(`\n${release.version}: ${result.passed} passed`);
  for (const [heading, lines] of [
    ["Not run", result.notRun],
    ["Stopped where they use internals", result.internal],
    ["Reworded", result.reworded],
    ["Corrected", result.corrected],
    ["FAILED", result.problems],
  ]) {
    if (lines.length > 0) console.log([`${heading} (${lines.length}):`, ...lines].join("\n  "));
  }
  if (result.problems.length > 0) process.exitCode = 1;
}
if (passed === 0) throw new Error("no test passed");
