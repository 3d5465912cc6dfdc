import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Attachments, PhotoRecord } from '../../framework/results/record';
import { css, DIFFERENCE } from './paint';
import type { Pixels } from './paint';

interface Props {
  photo: PhotoRecord;
  photos: Attachments['photos'];
  /** Glass pixels across. */
  width: number;
  /** The difference's colour at a pixel. */
  shade?: Pixels;
}

/** The photograph and the glass straightened, with the defects marked on both. */
export function PhotoViews({ photo, photos, width, shade }: Props): JSX.Element {
  const cell = width > 264 ? 2 : 8;
  const overlay = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const context = overlay.current?.getContext('2d');
    if (!context || !shade) return;
    context.lineWidth = 2;
    for (let y = 0; y < photo.rows; y++) {
      for (let x = 0; x < width; x++) {
        const colour = shade(x, y);
        if (![DIFFERENCE.extra, DIFFERENCE.missing, DIFFERENCE.doubtful].includes(colour)) continue;
        context.strokeStyle = css(colour);
        context.strokeRect(x * cell, y * cell, cell, cell);
      }
    }
  }, [photo]);
  const source = (key: string): string => `data:image/jpeg;base64,${photos[key]}`;
  const percent = (share: number): string => `${100 * share}%`;
  const [x0, y0] = photo.corners[0];
  return (
    <div class="photos">
      <figure>
        <figcaption>Photograph</figcaption>
        <div>
          <img src={source(photo.whole)} alt="The camera's picture" />
          <svg>
            {photo.corners.map(([x, y], i) => {
              const [toX, toY] = photo.corners[(i + 1) % 4];
              return <line x1={percent(x)} y1={percent(y)} x2={percent(toX)} y2={percent(toY)} />;
            })}
            <circle class="origin" cx={percent(x0)} cy={percent(y0)} r="3" />
            {photo.marks.map(([x, y]) => (
              <circle cx={percent(x)} cy={percent(y)} r={photo.marks.length > 10 ? 1.5 : 8} />
            ))}
          </svg>
        </div>
      </figure>
      <figure>
        <figcaption>Straightened</figcaption>
        <div>
          <img src={source(photo.straightened)} alt="The glass, straightened" />
          <canvas ref={overlay} width={width * cell} height={photo.rows * cell} />
        </div>
      </figure>
    </div>
  );
}
