// The small pieces that every page is made of.

import type { ButtonHTMLAttributes, ComponentChildren, TableHTMLAttributes } from "preact";
import { Fragment } from "preact";

export type Tone = "plain" | "busy" | "good" | "warn" | "bad";
export interface Parent {
  children?: ComponentChildren;
}

export const Button = (props: ButtonHTMLAttributes<HTMLButtonElement>) => <button type="button" {...props} />;

export const Badge = ({ tone, children }: Parent & { tone: Tone }) => (
  <span class={`badge ${tone}`}>{children}</span>
);

export const Empty = ({ title, advice, children }: Parent & { title: string; advice: string }) => (
  <div class="empty">
    <h2>{title}</h2>
    <p>{advice}</p>
    <div class="actions">{children}</div>
  </div>
);

export const Loading = ({ children = "Loading…" }: Parent) => (
  <p class="empty" role="status">
    {children}
  </p>
);

/** Its children are the page's actions. */
export const PageHead = ({ title, children }: Parent & { title: ComponentChildren }) => (
  <div class="page-head">
    {title}
    <div class="actions">{children}</div>
  </div>
);

export const BackLink = ({ href, to }: { href: string; to: string }) => (
  <a class="button" href={href} aria-label={to} title={to}>
    ←
  </a>
);

export const Bullets = ({ lines }: { lines: string[] }) =>
  lines.length > 0 && (
    <ul>
      {lines.map((line) => (
        <li>{line}</li>
      ))}
    </ul>
  );

export const Note = ({ tone, title, lines }: { tone: Tone; title: string; lines: string[] }) => (
  <div class={`advice ${tone}`}>
    <b>{title}</b>
    <Bullets lines={lines} />
  </div>
);

/** Leaves out the facts that have no value. */
export const Facts = ({ facts }: { facts: Record<string, ComponentChildren> }) => (
  <dl class="facts">
    {Object.entries(facts)
      .filter(([, value]) => value)
      .map(([name, value]) => (
        <Fragment key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </Fragment>
      ))}
  </dl>
);

export const Fold = ({ summary, children }: Parent & { summary: string }) => (
  <details>
    <summary>{summary}</summary>
    <div class="stack">{children}</div>
  </details>
);

type Column = string | { number: string };

/** A column of numbers is given as `{ number: heading }`. The children are the rows. */
export function Table({
  columns,
  children,
  ...attributes
}: TableHTMLAttributes<HTMLTableElement> & { columns: (Column | false)[] }) {
  const heading = (column: Column) =>
    typeof column === "string" ? (
      <th scope="col">{column}</th>
    ) : (
      <th scope="col" class="number">
        {column.number}
      </th>
    );
  return (
    <table {...attributes}>
      <thead>
        <tr>{columns.map((column) => column && heading(column))}</tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}

/** Each entry is a class of swatch and its meaning, or false to leave it out. */
export const Legend = ({ entries }: { entries: Record<string, string | false> }) => (
  <ul class="legend">
    {Object.entries(entries).map(
      ([kind, meaning]) =>
        meaning && (
          <li key={kind}>
            <span class={`swatch ${kind}`} />
            {meaning}
          </li>
        ),
    )}
  </ul>
);
