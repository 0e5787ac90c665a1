const POLL_MS = 500;

/** Calls `listener` once the Jupyter that started this kernel has ended. A killed Jupyter asks for no shutdown. */
export function onJupyterExit(listener: () => void): void {
  const stated = Number(process.env.JPY_PARENT_PID);
  // On Windows the variable holds a handle, which Node cannot wait for.
  const jupyter = process.platform === "win32" ? process.ppid : stated;
  // A kernel in a container may not see Jupyter's process at all.
  if (!(stated > 0) || !exists(jupyter)) return;
  const isChild = process.ppid === jupyter;
  const timer = setInterval(() => {
    // An ended process exists until its own parent collects it, but its children get a new parent at once.
    if (exists(jupyter) && (!isChild || process.ppid === jupyter)) return;
    clearInterval(timer);
    listener();
  }, POLL_MS).unref();
}

function exists(id: number): boolean {
  try {
    // Signal 0 only tests for the process.
    return process.kill(id, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
