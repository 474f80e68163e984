import type { Interview } from '../interview';
import type { Recipe } from '../recipes/build-context';
import { sourcesOfProgram } from '../sources/select-sources';
import type { SourceFolder } from '../sources/source-folder';

/** Where a recipe leaves the sources open and several of them have `main`, narrows it to the user's choice. */
export async function chooseProgram(
  recipe: Recipe<'sources'>,
  folder: SourceFolder,
  interview: Interview,
): Promise<Recipe<'sources'>> {
  if (recipe.sources !== undefined) return recipe;
  const files = folder.compilable();
  const mains = files.filter((file) => folder.source(file).hasMain);
  // A file that was asked for by name is checked even when there is no choice, so that another is never run in its place.
  if (mains.length < (interview.given.main === undefined ? 2 : 1)) return recipe;
  const depth = (file: string): number => file.split('/').length;
  mains.sort((first, second) => depth(first) - depth(second));
  const prompt = 'Several files have a main function. Which one is the program to run?';
  return { ...recipe, sources: sourcesOfProgram(files, mains, await interview.choose({ id: 'main', prompt }, mains)) };
}
