// The kernel's second thread. It holds the sockets, so that Jupyter is heard and answered whatever a cell is doing.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { parentPort, workerData } from "node:worker_threads";
import type * as ZeroMQ from "zeromq";
import { interruptMainThread } from "./interrupt";
import { onJupyterExit } from "./parent";
import { KERNEL_INFO, refusalOf } from "./replies";
import { addressOf, CHANNELS, decode, encode, headerFor, type Connection, type Content, type Message } from "./wire";

/** What the main thread has to say about a request. */
export interface Outgoing {
  channel: "shell" | "control" | "iopub";
  request: Message;
  type: string;
  content: Content;
}

export interface Setup {
  connectionFile: string;
  flags: Int32Array;
  /** Becomes 1 as this thread ends. */
  ended: Int32Array;
}

const { connectionFile, flags, ended }: Setup = workerData;
const main = parentPort!;
const connection: Connection = JSON.parse(readFileSync(connectionFile, "utf8"));
// tslab's copy, so that users need not install one.
const { Publisher, Reply, Router }: typeof ZeroMQ = createRequire(require.resolve("tslab"))("zeromq");
// No send is awaited. zeromq defers about one in 512 and refuses those behind it, unless it may not wait.
const settings = { sendTimeout: 0, sendHighWaterMark: 0, linger: 200 };
const sockets = {
  shell: new Router(settings),
  control: new Router(settings),
  stdin: new Router(settings),
  iopub: new Publisher(settings),
  hb: new Reply(settings),
};
/** The request that the main thread is busy with. */
let working: Message | undefined;

function send({ channel, request, type, content }: Outgoing): void {
  if (sockets[channel].closed) return;
  const route = channel === "iopub" ? [Buffer.from(type)] : request.route;
  void sockets[channel].send(encode(connection, { route, header: headerFor(type), parent: request.header, content }));
}

/** Answers at once, beside the main thread's queue. */
function answer(channel: "shell" | "control", request: Message, content: Content): void {
  const announce = (about: Message, state: string): void =>
    send({ channel: "iopub", request: about, type: "status", content: { execution_state: state } });
  announce(request, "busy");
  send({ channel, request, type: request.header.msg_type.replace(/_request$/, "_reply"), content });
  announce(request, "idle");
  // Viewers and servers go by the latest status, and may cull a kernel that seems idle.
  if (working) announce(working, "busy");
}

async function listen(channel: "shell" | "control"): Promise<void> {
  for await (const frames of sockets[channel]) {
    const request = decode(connection, frames);
    if (!request) continue;
    const type = request.header.msg_type;
    if (type === "interrupt_request") {
      void interruptMainThread(flags, main);
      answer(channel, request, { status: "ok" });
    } else if (type === "shutdown_request") {
      answer(channel, request, { status: "ok", restart: Boolean(request.content.restart) });
      await shutDown();
    } else if (channel === "shell") main.postMessage(request);
    else answer(channel, request, type === "kernel_info_request" ? KERNEL_INFO : refusalOf(type));
  }
}

async function beat(): Promise<void> {
  for await (const frames of sockets.hb) await sockets.hb.send(frames);
}

async function shutDown(): Promise<void> {
  await interruptMainThread(flags, main);
  close();
}

/** With nothing left open this thread ends, and the kernel with it. */
function close(): void {
  for (const socket of Object.values(sockets)) socket.close();
  main.close();
}

process.on("exit", () => {
  Atomics.store(ended, 0, 1);
  Atomics.notify(ended, 0);
});
onJupyterExit(() => void shutDown());
main.on("message", (outgoing: Outgoing | "close") => {
  if (outgoing === "close") return close();
  if (outgoing.type === "status") working = outgoing.content.execution_state === "busy" ? outgoing.request : undefined;
  send(outgoing);
});
void Promise.all(CHANNELS.map((channel) => sockets[channel].bind(addressOf(connection, channel)))).then(() =>
  Promise.all([listen("shell"), listen("control"), beat()]),
);
