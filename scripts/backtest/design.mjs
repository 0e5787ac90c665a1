// The design of docs/backtest.md, as data: the days, the systems, the plans and the control rooms.
import { total } from "../../dist/core/basics/lists.js";
import { checkCase } from "../../dist/core/case/check-case.js";
import { affine, fitBounds, importRtsGmlc, rtsGmlcWind } from "../../dist/index.js";

/** The first days of 2020 are history alone. The other 336 make 16 blocks. */
export const FIRST_DAY = 30;
export const BLOCK = 21;
const TURNS = [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15];
/** Each round takes a day from every block, on varied weekdays, so that any first part of a run is spread over the year. */
export const DAYS = Array.from({ length: BLOCK }, (_, round) =>
  TURNS.map((block) => FIRST_DAY + block * BLOCK + ((8 * round + 5 * block) % BLOCK)),
).flat();

export const PRICES = { shedding: 10_000, spill: 100, overload: 1000, shortfall: 5000 };
/** The share of like past hours whose worst shortfall of wind a plan is made for. */
const LEVELS = [0.8, 0.95, 0.995];
const HISTORY_DAYS = 90;
const LIKE_HOURS = 200;
const STEPS = 12;
const RAMPS = { published: 1, slow: 1 / 3 };

/** In minutes. */
const ROOMS = [
  { redispatch: 5, lead: 0 },
  { redispatch: 5, lead: 60 },
  { redispatch: 60, lead: 0 },
  { redispatch: 60, lead: 60 },
  { redispatch: Infinity, lead: Infinity },
];

export const dateOf = (day) => new Date(Date.UTC(2020, 0, day + 1)).toISOString().slice(0, 10);

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([id, value]) => [id, change(value, id)]));
const added = (lists, scale) => lists[0].map((_, t) => scale * total(lists.map((list) => list[t])));
const forecastOf = (rows, scale) =>
  added(
    rows.map(({ forecast }) => forecast),
    scale,
  );

const AREAS = {
  North: { units: ["123_STEAM_3", "115_STEAM_3"], farms: ["303_WIND_1", "309_WIND_1"], demand: 0.03 },
  South: { units: ["107_CC_1", "113_CT_1", "215_CT_4"], farms: ["122_WIND_1", "317_WIND_1"], demand: 0.07 },
};
const BASE_LOAD = "123_STEAM_3";
const WIND = 1 / 8;
const TIE = 220;

/** Two areas and a line, with five of RTS-GMLC's units, a tenth of its demand and an eighth of its wind. */
const small = {
  days: DAYS.length,
  gap: 1e-4,
  plans: { reserves: LEVELS, pessimistic: LEVELS, factors: LEVELS, affine: LEVELS, "two-sided": [0.95] },
  cells: ["free", "congested"].flatMap((grid) => Object.keys(RAMPS).map((ramps) => ({ grid, ramps, rooms: ROOMS }))),
  farms: (series) =>
    mapValues(AREAS, ({ farms }) =>
      added(
        farms.map((id) => series[id]),
        WIND,
      ),
    ),
  system({ name, generators, renewables, loads }) {
    const areas = Object.entries(AREAS);
    return {
      name,
      lines: [{ id: "Tie", from: "North", to: "South", reactance: 0.1, limit: TIE }],
      generators: areas.flatMap(([bus, { units }]) =>
        generators
          .filter(({ id }) => units.includes(id))
          .map((unit) => ({ ...unit, bus, forced: unit.id === BASE_LOAD ? 1 : undefined })),
      ),
      renewables: areas.map(([bus, { farms }]) => {
        const own = renewables.filter(({ id }) => farms.includes(id));
        const capacity = WIND * total(own.map((farm) => farm.capacity));
        return { id: bus, bus, kind: "wind", curtailable: true, forecast: forecastOf(own, WIND), capacity };
      }),
      loads: areas.map(([bus, { demand }]) => ({ id: `${bus} load`, bus, forecast: forecastOf(loads, demand) })),
    };
  },
  /** The turbines are the control room's backstop, and no plan may count on them. */
  keepsTurbinesBack: true,
};

