// The JUnit XML that CI servers read.
import { formatProblem } from '../../project/problem';
import type { ScenarioResult, TestReport } from '../../protocol/scenario-results';
import { relativePath } from '../../toolchain/sources/folder-files';
import { describeFailures } from './describe-result';

type Attributes = Readonly<Record<string, string | number>>;

/** A suite for each file. A run that could not be finished has a case in error, so that it never reads as a pass. */
export function junitXml({ status, scenarios, problems }: TestReport, folder: string): string {
  const suites = [...new Set(scenarios.map(({ file }) => file))].map((file) => {
    const results = scenarios.filter((result) => result.file === file);
    const cases = results.map((result) => testCase(result, folder));
    return element('testsuite', { name: relativePath(folder, file), ...totals(results, 0) }, cases);
  });
  const errors = status === 'error' ? 1 : 0;
  if (errors > 0) {
    const lines = problems.filter(({ severity }) => severity === 'error').map((one) => formatProblem(one, folder));
    const error = element('error', { message: lines[0] }, lines.join('\n'));
    const failedRun = element('testcase', { name: 'reading and building', classname: 'scanline', time: 0 }, [error]);
    suites.push(element('testsuite', { name: 'scanline', ...totals([], errors) }, [failedRun]));
  }
  const root = element('testsuites', { name: 'scanline', ...totals(scenarios, errors) }, suites);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`;
}

function testCase(result: ScenarioResult, folder: string): string {
  const { name, line, wallSeconds, failures } = result;
  const file = relativePath(folder, result.file);
  // Readers take one failure from a case, so it holds them all.
  const failure = failures
    .slice(0, 1)
    .map(({ message }) => element('failure', { message }, describeFailures(result, folder)));
  return element('testcase', { name, classname: file, file, line, time: wallSeconds.toFixed(3) }, failure);
}

function totals(results: readonly ScenarioResult[], errors: number): Attributes {
  const failures = results.filter(({ status }) => status === 'failed').length;
  const time = results.reduce((sum, { wallSeconds }) => sum + wallSeconds, 0).toFixed(3);
  return { tests: results.length + errors, failures, errors, time };
}

/** `content` is text, or else elements. */
function element(name: string, attributes: Attributes, content: string | readonly string[]): string {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escape(String(value), /[&<>"\t\n]/g)}"`);
  const start = `<${name}${pairs.join('')}`;
  if (content.length === 0) return `${start}/>`;
  return `${start}>${typeof content === 'string' ? escape(content, /[&<>]/g) : `\n${content.join('\n')}\n`}</${name}>`;
}

/** XML 1.0 cannot hold most control characters, half a surrogate pair, U+FFFE or U+FFFF, not even as references. */
function escape(text: string, markup: RegExp): string {
  return text
    .replace(/[^\P{Cc}\t\n]|[\p{Cs}\ufffe\uffff]/gu, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
    .replace(markup, (sign) => `&#${sign.charCodeAt(0)};`);
}
