// Moves drafts of format 1 on to the shelf. That format had one list of programs, and one of practice attempts.

/* exported migrate */

const OLD_LISTS = ["schist programs", "schist attempts"];

async function migrate() {
  /** Each is latest first. An attempt's key is its flags, its pass and its program's link.
   * @type {{key: string, text: string, flags: string}[][]} */
  const [programs, attempts] = [[], []];
  ifStored(() => programs.push(...JSON.parse(localStorage.getItem(OLD_LISTS[0]) ?? "[]")));
  ifStored(() => attempts.push(...JSON.parse(localStorage.getItem(OLD_LISTS[1]) ?? "[]")));
  /** @type {Work[]} */
  const works = [];
  const add = (/** @type {string} */ text, /** @type {string} */ flags) =>
    works[works.push(newWork({ text, flags, saved: Date.now() - works.length * 1000 })) - 1];
  for (const { text, flags } of programs) add(text, flags);
  for (const { key, text, flags } of attempts) {
    const split = key.lastIndexOf(" ");
    const program = (await fromLink(key.slice(split + 1))) ?? "";
    (works.find((work) => work.text === program) ?? add(program, flags)).attempts[key.slice(0, split)] = text;
  }
  // An earlier move may have run out of room half way, and then the lists are still there.
  const moved = shelf.all().map(contents);
  for (const work of works) if (!moved.includes(contents(work))) shelf.put(work);
  if (shelf.unsaved.size === 0) ifStored(() => OLD_LISTS.forEach((name) => localStorage.removeItem(name)));
}
