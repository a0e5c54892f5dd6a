import Module from "node:module";
import { fileURLToPath } from "node:url";
import type { Settings } from "./options.js";
import { Project } from "./project.js";

interface Loaded {
  readonly format?: string | null | undefined;
  readonly source?: string | ArrayBuffer | NodeJS.TypedArray | null | undefined;
}

export interface HookData {
  readonly settings: Settings;
  readonly root: string;
}

/** The parts of Node's loader that its types for version 20 lack. */
interface Loader {
  registerHooks?(hooks: {
    load(url: string, context: object, next: (url: string, context: object) => Loaded): Loaded;
  }): void;
  readonly prototype: { _compile(text: string, file: string, ...rest: unknown[]): unknown };
}

/** Has Node transform each included file that it loads from now on. `hooks` is the URL of node-hooks. */
export function registerWithNode(settings: Settings, hooks: URL): void {
  const data: HookData = { settings, root: process.cwd() };
  const project = new Project(settings, data.root);
  project.start();
  const loader = Module as unknown as Loader;
  if (loader.registerHooks)
    loader.registerHooks({ load: (url, context, next) => transformLoaded(project, url, next(url, context)) });
  else Module.register(hooks, { data });
  // Hooks miss CommonJS before Node 22.15, and wherever another loader, such as tsx, reads the file itself.
  const compile = loader.prototype._compile;
  loader.prototype._compile = function (text, file, ...rest) {
    return compile.call(this, transformText(project, file, text), file, ...rest);
  };
}

export function transformLoaded<T extends Loaded>(project: Project, url: string, loaded: T): T {
  const { source } = loaded;
  if (!source || !url.startsWith("file:") || !project.mayTransform(fileURLToPath(url))) return loaded;
  const text = typeof source === "string" ? source : new TextDecoder().decode(source);
  return { ...loaded, source: transformText(project, fileURLToPath(url), text) };
}

function transformText(project: Project, file: string, text: string): string {
  const result = project.mayTransform(file) ? project.transform(file, text) : undefined;
  // A compiled file's own map still has the right lines, and leads further back.
  if (!result || /^\/\/# sourceMappingURL=/m.test(text)) return result?.code ?? text;
  const map = Buffer.from(JSON.stringify(result.map)).toString("base64");
  return `${result.code}//# sourceMappingURL=data:application/json;base64,${map}\n`;
}
