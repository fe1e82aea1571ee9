import { canReadProject } from "@retort/access";
import { type Caller, type PartOf, quote, Refusal, routes, type Routes } from "@retort/contracts";
import type { Catalog } from "@retort/copies";
import type { Request, Serve } from "@retort/service";
import type { Credentials } from "./credentials.js";
import { requireUser } from "./decider.js";
import { type Directory, type User, userNamed } from "./state.js";
import type { DirectoryStore } from "./store.js";

interface Stores {
  directory: DirectoryStore;
  credentials: Credentials;
  catalog: () => Promise<Catalog>;
}

export function toMember({ userId, username, displayName }: User): PartOf<Routes["addMember"], "response"> {
  return { user_id: userId, username, displayName };
}

function toRecord(user: User): PartOf<Routes["createUser"], "response"> {
  return { ...toMember(user), permissions: user.permissions, active: user.active };
}

function everyone({ users }: Directory): User[] {
  return [...users.values()].sort((a, b) => a.userId - b.userId);
}

export function serveUsers(serve: Serve, { directory, credentials, catalog }: Stores): void {
  const store = async (password: string | undefined): Promise<string | undefined> =>
    password && credentials.storePassword(password);

  async function requireProject(caller: Caller, projectId: number): Promise<void> {
    if (canReadProject(caller, projectId) && (await catalog()).projects.has(projectId)) return;
    throw new Refusal("NOT_FOUND", `There is no project ${projectId}. GET /api/projects lists yours.`);
  }

  async function changeMembership(
    type: "AddMember" | "RemoveMember",
    { caller, origin, params }: Request<Routes["addMember"]>,
  ): Promise<User> {
    await requireProject(caller, params.project_id);
    const user = userNamed(await directory.current(), params.username);
    if (!user) throw new Refusal("NOT_FOUND", `There is no user ${quote(params.username)}. GET /api/users lists them.`);
    await directory.execute(origin, { type, userId: user.userId, projectId: params.project_id });
    return user;
  }

  serve(routes.getUser, ({ caller }) => Promise.resolve({ user_id: caller.userId, displayName: caller.displayName }));

  serve(routes.listUsers, async () => everyone(await directory.current()).map(toRecord));

  serve(routes.createUser, async ({ origin, body: { password, ...account } }) => {
    const passwordId = await store(password);
    const { state, events } = await directory.execute(origin, { type: "CreateUser", ...account, passwordId });
    return toRecord(requireUser(state, events.find((event) => event.type === "UserCreated")?.userId ?? 0));
  });

  serve(routes.changeUser, async ({ origin, params, body: { password, ...changes } }) => {
    const command = {
      type: "ChangeUser",
      userId: params.user_id,
      ...changes,
      passwordId: await store(password),
    } as const;
    return toRecord(requireUser((await directory.execute(origin, command)).state, params.user_id));
  });

  serve(routes.listMembers, async ({ caller, params }) => {
    await requireProject(caller, params.project_id);
    return everyone(await directory.current())
      .filter(({ memberOf }) => memberOf.includes(params.project_id))
      .map(toMember);
  });

  serve(routes.addMember, async (request) => toMember(await changeMembership("AddMember", request)));
  serve(routes.removeMember, (request) => changeMembership("RemoveMember", request).then(() => undefined));
}
