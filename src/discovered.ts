export { discovered } from "./discovered/discovered.js";
