import { accelerated } from './accelerated/accelerated';
import { asynchronous } from './asynchronous/asynchronous';
import { bestResponse } from './baselines/best-response';
import { extragradient } from './baselines/extragradient';
import { projectedGradient } from './baselines/projected-gradient';
import { reflected } from './baselines/reflected';
import { consensus } from './consensus/consensus';
import { custom } from './custom/custom';
import type { CustomMethod } from './custom/interface';
import { withMatrixGames } from './matrix-games/matrix-games';
import type { Context, Method } from './method';
import { algorithm1 } from './paper/algorithm1';
import { algorithm2 } from './paper/algorithm2';
import type { MethodName } from './settings';

const METHODS: Record<MethodName, CustomMethod | ((context: Context) => Method)> = {
  accelerated: (context) => withMatrixGames(context, accelerated(context)),
  algorithm1,
  algorithm2,
  reflected,
  extragradient,
  'projected-gradient': projectedGradient,
  'best-response': bestResponse,
  asynchronous,
  consensus,
};

/** The user's own method, or else the one that the settings name. */
export function methodOf(context: Context, own?: CustomMethod): Method {
  if (own) return custom(context, own);
  const builtIn = METHODS[context.settings.method as MethodName];
  return typeof builtIn === 'function' ? builtIn(context) : custom(context, builtIn);
}
