// Asks for a key.

import { checkbox, field } from "../forms/fields.js";
import { api } from "../lib/api.js";
import { fill, h, setTitle } from "../lib/dom.js";
import { session } from "../lib/session.js";

const UNKNOWN = "That key is unknown or revoked. Check that you copied all of it.";

export function signInPage(main) {
  const problem = h("div.problem", { role: "alert" }, session.farewell);
  const form = h(
    "form.sign-in.card",
    { onsubmit },
    h("h1", "Sign in"),
    field("Key", { name: "key", type: "password", required: true, autocomplete: "current-password" }),
    checkbox("Remember it on this device", { name: "remember" }),
    problem,
    h("button.primary", "Sign in"),
    h("p.muted", "The service prints a key when it first starts. To make another, run:"),
    h("code", "microtransit keys create --role dispatcher"),
  );

  async function onsubmit(event) {
    event.preventDefault();
    const key = form.elements.key.value.trim();
    const refusal = await whyRefused(key);
    if (refusal) problem.textContent = refusal;
    else session.begin(key, { remember: form.elements.remember.checked });
  }

  setTitle("Sign in");
  fill(main, form);
  form.elements.key.focus();
}

async function whyRefused(key) {
  if (!/^[!-~]+$/.test(key)) return UNKNOWN;
  try {
    const { role } = await api.get("me", { key });
    const mayRead = role === "dispatcher" || role === "viewer";
    return mayRead ? null : "That key is for a rider app. Use a dispatcher's or a viewer's.";
  } catch (error) {
    return error.status === 401 ? UNKNOWN : error.message;
  }
}
