/** What several commands say of their options. */

export const MODULE_HELP = "a preset's name or a module file";
export const RIG_HELP = 'a rig file (default: lcdrig.rig.json)';
export const JSON_HELP = 'print one JSON object';
export const OUT_HELP = 'folder for index.html, results.json and junit.xml';

export const FAULT_HELP = 'give the emulated module a fault, as in open-column:37; may be repeated';
export const CAMERA_HELP = 'see the emulator through the rendered camera: 0 is a fair bench, others are random';
export const EXPORT_HELP = 'write the traffic as a .trace or a .vcd file; may be repeated';

export const EXPECT_HELP = 'the picture that the glass should show: a PNG, or for mono glass a PBM';
export const EXPECT_TEXT_HELP = 'or its text; give it once for each row';

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
