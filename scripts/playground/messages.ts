import type { Case, CaseInput } from "../../src/core/case/types";
import type { Figure } from "../../src/notebook/figure";
import type { Plan } from "../../src/core/plan/types";
import type { ProblemOptions } from "../../src/core/problem/types";
import type { Findings, News } from "../../src/core/solve/findings";
import type { Settings } from "./settings";

/** What the build puts before the page's script, since a page opened from a file may fetch nothing. */
export interface Parts {
  /** The worker's script. */
  worker: string;
  /** The solver's WebAssembly, in base 64. */
  solver: string;
  cases: [string, Case][];
}

/** What the page can ask of a worker. */
export interface Jobs {
  open: { task: File; result: Case };
  /** Given the `findings` of a search that was stopped, it only certifies them. */
  solve: {
    task: {
      system: CaseInput;
      options: ProblemOptions;
      started: number;
      solver: WebAssembly.Module;
      findings?: Findings;
    };
    result: Plan;
  };
  view: { task: ViewTask; result: View };
}

export type Request = { [Name in keyof Jobs]: { name: Name; task: Jobs[Name]["task"] } }[keyof Jobs];
export type Reply<Result> = { progress: News } | { result: Result } | { failure: string };

export interface ViewTask {
  /** Without the added battery. */
  system: Case;
  /** What `loadCase` would be given. */
  path: string;
  settings: Settings;
  /** Absent while it is being solved. */
  plan?: Plan;
  /** Of a figure, in pixels. */
  width: number;
}

export const FIGURES = ["network", "commitment", "units", "storage", "devices", "costs", "lines"] as const;

/** All that the page shows. Only `code` is HTML. */
export interface View {
  figures: Partial<Record<(typeof FIGURES)[number], Figure>>;
  code: string;
  headlines?: Headline[];
  /** Why there is no plan. */
  explanation?: string;
  /** What the rule does about the wrong hour, and what comes of it. */
  response?: string;
  hour?: Verdict;
  outage?: Verdict;
}

export interface Headline {
  label: string;
  value: string;
  note: string;
}

export interface Verdict {
  holds: boolean;
  text: string;
}
