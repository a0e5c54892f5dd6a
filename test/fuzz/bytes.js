// Compares the compiled engine's byte reader and writer with JSON.parse and JSON.stringify.
// Usage: npm run fuzz -- [SECONDS] [SEED]
import { isDeepStrictEqual } from "node:util";
import { DECLINED, unlessDeclined } from "../../src/engine/compiled/decline.js";
import { readCompiled } from "../../src/engine/compiled/engine.js";
import { stringify, t } from "../../src/index.js";
import { setupOf } from "../../src/mapper/mapper.js";

const seconds = Number(process.argv[2] ?? 60);
const seed = Number(process.argv[3] ?? Date.now() % 2 ** 31);

let state = seed;
function randomWord() {
  state = (state + 0x9e3779b9) | 0;
  const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  const again = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return (again ^ (again >>> 16)) >>> 0;
}
const below = (bound) => randomWord() % bound;
const pick = (choices) => choices[below(choices.length)];
const times = (count, make) => Array.from({ length: count }, make);
const digits = (count) => times(count, () => pick([0, 9, below(10), below(10)])).join("");

const bits = new DataView(new ArrayBuffer(8));
function double() {
  bits.setUint32(
    0,
    below(8)
      ? ((1000 + below(80)) << 20) | pick([0, 0xfffff, below(2 ** 20), below(2 ** 20)])
      : below(0x7ff00000),
  );
  bits.setUint32(4, pick([0, 1, 0xffffffff, randomWord(), randomWord(), randomWord()]));
  return bits.getFloat64(0);
}

/** The exact middle between two neighbouring doubles, cut to the lengths that the fast path takes. */
function nearTie() {
  const places = below(60);
  const scaled = String(
    (2n ** 53n + 2n * BigInt(randomWord()) * BigInt(below(2 ** 20)) + 1n) * 5n ** BigInt(places),
  );
  const padded = scaled.padStart(places + 1, "0");
  const point = padded.length - places;
  return `${padded.slice(0, point)}${places ? `.${padded.slice(point, Math.max(point + 1, 16 + below(5)))}` : ""}`;
}

const space = () => (below(6) ? "" : pick([" ", "\n  ", "\t", "\r\n"]));
const whole = () => `${pick(["", "-"])}${below(4) ? `${1 + below(9)}${digits(below(pick([3, 15])))}` : "0"}`;
const number = () =>
  pick([
    whole,
    nearTie,
    () => String(double()),
    () => double().toPrecision(15 + below(5)),
    () => `${whole()}.${digits(1 + below(22))}`,
    () => `${whole()}${pick(["e", "E-", "e+"])}${below(40)}`,
  ])();
const PIECES = [
  "a",
  "b",
  "Aa",
  "BB",
  " ",
  "é",
  "中",
  "😀",
  "\ufeff",
  "\x7f",
  "\\n",
  '\\"',
  "\\\\",
  "\\/",
  "\\u0041",
  "\\ud800",
  "]",
  "}",
  ",",
  "__proto__",
];
const string = () =>
  `"${times(below(pick([3, 8, 60])), () => pick(PIECES.slice(0, pick([5, PIECES.length])))).join("")}"`;
const list = (make) => `[${times(below(6), () => space() + make() + space())}]`;
const members = (pairs) =>
  `{${pairs.map(([key, value]) => `${space()}${key}${space()}:${space()}${value}${space()}`)}}`;
const record = (make) => members(times(below(4), () => [string(), make()]));
const json = (depth = 0) =>
  pick([
    number,
    string,
    () => pick(["null", "true", "false"]),
    ...(depth < 3 ? [() => list(() => json(depth + 1)), () => record(() => json(depth + 1))] : []),
  ])();
const point = () =>
  members(
    [
      ['"k"', '"p"'],
      ['"x"', number()],
      ['"name"', pick([string(), "null"])],
      ['"on"', "true"],
    ].sort(() => (below(4) ? 0 : below(3) - 1)),
  );

const CASES = [
  [t.array(t.number), () => list(number)],
  [t.array(t.array(t.int)), () => list(() => list(whole))],
  [t.record(t.string), () => record(string)],
  [t.array(t.json), () => list(json)],
  [
    t.array(t.tagged("k", { p: t.object({ x: t.number, name: t.string.nullable(), on: t.boolean }) })),
    () => list(point),
  ],
];

function mutate(bytes) {
  const result = [...bytes];
  result.splice(
    below(result.length + 1),
    below(3),
    ...times(below(2), () => pick([below(256), ...Buffer.from(pick([...'"\\{}[],:.-+eE0 n']))])),
  );
  return Uint8Array.from(result);
}

function parseNatively(bytes) {
  try {
    return { value: JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes)) };
  } catch {
    return undefined;
  }
}

const setup = setupOf();
const counts = { documents: 0, accepted: 0, numbersWritten: 0 };

function check(condition, fault, subject) {
  if (condition) return;
  console.error(`${fault}, with seed ${seed}:`, subject);
  process.exit(1);
}

for (const end = Date.now() + 1000 * seconds; Date.now() < end; counts.documents++) {
  const [schema, make] = pick(CASES);
  const isDamaged = below(2) === 0;
  const clean = Buffer.from(make());
  const bytes = isDamaged ? mutate(clean) : clean;
  const text = Buffer.from(bytes).toString("latin1");
  // An unknown tag is refused after the scan, which counts as not accepting the document.
  const value = unlessDeclined(() => readCompiled(setup.plan(schema), bytes, setup.settings()));
  // A number that would lose digits, or overflow, is left to the reference engine.
  const mayBeLong = /(?:^|[^\d.])\d{16}|[eE]\+?\d{3}/.test(text);
  check(value !== DECLINED || isDamaged || mayBeLong, "declined a clean document", text);
  if (value !== DECLINED) {
    counts.accepted++;
    check(isDeepStrictEqual({ value }, parseNatively(bytes)), "read another value than JSON.parse", text);
    check(
      stringify(schema, value, { compile: true }) === stringify(schema, value, { compile: false }),
      "wrote other text",
      text,
    );
  }
  const numbers = times(20, () => pick([double, () => Number(number())])()).filter(Number.isFinite);
  counts.numbersWritten += numbers.length;
  check(
    stringify(CASES[0][0], numbers, { compile: true }) === JSON.stringify(numbers),
    "spelled a number differently",
    numbers,
  );
}
console.log(`No difference in ${seconds} s with seed ${seed}:`, counts);
