import { afterAll, beforeAll, describe } from "@jest/globals";
import { type Hub, startHub } from "@retort/testing";
import { declareAccessMatrix } from "./access-matrix.js";
import { declareSchemathesis } from "./schemathesis.js";
import { declareText } from "./text.js";

describe("a hub in one process", () => {
  const hub = {} as Hub;
  beforeAll(async () => void Object.assign(hub, await startHub()));
  afterAll(() => hub.stop());

  declareAccessMatrix(hub);
  declareText(hub);
  // Last: it writes whatever it likes.
  declareSchemathesis(hub);
});
