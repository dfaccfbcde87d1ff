// Finds the basic blocks of each procedure in a dump, whichever language it is in.

/* exported graphsOf */

/** @typedef {{label: string, isCold: boolean, successors: number[], lines: Line[]}} Block */

/** Forms that bind, and then go on to their last part. */
const BINDERS = ["let", "letrec", "letrec*", "closures", "CLO"];
/** Forms that only say something about their last part. */
const WRAPPERS = ["assigned", "free", "bind-free", "case", "in"];
const LAMBDAS = ["lambda", "lambda*", "lambda:", "proc", "define"];
const EXITS = ["return", "tail", "fail", "ret", "jmp"];
const BOOK_EXITS = ["goto", "if", "return", "tail-call", "jmp", "tail-jmp", "indirect-jmp", "retq"];

class Graph {
  /** @param {Listing} listing */
  constructor(listing) {
    this.listing = listing;
    /** @type {Block[]} */
    this.blocks = [];
    /** @type {Map<string, number>} */
    this.labelled = new Map();
  }

  /** @param {string} label */
  add(label, isCold = false) {
    return this.blocks.push({ label, isCold, successors: [], lines: [] }) - 1;
  }

  /**
   * The block that has, or will have, a label.
   * @param {string} label
   */
  at(label) {
    const block = this.labelled.get(label) ?? this.add(label);
    this.labelled.set(label, block);
    return block;
  }

  /**
   * @param {number} block
   * @param {Form} form
   */
  write(block, { start, end }, before = "") {
    const text = this.listing.text.slice(start, Math.min(end, start + 600)).replace(/\s*\n\s*/g, " ");
    this.blocks[block].lines.push({ text: before + text, origin: this.listing.originAt(start) });
  }

  /**
   * @param {number} block
   * @param {number[]} successors
   */
  link(block, ...successors) {
    this.blocks[block].successors.push(...successors);
  }

  /**
   * For the languages that have blocks already.
   * @param {Form[]} forms
   */
  copyBlocks(forms) {
    for (const { items } of forms) {
      const [block, exit] = [this.at(items[0].word), items.at(-1)];
      this.blocks[block].isCold = items[1].word === "cold";
      for (const form of items.filter(({ word }) => !word)) this.write(block, form);
      const targets = exit?.items.slice({ jump: 1, branch: 2 }[keywordOf(exit)] ?? Infinity) ?? [];
      this.link(block, ...targets.map(({ word }) => this.at(word)));
    }
  }

  /**
   * For a sequence of instructions, which is cut at its labels and after its jumps.
   * @param {Form[]} forms
   * @param {number} first The block that it starts in.
   */
  cutUp(forms, first) {
    const { isCold } = this.blocks[first];
    /** Null where control cannot come from the instruction before. @type {number | null} */
    let block = first;
    forms.forEach((form, index) => {
      const [keyword, last] = [keywordOf(form), form.items.at(-1)?.word ?? ""];
      if (keyword === "out-of-line") {
        const apart = this.at(form.items[1].word);
        this.blocks[apart].isCold = true;
        this.cutUp(form.items.slice(2), apart);
      } else if (keyword === "label") {
        if (block !== null) this.link(block, this.at(last));
        block = this.at(last);
        this.blocks[block].isCold = isCold;
      } else if (keyword !== "site" && block !== null) {
        this.write(block, form);
        const [from, ahead] = [block, forms.slice(index + 1, index + 3).map(keywordOf)];
        // A jump to a procedure, with a return address after it, is a call.
        if (keyword === "jmp" && ahead.join() === "label,site") return;
        if (EXITS.includes(keyword) || keyword === "jump") block = null;
        if (keyword === "jump") this.link(from, this.at(last));
        if (block === null || !keyword.startsWith("j")) return;
        const next = ahead[0] === "label" ? this.at(forms[index + 1].items[1].word) : this.add("", isCold);
        this.link(from, ...(keyword === "jump-unless" ? [next, this.at(last)] : [this.at(last), next]));
        block = ahead[0] === "label" ? null : next;
      }
    });
  }

  /**
   * For an expression, whose value gets the text `use` before it. Gives the blocks that it can end in.
   * @param {Form} form
   * @param {number} block
   * @param {string} use
   * @returns {number[]}
   */
  follow(form, block, use) {
    const [keyword, operands] = [keywordOf(form), form.items.slice(1)];
    const last = operands[operands.length - 1];
    const meet = (/** @type {number[]} */ ends) => {
      if (ends.length === 1) return ends[0];
      const join = this.add("join");
      for (const end of ends) this.link(end, join);
      return join;
    };
    if (keyword === "if" && operands.length === 3) {
      const [test, arms] = [
        meet(this.follow(operands[0], block, "if ")),
        [this.add("then"), this.add("else")],
      ];
      this.link(test, ...arms);
      return arms.flatMap((arm, side) => this.follow(operands[1 + side], arm, use));
    } else if (keyword === "while" && operands.length === 2) {
      const [head, body, done] = ["while", "body", "done"].map((label) => this.add(label));
      this.link(block, head);
      this.link(meet(this.follow(operands[0], head, "if ")), body, done);
      for (const end of this.follow(last, body, "")) this.link(end, head);
      return [done];
    } else if (keyword === "loop" && operands.length === 2) {
      const joins = operands[0].items.map(({ items }) => this.follow(items[2], this.at(items[0].word), use));
      return [this.follow(last, block, use), joins].flat(2);
    } else if (keyword === "begin" && last) {
      for (const effect of operands.slice(0, -1)) block = meet(this.follow(effect, block, ""));
    } else if (BINDERS.includes(keyword) && operands.length === 2) {
      for (const binding of operands[0].items) {
        const [name, init, more] = binding.items;
        if (init && !more) block = meet(this.follow(init, block, `${name.word} = `));
        else this.write(block, binding);
      }
    } else if (!WRAPPERS.includes(keyword) || !last) {
      this.write(block, form, keyword === "goto" ? "" : use);
      if (keyword === "goto") this.link(block, this.at(operands[0].word));
      return keyword === "goto" ? [] : [block];
    }
    return this.follow(last, block, use);
  }
}

