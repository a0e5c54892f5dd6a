// Each check gives `never`, or sentences that name what is at fault.
import type { Tag } from "../schema/def.js";
import type { Infer, Schema } from "../schema/schema.js";
import type { Ignored } from "../schema/struct.js";
import type { IsUntyped } from "./value-types.js";

/** A union becomes overloads, of which inference takes the last. */
type LastOf<Union> = (Union extends unknown ? (each: () => Union) => void : never) extends (
  all: infer Overloads,
) => void
  ? Overloads extends () => infer Last
    ? Last
    : never
  : never;

/** One text, since the compiler shortens a union, or prints the name of the check in its place. */
type Joined<Texts, Glue extends string, After extends string = ""> =
  LastOf<Texts> extends infer Last extends string
    ? [Texts] extends [Last]
      ? `${Last}${After}`
      : Joined<Exclude<Texts, Last>, Glue, `${Glue}${Last}${After}`>
    : never;

/** A sentence about one name, or about several. There the names come last, as a long message is cut short. */
type About<Names, One extends string, Several extends string> = [Names] extends [never]
  ? never
  : [Names] extends [LastOf<Names>]
    ? `${Quoted<Names>} ${One}`
    : `${Several}: ${Joined<Quoted<Names>, ", ">}`;

/** A parameter's type. On a mistake no argument fits it, so the compiler prints the sentence. */
export type Checked<Argument, Mistakes> = [Mistakes] extends [never]
  ? Argument
  : NoInfer<Joined<Mistakes, ". Also, ">>;

/** Unlike `[A] extends [B]`, this is decided inside a generic function too. */
export type Fits<A, B> = { value: A } extends { value: B } ? true : false;

type Quoted<Name> = `'${Name & (string | number)}'`;

/**
 * The values that a property can hold and its schema would refuse to save. An object type may be served
 * by a narrower one: the base class by a sealed registry, `readonly T[]` by `T[]`.
 */
type Unsavable<Property, Saved, Depth extends unknown[] = []> =
  Fits<Property, Saved> extends true ? never : UnsavableMember<Property, Saved, Depth>;

type UnsavableMember<Member, Saved, Depth extends unknown[]> = Member extends Saved
  ? never
  : unknown extends Member
    ? never
    : [Extract<Saved, Member & object>] extends [never]
      ? Member
      : Depth["length"] extends 4
        ? never
        : Member extends Iterable<infer Item>
          ? Extract<Saved, Member> extends Iterable<infer SavedItem>
            ? Unsavable<Item, SavedItem, [...Depth, Member]>
            : never
          : never;

type TypeMistake<Name, Property, Saved> =
  Fits<Saved, Property> extends false
    ? `the schema of ${Quoted<Name>} does not give the property's type`
    : [Unsavable<Property, Saved>] extends [never]
      ? never
      : `the schema of ${Quoted<Name>} does not cover every value of the property`;

/** `Taken` is what the registry saves already: its fields and its tag. */
export type FieldMistake<T, Name, Given, Taken> = Name extends Taken
  ? `${Quoted<Name>} is saved by the registry; leave it out`
  : Name extends keyof T
    ? IsUntyped<Given> extends true
      ? never
      : Given extends Ignored
        ? never
        : Given extends Pick<Schema<unknown>, "~standard" | "nullable">
          ? TypeMistake<Name, T[Name], Infer<Given>>
          : `${Quoted<Name>} needs a schema or t.ignore`
    : `${Quoted<Name>} is not a public property; private ones go in privateFields`;

type IsData<Property> = unknown extends Property
  ? true
  : [NonNullable<Property>] extends [never]
    ? true
    : NonNullable<Property> extends (...args: never) => unknown
      ? false
      : true;

/** The keys that are written out, which an index signature would otherwise swallow. */
type NamedKeys<T> = keyof { [K in keyof T as string extends K ? never : K & string]: unknown };

type Unlisted<T, Listed, Name = NamedKeys<T>> = Name extends Listed
  ? never
  : true extends IsData<T[Name & keyof T]>
    ? Name
    : never;

export type UnlistedMistake<T, Listed> = About<
  Unlisted<T, Listed>,
  "is not in fields; give it a schema or t.ignore",
  "these are not in fields; give each a schema or t.ignore"
>;

export type UnknownArgMistake<Names, Values> = About<
  Exclude<Names, keyof Values>,
  "in args is not a field",
  "these in args are not fields"
>;

type ArgValues<Args, Values> = { -readonly [I in keyof Args]: Values[Args[I] & keyof Values] };

type MisfitArgs<Args extends readonly string[], Values, Parameters extends unknown[]> = {
  [I in keyof Args]: I extends keyof Parameters
    ? Fits<Values[Args[I] & keyof Values], Parameters[I]> extends true
      ? never
      : `${Quoted<Args[I]>} in args does not fit the constructor's parameter`
    : `${Quoted<Args[I]>} in args has no fitting parameter in the constructor`;
}[number];

type Otherwise<Mistakes, Fallback> = [Mistakes] extends [never] ? Fallback : Mistakes;

export type ConstructorMistake<C, Args extends readonly string[], Values> = C extends new (
  ...args: infer Parameters
) => unknown
  ? Fits<ArgValues<Args, Values>, Parameters> extends true
    ? never
    : Otherwise<
        MisfitArgs<Args, Values, Parameters>,
        "the constructor needs more arguments; name their fields in args, or give create"
      >
  : "the class is abstract or its constructor is not public; give create";

/** Whether it includes `string` or `number`. Asked as text, since `number` fits a numeric enum's member. */
type IsWide<Tags extends Tag> = `${number}` extends `${Tags}` ? true : false;

type RepeatMistake<Given, Used extends Tag> = Given extends Used
  ? IsWide<Used> extends true
    ? never
    : `tag ${Quoted<Given>} is already registered`
  : never;

type OwnTagMistake<Given, T, Key> = Key extends keyof T
  ? Given extends T[Key]
    ? never
    : `tag ${Quoted<Given>} differs from the class's own ${Quoted<Key>}`
  : never;

/** A tag that is known only at run time is checked only then. */
export type TagMistake<Given extends Tag, T, Key, Used extends Tag> =
  IsWide<Given> extends true ? never : RepeatMistake<Given, Used> | OwnTagMistake<Given, T, Key>;
