import './room.css';

/** Follows the system's light or dark theme. */
export function followTheme(): void {
  const dark = matchMedia('(prefers-color-scheme: dark)');
  (dark.onchange = (): void => void (document.documentElement.dataset.theme = dark.matches ? 'dark' : 'light'))();
}
