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

/** Runs a job on a slot after the earlier ones of this program, and apart from those of other tabs. */
export function inTurn<T>(backend: Backend, stem: string, job: () => Promise<T>): Promise<T> {
  const { turns, prefix } = turnsOf(backend);
  return enqueue(turns, prefix + stem, () => locked(`tagwire ${mediumOf(backend)?.name ?? ""}/${stem}`, job));
}

/** Resolves once the jobs that have been given for any slot of the back end have settled. */
export function earlierTurns(backend: Backend): Promise<unknown> {
  const { turns, prefix } = turnsOf(backend);
  return Promise.allSettled([...turns].flatMap(([key, turn]) => (key.startsWith(prefix) ? [turn] : [])));
}

async function locked<T>(name: string, job: () => Promise<T>): Promise<T> {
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
