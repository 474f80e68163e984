import { covers, rangeAt, type AddressRange } from './addresses';
import type { CodeBlock, CodeLevel, FunctionInfo, SourceLine } from './debug-info';
import type { LineTable } from './line-table';

/** Which function, block and inlined call each instruction belongs to. */
export class CodeMap {
  readonly functions: FunctionInfo[] = [];
  private readonly stretches: (AddressRange & { readonly owner: FunctionInfo })[] = [];

  /** Of functions that overlap, such as copies of one inline function, the first is kept. */
  constructor(
    functions: readonly FunctionInfo[],
    private readonly lines: LineTable,
  ) {
    const all = functions.flatMap((owner) => owner.ranges.map((range) => ({ ...range, owner })));
    for (const stretch of all.sort((a, b) => a.start - b.start)) {
      if (stretch.start < (this.stretches.at(-1)?.end ?? 0)) continue;
      this.stretches.push(stretch);
      if (stretch.start === stretch.owner.entry) this.functions.push(stretch.owner);
    }
  }

  functionAt(address: number): FunctionInfo | undefined {
    return rangeAt(this.stretches, address)?.owner;
  }

  levelsAt(address: number): CodeLevel[] {
    const owner = this.functionAt(address);
    if (owner === undefined) return [];
    const row = this.lines.at(address);
    let source: SourceLine | undefined = row && { file: row.file, line: row.line };
    const levels: CodeLevel[] = [];
    let blocks: CodeBlock[] = [];
    for (const block of blocksHolding(owner, address)) {
      blocks.push(block);
      if (block !== owner && block.inlined === undefined) continue;
      levels.push({ name: block.inlined?.name ?? owner.name, isInlined: block !== owner, source, blocks });
      source = block.inlined?.calledFrom;
      blocks = [];
    }
    return levels;
  }

  inlinedCalls(): NonNullable<CodeBlock['inlined']>[] {
    const within = (block: CodeBlock): NonNullable<CodeBlock['inlined']>[] =>
      block.blocks.flatMap((inner) => (inner.inlined ? [inner.inlined, ...within(inner)] : within(inner)));
    return this.functions.flatMap(within);
  }
}

/** Innermost first. */
function blocksHolding(block: CodeBlock, address: number): CodeBlock[] {
  const inner = block.blocks.find(({ ranges }) => covers(ranges, address));
  return inner === undefined ? [block] : [...blocksHolding(inner, address), block];
}
