import { afterEach, vi } from "vitest";

// Test files share a process, so no test may leave a spy, a fake clock or a stub behind.
afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
});
