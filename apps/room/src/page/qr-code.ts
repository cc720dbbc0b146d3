import { svg } from '@kyfan/dashboard/page';
import { encode } from 'uqr';

/** Dark on white in either theme, with the margin that cameras need. */
export function qrCode(text: string): SVGElement {
  const { data, size } = encode(text, { ecc: 'M', border: 4 });
  const squares = data.flatMap((row, y) => row.flatMap((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : [])));
  return svg(
    'svg',
    {
      id: 'qr',
      viewBox: `0 0 ${size} ${size}`,
      role: 'img',
      'aria-label': "The room's link as a QR code",
      'shape-rendering': 'crispEdges',
    },
    svg('rect', { width: size, height: size, fill: '#fff' }),
    svg('path', { d: squares.join(''), fill: '#000' }),
  );
}
