import { isSystemFault } from '../../layers/core/model/errors.js';
import { PipelineFault } from '../faults.js';

export type Log = (level: 'INFO' | 'ERROR', message: string, fields: Record<string, unknown>) => void;

/** One JSON object to a line, with the two fields that Lambda's JSON log format looks for. */
export const jsonLog: Log = (level, message, fields) => {
  process.stdout.write(`${JSON.stringify({ timestamp: new Date().toISOString(), level, message, ...fields })}\n`);
};

/** An error's text may quote what was being parsed, so it is logged only where it comes from AWS, the system or us. */
export function loggable(error: unknown): Record<string, unknown> {
  if (!(error instanceof Error)) return { name: typeof error };
  const isSafe = '$metadata' in error || isSystemFault(error) || error instanceof PipelineFault;
  const frames = error.stack?.slice(error.stack.indexOf(error.message) + error.message.length).match(/(?<=^ +at ).*/gm);
  return { name: error.name, ...(isSafe && { message: error.message }), stack: frames?.slice(0, 5) };
}
