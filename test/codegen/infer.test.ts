import { afterAll } from "vitest";
import { modules } from "./infer/models.js";
import { expectToCompile } from "./support.js";

// The suites are one test file so that they share one run of the compiler, which takes most of their time.
import "./infer/command.js";
import "./infer/types.js";
import "./infer/tags.js";
import "./infer/nested-tags.js";
import "./infer/layouts.js";
import "./infer/links.js";
import "./infer/formats.js";
import "./infer/corpus.js";
import "./infer/properties.js";

afterAll(() => expectToCompile([...modules]));
