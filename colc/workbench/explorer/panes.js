// The panes of the stepper. Each is built once, and gives a function that touches only what a step changes.

const WINDOW = 120; // marks or frames that are shown at once
const BLOCK = 40; // lines

function reveal(target) {
  const pane = target.closest(".scroll");
  const inner = target.getBoundingClientRect();
  const outer = pane.getBoundingClientRect();
  if (inner.top < outer.top + 20 || inner.bottom > outer.bottom - 40) {
    pane.scrollTop += inner.top - outer.top - outer.height / 3;
  }
}

// Gives a function that moves a class from the elements that have it to others.
function highlighter() {
  let lit = [];
  let classes = [];
  return (elements, ...names) => {
    for (const each of lit) each.classList.remove(...classes);
    [lit, classes] = [elements, names];
    for (const each of lit) each.classList.add(...classes);
  };
}

// Where a name of the Syntax Table or an M-routine is defined, if the page has that.
function definition(kind, name) {
  const anchors = [name, name.replace(/[+].*/, ""), name.replace(/[.+].*/, "")].map((each) => `${kind}-${each}`);
  return anchors.find(byId);
}

function linked(kind, name, text = name) {
  const anchor = definition(kind, name);
  return Object.assign(element(anchor ? "a" : "span", "", text), anchor && { href: `#${anchor}` });
}

// The labels that colc makes differ in their ends, so a long one loses its middle.
function shortened(text) {
  return text.replace(/(\w{9})\w{3,}(?=[.+]\d)/g, "$1…");
}

// It fills `texts` with that of each symbol. `faulty` are the symbols that errors stand at.
function sourcePane(texts, faulty) {
  const spans = [];
  const lines = [];
  let line;
  const newLine = () => {
    line = element("div");
    line.dataset.line = lines.push(line);
  };
  newLine();
  for (const piece of run.pieces) {
    const [text, sort, symbol] = typeof piece === "string" ? [piece] : piece;
    if (symbol) texts[symbol] = text;
    text.split("\n").forEach((part, number) => {
      if (number) newLine();
      if (sort === undefined) return part && line.append(part);
      const span = line.appendChild(element("span", sort, part));
      if (symbol) (spans[(span.dataset.symbol = symbol)] ??= []).push(span);
    });
  }
  if (!line.hasChildNodes()) lines.pop();
  for (const block of inBlocks(lines)) byId("source").append(block);
  // A symbol that has no text, such as NEWLINE, is shown by the line of the one before it.
  const nearest = (symbol) => {
    while (symbol > 1 && !spans[symbol]) symbol--;
    return spans[symbol] ?? [];
  };
  for (const part of faulty.flatMap(nearest)) part.classList.add("fault");
  const light = highlighter();
  return (symbol) => {
    light([...(spans[symbol] ?? []), ...nearest(symbol).map((part) => part.parentNode)], "now");
    return nearest(symbol || 1)[0];
  };
}

function tablePane() {
  const rows = run.table.map(([label, , ...cells], number) => {
    const made = [label, ...cells].map((cell) => Object.assign(element("td", "", shortened(cell)), { title: cell }));
    const row = element("tr", "", ...made);
    row.dataset.statement = number;
    return byId("table").appendChild(row);
  });
  const light = highlighter();
  return (number, outcome) => {
    light(number < 0 ? [] : [rows[number]], "now", outcome);
    return rows[number];
  };
}

// Each row is IP, OP and the statement. The first is the head.
function showStorages(rows, more) {
  const made = rows.map(([ip, op, statement], number) => {
    const name = run.table[statement]?.[1] ?? "";
    const cells = [ip, op, linked("unit", name, shortened(name))].map((cell) => element("td", "", cell));
    cells[2].title = name;
    return element("tr", "", element("th", "", ["head", "tail"][number] ?? ""), ...cells);
  });
  byId("storages").replaceChildren(...made, ...(more ? [element("tr", "", element("th", "", "…"))] : []));
}

// `present` is the index among `marks` of the one that the translator is at, or -1.
function showMarks(marks, present, before, after) {
  const made = marks.map((mark, number) => {
    const [, name, item] = run.marks[mark];
    const state = present < 0 || number < present ? "" : number === present ? "now" : "later";
    const parts = name === null ? [] : [Object.assign(linked("mark", name, `[${name}]`), { className: "name" })];
    return element("span", state, ...parts, item === null ? "" : " ".repeat(parts.length) + item);
  });
  const dots = (shown) => (shown ? [element("span", "", "…")] : []);
  const none = made.length ? [] : [element("span", "empty", "Nothing is marked.")];
  byId("marks").replaceChildren(...dots(before), ...made, ...none, ...dots(after));
  return made.at(present);
}

// `written` holds each step that wrote code, with its routine and the code.
function codePane(written) {
  const blocks = [];
  const steps = [];
  for (const [step, name, code] of written) {
    const rows = code.replace(/\n$/, "").split("\n").map((text, number) => {
      const row = element("div", "", text);
      row.dataset.routine = number ? "" : name;
      return row;
    });
    for (const block of inBlocks(rows)) {
      block.classList.add("later");
      block.dataset.step = step;
      blocks.push(byId("code").appendChild(block));
      steps.push(step);
    }
  }
  if (!blocks.length) byId("code").append(element("span", "empty", "No M-routine writes code in this run."));
  const light = highlighter();
  let shown = 0;
  return (step) => {
    const [first, end] = [countBelow(steps, step), countBelow(steps, step + 1)];
    for (const block of blocks.slice(Math.min(shown, end), Math.max(shown, end))) {
      block.classList.toggle("later", end < shown);
    }
    shown = end;
    light(blocks.slice(first, end), "now");
    return first < end ? blocks[first].firstChild : (blocks[end - 1]?.lastChild ?? blocks[0]?.firstChild);
  };
}

// The browser lays out only the blocks that are in sight.
function* inBlocks(rows) {
  for (let start = 0; start < rows.length; start += BLOCK) {
    const block = element("div", "block", ...rows.slice(start, start + BLOCK));
    block.style.containIntrinsicHeight = `auto ${20 * block.children.length}px`;
    yield block;
  }
}

function countBelow(sorted, bound) {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}
