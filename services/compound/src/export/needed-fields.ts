import { CALCULATED_FIELDS } from "@retort/chem";

const IDS = ["virtualId", "substanceId"];

/** The stored fields that each fixed column of a row is made from. */
const MADE_FROM = new Map<string, string[]>([
  ...Object.entries({
    content_id: [],
    similarity: [],
    id: IDS,
    virtual_id: ["virtualId"],
    substance_id: ["substanceId"],
    previous_ids: [...IDS, "knownIds"],
    private: ["private"],
    project_label: ["projectId"],
    project_key: ["projectId"],
    project_id: ["projectId"],
    designset_content_id: ["parentId"],
    designset_title: ["parentId"],
    hypothesis_content_id: ["parentId"],
    hypothesis_title: ["parentId"],
    author: ["authorId"],
    author_username: ["authorId"],
    assignee: ["assigneeId"],
    assignee_username: ["assigneeId"],
    create_date: ["createdAt"],
    modify_date: ["modifiedAt"],
    status: ["statusId"],
    source: ["source", "structureAt", "derived.smiles"],
    external_id: ["externalId"],
    source_system: ["sourceSystem"],
    tags: ["tags"],
  }),
  ...CALCULATED_FIELDS.map((name): [string, string[]] => [name, [`derived.properties.${name}`]]),
]);

/** What to read of a compound for a row of only these columns. Decoding the rest would take most of the time. */
export function neededFields(columns: readonly string[]): Record<string, 1> {
  const fields = columns.flatMap((column) => MADE_FROM.get(column) ?? ["data", "fields"]);
  return Object.fromEntries(["ordinal", ...fields].map((field) => [field, 1]));
}
