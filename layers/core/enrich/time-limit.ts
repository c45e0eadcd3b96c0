import { createContext, Script } from 'node:vm';

export class OutOfTime extends Error {
  override readonly name = 'OutOfTime';
}

const call = new Script('work()');
let context: { work?: (() => unknown) | undefined } | undefined;

/**
 * Throws OutOfTime if the work takes longer, even in the middle of a regular expression. Its `finally` blocks do not run
 * then. `vm` is here for its timeout alone: the work is ours, and is not isolated.
 */
export function withinTime<Result>(milliseconds: number, work: () => Result): Result {
  context ??= createContext();
  context.work = work;
  try {
    return call.runInContext(context, { timeout: Math.max(1, Math.ceil(milliseconds)) });
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? new OutOfTime() : error;
  } finally {
    context.work = undefined;
  }
}
