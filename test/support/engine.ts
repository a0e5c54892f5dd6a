export const isCompiledRun = process.env.TAGWIRE_TEST_ENGINE === "compiled";

/** Successful operations of the current test that were allowed to compile, by the engine that served them. */
export const served = { compiled: 0, reference: 0, mayFallBack: false };

/** Declares that this test's documents are of a kind that the compiled engine leaves to the reference engine. */
export function allowFallback() {
  served.mayFallBack = true;
}
