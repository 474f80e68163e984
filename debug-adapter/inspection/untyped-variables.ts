// Variables whose type the debug information lacks.
import type { LinearAddress } from '../../debug-info/addresses';
import { plainType, sizeOf, type CType } from '../../debug-info/c-type';
import type { Variable } from '../../debug-info/debug-info';
import { UserError } from '../../project/problem';
import { readTextFile } from '../../project/text-file';
import { integerType, standardTypes } from './avr-types';
import { parseTypeName } from './expressions/type-names';
import { InspectionError } from './inspection';
import type { Target } from './target';

const MAX_DECLARATION_LENGTH = 300;
const unknownByte = integerType('byte of unknown type', 1, false);
const recovered = new WeakMap<Variable, CType>();

/** All that a symbol tells of a variable is its size. */
export function typeFromSize(size: number): CType {
  if (size > 2) return { kind: 'array', element: unknownByte, length: size };
  return size === 2 ? integerType('word of unknown type', 2, false) : unknownByte;
}

/** avr-gcc 5.4 records every `__flash` array as `const void`. Its declaration in the source still has the type. */
export function typeOfStatic(target: Target, variable: Variable, address: LinearAddress): CType {
  if (plainType(variable.type).kind !== 'void') return variable.type;
  const size = target.debugInfo.symbolAt(address)?.size ?? 0;
  const type = recovered.get(variable) ?? declaredArrayType(target, variable, size) ?? typeFromSize(size);
  recovered.set(variable, type);
  return type;
}

function declaredArrayType({ debugInfo, sources }: Target, variable: Variable, size: number): CType | undefined {
  const { name, declaredAt, unit } = variable;
  const file = declaredAt && sources.localPath(declaredAt.file);
  if (declaredAt === undefined || file === undefined) return undefined;
  try {
    const line =
      readTextFile(file)
        .text.split('\n')
        .at(declaredAt.line - 1) ?? '';
    const declarations = line
      .slice(0, MAX_DECLARATION_LENGTH)
      .matchAll(/(?:^|;)([\w\s*]+?)\b(\w+)\s*\[[^\]]*\]((?:\s*\[\w+\])*)/g);
    const match = [...declarations].find((each) => each[2] === name);
    if (match === undefined) return undefined;
    const lengths = match[3].replace(/\w+/g, (word) => debugInfo.macros(unit).get(word)?.body ?? word);
    // A `__flash` after the last star is the array's own place. One before it is where its pointers point.
    const elementText = match[1].replace(/\b(static|extern)\b|__(flash|memx)(?![^*]*\*)/g, '') + lengths;
    const element = parseTypeName(elementText, (each) => debugInfo.typeNamed(each, unit) ?? standardTypes.get(each));
    const length = element && size / sizeOf(element);
    return element && Number.isInteger(length) ? { kind: 'array', element, length } : undefined;
  } catch (error) {
    if (error instanceof UserError || error instanceof InspectionError) return undefined;
    throw error;
  }
}
