/** Plays trace text into a model, in process. */
import { parseTraceFile } from '../framework/captures/trace-file';
import { loadModule } from '../framework/chips/modules';

export function play(text, settings = 'ssd1815-132x64') {
  const module = loadModule(settings, '.', 'test');
  const trace = parseTraceFile(text.replaceAll('|', '\n'), 'test.trace', module);
  const model = module.createModel();
  for (let i = 0; i < trace.eventCount; i++) model.play(trace.event(i), trace.event(i).words);
  return { module, trace, model };
}

/** Resets, powers up and clears all of RAM, leaving the display off. */
export const READY = `RESET 10us|W 1ms|C 24 2f|W 5ms|${[...'012345678'].map((page) => `C b${page} 10 00|D 00*132`).join('|')}|`;
