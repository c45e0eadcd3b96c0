import { readdirSync, readFileSync, readlinkSync } from 'node:fs';

const [ACCESS_MODE, READ_ONLY] = [0b11, 0];

function orNothing<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Those of the paths that some process has open for writing. Only Linux tells, and only of the user's own processes. */
export function openForWriting(paths: Set<string>): Set<string> {
  const open = new Set<string>();
  const processes = (process.platform === 'linux' && paths.size > 0 && orNothing(() => readdirSync('/proc'))) || [];
  for (const id of processes.filter((name) => /^\d+$/.test(name))) {
    for (const descriptor of orNothing(() => readdirSync(`/proc/${id}/fd`)) ?? []) {
      const path = orNothing(() => readlinkSync(`/proc/${id}/fd/${descriptor}`)) ?? '';
      const flags =
        paths.has(path) &&
        orNothing(() => /^flags:\s*(\d+)/m.exec(readFileSync(`/proc/${id}/fdinfo/${descriptor}`, 'utf8'))?.[1]);
      if (flags && (Number.parseInt(flags, 8) & ACCESS_MODE) !== READ_ONLY) open.add(path);
    }
  }
  return open;
}
