/** What other pages share with the dashboard: its colours and cards, and its ways to make elements and to write figures. */
import './theme.css';

export * from './dom';
export * from './format';
