// Which programmer, on which port: from the call, what was chosen before, scanline.json, or by asking.
import * as z from 'zod';
import { UserError } from '../../project/problem';
import type { FlashSettings, Project } from '../../project/project';
import { readKeptJson } from '../kept-json';
import { createOutputFolder, outputPath, writeIfChanged } from '../output-folder';
import type { Prompt } from '../questions';
import {
  ARDUINO_BOOTLOADER,
  bootloaderBaud,
  bootloaderRates,
  ispProgrammers,
  programmerWithId,
  type Programmer,
} from './programmers';
import { listSerialPorts } from './serial-ports';

export interface Connection {
  readonly programmer: Programmer;
  readonly port?: string;
  readonly baud?: number;
}

export interface ConnectionOptions {
  readonly requested?: FlashSettings;
  /** Absent where nobody can be asked. It throws when the user backs out. */
  readonly ask?: (prompt: Prompt) => Promise<string>;
  readonly askAgain?: boolean;
}

const KEPT_FILE = 'programmer.json';
const USB_PORT = 'usb';
const keptSchema = z.object({
  programmer: z.string(),
  port: z.string().optional(),
  baud: z.int().positive().optional(),
  /** The project's own settings at the time. Once they are edited, they count again. */
  inPlaceOf: z.string(),
});

/** What had to be asked is remembered. */
export async function settleConnection(project: Project, options: ConnectionOptions = {}): Promise<Connection> {
  const { requested = {}, ask, askAgain } = options;
  const known = askAgain ? [] : [requested, remembered(project), project.flash];
  const named = known.find((settings) => settings.programmer !== undefined);
  const chosen = named ?? (await askProgrammer(ask));
  const id = chosen.programmer ?? '';
  const fault = faultOfId(id);
  if (fault !== undefined) throw new UserError('invalid', fault);
  const programmer = programmerWithId(id);

  // A port that was meant for another programmer would send avrdude to the wrong device.
  const fitting = [chosen, ...known].filter((settings) =>
    settings.programmer === undefined
      ? settings === requested || programmer.link !== 'usb'
      : programmerWithId(settings.programmer).id === programmer.id,
  );
  const first = <Key extends 'port' | 'baud'>(key: Key): FlashSettings[Key] =>
    requested[key] ?? fitting.find((settings) => settings[key] !== undefined)?.[key];
  const needsPort = programmer.link === 'serial' || (programmer.link === 'either' && named === undefined);
  const port = first('port') ?? (needsPort ? await askPort(programmer, ask) : undefined);
  const baud = first('baud') ?? (programmer.id === ARDUINO_BOOTLOADER ? bootloaderBaud(project) : programmer.baud);

  const connection = { programmer, port, baud };
  if (named === undefined || port !== first('port')) rememberConnection(project, connection);
  return connection;
}

export function rememberConnection({ folder, flash }: Project, { programmer, port, baud }: Connection): void {
  const kept = { programmer: programmer.id, port, baud, inPlaceOf: JSON.stringify(flash) };
  createOutputFolder(folder);
  writeIfChanged(outputPath(folder, KEPT_FILE), `${JSON.stringify(kept, undefined, 2)}\n`);
}

/** `USBasp`, or `Arduino bootloader on COM3`. */
export function describeConnection({ programmer, port }: Connection): string {
  return port === undefined || port === USB_PORT ? programmer.title : `${programmer.title} on ${port}`;
}

function remembered({ folder, flash }: Project): FlashSettings {
  const kept = readKeptJson(outputPath(folder, KEPT_FILE), keptSchema);
  return kept?.inPlaceOf === JSON.stringify(flash) ? kept : {};
}

/** With `/`, `*` or `?` in the id, avrdude prints its configuration and succeeds without flashing. */
function faultOfId(id: string): string | undefined {
  if (/^\w[\w.-]*$/.test(id)) return undefined;
  return `${JSON.stringify(id)} is not the id of a programmer. Give one such as usbasp; avrdude -c "?" lists them all.`;
}

async function askProgrammer(ask: ConnectionOptions['ask']): Promise<FlashSettings> {
  if (ask === undefined) {
    const ids = [ARDUINO_BOOTLOADER, ...ispProgrammers.map(({ id }) => id)].join(', ');
    const remedy = `Pass --programmer with one of ${ids}, or another id of avrdude. Or set "flash" in scanline.json.`;
    throw new UserError('invalid', `No programmer has been chosen. ${remedy}`);
  }
  const bootloaders = bootloaderRates.map(({ baud, boards }) => ({
    value: `${ARDUINO_BOOTLOADER}@${baud}`,
    label: `Arduino by its USB cable, ${baud} baud`,
    description: boards,
  }));
  const programmers = ispProgrammers.map(({ id, title }) => ({
    value: id,
    label: title,
    description: 'ISP programmer',
  }));
  const choices = [...bootloaders, ...programmers];
  const answer = await ask({ prompt: 'How is the board connected?', choices, validate: faultOfId });
  const [programmer, baud] = answer.split('@');
  return { programmer, baud: baud === undefined ? undefined : Number(baud) };
}

async function askPort({ title, link }: Programmer, ask: ConnectionOptions['ask']): Promise<string> {
  const ports = await listSerialPorts();
  const none = 'No serial port was found: plug the board in, with a cable that carries data.';
  if (ask === undefined) {
    const found = ports.length === 0 ? none : `There is: ${ports.map(({ name }) => name).join(', ')}.`;
    throw new UserError('invalid', `${title} needs a serial port. Pass it with --port. ${found}`);
  }
  const choices = ports.map(({ name, description }) => ({ value: name, label: name, description }));
  if (link === 'either') choices.push({ value: USB_PORT, label: 'USB', description: 'It has no serial port' });
  const validate = (text: string): string | undefined =>
    text.trim() === '' ? 'Type a port, such as COM3 or /dev/ttyUSB0.' : undefined;
  const prompt = choices.length === 0 ? none : `${title}: on which port?`;
  return (await ask({ prompt, choices, validate })).trim();
}
