import { singleton } from "../singleton.js";
import { enqueue, type Turns } from "../turns.js";
import { type Backend, mediumOf } from "./backend.js";

/** Back ends that hold the same items, and stores that share a back end, share an order. */
function turnsOf(backend: Backend): { turns: Turns; prefix: string } {
  const name = mediumOf(backend)?.name;
  if (name) return { turns: singleton("slotTurns", (): Turns => new Map()), prefix: `${name}\0` };
  const byBackend = singleton("backendTurns", () => new WeakMap<Backend, Turns>());
  const turns = byBackend.get(backend) ?? new Map();
  byBackend.set(backend, turns);
  return { turns, prefix: "" };
}

/** The same value for back ends that hold the same items, in every copy of the package. */
export function sharedBy<T>(backend: Backend, topic: string, create: () => T): T {
  const name = mediumOf(backend)?.name;
  if (name) return singleton(`${topic} of ${name}`, create);
  const byBackend = singleton(topic, () => new WeakMap<Backend, T>());
  if (!byBackend.has(backend)) byBackend.set(backend, create());
  return byBackend.get(backend) as T;
}

/** Runs a job on a slot after the earlier ones of this program. */
export function inTurn<T>(backend: Backend, stem: string, job: () => Promise<T>): Promise<T> {
  const { turns, prefix } = turnsOf(backend);
  return enqueue(turns, prefix + stem, job);
}

/** Resolves once the jobs that have been given for any slot of the back end have settled. */
export function earlierTurns(backend: Backend): Promise<unknown> {
  const { turns, prefix } = turnsOf(backend);
  return Promise.allSettled([...turns].flatMap(([key, turn]) => (key.startsWith(prefix) ? [turn] : [])));
}

/** Runs a job on a slot apart from those of other tabs. */
export async function locked<T>(backend: Backend, stem: string, job: () => Promise<T>): Promise<T> {
  const name = `tagwire ${mediumOf(backend)?.name ?? ""}/${stem}`;
  const { navigator } = globalThis;
  // A server's locks do not reach other processes, and would make each player's "autosave" wait for the rest.
  if (!navigator?.locks || /^(Node\.js|Deno|Bun)\b/.test(navigator.userAgent)) return job();
  let isGranted = false;
  try {
    return await navigator.locks.request(name, () => {
      isGranted = true;
      return job();
    });
  } catch (error) {
    if (isGranted) throw error;
    // A sandboxed frame has the API and may not use it.
    return job();
  }
}
