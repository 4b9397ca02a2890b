// A spreadsheet keeps a time as the number of days since its epoch.

export const DAY_MS = 86_400_000;
/** The number of 1 January 1970 in each epoch. */
export const UNIX_EPOCH = { 1900: 25_569, 1904: 24_107 } as const;
/** The 1900 epoch counts a 29 February 1900, which never was. */
export const MISSING_LEAP_DAY = 60;

/** A day from 1927 to 2064, as it is saved to CSV if its cell has lost its format. */
export const isDayNumber = (text: string): boolean => /^[1-5]\d{4}(?:\.\d+)?$/.test(text);
