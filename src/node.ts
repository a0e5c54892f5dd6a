export type { Autosave } from "./storage/autosave/autosave.js";
export { autosave } from "./storage/node/autosave.js";
export { folderBackend } from "./storage/node/folder.js";
export { loadFile, loadFileSync } from "./storage/node/load.js";
export type { LoadFileOptions, SaveFileOptions } from "./storage/node/options.js";
export { saveFile, saveFileSync } from "./storage/node/save.js";
