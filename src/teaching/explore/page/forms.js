// Reads a dump's text as nested forms, each of which knows where it is.

/* exported formsOf, keywordOf */

/**
 * @typedef {object} Form
 * @property {number} start
 * @property {number} end
 * @property {string} word Empty for a list.
 * @property {Form[]} items Empty for a word, or for quoted data.
 */

/** @param {Listing} listing */
function formsOf({ text }) {
  /** @type {Form[]} */
  const open = [{ start: 0, end: text.length, word: "", items: [] }];
  /** Where the quotation mark before the next form is. */
  let quote = -1;
  for (const { 0: token, index, groups } of text.matchAll(SCHEME_TOKEN)) {
    if (groups?.space || groups?.comment) continue;
    if (token === "'") {
      if (quote < 0) quote = index;
    } else if (token === ")" || token === "]") {
      const form = open.length > 1 ? open.pop() : undefined;
      if (form) Object.assign(form, { end: index + 1, items: text[form.start] === "'" ? [] : form.items });
    } else {
      const [start, end] = [quote < 0 ? index : quote, index + token.length];
      /** @type {Form} */
      const form = { start, end, word: groups?.bracket ? "" : text.slice(start, end), items: [] };
      open.at(-1)?.items.push(form);
      if (groups?.bracket) open.push(form);
      quote = -1;
    }
  }
  return open[0].items;
}

/** @param {Form | undefined} form */
function keywordOf(form) {
  return form?.items[0]?.word ?? "";
}
