// What `module.register` loads in its own thread. It is a file of its own in dist.
import type { InitializeHook, LoadHook } from "node:module";
import { type HookData, transformLoaded } from "./node.js";
import { Project } from "./project.js";

let project: Project;

export const initialize: InitializeHook<HookData> = ({ settings, root }) => {
  project = new Project(settings, root);
};

export const load: LoadHook = async (url, context, next) =>
  transformLoaded(project, url, await next(url, context));
