import { requireWriteAccess } from "@retort/access";
import {
  type Caller,
  compoundOfStream,
  compoundStream,
  DRAFT_STATUS_ID,
  fieldValue,
  newContentId,
  routes,
  type Routes,
} from "@retort/contracts";
import { requireStatus, theOnly, writableAmong } from "@retort/copies";
import { openAggregate } from "@retort/event-store";
import { type Answer, type Incoming, json, type Request, type ServiceContext } from "@retort/service";
import type { Stores } from "../stores.js";
import { readFormat } from "../structures/structures.js";
import { answerWithRow, etag } from "./read-routes.js";
import { type Changes, type CompoundCommand, decide } from "./decider.js";
import { findCompounds, findDuplicates } from "./finder.js";
import { requireDesignSet, requireField, requireProject, requireUserId } from "./references.js";
import { type Compound, compoundEvolution } from "./state.js";
import type { CompoundDocument } from "./view.js";
import { claimOn, virtualIdName } from "./virtual-ids.js";

function expectedVersions({ headers }: Incoming): number[] | undefined {
  const header = headers["if-match"]?.trim();
  if (!header || header === "*") return undefined;
  return header.split(",").map((tag) => Number(/^\s*(?:W\/)?"?(\d+)"?\s*$/.exec(tag)?.[1]));
}

export function serveCompoundWrites(
  { serve, log, projected, settings: { limits } }: ServiceContext<"compound">,
  stores: Stores,
): void {
  const { views, structures, virtualIds } = stores;
  const compounds = openAggregate(log, compoundEvolution);

  const findWritable = async (caller: Caller, id: string): Promise<[CompoundDocument, ...CompoundDocument[]]> =>
    writableAmong(caller, await findCompounds(views, caller, id));

  async function execute(
    { caller, origin, params, incoming }: Omit<Request<Routes["deleteCompound"]>, "query" | "body">,
    targets: CompoundDocument[],
    changes?: Changes,
  ): Promise<number | undefined> {
    const base = { caller, id: params.id, expected: expectedVersions(incoming) };
    const command: CompoundCommand = changes
      ? { ...base, type: "ChangeCompound", changes, limits }
      : { ...base, type: "DeleteCompound" };
    const decider = (compound: Compound, version: number): ReturnType<typeof decide> =>
      decide(command, compound, version);
    const results = await compounds.executeAll(
      origin,
      new Map(targets.map(({ _id }) => [compoundStream(_id), decider])),
    );
    return results.length === 1 ? results[0]?.version : undefined;
  }

  async function setValues(
    request: Request<Routes["recordData" | "setField"]>,
    changes: () => Promise<Changes>,
  ): Promise<Answer> {
    const version = await execute(request, await findWritable(request.caller, request.params.id), await changes());
    return json({}, version ? etag(version) : {});
  }

  async function afterWrite(caller: Caller, contentId: string): Promise<CompoundDocument> {
    await projected();
    return (await findCompounds(views, caller, contentId))[0];
  }

  serve(routes.createCompound, async ({ caller, origin, query, body }) => {
    const format = readFormat(query.format);
    const names = await stores.names();
    const { catalog } = names;
    const designSet = body.designset_content_id
      ? requireDesignSet(catalog, caller, body.designset_content_id, body.project_id)
      : undefined;
    const projectId = requireProject(catalog, caller, body.project_id ?? designSet?.projectId);
    requireWriteAccess(caller, projectId);
    const statusId = body.status_label ? requireStatus(catalog, body.status_label).statusId : DRAFT_STATUS_ID;
    await structures.require(body.source);

    const { stream } = await compounds.execute(compoundStream(newContentId()), origin, async () => {
      const [virtualId = ""] = await virtualIds(1);
      const place = { projectId, parentId: designSet?.contentId ?? null };
      const ids = { virtualId, substanceId: null, sourceSystem: null, externalId: null };
      const own = { authorId: caller.userId, private: body.private ?? false, statusId, source: body.source };
      return {
        events: [{ type: "CompoundCreated", ...place, ...own, ...ids }],
        claims: [claimOn(virtualIdName(virtualId))],
      };
    });
    const view = await afterWrite(caller, compoundOfStream(stream) ?? "");
    const duplicates = await findDuplicates(views, { caller, names, except: view._id }, view.derived?.duplicateKey);
    const answer = await answerWithRow(stores, view, format, { duplicates });
    return answer.with({ location: `/api/compounds/${view._id}` });
  });

  serve(routes.changeCompound, async (request) => {
    const { caller, params, query, body } = request;
    const format = readFormat(query.format);
    const target = theOnly(params.id, await findWritable(caller, params.id));
    const { catalog, users } = await stores.names();
    const changes: Changes = {
      source: body.source,
      private: body.private,
      substanceId: body.substance_id && body.substance_id.trim(),
      statusId: body.status_label === undefined ? undefined : requireStatus(catalog, body.status_label).statusId,
      assigneeId:
        typeof body.assignee_username === "string"
          ? requireUserId(users, body.assignee_username)
          : body.assignee_username,
      parentId:
        typeof body.designset_content_id === "string"
          ? requireDesignSet(catalog, caller, body.designset_content_id, target.projectId).contentId
          : body.designset_content_id,
    };
    if (body.source !== undefined) await structures.require(body.source);
    await execute(request, [target], changes);
    return answerWithRow(stores, await afterWrite(caller, target._id), format);
  });

  serve(routes.deleteCompound, async (request) => {
    await execute(request, [theOnly(request.params.id, await findWritable(request.caller, request.params.id))]);
    return undefined;
  });

  serve(routes.recordData, (request) =>
    setValues(request, () =>
      Promise.resolve({ data: [{ name: request.body.column.trim(), value: request.body.value }] }),
    ),
  );

  serve(routes.setField, (request) =>
    setValues(request, async () => {
      const field = requireField((await stores.names()).catalog, request.body.name);
      return { fields: [{ name: field.name, value: fieldValue(field, request.body.value) }] };
    }),
  );
}
