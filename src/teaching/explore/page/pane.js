// A scrolling listing. Only the rows in view are in the page, so its length costs almost nothing.

/* exported Pane, GAP */

/** In pixels; code.css reads it. */
const ROW_HEIGHT = 18;
/** Rows drawn beyond each edge, so that scrolling shows no blank. */
const SPARE_ROWS = 12;
/** How many characters of a word should be in view beyond its start. */
const LEAST_VISIBLE = 12;
/** Stands in `rows` where the other side of a change has more lines. */
const GAP = -1;

class Pane {
  /**
   * @param {string} title
   * @param {Listing} listing
   * @param {{rows?: number[], changed?: number[], sign?: string}} difference The line in each row, and
   *   where each changed word starts, with the class for them.
   */
  constructor(title, listing, { rows = listing.lines.map((_, line) => line), changed = [], sign = "" } = {}) {
    this.listing = listing;
    this.rows = rows;
    this.sign = sign;
    this.changed = changed;
    /** The text that a run has come to. @type {[number, number] | null} */
    this.current = null;
    /** @type {number[]} */
    this.rowOfLine = [];
    rows.forEach((line, row) => line !== GAP && (this.rowOfLine[line] = row));
    /** The word that the keyboard points at. @type {Token | null} */
    this.cursor = null;
    this.drawn = "";

    const columns = listing.lines.reduce((most, line) => Math.max(most, line.length), 0);
    this.window = html("div", { class: "rows" });
    const gutter = String(listing.lines.length).length + 1;
    this.gutter = gutter;
    this.ruler = html("div", { class: "ruler" });
    const size = `height: ${rows.length * ROW_HEIGHT}px; min-width: ${gutter + columns + 2}ch;
      --row: ${ROW_HEIGHT}px; --gutter: ${gutter}ch`;
    this.scroller = html("div", { class: "code", tabindex: 0, role: "region", "aria-label": title });
    this.scroller.append(html("div", { style: size }, this.ruler, this.window));
    this.status = html("span", { class: "status" });
    this.element = html(
      "section",
      { class: "pane" },
      html("h3", {}, html("span", {}, title), this.status),
      this.scroller,
    );
    if (listing.hidden.length > 0) {
      const note = `Library code left out: ${listing.hidden.join(" ")}`;
      this.element.append(html("p", { class: "note", title: note }, note));
    }
    this.scroller.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(this.scroller);
  }

  draw() {
    // Moving in strides keeps the same elements in place through small scrolls.
    const top = Math.floor(this.scroller.scrollTop / ROW_HEIGHT / SPARE_ROWS) * SPARE_ROWS;
    const first = Math.max(0, top - SPARE_ROWS);
    const end = top + Math.ceil(this.scroller.clientHeight / ROW_HEIGHT) + 2 * SPARE_ROWS;
    const wanted = `${first} ${Math.min(end, this.rows.length)} ${this.cursor?.start} ${this.current}`;
    if (wanted === this.drawn) return;
    this.drawn = wanted;
    this.window.style.transform = `translateY(${first * ROW_HEIGHT}px)`;
    this.window.replaceChildren(...this.rows.slice(first, end).map((line) => this.row(line)));
    marks.paint(this.window);
  }

  /** @param {number} line */
  row(line) {
    if (line === GAP) return html("div", { class: "row gap" });
    const row = html("div", { class: "row", "data-line": line + 1 });
    this.listing.tokens(line).forEach((token, index) => {
      const isIndentation = index === 0 && token.kind === "space";
      const element = isIndentation ? html("span", {}, token.text) : tokenElement(token);
      if (this.isChanged(token)) {
        element.classList.add("changed");
        row.classList.add(this.sign);
      }
      const [start, end] = this.current ?? [0, 0];
      element.classList.toggle("current", !isIndentation && start <= token.start && token.start < end);
      element.classList.toggle("cursor", token === this.cursor);
      row.append(element);
    });
    return row;
  }

  /**
   * A string is one token, but is compared as several words.
   * @param {Token} token
   */
  isChanged({ start, text }) {
    const nearest = this.changed[floorIndex(this.changed, start + text.length - 1)];
    return start <= nearest && nearest < start + text.length;
  }

