/** Messages that say what happened but not what to do. The first pattern that matches adds its remedy. */
const hints: readonly (readonly [RegExp, string])[] = [
  [/undefined reference to .main'/, 'The firmware has no main function. Add "int main(void) { … }".'],
  [/undefined reference to .(setup|loop)'/, 'A sketch needs both "void setup()" and "void loop()".'],
  [
    /undefined reference to/,
    'It is used, but no compiled file defines it. Check the spelling, and that its file is in the project.',
  ],
  [
    /multiple definition of .main'/,
    'Only one file may define main. List the files to build as "sources" under "build".',
  ],
  [/multiple definition of .__vector_/, 'Two files have a handler for the same interrupt. Keep one.'],
  [/multiple definition of/, 'Define it in one file, and declare it "extern" in the others.'],
  [/^avr\/io\.h: No such file/, "The compiler's C library is missing. Install avr-libc."],
  [/^Arduino\.h: No such file/, 'This is Arduino code. Name its .ino file as "sketch" under "build".'],
  [/^\S*\\\S*: No such file/, 'Write the path with / in place of \\.'],
  [/\.h(pp)?: No such file/i, 'Check its name and letter case, and that its folder or library is part of the project.'],
  [
    /must be const in order to be put|section type conflict|section of .* conflicts/,
    'Declare all data that is in PROGMEM as const.',
  ],
  [/^.F_CPU. redefined/, 'The source sets another clock than the project\'s "clock". Make the two agree.'],
  [
    /^macro names must be identifiers/,
    'If the name looks right, a no-break space may stand before it. Retype the line.',
  ],
  [/^stray .\\\d+. in program/, 'The line has a character that is not plain ASCII, perhaps pasted from a web page.'],
  [
    /appears to be a misspelled .?(signal|interrupt).? handler/,
    'This chip has no such interrupt, so the handler never runs.',
  ],
];

export function explainDiagnostic(message: string): string {
  const hint = hints.find(([pattern]) => pattern.test(message))?.[1];
  return hint === undefined ? message : `${message}. ${hint}`;
}
