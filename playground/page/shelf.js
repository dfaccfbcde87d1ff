// What the user has written, kept in the browser. Each piece of work has an entry of its own, so saving one
// cannot harm another, and none is ever dropped to make room.

/* exported shelf, newWork, saveAsFile */

/**
 * @typedef {object} Work
 * @property {string} id
 * @property {string} text A program, or the code of a pass.
 * @property {string} input
 * @property {string} flags
 * @property {string} pass The pass that `text` is, or empty for a program.
 * @property {Record<string, string>} attempts What has been written in Practice, by flags and pass.
 * @property {number} saved When, or zero if it never has been.
 */

/** The number is the format's. */
const WORK_PREFIX = "schist work 2 ";

/**
 * @param {Partial<Work> & {flags: string}} parts
 * @returns {Work}
 */
function newWork(parts) {
  const id = crypto.getRandomValues(new Uint32Array(2)).join("-");
  return { text: "", input: "", pass: "", attempts: {}, saved: 0, ...parts, id };
}

const shelf = {
  /** What the browser has refused to store. @type {Map<string, Work>} */
  unsaved: new Map(),
  warning: html(
    "p",
    { id: "warning", role: "alert", hidden: "" },
    "This browser's storage is full or turned off, so your latest work will go when this page does. " +
      "Use Save file or Copy link, or make room by deleting something under Open.",
  ),

  /**
   * @param {string} id
   * @returns {Work | undefined}
   */
  get(id) {
    try {
      return shelf.unsaved.get(id) ?? JSON.parse(localStorage.getItem(WORK_PREFIX + id) ?? "");
    } catch {
      return undefined;
    }
  },

  /** The latest first. They are read each time, since another tab may have added to them. */
  all() {
    const ids = new Set(shelf.unsaved.keys());
    ifStored(() => {
      for (const key of Object.keys(localStorage))
        if (key.startsWith(WORK_PREFIX)) ids.add(key.slice(WORK_PREFIX.length));
    });
    return [...ids].flatMap((id) => shelf.get(id) ?? []).sort((one, other) => other.saved - one.saved);
  },

  /** @param {Work} work */
  put(work) {
    shelf.unsaved.set(work.id, work);
    shelf.store();
  },

  /** @param {string} id */
  remove(id) {
    shelf.unsaved.delete(id);
    ifStored(() => localStorage.removeItem(WORK_PREFIX + id));
    shelf.store();
  },

  store() {
    for (const [id, work] of shelf.unsaved) {
      ifStored(() => {
        localStorage.setItem(WORK_PREFIX + id, JSON.stringify(work));
        shelf.unsaved.delete(id);
      });
    }
    shelf.warning.hidden = shelf.unsaved.size === 0;
  },
};

addEventListener("beforeunload", (event) => shelf.unsaved.size > 0 && event.preventDefault());

/**
 * @param {string} name
 * @param {string} text
 */
function saveAsFile(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
