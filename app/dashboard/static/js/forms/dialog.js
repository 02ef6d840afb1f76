// A form in a modal dialog. It stays open, with all that was typed, until its action succeeds.

import { button, fill, h } from "../lib/dom.js";
import { toast } from "../lib/toast.js";
import { explain } from "./problems.js";

/** `act(fields, headers)` makes the call. With `headers`, a POST that is repeated after a lost reply acts once. */
export function openForm({ title, body, action, act, danger = false, dismiss = "Close" }) {
  const headers = { "Idempotency-Key": crypto.getRandomValues(new Uint32Array(4)).join("-") };
  const problem = h("div.problem", { role: "alert", tabindex: -1 });
  const submit = h("button", { class: danger ? "primary danger" : "primary" }, action);
  const close = button(dismiss, () => dialog.close(), { autofocus: danger });
  const form = h(
    "form",
    { onsubmit },
    h("h2", { id: "dialog-title" }, title),
    h("div.body", body, problem),
    h("div.actions", close, submit),
  );
  const dialog = h("dialog", { "aria-labelledby": "dialog-title", onclose: () => dialog.remove() }, form);

  async function onsubmit(event) {
    event.preventDefault();
    if (form.ariaBusy) return;
    form.ariaBusy = "true";
    submit.textContent = "Working…";
    fill(problem);
    for (const input of form.elements) input.ariaInvalid = null;
    try {
      await act(form.elements, headers);
      dialog.close();
    } catch (error) {
      if (error.status === undefined) reportError(error);
      if (!dialog.open) return toast(error.message, { failed: true });
      fill(problem, explain(error, form));
      problem.scrollIntoView({ block: "nearest" });
      (form.querySelector("[aria-invalid]") ?? problem).focus({ preventScroll: true });
    } finally {
      form.ariaBusy = null;
      submit.textContent = action;
    }
  }

  document.body.append(dialog);
  dialog.showModal();
}
