/** Notifications turn `[text](command:…)` into a link, which a compiler's message or a file's name must never become. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', '] (');
}
