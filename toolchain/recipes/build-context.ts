import type { Problem } from '../../project/problem';
import type { BuildRecipe, Project } from '../../project/project';
import type { BuildSettings } from '../build';

export type Recipe<Kind extends BuildRecipe['kind']> = Extract<BuildRecipe, { kind: Kind }>;

export interface BuildContext extends BuildSettings {
  readonly project: Project;
}

/** The firmware that a recipe came to, not yet checked against the chip. */
export interface Made {
  /** An absolute path. */
  readonly file: string;
  /** Messages name the file only when the user knows it. */
  readonly isUsersFile?: boolean;
  readonly problems: readonly Problem[];
}
