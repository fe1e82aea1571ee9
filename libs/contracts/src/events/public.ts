// What analysts see: one flat record of a shared compound, on the public topic and in the change feed.
import Type, { type Static, type TNull, type TSchema, type TUnion } from "typebox";
import { Id, Text, Texts } from "./shapes.js";

function documented<Schema extends TSchema>(schema: Schema, description: string): Schema {
  return { ...schema, description };
}

function orNull<Schema extends TSchema>(schema: Schema, description: string): TUnion<[TNull, Schema]> {
  return Type.Union([Type.Null(), schema], { description });
}

const Decimal = Type.Number();
const Values = Type.Record(Text, Type.Union([Decimal, Text, Type.Boolean()]));

export const PublicRecord = Type.Object(
  {
    event_type: documented(Text, "What happened. Only CompoundRemoved means that the compound is gone."),
    event_id: documented(Text, "Unique. A message that is delivered again has the same one."),
    sequence: documented(Id, "1, 2, 3 and so on for each compound. The highest is its present state."),
    occurred_at: Type.String({ format: "date-time", description: "When it happened" }),
    username: orNull(Text, "Who did it"),
    changed: documented(Texts, "The columns that differ from the message before; empty when it arrives or goes"),
    content_id: documented(Text, "The compound, for good. It is also the message's key."),
    id: documented(Text, "The substance ID if there is one, else the virtual ID"),
    previous_ids: documented(Texts, "Its other virtual and substance IDs"),
    external_id: orNull(Text, "The ID that an import gave"),
    source_system: orNull(Text, "The system that the import named"),
    project_id: documented(Id, "The project, for good"),
    project_key: orNull(Text, "The project's key"),
    hypothesis_title: orNull(Text, "Its hypothesis"),
    designset_title: orNull(Text, "Its design set"),
    status: orNull(Text, "The label of its status"),
    author_username: orNull(Text, "Its author"),
    assignee_username: orNull(Text, "Whom it is assigned to"),
    smiles: orNull(Text, "Canonical SMILES. For a racemate, it is the isomer that was drawn."),
    cxsmiles: orNull(Text, "Only where SMILES cannot say all, as for a racemate or a polymer"),
    inchikey: orNull(Text, "The standard InChIKey"),
    tags: documented(Texts, "In the order added"),
    mass: orNull(Decimal, "Average mass, in g/mol"),
    exact_mass: orNull(Decimal, "Monoisotopic mass"),
    formula: orNull(Text, "Molecular formula"),
    clogp: orNull(Decimal, "Wildman and Crippen's logP"),
    tpsa: orNull(Decimal, "Topological polar surface area, in square angstroms"),
    h_bond_donors: orNull(Id, "Hydrogen-bond donors"),
    h_bond_acceptors: orNull(Id, "Hydrogen-bond acceptors"),
    rotatable_bonds: orNull(Id, "Rotatable bonds"),
    fsp3: orNull(Decimal, "The share of carbons that are sp3"),
    heavy_atoms: orNull(Id, "Atoms other than hydrogen"),
    aromatic_rings: orNull(Id, "Aromatic rings"),
    data: documented(Values, "Data values by column name: numbers, text or booleans"),
    fields: documented(Values, "Additional fields by name, those that have a value"),
  },
  { title: "CompoundChange", description: "A change of a shared compound, with its whole state afterwards" },
);

export type PublicRecord = Static<typeof PublicRecord>;
