// The saves that closing pages leave, where a back end can write without waiting but cannot read.
// Whether such a save may replace the slot's is decided by whoever next opens the slot.
import { toText } from "../../json/encoding.js";
import { uniqueMark } from "../copies.js";
import { NOTHING } from "../fingerprint.js";
import { allows, type Terms } from "../replacing.js";
import type { Task } from "../task.js";
import type { Items } from "./items.js";
import type { SlotKeys } from "./keys.js";
import { parseMetadata, type Stamp, stampIn } from "./metadata.js";

export interface ClosingSave {
  readonly key: string;
  readonly text: string;
  readonly fingerprint: string;
  readonly stamp: Stamp;
  /** Missing from those of release 0.2, which replace anything. */
  readonly terms: Terms | undefined;
  /** The id of the copy that it becomes, if it may not replace the save before it. */
  readonly copy: string | undefined;
}

export const isClosingKey = (key: string): boolean => /\.closing-\d+-[a-z\d]+$/.test(key);

let lastTime = 0;

/** Each has a key of its own, so that one tab's never replaces another's. */
export function closingKey({ stem }: SlotKeys): string {
  lastTime = Math.max(lastTime + 1, Date.now());
  return `${stem}.closing-${uniqueMark(lastTime)}`;
}

/** The one item that a closing page has time to write. */
export function closingItem(text: string, stamp: Stamp, terms: Terms): string {
  return `${JSON.stringify({ ...stamp, terms })}\n${text}`;
}

/** A slot's closing saves, oldest first. */
export interface Closings {
  /** Those that wait to be put in place. */
  readonly waiting: ClosingSave[];
  /** The keys of those that never landed. */
  readonly dropped: readonly string[];
}

export function* readClosings(items: Items, keys: SlotKeys): Task<Closings> {
  if (!items.medium?.connect) return { waiting: [], dropped: [] };
  const all = yield* items.keys();
  const isOwn = (key: string): boolean => key.startsWith(`${keys.stem}.`) && isClosingKey(key);
  const waiting: ClosingSave[] = [];
  const dropped: string[] = [];
  let current: string | undefined;
  for (const key of [...all.filter((key) => key === keys.last), ...all.filter(isOwn).sort()]) {
    const item = yield* items.read(key);
    if (!item) {
      if (key !== keys.last) dropped.push(key);
      continue;
    }
    const whole = toText(item);
    const end = whole.indexOf("\n");
    const [header, text] = [parseMetadata(whole.slice(0, end)), whole.slice(end + 1)];
    const fingerprint = yield* items.fingerprint(text);
    const terms = key === keys.last ? undefined : termsIn(header, key);
    if (terms) current ??= yield* fingerprintAt(items, keys.document);
    const follows =
      !terms?.claim || terms.force || current === fingerprint || allows(terms.claim, current as string);
    waiting.push({
      key,
      text,
      fingerprint,
      stamp: stampIn(header),
      terms,
      copy: follows ? undefined : terms.claim.copy,
    });
    if (follows) current = fingerprint;
  }
  return { waiting, dropped };
}

export function* fingerprintAt(items: Items, key: string): Task<string> {
  const item = yield* items.read(key);
  return item === undefined ? NOTHING : yield* items.fingerprint(item);
}

/** A damaged first line leaves a save that may replace nothing. */
function termsIn(header: object, key: string): Terms {
  const { terms } = header as { terms?: Terms };
  if (Array.isArray(terms?.claim?.known) && /^conflict-\d+-[a-z\d]+$/.test(terms.claim.copy)) return terms;
  return {
    backups: 0,
    hasFailed: false,
    claim: { copy: key.replace(/^.*\.closing/, "conflict"), known: [] },
  };
}
