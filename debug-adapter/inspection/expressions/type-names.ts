import { voidType, type CType } from '../../../debug-info/c-type';
import { floatType, integerType, pointerTo, promotedType } from '../avr-types';
import { InspectionError } from '../inspection';

/** Takes `uint8_t`, `Display` or `struct point`. */
export type TypeLookup = (name: string) => CType | undefined;

const qualifiers = ['const', 'volatile', '__flash', 'PROGMEM', 'EEMEM'];
const basicWords = ['void', 'char', 'short', 'int', 'long', 'signed', 'unsigned', 'float', 'double'];
const tagWords = ['struct', 'union', 'enum', 'class'];
const MAX_DECLARATORS = 16;
/** Words, stars, then either `(*)` and lengths, or lengths alone. */
const typePattern = /^([A-Za-z_][\w:\s]*)((?:\*(?:\s|const|volatile)*)*)(\(\s*\*\s*\)\s*)?((?:\[\s*\d{1,5}\s*\]\s*)*)$/;

/** The type that the text between a cast's brackets names, or undefined when it is an expression. */
export function parseTypeName(text: string, lookUp: TypeLookup): CType | undefined {
  const match = typePattern.exec(text.trim());
  if (match === null) return undefined;
  const [, wordList, stars, arrayPointer, lengthList] = match;
  const words = wordList.trim().split(/\s+/);
  let type = baseType(
    words.filter((word) => !qualifiers.includes(word)),
    lookUp,
  );
  if (type === undefined) return undefined;
  const lengths = lengthList.match(/\d+/g) ?? [];
  const starCount = stars.split('*').length - 1;
  if (starCount + lengths.length > MAX_DECLARATORS) throw new InspectionError('This type is nested too deeply.');

  for (const name of ['volatile', 'const']) if (words.includes(name)) type = { kind: 'qualifier', name, target: type };
  const isInFlash = words.includes('__flash') || words.includes('PROGMEM');
  const memory = isInFlash ? 'flash' : words.includes('EEMEM') ? 'eeprom' : undefined;
  for (let star = 0; star < starCount; star++) type = pointerTo(type, star === 0 ? memory : undefined);
  for (const length of lengths.reverse()) type = { kind: 'array', element: type, length: Number(length) };
  return arrayPointer === undefined ? type : pointerTo(type, starCount === 0 ? memory : undefined);
}

function baseType(words: readonly string[], lookUp: TypeLookup): CType | undefined {
  if (words.length === 2 && tagWords.includes(words[0])) {
    const type = lookUp(words.join(' '));
    if (type === undefined) throw new InspectionError(`The program has no ${words.join(' ')}.`);
    return type;
  }
  if (words.length === 0 || !words.every((word) => basicWords.includes(word)))
    return words.length === 1 ? lookUp(words[0]) : undefined;
  if (words.includes('void')) return voidType;
  // The program's own `char` and `double` come first, since compiler options change them.
  const own = words.length === 1 && ['char', 'double'].includes(words[0]) ? lookUp(words[0]) : undefined;
  if (own !== undefined) return own;
  if (words.includes('float') || words.includes('double')) return { ...floatType, name: words.join(' ') };
  const isSigned = !words.includes('unsigned');
  if (words.includes('char')) return integerType(words.join(' '), 1, isSigned);
  return promotedType(2 << words.filter((word) => word === 'long').length, isSigned);
}
