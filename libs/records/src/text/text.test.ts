import { gzipSync } from "node:zlib";
import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import iconv from "iconv-lite";
import { decodeText, FileError, FileTooLarge, unpack } from "./index.js";

describe("decodeText", () => {
  const text = "name;IC50 µM\nGröße “José” – 5 °C, 3 €, “CAFÉ”, não, Þórður\n";

  test.each([
    ["utf-8", false],
    ["utf-8", true],
    ["utf-16le", true],
    ["utf-16le", false],
    ["utf-16be", true],
    ["utf-16be", false],
    ["utf-32le", true],
    ["windows-1252", false],
  ])("reads %s (byte-order mark: %s)", (encoding, addBOM) => {
    expect(decodeText(iconv.encode(text, encoding, { addBOM }))).toBe(text);
  });

  test("follows an XML declaration, unless the file was saved again as UTF-8", () => {
    const xml = '<?xml version="1.0" encoding="windows-1251"?><a>бензол</a>';
    expect(decodeText(iconv.encode(xml, "windows-1251"))).toBe(xml);
    expect(decodeText(Buffer.from(xml))).toBe(xml);
  });

  test.each([
    ["windows-1251", "бензол"],
    ["windows-1253", "βενζόλιο"],
    ["windows-1250", "białko"],
    ["shift_jis", "ベンゼン"],
    ["gbk", "阿司匹林"],
    ["macintosh", "Müller"],
    ["cp850", "Müller"],
  ])("asks about %s instead of garbling it", (encoding, word) => {
    const bytes = iconv.encode(`name\n${word}\n`, encoding);
    expect(() => decodeText(bytes)).toThrow(/line 2 .*"encoding"/);
    expect(decodeText(bytes, { encoding })).toBe(`name\n${word}\n`);
  });

  test.each([
    ["mixed encodings", Buffer.concat([Buffer.from("é\n"), Buffer.from([0xe9])]), {}, /encoding is unclear/],
    ["a wrong encoding", Buffer.from([0x61, 0x0a, 0xe9]), { encoding: "utf-8" }, /Line 2 is not valid utf-8/],
    ["an unknown encoding", Buffer.from("a"), { encoding: "klingon" }, /"klingon" is unknown/],
    ["half a UTF-16 character", Buffer.from([0xff, 0xfe, 0x61, 0, 0x62]), {}, /not valid utf-16le/],
    ["a zero byte", Buffer.from("some text\0and more text"), {}, /binary/],
    ["a PDF", Buffer.from("%PDF-1.7"), {}, /PDF/],
  ])("refuses %s", (_, bytes, options, message) => {
    expect(() => decodeText(bytes, options)).toThrow(message);
  });

  test("any bytes give a FileError, or text with nothing replaced", () => {
    const check = (bytes) => {
      let outcome;
      try {
        outcome = decodeText(bytes);
      } catch (error) {
        return error instanceof FileError;
      }
      return !outcome.includes("\ufffd");
    };
    fc.assert(fc.property(fc.uint8Array(), check), { seed: 1, numRuns: 2000 });
  });
});

describe("unpack", () => {
  test("inflates gzip up to the limit, and leaves other files alone", async () => {
    expect(String(await unpack(gzipSync("C".repeat(100)), 100))).toBe("C".repeat(100));
    expect(String(await unpack(Buffer.from("CCO"), 100))).toBe("CCO");
  });

  test("refuses content past the limit", async () => {
    await expect(unpack(gzipSync("C".repeat(101)), 100)).rejects.toThrow(FileTooLarge);
    await expect(unpack(Buffer.alloc(101), 100)).rejects.toThrow("limit of 100 bytes");
  });

  test("refuses a file that is cut short", async () => {
    await expect(unpack(gzipSync("CCO").subarray(0, -6), 100)).rejects.toThrow(/damaged or cut short/);
  });
});
