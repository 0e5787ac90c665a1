import highlighter from "highlight.js/lib/core";
import typescript from "highlight.js/lib/languages/typescript";
import { InputError } from "../../../src/core/input/input-error";
import { completeFigure, type Figure } from "../../../src/notebook/figure";
import * as figures from "../../../src/notebook/figures";
import { outagesByPeriod } from "../../../src/core/plan/scenario";
import type { Plan } from "../../../src/core/plan/types";
import { problemOf } from "../../../src/core/problem/problem";
import type { View, ViewTask } from "../messages";
import { hasFlows, hasRule, systemOf, TIME_LIMIT, wrongHour } from "../question";
import { codeOf } from "./code";
import { headlinesOf, hourVerdict, outageVerdict } from "./verdicts";

highlighter.registerLanguage("typescript", typescript);

/** The page draws the first few of a case's own devices. */
const MOST_DEVICES = 3;

/** Everything that the page shows for some settings. Without a plan, that is the diagram and the code. */
export function viewOf(task: ViewTask): View {
  const { system, settings, plan, width } = task;
  const split = plan && whySplit(plan, settings.out);
  const outage = split ? [] : settings.out;
  const code = highlighter.highlight(codeOf(task, outage), { language: "typescript" }).value;
  const height = system.buses.length <= 8 ? 420 : undefined;
  const network = still(
    figures.network(systemOf(system, settings), { width, height, outage: settings.out, title: "" }),
  );
  if (!plan) return { figures: { network }, code };
  if (plan.objective === null) {
    const isProven = plan.status === "infeasible";
    const note = isProven ? "none exists for these settings" : `none was found in ${TIME_LIMIT} s`;
    const advice = "The time ran out first. Try less memory, or run the code below with a longer timeLimit.";
    const headlines = [{ label: "Result", value: "No plan", note }];
    return { figures: { network }, code, headlines, explanation: plan.explanation?.summary ?? advice };
  }

  const { errors } = wrongHour(system, settings);
  const isFollowed = hasRule(settings) && Object.keys(errors).length > 0;
  const scenarios = isFollowed ? [{ name: "your day", errors }] : [];
  const fit = (figure: Figure): Figure => inColumn(figure, width, settings.hour);
  const own = (system.devices ?? []).slice(0, MOST_DEVICES).map(({ id }) => id);
  const rows = Math.min(system.generators.length, 20);
  return {
    figures: {
      network,
      commitment: fit(figures.commitment(plan, rows < 20 ? { height: 110 + 22 * rows } : {})),
      units: fit(figures.units(plan, { scenarios })),
      storage: plan.case.storage?.length ? fit(figures.storage(plan, { scenarios })) : undefined,
      devices: own.length > 0 ? fit(figures.devices(plan, { scenarios, devices: own })) : undefined,
      costs: fit(figures.costs(plan, { scenarios, height: 250 })),
      lines: hasFlows(system) ? fit(figures.lines(plan, { scenarios, outage })) : undefined,
    },
    code,
    headlines: headlinesOf(plan, settings),
    ...hourVerdict(plan, settings, outage),
    outage: split
      ? { holds: false, text: `${split} Those below are with no line out.` }
      : outageVerdict(plan, settings),
  };
}

function whySplit(plan: Plan, out: string[]): string | undefined {
  try {
    outagesByPeriod(problemOf(plan.case, plan.options), out);
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.message.replace("outage: losing", "Losing");
  }
}

/** Without zoom, so that a finger on a figure scrolls the page. */
function still({ data, layout, config }: Figure): Figure {
  return completeFigure({ data, layout: { ...layout, dragmode: false }, config: { ...config, displayModeBar: false } });
}

/** A column has no room for a legend at the side, or for a note beside a title. The chosen period is shaded. */
function inColumn(figure: Figure, width: number, hour: number): Figure {
  const { layout, data } = figure;
  const isNarrow = width < 480;
  const room = !data.some(({ showlegend }) => showlegend) ? 0 : isNarrow ? 44 : 24;
  const panels = Object.keys(layout).filter((key) => key.startsWith("yaxis"));
  const below = { orientation: "h", x: 0, xref: "container", y: 0, yref: "container", yanchor: "bottom" };
  const shade = { type: "rect", x0: hour - 0.5, x1: hour + 0.5, y0: 0, y1: 1, layer: "below", line: { width: 0 } };
  const shades = panels.map((key) => ({ ...shade, yref: `${key.replace("axis", "")} domain`, fillcolor: "#fff0c2" }));
  const raised = (note: Figure["layout"]): object => (note.xanchor === "right" ? { ...note, yshift: 17 } : note);
  return still({
    ...figure,
    layout: {
      ...layout,
      width,
      height: (panels.length > 1 ? 60 + 140 * panels.length : layout.height) + room,
      margin: { ...layout.margin, r: 8, b: layout.margin.b + room },
      legend: { ...below, traceorder: "normal", font: { size: isNarrow ? 11 : 13 } },
      annotations: layout.annotations?.map(raised),
      shapes: [...(layout.shapes ?? []), ...shades],
    },
  });
}
