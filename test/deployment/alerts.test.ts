import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { describeWithTools, parseObjects, read, ROOT, run, useScratch } from "./tools.js";

const RULES = "deploy/helm/retort/files/alerts.yaml";
const CASES = "test/deployment/alert-cases.yaml";
const scratch = useScratch();
const alerts = parseObjects(read(RULES))[0].groups.flatMap(({ rules }) => rules.map(({ alert }) => alert));

test("every alert has its section in the docs, and a case in which it fires", () => {
  expect(read("docs/alerts.md").match(/(?<=^## )Retort\w+$/gm)).toEqual(alerts);
  const checks = parseObjects(read(CASES))[0].tests.flatMap(({ alert_rule_test }) => alert_rule_test);
  const firing = checks.filter(({ exp_alerts }) => exp_alerts).map(({ alertname }) => alertname);
  expect(new Set(firing)).toEqual(new Set(alerts));
});

describeWithTools("the alert rules", ["promtool"], () => {
  test("are valid, as Compose mounts them beside Prometheus's settings", () => {
    copyFileSync(join(ROOT, RULES), join(scratch, "alerts.yaml"));
    copyFileSync(join(ROOT, "deploy/compose/prometheus.yaml"), join(scratch, "prometheus.yml"));
    const report = run("promtool", ["check", "config", "--lint-fatal", join(scratch, "prometheus.yml")]);
    expect(report).toContain(`${alerts.length} rules found`);
  });

  test("fire when they should, and only then", () =>
    expect(run("promtool", ["test", "rules", CASES])).toContain("SUCCESS"));
});
