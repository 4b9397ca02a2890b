import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { isoInstant } from "../../app/_lib/times.ts";
import { isoText, parseInstant, parseTimeParameter, shortIsoText, startOfDay } from "../../lib/support/dates.ts";

describe("the date parser", () => {
  it.each([
    ["2005", "2005-01-01T00:00:00.000Z"],
    ["2004-02-29", "2004-02-29T00:00:00.000Z"],
    ["0099-03-01T10:30", "0099-03-01T10:30:00.000Z"],
    ["2005-01-01T00:30:00.1239+01:00", "2004-12-31T23:30:00.123Z"],
  ])("reads %s alike for the server and the site", (text, iso) => {
    expect([parseInstant(text).toISOString(), isoInstant(text)]).toEqual([iso, iso]);
  });

  it.each(["2005-02-30", "2005-13", "2005-01-01T24:00", "2005-01-01T10:00+25:00", "2005 March", ""])(
    "refuses %j for the server and the site",
    (text) => expect([parseInstant(text), isoInstant(text)]).toEqual([undefined, undefined]),
  );

  it("takes a space in a URL for the plus sign of an offset", () => {
    expect(parseTimeParameter("2005-01-01T02:00 02:00")).toEqual(new Date("2005-01-01T00:00Z"));
  });

  it("knows which days the calendar has", () => {
    expect([startOfDay(1970, 1, 2), startOfDay(1900, 2, 29)]).toEqual([86_400_000, undefined]);
  });
});

it("prints an instant as toISOString does", () => {
  fc.assert(
    fc.property(fc.date({ noInvalidDate: true }), (date) => isoText(date) === date.toISOString()),
    { seed: 1, numRuns: 2000 },
  );
  const whole = ["2005-02-28T00:00:00.000Z", "1969-12-31T23:59:07.000Z"].map((text) => new Date(text));
  expect(whole.map(isoText)).toEqual(whole.map((date) => date.toISOString()));
  expect(whole.map(shortIsoText)).toEqual(["2005-02-28", "1969-12-31T23:59:07.000Z"]);
  expect(() => isoText(new Date(NaN))).toThrow(RangeError);
});
