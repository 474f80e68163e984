export type IniSections = ReadonlyMap<string, ReadonlyMap<string, string>>;

/** As Python's configparser reads platformio.ini: an indented line continues a value, and `;` starts a comment. */
export function readIni(text: string): IniSections {
  const sections = new Map<string, Map<string, string>>();
  let section = new Map<string, string>();
  let open: { key: string; indent: number } | undefined;
  for (const whole of text.split('\n')) {
    const line = whole.replace(/(^|\s)[;#].*/, '').trim();
    const indent = whole.length - whole.trimStart().length;
    const separator = line.search(/[=:]/);
    if (line === '') continue;
    if (open !== undefined && indent > open.indent) {
      section.set(open.key, `${section.get(open.key)}\n${line}`);
    } else if (line.startsWith('[')) {
      const name = line.slice(1).split(']')[0].trim();
      section = sections.get(name) ?? new Map<string, string>();
      sections.set(name, section);
      open = undefined;
    } else if (separator > 0) {
      open = { key: line.slice(0, separator).trim().toLowerCase(), indent };
      section.set(open.key, line.slice(separator + 1).trim());
    }
  }
  return sections;
}
