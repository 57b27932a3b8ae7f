// Steps through a trace. State 0 is before the first token, and state N after the Nth.
"use strict";

const $ = id => document.getElementById(id);
const trace = JSON.parse($("trace").textContent);
const entries = trace.entries.map(([text, below, depth]) => ({ text, below, depth }));
const calls = trace.calls.map(([section, caller]) => ({ section: trace.sections[section], caller }));
const steps = trace.steps.map(([call, position, top, operands, assignments, printed, error]) => {
  const section = calls[call].section;
  return { call, section, position, token: section.tokens[position], top, operands, assignments, printed, error };
});

// How much is drawn of a deep stack, of a long chain of calls and of a long POLIZ.
const MOST_ENTRIES = 40, MOST_CALLS = 6, MOST_TOKENS = 5000;
// How many arcs may run side by side in the margin.
const LANES = 5;
// A source with a longer line than this gets a wider panel. A wrapped line is indented by no more than this.
const NARROW_LINE = 32, MOST_INDENT = 12;
const PLAY_MS = 600;

let state = 0, timer = null;

/** An element with children. Strings become text nodes, so the program's text stays text. */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  for (const child of children) made.append(child);
  return made;
}

const code = text => element("code", "", text);
const address = position => String(trace.firstAddress + position);

/** Scrolls a node's panel, and nothing else, until the node is in view. */
function reveal(node) {
  const panel = node.closest(".scroll");
  const inner = node.getBoundingClientRect(), outer = panel.getBoundingClientRect();
  if (inner.top < outer.top || inner.bottom > outer.bottom) panel.scrollTop += inner.top - outer.top - outer.height / 3;
}

// The POLIZ

/** Lays out the tokens, a line for each statement. Of a long POLIZ, only the statements that ran. */
function drawPoliz() {
  const isLong = trace.sections.reduce((sum, it) => sum + it.tokens.length, 0) > MOST_TOKENS;
  steps.forEach(step => (step.token.hasRun = true));
  for (const section of trace.sections) {
    const { tokens } = section, starts = (section.starts = new Set(section.statements));
    const isEndTarget = tokens.some(token => token.target === tokens.length);
    section.end = { text: "end", kind: "end" };
    if (section.heading && (!isLong || tokens.some(it => it.hasRun))) $("poliz").append(element("h3", "", section.heading));
    let line = null;
    (isEndTarget ? [...tokens, section.end] : tokens).forEach((token, position) => {
      if (starts.has(position)) line = null;
      if (isLong && !token.hasRun) return;
      line ??= $("poliz").appendChild(element("div", "statement"));
      token.node = element("span", `token ${token.kind}`, element("b", "", token.text), element("i", "", address(position)));
      token.node.addEventListener("click", () => runTo(token));
      line.append(token.node);
    });
  }
}

/** Each jump that is drawn, with one of its targets. */
function jumps() {
  return trace.sections.flatMap(section => {
    let jump = null;
    return [...section.tokens].reverse().flatMap(token => {
      if (token.target === null) jump = token;
      const landing = token.target === null ? null : (section.tokens[token.target] ?? section.end);
      return jump?.node && landing?.node ? [{ jump, landing, target: token.target }] : [];
    });
  });
}

/** A path through some points, with its corners rounded. */
function rounded(points, radius) {
  const towards = ([x, y], [toX, toY]) => {
    const share = Math.min(0.5, radius / (Math.hypot(toX - x, toY - y) || 1));
    return [x + (toX - x) * share, y + (toY - y) * share];
  };
  const corners = points.slice(1, -1).map((it, at) => `L${towards(it, points[at])} Q${it} ${towards(it, points[at + 2])}`);
  return `M${points[0]} ${corners.join(" ")} L${points.at(-1)}`;
}

/** Gives each route the innermost lane of the margin that is free, the shortest first. */
function assignLanes(routes) {
  const lanes = Array.from({ length: LANES }, () => []);
  for (const route of routes.sort((one, other) => one.high - one.low - (other.high - other.low))) {
    const isFree = lane => lane.every(it => it.high < route.low || route.high < it.low || it.landing === route.landing);
    const free = lanes.findIndex(isFree);
    route.lane = free < 0 ? LANES - 1 : free;
    lanes[route.lane].push(route);
  }
}

