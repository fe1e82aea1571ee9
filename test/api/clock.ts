import { describe, expect, test } from "@jest/globals";
import { connect, expectRefusal } from "../support/client.js";
import type { Clock } from "../support/clock.js";
import { type RunningHub, useLab } from "../support/lab.js";

// 2060 is a leap year, so a month is not 30 days here, nor a year 365.
const TODAY = "2060-03-15";
const SPAN_STARTS = {
  "10y": "2050-03-15",
  "1y": "2059-03-15",
  "3m": "2059-12-15",
  "1m": "2060-02-15",
  "1w": "2060-03-08",
  "1d": "2060-03-14",
};

/** These move the hub's clock, only ever forward, and leave it there. */
export function declareClock(hub: RunningHub, clock: Clock) {
  describe("as time passes", () => {
    const lab = useLab(hub);

    test("an upload lasts five minutes", async () => {
      clock.set("2049-01-01T12:00Z");
      const { url } = await connect(hub.url).post("/upload/api", { structures: "CCO" });
      const path = `/api/uploads/${url.split("cache=")[1]}`;
      clock.set("2049-01-01T12:04:30Z");
      expect((await lab.chemist.get(path)).structures).toHaveLength(1);
      clock.set("2049-01-01T12:05:30Z");
      expectRefusal(await lab.chemist.try.get(path), 404);
    });

    test("create_date and modify_date reach back by calendar spans", async () => {
      const made = [];
      for (const day of Object.values(SPAN_STARTS)) {
        for (const time of ["11:00", "13:00"]) {
          clock.set(`${day}T${time}Z`);
          made.push(await lab.create("CCO"));
        }
      }
      clock.set(`${TODAY}T12:00Z`);
      await lab.chemist.post(`/api/tags/${made[0].id}`, { command: "Add", tags: ["revisited"] });

      const totals = (name: string) =>
        Promise.all(
          Object.keys(SPAN_STARTS).map(async (span) => {
            const query = { project_id: lab.project_id, [name]: span };
            return (await lab.chemist.get("/api/compounds/export", query)).total;
          }),
        );
      expect(await totals("create_date")).toEqual([11, 9, 7, 5, 3, 1]);
      expect(await totals("modify_date")).toEqual([12, 10, 8, 6, 4, 2]);
    });
  });
}
