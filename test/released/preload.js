// Loaded into each test process, and into those that it starts, while wording is compared.
import { pathToFileURL } from "node:url";
import { watchWording } from "./wording.js";

const { root, ...settings } = JSON.parse(process.env.RELEASED_WORDING);
const { TagwireError } = await import(pathToFileURL(`${root}/dist/index.js`).href);
watchWording(TagwireError, settings);
