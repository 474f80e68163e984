// The keys and the clipboard, wherever in the designer the focus is, but for a field.
import { inksOf } from './inks';
import type { Studio } from './studio';
import { TOOLS } from './tool-bar';

export function listenForShortcuts(studio: Studio): void {
  const isForDesigner = ({ target }: Event): boolean =>
    studio.value.design !== undefined &&
    studio.value.problems.length === 0 &&
    !(target instanceof Element && target.matches('input[type="text"], input[type="number"], select'));

  document.addEventListener('keydown', (event) => {
    // AltGr, which some keyboards need for brackets, comes as Ctrl with Alt.
    if (!isForDesigner(event) || event.metaKey || event.ctrlKey !== event.altKey) return;
    const action = actionFor(studio, event.key.toLowerCase());
    if (action) event.preventDefault();
    action?.();
  });
  document.addEventListener('paste', (event) => {
    if (isForDesigner(event)) studio.send({ type: 'paste', text: event.clipboardData?.getData('text/plain') });
  });
  document.addEventListener('copy', (event) => {
    if (!isForDesigner(event) || getSelection()?.toString()) return;
    event.preventDefault();
    studio.send({ type: 'copy', frame: studio.value.selected });
  });
}

function actionFor(studio: Studio, key: string): (() => void) | undefined {
  const { design, selected, isPlaying } = studio.value;
  const tool = TOOLS.find((entry) => entry.key === key)?.tool;
  if (tool) return () => studio.update({ tool });
  const ink = design && /^\d$/.test(key) ? inksOf(design.colors).at(Number(key)) : undefined;
  if (ink !== undefined) return () => studio.update({ ink });
  return {
    '[': () => studio.select(selected - 1),
    ']': () => studio.select(selected + 1),
    n: () => studio.addFrame('dark'),
    d: () => studio.addFrame('copy'),
    k: () => studio.update({ isPlaying: !isPlaying }),
  }[key];
}
