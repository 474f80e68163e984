import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

export const repositoryRoot = path.resolve(__dirname, '../..');
const cache = path.join(tmpdir(), 'scanline-test-firmware');

export interface CompileOptions {
  mcu?: string;
  clockHz?: number;
  language?: 'c' | 'cpp' | 'S';
  flags?: string[];
}

/** Builds one source text with avr-gcc alone, so that a test of one layer does not rest on our toolchain code. */
export function compileFirmware(source: string, options: CompileOptions = {}) {
  const { mcu = 'atmega328p', clockHz = 16_000_000, language = 'c', flags = ['-Os'] } = options;
  const debugFlags = flags.some((flag) => flag.startsWith('-gstabs')) ? [] : ['-gdwarf-4'];
  const args = [`-mmcu=${mcu}`, `-DF_CPU=${clockHz}UL`, ...debugFlags, ...flags];
  const folder = path.join(
    cache,
    createHash('sha256')
      .update(JSON.stringify([source, language, args]))
      .digest('hex')
      .slice(0, 20),
  );
  const sourceFile = path.join(folder, `main.${language}`);
  const built = path.join(folder, 'built');
  if (!existsSync(built)) {
    mkdirSync(folder, { recursive: true });
    const draft = mkdtempSync(path.join(folder, 'draft-'));
    // Test files run side by side, so everything is made aside and then renamed into place.
    writeFileSync(path.join(draft, 'source'), source);
    renameSync(path.join(draft, 'source'), sourceFile);
    const run = (tool: string, ...rest: string[]) => execFileSync(tool, rest, { cwd: draft, stdio: 'pipe' });
    run('avr-gcc', ...args, sourceFile, '-o', 'firmware.elf');
    run('avr-objcopy', '-O', 'binary', '-j', '.text', '-j', '.data', 'firmware.elf', 'flash.bin');
    if (readFileSync(path.join(draft, 'firmware.elf')).includes('.eeprom')) {
      run('avr-objcopy', '-O', 'binary', '-j', '.eeprom', 'firmware.elf', 'eeprom.bin');
    } else writeFileSync(path.join(draft, 'eeprom.bin'), '');
    try {
      renameSync(draft, built);
    } catch (error) {
      if (!existsSync(built)) throw error;
      rmSync(draft, { recursive: true });
    }
  }
  const bytesOf = (name: string) => new Uint8Array(readFileSync(path.join(built, name)));
  return {
    sourceFile,
    elf: path.join(built, 'firmware.elf'),
    flash: bytesOf('flash.bin'),
    eeprom: bytesOf('eeprom.bin'),
  };
}

/** The number of the one line that holds `marker`. */
export function lineOf(source: string, marker: string) {
  const lines = source.split('\n').flatMap((text, index) => (text.includes(marker) ? [index + 1] : []));
  if (lines.length !== 1) throw new Error(`"${marker}" is on ${lines.length} lines`);
  return lines[0];
}
