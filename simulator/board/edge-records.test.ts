import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DecodedBlock, EdgeRecords } from './edge-records';

const word = fc.nat(2 ** 30 - 1);
const record = fc.record({
  wordId: fc.nat(0xffff),
  ones: word,
  twos: fc.oneof(fc.constant(0), word),
  gap: fc.oneof(fc.nat(3), fc.integer({ min: 0x3ffd, max: 0x4001 }), fc.nat(2 ** 40)),
  origin: fc.constantFrom(0, 7, 2 ** 50 + 1),
});

it('decodes what was appended, with any gaps and origins, also after going back', () => {
  const records = fc.array(record, { maxLength: 16 });
  const property = fc.property(records, records, records, (kept, dropped, added) => {
    const [slot, start] = [8, 2 ** 33];
    const store = new EdgeRecords(slot + 32);
    const block = new DecodedBlock(32);
    const append = (some: typeof kept) =>
      some.map(({ wordId, ones, twos, gap, origin }) => {
        const cycle = store.cycle + gap;
        store.append(wordId, ones, twos, cycle, origin);
        return [wordId, ones, twos, cycle, origin];
      });
    store.startRun(slot, start);
    const expected = append(kept);
    append(dropped);
    store.resumeRun(slot, start, kept.length, block);
    expected.push(...append(added));
    store.decode(slot, start, expected.length, block);
    const fields = [block.wordIds, block.ones, block.twos, block.cycles, block.origins];
    expect(expected.map((_, at) => fields.map((field) => field[at]))).toEqual(expected);
  });
  fc.assert(property, { seed: 2, numRuns: 100 });
});
