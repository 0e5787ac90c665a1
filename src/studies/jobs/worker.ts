import type { MessagePort } from "node:worker_threads";
import { InputError } from "../../core/input/input-error";

export interface Call {
  file: string;
  name: string;
  input: unknown;
  port?: MessagePort;
}

/** An error loses its class on the way between threads, so bad input travels as its list of problems. */
export type Reply = { result: unknown } | { problems: string[] };

/** What a worker thread runs: the function of this package that the call names. */
export default async function answer({ file, name, input, port }: Call): Promise<Reply> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the module is chosen at run time
  const functions = require(file) as Record<string, (input: unknown, report?: (news: unknown) => void) => unknown>;
  try {
    return { result: await functions[name](input, port && ((news) => port.postMessage(news))) };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    throw error;
  } finally {
    port?.close();
  }
}
