import { readdirSync } from "node:fs";
import { afterEach, expect, it, vi } from "vitest";
import { type Draft, verifyStore } from "../../../lib/store/index.ts";
import { Folder } from "../../../lib/store/storage/blobs/folder.ts";
import { Tables } from "../../../lib/store/storage/tables.ts";
import { filesHolding, onBothDatabases, open, put, tempFolder, write } from "../support.ts";

afterEach(() => vi.restoreAllMocks());

/** Runs `meanwhile` when the next pack is about to be written, or just has been. It would hang under the write lock. */
function duringNextUpload(when: "before" | "after", meanwhile: () => Promise<unknown>): void {
  const { put } = Folder.prototype;
  const spy = vi.spyOn(Folder.prototype, "put").mockImplementation(async function (this: Folder, name, content) {
    if (!name.startsWith("documents-")) return put.call(this, name, content);
    spy.mockRestore();
    if (when === "before") await meanwhile();
    await put.call(this, name, content);
    if (when === "after") await meanwhile();
  });
}

const increment = async (draft: Draft) =>
  draft.put({ "xt/id": "counter", n: Number((await (await draft.snapshot()).document("counter"))?.n ?? 0) + 1 });

onBothDatabases((newUrl) => {
  async function twoNodes() {
    const [folder, warn] = [tempFolder(), vi.fn()];
    const options = { databaseUrl: await newUrl(), documentStoreUrl: folder, warn };
    const [one, other] = [await open(options.databaseUrl, options), await open(options.databaseUrl, options)];
    const packs = () => readdirSync(folder).filter((name) => name.startsWith("documents-"));
    const expectSound = async (documents: number) => {
      expect(await verifyStore(options)).toMatchObject({ documents, problems: [] });
      expect(warn).not.toHaveBeenCalled();
    };
    return { folder, one, other, packs, expectSound };
  }

  it("lets another node write during an upload, and does not upload the same documents again", async () => {
    const { one, other, packs, expectSound } = await twoNodes();
    let uploaded: string[] = [];
    duringNextUpload("after", () => put(other, { "xt/id": 2 }).then(() => (uploaded = packs())));
    expect((await put(one, { "xt/id": 1 })).tx?.txId).toBe(1);
    expect(packs()).toEqual(uploaded);
    await expectSound(2);
  });

  it("commits a write that others outdate again and again, and deletes its outdated uploads", async () => {
    const { one, other, packs, expectSound } = await twoNodes();
    const outdate = () => put(other, { "xt/id": "counter", n: 10 * (packs().length + 1) });
    duringNextUpload("after", () => outdate().then(() => duringNextUpload("after", outdate)));
    await write(one, increment);
    expect(await (await one.at()).document("counter")).toMatchObject({ n: 41 });
    expect(packs()).toHaveLength(3);
    await expectSound(3);
  });

  it.each(["before", "after"] as const)("loses nothing to a sweep just %s an upload", async (when) => {
    const { folder, one, other, expectSound } = await twoNodes();
    await put(one, { "xt/id": "spy", name: "Kestrel" });
    duringNextUpload(when, () => write(other, (draft) => draft.evict("spy")));
    await write(one, async (draft) => {
      const spy = await (await draft.snapshot()).document("spy");
      if (spy) await draft.put({ ...spy, seen: true });
      await draft.put({ "xt/id": "bystander" });
    });
    expect(filesHolding(folder, "Kestrel")).toEqual([]);
    await expectSound(1);
  });

  it("uploads again what a sweep has deleted, though the write is unchanged", async () => {
    const { one, other, expectSound } = await twoNodes();
    await put(one, { "xt/id": "spy" });
    duringNextUpload("after", () => write(other, (draft) => draft.evict("spy")));
    await put(one, { "xt/id": "bystander" });
    await expectSound(1);
  });

  it("sweeps around an upload that began after the eviction", async () => {
    const { one, other, expectSound } = await twoNodes();
    await put(one, { "xt/id": "spy" });
    const { list } = Folder.prototype;
    let writing: Promise<unknown> | undefined;
    vi.spyOn(Folder.prototype, "list").mockImplementationOnce(async function (this: Folder, prefix) {
      await new Promise<void>((uploaded) => {
        duringNextUpload("after", () => (uploaded(), evicting));
        writing = put(other, { "xt/id": "bystander" });
      });
      return list.call(this, prefix);
    });
    const evicting: Promise<unknown> = write(one, (draft) => draft.evict("spy"));
    await evicting;
    await writing;
    await expectSound(1);
  });

  it("does not bring back what another node's sweep removed from the same pack meanwhile", async () => {
    const { folder, one, other, expectSound } = await twoNodes();
    await write(one, async (draft) => {
      for (const name of ["Kestrel", "Merlin", "Bystander"]) await draft.put({ "xt/id": name });
    });
    duringNextUpload("before", () => write(other, (draft) => draft.evict("Merlin")));
    await write(one, (draft) => draft.evict("Kestrel"));
    expect([...filesHolding(folder, "Kestrel"), ...filesHolding(folder, "Merlin")]).toEqual([]);
    await expectSound(1);
  });

  it("keeps a document that one transaction evicts and puts again, and nothing of a write that fails", async () => {
    const { one, packs, expectSound } = await twoNodes();
    await put(one, { "xt/id": 1 });
    await write(one, (draft) => draft.evict(1).then(() => draft.put({ "xt/id": 1 })));
    vi.spyOn(Tables.prototype, "updateHead").mockRejectedValueOnce(new Error("cut short"));
    await expect(put(one, { "xt/id": 2 })).rejects.toThrow("cut short");
    expect(packs()).toHaveLength(1);
    await expectSound(1);
  });
});
