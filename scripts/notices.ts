import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { root } from './bundles';

const PACKAGE_FOLDER = /^(.*node_modules\/(?:@[^/]+\/)?[^/]+)\//;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;
const RULE = '='.repeat(78);
const FIRMWARE_NOTICE = `${RULE}
The templates' ELF files in dist/prebuilt
${RULE}

They are built from the sources in firmware-templates, and are linked with avr-libc (a modified BSD licence, copyright its
authors) and libgcc (GPL with the GCC Runtime Library Exception). That of arduino-sketch also holds the Arduino AVR core and
its SPI library (LGPL 2.1 or later). All are unmodified, and a build with your own copies replaces these files.
`;

/** The licences of the npm packages to which these bundled files belong. */
export function noticesFor(bundledFiles: readonly string[]): string {
  const folders = new Set(bundledFiles.flatMap((file) => PACKAGE_FOLDER.exec(file)?.[1] ?? []));
  const notices = [...folders].sort().map((folder) => noticeOf(path.resolve(root, folder)));
  return ['Scanline bundles these libraries, each under its own licence.\n', ...notices, FIRMWARE_NOTICE].join('\n');
}

function noticeOf(folder: string): string {
  const read = (file: string): string => readFileSync(path.join(folder, file), 'utf8').trim();
  const { name, version, license } = JSON.parse(read('package.json')) as Record<string, string>;
  const files = readdirSync(folder).filter((file) => LICENCE_FILE.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file to pass on.`);
  return [RULE, `${name} ${version} (${license})`, RULE, '', files.map(read).join('\n\n'), ''].join('\n');
}
