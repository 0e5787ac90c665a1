import type { Program } from "./program";
import { highs } from "./runtime";
import { append, markIntegers } from "./transfer";

/** HiGHS abbreviates its section names, and CBC takes "bin" for a variable and silently drops the integrality. */
const LP_SECTIONS: Record<string, string> = {
  min: "Minimize\n",
  st: "Subject To\n",
  bounds: "Bounds\n",
  bin: "Binaries\n",
  gen: "",
  semi: "",
  end: "End\n",
};

/** The program as the text of a file that other solvers read. */
export function programText(program: Program, format: "lp" | "mps"): string {
  return highs.withModel((model) => {
    model.options.set("output_flag", false);
    append(model, program);
    markIntegers(model, program);
    const { columns, rows } = safeNames(program);
    columns.forEach((name, index) => model.passColName(index, name));
    rows.forEach((name, index) => model.passRowName(index, name));
    if (format === "mps") return new TextDecoder().decode(model.exportModel("mps"));
    return model.exportModel("lp").replace(/^(min|st|bounds|bin|gen|semi|end)\n/gm, (_, short) => LP_SECTIONS[short]);
  });
}

/** CBC reads names of up to 100 characters. */
const LONGEST_NAME = 88;

/**
 * Names that every LP and MPS reader accepts, all different. Other characters are percent-encoded as in a URL, so no
 * id can be taken for an operator, a section or a number, and `decodeURIComponent` gives it back.
 */
function safeNames(program: Program): { columns: string[]; rows: string[] } {
  const uses = new Map<string, number>();
  const safe = ({ name }: { name: string }): string => {
    const encode = (text: string): string =>
      Array.from(new TextEncoder().encode(text), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`).join(
        "",
      );
    const encoded = name.replace(/[^\w(),.]+|^(?:[\d.]|i(?=nf)|n(?=an))/gi, encode).slice(0, LONGEST_NAME);
    const use = (uses.get(encoded) ?? 0) + 1;
    uses.set(encoded, use);
    return use === 1 ? encoded : `${encoded}#${use}`;
  };
  return { columns: program.columns.map(safe), rows: program.rows.map(safe) };
}
