// Takes off what people write around a number.
//
//   amount  = "(" unsigned ")" | [sign] unsigned             an accountant's (500) is negative
//   unsigned = currency [sign] number [scale]                 - £6.40   CHF 1.50   $56.7M
//           | number [scale] [currency | unit]               12,50 €   12%   0.4 mm   1.2K
//   flagged = number " " letters | number marks              9.0 p   9.0 (p)   9.0*

import { looksNumeric } from "./numbers.ts";

export interface Amount {
  /** The number alone, with its sign. It may turn out to be no number. */
  readonly figure: string;
  readonly unit?: string;
  /** The power of ten that a scale such as `M` stands for. */
  readonly scale?: number;
}

const CODES = `AED ARS AUD BGN BRL CAD CHF CLP CNY COP CZK DKK EGP EUR GBP HKD HUF IDR ILS INR ISK JPY KES KRW MXN MYR NGN
  NOK NZD PHP PKR PLN RMB RON RUB SAR SEK SGD THB TRY TWD UAH USD VND ZAR`;
const CURRENCY = `(?:US|AU?|CA?|NZ|HK|R|S|MX|NT)?\\p{Sc}|${CODES.split(/\s+/).join("|")}|kr\\.?|zł|Kč|Ft|Fr\\.|Rs\\.?|lei|руб\\.?`;

const UNITS = `% ‰ °C °F ° ºC mm cm km m² m2 m³ m3 km² km2 ha ft in mi yd sqft mg µg kg lb lbs oz ml mL cl dl gal ms sec
  min mins hr hrs hours days weeks months years km/h mph m/s kW MW kWh MWh Wh mAh hPa kPa mbar bar psi Hz kHz MHz GHz
  kB KB MB GB TB KiB MiB GiB Mbps dB kcal kJ ppm bpm rpm px pcs hp cc mg/L mg/l mg/dL g/L µg/m³ m g`.split(/\s+/);
/** These could end a code, as in `1990s` or `12A`, so they count only after a space. */
const LETTER_UNITS = "s h d t l L W V A K".split(" ");

const SCALES = new Map([
  ...["k", "K", "thousand"].map((word) => [word, 3] as const),
  ...["m", "M", "mn", "MM", "mln", "million"].map((word) => [word, 6] as const),
  ...["b", "B", "bn", "billion"].map((word) => [word, 9] as const),
  ...["T", "tn", "trillion"].map((word) => [word, 12] as const),
]);

const NUMBER = "[.,]?\\p{Nd}(?:[\\p{Nd}.,'’\\s]*\\p{Nd})?";
const SCALE = [...SCALES.keys()].join("|");
const AMOUNT = new RegExp(
  `^(?<sign>[-+−])?\\s?(?:(?<before>${CURRENCY})\\s?(?<inner>[-+−])?)?(?<number>${NUMBER})(?<trailing>-)?` +
    `(?:\\s?(?<unit>${UNITS.join("|")})|\\s(?<letter>${LETTER_UNITS.join("|")})|(?:\\s?(?<scale>${SCALE}))?(?:\\s?(?<after>${CURRENCY}))?)$`,
  "u",
);
const LONGEST = 64;

export function splitAmount(text: string): Amount {
  const signed = text.startsWith("(") ? text.replace(/^\((.+)\)$/, "-$1") : text;
  const parts = text.length > LONGEST ? undefined : AMOUNT.exec(signed)?.groups;
  if (!parts) return { figure: signed };
  const { sign, inner, trailing, number, before, after, scale } = parts as Partial<Record<string, string>>;
  const figure = `${sign ?? ""}${inner ?? ""}${number}${trailing ?? ""}`;
  const measure = (parts.unit ?? parts.letter) as string | undefined;
  if (before === undefined) {
    // Without a currency, `5 b` is no five billion.
    const isScale = scale === undefined || after !== undefined || !/^[mb]$/.test(scale);
    return isScale ? { figure, unit: measure ?? after, scale: SCALES.get(scale ?? "") } : { figure: signed };
  }
  // After a currency, `m` and `K` are scales and not units.
  const word = scale ?? measure;
  if (word !== undefined && !SCALES.has(word)) return { figure: signed };
  return { figure, unit: after ?? before, scale: SCALES.get(word ?? "") };
}

const IS_CURRENCY = new RegExp(`^(?:${CURRENCY})$`, "u");
export const isCurrency = (unit: string): boolean => IS_CURRENCY.test(unit);

/** The letters are those of statistical offices: break, confidential, estimated, provisional, revised and so on. */
const FLAGGED = /^(.*\d)(?: ([bcdefnprsuz]{1,3})| ?[([]([a-z]{1,3})[)\]]| ?(\*{1,3}|[†‡]))$/;

/** `9.0 p` is the number 9.0 with the flag p. Undefined for any other text. */
export function splitFlag(text: string): { figure: string; flag: string } | undefined {
  const [, figure, ...flags] = (text.length <= LONGEST && FLAGGED.exec(text)) || [];
  return figure !== undefined && looksNumeric(figure) ? { figure, flag: flags.join("") } : undefined;
}
