export const SERVICES = ["gateway", "catalog", "compound", "tagging", "attachment", "import"] as const;
export type ServiceName = (typeof SERVICES)[number];

/** Whose events each service follows, besides its own. A write is visible once its `projectorsOf` have applied it. */
export const LISTENS_TO = {
  gateway: ["catalog", "import"],
  catalog: ["compound", "tagging", "attachment", "import"],
  compound: ["gateway", "catalog", "tagging", "attachment", "import"],
  tagging: ["catalog", "compound"],
  attachment: ["compound"],
  import: ["gateway", "catalog", "compound", "tagging"],
} as const satisfies Record<ServiceName, readonly ServiceName[]>;

/** The services that keep read models of the events of `source`. Import's events only ask for work, so none does. */
export function listenersOf(source: ServiceName): ServiceName[] {
  if (source === "import") return [];
  return SERVICES.filter((service) => (LISTENS_TO[service] as readonly ServiceName[]).includes(source));
}

/** The listeners that a write waits for. Import follows compound and tagging only to hear that its work is done. */
export function projectorsOf(source: ServiceName): ServiceName[] {
  return listenersOf(source).filter((name) => name !== "import" || (source !== "compound" && source !== "tagging"));
}

export function isServiceName(text: string): text is ServiceName {
  return (SERVICES as readonly string[]).includes(text);
}
