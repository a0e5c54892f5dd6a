// Each release, with its tests that expect a result which has since been corrected. A test is given by the
// start of its name, as the check prints it. One that no longer fails has to leave the list.

const refusal = (what) =>
  `test/codegen/generate.test.ts > what it cannot handle > in one run > refuses ${what}`;
const bothWays = (file, name) => ["'Sync'", "'async'"].map((way) => `test/storage/${file} > ${way} ${name}`);

export const RELEASES = [
  {
    version: "0.1.0",
    commit: "7a00008",
    corrected: [
      {
        reason: "a class that freezes itself now saves and loads",
        tests: ["test/core/schema/classes.test.ts > frozen instances > are not saved if"],
      },
      {
        reason: "t.bigint now also takes a JSON integer",
        tests: ["test/ecosystem/json-schema.test.ts > agrees with the loader on bigint"],
      },
      {
        reason: "in t.json, a number that JavaScript cannot hold now goes to onLoss, and the rest loads",
        tests: ["test/core/schema/kinds.test.ts > refuses to load misfit 10"],
      },
      {
        reason: "a small call no longer tries to generate code",
        tests: ["test/package/runtime.test.ts > falls back by itself"],
      },
      {
        reason: "a save no longer runs the old save's hooks",
        tests: bothWays("backups.test.ts", "backups > run the user's code only"),
      },
      {
        reason: "a read-only file is no longer replaced",
        tests: bothWays("replace.test.ts", "replacement > keeps mode 292"),
      },
      {
        reason: "a host's name does not tell whose a temporary file is, so a recent one stays",
        tests: bothWays("replace.test.ts", "replacement > removes abandoned"),
      },
      {
        reason: "after a full storage, a save is tried again and succeeds",
        tests: ["0", "1", "2"].map(
          (step) =>
            `test/storage/store-failures.test.ts > after a write that fails > at step ${step}, a slot and`,
        ),
      },
      {
        reason: "list also looks for what an interrupted write left on a driver that writes in place",
        tests: ["test/storage/store.test.ts > a store on unstorage on files > lists times and labels"],
      },
      {
        reason: "generate now handles these",
        tests: [
          "a default that hides undefined",
          "a generic subclass",
          "a parameter without a field",
          "a private constructor",
          "an open tuple",
          "private recursion",
        ].map(refusal),
      },
      {
        reason: "infer no longer rounds a long integer, so it has nothing to warn of",
        tests: ["test/codegen/infer.test.ts > values > warns of a number that cannot be kept"],
      },
      {
        reason: "infer makes no needless class for a lone tag or a payload",
        tests: [
          "test/codegen/cli.test.ts > infers from standard input",
          "test/codegen/infer.test.ts > tags > gives each tag's payload",
        ],
      },
      {
        reason: "these compare the text of a generated module, whose layout and comments have changed",
        tests: [
          "test/codegen/generate.test.ts > a project that uses everything > gets a readable module",
          "test/codegen/generate.test.ts > splits a long registry",
          "test/codegen/infer.test.ts > writes a model that a person would keep",
        ],
      },
    ],
  },
  {
    version: "0.2.0",
    commit: "de49001",
    corrected: [
      {
        reason:
          "onLoss also hears the notice that a constructor disagrees with the save; the values are the same",
        tests: ["test/core/exact/proof.test.ts > restores any class exactly"],
      },
      {
        reason: "set takes options with an unrelated `summary` again, as in 0.1.0",
        tests: ["test/storage/store.test.ts > refuses bad names, labels and back ends"],
      },
    ],
  },
];
