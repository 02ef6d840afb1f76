// A form in a modal dialog. It stays open, with all that was typed, until its action succeeds.

import { button, fill, h } from "../lib/dom.js";
import { toast } from "../lib/toast.js";
import { explain } from "./problems.js";

const PAUSE_MS = 400;

/**
 * `act(fields, headers)` makes the call. With `headers`, a POST that is repeated after a lost reply acts once.
 *
 * `review(fields)` comes first, and may return a `note` to be read and a new `action` for the button. The next
 * press then acts, unless the form has changed in between. One that `blocks` never leads to acting.
 * With `reviewsAtOnce`, the note follows the typing.
 */
export function openForm({
  title,
  body,
  action,
  act,
  review,
  reviewsAtOnce = false,
  danger = false,
  dismiss = "Close",
  wide = false,
}) {
  const headers = { "Idempotency-Key": newKey() };
  const id = `title-${newKey()}`;
  const problem = h("div.problem", { role: "alert", tabindex: -1 });
  const note = h("div.review", { role: "status" });
  const submit = h("button", { class: danger ? "primary danger" : "primary" }, action);
  const close = button(dismiss, () => dialog.close(), { autofocus: danger });
  const form = h(
    "form",
    { onsubmit, oninput },
    h("h2", { id }, title),
    h("div.body", body, note, problem),
    h("div.actions", close, submit),
  );
  const dialog = h(
    "dialog",
    { class: wide && "wide", "aria-labelledby": id, onclose: () => dialog.remove() },
    form,
  );
  let reviewed = null;
  let edits = 0;
  let pause;

  function oninput() {
    forgetReview();
    if (reviewsAtOnce) pause = setTimeout(reviewUnasked, PAUSE_MS);
  }

  /** A form that is half filled in has faults of its own making, and they can wait for the button. */
  async function reviewUnasked() {
    if (dialog.open && form.checkValidity()) await passesReview().catch(() => null);
  }

  function forgetReview() {
    clearTimeout(pause);
    edits += 1;
    reviewed = null;
    fill(note);
    submit.textContent = action;
  }

  /** Whether nothing stands in the way of acting. */
  async function passesReview() {
    const before = edits;
    const found = await review?.(form.elements);
    if (before !== edits) return false;
    if (!found) return true;
    reviewed = found;
    submit.textContent = found.action ?? action;
    fill(problem);
    fill(note, found.note);
    note.scrollIntoView({ block: "nearest" });
    return false;
  }

  async function onsubmit(event) {
    event.preventDefault();
    if (form.ariaBusy) return;
    clearTimeout(pause);
    form.ariaBusy = "true";
    submit.textContent = "Working…";
    fill(problem);
    for (const input of form.elements) input.ariaInvalid = null;
    try {
      // Enter in a field never accepts a note, which may have appeared only this instant.
      if (reviewed && !reviewed.blocks && document.activeElement.matches("input, select"))
        return submit.focus();
      if ((!reviewed || reviewed.blocks) && !(await passesReview())) return reviewed && submit.focus();
      await act(form.elements, headers, reviewed);
      dialog.close();
    } catch (error) {
      if (error.status === undefined) reportError(error);
      if (!dialog.open) return toast(error.message, { failed: true });
      // After a refusal the next try is another call. After no answer it is the same one again.
      if (!error.mayPass) {
        headers["Idempotency-Key"] = newKey();
        forgetReview();
      }
      fill(problem, explain(error, form));
      problem.scrollIntoView({ block: "nearest" });
      (form.querySelector("[aria-invalid]") ?? problem).focus({ preventScroll: true });
    } finally {
      form.ariaBusy = null;
      submit.textContent = reviewed?.action ?? action;
    }
  }

  document.body.append(dialog);
  dialog.showModal();
  if (reviewsAtOnce) reviewUnasked();
  return form;
}

const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");
