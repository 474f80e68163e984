// What simulations found that could harm a real board, kept until the image is flashed.
import { createHash } from 'node:crypto';
import * as z from 'zod';
import type { RuleName } from '../../project/rules';
import { readKeptJson } from '../kept-json';
import { outputPath, writeIfChanged } from '../output-folder';

interface FindingSource {
  on(listener: (finding: { readonly rule: string; readonly part?: string; readonly message: string }) => void): unknown;
}

const RECORD_FILE = 'runs.json';
const IMAGES_KEPT = 8;
const OVER_CURRENT: RuleName = 'package-current';
/** The newest first. */
const recordsSchema = z.array(z.object({ image: z.string(), overCurrents: z.array(z.string()) }));

/** Call it as a simulation starts. It takes the place of the last record of the same image. */
export function recordRun(folder: string, flash: Uint8Array, findingMade: FindingSource): void {
  const image = hashOf(flash);
  const byPart = new Map<string | undefined, string>();
  const save = (): void => {
    const others = readRecords(folder).filter((record) => record.image !== image);
    const records = [{ image, overCurrents: [...byPart.values()] }, ...others].slice(0, IMAGES_KEPT);
    try {
      writeIfChanged(outputPath(folder, RECORD_FILE), JSON.stringify(records));
    } catch {
      // A full disk must not stop the simulation.
    }
  };
  save();
  findingMade.on(({ rule, part, message }) => {
    if (rule !== OVER_CURRENT || byPart.get(part) === message) return;
    byPart.set(part, message);
    save();
  });
}

/** The over-current errors of the last simulation of this image. */
export function overCurrentsOf(folder: string, flash: Uint8Array): readonly string[] {
  const image = hashOf(flash);
  return readRecords(folder).find((record) => record.image === image)?.overCurrents ?? [];
}

function readRecords(folder: string): z.infer<typeof recordsSchema> {
  return readKeptJson(outputPath(folder, RECORD_FILE), recordsSchema) ?? [];
}

function hashOf(flash: Uint8Array): string {
  return createHash('sha256').update(flash).digest('hex');
}
