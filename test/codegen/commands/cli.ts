import { spawn, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { run } from "../../../src/cli/run.js";
import { project, smallProject } from "../support.js";

const inPackage = (path: string) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
const main = inPackage("dist/cli/main.js");

function node(args: string[], cwd?: string, input: string | Uint8Array = "") {
  const env = { ...process.env, NODE_PATH: "" };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, input, env, encoding: "utf8" });
  return { status, stdout, stderr };
}

/** Runs a command line in this process. A word that starts with ./ is a path in the project. */
async function tagwire(line: string, at?: (name: string) => string, input: string | Uint8Array = "") {
  const output = { stdout: "", stderr: "" };
  const spies = [
    vi.spyOn(process, "stdin", "get").mockReturnValue(Readable.from([Buffer.from(input)]) as never),
    ...(["stdout", "stderr"] as const).map((stream) =>
      vi.spyOn(process[stream], "write").mockImplementation((text) => {
        output[stream] += at ? String(text).replaceAll(at("./"), "") : text;
        return true;
      }),
    ),
  ];
  const words = line.split(" ").filter(Boolean);
  const status = await run(words.map((word) => (at && word.startsWith("./") ? at(word) : word)));
  for (const spy of spies) spy.mockRestore();
  return { status, ...output };
}

describe("every command", () => {
  it.each(["", "infer", "generate", "analyze", "format"])(
    "tagwire %s has help with examples",
    async (name) => {
      expect(await tagwire(`${name} --help`)).toEqual({
        status: 0,
        stderr: "",
        stdout: expect.stringContaining(`Examples:\n  tagwire ${name}`),
      });
    },
  );

  it("tells its version", async () => {
    const { version } = JSON.parse(readFileSync(inPackage("package.json"), "utf8"));
    expect([node([main, "--version"]).stdout, (await tagwire("format -v")).stdout]).toEqual([
      `${version}\n`,
      `${version}\n`,
    ]);
  });

  it.each([
    ["", /Usage: tagwire COMMAND/],
    ["infre", /did you mean infer\?/],
    ["infer --nmae X", /did you mean --name\?/],
    ["infer --name --out x", /--name needs a value/],
    ["generate src", /--out FILE/],
    ["generate src --out a.ts --tags names", /--tags takes class-name/],
    ["format a.json --layout wide", /expanded, diff/],
  ])("exits with 2 for tagwire %s", async (line, message) => {
    expect(await tagwire(line)).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  });

  it("exits with 1 and one line for a failure", () => {
    expect(node([main, "infer", "absent.json"])).toEqual({
      status: 1,
      stdout: "",
      stderr: "tagwire: absent.json: the file does not exist\n",
    });
  });
});

it("infers from standard input, with its options", async () => {
  const { status, stdout } = await tagwire(
    "infer --name Save --tag k --always-key --constructors",
    undefined,
    '{"k":"a","n":1}',
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/registry\(Save, \{ tag: "k"[\s\S]*new Save/);
  expect(stdout).toContain('.key("n")');
});

describe("format", () => {
  const compact = '{"b":[1.0,12345678901234567890],"a":"\\u00e9"}';

  it("changes white space and no value", async () => {
    const { stdout: pretty } = await tagwire(
      "format --indent tab --layout diff --sort-keys",
      undefined,
      gzipSync(compact),
    );
    expect(pretty).toBe('{\n\t"a": "\\u00e9",\n\t"b": [1.0, 12345678901234567890]\n}\n');
    expect(
      node(
        [main, "format", "-", "--compact"],
        undefined,
        (await tagwire("format", undefined, compact)).stdout,
      ).stdout,
    ).toBe(`${compact}\n`);
  });

  it("replaces a file only when told, and keeps it gzipped", async () => {
    const at = project({ "slot.sav": gzipSync(compact), "other.json": "1" });
    expect(await tagwire("format ./slot.sav --out ./other.json", at)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("--overwrite"),
    });
    expect(readFileSync(at("other.json"), "utf8")).toBe("1");
    await tagwire("format ./slot.sav --overwrite", at);
    expect(gunzipSync(readFileSync(at("slot.sav"))).toString()).toContain('{\n  "b": [\n    1.0,');
    await tagwire("format ./other.json --out ./other.json.gz", at);
    expect(gunzipSync(readFileSync(at("other.json.gz"))).toString()).toBe("1\n");
  });

  it("leaves a damaged file alone", async () => {
    const at = project({ "a.json": '{"a":' });
    expect(await tagwire("format ./a.json --overwrite", at)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^tagwire: a.json:1:6: /),
    });
    expect(readFileSync(at("a.json"), "utf8")).toBe('{"a":');
  });
});

