import { InputError } from '@kyfan/game';

export interface Rank {
  rank: number;
  size: number;
}

/**
 * The nearest launcher comes first: under mpirun inside an allocation, Slurm's variables describe mpirun's daemons.
 * SLURM_NTASKS is no use, since a batch script has it too and is not one task of many.
 */
const LAUNCHERS = [
  ['OMPI_COMM_WORLD_RANK', 'OMPI_COMM_WORLD_SIZE'],
  ['PMI_RANK', 'PMI_SIZE'],
  ['SLURM_PROCID', 'SLURM_STEP_NUM_TASKS'],
];

function checked(rank: number, size: number, source: string): Rank {
  if (Number.isInteger(rank) && Number.isInteger(size) && rank >= 0 && rank < size) return { rank, size };
  throw new InputError(`${source} are ${rank} and ${size}, but must be whole numbers with 0 <= rank < size`);
}

/** This process's place among its fellows: as given, else as its launcher says, else alone. */
export function rankOf({ rank, size }: Partial<Rank>, environment: NodeJS.ProcessEnv): Rank {
  if (rank !== undefined && size !== undefined) return checked(rank, size, 'the rank and size');
  if (rank !== undefined || size !== undefined) throw new InputError('give both --rank and --size, or neither');
  const names = LAUNCHERS.find((pair) => pair.every((name) => environment[name]));
  if (!names) return { rank: 0, size: 1 };
  return checked(Number(environment[names[0]]), Number(environment[names[1]]), names.join(' and '));
}
