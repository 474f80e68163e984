import { rmSync } from 'node:fs';
import path from 'node:path';
import { writeIntelHex } from '../debug-info/intel-hex';
import type { Project } from '../project/project';
import { findFile } from '../project/text-file';
import { buildSketch } from './arduino/build-sketch';
import { withBuildLock } from './build-lock';
import type { BuildOptions, BuildResult } from './build-result';
import { explainFileError } from './file-errors';
import { checkFirmwareFits, readElfFile, readHexFile, type FirmwareContents } from './firmware-file';
import { updateFramesHeaders } from './frames-headers';
import { createOutputFolder, outputPath, writeIfChanged } from './output-folder';
import { orPrebuilt } from './prebuilt';
import type { BuildContext, Made } from './recipes/build-context';
import { buildSources } from './recipes/build-sources';
import { runBuildCommand } from './recipes/run-build-command';

export interface BuildSettings extends BuildOptions {
  /** Records sources relative to the project's folder, for an ELF that is used elsewhere. */
  readonly isPortable?: boolean;
}

/** Brings `.scanline/firmware.elf` and `.hex` up to date. A build that fails throws a `UserError` and removes them. */
export async function buildProject(project: Project, options: BuildSettings = {}): Promise<BuildResult> {
  const { folder } = project;
  try {
    createOutputFolder(folder);
    return await withBuildLock(folder, options, async () => {
      try {
        updateFramesHeaders(folder, options.log);
        return publish(project, await make({ ...options, project }));
      } catch (error) {
        for (const file of Object.values(imagesOf(folder))) rmSync(file, { force: true });
        throw error;
      }
    });
  } catch (error) {
    throw explainFileError(error);
  }
}

async function make(context: BuildContext): Promise<Made> {
  const { build, folder } = context.project;
  const ready = (file: string): Made => ({
    file: findFile(folder, file) ?? path.resolve(folder, file),
    isUsersFile: true,
    problems: [],
  });
  switch (build.kind) {
    case 'sources':
      return orPrebuilt(context, () => buildSources(context, build));
    case 'sketch':
      return orPrebuilt(context, () => buildSketch(context, build));
    case 'command':
      return runBuildCommand(context, build);
    case 'elf':
      return ready(build.elf);
    case 'hex':
      return ready(build.hex);
  }
}

function imagesOf(folder: string): { elf: string; hex: string } {
  return { elf: outputPath(folder, 'firmware.elf'), hex: outputPath(folder, 'firmware.hex') };
}

function publish({ folder, chip, build }: Project, made: Made): BuildResult {
  const images = imagesOf(folder);
  const elfFile = build.kind === 'hex' ? undefined : readElfFile(made.file);
  const firmware: FirmwareContents = elfFile?.elf ?? readHexFile(made.file);
  checkFirmwareFits(firmware, chip, made.isUsersFile ? made.file : undefined);

  if (elfFile === undefined) rmSync(images.elf, { force: true });
  const elfChanged = elfFile !== undefined && writeIfChanged(images.elf, elfFile.bytes);
  const hexChanged = writeIfChanged(images.hex, writeIntelHex(firmware.flash));
  return {
    elf: elfFile && images.elf,
    hex: images.hex,
    contents: { flash: firmware.flash, eeprom: firmware.eeprom, fuses: firmware.fuses },
    flash: { usedBytes: firmware.flash.length, totalBytes: chip.flashBytes },
    ram: elfFile && { usedBytes: elfFile.elf.staticRamBytes, totalBytes: chip.ramBytes },
    problems: made.problems,
    upToDate: !elfChanged && !hexChanged,
  };
}
