// Loaded into a hub by clock.ts. It moves `Date` by the milliseconds in a file, which is read each time so that no test waits.
import { existsSync, readFileSync } from "node:fs";

const file = process.env.CLOCK_SHIFT_FILE;
const realNow = Date.now;

Date.now = () => realNow() + (existsSync(file) ? Number(readFileSync(file, "utf8")) : 0);
globalThis.Date = new Proxy(Date, {
  construct: (target, parts, newTarget) =>
    Reflect.construct(target, parts.length > 0 ? parts : [Date.now()], newTarget),
});
