// In the place of a release's own set-up, which mocks its internals.
import fc from "fast-check";
import { beforeEach } from "vitest";

fc.configureGlobal({ seed: 20261220, numRuns: Number(process.env.TAGWIRE_RUNS) });

if (process.env.RELEASED_WORDING) {
  await import("./preload.js");
  process.env.NODE_OPTIONS = `--import ${new URL("preload.js", import.meta.url)}`;
  beforeEach(({ task }) => {
    process.env.RELEASED_TEST = task.fullName;
  });
}
