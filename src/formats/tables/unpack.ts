import { InputError } from "../../core/input/input-error";
import { limits } from "../../core/case/limits";

const mostEntries = 10_000;
/** Deflate shrinks at most about a thousandfold, so each step unpacks at most 16 MB. */
const step = 16_384;

/**
 * A zip archive with its compression undone. Bytes are counted as they come out, because the sizes that an archive
 * declares may be false.
 */
export async function unpacked(bytes: Uint8Array, path: string): Promise<Uint8Array> {
  if (bytes[0] !== 0x50 || bytes[1] !== 0x4b) {
    throw new InputError(
      `${path}: is not an .xlsx workbook. If it has a password or is an .xls file, save it as plain .xlsx.`,
    );
  }
  const { Unzip, UnzipInflate, zipSync } = await import("fflate");
  const files = new Map<string, Uint8Array>();
  let [entries, size] = [0, 0];
  const archive = new Unzip((file) => {
    if (++entries > mostEntries) throw new InputError(`${path}: holds more than ${mostEntries} parts.`);
    const chunks: Uint8Array[] = [];
    file.ondata = (error, chunk, final) => {
      if (error) throw error;
      size += chunk.length;
      if (size > limits.fileBytes) {
        throw new InputError(`${path}: unpacks to more than ${limits.fileBytes / 1e6} MB, the most that is read.`);
      }
      chunks.push(chunk);
      // Only XML is passed on, so that no archive inside the archive escapes the count.
      if (final && /\.(xml|rels|vml)$/i.test(file.name)) files.set(file.name, Buffer.concat(chunks));
    };
    file.start();
  });
  archive.register(UnzipInflate);
  try {
    for (let start = 0; start < bytes.length; start += step) {
      archive.push(bytes.subarray(start, start + step), start + step >= bytes.length);
    }
    return zipSync(Object.fromEntries(files), { level: 0 });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${path}: the workbook is damaged or cut short (${(error as Error).message}).`);
  }
}
