import type { SeriesBook } from "../basics/series-book";
import type { Generator } from "../case/types";
import type { Gain } from "../plan/types";
import type { Problem } from "../problem/problem";
import type { Affine } from "../robust/affine";
import type { ModelProgram } from "./label";
import type { DecisionRule } from "./rule";

/** Whether a unit runs, by period from 0. */
export interface Status {
  data: Generator;
  isOn: Affine[];
  starts: Affine[];
  stops: Affine[];
  /** Of being on, starting and stopping, over all periods. */
  cost: Affine;
}

export interface Unit extends Status {
  output: Affine[];
  /** Zero unless a reserve is required. */
  reserveUp: Affine[];
  reserveDown: Affine[];
}

/** Power that enters the grid at a bus, by period. What is drawn is negative. */
export interface Injection {
  bus: string;
  power: Affine[];
  /** For a device that is neither unit nor source: MW that it never passes in a period, and the cost of a MWh if it has one. */
  range?: (period: number) => { lower: number; upper: number; cost?: number };
}

/** A series of 0 and 1, and about how many MW depend on it. */
export interface Switch {
  id: string;
  quantity: string;
  size: number;
  values: Affine[];
}

/** What every scenario shares. */
export interface Committed {
  statuses: Status[];
  switches: Switch[];
}

/** The second dispatch after a unit is lost in a period (from 0): the change in each series that may respond. */
export interface SecondDispatch {
  unit: string;
  t: number;
  changes: { target: Pick<Gain, "target" | "quantity">; change: Affine }[];
}

/** The variables of a unit commitment. Each family beside this file adds its own, and its constraints on them. */
export interface Formulation {
  problem: Problem;
  robust: ModelProgram;
  rule: DecisionRule;
  /** 0, 1, 2, … */
  periods: number[];
  /** The length of a period. */
  hours: number;
  /** Forecast plus error, by source and period. */
  actual: Affine[][];
  units: Unit[];
  switches: Switch[];
  /** Every decision and stock, under the name that a plan and a constraint give it. */
  series: SeriesBook<Affine>;
  injections: Injection[];
  secondDispatches: SecondDispatch[];
  /** The terms of the cost, except the steps of cost curves. */
  costs: Affine[];
}

/** One part of the model. Every family declares its variables before any constrains them. */
export interface Family {
  declare?: (formulation: Formulation) => void;
  constrain?: (formulation: Formulation) => void;
}
