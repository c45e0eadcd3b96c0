import { expect, test } from 'vitest';
import { Workers } from '../../cli/workers.ts';
import { parseOptions } from '../../layers/core/model/options.ts';

test.each([
  [undefined, 8000, 8, true],
  [undefined, 64_000, 8, false],
  [3, 1000, 3, false],
])(
  'with --jobs %s and %i MB, eight cores read %i files at once (Office files apart: %s)',
  (jobs, megabytes, count, isApart) => {
    const workers = new Workers(jobs, parseOptions().limits, { cores: 8, megabytes });
    expect([workers.count, workers.supervisorFor('convert-office') !== workers.supervisorFor('convert')]).toEqual([
      count,
      isApart,
    ]);
  },
);
