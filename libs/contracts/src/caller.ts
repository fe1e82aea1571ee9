export const PERMISSIONS = ["ACCESS_REST_API", "IMPORT", "READ_ALL", "ADMIN"] as const;
export type Permission = (typeof PERMISSIONS)[number];

/** Who is asking, as the gateway found at the start of the request. */
export interface Caller {
  userId: number;
  username: string;
  displayName: string;
  permissions: Permission[];
  memberOf: number[];
  openProjects: number[];
}

/** The claims of the token that the gateway sends to a service. */
export interface ServiceClaims {
  /** Null on the routes that need no credentials. */
  caller: Caller | null;
  /** Stands for the caller's Idempotency-Key, so that a service can tell a retry from a new request. */
  requestKey: string | null;
}

export const SERVICE_TOKEN_ISSUER = "retort-gateway";

/** A service names its last commit in this header, and the gateway holds the reply until that is visible. */
export const COMMIT_HEADER = "retort-commit";
export const VISIBILITY_HEADER = "retort-visibility";
