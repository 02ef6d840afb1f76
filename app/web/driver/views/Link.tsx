// What the page shows without a run, and where a link is pasted.

import { useState } from "preact/hooks";
import { takeLink } from "../link";
import { isWaiting, stored } from "../stored";
import { connection } from "../sync";
import { Notice } from "./News";
import { actionLabel, timeOf } from "./words";

export function WithoutRun() {
  const { link, newToken, tokenRefused, taps } = stored.value;
  const hasLink = Boolean(link || newToken);
  if (hasLink && (connection.value === "unknown" || connection.value === "good")) return <p>Loading…</p>;
  const [title, advice] = hasLink
    ? ["Waiting for your run", "It appears as soon as the service can be reached."]
    : tokenRefused
      ? ["This link no longer works", "It has expired or was revoked. Ask the dispatcher for a new one."]
      : ["Open your link", "Scan the code on your manifest, or ask the dispatcher for the link."];
  const unsent = taps
    .filter(isWaiting)
    .map(({ action, at }) => `${actionLabel(action, null)}, ${timeOf(at, null)}`);
  return (
    <>
      <section class="card">
        <h2>{title}</h2>
        <p>{advice}</p>
        <LinkForm />
      </section>
      <Notice
        tone="bad"
        title={hasLink ? "Not sent yet" : "Not sent: open a new link, or phone these in"}
        lines={unsent}
      />
    </>
  );
}

export function LinkForm() {
  const [text, setText] = useState("");
  const [wrong, setWrong] = useState(false);
  function onSubmit(event: Event) {
    event.preventDefault();
    const taken = takeLink(text);
    setWrong(!taken);
    if (taken) setText("");
  }
  return (
    <form class="field" onSubmit={onSubmit}>
      <label for="link">Paste your link</label>
      <input
        id="link"
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
        inputMode="url"
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        required
      />
      <button type="submit">Open</button>
      {wrong && (
        <p class="note bad" role="alert">
          That is not a driver's link. Copy all of it, with the part after the #.
        </p>
      )}
    </form>
  );
}
