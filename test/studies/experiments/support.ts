/** One bus and one period. The cheap unit covers 60 MW, and both together 130: costs and limits follow by hand. */
export const town = {
  generators: [
    { id: "cheap", bus: "A", pMax: 60, variableCost: 10 },
    { id: "dear", bus: "A", pMax: 70, variableCost: 30 },
  ],
  loads: [{ id: "town", bus: "A", forecast: [100] }],
};

export const meritOrderCost = (demand) => 10 * Math.min(demand, 60) + 30 * Math.max(0, demand - 60);

/** A triangle with wind, tight ramps and tight lines, in which every kind of limit breaks once errors grow. */
export const triangle = {
  lines: [
    { id: "AB", from: "A", to: "B", reactance: 1, limit: 100 },
    { id: "BC", from: "B", to: "C", reactance: 1, limit: 120 },
    { id: "AC", from: "A", to: "C", reactance: 1, limit: 120 },
  ],
  generators: [
    { id: "G1", bus: "A", pMin: 10, pMax: 70, variableCost: 10, rampUp: 30, rampDown: 30 },
    { id: "G2", bus: "B", pMin: 10, pMax: 90, variableCost: 20, rampUp: 30, rampDown: 30 },
  ],
  renewables: [{ id: "W", bus: "B", kind: "wind", forecast: [20, 10, 15], capacity: 30 }],
  loads: [{ id: "D", bus: "C", forecast: [80, 100, 90] }],
};
