/** A child process of `kyfan study`. */
import { serveRuns } from '@kyfan/study';
import { loadMethod } from './method-file';

serveRuns(loadMethod);
