export { download, PUBLIC_FILES, PUBLIC_FILES_URL } from "./download.ts";
export { cleanHeroFiles, type FileSummary, heroDb, loadHeroFiles, type LoadSummary, prepareLoad } from "./load.ts";
export { loadedFiles, loadReport, type StoredNote } from "./report.ts";
export { ACTIONS, LAYOUTS } from "./types.ts";
