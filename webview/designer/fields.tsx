// The labelled controls of the side bar.
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

export interface FieldProps<Value> {
  label: string;
  value: Value;
  onChange: (value: Value) => void;
}

type EntryProps = FieldProps<string> & {
  range?: readonly [least: number, most: number];
  pattern?: string;
  hint?: string;
};

/** Takes effect on Enter or on leaving it, so that a half-typed number never crops the frames. */
export function Entry({ label, value, range, pattern, hint, onChange }: EntryProps): VNode {
  const input = useRef<HTMLInputElement>(null);
  // Not given as a property, which any render would put back while the user is typing.
  const showValue = (): void => void (input.current && (input.current.value = value));
  useLayoutEffect(showValue, [value]);
  return (
    <label class="field">
      <span>{label}</span>
      <input
        ref={input}
        {...(range ? { type: 'number', min: range[0], max: range[1] } : { type: 'text', maxLength: 64, pattern })}
        required={range !== undefined || pattern !== undefined}
        title={hint}
        spellcheck={false}
        onChange={({ currentTarget }) => currentTarget.reportValidity() && onChange(currentTarget.value)}
        onBlur={({ currentTarget }) => currentTarget.validity.valid || showValue()}
      />
    </label>
  );
}

type ChoiceProps<Value> = FieldProps<Value> & { options: readonly (readonly [Value, string])[] };

export function Choice<Value>({ label, value, options, onChange }: ChoiceProps<Value>): VNode {
  return (
    <label class="field">
      <span>{label}</span>
      <select
        aria-label={label}
        value={String(value)}
        onChange={(event) => onChange(options[event.currentTarget.selectedIndex][0])}
      >
        {options.map(([option, text]) => (
          <option value={String(option)}>{text}</option>
        ))}
      </select>
    </label>
  );
}

export function Switch({ label, value, onChange }: FieldProps<boolean>): VNode {
  return (
    <label>
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}