/** Draws an arc from each jump to each of its targets: through the margin to the start of another line, or else directly. */
function drawArcs() {
  const svg = $("arcs"), origin = svg.getBoundingClientRect();
  const unit = parseFloat(getComputedStyle(document.documentElement).fontSize), tip = 0.38 * unit;
  const shape = (tag, name, value) => {
    const made = document.createElementNS(svg.namespaceURI, tag);
    if (name) made.setAttribute(name, value);
    return made;
  };
  const box = token => {
    const { left, right, top, bottom } = token.node.firstChild.getBoundingClientRect();
    const [x, y] = [(left + right) / 2 - origin.left, (top + bottom) / 2 - origin.top];
    return { x, y, left: left - origin.left, right: right - origin.left, top: top - origin.top, bottom: bottom - origin.top };
  };
  const routes = jumps().map(it => {
    const from = box(it.jump), to = box(it.landing);
    const isInMargin = !it.landing.node.previousSibling && from.top !== to.top;
    return { ...it, from, to, isInMargin, low: Math.min(from.y, to.y), high: Math.max(from.y, to.y) };
  });
  assignLanes(routes.filter(it => it.isInMargin));
  const direct = ({ from, to }) => {
    const y = to.top - tip, lift = Math.min(1.1 * unit, 0.45 * unit + Math.abs(to.x - from.x) / 12);
    const start = to.top > from.bottom ? `M${from.x} ${from.bottom} C${from.x} ${y}` : `M${from.x} ${from.top} C${from.x} ${y - lift}`;
    return [`${start} ${to.x} ${y - lift} ${to.x} ${y}`, `${to.x},${to.top} ${to.x - 0.6 * tip},${y} ${to.x + 0.6 * tip},${y}`];
  };
  const round = ({ jump, from, to, lane }) => {
    const x = to.left - (0.85 + 0.4 * lane) * unit, end = to.left - tip;
    const side = from.right + (jump.node.nextSibling ? 0.12 : 0.6) * unit;
    const gap = to.y > from.y ? from.bottom + 1.0 * unit : from.top - 0.28 * unit;
    const points = [[from.right, from.y], [side, from.y], [side, gap], [x, gap], [x, to.y], [end, to.y]];
    return [rounded(points, 0.7 * unit), `${to.left},${to.y} ${end},${to.y - 0.6 * tip} ${end},${to.y + 0.6 * tip}`];
  };
  svg.replaceChildren();
  for (const route of routes) {
    const [path, arrow] = (route.isInMargin ? round : direct)(route), arc = shape("g");
    arc.append(shape("path", "d", path), shape("polygon", "points", arrow));
    (route.jump.arcs ??= new Map()).set(route.target, svg.appendChild(arc));
  }
}

/** The position at which a step's section goes on, if the trace shows that. */
function destination(index) {
  const step = steps[index], next = steps[index + 1];
  if (next?.call === step.call) return next.position;
  return step.error || (!next && trace.isCutShort) ? null : step.section.tokens.length;
}

/** The position that a step jumps to, if it does. */
function jumpOf(index) {
  const { token, position, error } = steps[index], to = destination(index);
  const isJump = token.kind === "jump" || token.kind === "branch";
  return isJump && !error && to !== position + 1 ? to : null;
}

/** The calls that are open at a step, the innermost first. */
function chain(call) {
  const open = [];
  for (; call !== null && open.length < MOST_CALLS; call = calls[call].caller) open.push(call);
  return open.includes(0) ? open : [...open, 0];
}

function showPoliz(step) {
  for (const lit of document.querySelectorAll(".current, .waiting, .taken")) lit.classList.remove("current", "waiting", "taken");
  if (!step) return $("poliz").parentNode.scrollTo(0, 0);
  for (const caller of chain(step.call).slice(1)) {
    steps.findLast((it, index) => index < state && it.call === caller)?.token.node.classList.add("waiting");
  }
  step.token.node.classList.add("current");
  step.token.arcs?.get(jumpOf(state - 1))?.classList.add("taken");
  reveal(step.token.node);
}

// The other panels

/** The lines of the source, each with its offset. */
const lines = [];

