// The moments at which a page or a process may end.
import { singleton } from "../singleton.js";
import { attempt } from "../task.js";

/** None of these throws or rejects. */
export interface Saver {
  save(): Promise<void>;
  /** Gives false if there is something to save and the storage cannot save it without waiting. */
  saveNow(): boolean;
  report(thrown: unknown): void;
}

type Unwatch = () => void;

export function watchPage(saver: Saver): Unwatch | undefined {
  const { document } = globalThis;
  if (!document?.addEventListener) return undefined;
  // A hidden page usually lives long enough for an ordinary save. A closed or reloaded one does not.
  const onHidden = (): unknown => document.visibilityState === "hidden" && saver.save();
  const onClosed = (): unknown => saver.saveNow() || saver.save();
  document.addEventListener("visibilitychange", onHidden);
  globalThis.addEventListener?.("pagehide", onClosed);
  return () => {
    document.removeEventListener("visibilitychange", onHidden);
    globalThis.removeEventListener?.("pagehide", onClosed);
  };
}

export function watchProcess(saver: Saver): Unwatch | undefined {
  const { process } = globalThis;
  // Bundlers give pages a `process` that does nothing.
  if (!process?.versions?.node || !process.prependOnceListener) return undefined;
  // One set of listeners serves every autosave, so that it can tell whether the program has any of its own.
  const watch = singleton("autosaves", () => ({ savers: new Set<Saver>(), end: (): void => {} }));
  if (watch.savers.size === 0) watch.end = listen(process, watch.savers);
  watch.savers.add(saver);
  return () => {
    if (watch.savers.delete(saver) && watch.savers.size === 0) watch.end();
  };
}

const SIGNAL_NUMBERS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 };

function listen(process: NodeJS.Process, savers: Set<Saver>): Unwatch {
  const events: NodeJS.EventEmitter = process;
  /** The savers that have had their ordinary save for this ending. */
  const served = new WeakSet<Saver>();
  let hasCrashed = false;
  const saveAll = (): Promise<unknown> =>
    Promise.all(
      [...savers]
        .filter((saver) => !saver.saveNow() && !served.has(saver))
        .map((saver) => saver.save().then(() => served.add(saver))),
    );

  const listeners: Record<string, () => void> = {
    beforeExit: saveAll,
    uncaughtExceptionMonitor() {
      hasCrashed = events.listenerCount("uncaughtException") === 0;
    },
    exit() {
      // The exception may have come in the middle of a change to the state.
      if (hasCrashed) return;
      const reason =
        "this back end cannot save while the process exits; await flush() and stop() before process.exit()";
      for (const saver of savers) if (!saver.saveNow() && !served.has(saver)) saver.report(reason);
    },
  };
  for (const [event, listener] of Object.entries(listeners)) events.on(event, listener);

  let isListening = true;
  for (const [signal, number] of Object.entries(SIGNAL_NUMBERS)) {
    // It goes first and is then gone, since some listeners end the process only if they are the last one.
    const arm = (): unknown =>
      isListening && attempt(() => events.prependOnceListener(signal, listeners[signal]));
    listeners[signal] = async () => {
      const isHandled = events.listenerCount(signal) > 0;
      await Promise.all([...savers].map((saver) => saver.saveNow() || saver.save()));
      if (isHandled) return void arm();
      // Listening took away the signal's usual effect. Where it cannot be raised again, exit as a shell would show it.
      attempt(() => process.kill(process.pid, signal));
      process.exit(128 + number);
    };
    arm();
  }
  return () => {
    isListening = false;
    for (const [event, listener] of Object.entries(listeners)) events.off(event, listener);
  };
}
