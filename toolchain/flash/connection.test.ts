import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { readProject } from '../../project/read-project';
import { folderWith, projectFile, writeFiles } from '../../test/support/projects';
import { settleConnection, type ConnectionOptions } from './connection';
import { ARDUINO_AS_ISP, ispProgrammers } from './programmers';
import { readFuses } from './read-fuses';
import { listSerialPorts } from './serial-ports';

const folderFor = (settings = {}) => folderWith({ 'scanline.json': projectFile(settings) });
const settle = async (folder: string, options?: ConnectionOptions) => {
  const { programmer, port, baud } = await settleConnection(readProject(folder), options);
  return [programmer.id, port, baud];
};
const answering = (...answers: string[]) => ({
  ask: async () => answers.shift() ?? expect.fail('One question too many'),
});

describe('the connection', () => {
  test('asks for a port only where one is needed, and remembers until scanline.json names another', async () => {
    const folder = folderFor();
    expect(await settle(folder, answering('usbasp'))).toEqual(['usbasp', undefined, undefined]);
    await settle(folder, { ...answering('arduino@57600', 'COM7'), askAgain: true });
    expect(await settle(folder, answering())).toEqual(['arduino', 'COM7', 57_600]);
    expect(await settle(folder, { requested: { port: 'COM8' } })).toEqual(['arduino', 'COM8', 57_600]);
    expect(await settle(folder, { requested: { programmer: 'USBtiny' } })).toEqual(['usbtiny', undefined, undefined]);
    writeFiles(folder, { 'scanline.json': projectFile({ flash: { programmer: 'dragon_isp' } }) });
    expect(await settle(folder)).toEqual(['dragon_isp', undefined, undefined]);
  });

  test.for([
    ['atmega328p', '16MHz', 115_200],
    ['atmega328p', '8MHz', 57_600],
    ['atmega168', '16MHz', 19_200],
  ])('the bootloader of an %s at %s has %i baud', async ([mcu, clock, baud]) => {
    const flash = { programmer: 'arduino', port: 'COM3' };
    expect(await settle(folderFor({ mcu, clock, flash }))).toEqual(['arduino', 'COM3', baud]);
  });

  test('avrdude knows the programmers that are offered', () => {
    const { stderr } = spawnSync('avrdude', ['-c', '?'], { encoding: 'utf8' });
    for (const { id } of ispProgrammers) if (id !== ARDUINO_AS_ISP) expect(stderr).toContain(` ${id} `);
  });

  test('a chip that is silent at the usual ISP clock is tried at a much slower one', async () => {
    const avrdude = `#!/bin/sh
echo "$*" >> "$0.calls"
case "$*" in *"-B 500"*) printf '0x63\\n0xdf\\n0xf9\\n';; *) echo 'target does not answer' >&2; exit 1;; esac`;
    const folder = writeFiles(folderFor({ flash: { programmer: 'usbasp' } }), { avrdude });
    const project = readProject(folder);
    const tools = { avrdude: path.join(folder, 'avrdude') };
    const fuses = await readFuses(project, await settleConnection(project), { tools });
    expect(fuses).toEqual({ low: 0x63, high: 0xdf, extended: 0xf9 });
    expect(readFileSync(`${tools.avrdude}.calls`, 'utf8').match(/-B \d+/g)).toEqual(['-B 10', '-B 500']);
  });
});

describe('serial ports', () => {
  const devices = (...names: string[]) => Object.fromEntries(names.map((name) => [`dev/${name}`, '']));
  const on = (platform: NodeJS.Platform, root: string) =>
    listSerialPorts({ platform, home: root, env: { SystemRoot: root } }, root);

  test('on Linux, with their products and without the UARTs that are not there', async () => {
    const root = folderWith({
      ...devices('tty1', 'ttyS0', 'ttyS1', 'ttyUSB10', 'ttyUSB2', 'ttyACM0'),
      'sys/class/tty/ttyS0/type': '4\n',
      'sys/class/tty/ttyS1/type': '0\n',
    });
    mkdirSync(path.join(root, 'dev/serial/by-id'), { recursive: true });
    symlinkSync('../../ttyUSB2', path.join(root, 'dev/serial/by-id/usb-1a86_USB_Serial-if00-port0'));
    expect(await on('linux', root)).toEqual([
      { name: '/dev/ttyACM0' },
      { name: '/dev/ttyUSB2', description: '1a86 USB Serial' },
      { name: '/dev/ttyUSB10' },
      { name: '/dev/ttyS0' },
    ]);
  });

  test('on macOS', async () => {
    const root = folderWith(devices('cu.Bluetooth-Incoming-Port', 'cu.usbmodem101', 'tty.usbmodem101'));
    expect(await on('darwin', root)).toEqual([{ name: '/dev/cu.usbmodem101' }]);
  });

  test('on Windows, from the registry', async () => {
    const rows = ['    \\Device\\USBSER000    REG_SZ    COM10', '    \\Device\\Serial0    REG_SZ    COM2'];
    const root = folderWith({ 'System32/reg.exe': `#!/bin/sh\nprintf '%s\\r\\n' "$2" '${rows.join("' '")}'` });
    expect(await on('win32', root)).toEqual([
      { name: 'COM2', description: 'Serial0' },
      { name: 'COM10', description: 'USBSER000' },
    ]);
    expect(await on('win32', folderWith())).toEqual([]);
  });
});
