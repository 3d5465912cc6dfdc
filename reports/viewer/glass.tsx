import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { css, paint } from './paint';
import type { View, Window } from './paint';

export interface Point {
  x: number;
  y: number;
}

interface GlassProps {
  view: View;
  window: Window;
  cell: number;
  /** A pixel to outline. */
  cursor?: Point;
  onPoint?: (point: Point) => void;
}

export function Glass({ view, window, cell, cursor, onPoint }: GlassProps): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { x, y, width, height } = window;
  useLayoutEffect(() => {
    if (canvas.current) paint(canvas.current, view, window, cell);
  }, [view, x, y, cell]);
  const point = ({ offsetX, offsetY, currentTarget }: MouseEvent): void => {
    const { clientWidth, clientHeight } = currentTarget as HTMLElement;
    const within = (share: number, size: number): number => Math.max(0, Math.min(size - 1, Math.floor(share * size)));
    onPoint?.({ x: within(offsetX / clientWidth, width), y: within(offsetY / clientHeight, height) });
  };
  const percent = (part: number, whole: number): string => `${(100 * part) / whole}%`;
  return (
    <div class="glass" style={{ borderColor: css(view.ground) }}>
      <canvas ref={canvas} role="img" aria-label={view.name} onPointerMove={point} onPointerDown={point} />
      {cursor && (
        <i
          style={{
            left: percent(cursor.x - x, width),
            top: percent(cursor.y - y, height),
            width: percent(1, width),
            height: percent(1, height),
          }}
        />
      )}
    </div>
  );
}
