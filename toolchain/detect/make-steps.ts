import path from 'node:path';
import { isFile } from '../sources/folder-files';
import { stemOf, withStem } from './make-variables';
import type { Makefile, MakeRule } from './read-makefile';

/** What make would do for one target. */
export interface MakeStep {
  readonly target: string;
  readonly commands: readonly string[];
}

const MAX_DEPTH = 20;

const builtInRules: readonly MakeRule[] = [
  ['c', '$(CC) $(CFLAGS)'],
  ['cpp', '$(CXX) $(CXXFLAGS)'],
  ['S', '$(CC) $(ASFLAGS)'],
].map(([ending, compiler]) => ({
  targets: ['%.o'],
  prerequisites: [`%.${ending}`],
  recipe: [`${compiler} $(CPPFLAGS) $(TARGET_ARCH) -c -o $@ $<`],
}));

/** The targets that can be named to make, the default first. */
export function goalsOf({ rules, variables }: Makefile): string[] {
  const named = rules.flatMap((rule) => rule.targets).filter((target) => !/^\.\w+$|%/.test(target));
  return [...new Set([variables.valueOf('.DEFAULT_GOAL'), ...named].filter(Boolean))];
}

/** The steps for a goal when nothing is built yet, in their order. Files that no rule makes are steps with no commands. */
export function stepsFor({ folder, rules, variables }: Makefile, goal: string): MakeStep[] {
  const steps: MakeStep[] = [];
  const seen = new Set<string>();
  const visit = (target: string, depth: number): void => {
    if (seen.has(target) || depth > MAX_DEPTH) return;
    seen.add(target);
    variables.spend(rules.length);
    const explicit = rules.filter((rule) => rule.targets.includes(target));
    const withRecipe = explicit.filter((rule) => rule.recipe.length > 0);
    const pattern = withRecipe.length > 0 ? undefined : patternRuleFor([...rules, ...builtInRules], target, folder);
    const making = pattern ? [pattern] : withRecipe;
    const prerequisites = [...new Set([...making, ...explicit].flatMap((rule) => rule.prerequisites))];
    for (const prerequisite of prerequisites) visit(prerequisite, depth + 1);

    const all = prerequisites.join(' ');
    const stem = pattern?.stem ?? target.replace(/\.\w+$/, '');
    const { dir, base } = path.posix.parse(target);
    const automatic = {
      '@': target,
      '@D': dir || '.',
      '@F': base,
      '<': prerequisites[0] ?? '',
      '^': all,
      '+': all,
      '?': all,
      '*': stem,
    };
    const commands = making
      .flatMap((rule) => rule.recipe)
      .map((line) =>
        variables
          .expand(line, automatic)
          .replace(/^[\s@+-]+/, '')
          .replace(/\s+/g, ' ')
          .trim(),
      );
    steps.push({ target, commands: commands.filter((command) => command !== '' && !command.startsWith('#')) });
  };
  visit(goal, 0);
  return steps;
}

/** Of those that fit, one whose source is there; else the first. */
function patternRuleFor(
  rules: readonly MakeRule[],
  target: string,
  folder: string,
): (MakeRule & { stem: string }) | undefined {
  const fitting = rules.flatMap((rule) => {
    const pattern = rule.targets.find((each) => each.includes('%') && each !== '%' && stemOf(each, target));
    const stem = pattern && stemOf(pattern, target);
    if (!stem || rule.recipe.length === 0) return [];
    return [{ ...rule, stem, prerequisites: rule.prerequisites.map((each) => withStem(each, stem)) }];
  });
  // What an earlier build has left must not change the answer.
  const isSource = (file: string = ''): boolean =>
    /\.(c|cpp|cc|cxx|s|sx|asm|h)$/i.test(file) && isFile(path.resolve(folder, file));
  // A file of the user's is a source, though a rule such as `%.s: %.c` could make one of its name.
  return fitting.find((rule) => isSource(rule.prerequisites[0])) ?? (isSource(target) ? undefined : fitting.at(0));
}
