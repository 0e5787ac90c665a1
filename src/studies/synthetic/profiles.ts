import type { Load, Renewable } from "../../core/case/types";
import { between, pick, type Random, rounded } from "./draws";

const bump = (hour: number, centre: number, width: number): number => Math.exp(-(((hour - centre) / width) ** 2));

/** A series between 0 and 1 that forgets its past within about `hours`. */
function weather(periods: number, hours: number, random: Random): number[] {
  const memory = Math.exp(-1 / hours);
  let state = between(random, -1.5, 1.5);
  return Array.from({ length: periods }, () => {
    state = memory * state + Math.sqrt(1 - memory ** 2) * between(random, -1.7, 1.7);
    return 1 / (1 + Math.exp(-state));
  });
}

/** Loads at about two buses in three, each a blend of an office's midday peak and a home's evening peak. */
export function loadsAt(buses: string[], periods: number, random: Random): Load[] {
  const season = weather(periods, 72, random);
  return buses
    .filter((_, index) => random() < 0.65 || index === buses.length - 1)
    .map((bus) => {
      const [size, homes] = [between(random, 30, 130), random()];
      const forecast = season.map((level, period) => {
        const hour = period % 24;
        const home = 0.2 * bump(hour, 8, 2.5) + 0.15 * bump(hour, 13, 3) + 0.4 * bump(hour, 19, 3);
        const office = 0.4 * bump(hour, 13.5, 5.5);
        return rounded(size * (0.95 + 0.1 * level) * (0.6 + homes * home + (1 - homes) * office));
      });
      return { id: `D${bus}`, bus, forecast };
    });
}

const plantTypes = {
  W: { kind: "wind", curtailable: true, size: 1.4 },
  S: { kind: "solar", curtailable: true, size: 1 },
  R: { kind: "solar", curtailable: false, size: 0.3 },
};

/** Wind farms (W), solar farms (S) and rooftop solar (R), of sizes that are right only relative to each other. */
export function plantsAt(
  buses: string[],
  loads: Load[],
  count: number,
  periods: number,
  random: Random,
): (Renewable & { capacity: number })[] {
  const shared = { wind: weather(periods, 12, random), solar: weather(periods, 24, random) };
  return Array.from({ length: count }, (_, index) => {
    const letter = (["W", "S", "W", "R", "S"] as const)[index % 5];
    const { size, ...traits } = plantTypes[letter];
    const capacity = size * between(random, 0.5, 1.5);
    const forecast = weather(periods, 6, random).map((local, period) => {
      if (letter === "W") return capacity * 0.9 * ((shared.wind[period] + local) / 2) ** 1.3;
      const sun = Math.max(0, Math.sin((Math.PI * ((period % 24) - 5.5)) / 13)) ** 1.5;
      return capacity * sun * (0.5 + 0.2 * (shared.solar[period] + local));
    });
    const bus = letter === "R" ? pick(random, loads).bus : pick(random, buses);
    return { id: `${letter}${index + 1}`, bus, ...traits, forecast, curtailmentCost: 0, capacity };
  });
}
