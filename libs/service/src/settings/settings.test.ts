import { readFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { ALL_SETTINGS, readSettings } from "./settings.js";

test("the docs list every setting as it is; if not, run `npm run docs`", () => {
  const page = readFileSync(new URL("../../../../docs/running.md", import.meta.url), "utf8");
  const rows = page.split("\n").filter((line) => line.startsWith("| `RETORT_"));
  expect(
    rows.map((row) =>
      row
        .split("|")
        .slice(1, 4)
        .map((cell) => cell.trim()),
    ),
  ).toEqual(
    ALL_SETTINGS.map(({ variable, byDefault, meaning }) => [
      `\`${variable}\``,
      byDefault ? `\`${byDefault}\`` : "",
      meaning,
    ]),
  );
});

test("an empty variable counts as unset", () =>
  expect(readSettings({ RETORT_PORT: " ", RETORT_KAFKA_BROKERS: "" })).toEqual(readSettings({})));

test.each([
  ["RETORT_PORT", "80a", /whole number from 0 to 65535, not "80a"/],
  ["RETORT_KAFKA_BROKERS", "kafka", /host:port/],
  [
    "RETORT_AUTH_DOMAINS",
    '{"compounds": {"issuer": "https://id.example.org", "audience": "a"}}',
    /begin no \/api\/ route/,
  ],
  ["RETORT_AUTH_DOMAINS", '{"corp": {"issuer": "https://id.example.org"}}', /audience/],
])("%s=%s is refused", (variable, value, message) =>
  expect(() => readSettings({ [variable]: value })).toThrow(message),
);

test.each(["RETORT_SERVICE_SECRET", "RETORT_ADMIN_PASSWORD", "RETORT_MONGODB_URL", "RETORT_AUTH_DOMAINS"])(
  "a wrong %s is not shown",
  (variable) =>
    expect(() => readSettings({ [variable]: "s3cret" })).toThrow(new RegExp(`^${variable} must be (?!.*s3cret)`)),
);
