// The name being pointed at and the source expression that was chosen, which every view shows.

/* exported marks, markable */

/**
 * The attributes that let an element be marked, pointed at and chosen.
 * @param {Origin | null} origin
 * @param {string} name
 * @returns {Attributes}
 */
function markable(origin, name = "") {
  return {
    ...(origin && origin[0] < origin[1] ? { "data-origin": origin.join("-") } : {}),
    ...(name ? { "data-name": name } : {}),
  };
}

const marks = {
  name: "",
  /** @type {Origin | null} */
  chosen: null,

  /**
   * @param {string | null | undefined} text
   * @returns {Origin | null}
   */
  parse(text) {
    const match = text?.match(/^(\d+)-(\d+)$/);
    return match ? [Number(match[1]), Number(match[2])] : null;
  },

  /**
   * Whether code from `origin` is part of what the chosen expression became.
   * @param {Origin | null} origin
   */
  isChosen(origin) {
    const { chosen } = marks;
    return Boolean(
      chosen && origin && origin[0] < origin[1] && chosen[0] <= origin[0] && origin[1] <= chosen[1],
    );
  },

  /** @param {string} name */
  point(name) {
    if (name === marks.name) return;
    marks.name = name;
    marks.paintName(document);
  },

  /** @param {ParentNode} root */
  paintName(root) {
    for (const element of root.querySelectorAll(".pointed")) element.classList.remove("pointed");
    for (const element of root.querySelectorAll(`[data-name="${CSS.escape(marks.name)}"]`)) {
      element.classList.add("pointed");
    }
  },

  /** @param {ParentNode} root */
  paint(root) {
    marks.paintName(root);
    for (const element of root.querySelectorAll("[data-origin]")) {
      element.classList.toggle("chosen", marks.isChosen(marks.parse(element.getAttribute("data-origin"))));
    }
  },
};
