export const SCENARIOS_FILE_ENDING = '.scenarios.json';

export function isScenariosFile(file: string): boolean {
  return file.toLowerCase().endsWith(SCENARIOS_FILE_ENDING);
}
