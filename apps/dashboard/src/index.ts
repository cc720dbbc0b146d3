/** The page that shows a run, live or from its trace, and the server behind it. */
export { openDashboard, type Dashboard, type DashboardOptions } from './live';
export { traceToHtml, viewTrace } from './replay';
export { pageOf } from './html';
export { answer, openSite, type Address, type Site } from './site';
