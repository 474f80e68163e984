import { MemoryBase, type LinearAddress } from '../../debug-info/addresses';
import { plainType, typeName, type Member } from '../../debug-info/c-type';
import { IO_START } from '../../simulator/mcu/core/core-memory';
import { dereference, elementOf, memberValue, pointedAddress, wholeObject, withoutReference } from './composite-values';
import { InspectionError, type Children, type NumberFormat, type Shown } from './inspection';
import type { Target } from './target';
import { isScalarType, isWritable, readScalar, storedSize, type Value } from './value';
import { valueText } from './value-text';

/** What all the values of one request have in common. */
export interface Display {
  readonly target: Target;
  readonly format: NumberFormat;
  /** Evaluates the text and stores the result. */
  assign(value: Value, expression: string): void;
}

const MAX_LISTED_ELEMENTS = 0x10000;

/** `read` is asked again after the value is set. If it throws, the reason is shown in place of the value. */
export function show(display: Display, name: string, expression: string | undefined, read: () => Value): Shown {
  try {
    const declared = read();
    const value = withoutReference(display.target, declared);
    const type = plainType(value.type);
    const pointee = type.kind === 'pointer' ? pointedBy(display.target, value) : undefined;
    const isInMemory = typeof value.place === 'number' && !isCpuRegister(value.place);
    const address = isInMemory ? Number(value.place) : undefined;
    const set = (text: string): Shown => {
      display.assign(value, text);
      return show(display, name, expression, read);
    };
    return {
      name,
      expression,
      text: valueText(display.target, value, display.format),
      type: typeName(declared.type),
      storage: address === undefined || storedSize(value) === 0 ? undefined : { address, bytes: storedSize(value) },
      memoryReference: type.kind === 'pointer' ? pointee : address,
      children: childrenOf(display, value, expression, pointee),
      set: isWritable(value) && (isScalarType(type) || type.kind === 'array') ? set : undefined,
    };
  } catch (error) {
    if (!(error instanceof InspectionError)) throw error;
    return { name, expression, text: `<${error.message}>` };
  }
}

function isCpuRegister(address: LinearAddress): boolean {
  return address >= MemoryBase.data && address < MemoryBase.data + IO_START;
}

/** Undefined for a null pointer, and for one that cannot be read. */
function pointedBy(target: Target, value: Value): LinearAddress | undefined {
  const type = plainType(value.type);
  try {
    const pointer = BigInt(readScalar(target, value));
    return type.kind === 'pointer' && (pointer !== 0n || type.memory === 'eeprom')
      ? pointedAddress(type, pointer)
      : undefined;
  } catch (error) {
    if (!(error instanceof InspectionError)) throw error;
    return undefined;
  }
}

function childrenOf(
  display: Display,
  value: Value,
  path: string | undefined,
  pointee?: LinearAddress,
): Children | undefined {
  const type = plainType(value.type);
  const operand = path !== undefined && !/^[\w$:.[\]]+(->[\w$.[\]]+)*$/.test(path) ? `(${path})` : path;
  const extended = (suffix: string): string | undefined => operand && operand + suffix;
  const listOf = (list: () => Shown[]): Children => ({
    list: (start = 0, count) => list().slice(start, count ? start + count : undefined),
  });

  if (type.kind === 'array') {
    const length = Math.min(type.length ?? 0, MAX_LISTED_ELEMENTS);
    const element = (index: number): Shown =>
      show(display, `[${index}]`, extended(`[${index}]`), () => elementOf(value, type.element, index));
    const list = (start = 0, count = 0): Shown[] =>
      Array.from({ length: Math.min(count || length, length - start) }, (_, index) => element(start + index));
    return length === 0 ? undefined : { indexedCount: length, list };
  }
  if (type.kind === 'pointer') {
    const pointed = plainType(type.target);
    if (pointee === undefined || pointed.kind === 'void' || pointed.kind === 'function') return undefined;
    const follow = (): Value => dereference(display.target, value);
    if (pointed.kind === 'record') return listOf(() => showObject(display, follow(), extended('->')));
    return listOf(() => [show(display, '*', operand && `*${operand}`, follow)]);
  }
  if (type.kind === 'record' && type.members.length > 0) return listOf(() => showObject(display, value, extended('.')));
  const { extraMembers } = value;
  if (extraMembers === undefined || extraMembers().size === 0) return undefined;
  return listOf(() =>
    [...extraMembers()].map(([name, member]) => show(display, name, extended(`.${name}`), () => member)),
  );
}

/** Behind a pointer or a reference to a base class, the whole object comes first. */
function showObject(display: Display, object: Value, prefix: string | undefined): Shown[] {
  const type = plainType(object.type);
  const members = showMembers(display, object, type.kind === 'record' ? type.members : [], prefix);
  const whole = wholeObject(display.target, object);
  return whole === object ? members : [show(display, `[${typeName(whole.type)}]`, undefined, () => whole), ...members];
}

function showMembers(display: Display, whole: Value, members: readonly Member[], prefix: string | undefined): Shown[] {
  return members.map((member, index) => {
    const read = (): Value => memberValue(whole, member);
    if (member.name !== undefined) return show(display, member.name, prefix && prefix + member.name, read);
    // The members of a base class or a nameless union are reached as if they were the whole's own.
    const inner = plainType(member.type);
    const shown = show(display, member.isBaseClass ? typeName(member.type) : `(unnamed ${index + 1})`, undefined, read);
    if (inner.kind !== 'record' || shown.children === undefined) return shown;
    return { ...shown, children: { list: () => showMembers(display, read(), inner.members, prefix) } };
  });
}
