// Looks into a zod schema, to learn which keys and words may stand at a place in a file.
import type { Node } from 'jsonc-parser';
import * as z from 'zod';
import { foldName } from '../nearest-name';

type Schema = z.core.$ZodType;

/** What a value may be as it is written: the schema without defaults and transforms, one entry for each choice. */
export function writtenForms(schema: Schema | undefined): Schema[] {
  if (schema === undefined) return [];
  if (schema instanceof z.ZodPipe) return writtenForms(schema.in instanceof z.ZodTransform ? schema.out : schema.in);
  if (schema instanceof z.ZodUnion) return schema.options.flatMap(writtenForms);
  if (schema instanceof z.ZodLazy) return writtenForms(schema.unwrap());
  const { def } = schema._zod;
  return 'innerType' in def ? writtenForms(def.innerType as Schema) : [schema];
}

/** The words of the enums and literals among `forms`. */
export function wordsOf(forms: readonly Schema[]): string[] {
  return forms
    .flatMap((form): unknown[] => {
      if (form instanceof z.ZodEnum) return form.options;
      return form instanceof z.ZodLiteral ? [...form.values] : [];
    })
    .filter((word) => typeof word === 'string');
}

export interface KeyGuide {
  readonly keys: readonly string[];
  readonly allowsOtherKeys: boolean;
  formsOf(key: string): Schema[];
}

export function keyGuideOf(forms: readonly Schema[]): KeyGuide {
  const objects = forms.filter((form) => form instanceof z.ZodObject);
  const records = forms.filter((form) => form instanceof z.ZodRecord);
  const isLoose = ({ def }: z.ZodObject): boolean =>
    def.catchall !== undefined && !(def.catchall instanceof z.ZodNever);
  const shapes = objects.map(({ shape }) => shape as Readonly<Record<string, Schema>>);
  return {
    keys: [...new Set(shapes.flatMap((shape) => Object.keys(shape)))],
    allowsOtherKeys: objects.length === 0 || records.length > 0 || objects.some(isLoose),
    formsOf: (key) => [
      ...shapes.flatMap((shape) => (Object.hasOwn(shape, key) ? writtenForms(shape[key]) : [])),
      ...records.flatMap((record) => writtenForms(record.valueType)),
    ],
  };
}

export function elementForms(forms: readonly Schema[], index: number): Schema[] {
  return forms.flatMap((form) => {
    if (form instanceof z.ZodArray) return writtenForms(form.element);
    return form instanceof z.ZodTuple ? writtenForms(form.def.items.at(index)) : [];
  });
}

/** The members of an object, but for any that a syntax error left with no value. */
export function membersOf(node: Node | undefined): { key: string; keyNode: Node; value: Node }[] {
  if (node?.type !== 'object') return [];
  return (node.children ?? []).flatMap(({ children = [] }) =>
    children.length < 2 ? [] : [{ key: children[0].value as string, keyNode: children[0], value: children[1] }],
  );
}

export function findInAnyCase(written: string, names: readonly string[]): string | undefined {
  const wanted = foldName(written);
  return names.includes(written) ? written : names.find((name) => foldName(name) === wanted);
}
