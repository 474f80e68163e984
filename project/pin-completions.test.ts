import { expect, test } from 'vitest';
import { completePins } from './pin-completions';

const head = '{ "mcu": "atmega88", "parts": { "red": { "type": "74hc595" } }, ';

/** Completes at the `|`. */
function complete(rest: string) {
  const text = (head + rest).replace('|', '');
  const found = completePins(text, head.length + rest.indexOf('|'));
  return found && { replaced: text.slice(found.from, found.to), labels: found.items.map(({ label }) => label) };
}

test("offers parts and the chip's pins at the start", () => {
  const { labels } = complete('"wires": [["|"]] }')!;
  expect(labels).toEqual(expect.arrayContaining(['red.', 'PB3', 'D11', 'GND', 'PD[0..7]']));
  expect(labels).not.toContain('red.SER');
});

test("offers a part's pins, other names and ranges after its dot", () => {
  const { labels, replaced } = complete('"wires": [["PB3", "RED.S|ER"]] }')!;
  expect(labels).toEqual(expect.arrayContaining(['red.SER', 'red.DS', 'red.Q[7..0]']));
  expect(labels).not.toContain('PB3');
  expect(replaced).toBe('RED.SER');
});

test('works in a file that is not finished', () => {
  expect(complete('"wires": [["red.Q[0..|')).toMatchObject({ replaced: 'red.Q[0..' });
  expect(complete('"wires": [["red.Q[0..|')!.labels).toContain('red.Q[0..7]');
});

test.each(['"clock": "|" }', '"wires": [|] }', '"wires": [["PB3"|]] }', '"wires": ["|"] }'])(
  'offers nothing at %s',
  (rest) => {
    expect(complete(rest)).toBeUndefined();
  },
);