describe("generate", () => {
  const model = (body: string) => `/** @serializable */\nexport class A { ${body} }`;

  it("fails --check when stale, and prints each problem on a line", async () => {
    const at = smallProject({ "src/a.ts": model("x = 1"), "bad.ts": model("a!: symbol;\n#b = 1") });
    expect(await tagwire("generate ./src --out ./gen.ts --check", at)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("stale"),
    });
    expect(existsSync(at("gen.ts"))).toBe(false);
    expect((await tagwire("analyze ./bad.ts --out ./meta", at)).stderr).toMatch(
      /^tagwire: bad.ts:2:.*\ntagwire: bad.ts:3:.*\n$/,
    );
  });

  it("takes its flags, and prints warnings", async () => {
    const body = "a!: Out; b!: Log; c!: symbol; constructor(readonly d: number) {}";
    const at = smallProject({
      "a.ts": `${model(body)}\nexport class B extends A {}\nclass Out {}\nclass Log {}`,
    });
    const flags = "--tags class-name --no-constructors --context Out --context Log --ignore A.c,Typo";
    expect(await tagwire(`generate ./a.ts --out ./gen.ts ${flags}`, at)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^tagwire: warning: --ignore names Typo.*\ntagwire: wrote gen.ts\n$/),
    });
    expect(readFileSync(at("gen.ts"), "utf8")).toMatch(
      /construct: false,\s+fields: \{\s+a: fromContext.*\s+b: fromContext.*\s+d: t.number,\s+c: t.ignore,[\s\S]*register\("B", B\)/,
    );
  });

  it("watches through a syntax error, and into a new folder", async () => {
    const at = smallProject({ "src/a.ts": model("x = 1") });
    const child = spawn(process.execPath, [main, "generate", "src", "--out", "src/gen.ts", "--watch"], {
      cwd: at(),
    });
    onTestFinished(() => void child.kill());
    let log = "";
    child.stderr.on("data", (data) => {
      log += data;
    });
    const until = (read: () => string, text: string) =>
      vi.waitFor(() => expect(read()).toContain(text), { timeout: 120_000 });
    const output = () => readFileSync(at("src/gen.ts"), "utf8");

    await until(() => log, "watching");
    writeFileSync(at("src/a.ts"), model("x = {"));
    await until(() => log, "syntax error");
    expect(output()).toContain("x: t.number");
    writeFileSync(at("src/a.ts"), model('x = ""'));
    await until(output, "x: t.string");
    mkdirSync(at("src/new"));
    writeFileSync(at("src/new/b.ts"), "/** @serializable */ export class B {}");
    await until(output, "bSchema");
  });
});

it("works without ts-morph, and says how to add it where it is needed", () => {
  const at = project({ "a.ts": "", "a.json": "[1]" });
  for (const part of ["dist", "package.json"])
    cpSync(inPackage(part), at(`node_modules/tagwire/${part}`), { recursive: true });
  const script = 'const { infer } = await import("tagwire/codegen"); console.log(infer("a.json").code)';
  expect(node(["--input-type=module", "-e", script], at()).stdout).toContain("t.array(t.int)");
  expect(
    node([at("node_modules/tagwire/dist/cli/main.js"), "generate", "a.ts", "--out", "b.ts"], at()),
  ).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("npm install --save-dev ts-morph"),
  });
});
