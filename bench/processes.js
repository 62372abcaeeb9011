// Runs peers and whole commands for the benchmark.
import { execFileSync, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** The built command. */
export const COMMAND = fileURLToPath(new URL("../dist/bundle/cli.js", import.meta.url));

/** Runs bench/peers/NAME.py with PYTHON, or else Debian's, on one thread and its best BLAS kernel. JSON goes in and comes out. */
export function python(name, request = {}) {
  const { OPENBLAS_CORETYPE: _, OPENBLAS_L2_SIZE: __, ...rest } = process.env;
  const env = { ...rest, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  const script = fileURLToPath(new URL(`peers/${name}.py`, import.meta.url));
  const options = { env, input: JSON.stringify(request), maxBuffer: 1 << 28 };
  return JSON.parse(execFileSync(process.env.PYTHON ?? "/usr/bin/python3", [script], options));
}

/** Runs a whole command `runs` times. Returns its best wall `seconds`, its peak `megabytes` and its `stdout`. */
export function timeCommand(command, args, runs = 3) {
  const result = { seconds: Number.POSITIVE_INFINITY, megabytes: 0, stdout: "" };
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    const { status, stdout, stderr } = spawnSync("/usr/bin/time", ["-f", "\n%M", command, ...args], {
      encoding: "utf8",
      maxBuffer: 1 << 28,
    });
    if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed: ${stderr}`);
    result.seconds = Math.min(result.seconds, (performance.now() - start) / 1000);
    result.megabytes = Math.max(result.megabytes, Number(stderr.trim().split("\n").at(-1)) / 1024);
    result.stdout = stdout;
  }
  return result;
}
