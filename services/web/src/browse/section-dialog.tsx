import type { ReactNode } from "react";
import { useWrite } from "../api/cache.js";
import { useHub } from "../api/catalog.js";
import { api, type Schemas } from "../api/client.js";
import { type Entries, Field, Form } from "../controls/form.js";
import { Dialog } from "../controls/overlays.js";
import { Problem } from "../controls/states.js";
import { useAddress } from "./address.js";

/** A hypothesis, or with `parentId` a design set; a new one unless `section` is given. */
export interface SectionDraft {
  projectId: number;
  parentId?: string;
  section?: Schemas["Hypothesis"];
}

export function SectionDialog({
  projectId,
  parentId,
  section,
  onClose,
}: SectionDraft & { onClose: () => void }): ReactNode {
  const { hypotheses } = useHub();
  const { change } = useAddress();
  const noun = parentId ? "design set" : "hypothesis";
  const params = { path: { content_id: section?.content_id ?? "" } };
  function save({ text }: Entries): Promise<unknown> {
    const words = { title: text("title"), description: text("description") || null };
    if (parentId) {
      const body = { ...words, parent_content_id: text("parent") };
      return section
        ? api.PATCH("/api/designsets/{content_id}", { params, body })
        : api.POST("/api/designsets", { body });
    }
    return section
      ? api.PATCH("/api/hypotheses/{content_id}", { params, body: words })
      : api.POST("/api/hypotheses", { body: { ...words, project_id: projectId } });
  }
  const remove = useWrite(async () => {
    await api.DELETE(parentId ? "/api/designsets/{content_id}" : "/api/hypotheses/{content_id}", { params });
    onClose();
    change({ hypothesis_content_ids: parentId, designset_content_ids: undefined });
  });
  return (
    <Dialog title={`${section ? "Edit" : "New"} ${noun}`} onClose={onClose}>
      <Form action={section ? "Save" : "Create"} write={save} onDone={onClose} onCancel={onClose}>
        <Field label="Title">
          <input name="title" defaultValue={section?.title} maxLength={200} required />
        </Field>
        <Field label="Description">
          <textarea name="description" rows={4} defaultValue={section?.description ?? ""} />
        </Field>
        {parentId && (
          <Field label="Hypothesis">
            <select name="parent" defaultValue={parentId}>
              {hypotheses
                .filter(({ project_id }) => project_id === projectId)
                .map(({ content_id, title }) => (
                  <option key={content_id} value={content_id}>
                    {title}
                  </option>
                ))}
            </select>
          </Field>
        )}
        <Problem error={remove.error} />
      </Form>
      {section && (
        <button className="quiet danger aside" onClick={() => remove.mutate()}>
          Delete
        </button>
      )}
    </Dialog>
  );
}
