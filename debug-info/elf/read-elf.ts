import { MemoryBase, memoryOf } from '../addresses';
import { ByteCursor } from '../byte-cursor';
import { FormatError, unlessDamaged } from '../format-error';
import { assembleImage, type MemoryBlock } from '../memory-image';
import type { ElfFile } from './elf-file';
import { readSections, type Section, type SectionTablePlace } from './sections';
import { readSymbols } from './symbols';

interface Header {
  readonly architecture: number;
  readonly segments: { readonly offset: number; readonly count: number };
  readonly sections: SectionTablePlace;
}

const MAGIC = [0x7f, 0x45, 0x4c, 0x46];
const ET_REL = 1;
const EM_AVR = 83;
const EF_AVR_MACH = 0x7f;
const PT_LOAD = 1;
const PROGRAM_HEADER_BYTES = 32;
const DEVICE_NOTE = '.note.gnu.avr.deviceinfo';
const isWanted = /^\.(debug_[a-z_]+|stab|stabstr|symtab|strtab|note\.gnu\.avr\.deviceinfo)$/;
const otherMachines = new Map([
  [3, 'x86'],
  [40, 'ARM'],
  [62, 'x86-64'],
  [94, 'Xtensa'],
  [183, 'ARM64'],
  [243, 'RISC-V'],
]);

export function isElf(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, index) => bytes[index] === byte);
}

/** Throws a `FormatError` only when the code itself cannot be read. Its message is a clause: "it is not an ELF file". */
export function readElf(bytes: Uint8Array): ElfFile {
  const header = readHeader(bytes);
  const image = assembleImage(readSegments(bytes, header));

  const damage: string[] = [];
  const optional = <Result>(read: () => Result): Result | undefined =>
    unlessDamaged(read, (reason) => damage.push(reason));
  const table = optional(() => readSections(bytes, header.sections)) ?? [];
  const sections = new Map<string, Uint8Array>();
  for (const section of new Map(table.map((each) => [each.name, each])).values()) {
    if (isWanted.test(section.name)) optional(() => sections.set(section.name, section.contents()));
  }
  const contentsOf = (name: string): Uint8Array => sections.get(name) ?? new Uint8Array();
  return {
    ...image,
    ...staticData(table),
    architecture: header.architecture,
    device: sections.has(DEVICE_NOTE) ? optional(() => readDeviceName(contentsOf(DEVICE_NOTE))) : undefined,
    symbols: optional(() => readSymbols(contentsOf('.symtab'), contentsOf('.strtab'))) ?? [],
    sections,
    damage,
  };
}

function readHeader(bytes: Uint8Array): Header {
  if (!isElf(bytes)) throw new FormatError(bytes.length === 0 ? 'it is empty' : 'it is not an ELF file');
  const cursor = new ByteCursor(bytes, 'the ELF header');
  cursor.skip(16);
  const type = cursor.u16();
  const machine = cursor.u16();
  if (machine !== EM_AVR) {
    throw new FormatError(`it is built for ${otherMachines.get(machine) ?? `processor type ${machine}`}, not for AVR`);
  }
  if (type === ET_REL) throw new FormatError('it is an object file that has not been linked');
  const [, , segmentsOffset, sectionsOffset, flags] = Array.from({ length: 5 }, () => cursor.u32());
  const [, , segmentCount, , sectionCount, namesIndex] = Array.from({ length: 6 }, () => cursor.u16());
  return {
    architecture: flags & EF_AVR_MACH,
    segments: { offset: segmentsOffset, count: segmentCount },
    sections: { offset: sectionsOffset, count: sectionCount, namesIndex },
  };
}

/** By load address, which puts the first values of .data in the flash. */
function readSegments(bytes: Uint8Array, { segments }: Header): MemoryBlock[] {
  const table = new ByteCursor(bytes, 'the program headers', segments.offset);
  const blocks: MemoryBlock[] = [];
  let total = 0;
  for (let index = 0; index < segments.count; index++) {
    const header = table.take(PROGRAM_HEADER_BYTES);
    const [type, offset, , address, size] = Array.from({ length: 5 }, () => header.u32());
    if (type !== PT_LOAD || size === 0) continue;
    blocks.push({ address, bytes: new ByteCursor(bytes, 'the code', offset).bytes(size) });
    total += size;
    if (total > bytes.length) table.fail('they load more bytes than the file has');
  }
  return blocks;
}

function staticData(sections: readonly Section[]): Pick<ElfFile, 'staticRamBytes' | 'staticDataEnd'> {
  const inRam = sections.filter(({ takesMemory, address }) => takesMemory && memoryOf(address) === 'data');
  const end = inRam.reduce((last, { address, size }) => Math.max(last, address + size), 0);
  return {
    staticRamBytes: inRam.reduce((sum, { size }) => sum + size, 0),
    staticDataEnd: inRam.length === 0 ? undefined : end - MemoryBase.data,
  };
}

/** The note holds the start and size of three memories, a table of string offsets that counts its own length, then strings. */
function readDeviceName(note: Uint8Array): string {
  const cursor = new ByteCursor(note, DEVICE_NOTE);
  const ownerLength = cursor.u32();
  cursor.skip(8 + Math.ceil(ownerLength / 4) * 4 + 6 * 4);
  const tableStart = cursor.offset;
  const tableLength = cursor.u32();
  const name = cursor.at(tableStart + tableLength + cursor.u32()).string();
  return /^\w{3,30}$/.test(name) ? name : cursor.fail('it names no chip');
}
