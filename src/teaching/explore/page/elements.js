// Making elements. Text only ever enters the page as text nodes, so no program can inject markup.

/* exported byId, html, svg, chooser, button */

/** @typedef {Record<string, string | number>} Attributes */

/** @param {string} id */
function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {(Node | string | (Node | string)[])[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children.flat()) element.append(child);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Node | string | (Node | string)[])[]} children
 */
function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Attributes} attributes
 * @param {(Node | string | (Node | string)[])[]} children
 */
function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * A labelled menu.
 * @param {string} label
 * @param {string[]} choices
 * @param {string} current
 * @param {(choice: string) => void} choose
 */
function chooser(label, choices, current, choose) {
  const menu = html(
    "select",
    { id: label.replaceAll(" ", "-").toLowerCase() },
    choices.map((choice) => html("option", {}, choice)),
  );
  menu.value = current;
  menu.addEventListener("change", () => choose(menu.value));
  return html("label", {}, `${label} `, menu);
}

/**
 * @param {string} text
 * @param {string} title
 * @param {() => unknown} act
 */
function button(text, title, act) {
  const element = html("button", { type: "button", title }, text);
  element.addEventListener("click", act);
  return element;
}
