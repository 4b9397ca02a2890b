import { PrismaPg } from "@prisma/adapter-pg";
import { afterEach, expect, it, vi } from "vitest";
import { ExplorerError } from "../../../lib/support/errors.ts";
import { verifyStore } from "../../../lib/store/index.ts";
import { SqliteAdapter } from "../../../lib/store/storage/sqlite-adapter.ts";
import { contents, onBothDatabases, open, origin } from "../support.ts";
import { TIME_LIMIT_MS } from "./scale.ts";
import { advance, brokenIn, countIn, evictsAt } from "./workload.ts";

type Driver = Record<string, (...args: unknown[]) => Promise<unknown>>;

/** Fails one chosen call that Prisma makes to either driver: instead of making it, or by losing its reply. */
class Saboteur {
  private countdown = Infinity;
  private mode = "instead";
  struck = false;

  constructor() {
    for (const { prototype } of [SqliteAdapter, PrismaPg] as unknown as { prototype: Driver }[]) {
      const { connect } = prototype;
      const watch = (driver: unknown) => this.watch(driver as Driver);
      vi.spyOn(prototype, "connect").mockImplementation(async function (this: Driver) {
        return watch(await connect.call(this));
      });
    }
  }

  aim(countdown: number, mode: string): void {
    Object.assign(this, { countdown, mode, struck: false });
  }

  private watch(driver: Driver): Driver {
    for (const name of ["queryRaw", "executeRaw", "startTransaction", "commit"]) {
      const call = driver[name]?.bind(driver);
      if (!call) continue;
      driver[name] = async (...args) => {
        if (this.countdown-- !== 0)
          return name === "startTransaction" ? this.watch((await call(...args)) as Driver) : call(...args);
        this.struck = true;
        if (this.mode === "afterwards" && name !== "startTransaction") await call(...args);
        // A driver whose commit fails gives up the transaction.
        else if (name === "commit") await driver.rollback();
        throw new Error("injected");
      };
    }
    return driver;
  }
}

afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

onBothDatabases((newUrl) => {
  it.each(["instead", "afterwards"])(
    "tells the truth when each storage call fails in turn (%s)",
    { timeout: TIME_LIMIT_MS },
    async (mode) => {
      // Without polls in the background, every call belongs to the write.
      vi.useFakeTimers({ toFake: ["setInterval"] });
      const [databaseUrl, saboteur] = [await newUrl(), new Saboteur()];
      const store = await open(databaseUrl);
      const next = (key: string) => store.write(advance, { origin, idempotency: { key, requestHash: "" } });
      const count = async () => countIn((await store.at()).db);
      let refusals = 0;

      for (const evicting of [false, true]) {
        for (let call = 0, struck = true; struck; call++) {
          while (evictsAt((await count()) + 1) !== evicting) await store.write(advance, { origin });
          const [before, key] = [await count(), `${evicting}/${call}`];
          saboteur.aim(call, mode);
          const failure = await next(key).then(
            () => undefined,
            (error) => error,
          );
          struck = saboteur.struck;
          saboteur.aim(Infinity, mode);

          if (failure) {
            refusals++;
            expect(failure).toBeInstanceOf(ExplorerError);
            expect(failure).toMatchObject({ code: "storage-unavailable", kind: "unavailable" });
          }
          await store.sync();
          expect(await count()).toBe(failure ? before : before + 1);
          expect(await next(key)).toMatchObject({ value: before + 1, repeated: !failure });
        }
      }

      expect(refusals).toBeGreaterThan(15);
      const { db } = await (await open(databaseUrl)).at();
      expect(brokenIn(db)).toEqual([]);
      expect(contents(db)).toEqual(contents((await store.at()).db));
      expect((await verifyStore({ databaseUrl })).problems).toEqual([]);
    },
  );
});
