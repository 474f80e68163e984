import type { ComponentChild, VNode } from 'preact';

interface TableProps {
  label: string;
  headings: readonly string[];
  rows: readonly (readonly ComponentChild[])[];
}

/** The first cell of each row names it. */
export function Table({ label, headings, rows }: TableProps): VNode | null {
  if (rows.length === 0) return null;
  return (
    <table aria-label={label}>
      <thead>
        <tr>
          {headings.map((heading) => (
            <th scope="col">{heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([name, ...cells]) => (
          <tr>
            <th scope="row">{name}</th>
            {cells.map((cell) => (
              <td>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
