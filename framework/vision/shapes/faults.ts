/** Names what is wrong with the elements that a survey did not find. */
import { median } from '../../base/averages';
import { capitalised, listed } from '../../base/words';
import type { Defect } from '../../compare/defects';
import type { Node } from '../../glass/segments';
import { shapedNodes, type Surface } from '../../glass/surface';
import { isDoubtful } from '../decide';
import { distance } from '../mapping';
import { cheapest } from '../numbers';
import { lightAt } from '../sample';
import { likelyPlace, patchAt } from './arrangement';
import type { Survey } from './survey';

const STATES = {
  'stuck-on': 'never goes dark',
  'stuck-off': 'never lights',
  stuck: 'never changes: it is open or stuck on, or too small for the camera',
};

/** How an element that never changes looks, where the others tell its place. */
function stateOf(surface: Surface, seen: Survey, node: Node): keyof typeof STATES {
  const place = likelyPlace(surface, seen.patches, node);
  if (!place) return 'stuck';
  const { core } = cheapest(seen.patches, ({ centre }) => distance(centre, place));
  const [off, on] = [seen.blank, seen.filled].map((photo) => median(lightAt(photo, seen.channel, core)));
  const level = (lightAt(seen.blank, seen.channel, [place])[0] - off) / (on - off);
  return isDoubtful(level) ? 'stuck' : level > 0.5 ? 'stuck-on' : 'stuck-off';
}

function shortOf(surface: Surface, nodes: readonly Node[]): Defect {
  const [[x, y], last] = [nodes[0], nodes[nodes.length - 1]];
  const id =
    last[1] === y && last[0] - x === nodes.length - 1
      ? `short-columns:${x}`
      : last[0] === x && last[1] - y === nodes.length - 1
        ? `short-rows:${y}`
        : `short:${x},${y}`;
  const names = listed(nodes.map((node) => `(${surface.nameOf(...node)})`));
  return { id, message: `These light only together, and so are shorted: ${names}.` };
}

/** The faults among some elements. A whole line that is dark, and a short between two lines, is named once. */
export function faultsAmong(nodes: readonly Node[], surface: Surface, seen: Survey): Defect[] {
  const isTied = (node: Node, tied: readonly Node[]): boolean => tied.some((other) => other.join() === node.join());
  const shorts = seen.shorts.filter((tied) => nodes.some((node) => isTied(node, tied)));
  const still = nodes
    .filter((node) => !patchAt(seen.patches, node) && !shorts.some((tied) => isTied(node, tied)))
    .map((node) => ({ node, state: stateOf(surface, seen, node) }));
  const all = shapedNodes(surface).filter((node) => surface.has(...node));
  const defects = still.map(({ node, state }): Defect => {
    for (const [line, axis] of [
      ['row', 1],
      ['column', 0],
    ] as const) {
      const count = all.filter((other) => other[axis] === node[axis]).length;
      const dark = still.filter((other) => other.node[axis] === node[axis] && other.state !== 'stuck-on');
      if (count < 2 || dark.length < count) continue;
      const name = surface.lattice ? 'the icon line' : `${axis ? 'common' : 'SEG'} ${node[axis]}`;
      return {
        id: `open-${line}:${node[axis]}`,
        message: `Nothing on ${name} ever changes clearly: it is open, or very weak.`,
      };
    }
    return { id: `${state}:${node.join()}`, message: `${capitalised(surface.nameOf(...node))} ${STATES[state]}.` };
  });
  return [...shorts.map((tied) => shortOf(surface, tied)), ...defects].filter(
    ({ id }, i, named) => named.findIndex((other) => other.id === id) === i,
  );
}
