// What the user has written, kept in the browser. Opening a link or an example replaces none of it.

/* exported Shelf */

/** @typedef {{key: string, text: string, flags: string}} Draft */

class Shelf {
  /**
   * @param {string} name
   * @param {number} size How many drafts it keeps.
   */
  constructor(name, size) {
    this.name = `schist ${name}`;
    this.size = size;
    /** Stands in for the browser's storage where that is refused. @type {Draft[]} */
    this.unsaved = [];
  }

  /**
   * The latest first. They are read each time, since another tab may have added to them.
   * @returns {Draft[]}
   */
  all() {
    try {
      const stored = /** @type {Draft[]} */ (JSON.parse(localStorage.getItem(this.name) ?? "[]"));
      return [...this.unsaved, ...stored.filter(({ key }) => !this.unsaved.some((it) => it.key === key))];
    } catch {
      return this.unsaved;
    }
  }

  /** @param {Draft} draft */
  keep(draft) {
    const drafts = [draft, ...this.all().filter(({ key }) => key !== draft.key)].slice(0, this.size);
    try {
      localStorage.setItem(this.name, JSON.stringify(drafts));
      this.unsaved = [];
    } catch {
      this.unsaved = drafts;
    }
  }
}
