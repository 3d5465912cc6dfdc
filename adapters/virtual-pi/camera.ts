/** The rendered camera as /dev/video0, each opening of which is a JPEG, and stand-ins for the programs that read one. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Device } from '../../framework/faults/device';
import { encodePhoto } from '../../framework/vision/photo';
import { faceOf } from '../../framework/vision/rendered/face';
import { Renderer } from '../../framework/vision/rendered/renderer';
import { sceneFor } from '../../framework/vision/rendered/scene';
import type { Machine } from './machine';

const STAND_IN = `#!/bin/sh
while [ $# -gt 0 ]; do
  case $1 in
    -o | --output) cat /dev/video0 > "$2" || exit 1 ;;
    --stream-to=*) cat /dev/video0 > "\${1#*=}" || exit 1 ;;
  esac
  shift
done
`;

export function addCamera(
  { rig, files, faults }: Machine,
  bin: string,
  device: Pick<Device, 'frame' | 'drive'>,
  scene: number,
): void {
  mkdirSync(bin);
  for (const name of ['rpicam-still', 'v4l2-ctl']) writeFileSync(join(bin, name), STAND_IN, { mode: 0o755 });
  if (faults.missing.has('camera')) return;
  const face = faceOf(rig.module.surface);
  let renderer: Renderer | undefined;
  files.add('/dev/video0', async () => {
    faults.checkAccess('camera');
    faults.checkTransfer('camera');
    renderer ??= new Renderer(face, { ...sceneFor(face, scene), offset: faults.moved });
    const jpeg = await encodePhoto(renderer.render(device.frame(), device.drive())).jpeg({ quality: 95 }).toBuffer();
    return { read: (count, position) => jpeg.subarray(position, position + count) };
  });
}
