// The saves that are kept beside a file or a slot, outside the rotation of its backups.
import { nameBeside } from "./backups.js";
import type { Task } from "./task.js";

/**
 * How many of each kind are kept. `replaced` is what an autosave found in a place that it had never loaded. Some
 * games do that at every start, so it must take little room.
 */
const MOST_KEPT = { unloadable: 10, conflict: 10, replaced: 1 };

export type CopyKind = keyof typeof MOST_KEPT;

export interface Copy {
  /** The end of its name: the kind, a time and, for an autosave's own copy, a mark of that autosave. */
  readonly id: string;
  readonly kind: CopyKind;
  readonly time: number;
}

export function copyName(name: string, id: string): string {
  return nameBeside(name, `.${id}`);
}

export function copiesAmong(names: string[], name: string): Copy[] {
  return names.flatMap((other) => {
    const [, id, kind, time] = /\.((unloadable|conflict|replaced)-(\d+)(?:-[a-z\d]+)?)$/.exec(other) ?? [];
    return id && other === copyName(name, id) ? [{ id, kind: kind as CopyKind, time: Number(time) }] : [];
  });
}

export function* freeCopyId(
  kind: CopyKind,
  time: number,
  exists: (id: string) => Task<boolean>,
): Task<string> {
  for (let later = time; ; later++) if (!(yield* exists(`${kind}-${later}`))) return `${kind}-${later}`;
}

/** A time, and a part that no other tab or process picks. */
export function uniqueMark(time = Date.now()): string {
  // Games replace `Math.random` with a seeded one.
  const [random] = globalThis.crypto?.getRandomValues?.(new Uint32Array(1)) ?? [Math.random() * 2 ** 32];
  return `${time}-${Math.floor(random).toString(36)}`;
}

/**
 * The copies that must go now that `newId` is there. The oldest stays: where a fault makes one copy after
 * another, it is the one with the player's progress.
 */
export function surplus(copies: Copy[], newId: string): Copy[] {
  const kind = newId.split("-")[0] as CopyKind;
  const others = copies
    .filter((copy) => copy.kind === kind && copy.id !== newId)
    .sort((a, b) => a.time - b.time);
  const first = MOST_KEPT[kind] > 1 ? 1 : 0;
  return others.slice(first, first + Math.max(0, others.length + 1 - MOST_KEPT[kind]));
}
