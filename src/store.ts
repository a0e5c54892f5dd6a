export { type Backend, localStorageBackend, memoryBackend } from "./storage/store/backend.js";
export { indexedDbBackend } from "./storage/store/indexed-db.js";
export { createStore, type SlotInfo, type Store, type StoreOptions } from "./storage/store/store.js";
