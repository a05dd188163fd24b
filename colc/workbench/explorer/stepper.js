// Moves through the steps that recording.py made, and shows one in the panes.

function stepper() {
  const [FALSE, TRUE, ENTER, ROUTINE] = [0, 1, 2, 3];
  const sums = (differences) => {
    const numbers = new Int32Array(differences);
    for (let n = 1; n < numbers.length; n++) numbers[n] += numbers[n - 1];
    return numbers;
  };
  const [kinds, subjects, readings, lastMarks, tops, erased] = run.steps.map(sums);
  const [below, savedIP, savedOP, savedSTP] = run.frames.map(sums);
  const places = sums(run.places);
  const calls = run.calls.map(([name, phase, mark, place, took, gave, code]) => ({ name, phase, mark, place, took, gave, code }));
  const phases = calls.some((call) => call.phase > 1);
  const last = kinds.length - 1;
  const texts = [];
  let present = 0;

  const callAt = (step) => (kinds[step] === ROUTINE ? calls[subjects[step]] : undefined);
  const unitOf = (call) => (call?.mark > 0 ? countBelow(run.units, call.mark) : 0);
  const symbolAt = (step) =>
    kinds[step] === ROUTINE ? countBelow(places, callAt(step).place + 1) - 1 : (readings[step] >> 1) - 1;
  const depths = new Int32Array(below.length);
  below.forEach((frame, number) => (depths[number] = frame < 0 ? 1 : depths[frame] + 1));
  const depthAt = (step) => (depths[tops[step]] ?? 0) - (kinds[step] === ENTER);

  const written = [];
  const unitStarts = new Set();
  let running = 0;
  kinds.forEach((kind, step) => {
    if (kind !== ROUTINE) return;
    const call = callAt(step);
    if (call.code) written.push([step, call.name, call.code]);
    if (unitOf(call) && unitOf(call) !== running) unitStarts.add(step);
    running = unitOf(call) || running;
  });
  const faulty = run.faults.map((place) => countBelow(places, place + 1) - 1);
  const [showSource, showTable, showCode] = [sourcePane(texts, faulty), tablePane(), codePane(written)];

  function story(step) {
    const code = (...parts) => element("code", "", ...parts);
    const call = callAt(step);
    if (call) {
      const lines = call.code.replace(/\n$/, "").split("\n").length;
      const deeds = [
        call.took.length && [" takes ", code(call.took.join(", "))],
        call.gave.length && [" gives ", code(call.gave.join(", "))],
        call.code && [` writes ${lines} line${lines > 1 ? "s" : ""}`],
      ].filter(Boolean);
      const joined = deeds.flatMap((deed, number) => (number ? [number < deeds.length - 1 ? "," : " and", ...deed] : deed));
      return [phases ? `Pass ${call.phase}: ` : "", code(linked("mark", call.name)), ...(deeds.length ? joined : [" runs"]), "."];
    }
    const [, name, test, onTrue, onFalse] = run.table[subjects[step]];
    const head = [code(linked("unit", name)), ": "];
    if (kinds[step] === ENTER) return [...head, "reserve IP, OP and STP, and call ", code(test), "."];
    const actions = kinds[step] === TRUE ? onTrue : onFalse;
    const tested = /^\**$/.test(test) ? [test ? "read" : "no test"] : [code(test), kinds[step] === FALSE ? " is false" : " is true"];
    return [...head, ...tested, ...(actions ? ["; do ", code(actions), "."] : ["; go on."])];
  }

  function ending() {
    if (run.cut) return [element("span", "bad", " The recording ends here.")];
    return run.failure ? [" ", Object.assign(element("a", "bad", run.failure), { href: "#result" })] : [];
  }

  function storages(step, statement) {
    const rows = [[(readings[step] >> 1) - 1, run.marks[lastMarks[step]]?.[4] ?? 0, statement]];
    if (callAt(step)?.mark) rows[0][1] = 0;
    let frame = tops[step];
    for (; frame >= 0 && rows.length < WINDOW; frame = below[frame]) {
      const kept = depths[frame] > erased[step];
      rows.push([kept ? savedIP[frame] : "", kept ? savedOP[frame] : "", savedSTP[frame]]);
    }
    showStorages(rows, frame >= 0);
    const symbol = (readings[step] >> 1) - 1;
    const input = texts[symbol] ?? run.layout[symbol] ?? (symbol === places.length - 1 ? "the end" : "none");
    byId("input").textContent = `RF ${readings[step] & 1 ? "on" : "off"} · INPUT ${JSON.stringify(input).slice(1, -1)}`;
  }

  function marks(step) {
    const unit = unitOf(callAt(step));
    byId("unit").textContent = unit ? `unit ${unit} of ${run.units.length}, being translated` : "being built";
    if (unit) {
      const [start, end, at] = [run.units[unit - 1], run.units[unit] ?? run.handed.length, callAt(step).mark - 1];
      const [from, to] = [Math.max(start, at - WINDOW), Math.min(end, at + WINDOW)];
      return showMarks(run.handed.slice(from, to), at - from, from > start, to < end);
    }
    const chain = [];
    let mark = lastMarks[step];
    for (; mark >= 0 && chain.length < WINDOW; mark = run.marks[mark][0]) chain.push(mark);
    return showMarks(chain.reverse(), -1, mark >= 0, false);
  }

  function show(step) {
    if (last < 0) return byId("story").replaceChildren("This run has no steps.", ...ending());
    present = Math.max(0, Math.min(step, last));
    const statement = statementAt(present);
    byId("slider").value = present;
    byId("count").textContent = `${(present + 1).toLocaleString("en")} of ${(last + 1).toLocaleString("en")}`;
    byId("story").replaceChildren(...story(present), ...(present === last ? ending() : []));
    storages(present, statement);
    const outcome = ["false", "true", "enter", "waiting"][kinds[present]];
    const shown = [showSource(symbolAt(present)), showTable(statement, outcome), marks(present), showCode(present)];
    for (const target of shown) if (target) reveal(target);
  }

  // While the translator runs, the machine waits at the statement that it did last.
  function statementAt(step) {
    while (kinds[step] === ROUTINE) step--;
    return subjects[step] ?? -1;
  }

  const moves = {
    step: () => true,
    over: (step) => depthAt(step) <= depthAt(present),
    symbol: (step, way) => (symbolAt(step) - symbolAt(present)) * way > 0 && !callAt(step) === !callAt(present),
    routine: callAt,
    unit: (step) => unitStarts.has(step),
    code: (step) => callAt(step)?.code,
  };

  function move(name, way) {
    let step = present + way;
    while (step > 0 && step < last && !moves[name](step, way)) step += way;
    show(step);
  }

  // The next step that fits, going round at the end.
  function seek(fits, from) {
    for (let distance = 1; distance <= last + 1; distance++) {
      if (fits((from + distance) % (last + 1))) return show((from + distance) % (last + 1));
    }
  }

  const actions = {
    ArrowRight: (event) => move(event.shiftKey ? "symbol" : "step", 1),
    ArrowLeft: (event) => move(event.shiftKey ? "symbol" : "step", -1),
    Home: () => show(0),
    End: () => show(last),
    d: () => goTo(callAt(present) ? definition("mark", callAt(present).name) : definition("unit", run.table[subjects[present]][1])),
  };
  for (const [key, name] of Object.entries({ o: "over", m: "routine", u: "unit", c: "code" })) {
    actions[key] = () => move(name, 1);
    actions[key.toUpperCase()] = () => move(name, -1);
  }
  for (const [key, action] of Object.entries(actions)) {
    keys[key] = (event) => !byId("steps").hidden && last >= 0 && action(event);
  }

  byId("steps").addEventListener("click", (event) => {
    const chosen = event.target.closest("[data-move], [data-symbol], [data-statement], [data-step]")?.dataset ?? {};
    if (chosen.move) move(chosen.move, Number(chosen.way));
    if (chosen.symbol) seek((step) => symbolAt(step) === Number(chosen.symbol), last);
    if (chosen.statement) seek((step) => !callAt(step) && subjects[step] === Number(chosen.statement), present);
    if (chosen.step) show(Number(chosen.step));
  });
  byId("slider").max = Math.max(last, 0);
  byId("slider").addEventListener("input", (event) => show(event.target.valueAsNumber));
  byId("steps").addEventListener("shown", () => show(present));
}

if (run) stepper();
showView();
