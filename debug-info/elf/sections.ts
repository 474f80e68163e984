import { inflateSync } from 'node:zlib';
import { ByteCursor } from '../byte-cursor';
import { FormatError } from '../format-error';

export interface SectionTablePlace {
  readonly offset: number;
  readonly count: number;
  readonly namesIndex: number;
}

export interface Section {
  readonly name: string;
  readonly address: number;
  readonly size: number;
  readonly takesMemory: boolean;
  /** Throws when they lie outside the file. */
  contents(): Uint8Array;
}

const SECTION_HEADER_BYTES = 40;
const SHT_NOBITS = 8;
const SHF_ALLOC = 0x2;
const SHF_COMPRESSED = 0x800;
const ELF32_CHDR_BYTES = 12;
const MAX_INFLATED_BYTES = 32 * 1024 * 1024;

export function readSections(file: Uint8Array, { offset, count, namesIndex }: SectionTablePlace): Section[] {
  if (count === 0) return [];
  const table = new ByteCursor(file, 'the section table', offset);
  const headers = Array.from({ length: count }, () => {
    const header = table.take(SECTION_HEADER_BYTES);
    const [nameOffset, type, flags, address, start, size] = Array.from({ length: 6 }, () => header.u32());
    return { nameOffset, type, flags, address, start, size };
  });
  if (namesIndex >= count) table.fail(`the names are said to be in section ${namesIndex} of ${count}`);
  const names = new ByteCursor(file, 'the section names', headers[namesIndex].start);

  return headers.map(({ nameOffset, type, flags, address, start, size }) => {
    const name = names.at(names.offset + nameOffset).string();
    const contents = (): Uint8Array => {
      if (type === SHT_NOBITS) return new Uint8Array();
      const bytes = new ByteCursor(file, `the section ${name}`, start).bytes(size);
      return flags & SHF_COMPRESSED ? inflate(name, bytes) : bytes;
    };
    return { name, address, size, takesMemory: (flags & SHF_ALLOC) !== 0, contents };
  });
}

/** `-gz` compresses the debug sections. */
function inflate(name: string, bytes: Uint8Array): Uint8Array {
  try {
    return inflateSync(bytes.subarray(ELF32_CHDR_BYTES), { maxOutputLength: MAX_INFLATED_BYTES });
  } catch {
    throw new FormatError(`the section ${name} is compressed, but not with zlib or to more than 32 MiB`);
  }
}
