import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Attachments, ModuleRecord, PictureCheck } from '../../framework/results/record';
import { bitsOf, DIFFERENCE, differenceView, glassView, paint } from './paint';
import type { Bits, View, Window } from './paint';
import { PhotoViews } from './photo-views';

const ZOOM = { width: 21, height: 9, cell: 16 };

interface Point {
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

function Glass({ view, window, cell, cursor, onPoint }: GlassProps): JSX.Element {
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
    <div class="glass" style={{ borderColor: view.ground }}>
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

function Score({ score }: { score: NonNullable<PictureCheck['score']> }): JSX.Element {
  const { judgedPixels, wrongPixels, tolerance, margin } = score;
  // Rounded down, so that a wrong picture never reads as 100 %.
  const percent = Math.floor((10_000 * (judgedPixels - wrongPixels)) / judgedPixels) / 100;
  const figures = {
    Score: `${percent} %`,
    Wrong: wrongPixels,
    ...(score.doubtfulPixels !== undefined && { Doubtful: score.doubtfulPixels }),
    Allowed: tolerance,
    Margin: `${margin > 0 ? '+' : ''}${margin} px`,
  };
  return (
    <dl class="score">
      {Object.entries(figures).map(([name, value]) => (
        <div>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

function firstWrong(whole: Window, expected?: Bits, actual?: Bits, judged?: Bits): Point | undefined {
  for (let y = 0; expected && actual && y < whole.height; y++) {
    for (let x = 0; x < whole.width; x++)
      if (expected(x, y) !== actual(x, y) && judged?.(x, y) !== false) return { x, y };
  }
  return undefined;
}

interface Props {
  check: PictureCheck;
  attachments: Attachments;
  module?: ModuleRecord;
}

export function PictureViews({ check, attachments, module }: Props): JSX.Element {
  const { pictures, photos } = attachments;
  const { width, height } = pictures[check.expected ?? check.actual ?? ''];
  const whole = { x: 0, y: 0, width, height };
  const { expected, actual, judged, views } = useMemo(() => {
    const [expected, actual, judged, doubtful] = [check.expected, check.actual, check.judged, check.doubtful].map(
      (key) => (key ? bitsOf(pictures[key]) : undefined),
    );
    const polarity = module?.polarity ?? 'dark-on-light';
    const views = [
      expected && glassView('Expected', expected, polarity, judged),
      actual && glassView(check.evidence === 'traffic' ? 'Implied by the traffic' : 'Actual', actual, polarity, judged),
      expected && actual && differenceView(expected, actual, judged, doubtful),
    ].filter((view) => view !== undefined);
    return { expected, actual, judged, views };
  }, [check]);
  const [cursor, setCursor] = useState(() => firstWrong(whole, expected, actual, judged));
  const [split, setSplit] = useState<number>();

  const cell = Math.max(4, Math.min(16, Math.floor(900 / width)));
  const zoomed = (at: Point): Window => {
    const [w, h] = [Math.min(ZOOM.width, width), Math.min(ZOOM.height, height)];
    const start = (centre: number, size: number, limit: number): number =>
      Math.max(0, Math.min(limit - size, centre - (size >> 1)));
    return { x: start(at.x, w, width), y: start(at.y, h, height), width: w, height: h };
  };
  const state = (bits: Bits, { x, y }: Point): string => (bits(x, y) ? 'on' : 'off');

  return (
    <div class="pictures">
      <div class="toolbar">
        {check.score && <Score score={check.score} />}
        {views.length === 3 && (
          <div class="chips">
            <button aria-pressed={split === undefined} onClick={() => setSplit(undefined)}>
              Side by side
            </button>
            <button aria-pressed={split !== undefined} onClick={() => setSplit(50)}>
              Slider
            </button>
          </div>
        )}
      </div>
      {check.photo && <PhotoViews photo={check.photo} photos={photos} width={width} shade={views.at(2)?.shade} />}
      {split === undefined ? (
        <div class={`views ${width > 200 ? 'wide' : ''}`}>
          {views.map((view) => (
            <figure>
              <figcaption>{view.name}</figcaption>
              <Glass view={view} window={whole} cell={cell} cursor={cursor} onPoint={setCursor} />
            </figure>
          ))}
        </div>
      ) : (
        <figure class="slider">
          <figcaption>
            <span>{views[0].name}</span>
            <span>{views[1].name}</span>
          </figcaption>
          <div class="stack">
            <Glass view={views[1]} window={whole} cell={cell} onPoint={setCursor} />
            <div style={{ clipPath: `inset(0 ${100 - split}% 0 0)` }}>
              <Glass view={views[0]} window={whole} cell={cell} onPoint={setCursor} />
            </div>
            <hr style={{ left: `${split}%` }} />
          </div>
          <input
            type="range"
            aria-label="Expected against actual"
            step="0.1"
            value={split}
            onInput={(event) => setSplit(Number(event.currentTarget.value))}
          />
        </figure>
      )}
      <p class="legend">
        <span class="readout">
          {cursor
            ? `Pixel ${cursor.x},${cursor.y}: ${[expected && `expected ${state(expected, cursor)}`, actual && `actual ${state(actual, cursor)}`].filter(Boolean).join(', ')}`
            : 'Point at a pixel to zoom in.'}
        </span>
        {views.length === 3 && (
          <span>
            <i style={{ background: DIFFERENCE.extra }} /> on, should be off{' '}
            <i style={{ background: DIFFERENCE.missing }} /> off, should be on
            {check.doubtful && (
              <>
                <i style={{ background: DIFFERENCE.doubtful }} /> doubtful
              </>
            )}
          </span>
        )}
      </p>
      {cursor && (
        <div class="views zoom">
          {views.map((view) => (
            <Glass view={view} window={zoomed(cursor)} cell={ZOOM.cell} cursor={cursor} />
          ))}
        </div>
      )}
    </div>
  );
}
