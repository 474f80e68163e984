import type { Variable } from '../../debug-info/debug-info';
import type { Viewpoint } from './frames';
import type { NumberFormat, Scope, Shown } from './inspection';
import type { Names } from './names';
import { show, type Display } from './shown';
import type { Target } from './target';
import { variableValue } from './variable-value';

export function scopesOf(
  target: Target,
  names: Names,
  { activation, level }: Viewpoint,
  displayIn: (format?: NumberFormat) => Display,
): Scope[] {
  const { unit } = names.scopeAt(activation.codeAddress, level);
  // The outermost block comes first, with the arguments.
  const declared = level?.blocks.toReversed().flatMap(({ variables }) => variables.filter(isFromSource)) ?? [];
  // A function that the compiler split and joined again has its variables twice. The inner ones are current.
  const locals = [...new Map(declared.map((each) => [`${each.name} ${each.declaredAt?.line}`, each])).values()];
  // What a library declares and the firmware never uses would only crowd the list.
  const isWorthListing = ({ name, address, location, constant, declaredAt }: Variable): boolean =>
    !name.startsWith('__') &&
    (location.length > 0 || (address ?? constant) !== undefined || target.sources.isUserCode(declaredAt?.file ?? ''));
  const named = target.debugInfo.globals.filter(isWorthListing).sort((a, b) => a.name.localeCompare(b.name, 'en'));
  const statics = named.filter((variable) => !variable.isExternal && variable.unit === unit);
  const globals = named.filter(({ isExternal }) => isExternal);

  const listing =
    (variables: readonly Variable[], hiders: readonly Variable[]) =>
    (format?: NumberFormat): Shown[] => {
      const labels = uniqueLabels(variables);
      const hiddenNames = new Set(hiders.map(({ name }) => name));
      return variables.map((variable, index) => {
        const { name } = variable;
        const expression = labels[index] !== name ? undefined : hiddenNames.has(name) ? `::${name}` : name;
        return show(displayIn(format), labels[index], expression, () => variableValue(target, variable, activation));
      });
    };
  const registers = (format?: NumberFormat): Shown[] =>
    [...names.hardware.cpuRegisters].map(([name, read]) =>
      show(displayIn(format), name, `$${name}`, () => read(activation)),
    );

  const scopes: (Scope | false)[] = [
    { name: 'Locals', kind: 'locals', variables: listing(locals, []) },
    statics.length > 0 && { name: 'Statics', kind: 'statics', variables: listing(statics, locals) },
    globals.length > 0 && { name: 'Globals', kind: 'globals', variables: listing(globals, locals) },
    { name: 'Registers', kind: 'registers', variables: registers },
  ];
  return scopes.filter((scope) => scope !== false);
}

/** Of variables with one name, the last hides the others, which are told apart by their lines. */
function uniqueLabels(variables: readonly Variable[]): string[] {
  const taken = new Set<string>();
  const labels = variables.toReversed().map(({ name, declaredAt }, index) => {
    const label =
      [name, `${name} (line ${declaredAt?.line ?? '?'})`].find((each) => !taken.has(each)) ?? `${name} (${index})`;
    taken.add(label);
    return label;
  });
  return labels.reverse();
}

/** A range-based `for` has variables of the compiler's own. */
function isFromSource({ name }: Variable): boolean {
  return !name.startsWith('__for_');
}
