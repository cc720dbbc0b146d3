import { rankOf } from './rank';

const slurm = { SLURM_PROCID: '1', SLURM_STEP_NUM_TASKS: '2' };
const pmi = { PMI_RANK: '2', PMI_SIZE: '3' };
const openMpi = { OMPI_COMM_WORLD_RANK: '0', OMPI_COMM_WORLD_SIZE: '4' };

test('the rank comes from the flags, else from the nearest launcher', () => {
  expect(rankOf({ rank: 4, size: 5 }, openMpi)).toEqual({ rank: 4, size: 5 });
  expect(rankOf({}, { ...slurm, ...pmi, ...openMpi })).toEqual({ rank: 0, size: 4 });
  expect(rankOf({}, { ...slurm, ...pmi })).toEqual({ rank: 2, size: 3 });
  expect(rankOf({}, slurm)).toEqual({ rank: 1, size: 2 });
});

test('a process in a batch script, outside srun, is alone', () => {
  expect(rankOf({}, { SLURM_PROCID: '0', SLURM_NTASKS: '4' })).toEqual({ rank: 0, size: 1 });
});

test('a rank that cannot be is refused, with its source', () => {
  expect(() => rankOf({ rank: 1 }, {})).toThrow('both --rank and --size');
  expect(() => rankOf({ rank: 2, size: 2 }, {})).toThrow('0 <= rank < size');
  expect(() => rankOf({}, { PMI_RANK: 'x', PMI_SIZE: '2' })).toThrow('PMI_RANK and PMI_SIZE');
});
