export type { Autosave } from "./storage/autosave/autosave.js";
export { exportSave, importSave } from "./storage/export/export.js";
export { autosave } from "./storage/store/autosave.js";
export { type Backend, localStorageBackend, memoryBackend } from "./storage/store/backend.js";
export { indexedDbBackend } from "./storage/store/indexed-db.js";
export { createStore } from "./storage/store/store.js";
export type { CopyInfo, SlotInfo, Store, StoreOptions } from "./storage/store/types.js";
