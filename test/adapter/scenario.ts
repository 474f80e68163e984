import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { PassThrough, Transform } from 'node:stream';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { onTestFinished } from 'vitest';
import { Session } from '../../debug-adapter/session';
import type { LaunchOptions } from '../../protocol/adapter-messages';
import { compileFirmware, lineOf, repositoryRoot, type CompileOptions } from '../support/firmware';
import { AdapterClient, type Endpoint, type Motion } from './adapter-client';

const templateFolder = path.join(repositoryRoot, 'firmware-templates/spi-595-bicolor');
const templateSource = readFileSync(path.join(templateFolder, 'main.c'), 'utf8');
/** It does not wait for the SPI, which draws a finding. */
export const hastySource = templateSource.replace('loop_until_bit_is_set(SPSR, SPIF);', '');
export const bareChip = { version: 1, mcu: 'atmega328p', clock: '16MHz' };

type Wanted = string | ({ at: string } & Omit<DebugProtocol.SourceBreakpoint, 'line'>);

/** The same bytes go over the wire, and each test is spared the start of a process. */
function startInThisProcess(): Endpoint {
  // As through a pipe, a request arrives after the code that sent it has gone on.
  const stdin = new Transform({ transform: (chunk, _encoding, done) => void setImmediate(done, null, chunk) });
  const stdout = new PassThrough();
  return { stdin, stdout, exited: new Promise<void>((resolve) => new Session(resolve).start(stdin, stdout)) };
}

/** A session on one source file, whose lines are named by the text that they hold. */
export class Scenario extends AdapterClient {
  constructor(
    readonly folder: string,
    readonly file: string,
    adapter = startInThisProcess(),
  ) {
    super(adapter);
    onTestFinished(() => this.close());
  }

  get source() {
    return readFileSync(this.file, 'utf8');
  }

  line(marker: string) {
    return lineOf(this.source, marker);
  }

  async breakAt(...wanted: Wanted[]) {
    const breakpoints = wanted.map((one) =>
      typeof one === 'string' ? { line: this.line(one) } : { ...one, line: this.line(one.at) },
    );
    return (await this.setBreakpointsRequest({ source: { path: this.file }, breakpoints })).body.breakpoints;
  }

  /** Starts the firmware, runs it to a line, and leaves no breakpoint. */
  async startAt(wanted: Wanted) {
    await this.breakAt(wanted);
    await this.runToFirstStop();
    await this.breakAt();
    return this;
  }

  async watch(name: string, settings: Omit<DebugProtocol.DataBreakpoint, 'dataId'> = {}) {
    const { dataId } = (await this.dataBreakpointInfoRequest({ name })).body;
    return (await this.setDataBreakpointsRequest({ breakpoints: [{ dataId: dataId!, ...settings }] })).body.breakpoints;
  }

  /** The top frame's line: its comment in brackets when it has one, and otherwise its code. */
  async where() {
    const [{ line, source, name }] = await this.frames();
    if (source?.path !== this.file) return `in ${name}`;
    const text = this.source.split('\n')[line - 1];
    return /\/\* \[(.*)\] \*\//.exec(text)?.[1] ?? text.replace(/\/\*.*/, '').trim();
  }

  /** Where each of the motions ends. */
  async walk(...motions: Motion[]) {
    const places: string[] = [];
    for (const motion of motions) {
      await this.move(motion);
      places.push(await this.where());
    }
    return places;
  }

  async stack() {
    return (await this.frames()).map(({ name }) => name);
  }

  async address() {
    return Number((await this.frames())[0].instructionPointerReference);
  }

  async cycles() {
    return (await this.snapshot()).cycles;
  }

  async number(expression: string) {
    return Number.parseInt(
      (await this.evaluateRequest({ expression: `${expression},d`, context: 'watch' })).body.result,
    );
  }

  async scopes() {
    return (await this.scopesRequest({ frameId: (await this.frames())[0].id })).body.scopes;
  }

  /** The reference of a scope, or of a variable within it. */
  async open(scope: string, ...names: string[]) {
    let { variablesReference } = (await this.scopes()).find(({ name }) => name.startsWith(scope))!;
    for (const wanted of names) {
      const { variables } = (await this.variablesRequest({ variablesReference })).body;
      ({ variablesReference } = variables.find(({ name }) => name === wanted)!);
    }
    return variablesReference;
  }

  async values(scope: string, ...names: string[]) {
    const { variables } = (await this.variablesRequest({ variablesReference: await this.open(scope, ...names) })).body;
    return Object.fromEntries(variables.map(({ name, value }) => [name, value]));
  }

  /** A part's register, such as `rows.shift`, as the panel gets it. */
  async register(part: string, register: string) {
    const { layout, snapshot } = await this.ask('describe', {});
    const index = layout.parts.findIndex(({ name }) => name === part);
    return snapshot.registers[index][layout.parts[index].registers.findIndex(({ name }) => name === register)];
  }
}

export function makeFolder(files: Record<string, string | object> = {}) {
  const folder = mkdtempSync(path.join(tmpdir(), 'scanline adapter '));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(path.join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return folder;
}

/** A copy of the first template, not yet launched. */
export function templateProject(adapter?: Endpoint) {
  const folder = makeFolder();
  for (const name of ['main.c', 'scanline.json']) cpSync(path.join(templateFolder, name), path.join(folder, name));
  return new Scenario(folder, path.join(folder, 'main.c'), adapter);
}

export interface DebugOptions extends CompileOptions {
  /** The contents of `scanline.json`. */
  board?: string | object;
  launch?: Partial<LaunchOptions>;
  abilities?: Partial<DebugProtocol.InitializeRequestArguments>;
}

/** Compiles a source text and launches it at full speed, up to `initialized`. */
export async function debug(source: string, { board = bareChip, launch, abilities, ...compile }: DebugOptions = {}) {
  const { elf, sourceFile } = compileFirmware(source, { flags: ['-Og'], ...compile });
  const scenario = new Scenario(makeFolder({ 'scanline.json': board }), sourceFile);
  await scenario.load({ project: scenario.folder, elf, speed: 'max', ...launch }, abilities);
  return scenario;
}

export function debugTemplate(options: DebugOptions = {}, source = templateSource) {
  const board = readFileSync(path.join(templateFolder, 'scanline.json'), 'utf8');
  return debug(source, { mcu: 'atmega88', clockHz: 1_000_000, board, ...options });
}
