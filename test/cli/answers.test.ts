import { expect, test } from "vitest";
import { answers, robustUc } from "../support/command";

for (const { title, args, status, objective, isAbsent } of answers.filter((row) => row.status)) {
  test.skipIf(isAbsent)(title, async () => {
    const ended = await robustUc(...args, "--gap", "1e-7");
    const plan = JSON.parse(ended.stdout);
    expect([plan.status, ended.status]).toEqual([status, status === "optimal" ? 0 : 3]);
    if (objective) expect(Math.abs(plan.objective / objective - 1)).toBeLessThan(1e-6);
  });
}
