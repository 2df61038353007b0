// Keeps work across reloads: the state in web storage, and large files in IndexedDB.
import { fromJson, toJson } from "../state/format.js";
import { attachmentsOf } from "../state/state.js";

/**
 * @import { State } from "../state/state.js"
 * @typedef {{ time: number, work: string }} Shelved Work that a link or an example took the place of.
 */

const [WORK, SHELF] = ["cellspan-work", "cellspan-shelf"];
const SHELF_SIZE = 12;

/** The work of this tab, or else that of the last one. Storage may be switched off. */
export function stored() {
  try {
    return sessionStorage.getItem(WORK) ?? localStorage.getItem(WORK);
  } catch {
    return null;
  }
}

/** @param {State} state */
export function keep(state) {
  const text = toJson(state);
  sessionStorage.setItem(WORK, text);
  localStorage.setItem(WORK, text);
}

/** @returns {Shelved[]} The newest first. */
export function shelf() {
  try {
    return JSON.parse(localStorage.getItem(SHELF) ?? "[]").filter(
      (/** @type {Shelved} */ entry) => typeof entry.work === "string",
    );
  } catch {
    return [];
  }
}

/** @param {string} work In the stored format. @returns {boolean} Whether there was room for it. */
export function shelve(work) {
  const entries = [{ time: Date.now(), work }, ...shelf().filter((entry) => entry.work !== work)];
  for (let size = SHELF_SIZE; size > 0; size--) {
    try {
      localStorage.setItem(SHELF, JSON.stringify(entries.slice(0, size)));
      return true;
    } catch {
      // Too much for the browser's quota: try with fewer.
    }
  }
  return false;
}

/** @template T @param {IDBRequest<T>} request @returns {Promise<T>} */
const answer = (request) =>
  new Promise((resolve, reject) =>
    Object.assign(request, { onsuccess: () => resolve(request.result), onerror: () => reject(request.error) }),
  );

/** @type {Promise<IDBDatabase> | undefined} */
let database;

async function fileStore() {
  if (!database) {
    const request = indexedDB.open("cellspan", 1);
    request.onupgradeneeded = () => request.result.createObjectStore("files");
    database = answer(request);
  }
  return (await database).transaction("files", "readwrite").objectStore("files");
}

/** @type {Set<string>} */
const kept = new Set();

/**
 * Stores a state's new attachments, and drops those that no kept work refers to.
 * @param {State} state @param {Map<string, Blob>} files
 */
export async function keepFiles(state, files) {
  const fresh = attachmentsOf(state).filter(({ id }) => !kept.has(id) && files.has(id));
  if (fresh.length === 0) return;
  for (const { id } of fresh) kept.add(id);
  const store = await fileStore();
  const inUse = toJson(state) + JSON.stringify(shelf());
  for (const id of (await answer(store.getAllKeys())).map(String).filter((id) => !inUse.includes(id))) {
    store.delete(id);
    kept.delete(id);
  }
  for (const { id } of fresh) store.put(files.get(id), id);
  await new Promise((resolve, reject) => Object.assign(store.transaction, { oncomplete: resolve, onabort: reject }));
}

/**
 * Reads stored work, with its attachments. One that is missing is reported by the engine.
 * @param {string} work @param {Map<string, Blob>} files
 */
export async function recall(work, files) {
  const state = fromJson(work);
  for (const { id } of attachmentsOf(state).filter(({ id }) => !files.has(id))) {
    const file = await fileStore().then(
      (store) => answer(store.get(id)),
      () => undefined,
    );
    if (!file) continue;
    files.set(id, file);
    kept.add(id);
  }
  return state;
}
