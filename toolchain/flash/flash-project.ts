import { existsSync } from 'node:fs';
import { writeIntelHex } from '../../debug-info/intel-hex';
import type { MemoryImage } from '../../debug-info/memory-image';
import { UserError } from '../../project/problem';
import type { Project } from '../../project/project';
import { withBuildLock } from '../build-lock';
import type { BuildResult } from '../build-result';
import { readHexFile } from '../firmware-file';
import { outputPath, writeIfChanged } from '../output-folder';
import { Avrdude, type AvrdudeOptions } from './avrdude';
import { describeConnection, rememberConnection, type Connection } from './connection';
import { fuseWrites, lockoutReasons, refuseLockouts, wantedFuses } from './fuse-plan';
import { clockDisagreement } from './fuse-words';
import { ARDUINO_BOOTLOADER } from './programmers';
import { FACTORY_CLOCK_MICROSECONDS, fusesOutOfReach, readChip, type ChipReading } from './read-fuses';
import { reviewPlan, type FlashPlan, type Review } from './review';

export interface FlashOptions extends AvrdudeOptions {
  readonly write: 'firmware' | 'fuses' | 'both';
  /** Goes ahead with what would lock the owner out. */
  readonly force?: boolean;
  /** Reaches no programmer. */
  readonly dryRun?: boolean;
  /** Called once, before anything is written. It throws to stop. */
  readonly confirm: (review: Review) => Promise<void>;
}

export interface FlashOutcome {
  /** The program and arguments that write the chip. */
  readonly command: readonly string[];
  readonly summary: string;
  /** Present when the chip is left with fuses that do not give the project's clock. */
  readonly clockWarning?: string;
}

/** Writes what `build` has just made, and verifies it. Whatever is refused is refused before the chip is reached. */
export async function flashProject(
  project: Project,
  build: BuildResult,
  connection: Connection,
  options: FlashOptions,
): Promise<FlashOutcome> {
  const { chip, folder } = project;
  const { programmer } = connection;
  const { write, force, dryRun } = options;
  const built = build.contents;
  const image = write === 'fuses' ? undefined : built;
  if (write !== 'firmware' && programmer.isBootloader) throw fusesOutOfReach(connection);
  const wanted = write === 'firmware' ? undefined : wantedFuses(project, built.fuses);
  const lockouts = wanted ? lockoutReasons(chip, wanted, programmer) : [];
  if (!force) refuseLockouts(lockouts);
  if (!force && image) refuseOverwritingBootloader(project, connection, image);

  const avrdude = await Avrdude.find(project, connection, options);
  const unread: ChipReading = { clockMicroseconds: FACTORY_CLOCK_MICROSECONDS };
  const { fuses: present, clockMicroseconds } =
    dryRun || programmer.isBootloader ? unread : await readChip(avrdude, chip, connection);
  if (wanted && !present && !dryRun) throw fusesOutOfReach(connection);

  // The ArduinoISP sketch counts EEPROM in words. Under the id stk500v1, avrdude counts it in bytes.
  const reachesEeprom = !programmer.isBootloader && avrdude.programmerId === programmer.id;
  const eeprom = reachesEeprom ? image?.eeprom : undefined;
  const plan: FlashPlan = { project, connection, image, writesEeprom: eeprom !== undefined, present, wanted, lockouts };
  await options.confirm(reviewPlan(plan));

  const eepromFile = outputPath(folder, 'firmware.eep');
  const fuseOperations = wanted ? fuseWrites(chip, wanted, present) : [];
  // avrdude stops at the first failure, so the fuses change only once the firmware has verified.
  const operations = [
    ...(image ? [`flash:w:${build.hex}:i`] : []),
    ...(eeprom ? [`eeprom:w:${eepromFile}:i`] : []),
    ...fuseOperations,
  ];
  await withBuildLock(folder, options, async () => {
    if (image) refuseChangedImage(build.hex, image);
    if (eeprom) writeIfChanged(eepromFile, writeIntelHex(eeprom));
    if (!dryRun && operations.length > 0) await avrdude.run(operations, clockMicroseconds);
  });
  if (!dryRun) rememberConnection(project, connection);
  return {
    command: avrdude.command(operations, clockMicroseconds),
    summary: summarize(plan, fuseOperations.length > 0),
    clockWarning: present && !wanted ? clockDisagreement(project, present, "The chip's") : undefined,
  };
}

/** The sizes are those of the Arduino core's bootloaders: Optiboot at 115200 baud, and the older ones. */
function refuseOverwritingBootloader(
  { chip }: Project,
  { programmer, baud }: Connection,
  { flash }: MemoryImage,
): void {
  const olderBytes = chip.family === 'mega8' ? 1024 : 2048;
  const room = chip.flashBytes - (baud === 115_200 ? 512 : olderBytes);
  if (programmer.id !== ARDUINO_BOOTLOADER || flash.length <= room) return;
  throw new UserError(
    'failed',
    `The firmware has ${flash.length} bytes, and only ${room} fit below the bootloader, which it could destroy. ` +
      'Make it smaller, or use an ISP programmer. If your bootloader is smaller, run "scanline flash --force".',
  );
}

/** Another build may have run while a question was open. */
function refuseChangedImage(hexFile: string, { flash }: MemoryImage): void {
  if (existsSync(hexFile) && Buffer.from(flash).equals(readHexFile(hexFile).flash)) return;
  throw new UserError(
    'failed',
    'The firmware was built again in the meantime, so nothing was written. Flash it again.',
  );
}

function summarize({ project, connection, image, writesEeprom, wanted }: FlashPlan, wroteFuses: boolean): string {
  const written = [
    ...(image ? [`${image.flash.length} bytes of flash`] : []),
    ...(writesEeprom ? [`${image?.eeprom?.length} bytes of EEPROM`] : []),
    ...(wroteFuses ? ['the fuses'] : []),
  ];
  const list = new Intl.ListFormat('en-GB').format(written);
  return [
    ...(list ? [`Wrote and verified ${list} on the ${project.chip.title} (${describeConnection(connection)}).`] : []),
    ...(wanted && !wroteFuses ? ["The chip already has the project's fuses."] : []),
  ].join(' ');
}
