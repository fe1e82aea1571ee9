// A space may stand for the plus of a zone: that is what becomes of one that was not URL-encoded.
const ISO_8601 =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?(?:Z|([-+ ])(\d\d)(?::?(\d\d))?)?)?$/i;

/** An ISO 8601 date or time. No zone means UTC, and a bare date its midnight. Unlike `Date.parse`, it has no 30 February. */
export function parseIsoDate(text: string): Date | undefined {
  const match = ISO_8601.exec(text);
  if (!match) return undefined;
  const [, year, month, day, hour = "00", minute = "00", second = "00", fraction = "", sign, ...zone] = match;
  const local = `${year ?? ""}-${month ?? ""}-${day ?? ""}T${hour}:${minute}:${second}`;
  const date = new Date(`${local}.${fraction.padEnd(3, "0").slice(0, 3)}Z`);
  if (Number.isNaN(date.getTime()) || !date.toISOString().startsWith(local)) return undefined;
  const [zoneHours = "0", zoneMinutes = "0"] = zone;
  if (Number(zoneHours) > 23 || Number(zoneMinutes) > 59) return undefined;
  const ahead = (sign === "-" ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  return new Date(date.getTime() - ahead * 60_000);
}
