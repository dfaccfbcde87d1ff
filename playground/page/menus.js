// The playground's menus: what to open, and how to compile it.

/* exported fileButtons, exampleFor */

const DIALECTS = {
  scheme: "Scheme",
  l5: "L5",
  l4: "L4",
  typed: "Typed",
  p423: "P423",
  eoc: "EoC",
  x86: "EoC's x86",
};
/** @type {Record<string, string>} */
const ENDINGS = { l5: "L5", l4: "L4", typed: "rkt", eoc: "rkt", x86: "s" };

const openList = html("div", { id: "open-list", popover: "", role: "dialog", "aria-label": "Open" });

/** @param {Work} work */
function titleOf({ text, pass, flags }) {
  const gist =
    text
      .replace(/;.*|^\s*# .*/gm, "")
      .replace(/\s+/g, " ")
      .trim() || text.trim();
  return pass ? `${pass}, with ${flags}` : gist.slice(0, 60) || "(empty)";
}

/**
 * An example that `pipeline` can compile. Of the book's it is the latest, since a chapter only adds passes.
 * @param {Pipeline} pipeline
 */
function exampleFor(pipeline) {
  const fits = (/** @type {Pipeline} */ { dialect, steps }) =>
    dialect === pipeline.dialect && (!isTheBooks(pipeline) || steps.length <= pipeline.steps.length);
  const fitting = data.examples?.filter(({ flags }) =>
    data.pipelines.some((it) => it.flags === flags && fits(it)),
  );
  return fitting?.at(isTheBooks(pipeline) ? -1 : 0);
}

/**
 * An example that has not been edited gives way to one of the book's, since few programs suit two chapters.
 * @param {Pipeline} pipeline
 */
function turnToPipeline(pipeline) {
  const isUntouched = data.examples?.some(({ program }) => program === editor.text);
  const example = isUntouched && isTheBooks(pipeline) ? exampleFor(pipeline) : undefined;
  if (!example || example.program === editor.text) switchPipeline(pipeline);
  else openProgram(newWork({ text: example.program, flags: pipeline.flags }), example.pass);
}

function fillOpenList() {
  const choice = (/** @type {string} */ title, /** @type {() => unknown} */ open) =>
    button(title, "", () => {
      openList.hidePopover();
      open();
    });
  const example = (/** @type {Example} */ { title, program, flags, pass }) =>
    html(
      "li",
      {},
      choice(title, () => openProgram(newWork({ text: program, flags }), pass)),
    );
  const own = (/** @type {Work} */ work) => {
    const remove = button("Delete", `Delete ${titleOf(work)}`, () => {
      if (!confirm(`Delete this for good?\n\n${titleOf(work)}`)) return;
      shelf.remove(work.id);
      fillOpenList();
    });
    const when = new Date(work.saved).toLocaleString(undefined, { dateStyle: "short", timeStyle: "medium" });
    return html(
      "li",
      {},
      choice(titleOf(work), () => (work.pass ? openPass(work) : openProgram(work))),
      html("small", {}, when),
      remove,
    );
  };
  const group = (/** @type {string} */ title, /** @type {Element[]} */ items) =>
    items.length > 0 ? [html("h2", {}, title), html("ul", {}, items)] : [];
  const works = shelf.all();
  openList.replaceChildren(
    ...group("Examples", (data.examples ?? []).map(example)),
    ...group("Your passes", works.filter(({ pass }) => pass).map(own)),
    ...group("Your programs", works.filter(({ pass }) => !pass).map(own)),
  );
  openList.querySelector("button")?.focus();
}

/** @param {KeyboardEvent} event */
function moveInOpenList(event) {
  const rows = [...openList.querySelectorAll("li")];
  const at = rows.findIndex((row) => row.contains(document.activeElement));
  const next = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
  if (next === undefined) return;
  event.preventDefault();
  rows
    .at(next % rows.length)
    ?.querySelector("button")
    ?.focus();
}

function fileButtons() {
  openList.addEventListener("toggle", () => openList.matches(":popover-open") && fillOpenList());
  openList.addEventListener("keydown", moveInOpenList);
  const begin = async () => {
    await openProgram(newWork({ flags: currentPlace().pipeline.flags }));
    editor.focus();
  };
  const save = () => saveAsFile(`program.${ENDINGS[currentPlace().pipeline.dialect] ?? "scm"}`, editor.text);
  const share = button("Copy link", "The link holds the program, its input and the view", async () => {
    const link = new URL(here.hash, location.href).href;
    const copied = navigator.clipboard?.writeText(link).then(() => "Copied");
    share.textContent = (await copied?.catch(() => undefined)) ?? "Copy the address";
    setTimeout(() => (share.textContent = "Copy link"), 1500);
  });
  return html(
    "div",
    { id: "files" },
    button("New", "Start another program; this one is kept under Open", begin),
    html("button", { type: "button", id: "open", popovertarget: openList.id }, "Open…"),
    openList,
    button("Save file", "Download the program", save),
    share,
  );
}

host.choices = ({ pipeline }) => {
  /** @type {(label: string, part: "dialect" | "level" | "closures" | "chapter", names?: Record<string, string>) => Element[]} */
  const menu = (label, part, names = {}) => {
    const alike = [pipeline, ...comparable(pipeline)];
    const chapters = data.pipelines.filter(({ dialect }) => dialect === pipeline.dialect);
    const others = { dialect: data.pipelines, chapter: chapters, level: alike, closures: alike }[part];
    const name = (/** @type {Pipeline} */ one) => names[one[part]] ?? one[part];
    const choices = [...new Set(data.pipelines.filter((one) => others.includes(one)).map(name))];
    const pick = (/** @type {string} */ choice) => {
      const fitting = others.filter((one) => name(one) === choice);
      turnToPipeline(fitting.find(({ level }) => level === pipeline.level) ?? fitting[0]);
    };
    return choices.length > 1 ? [chooser(label, choices, name(pipeline), pick)] : [];
  };
  return [
    ...menu("Language", "dialect", DIALECTS),
    ...menu("Level", "level"),
    ...menu("Closures", "closures"),
    ...menu("Chapter", "chapter"),
  ];
};
