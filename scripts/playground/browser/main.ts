/// <reference lib="dom" />
import type { Case } from "../../../src/core/case/types";
import type { Plan } from "../../../src/core/plan/types";
import type { News } from "../../../src/core/solve/findings";
import type { Parts } from "../messages";
import { optionsOf, systemOf, TIME_LIMIT } from "../question";
import { addressOf, OWN, readSettings, type Settings } from "../settings";
import { money } from "../words";
import { offer, showSettings } from "./controls";
import { byId, say } from "./elements";
import { Lane } from "./lane";
import { showResult, showView } from "./results";
import { Solves } from "./solves";

declare const PARTS: Parts;

/** The solve of the current settings. */
interface Attempt {
  system: Case;
  /** The settings that matter to it, as text. */
  question: string;
  started: number;
  progress?: string;
  plan?: Plan;
  hasFailed?: boolean;
}

// A page opened from a file may start a worker only from a blob.
const script = URL.createObjectURL(new Blob([PARTS.worker], { type: "text/javascript" }));
const lanes = {
  open: new Lane("open", script, 0),
  solve: new Solves(script),
  view: new Lane("view", script, 10_000),
};
const solver = compile(PARTS.solver);
const cases = new Map(PARTS.cases);
let ownFile = "";
let settings: Settings;
let attempt: Attempt | undefined;
let width = 0;
let views = 0;

async function compile(base64: string): Promise<WebAssembly.Module> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let place = 0; place < bytes.length; place++) bytes[place] = text.charCodeAt(place);
  return WebAssembly.compile(bytes);
}

const pathOf = (name: string): string => (name === OWN ? ownFile : name);
const address = (): URLSearchParams => addressOf(settings, cases.get(settings.case)!);
const keepAddress = (): void => history.replaceState(null, "", `#${address()}`);

/** Moves the page to the settings of an address, and returns what was wrong with it. */
function go(to: URLSearchParams): string[] {
  const read = readSettings(to, cases);
  settings = read.settings;
  const system = cases.get(settings.case)!;
  const labels = [...cases.keys()].map((name) => [name, pathOf(name)]);
  if (system !== attempt?.system) offer(system, labels);
  showSettings(settings, system);
  const question = JSON.stringify([settings.battery, optionsOf(settings)]);
  if (system !== attempt?.system || question !== attempt.question) {
    void solve((attempt = { system, question, started: Date.now() }));
  }
  draw();
  return read.problems;
}

/** Settings that the change makes void, such as the lines of another case, fall back to their defaults. */
function change(name: string, values: string[]): void {
  const to = address();
  to.delete(name);
  for (const value of values) to.append(name, value);
  say("problems");
  go(to);
}

function toggleLine(id: string): void {
  const { out } = settings;
  change("out", out.includes(id) ? out.filter((other) => other !== id) : [...out, id]);
  keepAddress();
}

async function solve(mine: Attempt): Promise<void> {
  const task = { system: systemOf(mine.system, settings), options: optionsOf(settings) };
  showStatus();
  try {
    lanes.solve.run({ ...task, solver: await solver, started: Date.now() }, (reply) => {
      if (mine !== attempt) return;
      if ("failure" in reply) return fail(mine, `The solve ended without an answer.\n- ${reply.failure}`);
      if ("progress" in reply) mine.progress = progressOf(reply.progress) ?? mine.progress;
      else mine.plan = reply.result;
      showStatus();
      if (mine.plan) draw();
    });
  } catch (error) {
    fail(mine, `This browser cannot run the solver. ${String(error)}`);
  }
}

function progressOf({ round, isInfeasible }: News): string | undefined {
  if (isInfeasible) return "The problem is infeasible. Looking for the reason.";
  if (!round || round.bound === null) return undefined;
  const best = round.objective === null ? "none is found yet" : `the best so far costs ${money(round.objective)}`;
  return `No plan is below ${money(round.bound)}, and ${best}.`;
}

function fail(mine: Attempt, explanation: string): void {
  if (mine !== attempt) return;
  mine.hasFailed = true;
  showResult({ headlines: [{ label: "Result", value: "Stopped", note: "see why below" }], explanation });
  showStatus();
  setBusy(false);
}

function draw(): void {
  const mine = attempt!;
  const { system, plan } = mine;
  const number = ++views;
  width = byId("grid").clientWidth;
  setBusy(!mine.hasFailed);
  const task = { system, path: pathOf(settings.case), settings, plan, width: Math.max(240, width) };
  lanes.view.run(task, (reply) => {
    if ("failure" in reply) fail(mine, reply.failure);
    if (!("result" in reply) || mine !== attempt) return;
    showView(reply.result, toggleLine).then(
      () => plan && number === views && setBusy(false),
      (error: unknown) => fail(mine, `A figure could not be drawn. ${String(error)}`),
    );
    if (!plan) return;
    mine.hasFailed = false;
    say("warnings", plan.warnings.join("\n"));
    byId("results").classList.remove("stale");
  });
}

function setBusy(isBusy: boolean): void {
  byId("results").ariaBusy = String(isBusy);
}

function showStatus(): void {
  const { plan, started, progress = "", hasFailed } = attempt!;
  const seconds = Math.floor((Date.now() - started) / 1000);
  if (hasFailed) {
    say("status", "Stopped.");
    say("warnings");
  } else if (plan?.status === "time-limit") say("status", "The search ended short of a proof.");
  else if (plan) say("status", `Solved in this browser in ${plan.seconds.toFixed(2)} s.`);
  else say("status", seconds < 1 ? "Solving…" : `Solving, ${seconds} s of at most ${TIME_LIMIT}. ${progress}`);
  if (!plan) byId("results").classList.toggle("stale", !hasFailed);
}

function openFile(file: File): void {
  lanes.open.run(file, (reply) => {
    if ("failure" in reply) {
      say("problems", reply.failure);
      byId("problems").scrollIntoView({ block: "nearest" });
    }
    if (!("result" in reply)) return;
    cases.set(OWN, reply.result);
    ownFile = file.name;
    change("case", [OWN]);
    keepAddress();
  });
}

function followAddress(): void {
  const problems = go(new URLSearchParams(location.hash.slice(1)));
  say("problems", problems.length > 0 ? ["Part of this address was left out:", ...problems].join("\n") : "");
}

document.addEventListener("input", ({ target }) => {
  const { name, value, checked, files } = target as HTMLInputElement;
  if (files) return;
  if (name === "out") toggleLine(value);
  else change(name, name === "cover" && !checked ? [] : [value]);
});
// At the end of a drag only, as browsers limit how often a page may rewrite its address.
document.addEventListener("change", ({ target }) => {
  const input = target as HTMLInputElement;
  if (!input.files) return keepAddress();
  if (input.files.length > 0) openFile(input.files[0]);
  // So that the same file can be opened again once it is mended.
  input.value = "";
});
addEventListener("hashchange", followAddress);
followAddress();
new ResizeObserver(() => byId("grid").clientWidth !== width && draw()).observe(byId("grid"));
setInterval(showStatus, 250);
