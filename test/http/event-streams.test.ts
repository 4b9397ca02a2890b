import { expect, it, onTestFinished, vi } from "vitest";
import { startTestSystem } from "../helpers/system.ts";
import { tokenIssuer } from "../helpers/tokens.ts";

async function start(env: Record<string, string>) {
  const system = await startTestSystem({ env });
  onTestFinished(system.stop);
  const follow = (init?: RequestInit) => system.api.handle(new Request("http://localhost/api/events", init));
  return { system, follow };
}

it("opens up to MAX_EVENT_STREAMS without a warning, and frees a place however a stream ends", async () => {
  const warn = vi.spyOn(process, "emitWarning");
  onTestFinished(() => warn.mockRestore());
  const { system, follow } = await start({ MAX_EVENT_STREAMS: "12" });
  const leaving = new AbortController();
  const streams = await Promise.all([
    follow({ signal: leaving.signal }),
    ...Array.from({ length: 11 }, () => follow()),
  ]);
  expect(streams.map(({ status }) => status)).toEqual(Array(12).fill(200));
  expect(await (await follow()).json()).toMatchObject({
    status: 503,
    detail: "12 event streams are open (the MAX_EVENT_STREAMS limit).",
  });

  leaving.abort();
  await streams[1].body.cancel();
  await follow({ method: "HEAD" });
  await system.request("/api/events?follow=false");
  expect(system.streams.size).toBe(10);

  system.drain();
  await Promise.all([streams[2].text(), (await follow()).text()]);
  expect(system.streams.size).toBe(0);
  expect(warn).not.toHaveBeenCalled();
});

it("ends a stream when its token expires, and not one whose token lasts for years", async () => {
  const { JWKS, sign } = await tokenIssuer();
  const { system, follow } = await start({ JWKS });
  const lasting = async (seconds: number) =>
    follow({ headers: { authorization: `Bearer ${await sign({ exp: Date.now() / 1000 + seconds })}` } });
  await lasting(1e9);
  expect(await (await lasting(2)).text()).toContain("retry:");
  expect(system.streams.size).toBe(1);
});
