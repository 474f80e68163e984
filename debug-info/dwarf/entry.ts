import { hex } from '../addresses';
import type { SourceLine } from '../debug-info';
import { FormatError } from '../format-error';
import { DW_AT, DW_FORM, DW_TAG } from './constants';
import { numberOf, type FormValue } from './forms';
import type { Unit } from './unit';

const MAX_ORIGINS = 8;
const MAX_QUALIFIERS = 16;
const namingTags: readonly number[] = [DW_TAG.namespace, DW_TAG.class_type, DW_TAG.structure_type, DW_TAG.union_type];

/** A debugging information entry: one node of a unit's tree. */
export class Entry {
  readonly attributes = new Map<number, FormValue>();
  readonly children: Entry[] = [];

  constructor(
    readonly unit: Unit,
    readonly offset: number,
    readonly tag: number,
    readonly parent: Entry | undefined,
  ) {}

  fail(reason: string): never {
    throw new FormatError(`.debug_info at ${hex(this.offset)}: ${reason}`);
  }

  has(attribute: number): boolean {
    return this.attributes.has(attribute);
  }

  number(attribute: number): number | undefined {
    return numberOf(this.attributes.get(attribute));
  }

  string(attribute: number): string | undefined {
    return this.unit.string(this.attributes.get(attribute));
  }

  address(attribute: number): number | undefined {
    return this.unit.address(this.attributes.get(attribute));
  }

  reference(attribute: number): Entry | undefined {
    const form = this.attributes.get(attribute)?.form;
    if (form === undefined) return undefined;
    if (form === DW_FORM.ref_sig8) this.fail('its type is in a type unit, which -fdebug-types-section makes');
    const offset = (form === DW_FORM.ref_addr ? 0 : this.unit.offset) + (this.number(attribute) ?? 0);
    return this.unit.entries.get(offset) ?? this.fail(`it refers to ${hex(offset)}, where no entry starts`);
  }

  sourceLine(fileAttribute: number, lineAttribute: number): SourceLine | undefined {
    const file = this.withAttribute(fileAttribute);
    const name = file.unit.files[file.number(fileAttribute) ?? -1];
    const line = this.withAttribute(lineAttribute).number(lineAttribute);
    return name === undefined || !line ? undefined : { file: name, line };
  }

  /** This entry, then those that it completes: an inlined function's abstract form, a member's declaration. */
  origins(): Entry[] {
    const chain: Entry[] = [this];
    for (;;) {
      const last = chain[chain.length - 1];
      const next = last.reference(DW_AT.abstract_origin) ?? last.reference(DW_AT.specification);
      if (next === undefined) return chain;
      if (chain.push(next) > MAX_ORIGINS) this.fail('it is its own origin');
    }
  }

  /** The first of its origins that has the attribute, or else itself. */
  withAttribute(attribute: number): Entry {
    return this.has(attribute) ? this : (this.origins().find((origin) => origin.has(attribute)) ?? this);
  }

  get name(): string | undefined {
    return this.withAttribute(DW_AT.name).string(DW_AT.name);
  }

  /** With the namespaces and classes around its declaration: `led::Display::draw`. */
  get qualifiedName(): string | undefined {
    const name = this.name;
    return name === undefined ? undefined : this.qualifier + name;
  }

  /** `led::Display::`, or nothing. */
  get qualifier(): string {
    let qualifier = '';
    let scope = this.origins().at(-1)?.parent;
    for (let depth = 0; scope && namingTags.includes(scope.tag) && depth < MAX_QUALIFIERS; depth++) {
      const name = scope.name;
      if (name !== undefined) qualifier = `${name}::${qualifier}`;
      scope = scope.origins().at(-1)?.parent;
    }
    return qualifier;
  }
}
