// Public, so it must not lead to the types of ts-morph, which users may not have installed.

/** How `generate` and `analyze` read classes. */
export interface ModelOptions {
  /** Default: the nearest tsconfig.json above the first source. */
  readonly tsconfig?: string | undefined;
  /** `"class-name"` writes a class's name as its tag where it has none. */
  readonly tags?: "class-name" | undefined;
  /** `false` loads each class that can do without its constructor from its prototype. */
  readonly constructors?: boolean | undefined;
  /** Types, or properties as `"Class.name"`, whose objects are taken from the call's `context`. */
  readonly context?: readonly string[] | undefined;
  /** Types, or properties as `"Class.name"`, that are not saved. */
  readonly ignore?: readonly string[] | undefined;
  /** Told of state that the schemas will not restore. Default: `console.warn`. */
  readonly onWarning?: ((message: string) => void) | undefined;
}
