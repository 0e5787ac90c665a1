import { loadCase } from "../../src/formats/load-case";
import { fileWith } from "../support/cases";

/** Loads a copy of a file's content after `change` has had its way with it. */
export function loadChanged(content: object, change: (copy) => unknown = () => {}) {
  const copy = structuredClone(content);
  change(copy);
  return loadCase(fileWith("day.json", JSON.stringify(copy)));
}

const thermal = {
  must_run: 0,
  power_output_minimum: 10,
  power_output_maximum: 100,
  ramp_up_limit: 100,
  ramp_down_limit: 100,
  ramp_startup_limit: 100,
  ramp_shutdown_limit: 100,
  time_up_minimum: 1,
  time_down_minimum: 1,
};

export const pglib = {
  time_periods: 2,
  demand: [60, 150],
  reserves: [0, 5],
  thermal_generators: {
    coal: {
      ...thermal,
      ...{ name: "coal", must_run: 1, unit_on_t0: 1, time_up_t0: 5, time_down_t0: 0, power_output_t0: 50 },
      startup: [{ lag: 1, cost: 0 }],
      piecewise_production: [
        { mw: 10, cost: 200 },
        { mw: 50, cost: 600 },
        { mw: 100, cost: 1600 },
      ],
    },
    gas: {
      ...thermal,
      ...{ ramp_up_limit: 30, unit_on_t0: 0, time_up_t0: 0, time_down_t0: 2, power_output_t0: 0 },
      startup: [
        { lag: 1, cost: 100 },
        { lag: 3, cost: 250 },
      ],
      piecewise_production: [
        { mw: 10, cost: 500 },
        { mw: 100, cost: 5000 },
      ],
    },
  },
  renewable_generators: { north_WIND_1: { power_output_minimum: [5, 0], power_output_maximum: [70, 20] } },
};

export const ucjl = {
  Parameters: { Version: "0.4", "Time horizon (h)": 1, "Time step (min)": 30 },
  Buses: { a: { "Load (MW)": 0 }, b: { "Load (MW)": [40, 80] } },
  Generators: {
    g: {
      Bus: "a",
      Type: "Thermal",
      "Production cost curve (MW)": [10, 50, 100],
      "Production cost curve ($)": [200, 600, 1600],
      "Startup costs ($)": [30, 70],
      "Startup delays (h)": [1, 4],
      "Ramp up limit (MW)": 45,
      "Initial status (h)": -4,
      "Initial power (MW)": 0,
      "Reserve eligibility": ["r"],
    },
  },
  "Transmission lines": {
    l: { "Source bus": "a", "Target bus": "b", "Susceptance (S)": 10, "Normal flow limit (MW)": 90 },
  },
  Reserves: { r: { Type: "spinning", "Amount (MW)": 2 } },
};
