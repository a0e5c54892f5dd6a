export { type AnalyzeOptions, analyze } from "./codegen/commands/analyze.js";
export { type FormatFileOptions, formatFile } from "./codegen/commands/format.js";
export { type GenerateOptions, type GenerateResult, generate } from "./codegen/commands/generate.js";
export { type InferOptions, type InferResult, infer } from "./codegen/commands/infer.js";
export type { Source } from "./codegen/files/source.js";
export type { TypeMetadata } from "./codegen/metadata/format.js";
