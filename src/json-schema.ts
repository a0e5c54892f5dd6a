export { type JsonSchemaOptions, toJsonSchema } from "./json-schema/document.js";
