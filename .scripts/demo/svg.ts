type Style = { colour?: string; bold?: boolean; dim?: boolean };

const CELL = { width: 8.4, height: 19 };
const MARGIN = 20;
const COLOURS = ['#6e7681', '#ff7b72', '#56d364', '#e3b341', '#79c0ff', '#d2a8ff', '#56d4dd', '#e6edf3'];
const FONTS = 'ui-monospace, SFMono-Regular, Menlo, Consolas, DejaVu Sans Mono, monospace';

/** Draws a terminal's text, with the colours that its escapes give it. */
export function terminalSvg(screen: string, columns: number, title: string): string {
  let style: Style = {};
  const lines = screen.split('\n').map((line, row) => {
    let column = 0;
    const spans = `[m${line}`.split('\x1b').flatMap((piece, index) => {
      const [, codes = '', text = ''] = piece.match(/^\[([\d;]*)m(.*)/) ?? [];
      if (index > 0) style = codes.split(';').map(Number).reduce(restyle, style);
      const start = column;
      column += [...text].length;
      return text.trim() ? span(text, start, style) : [];
    });
    return spans.length > 0 ? `<text y="${MARGIN + 14 + row * CELL.height}">${spans.join('')}</text>\n` : '';
  });
  const [width, height] = [Math.ceil(2 * MARGIN + columns * CELL.width), 2 * MARGIN + lines.length * CELL.height];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">
<title>${escapeXml(title)}</title>
<rect width="${width}" height="${height}" rx="8" fill="#0d1117"/>
<g font-family="${FONTS}" font-size="14" fill="#e6edf3" xml:space="preserve" style="white-space:pre">
${lines.join('')}</g>
</svg>
`;
}

function restyle(style: Style, code: number): Style {
  if (code === 0) return {};
  if (code === 1) return { ...style, bold: true };
  if (code === 2) return { ...style, dim: true };
  if (code === 22) return { colour: style.colour };
  const isColour = (code >= 30 && code <= 39) || (code >= 90 && code <= 97);
  return isColour ? { ...style, colour: COLOURS[code % 10] } : style;
}

// Each piece is placed by its column, so that the table stays aligned in any font.
function span(text: string, column: number, { colour, bold, dim }: Style): string {
  const looks = [colour && ` fill="${colour}"`, bold && ' font-weight="bold"', dim && ' fill-opacity=".6"'];
  const x = (MARGIN + column * CELL.width).toFixed(1);
  return `<tspan x="${x}"${looks.filter(Boolean).join('')}>${escapeXml(text)}</tspan>`;
}

function escapeXml(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}
