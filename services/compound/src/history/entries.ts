import type { AttachmentEvent, CompoundEvent, TaggingEvent } from "@retort/contracts";
import { type Names, placeOf } from "../compounds/names.js";

export type HistoryEvent = CompoundEvent | TaggingEvent | AttachmentEvent;

/** What an event says, in the words of an export row. Things are called what they are called today. */
export function describeEvent(event: HistoryEvent, { catalog, users }: Names): Record<string, unknown> {
  const username = (userId: number | null): string | null => users.byId.get(userId ?? 0)?.username ?? null;
  const status = (statusId: number): object => ({ status: catalog.statuses.get(statusId)?.label ?? null });
  function place(parentId: string | null): object {
    const { hypothesis, designSet } = placeOf(catalog, parentId);
    return {
      hypothesis_content_id: hypothesis?.contentId ?? null,
      hypothesis_title: hypothesis?.title ?? null,
      designset_content_id: designSet?.contentId ?? null,
      designset_title: designSet?.title ?? null,
    };
  }

  switch (event.type) {
    case "CompoundCreated":
      return {
        source: event.source,
        virtual_id: event.virtualId,
        substance_id: event.substanceId,
        external_id: event.externalId,
        source_system: event.sourceSystem,
        project_id: event.projectId,
        author_username: username(event.authorId),
        private: event.private,
        ...status(event.statusId),
        ...place(event.parentId),
      };
    case "StructureChanged":
      return { source: event.source };
    case "CompoundMoved":
      return { ...place(event.parentId) };
    case "StatusChanged":
      return { ...status(event.statusId) };
    case "AssigneeChanged":
      return { assignee_username: username(event.assigneeId) };
    case "AuthorChanged":
      return { author_username: username(event.authorId) };
    case "VisibilityChanged":
      return { private: event.private };
    case "VirtualIdChanged":
      return { virtual_id: event.virtualId };
    case "SubstanceIdChanged":
      return { substance_id: event.substanceId };
    case "DataRecorded":
    case "FieldsSet":
      return { values: event.values };
    case "TagsAdded":
    case "TagsRemoved":
      return { tags: event.tags };
    case "AttachmentAdded": {
      const { attachmentId, comment, link, visibility } = event;
      const files = event.files.map(({ fileName, mimeType, size }) => ({ fileName, mimeType, size }));
      return { attachment_id: attachmentId, comment, link, visibility, files };
    }
    default:
      return {};
  }
}
