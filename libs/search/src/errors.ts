/** The query cannot be read. The message is written for the person who typed it. */
export class QueryError extends Error {
  override readonly name = "QueryError";
}

/** The search passed its time limit. There is no partial result. */
export class SearchTimeout extends Error {
  override readonly name = "SearchTimeout";
}
