/** `npm run soak` runs these tests at full length, and with a new seed unless SEED gives one. */
export const SOAK = process.env.npm_lifecycle_event === "soak";

export const SEED = Number(process.env.SEED ?? (SOAK ? Date.now() % 1_000_000 : 1));
export const KILLS = SOAK ? 200 : 5;
export const RESTARTS = SOAK ? 20 : 2;
export const ROUNDS = SOAK ? 200 : 5;
export const TIME_LIMIT_MS = SOAK ? 3_600_000 : 180_000;