/**
 * The procedures in the blocks of Essentials of Compilation. Each starts at a block that no other goes to.
 * @param {Listing} listing
 * @param {Form} unit A procedure, or a whole program.
 * @returns {{name: string, blocks: Block[]}[]}
 */
function bookGraphs(listing, unit) {
  const blocks = unit.items.slice(2).filter((form) => keywordOf(form).includes("$"));
  const labels = blocks.map(keywordOf);
  // An instruction may come with what is live after it.
  const bare = (/** @type {Form} */ form) => (keywordOf(form) ? form : form.items[0]);
  /** @type {(form: Form) => string[]} */
  const targets = (form) =>
    ["jmp", "jmp-if", "goto"].includes(keywordOf(form))
      ? [form.items[form.items.length - 1].word]
      : form.items.flatMap(targets);
  const successors = blocks.map(({ items }, at) => {
    const goesOn = items.length === 1 || !BOOK_EXITS.includes(keywordOf(bare(items[items.length - 1])));
    const all = [...items.flatMap(targets), ...(goesOn ? labels.slice(at + 1, at + 2) : [])];
    return all.filter((label) => labels.includes(label));
  });
  const entered = new Set(successors.flat());
  return labels
    .filter((label, at) => at === 0 || !entered.has(label))
    .map((entry) => {
      const graph = new Graph(listing);
      graph.at(entry);
      for (const [label, block] of graph.labelled) {
        const at = labels.indexOf(label);
        for (const form of blocks[at].items.slice(1)) graph.write(block, bare(form));
        graph.link(block, ...successors[at].map((next) => graph.at(next)));
      }
      const [, header] = unit.items;
      const isOwn = keywordOf(unit) === "procedure" && entry === labels[0];
      return { name: isOwn ? header.word || keywordOf(header) : entry, blocks: graph.blocks };
    });
}

/**
 * Each procedure of a dump, starting with the program itself.
 * @param {Listing} listing
 * @param {Pipeline} pipeline
 * @returns {{name: string, blocks: Block[]}[]}
 */
function graphsOf(listing, pipeline) {
  const forms = formsOf(listing);
  if (isTheBooks(pipeline) && listing.isLate) return forms.flatMap((unit) => bookGraphs(listing, unit));
  const graph = (/** @type {string} */ name, /** @type {(graph: Graph) => unknown} */ build) => {
    const built = new Graph(listing);
    build(built);
    return { name, blocks: built.blocks };
  };
  if (listing.isLate) {
    return forms
      .filter((form) => keywordOf(form) === "procedure")
      .map(({ items: [, label, , ...rest] }) => {
        const code = rest.filter((form) => keywordOf(form) !== "locate");
        const hasBlocks = keywordOf(code[0]).includes("$");
        return graph(label.word, (it) => (hasBlocks ? it.copyBlocks(code) : it.cutUp(code, it.add("entry"))));
      });
  }
  // A program of L4 is one list: an expression, and then functions whose names start with a colon.
  const isFunction = (/** @type {Form} */ form) => keywordOf(form).startsWith(":") && form.items.length === 3;
  const [main, ...functions] = forms.length === 1 ? forms[0].items : [];
  const isL4 = main && !main.word && functions.every(isFunction);
  /** @type {[string, Form | undefined][]} */
  const bodies = [["top level", isL4 ? main : forms.at(-1)]];
  // The book's `shrink` makes it the function `main`.
  if (isTheBooks(pipeline) && keywordOf(forms.at(-1)) === "define") bodies.pop();
  if (isL4) for (const form of functions) bodies.push([keywordOf(form), form.items[2]]);
  /** @type {[Form, string][]} */
  const work = forms.toReversed().map((form) => [form, ""]);
  for (let next = work.pop(); next; next = work.pop()) {
    const [form, bound] = next;
    const [keyword, header] = [keywordOf(form), form.items[1]];
    if (LAMBDAS.includes(keyword) && header) {
      const name = { proc: header.word, define: keywordOf(header) }[keyword] ?? bound;
      bodies.push([name || `lambda at line ${listing.lineAt(form.start) + 1}`, form.items.at(-1)]);
    }
    const inner = listing.text[form.start] === "[" ? keyword : keyword === "make-closure" ? bound : "";
    for (const item of form.items.toReversed()) work.push([item, inner]);
  }
  return bodies.map(([name, body]) =>
    graph(name, (it) => {
      const entry = it.add("entry");
      if (body) it.follow(body, entry, "return ");
    }),
  );
}
