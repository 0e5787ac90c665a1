import { execFileSync, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";

export const isInstalled = (program) => spawnSync("sh", ["-c", `command -v ${program}`]).status === 0;

export const canRunSlurm = process.getuid?.() === 0 && ["munged", "slurmctld", "slurmd", "sbatch"].every(isInstalled);

export const until = (condition) => vi.waitUntil(condition, { timeout: 120_000, interval: 200 });

/** Starts a one-node Slurm on loopback for this test, and returns the environment that its commands need. */
export async function startSlurm() {
  const folder = mkdtempSync(join(tmpdir(), "slurm-"));
  const at = (name) => join(folder, name);
  const inherited = Object.entries(process.env).filter(([name]) => !/^(SLURM|SBATCH)_/.test(name));
  const env = { ...Object.fromEntries(inherited), SLURM_CONF: at("slurm.conf") };
  const run = (program, ...args) => execFileSync(program, args, { env, encoding: "utf8" });
  onTestFinished(async () => {
    if (existsSync(at("slurmd.pid"))) {
      spawnSync("scancel", ["--partition=study", "--full", "--signal=KILL"], { env });
      await until(() => spawnSync("squeue", ["--noheader"], { env }).stdout.length === 0).catch(() => undefined);
    }
    for (const daemon of ["slurmd", "slurmctld", "munged"]) await stop(at(`${daemon}.pid`));
    rmSync(folder, { recursive: true, force: true });
  });

  const host = hostname().split(".")[0];
  const [controlPort, nodePort] = await Promise.all([freePort(), freePort()]);
  for (const name of ["state", "spool"]) mkdirSync(at(name));
  writeFileSync(at("munge.key"), randomBytes(128), { mode: 0o600 });
  writeFileSync(
    at("slurm.conf"),
    `ClusterName=study
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${controlPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=${at("munge.socket")}
StateSaveLocation=${at("state")}
SlurmdSpoolDir=${at("spool")}
SlurmctldPidFile=${at("slurmctld.pid")}
SlurmdPidFile=${at("slurmd.pid")}
SlurmctldLogFile=${at("slurmctld.log")}
SlurmdLogFile=${at("slurmd.log")}
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MessageTimeout=60
NodeName=${host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=study Nodes=ALL Default=YES State=UP
`,
  );
  const files = {
    socket: "munge.socket",
    "key-file": "munge.key",
    "pid-file": "munged.pid",
    "log-file": "munged.log",
    "seed-file": "munge.seed",
  };
  // Without --force it wants its socket in a folder that every user can enter.
  run("munged", "--force", ...Object.entries(files).map(([flag, name]) => `--${flag}=${at(name)}`));
  run("slurmctld");
  run("slurmd");
  await until(() => run("sinfo", "--noheader", "--format=%t").trim() === "idle");
  return env;
}

function freePort() {
  return new Promise((resolve) => {
    const server = createServer().listen(0, "127.0.0.1", () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
}

/** Each daemon removes its pid file as it ends. */
async function stop(pidFile) {
  if (!existsSync(pidFile)) return;
  const pid = Number(readFileSync(pidFile, "utf8"));
  if (!(pid > 1) || !existsSync(`/proc/${pid}`)) return;
  process.kill(pid);
  await vi
    .waitUntil(() => !existsSync(pidFile), { timeout: 15_000 })
    .catch(() => spawnSync("kill", ["-KILL", String(pid)]));
}
