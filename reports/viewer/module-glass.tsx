import type { JSX } from 'preact';
import type { Drawing } from '../../framework/glass/segment-outlines';
import type { Surface } from '../../framework/glass/surface';
import { Glass, type GlassProps } from './glass';
import { css } from './paint';

type Props = Omit<GlassProps, 'cell'>;

const MARGIN = 8;

/** Dark or light, whichever shows on a colour. */
function inkOn(colour: number): string {
  return ((colour >> 8) & 0xff) > 0x80 ? '#0009' : '#fffc';
}

function ShapedGlass({ view, drawing, cursor, onPoint }: Props & { drawing: Drawing }): JSX.Element {
  const { shapes, width, height } = drawing;
  const box = [-MARGIN, -MARGIN, width + 2 * MARGIN, height + 2 * MARGIN];
  return (
    <div class="glass" style={{ borderColor: css(view.ground), background: css(view.ground) }}>
      <svg role="img" aria-label={view.name} viewBox={box.join(' ')}>
        {shapes.map(({ node: [x, y], outline, label, ...at }) => (
          <g transform={`translate(${at.x} ${at.y})`} onPointerEnter={() => onPoint?.({ x, y })}>
            <path
              d={`M${outline.join(' ')}z`}
              fill={css(view.shade(x, y))}
              class={cursor?.x === x && cursor.y === y ? 'pointed' : ''}
            />
            {label !== undefined && (
              <text x={5} y={13} fill={inkOn(view.shade(x, y))}>
                {label}
              </text>
            )}
          </g>
        ))}
      </svg>
    </div>
  );
}

/** The whole glass, with each element in its place. */
export function ModuleGlass({ surface, ...props }: Props & { surface: Surface }): JSX.Element {
  if (surface.drawing) return <ShapedGlass {...props} drawing={surface.drawing} />;
  const cell = Math.max(1, Math.min(16, Math.floor(900 / props.window.width)));
  return <Glass {...props} lattice={surface.lattice} cell={cell} />;
}
