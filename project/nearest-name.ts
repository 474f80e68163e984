import { distance } from 'fastest-levenshtein';

const MOST_NAMES_LISTED = 12;
const LONGEST_QUOTE = 60;

/** Names match when their folds do: whatever the letter case, and however an accent or a wide letter is encoded. */
export function foldName(name: string): string {
  return name.normalize('NFKC').trim().toLowerCase();
}

/** Two neighbouring letters that changed places are one slip, though two edits. */
function isSwapOf(first: string, second: string): boolean {
  const at = first.split('').findIndex((letter, index) => letter !== second[index]);
  return at >= 0 && second === first.slice(0, at) + first[at + 1] + first[at] + first.slice(at + 2);
}

/** The name that is spelled most like `written`, whatever the letter case. */
export function nearestName(written: string, names: readonly string[]): string | undefined {
  const wanted = written.slice(0, LONGEST_QUOTE).toLowerCase();
  let nearest: string | undefined;
  let least = Infinity;
  for (const name of names) {
    const other = name.toLowerCase();
    // "colour" is nearer to "colors" than to "columns", and "freq" to "frequency" than to "fuses".
    const isPartOf = Math.min(wanted.length, other.length) > 2 && (other.includes(wanted) || wanted.includes(other));
    const edits = isSwapOf(wanted, other) ? 1 : distance(wanted, other) / (isPartOf ? 2 : 1);
    if (edits < least) [nearest, least] = [name, edits];
  }
  return nearest;
}

/** The remedy for an unknown name: `Did you mean "clock"?`, and the choices when they are few. */
export function suggestName(written: string, names: readonly string[]): string {
  const nearest = nearestName(written, names);
  if (nearest === undefined) return 'Remove it.';
  const isClose = distance(written.slice(0, LONGEST_QUOTE).toLowerCase(), nearest.toLowerCase()) <= 2;
  const isListed = !isClose && names.length > 1 && names.length <= MOST_NAMES_LISTED;
  return `Did you mean ${quote(nearest)}?${isListed ? ` The choices are ${names.join(', ')}.` : ''}`;
}

/** A user's text as it stands in a message: in quotes, on one line, and not too long. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}
