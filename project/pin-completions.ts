import { findNodeAtOffset } from 'jsonc-parser';
import { JsonDocument } from './json/json-document';
import { foldName } from './nearest-name';
import { PinDirectory, pinFamilies, type PinOwner } from './pin-directory';
import { readParts } from './read-parts';
import { chipOf } from './read-project';

export interface PinCompletion {
  /** `PB3`, `red.Q[0..7]`, or `red.` for a part whose pins come next. */
  readonly label: string;
  readonly detail: string;
  readonly kind: 'pin' | 'range' | 'part';
}

export interface PinCompletions {
  /** The offsets of the text that a label replaces: all that stands between the quotes. */
  readonly from: number;
  readonly to: number;
  readonly items: readonly PinCompletion[];
}

/** What can be written at an offset in a project's text, when that lies inside the quotes of a wire's pin. */
export function completePins(text: string, offset: number): PinCompletions | undefined {
  const document = new JsonDocument(text, '');
  const wires = document.nodeAt(['wires']);
  const node = wires && findNodeAtOffset(wires, offset, true);
  if (node?.type !== 'string' || node.parent?.parent !== wires) return undefined;
  const from = node.offset + 1;
  const end = node.offset + node.length;
  const to = end > from && text[end - 1] === '"' ? end - 1 : offset;
  if (offset < from || offset > to) return undefined;

  const directory = new PinDirectory(chipOf(document), readParts(document).parts);
  const typed = foldName(text.slice(from, offset)).replace(/\[.*/, '');
  const named = directory.partPins.get(typed.slice(0, Math.max(0, typed.lastIndexOf('.'))));
  if (named !== undefined) return { from, to, items: pinsOf(named) };
  const parts = [...directory.partPins.values()].map(({ part, title }): PinCompletion => ({
    label: `${part}.`,
    detail: title,
    kind: 'part',
  }));
  return { from, to, items: [...parts, ...pinsOf(directory.chipPins)] };
}

function pinsOf(owner: PinOwner): PinCompletion[] {
  const prefix = owner.part === undefined ? '' : `${owner.part}.`;
  const pins = [...owner.pins.values()].map(({ name, reference }): PinCompletion => ({
    label: prefix + name,
    detail: name === reference.pin ? owner.title : `Another name for ${reference.pin}`,
    kind: 'pin',
  }));
  const ranges = pinFamilies(owner).flatMap(({ stem, first, last }) =>
    [`${first}..${last}`, `${last}..${first}`].map((span): PinCompletion => ({
      label: `${prefix}${stem}[${span}]`,
      detail: `${last - first + 1} pins`,
      kind: 'range',
    })),
  );
  return [...pins, ...ranges];
}
