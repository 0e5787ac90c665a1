import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** Threads load compiled code, also when the caller runs from source. */
export const COMPILED = join(__dirname, "../../../dist");

let fingerprint: string | undefined;

/** A hash of the code that threads run: this package's and the solver's. It is taken once, and names no path. */
export function codeFingerprint(): string {
  if (fingerprint !== undefined) return fingerprint;
  const own = (readdirSync(COMPILED, { recursive: true }) as string[])
    .filter((name) => name.endsWith(".js"))
    .map((name) => name.replaceAll("\\", "/"))
    .sort()
    .map((name) => join(COMPILED, name));
  const hash = createHash("sha256");
  for (const file of [...own, require.resolve("highs"), require.resolve("highs/runtime")])
    hash.update(readFileSync(file)).update("\0");
  return (fingerprint = hash.digest("hex"));
}