  /** The rows that show the chosen expression, or if there is none, a change. */
  notableRows() {
    const lines = marks.chosen
      ? this.listing.linesFrom(marks.isChosen)
      : [...new Set(this.changed.map((position) => this.listing.lineAt(position)))];
    return lines.map((line) => this.rowOfLine[line]);
  }

  /** @param {number} row */
  isInView(row) {
    const top = row * ROW_HEIGHT - this.scroller.scrollTop;
    return top >= 0 && top + ROW_HEIGHT <= this.scroller.clientHeight;
  }

  /**
   * Brings `row` into view, and across as far as `position`, or else its first notable word.
   * @param {number | undefined} row
   * @param {number} [position]
   */
  scrollTo(row, position) {
    if (row !== undefined) {
      if (!this.isInView(row)) this.scroller.scrollTop = (row - 2) * ROW_HEIGHT;
      const line = this.rows[row];
      const words = this.listing.tokens(line).filter(({ kind }) => kind !== "space");
      const notable = words.find((word) =>
        marks.chosen ? marks.isChosen(word.origin) : this.isChanged(word),
      );
      const start = position ?? (notable ?? words[0])?.start;
      if (start !== undefined) this.scrollAcross(line, start - this.listing.lineStarts[line]);
    }
    this.draw();
  }

  /**
   * Shows a column, with as much of its line's start as there is room for.
   * @param {number} line
   * @param {number} column
   */
  scrollAcross(line, column) {
    const letter = this.ruler.getBoundingClientRect().width;
    const [first, count] = [
      this.scroller.scrollLeft / letter,
      this.scroller.clientWidth / letter - this.gutter - 1,
    ];
    const text = this.listing.lines[line];
    const end = Math.min(text.length, column + Math.max(LEAST_VISIBLE, count / 2));
    if (first <= column && end <= first + count) return;
    const start = end <= count ? 0 : Math.max(text.search(/\S/) - 4, end - count);
    this.scroller.scrollLeft = Math.min(start, column) * letter;
  }

  /** Brings something notable into view, unless something is, and counts what there is. */
  reveal() {
    const rows = this.notableRows();
    const count = this.listing.lines.length;
    this.status.textContent = `${marks.chosen ? `${rows.length} chosen of ` : ""}${count} line${count === 1 ? "" : "s"}`;
    const top = this.rows.findIndex((line, row) => line !== GAP && this.isInView(row));
    this.scrollTo(rows.find((row) => this.isInView(row)) ?? rows[0] ?? (top < 0 ? undefined : top));
  }

  /**
   * Marks the text that a run has come to, and brings it into view.
   * @param {[number, number] | null} range
   */
  follow(range) {
    this.current = range && range[0] < range[1] ? range : null;
    if (this.current) this.scrollTo(this.rowOfLine[this.listing.lineAt(this.current[0])], this.current[0]);
    else this.draw();
  }

  /** Scrolls to the first notable row below those in view, or round to the very first. */
  revealNext() {
    const rows = this.notableRows();
    this.scrollTo(
      rows.find((row) => row * ROW_HEIGHT > this.scroller.scrollTop && !this.isInView(row)) ?? rows[0],
    );
  }

  /**
   * Points at the next word in a direction, or at the first word of the next line that has any.
   * @param {1 | -1} direction
   * @param {boolean} isByLine
   */
  moveCursor(direction, isByLine) {
    const from = this.cursor?.start ?? -1;
    const topLine = this.rows.find((line, row) => line !== GAP && this.isInView(row)) ?? 0;
    let line = this.cursor ? this.listing.lineAt(from) + (isByLine ? direction : 0) : topLine;
    for (; line >= 0 && line < this.listing.lines.length; line += direction) {
      const words = this.listing
        .tokens(line)
        .filter(
          (token) =>
            !["space", "comment", "bracket"].includes(token.kind) && (token.start - from) * direction > 0,
        );
      const word = words.at(direction < 0 && !isByLine ? -1 : 0);
      if (!word) continue;
      this.cursor = word;
      marks.point(word.name);
      this.scrollTo(this.rowOfLine[line], word.start);
      return;
    }
  }
}
