import Type, {
  type TArray,
  type TInteger,
  type TObject,
  type TOptional,
  type TProperties,
  type TString,
} from "typebox";

export { Nullable } from "../events/shapes.js";

export const NOT_BLANK = "\\S";

export const Text = Type.String();
export const Count = Type.Integer({ minimum: 0, maximum: Number.MAX_SAFE_INTEGER });
export const Timestamp = Type.String({ format: "date-time" });
export const ContentId = Type.String({ description: "40 hexadecimal digits" });
export const Description = Type.String({ maxLength: 20_000 });
export const Scalar = Type.Union([Type.String(), Type.Number(), Type.Boolean(), Type.Null()]);
export const FilePart = Type.Unsafe<Buffer>({ type: "string", format: "binary" });

export function Name(description?: string): TString {
  return Type.String({ maxLength: 200, pattern: NOT_BLANK, description });
}

export function Id(description?: string): TInteger {
  return Type.Integer({ minimum: 0, maximum: Number.MAX_SAFE_INTEGER, description });
}

/** A body in which an unknown key is a mistake. The bodies that Design Hub defines ignore unknown keys instead. */
export function Strict<Properties extends TProperties>(properties: Properties): TObject<Properties> {
  return Type.Object(properties, { additionalProperties: false });
}

/** A list parameter. It takes commas or repeats, and each value is also tried whole, since titles hold commas. */
export function TextList(description: string): TOptional<TArray<TString>> {
  return Type.Optional(Type.Array(Text, { description, "x-commas": true }));
}

export function IdList(description: string): TOptional<TArray<TInteger>> {
  return Type.Optional(Type.Array(Id(), { description, "x-commas": true }));
}

export const compoundParams = Type.Object({
  id: Type.String({ description: "The content ID of a compound, or any virtual or substance ID that it has had" }),
});

export const projectParams = Type.Object({ project_id: Id() });

export const Format = Type.Optional(
  Type.String({ description: "The format of `source`, as `name[:options]`; `mrv` unless given", examples: ["smiles"] }),
);

export const Moment = Type.Optional(Type.String({ format: "date-time", description: "ISO 8601; no zone means UTC" }));
export const AsOf = Type.Optional(
  Type.String({
    format: "date-time",
    description: "Give the state at this moment, as far as the caller may still see it",
  }),
);

export const Done = Type.Object({}, { description: "Done" });
