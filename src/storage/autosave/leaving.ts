// The moments at which a page or a process may end.
import { singleton } from "../singleton.js";
import { attempt } from "../task.js";

/** None of these throws or rejects. */
export interface Saver {
  save(): Promise<void>;
  /** Gives false if there is something to save and the storage cannot save it without waiting. */
  saveNow(): boolean;
  report(thrown: unknown): void;
  /** Whether an error has gone uncaught since its last ordinary save, perhaps halfway through a change. */
  isSuspect?: boolean;
}

type Unwatch = () => void;

export function watchPage(saver: Saver): Unwatch | undefined {
  const { document } = globalThis;
  if (!document?.addEventListener) return undefined;
  // A hidden page usually lives long enough for an ordinary save. A closed or reloaded one does not.
  const onHidden = (): unknown => document.visibilityState === "hidden" && saver.save();
  let isSaved = false;
  function onClosed(): void {
    if (!saver.saveNow()) saver.save();
    isSaved = true;
  }
  // When a tab is the last of its process, Firefox cancels whichever script is running, once and with no error.
  function retry(): void {
    if (!isSaved) onClosed();
    isSaved = false;
  }
  document.addEventListener("visibilitychange", onHidden);
  for (const listener of [onClosed, retry]) globalThis.addEventListener?.("pagehide", listener);
  return () => {
    document.removeEventListener("visibilitychange", onHidden);
    for (const listener of [onClosed, retry]) globalThis.removeEventListener?.("pagehide", listener);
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
  let isCrashing = false;
  const unwatchErrors = watchErrors(process, () => {
    for (const saver of savers) saver.isSuspect = true;
    isCrashing = true;
    // A program that is still there when its handlers have run means to go on.
    process.nextTick(() => {
      isCrashing = false;
    });
  });
  /** Saves what can be saved at once, and gives the savers that must wait. A crash saves nothing. */
  const saveAllNow = (code: unknown): Saver[] =>
    [...savers].filter(
      (saver) => !(saver.isSuspect && (isCrashing || Number(code))) && !saver.saveNow() && !served.has(saver),
    );

  const listeners: Record<string, (code?: number) => void> = {
    beforeExit(code) {
      for (const saver of saveAllNow(code)) saver.save().then(() => served.add(saver));
    },
    exit(code) {
      const reason =
        "this back end cannot save while the process exits; await flush() and stop() before process.exit()";
      for (const saver of saveAllNow(code)) saver.report(reason);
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
    unwatchErrors();
    for (const [event, listener] of Object.entries(listeners)) events.off(event, listener);
  };
}

/** Hears of uncaught errors before the program's own handlers do, and changes nothing about what they lead to. */
function watchErrors(process: NodeJS.Process, onError: () => void): Unwatch {
  const events: NodeJS.EventEmitter = process;
  const REJECTION = "unhandledRejection";
  let isArranging = false;
  let isWatching = true;
  // A rejection that nobody listens for becomes an exception. Listening alone would swallow it.
  function arrange(): void {
    isArranging = true;
    events.off(REJECTION, onError);
    if (isWatching && events.listenerCount(REJECTION) > 0) events.prependListener(REJECTION, onError);
    isArranging = false;
  }
  const listeners: Record<string, (event: unknown) => unknown> = {
    uncaughtExceptionMonitor: onError,
    // This event comes before the listener is added. Rejections are handed out only after the microtasks.
    newListener: (event) => event === REJECTION && !isArranging && Promise.resolve().then(arrange),
    removeListener: (event) => event === REJECTION && !isArranging && arrange(),
  };
  for (const [event, listener] of Object.entries(listeners)) events.on(event, listener);
  arrange();
  return () => {
    isWatching = false;
    for (const [event, listener] of Object.entries(listeners)) events.off(event, listener);
    arrange();
  };
}
