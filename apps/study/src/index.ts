/** Runs a grid of methods, parameters and network conditions, and reports on it in tables and figures. */
export { runStudy, type Study, type StudyOptions } from './study';
export { serveRuns } from './worker';
