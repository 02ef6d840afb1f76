// A form in a modal dialog. It stays open, with all that was typed, until its action succeeds.

import { button, fill, h } from "../lib/dom.js";
import { toast } from "../lib/toast.js";
import { explain } from "./problems.js";

/**
 * `act(fields, headers)` makes the call. With `headers`, a POST that is repeated after a lost reply acts once.
 *
 * `review(fields)` comes first, and may return a `note` to be read and a new `action` for the button. The next
 * press then acts, unless the form has changed in between.
 */
export function openForm({
  title,
  body,
  action,
  act,
  review,
  danger = false,
  dismiss = "Close",
  wide = false,
}) {
  const headers = { "Idempotency-Key": newKey() };
  const problem = h("div.problem", { role: "alert", tabindex: -1 });
  const note = h("div.review", { role: "status" });
  const submit = h("button", { class: danger ? "primary danger" : "primary" }, action);
  const close = button(dismiss, () => dialog.close(), { autofocus: danger });
  const form = h(
    "form",
    { onsubmit, oninput: forgetReview },
    h("h2", { id: "dialog-title" }, title),
    h("div.body", body, note, problem),
    h("div.actions", close, submit),
  );
  const dialog = h(
    "dialog",
    { class: wide && "wide", "aria-labelledby": "dialog-title", onclose: () => dialog.remove() },
    form,
  );
  let reviewed = null;
  let edits = 0;

  function forgetReview() {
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
    form.ariaBusy = "true";
    submit.textContent = "Working…";
    fill(problem);
    for (const input of form.elements) input.ariaInvalid = null;
    try {
      if (!reviewed && !(await passesReview())) return;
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
  return { form, passesReview };
}

const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");