const rts = {
  days: 48,
  gap: 0.01,
  plans: { reserves: LEVELS, affine: LEVELS },
  /** The map's most and least favourable cells. */
  cells: [
    { grid: "free", ramps: "slow", rooms: [{ redispatch: 5, lead: 60 }] },
    { grid: "congested", ramps: "slow", rooms: [{ redispatch: 5, lead: 0 }] },
  ],
  farms: (series) => series,
  system: (system) => ({ ...system, lines: system.lines.map((line) => ({ ...line, limit: 0.75 * line.limit })) }),
};

export const STUDIES = { small, rts };

/** For each day of the year: the farms' errors in each step, and each hour's forecast, lowest step and highest step. */
export async function readWind(folder, study) {
  const year = [];
  for (let day = 0; day < 366; day++)
    year.push(windOf(mapValues(await rtsGmlcWind(folder, dateOf(day), { fiveMinutes: true }), study.farms)));
  return year;
}

export function windOf({ forecast, actual }) {
  const hourly = (steps, pick) =>
    Array.from({ length: steps.length / STEPS }, (_, t) => pick(...steps.slice(t * STEPS, (t + 1) * STEPS)));
  const hoursOf = (expected, came) => ({
    forecast: hourly(expected, Math.min),
    lowest: hourly(came, Math.min),
    highest: hourly(came, Math.max),
  });
  return {
    errors: mapValues(actual, (steps, id) => steps.map((power, step) => power - forecast[id][step])),
    farms: mapValues(actual, (steps, id) => hoursOf(forecast[id], steps)),
    all: hoursOf(added(Object.values(forecast), 1), added(Object.values(actual), 1)),
  };
}

export async function systemOf(folder, study, day, { grid, ramps }) {
  const system = study.system(await importRtsGmlc(folder, dateOf(day), { publishedRamps: true }));
  for (const unit of system.generators) {
    unit.rampUp *= RAMPS[ramps];
    unit.rampDown *= RAMPS[ramps];
  }
  const lines = system.lines.map(({ id, from, to, reactance, limit }) => ({
    ...{ id, from, to, reactance },
    ...(grid === "congested" && { limit, overloadCost: PRICES.overload }),
  }));
  return checkCase({ ...system, lines });
}

/** For each approach at a level: the options of `solve`, and whether the whole day then stayed within what they cover. */
export function approachesAt(system, year, day, level) {
  // A plan is made during the day before, so that day is not yet known.
  const known = year.slice(Math.max(0, day - 1 - HISTORY_DAYS), day - 1);
  const fit = (plant, hoursIn, extreme) => {
    const [forecast, actual] = ["forecast", extreme].map((series) => known.flatMap((each) => hoursIn(each)[series]));
    const options = { coverage: 2 * level - 1, nearest: LIKE_HOURS };
    return fitBounds({ ...system, renewables: [plant] }, { [plant.id]: { forecast, actual } }, options)[plant.id];
  };
  const { farms, all } = year[day];
  const both = mapValues(farms, (_, id) => {
    const side = (extreme) =>
      fit(
        system.renewables.find((plant) => plant.id === id),
        (each) => each.farms[id],
        extreme,
      );
    return { lower: side("lowest").lower, upper: side("highest").upper };
  });
  const falls = mapValues(both, ({ lower }) => ({ lower, upper: lower.map(() => 0) }));
  const asOne = { id: "all", bus: system.loads[0].bus, kind: "wind", forecast: all.forecast };
  const { lower } = fit(asOne, (each) => each.all, "lowest");

  const isAbove = ({ forecast, lowest }, least) => lowest.every((power, t) => power - forecast[t] >= least[t] - 1e-6);
  const isBelow = ({ forecast, highest }, most) => highest.every((power, t) => power - forecast[t] <= most[t] + 1e-6);
  const inside = Object.keys(farms).every((id) => isAbove(farms[id], both[id].lower));
  const robust = (bounds, rule) => ({ uncertainty: { bounds }, rule, objective: "forecast" });
  const reserve = { up: lower.map(Math.abs), plants: true, shortfallCost: PRICES.overload };
  return {
    reserves: { options: { reserve }, inside: isAbove(all, lower) },
    pessimistic: { options: { uncertainty: { bounds: falls }, rule: "pessimistic" }, inside },
    factors: { options: robust(falls, affine({ signals: "total" })), inside },
    affine: { options: robust(falls, affine()), inside },
    "two-sided": {
      options: robust(both, affine()),
      inside: inside && Object.keys(farms).every((id) => isBelow(farms[id], both[id].upper)),
    },
  };
}