function drawSource() {
  let start = 0;
  for (const text of trace.source.split(/(?<=\n)/)) {
    const node = $("source").appendChild(element("div", "", text));
    node.style.setProperty("--hang", `${Math.min(text.search(/[^ ]|$/), MOST_INDENT) + 2}ch`);
    lines.push({ text, start, node });
    start += text.length;
  }
  // BASIC's lines have numbers of their own.
  const hasNumbers = /(^|-)basic$/.test(trace.language) && lines.every(it => /^\s*(\d|$)/.test(it.text));
  $("source").classList.toggle("numbered", !hasNumbers);
  $("source").style.setProperty("--digits", `${String(lines.length).length}ch`);
  document.querySelector("main").classList.toggle("wide", lines.some(it => it.text.length > NARROW_LINE));
}

function showSource(step) {
  for (const { parentNode } of $("source").querySelectorAll("mark")) parentNode.replaceChildren(parentNode.textContent);
  if (!step) return $("source").parentNode.scrollTo(0, 0);
  const [from, to] = step.token.span;
  const touched = lines.filter(it => from < it.start + it.text.length && it.start < to);
  for (const { text, start, node } of touched) {
    const [first, last] = [Math.max(from - start, 0), to - start];
    node.replaceChildren(text.slice(0, first), element("mark", "", text.slice(first, last)), text.slice(last));
  }
  if (touched.length) reveal(touched[0].node.querySelector("mark"));
}

function showStack(step) {
  const items = [];
  let at = step?.top ?? null;
  for (; at !== null && items.length < MOST_ENTRIES; at = entries[at].below) {
    items.push(element("li", items.length === 0 && pushes(state - 1) ? "fresh" : "", entries[at].text));
  }
  if (at !== null) items.push(element("li", "note", `and ${entries[at].depth} more`));
  $("stack").replaceChildren(...(items.length ? items : [element("li", "note", "empty")]));
  $("stack").parentNode.scrollTop = 0;
}

/** Whether the top of the stack after a step is the step's own result. */
function pushes(index) {
  const { token, top, error } = steps[index];
  return token.gives && top !== null && !error && !enters(index);
}

/** Whether a step calls a function of the program. */
const enters = index => steps[index + 1]?.position === 0 && steps[index + 1].call > steps[index].call;

function showVariables(step) {
  const isCall = step && enters(state - 1);
  const open = chain(isCall ? steps[state].call : (step?.call ?? 0));
  const variables = new Map(open.map(call => [call, new Map()]));
  for (const earlier of steps.slice(0, state)) {
    for (const [call, name, value] of earlier.assignments) variables.get(call)?.set(name, { value, isFresh: earlier === step });
  }
  const tables = open.flatMap(call => {
    const table = element("table");
    for (const [name, { value, isFresh }] of variables.get(call)) {
      table.append(element("tr", isFresh ? "fresh" : "", element("th", "", name), element("td", "", value)));
    }
    const isTitled = open.length > 1 && (call !== 0 || table.hasChildNodes());
    return isTitled ? [element("h3", "", calls[call].section.title || "global"), table] : [table];
  });
  $("variables").replaceChildren(...tables);
  const fresh = $("variables").querySelector(".fresh");
  if (fresh) reveal(fresh);
}

function showOutput(step) {
  const output = $("output");
  output.replaceChildren();
  for (const it of steps.slice(0, state)) {
    if (it.printed) output.append(it === step ? element("mark", "", it.printed) : it.printed);
    if (it.error) output.append(element("span", "error", it.error + "\n"));
  }
  output.normalize();
  output.parentNode.scrollTop = output.parentNode.scrollHeight;
}

