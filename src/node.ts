export { folderBackend } from "./storage/node/folder.js";
export { loadFile, loadFileSync } from "./storage/node/load.js";
export type { LoadFileOptions, SaveFileOptions } from "./storage/node/options.js";
export { saveFile, saveFileSync } from "./storage/node/save.js";
