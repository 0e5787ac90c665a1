import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Makes one folder for the temporary files of a whole run, and removes it at the end. */
export default function setup({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), "robust-uc-tests-"));
  provide("temporaryFolder", folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
