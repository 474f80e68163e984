import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import path from 'node:path';
import { thisHost, type Host } from '../tools/host';
import { runTool } from '../tools/run-tool';

export interface SerialPort {
  /** As avrdude takes it: `/dev/ttyUSB0`, `COM3`. */
  readonly name: string;
  readonly description?: string;
}

/** Opens none of them. `root` is the top of the file system. */
export async function listSerialPorts({ platform, env }: Host = thisHost(), root: string = '/'): Promise<SerialPort[]> {
  if (platform === 'win32') return windowsPorts(env.SystemRoot ?? 'C:\\Windows');
  return platform === 'darwin' ? macPorts(root) : linuxPorts(root);
}

function linuxPorts(root: string): SerialPort[] {
  const links = path.join(root, 'dev/serial/by-id');
  const products = new Map(
    namesIn(links).map((link) => [
      path.basename(attempt(() => readlinkSync(path.join(links, link))) ?? ''),
      link.replace(/^usb-|-if\d+.*$/g, '').replace(/_+/g, ' '),
    ]),
  );
  // The kernel makes ttyS files whether or not there is a UART, and gives those with none the type 0.
  const hasUart = (name: string): boolean =>
    Number(attempt(() => readFileSync(path.join(root, 'sys/class/tty', name, 'type'), 'utf8'))) > 0;
  const devices = namesIn(path.join(root, 'dev'));
  return [
    ...devices.filter((name) => /^(tty(\w*USB|ACM|AMA)|rfcomm)\d+$/.test(name)),
    ...devices.filter((name) => /^ttyS\d+$/.test(name) && hasUart(name)),
  ].map((name) => ({ name: `/dev/${name}`, description: products.get(name) }));
}

/** Each port is there twice. Its `tty.` file waits for a modem's carrier, and its `cu.` file does not. */
function macPorts(root: string): SerialPort[] {
  return namesIn(path.join(root, 'dev'))
    .filter((name) => /^cu\.(?!Bluetooth-|debug-console|wlan-debug)/.test(name))
    .map((name) => ({ name: `/dev/${name}` }));
}

async function windowsPorts(systemRoot: string): Promise<SerialPort[]> {
  const query = ['query', 'HKLM\\HARDWARE\\DEVICEMAP\\SERIALCOMM'];
  const { lines } = await runTool(path.join(systemRoot, 'System32', 'reg.exe'), query).catch(() => ({ lines: [] }));
  return lines
    .flatMap((line) => {
      const [, device, name] = /([^\\\s]+)\s+REG_SZ\s+(COM\d+)/.exec(line) ?? [];
      return name === undefined ? [] : [{ name, description: device }];
    })
    .sort((first, second) => byNumber(first.name, second.name));
}

function namesIn(folder: string): string[] {
  return (attempt(() => readdirSync(folder)) ?? []).sort(byNumber);
}

function byNumber(first: string, second: string): number {
  return first.localeCompare(second, 'en', { numeric: true });
}

function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
