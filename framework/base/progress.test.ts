import { onProgress, reportShare, reportStage } from './progress';

test('a share is told once for each whole percent, and not at all with no total', () => {
  const told = [];
  onProgress((text) => told.push(text));
  reportStage('Reading');
  for (const done of [0, 9, 10, 19, 999]) reportShare(done, 1000);
  reportStage('Piping');
  reportShare(5, 0);
  expect(told).toEqual(['Reading', 'Reading: 0 %', 'Reading: 1 %', 'Reading: 99 %', 'Piping']);
});
