import type { VNode } from 'preact';
import type { DisplayLayout } from '../../../protocol/board';
import { PICTURE_FIXES, type PictureFixName } from '../../../protocol/requests';
import { useBoard } from '../host/board-context';
import { ToolButton } from '../widgets/buttons';

const ICONS: Record<PictureFixName, string> = {
  mirror: 'arrow-both',
  flip: 'arrow-both upright',
  rotateBack: 'discard',
  rotate: 'redo',
  halfTurn: 'sync',
  invert: 'color-mode',
};

/** With several colours, each has its own column pins, so rows and columns cannot change places. */
const QUARTER_TURNS: readonly PictureFixName[] = ['rotate', 'rotateBack'];

/** A button for each way in which a matrix may be wired the wrong way round. */
export function PictureFixes({ display: { name, colors } }: { display: DisplayLayout }): VNode {
  const { connection } = useBoard();
  const fixes = PICTURE_FIXES.filter(([fix]) => colors.length === 1 || !QUARTER_TURNS.includes(fix));
  return (
    <span class="picture-fixes" role="group" aria-label={`Rewire ${name}`}>
      {fixes.map(([fix, label]) => (
        <ToolButton
          icon={ICONS[fix]}
          label={label}
          hint={`${label}, by rewiring scanline.json`}
          onClick={() => connection.act('fixPicture', { display: name, fix })}
        />
      ))}
    </span>
  );
}