/** Says in words what a step does. */
function tell(index) {
  const step = steps[index], { token } = step, to = jumpOf(index), clauses = [];
  const listed = items => items.flatMap((it, at) => [at === 0 ? "" : at === items.length - 1 ? " and " : ", ", code(it)]);
  const returns = token.text === "return" && step.operands.length > 0;
  if (step.operands.length) clauses.push([returns ? "returns " : "pops ", ...listed(step.operands.map(it => entries[it].text))]);
  if (pushes(index)) clauses.push([token.kind === "target" ? "pushes the address " : "pushes ", code(entries[step.top].text)]);
  if (enters(index)) clauses.push(["calls ", code(steps[index + 1].section.title)]);
  if (step.assignments.length) clauses.push(["sets ", ...listed(step.assignments.map(it => it[3]))]);
  if (step.printed) clauses.push(step.printed.trim() ? ["prints ", code(step.printed.trim().replaceAll("\n", " "))] : ["prints blank space"]);
  if (to !== null && !returns) clauses.push(to === step.section.tokens.length ? ["goes to the end"] : ["jumps to ", code(address(to))]);
  if (token.kind === "branch" && destination(index) === step.position + 1) clauses.push(["does not jump"]);
  if (step.error) clauses.push([`fails: ${step.error}`]);
  if (!clauses.length) clauses.push(["leaves the stack as it is"]);
  return [code(token.text), ...clauses.flatMap((clause, at) => [at ? "; " : " ", ...clause])];
}

// Moving

function show(wanted) {
  state = Math.max(0, Math.min(steps.length, wanted));
  const step = steps[state - 1];
  [showSource, showPoliz, showStack, showVariables, showOutput].forEach(panel => panel(step));
  $("story").replaceChildren(...(step ? tell(state - 1) : [steps.length ? "Press \u2192 to carry out the first token." : "No token was carried out."]));
  $("story").className = step?.error ? "failed" : "";
  $("slider").value = state;
  $("counter").textContent = `step ${state} of ${steps.length}`;
  $("first").disabled = $("back").disabled = state === 0;
  $("last").disabled = $("next").disabled = state === steps.length;
  if (state === steps.length) pause();
}

function pause() {
  clearInterval(timer);
  timer = null;
  $("play").textContent = "Play";
}

function play() {
  if (timer !== null) return pause();
  show(state === steps.length ? 0 : state + 1);
  if (state === steps.length) return;
  timer = setInterval(() => show(state + 1), PLAY_MS);
  $("play").textContent = "Pause";
}

function move(wanted) {
  pause();
  show(wanted);
}

/** Goes to the next time that a token is carried out, or else to the first. */
function runTo(token) {
  const later = steps.findIndex((step, index) => index >= state && step.token === token);
  const index = later >= 0 ? later : steps.findIndex(step => step.token === token);
  if (index >= 0) move(index + 1);
}

/** The nearest state in a direction at which a statement has been completed. */
function byStatement(direction) {
  const isBetween = at => steps[at].section.starts.has(steps[at].position) || steps[at].position === 0;
  let at = state + direction;
  while (at > 0 && at < steps.length && !isBetween(at)) at += direction;
  return at;
}

// A presenter's remote control sends Page Up and Page Down.
const KEYS = {
  ArrowRight: () => move(state + 1),
  PageDown: () => move(state + 1),
  ArrowLeft: () => move(state - 1),
  PageUp: () => move(state - 1),
  ArrowDown: () => move(byStatement(1)),
  ArrowUp: () => move(byStatement(-1)),
  Home: () => move(0),
  End: () => move(steps.length),
  " ": play,
};

document.addEventListener("keydown", event => {
  if (!Object.hasOwn(KEYS, event.key) || event.ctrlKey || event.altKey || event.metaKey) return;
  event.preventDefault();
  // Or the space bar would also press the button that has the focus.
  if (event.key === " ") document.activeElement?.blur();
  KEYS[event.key]();
});
const BUTTONS = { first: KEYS.Home, back: KEYS.ArrowLeft, next: KEYS.ArrowRight, last: KEYS.End, play };
for (const [id, action] of Object.entries(BUTTONS)) $(id).addEventListener("click", action);
$("slider").addEventListener("input", event => move(Number(event.target.value)));
window.addEventListener("resize", () => {
  drawArcs();
  show(state);
});

document.title = `${trace.name}: POLIZ trace`;
$("name").textContent = trace.name;
$("language").textContent = trace.language;
$("notice").textContent = trace.isCutShort ? `The trace stopped after ${steps.length} steps; the program ran on.` : "";
$("slider").max = steps.length;
drawSource();
drawPoliz();
drawArcs();
// The address may name the step to open at, as in trace.html#12.
show(Number.parseInt(location.hash.slice(1), 10) || 0);
