// Whether the programs of one release work with a packed package. Each of the release's tests passes,
// or is accounted for in one of four ways, which the result lists:
//   - its file holds no program, or it reaches a use of the release's internals (internals.js);
//   - it differs only in the words of a message (wording.js);
//   - it is on the list of corrected results (releases.js).
import { mkdtempSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildRelease, checkOut, swapPackage } from "./checkout.js";
import { isInternalUse, NOT_PROGRAMS } from "./internals.js";
import { runTests, runTypeTests } from "./runners.js";
import { rewordings } from "./wording.js";

export async function checkRelease({ version, commit, repository, tarball, corrected, words = [] }) {
  const work = realpathSync(mkdtempSync(join(tmpdir(), "tagwire-released-")));
  try {
    const root = checkOut(repository, commit, join(work, "today"));
    swapPackage(root, tarball);
    const isChosen = (file) =>
      words.length === 0 || words.some((word) => `${version}/${file}`.includes(word));
    const chosen = ["test", "type-tests"]
      .flatMap((at) => readdirSync(join(root, at), { recursive: true }).map((file) => `${at}/${file}`))
      .map((file) => file.replaceAll("\\", "/"))
      .filter((file) => /^(test\/.*\.test|type-tests\/.*)\.ts$/.test(file) && isChosen(file));
    const programs = chosen.filter((file) => !NOT_PROGRAMS[file]);
    const [tests, typeTests] = ["test/", "type-tests/"].map((at) => programs.filter((f) => f.startsWith(at)));
    const results = [...(await runTests(root, tests)), ...(await runTypeTests(root, typeTests))];

    const failed = results.filter(({ errors }) => errors.length > 0);
    const internal = failed.filter(({ errors }) => errors.every(isInternalUse));
    const changed = failed.filter((test) => !internal.includes(test));
    const entries = corrected.flatMap(({ tests, reason }) => tests.map((test) => ({ test, reason })));
    const entryOf = ({ name }) => entries.find(({ test }) => name.startsWith(test));
    const unlisted = changed.filter((test) => !entryOf(test));

    const suspects = unlisted.filter(({ title }) => title !== undefined);
    const log = join(work, "messages");
    let excused = [];
    if (suspects.length > 0) {
      const release = buildRelease(checkOut(repository, commit, join(work, "release")));
      const files = [...new Set(suspects.map(({ file }) => file))];
      const titles = suspects.map(({ title }) => title);
      await runTests(release, files, { titles, wording: { mode: "record", log } });
      const again = await runTests(root, files, { titles, wording: { mode: "replay", log } });
      excused = suspects.filter(({ id }) => again.some((test) => test.id === id && test.errors.length === 0));
    }

    const stale = entries.filter(
      (entry) => isChosen(entry.test) && !changed.some((test) => entryOf(test) === entry),
    );
    return {
      passed: results.length - failed.length,
      notRun: chosen.filter((file) => NOT_PROGRAMS[file]).map((file) => `${file}: ${NOT_PROGRAMS[file]}`),
      internal: distinct(internal.map(({ name }) => name)),
      reworded: distinct(excused.flatMap(({ name }) => rewordings(log, name))),
      corrected: distinct(changed.filter(entryOf).map((test) => `${test.name}: ${entryOf(test).reason}`)),
      problems: distinct([
        ...unlisted.filter((test) => !excused.includes(test)).map(describeFailure),
        ...stale.map(({ test }) => `${test}: is listed as corrected, but does not fail`),
      ]),
    };
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

const distinct = (lines) => [...new Set(lines)].sort();

function describeFailure({ name, errors }) {
  return [name, ...errors.flatMap((error) => error.split("\n").slice(0, 24))].join("\n      ");
}
