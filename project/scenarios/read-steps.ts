import type { JsonPath } from '../json/json-document';
import { quote } from '../nearest-name';
import { formatQuantity } from '../quantities';
import { findAnalogChannel, findButton, type Reading } from './board-names';
import { readExpectations } from './read-expectations';
import type { Input, Step } from './scenario';
import { MAX_SECONDS, type WrittenStep } from './scenarios-schema';

const actions = ['press', 'release', 'send', 'analog', 'reset', 'expect'] as const;

/** The steps of the scenario at `scenarioPath`, in the order in which they are played. */
export function readSteps(reading: Reading, scenarioPath: JsonPath, written: readonly WrittenStep[]): Step[] {
  const { document } = reading;
  if (written.every((step) => step.expect === undefined)) {
    const message = 'This scenario expects nothing, so it could never fail. Add a step with "expect".';
    document.report([...scenarioPath, 'name'], message);
  }
  const releaseTimes = new Map<string, number>();
  let seconds = 0;
  const steps = written.flatMap((step, index): Step[] => {
    const path = [...scenarioPath, 'steps', index];
    seconds = timeOf(reading, path, step, seconds);
    checkOneAction(reading, path, step);
    if (step.expect !== undefined) {
      if (seconds === 0) document.report(path, 'Nothing has run yet. Give this step a time, such as "at": "100ms".');
      return [{ seconds, expectations: readExpectations(reading, [...path, 'expect'], step.expect) }];
    }
    const input = inputOf(reading, path, step);
    if (input?.kind !== 'button') return input === undefined ? [] : [{ seconds, input }];

    const isDown = seconds < (releaseTimes.get(input.part) ?? 0);
    if (isDown === input.pressed) {
      const state = isDown ? 'is still down. Release it first' : 'is not down. Press it first';
      document.report([...path, isDown ? 'press' : 'release'], `At this time, ${quote(input.part)} ${state}.`);
    } else if (isDown && releaseTimes.get(input.part) !== Infinity) {
      document.report([...path, 'release'], `"for" releases ${quote(input.part)} too. Remove one of the two.`);
    }
    const releaseTime = input.pressed ? later(seconds, step.for ?? Infinity) : 0;
    releaseTimes.set(input.part, releaseTime);
    const release = { seconds: releaseTime, input: { ...input, pressed: false } };
    return step.for === undefined ? [{ seconds, input }] : [{ seconds, input }, release];
  });
  return steps.sort((first, second) => first.seconds - second.seconds);
}

/** Rounded, so that 100 ms after 200 ms is the same time as 300 ms. */
function later(seconds: number, delay: number): number {
  return Number((seconds + delay).toPrecision(14));
}

function timeOf({ document }: Reading, path: JsonPath, { at, after }: WrittenStep, before: number): number {
  const seconds = at ?? later(before, after ?? 0);
  if (at !== undefined && after !== undefined) {
    document.report([...path, 'after'], 'A step has "at" or "after". Remove one of the two.', 'key');
  } else if (seconds < before) {
    const earlier = `This is earlier than the step before, at ${formatQuantity(before, 'seconds', 6)}.`;
    document.report([...path, 'at'], `${earlier} "at" counts from power-on, and "after" from the step before.`);
  } else if (seconds > MAX_SECONDS && before <= MAX_SECONDS) {
    document.report([...path, 'after'], `This is past ${MAX_SECONDS} s, the longest that a scenario may last.`);
  }
  return seconds;
}

function checkOneAction({ document }: Reading, path: JsonPath, step: WrittenStep): void {
  const [first, second] = actions.filter((action) => step[action] !== undefined);
  if (first === undefined) {
    document.report(path, `This step does nothing. Give it one of ${actions.map(quote).join(', ')}.`);
  } else if (second !== undefined) {
    const message = `A step does one thing, and this has "${first}" too. Move "${second}" to a step of its own.`;
    document.report([...path, second], message, 'key');
  } else if (step.for !== undefined && first !== 'press') {
    document.report([...path, 'for'], '"for" is how long a button is held. Use it with "press" only.', 'key');
  }
}

function inputOf(
  reading: Reading,
  path: JsonPath,
  { press, release, send, analog, reset }: WrittenStep,
): Input | undefined {
  const buttonName = press ?? release;
  if (buttonName !== undefined) {
    const pressed = press !== undefined;
    const part = findButton(reading, [...path, pressed ? 'press' : 'release'], buttonName);
    return part === undefined ? undefined : { kind: 'button', part, pressed };
  }
  if (analog !== undefined) {
    const { supplyVolts } = reading.circuit;
    if (analog.volts > supplyVolts) {
      const message = `This is above the supply, ${formatQuantity(supplyVolts, 'volts')}. Give at most that.`;
      reading.document.report([...path, 'analog', 'volts'], message);
    }
    const channel = findAnalogChannel(reading, [...path, 'analog', 'pin'], analog.pin);
    return channel === undefined ? undefined : { kind: 'analog', channel, volts: analog.volts };
  }
  if (send !== undefined) return { kind: 'serial', text: send };
  return reset && { kind: 'reset' };
}
