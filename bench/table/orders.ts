// A seeded table of orders: an id, an instant, a date, four categories, an e-mail address, three numbers and a note.
// A row takes about 169 bytes as CSV. The first rows are the same whatever the size.
import { Random } from "../../test/helpers/random.ts";

const words = (text: string): string[] => text.split(/\s+/);

export const ORDER_COLUMNS = words(
  "id placed delivery region channel status product email quantity price discount note",
);

const REGIONS = words("north south east west central islands");
const CHANNELS = words("web app store phone");
const STATUSES = words("delivered delivered delivered delivered shipped shipped pending returned cancelled");
const PRODUCTS = words("red blue green black white grey oak steel").flatMap((finish) =>
  words("lamp chair desk shelf stool").map((item) => `${finish} ${item}`),
);
const NAMES = words("ada ben cleo dev eva finn gus hana ivo jun kai lena milo nora omar pia");
export const NOTE_WORDS =
  words(`please leave parcel at the back door call before delivery gift wrap fragile urgent invoice
  customer asked for replacement neighbour will sign ring twice upstairs office closed on friday weekend only second
  attempt damaged box refund agreed discount code applied collect from depot morning evening gate keep dry thanks`);

const FIRST_ORDER = Date.UTC(2021, 0, 1);
const SECONDS = 4 * 365 * 24 * 3600;
const DAY = 24 * 3600 * 1000;
const CUSTOMERS = 200_000;

function order(id: number, random: Random): string[] {
  const placed = FIRST_ORDER + random.int(0, SECONDS) * 1000;
  const customer = random.int(1, CUSTOMERS);
  const note = random.some(6, 13, () => random.pick(NOTE_WORDS)).join(" ");
  return [
    String(id),
    new Date(placed).toISOString().replace(".000", ""),
    new Date(placed + random.int(1, 9) * DAY).toISOString().slice(0, 10),
    random.pick(REGIONS),
    random.pick(CHANNELS),
    random.pick(STATUSES),
    random.pick(PRODUCTS),
    `${NAMES[customer % NAMES.length]}.${customer}@example.org`,
    String(random.int(1, 12)),
    (random.int(100, 99_999) / 100).toFixed(2),
    (random.int(0, 30) / 100).toFixed(2),
    random.chance(0.3) ? `${note}, ref ${random.int(1000, 9999)}` : note,
  ];
}

/** The cells of each order, as text. */
export function* orders(count: number): Generator<string[]> {
  const random = new Random(1);
  for (let id = 1; id <= count; id++) yield order(id, random);
}
